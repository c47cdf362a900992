#include "verify/binders.hpp"

namespace proviso::verify {

std::vector<Binder> sums_binders() {
  return {{.name = "sum",
           .combine =
               [](std::span<const Expr> terms) {
                 return std::optional(terms.empty() ? 0 : balanced(Op::add, terms));
               }},
          {.name = "prod", .combine = [](std::span<const Expr> terms) {
             return std::optional(terms.empty() ? 1 : balanced(Op::mul, terms));
           }}};
}

}  // namespace proviso::verify
