#include "expr/binder.hpp"
#include "expr/summation/summation.hpp"

namespace proviso::binders {

// A series has a value only if it converges absolutely.
extern constexpr Binder sum{
    .name = "sum",
    .combine = [](std::span<const Expr> terms) { return std::optional(proviso::sum(terms)); },
    .enclose = summation::enclose_terms,
    .lacks = summation::lacks_terms,
};

}  // namespace proviso::binders
