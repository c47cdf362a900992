#include "expr/logic.hpp"

#include <algorithm>
#include <array>
#include <unordered_map>
#include <unordered_set>

#include "expr/binder.hpp"

namespace proviso {
namespace {

// Shared parts are negated once: a chain of <=> would otherwise take exponential time.
Expr negated_formula(const Expr& formula, std::unordered_map<Expr, Expr>& done) {
  if (const auto known = done.find(formula); known != done.end()) {
    return known->second;
  }
  Operation operation = formula.operation();
  std::vector<Expr> parts(formula.parts().begin(), formula.parts().end());
  if (formula.is_number()) {
    return 1 - formula;
  }
  if (operation.op == Op::truth) {
    operation.signs = ~operation.signs;
  } else if (operation.op == Op::binder) {
    operation.binding.binder = operation.binding.binder->dual;
    parts.back() = negated_formula(as_formula(parts.back()), done);
  } else {
    operation.op = operation.op == Op::all ? Op::any : Op::all;
    parts = {negated_formula(parts[0], done), negated_formula(parts[1], done)};
  }
  return done[formula] = Expr::apply(operation, parts);
}

std::vector<Expr> flattened(const Expr& formula, Op connective) {
  std::vector<Expr> leaves;
  std::unordered_set<Expr> seen;
  for (std::vector<Expr> open{formula}; !open.empty();) {
    const Expr next = std::move(open.back());
    open.pop_back();
    if (!seen.insert(next).second) {
      continue;
    }
    if (next.op() == connective) {
      open.insert(open.end(), next.parts().rbegin(), next.parts().rend());
    } else {
      leaves.push_back(next);
    }
  }
  return leaves;
}

/// What a formula may be at the points of a box.
struct Possibilities {
  bool is_true = false;
  bool is_false = false;
  bool is_neither = false;

  static Possibilities of(const Enclosure& values, Signs wanted = Signs::positive) {
    const bool has_values = values.defined != Defined::nowhere;
    return {has_values && overlap(values.signs, wanted),
            has_values && overlap(values.signs, ~wanted), values.defined != Defined::everywhere};
  }

  [[nodiscard]] Possibilities negation() const { return {is_false, is_true, is_neither}; }

  [[nodiscard]] Possibilities conjunction(const Possibilities& other) const {
    return {is_true && other.is_true, is_false || other.is_false,
            (is_neither && (other.is_true || other.is_neither)) || (is_true && other.is_neither)};
  }

  [[nodiscard]] Enclosure enclosure(Precision bits) const {
    if (!is_true && !is_false) {
      return {Interval::whole(bits), Signs::any, is_neither ? Defined::nowhere : Defined::perhaps};
    }
    const Interval value(Rational(is_false ? 0 : 1), Rational(is_true ? 1 : 0), bits);
    return {value, value.signs(), is_neither ? Defined::perhaps : Defined::everywhere, true};
  }
};

Enclosure enclose_choice(const Possibilities& test, const Enclosure& then,
                         const Enclosure& otherwise) {
  if (!test.is_true && !test.is_false) {
    return test.enclosure(then.value.precision());
  }
  const Enclosure& a = test.is_true ? then : otherwise;
  const Enclosure& b = test.is_false ? otherwise : then;
  const Defined defined = a.defined == b.defined ? a.defined : Defined::perhaps;
  return {hull(a.value, b.value), a.signs | b.signs,
          test.is_neither ? std::max(defined, Defined::perhaps) : defined, a.integer && b.integer};
}

Enclosure by_truth_table(const Operation& operation, const Enclosure& first,
                         const Enclosure& middle, const Enclosure& last) {
  const Precision bits = first.value.precision();
  const Possibilities a = Possibilities::of(first);
  const Possibilities b = Possibilities::of(last);
  switch (operation.op) {
    case Op::truth: return Possibilities::of(first, operation.signs).enclosure(bits);
    case Op::all: return a.conjunction(b).enclosure(bits);
    case Op::any: return a.negation().conjunction(b.negation()).negation().enclosure(bits);
    case Op::choice: return enclose_choice(a, middle, last);
    default: throw std::invalid_argument("not an operation of logic");
  }
}

}  // namespace

bool is_formula(const Expr& expr) {
  switch (expr.op()) {
    case Op::number: return expr.number() == 0 || expr.number() == 1;
    case Op::truth:
    case Op::all:
    case Op::any: return true;
    case Op::binder: return expr.operation().binding.binder->is_formula;
    default: return false;
  }
}

Expr as_formula(const Expr& expr) {
  return is_formula(expr) ? expr : Expr::apply(Operation(Signs::positive), {&expr, 1});
}

Expr truth_of(const Fact& fact) {
  const std::optional<Expr> formula = formula_in(fact);
  return formula ? *formula : Expr::apply(Operation(fact.signs), {&fact.expr, 1});
}

Expr truth_of(const Comparison& comparison) {
  return truth_of(Fact{comparison.margin(), comparison.wanted()});
}

Expr all_of(std::span<const Expr> formulas) {
  return formulas.empty() ? Expr(1) : as_formula(balanced(Op::all, formulas));
}

Expr any_of(std::span<const Expr> formulas) {
  return formulas.empty() ? Expr(0) : as_formula(balanced(Op::any, formulas));
}

Expr negation(const Expr& formula) {
  std::unordered_map<Expr, Expr> done;
  return negated_formula(as_formula(formula), done);
}

Expr implication(const Expr& a, const Expr& b) { return any_of(std::array{negation(a), b}); }

Expr equivalence(const Expr& a, const Expr& b) {
  return all_of(std::array{implication(a, b), implication(b, a)});
}

Expr choice(const Expr& test, const Expr& then, const Expr& otherwise) {
  return Expr::apply(Op::choice, std::array{test, then, otherwise});
}

std::optional<Expr> formula_in(const Fact& fact) {
  const Signs signs = fact.signs & Signs::nonnegative;
  if (!fact.expr.is_opaque() || !is_formula(fact.expr) || !is_known(signs)) {
    return std::nullopt;
  }
  return signs == Signs::positive ? fact.expr : negation(fact.expr);
}

Comparison comparison_in(const Expr& truth) {
  const Expr& margin = truth.parts().front();
  const bool has_sides = margin.op() == Op::sub;
  const Expr left = has_sides ? margin.operand(0) : margin;
  const Expr right = has_sides ? margin.operand(1) : 0;
  switch (truth.operation().signs) {
    case Signs::negative: return {left, Relation::less, right};
    case Signs::nonpositive: return {left, Relation::less_equal, right};
    case Signs::zero: return {left, Relation::equal, right};
    case Signs::nonzero: return {left, Relation::not_equal, right};
    case Signs::nonnegative: return {left, Relation::greater_equal, right};
    case Signs::positive: return {left, Relation::greater, right};
    case Signs::any: return {margin, Relation::equal, margin};
    case Signs::none: break;
  }
  return {margin, Relation::not_equal, margin};
}

std::vector<Expr> alternatives_of(const Expr& formula) { return flattened(formula, Op::any); }

std::vector<Fact> conjuncts_of(const Expr& formula) {
  std::vector<Fact> facts;
  for (const Expr& part : flattened(formula, Op::all)) {
    facts.push_back(part.op() == Op::truth ? Fact{part.parts().front(), part.operation().signs}
                                           : Fact{part, Signs::positive});
  }
  return facts;
}

Enclosure enclose_logic(const Operation& operation, const Enclosure& first, const Enclosure& middle,
                        const Enclosure& last) {
  Enclosure result = by_truth_table(operation, first, middle, last);
  if (result.defined != Defined::perhaps ||
      std::max({first.defined, middle.defined, last.defined}) != Defined::nowhere) {
    return result;
  }
  // The checker does not see that a part has no value at all, so no sign may rest on that.
  const auto doubted = [](Enclosure part) {
    part.defined = std::min(part.defined, Defined::perhaps);
    return part;
  };
  return by_truth_table(operation, doubted(first), doubted(middle), doubted(last));
}

}  // namespace proviso
