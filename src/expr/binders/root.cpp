#include "expr/binder.hpp"
#include "expr/calculus/binders.hpp"

namespace proviso::binders {

// The point of the range at which its body is 0, if there is exactly one.
extern constexpr Binder root{
    .name = "root",
    .enclose =
        [](const Expr& node, std::span<const Enclosure> variables, Precision bits) {
          return calculus::in_setting(node, variables, bits, calculus::enclose_root);
        },
    .derivative = calculus::root_derivative,
    .lacks = calculus::root_lacks,
};

}  // namespace proviso::binders
