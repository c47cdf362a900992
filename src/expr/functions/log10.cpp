#include "expr/function.hpp"

namespace proviso::fn {

extern constexpr Function log10{
    .name = "log10",
    .definition = [](const Expr& a,
                     const Expr& /*b*/) { return a == Expr(1) ? Expr(0) : log(a) / log(10); },
    .coq = "log10",
};

}  // namespace proviso::fn
