#include "expr/binder.hpp"
#include "expr/function.hpp"

namespace proviso::binders {

// It has a value only if its body has one on the whole range, and it is attained.
extern constexpr Binder max{
    .name = "max",
    .combine =
        [](std::span<const Expr> terms) {
          return terms.empty() ? std::nullopt : std::optional(balanced(fn::max, terms));
        },
};

}  // namespace proviso::binders
