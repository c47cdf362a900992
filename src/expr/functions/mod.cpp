#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function mod{
    .name = "mod",
    .arity = 2,
    .definition = [](const Expr& a, const Expr& b) { return a - b * floor(a / b); },
};

}  // namespace proviso::fn
