#include "prove/search/method.hpp"

namespace proviso::proof {

// prove/recurrences/induction.cpp does the work.
Method induction_method() {
  return {
      .name = "induction",
      .meaning = "The first values are evaluated, and each later one follows from earlier ones."};
}

}  // namespace proviso::proof
