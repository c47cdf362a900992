// The interval half of Evaluation: for each operation, its bounds and the tactic that proves them.

#include <algorithm>

#include "export/coq/evident.hpp"
#include "expr/function.hpp"

namespace proviso::coq {
namespace {

using proof::Edge;
using Bounds = Evaluation::Bounds;
using Limit = std::optional<Rational>;

// exp(2000) is still a number that Coq reads quickly.
constexpr int max_exp_operand = 2000;

Edge opposite(Edge edge) { return edge == Edge::lower ? Edge::upper : Edge::lower; }

template <class Function>
Bounds on_edges(Function bound) {
  return {bound(Edge::lower), bound(Edge::upper)};
}

Limit end_of(const Interval& interval, Edge edge) {
  return edge == Edge::lower ? interval.lower() : interval.upper();
}

Limit shortened(const Limit& bound, Edge edge, Precision bits) {
  Limit near = bound && bound->bits() > bits ? end_of({*bound, bits}, edge) : bound;
  if (near && near->bits() > max_number_bits / 2) {
    const Rational rough = edge == Edge::lower ? floor(*near) : ceil(*near);
    return rough.bits() > 1 ? std::nullopt : Limit(rough);
  }
  return near;
}

// Leaves room for CoqInterval's own rounding.
Limit with_slack(const Interval& interval, Edge edge, Precision bits) {
  const Limit end = end_of(interval, edge);
  const Rational slack = end ? abs(*end) * pow(Rational(2), -bits) : 0;
  return end ? Limit(edge == Edge::lower ? *end - slack : *end + slack) : std::nullopt;
}

Bounds opposite_bounds(const Bounds& a) {
  return on_edges([&](Edge edge) {
    const Limit& end = a.at(opposite(edge));
    return end ? Limit(-*end) : std::nullopt;
  });
}

Bounds sum_bounds(const Bounds& a, const Bounds& b) {
  return on_edges([&](Edge edge) {
    return a.at(edge) && b.at(edge) ? Limit(*a.at(edge) + *b.at(edge)) : std::nullopt;
  });
}

Bounds larger_bounds(const Bounds& a, const Bounds& b) {
  return {std::max(a.lower, b.lower), a.upper && b.upper ? std::max(a.upper, b.upper) : Limit()};
}

Bounds magnitude_bounds(const Bounds& a) {
  return larger_bounds(larger_bounds(a, opposite_bounds(a)), {0, 0});
}

// The least and greatest products of ends, where 0 times an infinite end is 0.
Bounds product_bounds(const Bounds& a, const Bounds& b) {
  std::vector<Rational> finite;
  Signs infinite = Signs::none;
  for (const Edge first : {Edge::lower, Edge::upper}) {
    for (const Edge second : {Edge::lower, Edge::upper}) {
      const Rational product = a.at(first).value_or(first == Edge::lower ? -1 : 1) *
                               b.at(second).value_or(second == Edge::lower ? -1 : 1);
      if (product.is_zero() || (a.at(first) && b.at(second))) {
        finite.push_back(product);
      } else {
        infinite = infinite | signs_of(product.sign());
      }
    }
  }
  std::sort(finite.begin(), finite.end());
  return {overlap(infinite, Signs::negative) ? Limit() : finite.front(),
          overlap(infinite, Signs::positive) ? Limit() : finite.back()};
}

Bounds inverse_bounds(const Bounds& a) {
  return on_edges([&](Edge edge) {
    const Limit& end = a.at(opposite(edge));
    return !end ? Limit(0) : end->is_zero() ? Limit() : Limit(1 / *end);
  });
}

// Where an increasing function is evaluated to bound it on `a`.
Limit evaluation_point(const Operation& op, const Evaluation::Value& a, Edge edge) {
  const Limit& end = a.bounds.at(edge);
  if (op == fn::exp && end && abs(*end) > max_exp_operand) {
    return (end->sign() > 0) == (edge == Edge::lower) ? Limit(end->sign() * max_exp_operand)
                                                      : std::nullopt;
  }
  return op != fn::log || (a.signs == Signs::positive && end > Rational(0)) ? end : std::nullopt;
}

Expr function_of(const Operation& op, const Expr& operand) {
  return Expr::apply(op, {&operand, 1});
}

// A bound on the function at a number: exact where the value folds to one.
Limit point_bound(const Operation& op, const Rational& x, Edge edge, Precision bits) {
  const Expr exact = function_of(op, x);
  if (exact.is_number()) {
    return exact.number();
  }
  const auto working = static_cast<Precision>(bits + 2 * x.bits() + 16);
  const Interval point(x, working);
  return shortened(with_slack(op.function->enclose(point, point), edge, bits), edge, bits);
}

std::string ordered(Edge edge, const std::string& bound, const std::string& term) {
  return edge == Edge::lower ? bound + " <= " + term : term + " <= " + bound;
}

// Adds point_bound as a hypothesis.
std::string point_tactic(const Operation& op, const Rational& x, Edge edge, Precision bits) {
  if (function_of(op, x).is_number()) {
    return op == fn::log ? "pose proof ln_1. " : fmt::format("pose proof {}_0. ", name_of(op));
  }
  const std::string term = operation_text(op, std::vector{number_text(x)});
  return fmt::format("assert ({}) by interval with (i_prec {}). ",
                     ordered(edge, number_text(point_bound(op, x, edge, bits).value_or(0)), term),
                     bits + 2 * x.bits() + 40);
}

/// A half turn is around k*pi for sin, and from k*pi on for cos. The function is monotone on it.
struct HalfTurn {
  Rational k;
  /// The end of the operand's bounds that lies in it.
  Rational end;
};

// The ends of `a` at which a wave may be least, or greatest; none if that may be inside.
std::vector<HalfTurn> extreme_ends(const Operation& op, const Bounds& a, Edge edge) {
  if (!a.lower || !a.upper || abs(*a.lower) + abs(*a.upper) > 1'000'000) {
    return {};
  }
  // With room for the error of the lemma pi_near, unless the end is 0.
  const auto turn_of = [&](const Rational& x, int room) {
    const Interval turns = Interval(x, 128) / Interval::pi(128);
    return HalfTurn{floor(turns.lower().value_or(0) + Rational(op == fn::sin ? 1 : 0, 2) +
                          Rational(x.is_zero() ? -room : room, 1'000'000'000'000)),
                    x};
  };
  const HalfTurn first = turn_of(*a.lower, -1);
  const HalfTurn last = turn_of(*a.upper, 1);
  const bool rises_first = (first.k / 2).is_integer() == (op == fn::sin);
  const bool first_counts = rises_first == (edge == Edge::lower);
  if (last.k <= first.k) {
    return {{first.k, first_counts ? first.end : last.end}};
  }
  return last.k == first.k + 1 && first_counts ? std::vector{first, last} : std::vector<HalfTurn>();
}

}  // namespace

Bounds Evaluation::power_bounds(const Expr& expr) {
  const Value& a = value(expr.operand(0));
  const Expr& b = expr.operand(1);
  const auto n = natural_of(b);
  if (!n && (!b.is_number() || overlap(a.signs, Signs::negative) ||
             !natural_of(b.number().numerator()) || !natural_of(b.number().denominator()))) {
    return {};
  }
  const Bounds base = n && *n % 2 == 0 ? magnitude_bounds(a.bounds) : a.bounds;
  return on_edges([&](Edge edge) -> Limit {
    const Limit& end = base.at(edge);
    if (!end || b.number().numerator() * end->bits() > max_number_bits) {
      return std::nullopt;
    }
    if (const Expr exact = pow(Expr(*end), b); exact.is_number()) {
      return exact.number();
    }
    return b.number().denominator() * bits_ > max_number_bits
               ? std::nullopt
               : end_of(pow(Interval(*end, bits_), b.number()), edge);
  });
}

std::string Evaluation::power_tactic(Step& step, const Expr& expr, Edge edge) {
  const Expr& a = expr.operand(0);
  const Rational& b = expr.operand(1).number();
  const std::string x = step(a);
  if (b.is_integer() && (b / 2).is_integer()) {
    const Rational end = magnitude_bounds(value(a).bounds).at(edge).value_or(0);
    if (edge == Edge::upper || value(a).bounds.lower == end) {
      give_bound(step, a, Edge::lower);
    }
    if (edge == Edge::upper || value(a).bounds.upper == -end) {
      give_bound(step, a, Edge::upper);
    }
    return fmt::format(
        "pose proof (even_order {0} {1} {2} eq_refl). pose proof (abs_cases {1}). "
        "pose proof (abs_cases {2}). signs",
        (b - 1).to_string(), x, number_text(end));
  }
  give_bound(step, a, edge);
  const std::string end = number_text(value(a).bounds.at(edge).value_or(0));
  if (b.is_integer()) {
    return fmt::format("pose proof (odd_order {} {} {} eq_refl). signs", (b - 1).to_string(), x,
                       end);
  }
  if (edge == Edge::upper) {
    give_sign(step, a, Signs::nonnegative);
  }
  return fmt::format("apply (root_order {} {} {} {} {} {}); numbers",
                     (b.numerator() - 1).to_string(), (b.denominator() - 1).to_string(), x,
                     number_text(b), end,
                     number_text(nodes_.at(expr).own_bounds.at(edge).value_or(0)));
}

Bounds Evaluation::wave_bounds(const Expr& expr) {
  return on_edges([&](Edge edge) -> Limit {
    const int side = edge == Edge::lower ? -1 : 1;
    Limit furthest;
    for (const HalfTurn& turn :
         extreme_ends(expr.operation(), value(expr.operand()).bounds, edge)) {
      const Limit there =
          point_bound(expr.operation(), turn.end, edge, bits_).value_or(side) * side;
      furthest = std::max(furthest, there);
    }
    return std::min(furthest.value_or(1), Rational(1)) * side;
  });
}

std::string Evaluation::wave_tactic(Step& step, const Expr& expr, Edge edge) {
  const Operation& op = expr.operation();
  const Expr& a = expr.operand();
  if (nodes_.at(expr).own_bounds.at(edge) == Rational(edge == Edge::lower ? -1 : 1)) {
    return fmt::format("apply {}_bound", op == fn::sin ? "SIN" : "COS");
  }
  give_bound(step, a, Edge::lower);
  give_bound(step, a, Edge::upper);
  const std::vector<HalfTurn> turns = extreme_ends(op, value(a).bounds, edge);
  std::string tactic = "pose proof pi_near. ";
  std::vector<std::string> orders;
  for (const HalfTurn& turn : turns) {
    tactic += point_tactic(op, turn.end, edge, bits_);
    orders.push_back(fmt::format("wave ({}_order {} {} {})", name_of(op), number_text(turn.k),
                                 step(a), number_text(turn.end)));
  }
  if (turns.size() == 1) {
    return tactic + orders.front();
  }
  const Rational peak = turns.back().k - Rational(op == fn::sin ? 1 : 0, 2);
  return tactic + fmt::format("destruct (Rle_dec {} ({} * PI)); [{} | {}]", step(a),
                              number_text(peak), orders.front(), orders.back());
}

Bounds Evaluation::monotone_bounds(const Expr& expr) {
  return on_edges([&](Edge edge) -> Limit {
    if (const Limit point = evaluation_point(expr.operation(), value(expr.operand()), edge)) {
      return point_bound(expr.operation(), *point, edge, bits_);
    }
    return expr.calls(fn::atan) ? Limit(Rational(edge == Edge::lower ? -1 : 1) *
                                        Rational(15'707'963'268, 10'000'000'000))
                                : std::nullopt;
  });
}

std::string Evaluation::monotone_tactic(Step& step, const Expr& expr, Edge edge) {
  const Expr& a = expr.operand();
  const std::string x = step(a);
  const Limit point = evaluation_point(expr.operation(), value(a), edge);
  if (!point) {
    return fmt::format("pose proof (atan_bound {}). pose proof pi_near. lra", x);
  }
  give_bound(step, a, edge);
  if (expr.calls(fn::cbrt)) {
    return fmt::format("pose proof (cbrt_order {} {}). signs", x,
                       number_text(nodes_.at(expr).own_bounds.at(edge).value_or(0)));
  }
  if (expr.calls(fn::log) && edge == Edge::upper) {
    give_sign(step, a, Signs::positive);
  }
  return fmt::format("{}pose proof ({}_order {} {}). signs",
                     point_tactic(expr.operation(), *point, edge, bits_), name_of(expr.operation()),
                     x, number_text(*point));
}

Bounds Evaluation::call_bounds(const Expr& expr) {
  const Bounds& a = value(expr.operands().front()).bounds;
  const Bounds& b = value(expr.operands().back()).bounds;
  if (has_corner(expr)) {
    return expr.calls(fn::abs) ? magnitude_bounds(a)
           : expr.calls(fn::max)
               ? larger_bounds(a, b)
               : opposite_bounds(larger_bounds(opposite_bounds(a), opposite_bounds(b)));
  }
  if (is_rounding(expr)) {
    return on_edges([&](Edge edge) {
      return a.at(edge) ? Limit(expr.function()(*a.at(edge)).number()) : std::nullopt;
    });
  }
  if (expr.calls(fn::sin) || expr.calls(fn::cos)) {
    return wave_bounds(expr);
  }
  return expr.function().monotonicity == Function::Monotonicity::increasing ? monotone_bounds(expr)
                                                                            : Bounds{};
}

std::string Evaluation::call_tactic(Step& step, const Expr& expr, Edge edge) {
  const Expr& a = expr.operand();
  if (expr.calls(fn::abs)) {
    give_bound(step, a, Edge::lower);
    give_bound(step, a, Edge::upper);
    return fmt::format("pose proof (abs_cases {}). lra", step(a));
  }
  if (is_rounding(expr)) {
    give_bound(step, a, edge);
    return fmt::format(
        "pose proof ({0}_near {1}). pose proof (integer_order (integer_{0} {1}) {2}). lra",
        name_of(expr.operation()), step(a),
        number_text(nodes_.at(expr).own_bounds.at(edge).value_or(0)));
  }
  if (expr.calls(fn::sin) || expr.calls(fn::cos)) {
    return wave_tactic(step, expr, edge);
  }
  return has_corner(expr) ? arithmetic_tactic(step, expr, edge) : monotone_tactic(step, expr, edge);
}

Bounds Evaluation::own_bounds(const Expr& expr) {
  if (expr.op() == Op::number) {
    return {expr.number(), expr.number()};
  }
  if (expr.op() == Op::variable) {
    const proof::Range& range = context_.variables.at(expr.name()).range;
    return {range.lower, range.upper};
  }
  const auto unrounded = [&]() -> Bounds {
    if (expr.op() == Op::pi) {
      return on_edges([&](Edge edge) { return with_slack(Interval::pi(bits_), edge, bits_); });
    }
    if (expr.is_opaque()) {
      return {};
    }
    const Bounds& a = value(expr.operands().front()).bounds;
    const Value& second = value(expr.operands().back());
    const Bounds& b = second.bounds;
    switch (expr.op()) {
      case Op::neg: return opposite_bounds(a);
      case Op::add: return sum_bounds(a, b);
      case Op::sub: return sum_bounds(a, opposite_bounds(b));
      case Op::mul: return product_bounds(a, b);
      case Op::div:
        return second.signs == Signs::positive || second.signs == Signs::negative
                   ? product_bounds(a, inverse_bounds(b))
                   : Bounds{};
      case Op::pow: return power_bounds(expr);
      case Op::call: return call_bounds(expr);
      default: return {};
    }
  }();
  return on_edges([&](Edge edge) { return shortened(unrounded.at(edge), edge, bits_); });
}

void Evaluation::give_bound(Step& step, const Expr& expr, Edge edge) {
  if (const Limit& bound = value(expr).bounds.at(edge); bound && !expr.is_number()) {
    step.given(ordered(edge, number_text(*bound), step(expr)), bound_proof(expr, edge));
  }
}

// nra multiplies the premises in pairs, which gives the convex hull of a product (McCormick).
std::string Evaluation::arithmetic_tactic(Step& step, const Expr& expr, Edge edge) {
  const Operation& op = expr.operation();
  const Expr& a = expr.operands().front();
  const Expr& b = expr.operands().back();
  if (op == Op::add || op == Op::sub || op == fn::min || op == fn::max) {
    give_bound(step, a, edge);
    give_bound(step, b, op == Op::sub ? opposite(edge) : edge);
    return op == Op::add || op == Op::sub
               ? "lra"
               : fmt::format("pose proof ({}_cases {} {}). lra", name_of(op), step(a), step(b));
  }
  if (b.is_number() || (op == Op::mul && a.is_number())) {
    const Rational& factor = (b.is_number() ? b : a).number();
    give_bound(step, b.is_number() ? a : b, factor.sign() < 0 ? opposite(edge) : edge);
    return "lra";
  }
  // A factor without bounds gives nra nothing to multiply by.
  for (const Expr& factor : op == Op::mul ? expr.operands() : std::span<const Expr>()) {
    if (value(factor).signs == Signs::zero) {
      give_sign(step, factor, Signs::zero);
      return "rewrite H0. lra";
    }
  }
  if (op == Op::div) {
    give_sign(step, b, value(b).signs);
  }
  if (within(value(a).signs | value(b).signs, Signs::nonnegative)) {
    give_bound(step, a, edge);
    give_bound(step, b, op == Op::div ? opposite(edge) : edge);
    if (op == Op::mul && edge == Edge::upper) {
      give_sign(step, a, Signs::nonnegative);
      give_sign(step, b, Signs::nonnegative);
    }
  } else {
    for (const Edge either : {Edge::lower, Edge::upper}) {
      give_bound(step, a, either);
      give_bound(step, b, either);
    }
  }
  return op == Op::mul ? "nra" : fmt::format("quotient {} {}", step(a), step(b));
}

std::string Evaluation::own_bound_proof(const Expr& expr, Edge edge) {
  Node& node = nodes_.at(expr);
  std::string& proof = node.bound_proofs[edge];
  if (!proof.empty()) {
    return proof;
  }
  if (expr.op() == Op::variable) {
    const Context::Variable& variable = context_.variables.at(expr.name());
    proof = fmt::format("(proj{} {})", edge == Edge::lower ? 1 : 2, variable.in_range);
    return proof = variable.range.is_open(edge) ? "(Rlt_le _ _ " + proof + ")" : proof;
  }
  Step step(context_);
  const std::string bound = number_text(node.own_bounds.at(edge).value_or(0));
  if (expr.operands().empty()) {
    return proof = step.shows(
               ordered(edge, bound, context_.text(expr)),
               expr.is_number() ? "lra" : fmt::format("interval with (i_prec {})", bits_ + 20));
  }
  if (node.stand_in) {
    const std::string x = step(expr);
    step.given(x + " = " + step(*node.stand_in), stand_in_proof(expr));
    give_bound(step, *node.stand_in, edge);
    return proof = step.shows(ordered(edge, bound, x));
  }
  const std::string conclusion = ordered(edge, bound, node_text(step, expr));
  const Expr& a = expr.operands().front();
  std::string tactic = "lra";
  switch (expr.op()) {
    case Op::neg: give_bound(step, a, opposite(edge)); break;
    case Op::pow: tactic = power_tactic(step, expr, edge); break;
    case Op::call: tactic = call_tactic(step, expr, edge); break;
    case Op::add:
    case Op::sub:
    case Op::mul:
    case Op::div: tactic = arithmetic_tactic(step, expr, edge); break;
    default: throw Unsupported("its proof has a bound that Coq would not reproduce");
  }
  return proof = step.shows(conclusion, tactic);
}

}  // namespace proviso::coq
