#include "expr/binder.hpp"
#include "expr/calculus/binders.hpp"

namespace proviso::binders {

// It has a value only if its body has one on the range, and it converges absolutely.
extern constexpr Binder integral{
    .name = "integral",
    .enclose =
        [](const Expr& node, std::span<const Enclosure> variables, Precision bits) {
          return calculus::in_setting(node, variables, bits, calculus::enclose_integral);
        },
    .derivative = calculus::integral_derivative,
    .lacks = calculus::integral_lacks,
};

}  // namespace proviso::binders
