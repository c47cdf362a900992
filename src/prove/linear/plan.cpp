#include "prove/linear/plan.hpp"

#include <algorithm>
#include <iterator>
#include <optional>
#include <span>
#include <string>
#include <utility>

#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// Follows the facts of the goal down a plan.
class PlanWriter {
 public:
  PlanWriter(Search& search, const System& system, Box box)
      : search_(search), system_(system), box_(std::move(box)), places_(system.size()) {}

  Derivation write(const Plan& plan, const Ids& added) {
    const std::size_t count = count_;
    Ids placed;
    for (const Id id : added) {
      if (system_[id].source.source == Linear::Source::fact) {
        if (!places_[id]) {
          places_[id] = count_;
          placed.push_back(id);
        }
        ++count_;
      }
    }
    Tree tree{plan.rule, default_precision, {}};
    renumber(tree);
    const auto* split = std::get_if<Split>(&plan.rule);
    const Range whole = split != nullptr ? range_of(split->variable) : Range{};
    for (std::size_t i = 0; i < plan.premises.size(); ++i) {
      if (split != nullptr) {
        range_of(split->variable) = parts_of(whole, *split).at(i);
      }
      tree.premises.push_back(write(*plan.premises[i].plan, plan.premises[i].added));
    }
    if (split != nullptr) {
      range_of(split->variable) = whole;
    }
    for (const Id id : placed) {
      places_[id].reset();
    }
    count_ = count;
    return std::make_shared<const Tree>(std::move(tree));
  }

 private:
  Range& range_of(const std::string& name) {
    return std::ranges::find(box_, name, &Side::name)->range;
  }

  // An end that has moved inward since is the present end plus a constant.
  void update_ends(std::vector<Linear::Term>& terms) {
    for (std::size_t i = 0; i < terms.size(); ++i) {
      for (std::size_t j = terms[i].factors.size(); j-- > 0;) {
        const Given& given = system_[static_cast<Id>(terms[i].factors[j].index)];
        const bool is_lower = given.source.source == Linear::Source::lower_end;
        if (terms[i].factors[j].subject == given.source.subject ||
            (!is_lower && given.source.source != Linear::Source::upper_end)) {
          continue;
        }
        // The subject marks the factor as updated.
        terms[i].factors[j].subject = given.source.subject;
        const Range& range = range_of(given.source.subject.name());
        const Rational gap = (is_lower ? *range.lower : -*range.upper) + given.form.constant;
        if (!gap.is_zero()) {
          Linear::Term rest{terms[i].weight * gap, terms[i].factors};
          rest.factors.erase(rest.factors.begin() + static_cast<std::ptrdiff_t>(j));
          terms.push_back(std::move(rest));
        }
      }
    }
  }

  // A line under or over f(u) is a claim in one variable, once u has a name.
  Outcome by_operand(const Goal& goal) {
    const Expr& expr = goal.claim.expr;
    for (const Expr& u :
         expr.op() == Op::sub ? expr.operand(0).operands() : std::span<const Expr>()) {
      const Side side{new_name(goal), range_around(search_.kernel().enclose(goal, u))};
      if (!u.is_constant() && u.op() != Op::variable &&
          substitute(expr, {{u, Expr::variable(side.name)}}).variables().size() == 1) {
        return by_naming_alone(search_, goal, u, side);
      }
    }
    return search_.solve(goal);
  }

  Derivation proof_of(const Fact& part) {
    Goal goal{{}, {}, part};
    std::ranges::copy_if(box_, std::back_inserter(goal.box),
                         [&](const Side& side) { return part.expr.mentions(side.name); });
    Proof proof = search_.leaf(goal, Bound{});
    proof = proof ? proof : search_.leaf(goal, Coefficients{}, coefficient_precision);
    proof = proof ? proof : by_operand(goal).proof;
    return proof ? derived(Forget{}, {proof->derivation()}) : nullptr;
  }

  void renumber(Tree& tree) {
    if (auto* alternatives = std::get_if<Alternatives>(&tree.rule)) {
      alternatives->fact = places_[alternatives->fact].value();
    } else if (auto* forget = std::get_if<Forget>(&tree.rule)) {
      for (std::size_t& index : forget->keep) {
        index = places_[index].value();
      }
    } else if (auto* linear = std::get_if<Linear>(&tree.rule)) {
      update_ends(linear->terms);
      for (Linear::Term& term : linear->terms) {
        for (Linear::Factor& factor : term.factors) {
          factor = cite(static_cast<Id>(factor.index), *linear, tree.premises);
        }
      }
    }
  }

  Linear::Factor cite(Id id, Linear& rule, std::vector<Derivation>& premises) {
    const Given& given = system_[id];
    Linear::Factor factor = given.source;
    if (factor.source == Linear::Source::fact) {
      factor.index = places_[id].value();
    } else if (factor.source == Linear::Source::part) {
      factor.index = std::ranges::find(rule.parts, given.fact) - rule.parts.begin();
      if (factor.index == rule.parts.size()) {
        rule.parts.push_back(given.fact);
        premises.push_back(proof_of(given.fact));
      }
    }
    return factor;
  }

  Search& search_;
  const System& system_;
  Box box_;
  std::vector<std::optional<std::size_t>> places_;
  std::size_t count_ = 0;
};

}  // namespace

Derivation derived(Rule rule, std::vector<Derivation> premises) {
  return std::make_shared<const Tree>(
      Tree{std::move(rule), default_precision, std::move(premises)});
}

SharedPlan leaf_plan(const System& system, const std::vector<WeightedProduct>& terms) {
  Rational unit;
  for (const WeightedProduct& term : terms) {
    unit = gcd(unit, term.weight);
  }
  Linear rule;
  Ids needs;
  for (const auto& [weight, factors] : terms) {
    if (weight.is_zero()) {
      continue;
    }
    Linear::Term& term = rule.terms.emplace_back(Linear::Term{weight / unit});
    for (const Id id : factors) {
      term.factors.push_back({.index = static_cast<std::size_t>(id)});
      if (system[id].is_assumed()) {
        needs.push_back(id);
      }
      needs.insert(needs.end(), system[id].rests_on.begin(), system[id].rests_on.end());
    }
  }
  std::ranges::sort(needs);
  needs.erase(std::unique(needs.begin(), needs.end()), needs.end());
  return std::make_shared<const Plan>(Plan{std::move(rule), {}, std::move(needs)});
}

SharedPlan leaf_plan(const System& system, const Combination& combination) {
  std::vector<WeightedProduct> terms;
  terms.reserve(combination.weights.size() + 1);
  for (const auto& [id, weight] : combination.weights) {
    terms.push_back({weight, system[id].factors.empty() ? Ids{id} : system[id].factors});
  }
  terms.push_back({combination.constant});
  return leaf_plan(system, terms);
}

Derivation derivation_of(Search& search, const System& system, const Plan& plan, const Box& box,
                         const Ids& facts) {
  return PlanWriter(search, system, box).write(plan, facts);
}

}  // namespace proviso::proof::arithmetic
