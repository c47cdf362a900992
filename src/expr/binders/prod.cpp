#include "expr/binder.hpp"

namespace proviso::binders {

// An infinite product has a value only if it converges absolutely.
extern constexpr Binder prod{
    .name = "prod",
    .combine = [](std::span<const Expr> terms) { return std::optional(product(terms)); },
};

}  // namespace proviso::binders
