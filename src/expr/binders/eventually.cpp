#include "expr/binder.hpp"
#include "expr/shapes.hpp"

namespace proviso::binders {

// From some point of the range on, the body is true.
extern constexpr Binder eventually{
    .name = "eventually",
    .is_formula = true,
    .takes_formula = true,
    .definition = from_some_point,
};

}  // namespace proviso::binders
