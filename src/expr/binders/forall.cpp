#include "expr/binder.hpp"
#include "expr/logic.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// As `and` over the range: false if its body is somewhere, and true if it is everywhere.
extern constexpr Binder forall{
    .name = "forall",
    .is_formula = true,
    .takes_formula = true,
    .combine = [](std::span<const Expr> terms) { return std::optional(all_of(terms)); },
    .dual = &exists,
    .lacks = lacks_truth,
};

}  // namespace proviso::binders
