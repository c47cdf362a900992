// Assumptions about all points of a range. The claim is tried without them. Each counterexample
// then breaks one of them somewhere, and that instance is added.

#include <algorithm>
#include <array>

#include "expr/logic.hpp"
#include "prove/quantifiers/quantifiers.hpp"
#include "prove/refute.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof {
namespace {

constexpr int max_instance_rounds = 12;

struct Instance {
  Expr all;
  Expr term;

  friend bool operator==(const Instance&, const Instance&) = default;
};

// The instances at telling terms and at variables, where those seem to stay in the range.
std::vector<Instance> symbolic_instances(Search& search, const Goal& goal,
                                         const std::vector<Expr>& universals) {
  Goal plain = goal;
  std::erase_if(plain.facts, [](const Fact& fact) { return has_quantifier(fact.expr); });
  const std::vector<Sample> samples = search.samples(plain);
  std::vector<Instance> instances;
  for (const Expr& all : universals) {
    const Variable range = range_of(all, "");
    std::vector<Expr> terms;
    for (const Side& side : goal.box) {
      if (!all.mentions(side.name)) {
        terms.push_back(Expr::variable(side.name));
      }
    }
    std::ranges::copy(telling_terms(search, all), std::back_inserter(terms));
    for (std::size_t i = 0, count = terms.size(); i < count && !range.integer; ++i) {
      // A strict inequality at an open end is broken halfway to it.
      for (const std::optional<End>& end : {range.lower, range.upper}) {
        if (end && end->open && !terms[i].is_constant()) {
          terms.push_back((terms[i] + end->value) / 2);
        }
      }
    }
    for (const Expr& term : terms) {
      if ((!range.integer || search.kernel().enclose(goal, term).integer) &&
          look_on(search, within_ends(term, range), samples) != Look::no) {
        instances.push_back({all, term});
      }
    }
  }
  return instances;
}

Outcome given_instances(Search& search, const Goal& goal, std::span<const Instance> instances,
                        const Search::Tactic& then) {
  if (instances.empty()) {
    return then(goal);
  }
  return given_instance(search, goal, instances.front().all, {&instances.front().term, 1},
                        [&](const Goal& given) {
                          return given_instances(search, given, instances.subspan(1), then);
                        });
}

// An instance at a number that is false at the point.
std::optional<Instance> broken_instance(Search& search, const std::vector<Expr>& universals,
                                        const Assignment& point) {
  for (const Expr& all : universals) {
    const Expr there = substitute(all, substitution_of(point));
    const std::optional<Location> example =
        is_quantifier(there) ? example_of(search, negation(there)) : std::nullopt;
    if (example && example->brackets.empty()) {
      return Instance{all, example->values.front().second};
    }
  }
  return std::nullopt;
}

Outcome by_broken_instances(Search& search, const Goal& goal) {
  std::vector<Expr> universals;
  for (const Fact& fact : goal.facts) {
    if (asserts(fact, binders::forall)) {
      universals.push_back(fact.expr);
    }
  }
  std::vector<Instance> unused = symbolic_instances(search, goal, universals);
  std::vector<Instance> used;
  for (int round = 0; round < max_instance_rounds && !search.exhausted(); ++round) {
    std::optional<Assignment> point;
    const Search::Tactic watched = [&](const Goal& plain) {
      Outcome outcome = search.tentatively([&] { return search.solve(plain); });
      point = outcome.counterexample;
      return Outcome{outcome.proof};
    };
    const auto is_universal = [&](const Fact& fact) {
      return std::ranges::count(universals, fact.expr) > 0;
    };
    Outcome outcome = given_instances(search, goal, used, [&](const Goal& given) {
      return without_facts(search, given, is_universal, watched);
    });
    if (outcome.proof || (!point && unused.empty())) {
      return outcome;
    }
    if (!point) {
      used.insert(used.end(), unused.begin(), unused.end());
      unused.clear();
      continue;
    }
    const Sample sample = sample_at(completed(goal.box, *point));
    const auto broken = std::ranges::find_if(unused, [&](const Instance& instance) {
      return look_at(search, body_at(instance.all, instance.term), sample.box) == Look::no;
    });
    if (broken != unused.end()) {
      used.push_back(*broken);
      unused.erase(broken);
    } else if (const auto numeric = broken_instance(search, universals, sample.point)) {
      used.push_back(*numeric);
    } else {
      return confirm(search, goal, sample.point) ? Outcome{nullptr, sample.point} : Outcome{};
    }
  }
  return {};
}

}  // namespace

Outcome by_instances(Search& search, const Goal& goal) {
  // A term may be in the range only where the claim is false.
  const Search::Tactic if_false = [&](const Goal& denial) {
    return by_broken_instances(search, denial);
  };
  return search.any_of({[&] { return by_broken_instances(search, goal); },
                        [&] {
                          return goal.claim.expr.is_constant() || !restricts(goal.claim)
                                     ? Outcome{}
                                     : search.apply_each(goal, Cases{goal.claim},
                                                         {by_bound(search), if_false});
                        }});
}

}  // namespace proviso::proof
