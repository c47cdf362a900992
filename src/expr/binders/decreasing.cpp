#include "expr/binder.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// In the weak sense.
extern constexpr Binder decreasing{
    .name = "decreasing",
    .is_formula = true,
    .definition = [](const Variable& range, const Expr& body) { return never_falls(range, -body); },
};

}  // namespace proviso::binders
