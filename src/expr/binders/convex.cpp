#include "expr/binder.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// In the weak sense.
extern constexpr Binder convex{
    .name = "convex",
    .is_formula = true,
    .definition = below_its_chords,
};

}  // namespace proviso::binders
