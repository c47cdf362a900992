#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function cosh{
    .name = "cosh",
    .definition = [](const Expr& a, const Expr& /*b*/) { return (exp(a) + exp(-a)) / 2; },
    .latex = "cosh",
    .coq = "cosh",
};

}  // namespace proviso::fn
