#include "expr/binder.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/function.hpp"

namespace proviso::binders {

// It has a value only if its body has one on the whole range, and it is attained.
extern constexpr Binder min{
    .name = "min",
    .combine =
        [](std::span<const Expr> terms) {
          return terms.empty() ? std::nullopt : std::optional(balanced(fn::min, terms));
        },
    .enclose =
        [](const Expr& node, std::span<const Enclosure> variables, Precision bits) {
          return calculus::in_setting(node, variables, bits, calculus::enclose_extremum);
        },
    .lacks = calculus::extremum_lacks,
};

}  // namespace proviso::binders
