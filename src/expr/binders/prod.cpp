#include "expr/binder.hpp"
#include "expr/summation/summation.hpp"

namespace proviso::binders {

// An infinite product has a value only if it converges absolutely.
extern constexpr Binder prod{
    .name = "prod",
    .combine = [](std::span<const Expr> terms) { return std::optional(product(terms)); },
    .enclose = summation::enclose_terms,
    .lacks = summation::lacks_terms,
};

}  // namespace proviso::binders
