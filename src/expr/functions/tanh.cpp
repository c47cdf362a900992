#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function tanh{
    .name = "tanh",
    .definition = [](const Expr& a, const Expr& /*b*/) { return 1 - 2 / (exp(2 * a) + 1); },
    .latex = "tanh",
    .coq = "tanh",
};

}  // namespace proviso::fn
