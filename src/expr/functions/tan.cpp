#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function tan{
    .name = "tan",
    .definition = [](const Expr& a, const Expr& /*b*/) { return sin(a) / cos(a); },
    .latex = "tan",
    .coq = "tan",
};

}  // namespace proviso::fn
