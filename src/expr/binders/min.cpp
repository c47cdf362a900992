#include "expr/binder.hpp"
#include "expr/function.hpp"

namespace proviso::binders {

// It has a value only if its body has one on the whole range, and it is attained.
extern constexpr Binder min{
    .name = "min",
    .combine =
        [](std::span<const Expr> terms) {
          return terms.empty() ? std::nullopt : std::optional(balanced(fn::min, terms));
        },
};

}  // namespace proviso::binders
