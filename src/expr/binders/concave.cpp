#include "expr/binder.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// In the weak sense.
extern constexpr Binder concave{
    .name = "concave",
    .is_formula = true,
    .definition = [](const Variable& range,
                     const Expr& body) { return below_its_chords(range, -body); },
};

}  // namespace proviso::binders
