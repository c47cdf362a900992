#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function sinh{
    .name = "sinh",
    .definition = [](const Expr& a, const Expr& /*b*/) { return (exp(a) - exp(-a)) / 2; },
    .latex = "sinh",
    .coq = "sinh",
};

}  // namespace proviso::fn
