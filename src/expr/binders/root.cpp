#include "expr/binder.hpp"

namespace proviso::binders {

// The zero of its body, if that has a value on the whole range and exactly one zero.
extern constexpr Binder root{
    .name = "root",
};

}  // namespace proviso::binders
