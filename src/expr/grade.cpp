#include "expr/grade.hpp"

#include <unordered_map>

#include "expr/domain.hpp"
#include "expr/logic.hpp"

namespace proviso {
namespace {

class Grader {
 public:
  Grade grade(const Expr& formula) {
    const Expr margin = margin_of(formula);
    return {{margin, has_weak_ ? Signs::nonnegative : Signs::positive}, !has_weak_ || !has_strict_};
  }

 private:
  Expr margin_of(const Expr& formula) {
    if (const auto known = margins_.find(formula); known != margins_.end()) {
      return known->second;
    }
    if (formula.op() != Op::all && formula.op() != Op::any) {
      return margins_[formula] = formula.is_number() ? 2 * formula - 1 : of_comparison(formula);
    }
    const Expr a = margin_of(formula.parts().front());
    const Expr b = margin_of(formula.parts().back());
    return margins_[formula] = formula.op() == Op::all ? min(a, b) : max(a, b);
  }

  Expr of_comparison(const Expr& truth) {
    const Expr& difference = truth.parts().front();
    const Signs wanted = truth.operation().signs;
    (overlap(wanted, Signs::zero) ? has_weak_ : has_strict_) = true;
    const bool above = overlap(wanted, Signs::positive);
    const Expr gap = above == overlap(wanted, Signs::negative) ? abs(difference) : difference;
    const Expr margin = wanted == Signs::any ? Expr(1) : above ? gap : -gap;
    return is_total(difference) ? margin : choice(lacks_value(difference), -1, margin);
  }

  std::unordered_map<Expr, Expr> margins_;
  bool has_weak_ = false;
  bool has_strict_ = false;
};

}  // namespace

std::optional<Grade> grade_of(const Fact& fact) {
  const std::optional<Expr> formula = formula_in(fact);
  if (!formula || formula->binder_depth() > 0) {
    return std::nullopt;
  }
  return Grader().grade(*formula);
}

}  // namespace proviso
