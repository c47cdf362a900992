#include "verify/binders.hpp"

namespace proviso::verify {

std::vector<Binder> extrema_binders() {
  return {{.name = "min",
           .combine =
               [](std::span<const Expr> terms) {
                 return terms.empty() ? std::nullopt
                                      : std::optional(balanced(Operation::named("min"), terms));
               }},
          {.name = "max",
           .combine =
               [](std::span<const Expr> terms) {
                 return terms.empty() ? std::nullopt
                                      : std::optional(balanced(Operation::named("max"), terms));
               }},
          {.name = "root"}};
}

}  // namespace proviso::verify
