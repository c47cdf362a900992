#include "prove/methods/methods.hpp"

namespace proviso::proof {

// It has no turn: it runs on the caller's goals alone, after each pass (witnesses/feasible.hpp).
Method newton_method() {
  return {.name = "newton",
          .meaning =
              "A witness is found by descent, and moved onto the equalities by Newton's method."};
}

}  // namespace proviso::proof
