#include "expr/binder.hpp"

namespace proviso::binders {

// It has a value only if its body has one on the range, and it converges absolutely.
extern constexpr Binder integral{
    .name = "integral",
};

}  // namespace proviso::binders
