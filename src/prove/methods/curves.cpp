// Linear arithmetic with convex and concave functions: see prove/linear/curve_search.hpp.

#include <algorithm>
#include <limits>
#include <unordered_map>

#include "prove/linear/curve_search.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

constexpr Share curve_look_share{1, 4};

struct CurveTries {
  /// The allowance that was not enough.
  std::unordered_map<Goal, std::int64_t, GoalHash> work;
};

// With one or two variables, boxes do the same and more.
bool may_have_bends(Search& search, const Goal& goal) {
  return goal.box.size() > 2 && goal.claim.signs != Signs::any && has_facts(search, goal);
}

// Envelopes go first on plain functions, where they also close ties.
bool has_cases_or_quotients(Search& search, const Goal& goal) {
  const auto is_telling = [](const Expr& node) {
    return node.op() == Op::any || (node.op() == Op::div && !node.operand(1).is_constant());
  };
  return may_have_bends(search, goal) &&
         std::ranges::any_of(all_parts(restricting_exprs(goal)), is_telling);
}

std::optional<Outcome> by_curves(Search& search, const Goal& goal) {
  const std::int64_t modest = search.work_left() * curve_look_share;
  const bool is_alone =
      arithmetic::is_past_boxes(goal) && search.depth() <= arithmetic::callers_depth;
  const std::int64_t work = is_alone ? arithmetic::complete_work(search) : modest;
  std::int64_t& tried = search.memory<CurveTries>().work[goal];
  if (work * retry_share <= tried) {
    return std::nullopt;
  }
  tried = std::numeric_limits<std::int64_t>::max();
  std::vector<arithmetic::Bend> bends = arithmetic::bends_of(search, goal);
  if (bends.empty()) {
    return std::nullopt;
  }
  arithmetic::CurveSearch cases(search, goal, std::move(bends), work, modest);
  Outcome outcome = cases.decide();
  if (cases.ran_out()) {
    search.ask_for_more_work();
    tried = work;
  }
  return outcome;
}

}  // namespace

Method curves_method() {
  return {.name = "curves",
          .meaning =
              "In each case, multiples of the assumptions, of tangents and of secants add up "
              "to the claim.",
          .turns = {{.stage = Stage::opening,
                     .place = 15,
                     .run = by_curves,
                     .applies = has_cases_or_quotients,
                     .any_size = true},
                    {.stage = Stage::opening,
                     .place = 35,
                     .run = by_curves,
                     .applies = may_have_bends,
                     .any_size = true}}};
}

}  // namespace proviso::proof
