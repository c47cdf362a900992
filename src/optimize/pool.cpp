#include "optimize/pool.hpp"

#include <algorithm>
#include <cmath>
#include <iterator>
#include <utility>

#include "expr/logic.hpp"

namespace proviso::optimize {
namespace {

constexpr std::size_t facts_taken_from_pool = 24;

Evaluator evaluator_of_facts(const std::vector<Fact>& facts, const std::vector<Unknown>& unknowns) {
  std::vector<Expr> roots;
  std::ranges::transform(facts, std::back_inserter(roots), &Fact::expr);
  std::vector<std::string> names;
  std::ranges::transform(unknowns, std::back_inserter(names), &Unknown::name);
  return {roots, names};
}

}  // namespace

std::vector<Fact> conjuncts_in(const Claim& claim) {
  std::vector<Fact> facts;
  for (const Comparison& link : claim.links) {
    const std::optional<Expr> formula = formula_in(fact_of(link));
    std::ranges::copy(formula ? conjuncts_of(*formula) : std::vector{fact_of(link)},
                      std::back_inserter(facts));
  }
  return facts;
}

Pool::Pool(std::vector<Fact> facts, const std::vector<Unknown>& unknowns, std::size_t condition)
    : facts_(std::move(facts)),
      evaluate_(evaluator_of_facts(facts_, unknowns)),
      condition_(condition) {}

std::vector<Constraint> Pool::worst_at(const Guess& at) const {
  const std::vector<Enclosure> values = evaluate_(box_at(at, default_precision), default_precision);
  std::vector<std::pair<double, std::size_t>> doubtful;
  for (std::size_t i = 0; i < facts_.size(); ++i) {
    if (values[i].defined != Defined::everywhere) {
      doubtful.emplace_back(-HUGE_VAL, i);
    } else if (!within(values[i].signs, facts_[i].signs)) {
      doubtful.emplace_back(-magnitude_of(values[i].value), i);
    }
  }
  std::ranges::sort(doubtful);
  doubtful.resize(std::min(doubtful.size(), facts_taken_from_pool));
  std::vector<Constraint> worst;
  worst.reserve(doubtful.size());
  for (const auto& entry : doubtful) {
    worst.push_back({facts_[entry.second], {}, condition_});
  }
  return worst;
}

}  // namespace proviso::optimize
