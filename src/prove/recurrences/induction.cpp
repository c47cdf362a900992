// Strong induction, in which the hypothesis is used at the arguments of the unfolded calls.

#include <algorithm>
#include <array>

#include "expr/logic.hpp"
#include "kernel/linear.hpp"
#include "kernel/principle.hpp"
#include "prove/quantifiers/looks.hpp"
#include "prove/recurrences/recurrences.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

bool is_about_calls(const Fact& fact) { return has_recursion(fact.expr); }

class Induction {
 public:
  Induction(Search& search, const Goal& goal, const Invariant& invariant)
      : search_(search), invariant_(invariant), variables_{Expr::variable(invariant.variable)} {
    std::vector<Expr> parts;
    std::ranges::transform(invariant.facts, std::back_inserter(parts),
                           [](const Fact& fact) { return truth_of(fact); });
    conclusion_ = all_of(parts);
    pattern_ = calls_in({&conclusion_, 1});
    for (const Expr& call : pattern_) {
      for (const Expr& argument : call_in(call).arguments) {
        for (const std::string& name : argument.variables()) {
          if (!is_bound(Expr::variable(name))) {
            variables_.push_back(Expr::variable(name));
          }
        }
      }
    }
    state(goal);
  }

  Outcome prove(const Goal& goal) {
    const Search::Tactic inductively = [&](const Goal& lemma) {
      return without_facts(
          search_, lemma, [&](const Fact& fact) { return is_bound(fact.expr); },
          [&](const Goal& closed) {
            const Cite rule{"induction", {statement_}, {invariant_.variable, new_name(goal)}};
            const Search::Tactic step = [&](const Goal& next) { return by_opening(next, 1); };
            return search_.apply_each(closed, rule, {step, by_bound(search_)});
          });
    };
    const Search::Tactic use = [&](const Goal& given) {
      return given_hypothesis(given, statement_, variables_, [&](const Goal& informed) {
        return without_facts(
            search_, informed, [](const Fact& fact) { return has_quantifier(fact.expr); },
            [&](const Goal& plain) {
              const Proof evident = search_.leaf(plain, Bound{});
              return evident ? Outcome{evident} : by_facts_about_calls(search_, plain);
            });
      });
    };
    return search_.apply_each(goal, Lemma{fact_that(statement_)}, {inductively, use});
  }

 private:
  using Terms = std::vector<Expr>;

  [[nodiscard]] bool is_bound(const Expr& expr) const {
    return std::ranges::any_of(variables_, [&](const Expr& v) { return expr.mentions(v.name()); });
  }

  // For all the variables, the facts about them imply the invariant. An upper end is such a fact
  // too, where the quantifier would otherwise unfold.
  void state(const Goal& goal) {
    std::ranges::copy_if(goal.facts, std::back_inserter(premises_), [&](const Fact& fact) {
      return restricts(fact) && is_bound(fact.expr) && !has_recursion(fact.expr);
    });
    std::vector<Variable> ranges;
    for (const Expr& v : variables_) {
      const Range& side = *goal.range_of(v.name());
      Variable& range = ranges.emplace_back(Variable{v.name(), side.integer, {}, {}, {}});
      if (side.lower) {
        range.lower = End{ranges.size() == 1 ? invariant_.start : *side.lower, side.lower_open};
      }
      if (side.upper && side.integer) {
        premises_.push_back({*side.upper - v, Signs::nonnegative});
      } else if (side.upper) {
        range.upper = End{*side.upper, side.upper_open};
      }
    }
    Terms ways;
    std::ranges::transform(premises_, std::back_inserter(ways),
                           [](const Fact& fact) { return negation(truth_of(fact)); });
    ways.push_back(conclusion_);
    statement_ = any_of(ways);
    for (auto range = ranges.rbegin(); range != ranges.rend(); ++range) {
      statement_ = bind_variable(binders::forall, *range, statement_);
    }
  }

  [[nodiscard]] Substitution at(const Terms& terms) const {
    Substitution values;
    for (std::size_t i = 0; i < terms.size(); ++i) {
      values.emplace_back(variables_[i], terms[i]);
    }
    return values;
  }

  // Adds the invariant at these terms, from `all`, which is the statement or the hypothesis.
  Outcome given_hypothesis(const Goal& goal, const Expr& all, const Terms& terms,
                           const Search::Tactic& then) {
    const Expr there = substitute(conclusion_, at(terms));
    std::vector<Fact> met;
    for (const Fact& premise : premises_) {
      met.push_back({substitute(premise.expr, at(terms)), premise.signs});
    }
    const Search::Tactic detach = [&](const Goal& given) {
      const std::size_t index = given.facts.size() - 1;
      const std::size_t cases = premises_.empty() ? 0 : cases_of(given.facts[index]).size();
      if (cases < 2) {
        return then(given);
      }
      std::vector tactics(cases - 1, by_bound(search_));
      tactics.emplace_back([&](const Goal& last) {
        return search_.apply(last, forgetting(last, [&](std::size_t i) { return i == index; }),
                             then);
      });
      return search_.apply_each(given, Alternatives{index}, tactics);
    };
    return given_plain_lemmas(goal, met, [&](const Goal& ready) {
      return given_instance(search_, ready, all, terms, detach);
    });
  }

  Outcome given_plain_lemmas(const Goal& goal, std::span<const Fact> lemmas,
                             const Search::Tactic& then) {
    if (lemmas.empty()) {
      return then(goal);
    }
    const Search::Tactic rest = [&](const Goal& given) {
      return given_plain_lemmas(given, lemmas.subspan(1), then);
    };
    if (std::ranges::count(goal.facts, lemmas.front()) > 0 || lemmas.front().expr.is_number()) {
      return rest(goal);
    }
    return search_.apply_each(goal, Lemma{lemmas.front()}, {plainly(search_), rest});
  }

  // Takes the other variables, and then the premises, out of the claim.
  Outcome by_opening(const Goal& goal, std::size_t done) {
    const Search::Tactic next = [&](const Goal& rest) { return by_opening(rest, done + 1); };
    if (done < variables_.size()) {
      return by_generalising(search_, goal, variables_[done].name(), next);
    }
    if (const std::size_t index = done - variables_.size(); index < premises_.size()) {
      return given_value(search_, goal, premises_[index].expr, [&](const Goal& defined) {
        return search_.apply_each(defined, Cases{premises_[index]}, {next, by_bound(search_)});
      });
    }
    const Search::Tactic by_size = [&](const Goal& open) { return by_base_and_step(open); };
    return premises_.empty() ? by_size(goal)
                             : search_.apply_each(goal, Lemma{fact_that(conclusion_)},
                                                  {by_size, by_bound(search_)});
  }

  Outcome by_base_and_step(const Goal& goal) {
    const Search::Tactic step = [&](const Goal& large) { return by_step(large); };
    if (invariant_.threshold < invariant_.start) {
      return step(goal);
    }
    // The step is the likelier to fail, and is remembered once it is proved.
    const Split rule{invariant_.variable, invariant_.threshold};
    const Range& range = *goal.range_of(invariant_.variable);
    Outcome large = step(goal.with(invariant_.variable, *range.cut(Edge::lower, rule.at, true)));
    return large.proof ? search_.apply_each(goal, rule,
                                            {plainly(search_), [&](const Goal&) { return large; }})
                       : Outcome{};
  }

  [[nodiscard]] std::vector<Sample> samples_of(const Goal& goal) const {
    Goal plain{goal.box, goal.facts, {}};
    std::erase_if(plain.facts, is_about_calls);
    return search_.samples(plain);
  }

  // For each function, the call with the largest arguments.
  [[nodiscard]] Terms highest_calls(const Goal& goal) const {
    const std::vector<Sample> samples = samples_of(goal);
    Terms highest = pattern_;
    std::erase_if(highest, [&](const Expr& call) {
      return std::ranges::any_of(pattern_, [&](const Expr& other) {
        const Expr gap = sum(call_in(other).arguments) - sum(call_in(call).arguments);
        return other != call && call_in(other).function == call_in(call).function &&
               look_on(search_, truth_of(Fact{gap, Signs::positive}), samples) == Look::yes;
      });
    });
    return highest;
  }

  Outcome by_step(const Goal& goal) {
    const auto unfolding = [&](const Goal& part, const Terms& calls) {
      return by_unfolding(search_, part, calls, [&](const Goal& unfolded) {
        return by_branches_around_calls(search_, unfolded,
                                        [&](const Goal& branch) { return by_hypothesis(branch); });
      });
    };
    const Terms highest = highest_calls(goal);
    if (highest.size() == pattern_.size()) {
      return unfolding(goal, highest);
    }
    // Neighbours of a halving recurrence share their calls, in a way that depends on the parity.
    const Search::Tactic all_calls = [&](const Goal& part) {
      Terms calls = calls_in({&part.claim.expr, 1});
      std::ranges::reverse(calls);
      return unfolding(part, calls);
    };
    const Residues parity{invariant_.variable, 2, new_name(goal)};
    return search_.any_of({[&] { return unfolding(goal, highest); },
                           [&] { return all_calls(goal); },
                           [&] {
                             return search_.apply_each(goal, parity, {all_calls, all_calls});
                           }});
  }

  // The terms at which a call of the invariant becomes `call`, where its arguments are variables
  // plus something else.
  [[nodiscard]] Terms matching(const Expr& pattern, const Expr& call) const {
    Terms terms = variables_;
    const Terms own = call_in(pattern).arguments;
    const Terms other = call_in(call).arguments;
    for (std::size_t i = 0; i < own.size(); ++i) {
      for (std::size_t v = 0; v < variables_.size(); ++v) {
        const bool has_it = own[i].mentions(variables_[v].name());
        if (const Expr offset = has_it ? normal_form(own[i] - variables_[v]) : variables_[v];
            !is_bound(offset)) {
          terms[v] = other[i] - offset;
        }
      }
    }
    return terms;
  }

  // Those within the hypothesis whose calls are all in the claim. With several calls, the one
  // before is taken in any case.
  [[nodiscard]] std::vector<Terms> useful_instances(const Goal& goal,
                                                    const Expr& hypothesis) const {
    const std::vector<Sample> samples = samples_of(goal);
    const Terms present = calls_in({&goal.claim.expr, 1});
    const Expr latest = range_of(hypothesis, "").upper.value().value;
    std::vector<Terms> candidates(3, variables_);
    for (std::size_t back = 0; back < candidates.size(); ++back) {
      candidates[back][0] = latest - back;
    }
    for (const Expr& call : present) {
      for (const Expr& pattern : pattern_) {
        if (call_in(pattern).function == call_in(call).function) {
          candidates.insert(candidates.begin(), matching(pattern, call));
        }
      }
    }
    const auto is_among = [&](const Expr& call, const Terms& calls) {
      return std::ranges::any_of(
          calls, [&](const Expr& other) { return seem_same_call(search_, samples, call, other); });
    };
    std::vector<Terms> useful;
    Terms leading;
    Terms covered;
    const auto take = [&](const Terms& terms, bool even_with_others) {
      Terms calls;
      std::ranges::transform(pattern_, std::back_inserter(calls),
                             [&](const Expr& call) { return substitute(call, at(terms)); });
      const auto is_present = [&](const Expr& call) { return is_among(call, present); };
      if (!is_among(calls[0], leading) &&
          (even_with_others || std::ranges::all_of(calls, is_present)) &&
          look_on(search_, within_ends(terms[0], range_of(hypothesis, "")), samples) != Look::no) {
        useful.push_back(terms);
        leading.push_back(calls[0]);
        covered.insert(covered.end(), calls.begin(), calls.end());
      }
    };
    std::ranges::for_each(candidates, [&](const Terms& terms) { take(terms, false); });
    for (std::size_t i = 0; i < candidates.size() && pattern_.size() > 1; ++i) {
      if (!std::ranges::all_of(present,
                               [&](const Expr& call) { return is_among(call, covered); })) {
        take(candidates[(i + candidates.size() - 3) % candidates.size()], true);
      }
    }
    return useful;
  }

  Outcome given_all(const Goal& goal, const Expr& hypothesis, std::span<const Terms> instances,
                    const Search::Tactic& then) {
    if (instances.empty()) {
      return then(goal);
    }
    return given_hypothesis(goal, hypothesis, instances.front(), [&](const Goal& given) {
      return given_all(given, hypothesis, instances.subspan(1), then);
    });
  }

  // A sum, a minimum or a maximum over calls is compared with the same over their bounds.
  std::optional<Fact> bound_on_binder(const Goal& goal, const Expr& node, const std::string& name) {
    const std::optional<LinearIn> line =
        pattern_.size() == 1 ? linear_in(invariant_.facts[0].expr, pattern_[0]) : std::nullopt;
    if (!line) {
      return std::nullopt;
    }
    const Expr body = body_at(node, Expr::variable(name));
    Substitution bounds;
    for (const Expr& call : calls_in({&body, 1})) {
      bounds.emplace_back(call, substitute(line->root(), at(matching(pattern_[0], call))));
    }
    const Expr bound = bind_variable(*node.operation().binding.binder, range_of(node, name),
                                     substitute(body, bounds));
    const bool is_upper = search_.kernel().evidently(goal, {line->slope, Signs::negative});
    return Fact{is_upper ? bound - node : node - bound, Signs::nonnegative};
  }

  Outcome by_hypothesis(const Goal& goal) {
    const auto found = std::ranges::find_if(goal.facts, [](const Fact& fact) {
      return asserts(fact, binders::forall) && has_recursion(fact.expr);
    });
    if (found == goal.facts.end()) {
      return {};
    }
    const Expr hypothesis = found->expr;
    const std::string name = new_name(goal);
    for (const Expr& node : all_parts(goal.claim.expr)) {
      const bool hides_calls =
          node.op() == Op::binder && !is_function_call(node) && has_recursion(node);
      const auto bound = hides_calls ? bound_on_binder(goal, node, name) : std::nullopt;
      if (bound && std::ranges::count(goal.facts, *bound) == 0) {
        const Search::Tactic again = [&](const Goal& rest) { return by_hypothesis(rest); };
        const Cite rule{"termwise", {bound->expr.operand(0), bound->expr.operand(1)}, {name}};
        return search_.apply_each(goal, rule, {plainly(search_), again, again});
      }
    }
    return given_all(goal, hypothesis, useful_instances(goal, hypothesis), [&](const Goal& given) {
      return without_facts(
          search_, given, [&](const Fact& fact) { return fact.expr == hypothesis; },
          [&](const Goal& rest) { return by_relations(rest); });
    });
  }

  // A call whose body has only calls that are known is equal to that body.
  Outcome by_relations(const Goal& goal) {
    const Search::Tactic finish = [&](const Goal& related) {
      return by_branches_around_calls(search_, related, [&](const Goal& branch) {
        return with_calls_aligned(search_, branch, [&](const Goal& aligned) {
          return by_facts_about_calls(search_, aligned);
        });
      });
    };
    const std::vector<Sample> samples = samples_of(goal);
    const Terms known = calls_in(restricting_exprs(goal));
    for (const Expr& call : pattern_.size() > 1 ? known : Terms()) {
      const Expr body = unfolded_call(call).value();
      const auto is_known_call = [&](const Expr& inner) {
        return std::ranges::any_of(known, [&](const Expr& other) {
          return seem_same_call(search_, samples, inner, other);
        });
      };
      if (std::ranges::all_of(calls_in({&body, 1}), is_known_call)) {
        const Search::Tactic by_definition = [&](const Goal& equation) {
          return by_unfolding(search_, equation, {&call, 1}, finish);
        };
        return search_.apply_each(goal, Lemma{{call - body, Signs::zero}}, {by_definition, finish});
      }
    }
    return finish(goal);
  }

  Search& search_;
  const Invariant& invariant_;
  /// The variable of the induction, and then the others in the arguments of the invariant's calls.
  Terms variables_;
  Terms pattern_;
  std::vector<Fact> premises_;
  Expr conclusion_;
  Expr statement_;
};

}  // namespace

Outcome by_induction(Search& search, const Goal& goal, const Invariant& invariant) {
  const Search::Tactic inductively = [&](const Goal& part) {
    return Outcome{Induction(search, part, invariant).prove(part).proof};
  };
  const Range& range = *goal.range_of(invariant.variable);
  return invariant.start == range.lower
             ? inductively(goal)
             : search.apply(goal, Split{invariant.variable, invariant.start - 1}, inductively);
}

}  // namespace proviso::proof
