#include "expr/binder.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// In the weak sense.
extern constexpr Binder increasing{
    .name = "increasing",
    .is_formula = true,
    .definition = never_falls,
};

}  // namespace proviso::binders
