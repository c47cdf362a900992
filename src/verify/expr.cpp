#include "verify/expr.hpp"

#include <set>

namespace proviso::verify {
namespace {

struct NodeOrder {
  bool operator()(const Node& x, const Node& y) const {
    return std::tie(x.op, x.a, x.b, x.number.above, x.number.below, x.name) <
           std::tie(y.op, y.a, y.b, y.number.above, y.number.below, y.name);
  }
};

thread_local struct {
  std::map<Node, Expr, NodeOrder> places;
  std::vector<const Node*> nodes;
  std::map<std::pair<Expr, Expr>, Expr> derivatives;
  std::uint64_t bytes = 0;
} store;

Expr stored(Node node) {
  const std::uint64_t bytes = 200 + node.number.bits() / 4 + node.name.size();
  spend(2 * bytes);
  expect(node.depth <= 2000, "an expression is nested deeper than the limit of 2000");
  const auto [entry, is_new] = store.places.try_emplace(std::move(node));
  if (is_new) {
    entry->second.place = static_cast<std::uint32_t>(store.nodes.size());
    store.nodes.push_back(&entry->first);
    limit_memory(store.bytes += bytes);
  }
  return entry->second;
}

constexpr std::int64_t max_folded_bits = 1 << 18;
using Folded = std::optional<Expr>;

Folded folded_if(bool applies, Expr value) { return applies ? Folded(value) : std::nullopt; }

Folded exact_power(const Rational& x, const Integer& count, const Integer& degree) {
  const auto n = static_cast<std::int64_t>(degree);
  const Integer above = x.sign() * integer_root(abs(x.above), n);
  const Integer below = integer_root(x.below, n);
  if (raised(above, n) != x.above || raised(below, n) != x.below) {
    return std::nullopt;
  }
  const auto k = static_cast<std::int64_t>(abs(count));
  return count < 0 ? Rational(raised(below, k), raised(above, k))
                   : Rational(raised(above, k), raised(below, k));
}

Folded fold_power(const Rational& x, const Rational& y) {
  if (y == 0 || x == 1 || x == 0) {
    return y == 0 || x == 1 ? Folded(1) : folded_if(y.sign() > 0, 0);
  }
  if (x == -1 || (x.sign() < 0 && !y.is_integer())) {
    return folded_if(y.is_integer(), y.above % 2 == 0 ? 1 : -1);
  }
  const bool is_large = y.below > x.bits() || abs(y.above) * x.bits() > max_folded_bits * y.below;
  return is_large ? std::nullopt : exact_power(x, y.above, y.below);
}

Folded fold_numbers(Op op, const Rational& x, const Rational& y) {
  if (op >= Op::add && x.bits() + y.bits() > 4 * max_folded_bits) {
    return std::nullopt;
  }
  switch (op) {
    case Op::neg: return -x;
    case Op::abs: return std::max(x, -x);
    case Op::floor: return floor(x);
    case Op::ceil: return ceil(x);
    case Op::cbrt: return exact_power(x, 1, 3);
    case Op::log: return folded_if(x == 1, 0);
    case Op::add: return x + y;
    case Op::sub: return x - y;
    case Op::mul: return x * y;
    case Op::div: return y == 0 ? Folded() : Folded(x / y);
    case Op::pow: return fold_power(x, y);
    case Op::min: return std::min(x, y);
    case Op::max: return std::max(x, y);
    default: return folded_if(x == 0, op == Op::exp || op == Op::cos ? 1 : 0);
  }
}

// log(b^k)/log(b) = k, for integers b >= 2 and k.
Folded fold_logarithms(const Rational& x, const Rational& base) {
  if (!base.is_integer() || base < 2 || x.sign() <= 0) {
    return std::nullopt;
  }
  Rational rest = std::max(x, 1 / x);
  int count = 0;
  for (; rest.is_integer() && rest != 1; ++count) {
    rest = rest / base;
  }
  return folded_if(rest == 1, x < 1 ? -count : count);
}

Folded fold(Op op, Expr a, Expr b) {
  const auto is = [](Expr e, int n) { return e->is_number() && e->number == n; };
  if (a->is_number() && b->is_number()) {
    return fold_numbers(op, a->number, b->number);
  }
  if (((op == Op::add || op == Op::sub) && is(b, 0)) ||
      ((op == Op::mul || op == Op::div || op == Op::pow) && is(b, 1))) {
    return a;
  }
  if ((op == Op::add && is(a, 0)) || (op == Op::mul && is(a, 1))) {
    return b;
  }
  const bool on_numbers = a->a->is_number() && a->b->is_number();
  if (op == Op::pow && a->op == Op::pow && on_numbers && a->a->number.sign() > 0 &&
      b->is_number()) {
    return pow(a->a, a->b * b);
  }
  if (op == Op::div && a->op == Op::log && b->op == Op::log && on_numbers && b->a->is_number()) {
    return fold_logarithms(a->a->number, b->a->number);
  }
  return folded_if(op == Op::neg && a->op == Op::neg, a->a);
}

// The slope of an operand is missing if it does not depend on the variable; one of them does.
Expr chain_rule(Expr e, Folded da, Folded db) {
  const auto plus = [](Folded p, Folded q) { return p && q ? *p + *q : p ? *p : *q; };
  const auto minus = [](Folded p, Folded q) { return p && q ? *p - *q : p ? *p : -*q; };
  const auto by = [](Expr factor, Folded slope) { return slope ? factor * *slope : slope; };
  const auto sign = [](Expr x) { return x / apply(Op::abs, x); };
  const Expr a = e->a;
  const Expr b = e->b;
  switch (e->op) {
    case Op::neg: return -*da;
    case Op::abs: return sign(a) * *da;
    case Op::cbrt: return *da / (3 * pow(e, 2));
    case Op::exp: return e * *da;
    case Op::log: return *da / a;
    case Op::sin: return apply(Op::cos, a) * *da;
    case Op::cos: return -apply(Op::sin, a) * *da;
    case Op::atan: return *da / (1 + pow(a, 2));
    case Op::add: return plus(da, db);
    case Op::sub: return minus(da, db);
    case Op::mul: return plus(by(b, da), by(a, db));
    case Op::div: return minus(da, by(e, db)) / b;
    case Op::min: return (plus(da, db) - sign(a - b) * minus(da, db)) / 2;
    case Op::max: return (plus(da, db) + sign(a - b) * minus(da, db)) / 2;
    case Op::pow:
      return db ? e * plus(by(b / a, da), by(apply(Op::log, a), db)) : b * pow(a, b - 1) * *da;
    default: throw Wrong("floor and ceil have no derivative");
  }
}

}  // namespace

Expr::Expr(const Rational& number) : Expr(stored({.number = number})) {}
const Node* Expr::operator->() const { return store.nodes[place]; }
Expr variable(const std::string& name) {
  return stored({.op = Op::variable, .name = name, .has_variable = true});
}
Expr pi_constant() { return stored({Op::pi}); }

ExprScope::ExprScope() : size_(store.nodes.size()), bytes_(store.bytes) { stored({}); }

ExprScope::~ExprScope() {
  for (; store.nodes.size() > size_; store.nodes.pop_back()) {
    store.places.erase(store.places.find(*store.nodes.back()));
  }
  store.derivatives.clear();
  store.bytes = bytes_;
}

Expr apply(Op op, Expr a, Expr b) {
  const Folded simpler = fold(op, a, b);
  return simpler ? *simpler
                 : stored({op, a, b, 0, "", a->has_variable || b->has_variable,
                           std::max(a->depth, b->depth) + 1});
}

Expr balanced(Op op, std::span<const Expr> items) {
  const std::size_t half = (items.size() + 1) / 2;
  return items.size() == 1
             ? items[0]
             : apply(op, balanced(op, items.first(half)), balanced(op, items.subspan(half)));
}

std::vector<Expr> parts_of(std::vector<Expr> roots) {
  std::set<Expr> seen;
  while (!roots.empty()) {
    spend(100);
    const Expr next = roots.back();
    roots.pop_back();
    if (seen.insert(next).second && next->op >= Op::neg) {
      roots.insert(roots.end(), {next->a, next->b});
    }
  }
  return {seen.begin(), seen.end()};
}

bool contains(std::vector<Expr> roots, Expr part) {
  const std::vector<Expr> parts = parts_of(std::move(roots));
  return std::binary_search(parts.begin(), parts.end(), part);
}

Expr substitute(Expr expr, std::map<Expr, Expr> replacements) {
  spend(100 * replacements.size());
  const auto visit = [&](const auto& self, Expr e) -> Expr {
    if (const auto done = replacements.find(e); done != replacements.end()) {
      return done->second;
    }
    const Expr result = e->op < Op::neg ? e : apply(e->op, self(self, e->a), self(self, e->b));
    return replacements[e] = result;
  };
  return visit(visit, expr);
}

Expr derivative(Expr expr, Expr x) {
  if (const auto known = store.derivatives.find({expr, x}); known != store.derivatives.end()) {
    return known->second;
  }
  std::map<Expr, Folded> slopes{{x, 1}};
  for (const Expr e : parts_of({expr})) {
    if (e->op >= Op::neg && (slopes[e->a] || slopes[e->b])) {
      slopes[e] = chain_rule(e, slopes[e->a], slopes[e->b]);
    }
  }
  limit_memory(store.bytes += 64);
  return store.derivatives[{expr, x}] = slopes[expr].value_or(0);
}

}  // namespace proviso::verify
