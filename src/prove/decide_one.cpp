#include "prove/decide_one.hpp"

#include <algorithm>

#include "expr/recurrence.hpp"
#include "number/polynomial.hpp"
#include "prove/integers.hpp"
#include "prove/margin.hpp"
#include "prove/search/points.hpp"
#include "prove/settle.hpp"
#include "prove/witness.hpp"
#include "support/invariant.hpp"

namespace proviso {
namespace {

using namespace proof;

constexpr std::ptrdiff_t brief_passes = 3;

std::vector<Pass> passes_for(const ProveOptions& options, Thoroughness thoroughness) {
  if (thoroughness == Thoroughness::quick) {
    return {usual_passes.front()};
  }
  if (thoroughness == Thoroughness::brief) {
    return {usual_passes.begin(), usual_passes.begin() + brief_passes};
  }
  std::vector passes(usual_passes.begin(), usual_passes.end());
  const Pass& eager = usual_passes[usual_passes.size() - 2];
  for (std::int64_t reached = 1; reached < options.effort && reached < max_effort;) {
    reached = std::min(effort_step * reached, options.effort);
    passes.push_back({eager.work * reached, passes.back().guesses + 2, true});
    passes.push_back({usual_passes.back().work * reached, passes.back().guesses + 2});
  }
  return passes;
}

bool has_huge_degree(const Goal& goal) {
  const std::vector<Expr> nodes = subexpressions(goal.claim.expr);
  return std::any_of(nodes.begin(), nodes.end(), [](const Expr& node) {
    return node.op() == Op::pow && !node.is_constant() && node.operand(1).is_number() &&
           abs(node.operand(1).number()) > Polynomial::max_degree;
  });
}

std::string method_of(const Search& search, const Evidence& evidence) {
  if (evidence.refutation) {
    return search.roster().finder_of_point(evidence.proofs).value_or("evaluation");
  }
  return search.roster().finders_of(evidence.proofs);
}

Obstacle obstacle_for(const Search& search, const Box& stuck, const Deadline& deadline) {
  Obstacle obstacle{Obstacle::Limit::work, describe(stuck)};
  if (deadline.passed()) {
    obstacle.limit = Obstacle::Limit::time;
  } else if (!met_recursive_limit() &&
             std::all_of(stuck.begin(), stuck.end(),
                         [](const Side& side) { return side.range.is_point(); })) {
    obstacle.limit = Obstacle::Limit::precision;
  } else if (search.met_size_limit() || met_recursive_limit()) {
    obstacle.limit = Obstacle::Limit::size;
  }
  return obstacle;
}

}  // namespace

Decision decide_one(const Claim& claim, std::size_t index, const ProveOptions& options,
                    Thoroughness thoroughness) {
  const std::vector<Goal> goals = goals_of(claim);
  if (goals.empty()) {
    throw EmptyRange(index);
  }
  if (options.deadline.passed()) {
    Decision late;
    late.obstacle = {Obstacle::Limit::time, describe(goals.front().box)};
    return late;
  }
  std::vector<Pass> passes = passes_for(options, thoroughness);
  // Most methods cannot read such a claim, so the long passes are run only on request.
  if (options.effort == 1 && passes.size() > huge_degree_passes &&
      std::any_of(goals.begin(), goals.end(), has_huge_degree)) {
    passes.resize(huge_degree_passes);
  }
  forget_recursive_calls();
  Search search(options.deadline, Roster(all_methods(), options.without));
  search.kernel().threads = options.threads;
  Settlement result = settle(search, goals, passes);

  // A claim about no point says nothing. The region has a point exactly if 1 = 0 fails on it.
  if (!result.is_refuted() && !goals.back().facts.empty()) {
    const Goal emptiness = goals.back().claiming(1, Signs::zero);
    Settlement points = settle(search, {&emptiness, 1},
                               std::span(passes).first(result.holds() ? passes.size() : 1));
    if (points.holds() && result.holds()) {
      throw EmptyRange(index);
    }
    if (!points.is_refuted() && result.holds()) {
      result = std::move(points);
    }
  }

  Decision decision;
  if (!result.evidence) {
    decision.obstacle = obstacle_for(search, result.stuck, options.deadline);
  } else if (result.holds()) {
    decision.verdict = Verdict::holds;
  } else {
    std::optional<bool> smallest;
    if (claim.variables.size() == 1 && goals.front().box.front().range.integer) {
      smallest = move_to_smallest(search, goals, passes, *result.evidence);
      decision.holds_on =
          options.margins ? holding_set(search, goals, passes.front()) : std::nullopt;
    }
    const Refutation& refutation = *result.evidence->refutation;
    decision.verdict = refutation.undefined ? Verdict::undefined : Verdict::fails;
    decision.witness = witness_of(claim, goals, refutation);
    decision.witness->smallest = smallest;
  }
  if (result.evidence) {
    invariant(result.evidence->settles(goals), "a verdict rests on the kernel's theorems");
    decision.method = method_of(search, *result.evidence);
    if (options.keep_evidence) {
      decision.evidence = std::make_shared<const Evidence>(*result.evidence);
    }
  }
  if (options.margins) {
    decision.margin = margin_of(search, claim, goals, decision);
  }
  if (options.statistics != nullptr) {
    search.roster().report_to(*options.statistics,
                              result.evidence ? std::span<const Proof>(result.evidence->proofs)
                                              : std::span<const Proof>());
  }
  return decision;
}

}  // namespace proviso
