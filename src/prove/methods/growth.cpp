#include "prove/search/method.hpp"

namespace proviso::proof {

// prove/quantifiers/thresholds.cpp does the work.
Method growth_method() {
  return {.name = "growth",
          .meaning = "The leading terms decide the claim close enough to an end of the range."};
}

}  // namespace proviso::proof
