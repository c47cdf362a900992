#include "verify/expr.hpp"

#include <set>

#include "verify/binders.hpp"
#include "verify/functions.hpp"
#include "verify/logic.hpp"
#include "verify/recurrence.hpp"

namespace proviso::verify {
namespace {

struct Signature {
  Op op;
  std::string_view label;
  std::size_t parts;
};
constexpr std::array<Signature, 14> signatures{{{Op::number, "number", 0},
                                                {Op::bound, "bound", 0},
                                                {Op::variable, "variable", 0},
                                                {Op::pi, "pi", 0},
                                                {Op::neg, "neg", 1},
                                                {Op::add, "add", 2},
                                                {Op::sub, "sub", 2},
                                                {Op::mul, "mul", 2},
                                                {Op::div, "div", 2},
                                                {Op::pow, "pow", 2},
                                                {Op::compare, "compare", 1},
                                                {Op::all, "and", 2},
                                                {Op::any, "or", 2},
                                                {Op::choice, "if", 3}}};

struct NodeOrder {
  bool operator()(const Node& x, const Node& y) const {
    return std::tie(x.op, x.a, x.b, x.c, x.function, x.signs, x.binder, x.form, x.reach,
                    x.number.above, x.number.below,
                    x.name) < std::tie(y.op, y.a, y.b, y.c, y.function, y.signs, y.binder, y.form,
                                       y.reach, y.number.above, y.number.below, y.name);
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

Folded fold_numbers(const Operation& operation, const Rational& x, const Rational& y) {
  if (operation.part_count() == 2 && x.bits() + y.bits() > 4 * max_folded_bits) {
    return std::nullopt;
  }
  switch (operation.op) {
    case Op::neg: return -x;
    case Op::add: return x + y;
    case Op::sub: return x - y;
    case Op::mul: return x * y;
    case Op::div: return y == 0 ? Folded() : Folded(x / y);
    case Op::pow: return fold_power(x, y);
    case Op::call:
      return operation.function->exact != nullptr ? operation.function->exact(x, y) : std::nullopt;
    default: return std::nullopt;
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

Folded fold(const Operation& operation, Expr a, Expr b) {
  const Op op = operation.op;
  if (op == Op::call && operation.function->definition != nullptr) {
    return operation.function->definition(a, b);
  }
  const auto is = [](Expr e, int n) { return e->is_number() && e->number == n; };
  if (a->is_number() && b->is_number()) {
    return fold_numbers(operation, a->number, b->number);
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
  if (op == Op::div && a->calls("log") && b->calls("log") && on_numbers && b->a->is_number()) {
    return fold_logarithms(a->a->number, b->a->number);
  }
  return folded_if(op == Op::neg && a->op == Op::neg, a->a);
}

// The slope of an operand is missing if it does not depend on the variable; one of them does.
Expr chain_rule(Expr e, Slope da, Slope db) {
  const Expr a = e->a;
  const Expr b = e->b;
  switch (e->op) {
    case Op::neg: return -*da;
    case Op::add: return plus(da, db);
    case Op::sub: return minus(da, db);
    case Op::mul: return plus(by(b, da), by(a, db));
    case Op::div: return minus(da, by(e, db)) / b;
    case Op::pow: return db ? e * plus(by(b / a, da), by(log(a), db)) : b * pow(a, b - 1) * *da;
    default:
      require(e->op == Op::call && e->function->derivative != nullptr, "a part has no derivative");
      return e->function->derivative(e, da, db);
  }
}

std::vector<Expr> reached_from(std::vector<Expr> roots, bool enters_logic) {
  std::set<Expr> seen;
  while (!roots.empty()) {
    spend(100);
    const Expr next = roots.back();
    roots.pop_back();
    if (seen.insert(next).second && (enters_logic ? !next->is_leaf() : next->is_strict())) {
      roots.insert(roots.end(), {next->a, next->b, next->c});
    }
  }
  return {seen.begin(), seen.end()};
}

}  // namespace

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

Operation Operation::named(std::string_view name) {
  for (const auto& [op, label, parts] : signatures) {
    if (label == name) {
      return op;
    }
  }
  const auto function = std::ranges::find(functions(), name, &Function::name);
  expect(function != functions().end(), "an expression has an unknown operation");
  return *function;
}

std::string_view Operation::label() const {
  return op == Op::call     ? function->name
         : op == Op::binder ? binder->name
                            : std::ranges::find(signatures, op, &Signature::op)->label;
}

std::size_t Operation::part_count() const {
  return op == Op::call     ? function->arity
         : op == Op::binder ? 3
                            : std::ranges::find(signatures, op, &Signature::op)->parts;
}

Expr::Expr(const Rational& number) : Expr(stored({{}, {}, {}, {}, number})) {}
const Node* Expr::operator->() const { return store.nodes[place]; }
Expr variable(const std::string& name) {
  return stored({{Op::variable}, {}, {}, {}, 0, name, true});
}
Expr bound_variable(int index) {
  return stored({{Op::bound}, {}, {}, {}, 0, "", false, 0, index + 1});
}
Expr pi_constant() { return stored({{Op::pi}}); }

ExprScope::ExprScope() : size_(store.nodes.size()), bytes_(store.bytes) { stored({{Op::number}}); }

ExprScope::~ExprScope() {
  for (; store.nodes.size() > size_; store.nodes.pop_back()) {
    store.places.erase(store.places.find(*store.nodes.back()));
  }
  store.derivatives.clear();
  forget_calls_from(size_);
  store.bytes = bytes_;
}

Expr apply(const Operation& op, Expr a, Expr b, Expr c) {
  const Folded simpler = op.op == Op::binder ? fold_binder(op, a, b, c)
                         : op.is_logic()     ? fold_logic(op, a, b, c)
                                             : fold(op, a, b);
  return simpler
             ? *simpler
             : stored({op, a, b, c, 0, "", a->has_variable || b->has_variable || c->has_variable,
                       std::max({a->depth, b->depth, c->depth}) + 1,
                       std::max({a->reach, b->reach, c->reach - (op.op == Op::binder ? 1 : 0)})});
}

Expr balanced(const Operation& op, std::span<const Expr> items) {
  const std::size_t half = (items.size() + 1) / 2;
  return items.size() == 1
             ? items[0]
             : apply(op, balanced(op, items.first(half)), balanced(op, items.subspan(half)));
}

std::vector<Expr> parts_of(std::vector<Expr> roots) { return reached_from(std::move(roots), true); }

std::vector<Expr> needed_parts_of(std::vector<Expr> roots) {
  return reached_from(std::move(roots), false);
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
    if (e->is_leaf()) {
      return e;
    }
    spend(100);
    const std::array parts{self(self, e->a), self(self, e->b), self(self, e->c)};
    const bool is_same = parts == std::array{e->a, e->b, e->c};
    return replacements[e] = is_same ? e : apply(*e, parts[0], parts[1], parts[2]);
  };
  return visit(visit, expr);
}

Expr derivative(Expr expr, Expr x) {
  if (const auto known = store.derivatives.find({expr, x}); known != store.derivatives.end()) {
    return known->second;
  }
  std::map<Expr, Folded> slopes{{x, 1}};
  for (const Expr e : needed_parts_of({expr})) {
    if (!e->is_leaf() && !e->is_strict() && contains({e}, x)) {
      require(e->op == Op::binder && e->binder->derivative != nullptr, "a part has no derivative");
      slopes[e] = e->binder->derivative(e, x);
    } else if (e->is_strict() && (slopes[e->a] || slopes[e->b])) {
      slopes[e] = chain_rule(e, slopes[e->a], slopes[e->b]);
    }
  }
  limit_memory(store.bytes += 64);
  return store.derivatives[{expr, x}] = slopes[expr].value_or(0);
}

}  // namespace proviso::verify
