#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function log2{
    .name = "log2",
    .definition = [](const Expr& a,
                     const Expr& /*b*/) { return a == Expr(1) ? Expr(0) : log(a) / log(2); },
    .coq = "log2",
};

}  // namespace proviso::fn
