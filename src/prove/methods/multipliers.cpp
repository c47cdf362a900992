// Systems that are linear but for a few parameters: see prove/linear/parametric_search.hpp.

#include "prove/linear/case_search.hpp"
#include "prove/linear/parametric_search.hpp"
#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

/// With this many linear variables, boxes and changes of variable have little chance, so this
/// method comes first. With fewer, it competes with them.
constexpr std::size_t many_linear_variables = 4;
/// With fewer variables in all, boxes and changes of variable do the same and more.
constexpr std::size_t least_multiplier_variables = 3;
/// About three seconds, at once rather than anew in each pass.
constexpr std::int64_t ample_parametric_work = 12'000'000;

std::optional<Outcome> by_multipliers(Search& search, const Goal& goal, bool is_first) {
  if (goal.claim.signs == Signs::any ||
      goal.box.size() < (is_first ? many_linear_variables : least_multiplier_variables)) {
    return std::nullopt;
  }
  const auto parameters = arithmetic::parameters_of(search, goal);
  const std::size_t linear = parameters ? goal.box.size() - parameters->names.size() : 0;
  if (linear == 0 || (linear >= many_linear_variables) != is_first ||
      !arithmetic::has_value(search, goal, goal.claim.expr)) {
    return std::nullopt;
  }
  return arithmetic::by_parametric_search(
      search, goal, *parameters,
      is_first && search.depth() <= arithmetic::callers_depth ? ample_parametric_work : 0);
}

}  // namespace

Method multipliers_method() {
  return {.name = "multipliers",
          .meaning =
              "The assumptions add up to the claim, with multipliers that are polynomials "
              "in a few of the variables.",
          .turns = {{.stage = Stage::opening,
                     .place = 20,
                     .run = [](Search& search,
                               const Goal& goal) { return by_multipliers(search, goal, true); },
                     .applies = has_facts,
                     .percent = 80,
                     .any_size = true},
                    {.stage = Stage::competing,
                     .place = 68,
                     .run = [](Search& search,
                               const Goal& goal) { return by_multipliers(search, goal, false); },
                     .applies = has_facts}}};
}

}  // namespace proviso::proof
