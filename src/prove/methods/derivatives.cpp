#include "prove/search/method.hpp"

namespace proviso::proof {

// prove/quantifiers/shapes.cpp does the work.
Method derivatives_method() {
  return {.name = "derivatives",
          .meaning = "A function is monotone by the sign of its derivative, or convex as that is."};
}

}  // namespace proviso::proof
