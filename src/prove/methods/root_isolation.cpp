#include "prove/methods/methods.hpp"

namespace proviso::proof {

Method root_isolation_method() {
  return {.name = "root isolation",
          .meaning = "The range is cut between the roots of a polynomial."};
}

}  // namespace proviso::proof
