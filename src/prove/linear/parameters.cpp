#include "prove/linear/parameters.hpp"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "expr/function.hpp"
#include "prove/linear/linear_search.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// Limits are compared this far out on an unbounded range, where the difficulty usually is.
constexpr int far_out = 1000;

/// A greedy cover of the products, by variables that occur in few other terms.
class ParameterChoice {
 public:
  ParameterChoice(const Survey& survey, Expander& expander) : survey_(survey), expander_(expander) {
    for (const Expr& term : survey.terms) {
      for (const auto& entry : expander.expand(term)) {
        note(entry.first);
      }
    }
  }

  Parameters choose(std::size_t most) {
    while (chosen_.names.size() <= most) {
      std::map<Expr, double, bool (*)(const Expr&, const Expr&)> votes(
          [](const Expr& a, const Expr& b) { return a.hash() < b.hash(); });
      for (std::vector<Expr>& product : products_) {
        std::erase_if(product, [&](const Expr& atom) { return chosen_.fix(atom); });
        for (std::size_t i = 0; i < product.size() && product.size() > 1; ++i) {
          votes[product[i]] += 1;
        }
      }
      if (votes.empty()) {
        break;
      }
      for (auto& [atom, count] : votes) {
        count /= mixed_terms(atom) * static_cast<double>(atom.variables().size());
      }
      take(
          std::ranges::max_element(votes, {}, [](const auto& vote) { return vote.second; })->first);
    }
    return chosen_;
  }

 private:
  void take(const Expr& atom) {
    chosen_.names.insert(atom.variables().begin(), atom.variables().end());
  }

  void note(const Monomial& monomial) {
    std::vector<Expr> atoms;
    for (const int number : monomial) {
      const Expr& atom = expander_.atom(number);
      const bool is_piecewise = atom.is_opaque() || has_corner(atom) || is_rounding(atom);
      if ((atom.op() != Op::variable && !is_piecewise) ||
          (!atoms.empty() && atoms.back() == atom)) {
        take(atom);
      }
      atoms.push_back(atom);
    }
    if (atoms.size() > 1) {
      products_.push_back(std::move(atoms));
    }
  }

  /// The terms in which it stands beside a variable that is no parameter.
  [[nodiscard]] double mixed_terms(const Expr& atom) const {
    const auto is_other = [&](const std::string& name) {
      return !atom.mentions(name) && !chosen_.names.contains(name);
    };
    return 1 + static_cast<double>(std::ranges::count_if(survey_.terms, [&](const Expr& term) {
             return term.mentions(atom.variables().front()) &&
                    std::ranges::any_of(term.variables(), is_other);
           }));
  }

  const Survey& survey_;
  Expander& expander_;
  Parameters chosen_;
  std::vector<std::vector<Expr>> products_;
};

class Straightening {
 public:
  using Continuation = std::function<Outcome(const Goal&, const Parameters&)>;

  Straightening(Search& search, Parameters parameters, const Continuation& then)
      : search_(search), parameters_(std::move(parameters)), then_(then) {}

  Outcome run(const Goal& goal) {
    const std::vector<Limit> limits = own_limits(goal);
    for (const Limit& limit : limits) {
      const Range& range = *goal.range_of(limit.variable);
      if (limit.equality && !settled_.contains(limit.variable)) {
        parameters_.names.erase(limit.variable);
        return search_.apply_each(goal, Change{Expr::variable(limit.variable), limit.value},
                                  {from(limit), rest()});
      }
      const auto part = limit.value.is_number() && !limit.equality
                            ? range.cut(limit.edge, limit.value.number(), limit.open)
                            : std::nullopt;
      if (part && *part != range) {
        return search_.apply_each(
            goal, Narrow{limit.variable, limit.edge, limit.value.number(), limit.open},
            {from(limit), rest()});
      }
    }
    // A parameter that nothing bounds on some side comes first, and the others may depend on it.
    for (const bool needs_both_limits : {false, true}) {
      for (const Side& side : goal.box) {
        if (!parameters_.names.contains(side.name) || settled_.contains(side.name) ||
            is_enclosed(side, limits) != needs_both_limits) {
          continue;
        }
        const auto lower = tightest(goal, side, Edge::lower, limits);
        const auto upper = tightest(goal, side, Edge::upper, limits);
        if (lower && upper && (lower->fact || upper->fact)) {
          return between(goal, *lower, *upper);
        }
        settled_.insert(side.name);
      }
    }
    return then_(goal, parameters_);
  }

 private:
  Search::Tactic rest() {
    return [this](const Goal& goal) { return run(goal); };
  }

  /// Shows that a variable is within the limit.
  Search::Tactic from(const Limit& limit) {
    return [this, fact = limit.fact](const Goal& goal) {
      return search_.apply(goal, forgetting(goal, [&](std::size_t i) { return i != fact; }),
                           [&](const Goal& alone) {
                             Outcome outcome = by_matching_fact(search_, alone);
                             return outcome.proof ? outcome : search_.solve(alone);
                           });
    };
  }

  std::vector<Limit> own_limits(const Goal& goal) {
    Goal own;
    std::ranges::copy_if(goal.box, std::back_inserter(own.box),
                         [&](const Side& side) { return parameters_.names.contains(side.name); });
    std::vector<std::size_t> places;
    for (std::size_t i = 0; i < goal.facts.size(); ++i) {
      if (parameters_.fix(goal.facts[i].expr) && !goal.facts[i].expr.is_opaque()) {
        own.facts.push_back(goal.facts[i]);
        places.push_back(i);
      }
    }
    std::vector<Limit> limits = limits_of(search_, own);
    for (Limit& limit : limits) {
      limit.fact = places[*limit.fact];
    }
    return limits;
  }

  static bool is_enclosed(const Side& side, const std::vector<Limit>& limits) {
    return std::ranges::all_of(std::array{Edge::lower, Edge::upper}, [&](Edge edge) {
      return side.range.end(edge) || std::ranges::any_of(limits, [&](const Limit& limit) {
               return limit.variable == side.name && limit.edge == edge;
             });
    });
  }

  /// Among the end and the limits that mention settled parameters only.
  [[nodiscard]] std::optional<Limit> tightest(const Goal& goal, const Side& side, Edge edge,
                                              const std::vector<Limit>& limits) const {
    Substitution sample;
    for (const auto& [name, range] : goal.box) {
      if (settled_.contains(name)) {
        sample.emplace_back(Expr::variable(name), range.lower && !range.upper
                                                      ? *range.lower + far_out
                                                      : typical_value(range));
      }
    }
    std::optional<Limit> best;
    std::optional<Rational> mark = side.range.end(edge);
    if (mark) {
      best = Limit{{}, side.name, edge, *mark, side.range.is_open(edge)};
    }
    for (const Limit& limit : limits) {
      if (limit.variable != side.name || limit.edge != edge || limit.equality) {
        continue;
      }
      const Expr there = substitute(limit.value, sample);
      const auto value =
          there.is_constant() ? enclose(there, default_precision).value.lower() : std::nullopt;
      if (value && !limit.value.is_number() &&
          (!mark || (edge == Edge::lower ? *value > *mark : *value < *mark))) {
        best = limit;
        mark = value;
      }
    }
    return best;
  }

  Outcome between(const Goal& goal, const Limit& lower, const Limit& upper) {
    const Between rule{lower.variable, lower.value, upper.value,
                       lower.open,     upper.open,  new_name(goal)};
    if (goal.range_of(rule.variable)->integer) {
      parameters_.integers.push_back(rule);
    }
    parameters_.names.erase(rule.variable);
    parameters_.names.insert(rule.fraction);
    settled_.insert(rule.fraction);
    return search_.apply_each(goal, rule, {from(lower), from(upper), rest()});
  }

  Search& search_;
  Parameters parameters_;
  const Continuation& then_;
  /// The parameters whose ranges stay as they are.
  std::set<std::string> settled_;
};

}  // namespace

bool Parameters::fix(const Expr& expr) const {
  return std::ranges::all_of(expr.variables(),
                             [&](const std::string& name) { return names.contains(name); });
}

std::optional<Parameters> parameters_of(Search& search, const Goal& goal) {
  /// Each halving of a box of more parameters would make too many.
  constexpr std::size_t max_parameters = 8;
  Expander expander;
  const Survey survey = survey_of(goal, expander);
  search.spend(expander.take_work());
  if (survey.is_linear || survey.has_binder) {
    return std::nullopt;
  }
  Parameters parameters = ParameterChoice(survey, expander).choose(max_parameters);
  return parameters.names.size() <= max_parameters ? std::optional(parameters) : std::nullopt;
}

Outcome on_box_of_parameters(Search& search, const Goal& goal, const Parameters& parameters,
                             const std::function<Outcome(const Goal&, const Parameters&)>& then) {
  return Straightening(search, parameters, then).run(goal);
}

}  // namespace proviso::proof::arithmetic
