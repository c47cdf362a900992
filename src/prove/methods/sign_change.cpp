#include "prove/methods/methods.hpp"

namespace proviso::proof {

Method sign_change_method() {
  return {.name = "sign change",
          .meaning = "A continuous function changes sign, so there is a witness in between."};
}

}  // namespace proviso::proof
