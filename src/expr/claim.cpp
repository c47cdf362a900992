#include "expr/claim.hpp"

#include <array>

namespace proviso {

const char* symbol_of(Relation relation) {
  constexpr std::array symbols{"<", "<=", ">", ">=", "=", "!="};
  return symbols.at(static_cast<std::size_t>(relation));
}

Expr Comparison::margin() const {
  return relation == Relation::less || relation == Relation::less_equal ? right - left
                                                                        : left - right;
}

Signs Comparison::wanted() const {
  constexpr std::array signs{Signs::positive,    Signs::nonnegative, Signs::positive,
                             Signs::nonnegative, Signs::zero,        Signs::nonzero};
  return signs.at(static_cast<std::size_t>(relation));
}

bool Comparison::is_inequality() const {
  return relation != Relation::equal && relation != Relation::not_equal;
}

}  // namespace proviso
