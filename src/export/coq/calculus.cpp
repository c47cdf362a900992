#include "export/coq/calculus.hpp"

#include "export/coq/domain.hpp"
#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "expr/function.hpp"

namespace proviso::coq {
namespace {

/// Applies the library's lemmas slope_OP or steady_OP along an expression.
class ChainRule {
 public:
  ChainRule(const Context& context, std::string variable, bool with_slope)
      : context_(context), variable_(std::move(variable)), with_slope_(with_slope) {}

  struct Result {
    std::string proof;
    Expr slope{};
  };

  Result operator()(const Expr& node) {
    if (const auto known = done_.find(node); known != done_.end()) {
      return known->second;
    }
    const char* kind = with_slope_ ? "slope" : "steady";
    const std::string& x = context_.variables.at(variable_).name;
    if (!node.mentions(variable_)) {
      return {fmt::format("({}_constant {} {})", kind, context_.text(node), x), 0};
    }
    if (node.op() == Op::variable) {
      return {fmt::format("({}_variable {})", kind, x), 1};
    }
    Result result{fmt::format("({}_{})", kind, lemma_use(node))};
    if (with_slope_) {
      const Term slope = slope_of(node);
      result.slope = slope.value;
      result.proof = slope.proof.empty()
                         ? result.proof
                         : fmt::format("(slope_is {} {})", result.proof, slope.proof);
    }
    // Stating the result keeps Coq from piling up unreduced functions.
    const std::string name = context_.script.fresh("H");
    context_.script.line(fmt::format("pose proof ({} : {} {} {}{}) as {}.", result.proof, kind,
                                     function_text(context_, node, variable_), x,
                                     with_slope_ ? " " + context_.text(result.slope) : "", name));
    result.proof = name;
    return done_[node] = result;
  }

 private:
  [[nodiscard]] std::string sign(const Expr& expr, Signs signs) const {
    return sign_proof(context_, Fact{expr, signs});
  }

  std::string power_lemma_use(const Expr& a, const Expr& b) {
    const std::string base = (*this)(a).proof;
    if (natural_of(b)) {
      return fmt::format("pow {} {}", context_.text(b), base);
    }
    if (b.mentions(variable_)) {
      return fmt::format("power {} {} {}", base, (*this)(b).proof, sign(a, Signs::positive));
    }
    const std::string y = context_.text(b);
    if (const auto positive = evident_sign(context_, {a, Signs::positive})) {
      return fmt::format("fixed_power {} {} (or_introl {})", y, base, *positive);
    }
    if (with_slope_ || !b.is_number() || b.number().is_integer()) {
      return fmt::format("fixed_power {} {} (or_intror (conj {} {}))", y, base,
                         sign(a, Signs::nonzero), integer_proof(context_, b));
    }
    const std::string fractional = Step(context_).shows(
        "~ integer " + y,
        fmt::format("apply (not_integer {}). lra", number_text(floor(b.number()))));
    return fmt::format("root {} {} {} {} {}", y, base, sign(a, Signs::nonnegative),
                       sign(b, Signs::positive), fractional);
  }

  // What is 0 at the corner of abs, min or max.
  [[nodiscard]] Term corner_of(const Expr& node) const {
    const Term a = term_of(context_, node.operand(0));
    return node.calls(fn::abs) ? a : of(Op::sub, a, term_of(context_, node.operand(1)));
  }

  std::string lemma_use(const Expr& node) {
    const Operation& op = node.operation();
    if (op == Op::pow) {
      return power_lemma_use(node.operand(0), node.operand(1));
    }
    if (is_rounding(node) || op == fn::cbrt) {
      throw Unsupported(fmt::format("its proof differentiates {}", name_of(op)));
    }
    std::string use = name_of(op);
    for (const Expr& operand : node.operands()) {
      use += " " + (*this)(operand).proof;
    }
    if (op == Op::div || op == fn::log) {
      use += " " + sign(node.operands().back(), op == Op::div ? Signs::nonzero : Signs::positive);
    }
    if (with_slope_ && has_corner(node)) {
      use += " " + sign_proof(context_, corner_of(node), Signs::nonzero);
    }
    return use;
  }

  [[nodiscard]] Term of(const Operation& op, const Term& a, const Term& b) const {
    const bool vanishes = (op == Op::mul && (a.value == 0 || b.value == 0));
    Term result = operation(context_, op, {a, b});
    if (!vanishes || result.value == 0) {
      return result;
    }
    Step step(context_);
    const std::string zero = step.shows(node_text(step, result.value) + " = 0");
    return restated(result.text, result.proof, {"", 0, zero});
  }

  // The factor by which a function's lemma multiplies its operand's derivative.
  [[nodiscard]] Term outer_slope(const Expr& call, const Term& a, const Term& whole) const {
    if (call.calls(fn::exp) || call.calls(fn::abs)) {
      return call.calls(fn::exp) ? whole : of(Op::div, a, whole);
    }
    if (call.calls(fn::sin)) {
      return operation(context_, fn::cos, {a});
    }
    if (call.calls(fn::cos)) {
      return operation(context_, Op::neg, {operation(context_, fn::sin, {a})});
    }
    throw Unsupported("its proof differentiates " + name_of(call.operation()));
  }

  // The derivative as the lemma states it, in the operands' derivatives.
  Term slope_of(const Expr& node) {
    const Term whole = term_of(context_, node);
    const Term a = term_of(context_, node.operands().front());
    const Term b = term_of(context_, node.operands().back());
    const Term da = term_of(context_, (*this)(a.value).slope);
    const Term db = term_of(context_, (*this)(b.value).slope);
    const Term one = term_of(context_, 1);
    const auto unary = [&](const Operation& op, const Term& x) {
      return operation(context_, op, {x});
    };
    const auto raised = [&](const Expr& n) {
      return operation(context_, Op::pow, {a, term_of(context_, n)}, true);
    };
    if (has_corner(node) && !node.calls(fn::abs)) {
      const Term side = of(Op::div, corner_of(node), unary(fn::abs, corner_of(node)));
      const Term twice = of(node.calls(fn::min) ? Op::sub : Op::add, of(Op::add, da, db),
                            of(Op::mul, side, of(Op::sub, da, db)));
      return of(Op::div, twice, term_of(context_, 2));
    }
    if (node.calls(fn::log) || node.calls(fn::atan)) {
      return of(Op::div, da, node.calls(fn::log) ? a : of(Op::add, one, raised(2)));
    }
    switch (node.op()) {
      case Op::neg: return unary(Op::neg, da);
      case Op::add:
      case Op::sub: return of(node.op(), da, db);
      case Op::mul: return of(Op::add, of(Op::mul, b, da), of(Op::mul, a, db));
      case Op::div: return of(Op::div, of(Op::sub, da, of(Op::mul, whole, db)), b);
      case Op::pow: break;
      case Op::call: return of(Op::mul, outer_slope(node, a, whole), da);
      default: throw Unsupported("its proof differentiates " + name_of(node.operation()));
    }
    if (b.value.mentions(variable_)) {
      return of(
          Op::mul, whole,
          of(Op::add, of(Op::mul, of(Op::div, b, a), da), of(Op::mul, unary(fn::log, a), db)));
    }
    const Term lowered = natural_of(b.value) ? raised(b.value == 0 ? b.value : b.value - 1)
                                             : of(Op::pow, a, of(Op::sub, b, one));
    return of(Op::mul, of(Op::mul, b, lowered), da);
  }

  const Context& context_;
  std::string variable_;
  bool with_slope_;
  std::unordered_map<Expr, Result> done_;
};

}  // namespace

std::string function_text(const Context& context, const Expr& expr, const std::string& variable) {
  Context bound{context.script, context.variables};
  bound.variables[variable].name = "t";
  return "(fun t : R => " + bound.text(expr) + ")";
}

std::string continuity_proof(const Context& context, const Expr& expr,
                             const std::string& variable) {
  return ChainRule(context, variable, false)(expr).proof;
}

std::string slope_proof(const Context& context, const Expr& expr, const std::string& variable,
                        const Expr& slope) {
  const auto [proof, found] = ChainRule(context, variable, true)(expr);
  return found == slope
             ? proof
             : fmt::format("(slope_is {} {})", proof, identity_proof(context, found, slope));
}

}  // namespace proviso::coq
