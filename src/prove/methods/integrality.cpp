#include "prove/methods/methods.hpp"

namespace proviso::proof {
namespace {

Outcome by_integrality(Search& search, const Goal& goal) {
  return search.apply(goal, Integrality{});
}

}  // namespace

Method integrality_method() {
  return {.name = "integrality",
          .meaning = "An integer that is above -1 is at least 0.",
          .turns = {{.stage = Stage::structural,
                     .place = 140,
                     .run = by_integrality,
                     .applies = is_polynomial_claim},
                    {.stage = Stage::structural,
                     .place = 140,
                     .run = by_integrality,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
