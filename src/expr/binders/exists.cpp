#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// As `or` over the range: true if its body is somewhere, and false if it is everywhere.
extern constexpr Binder exists{
    .name = "exists",
    .is_formula = true,
    .takes_formula = true,
    .combine = [](std::span<const Expr> terms) { return std::optional(any_of(terms)); },
    .dual = &forall,
    .lacks = lacks_truth,
};

}  // namespace proviso::binders
