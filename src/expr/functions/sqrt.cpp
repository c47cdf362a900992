#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function sqrt{
    .name = "sqrt",
    .definition = [](const Expr& a, const Expr& /*b*/) { return pow(a, Expr(Rational(1, 2))); },
    .coq = "sqrt",
};

}  // namespace proviso::fn
