#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

Outcome by_integrality(Search& search, const Goal& goal) {
  return search.apply(goal, Integrality{});
}

// Such a claim and its facts are often apart by less than 1, which other methods cannot bridge.
bool compares_integer_functions(Search& search, const Goal& goal) {
  return is_constrained(goal) && has_functions(search, goal) && !has_corners(search, goal);
}

}  // namespace

Method integrality_method() {
  return {.name = "integrality",
          .meaning = "An integer that is above -1 is at least 0.",
          .turns = {{.stage = Stage::competing,
                     .place = 39,
                     .run = by_integrality,
                     .applies = compares_integer_functions},
                    {.stage = Stage::structural,
                     .place = 140,
                     .run = by_integrality,
                     .applies = is_polynomial_claim},
                    {.stage = Stage::structural,
                     .place = 140,
                     .run = by_integrality,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
