#include "expr/expr.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "expr/fold.hpp"
#include "support/error.hpp"
#include "support/random.hpp"

namespace proviso {

using Names = std::vector<std::string>;

struct Expr::Node {
  Op op = Op::number;
  std::vector<Expr> operands;
  std::optional<Rational> number;
  std::shared_ptr<const Names> variables;
  std::size_t hash = 0;
  int depth = 1;
};

namespace {

using NodePointer = std::shared_ptr<const Expr::Node>;

std::size_t mixed(std::size_t hash, std::size_t more) { return Random(hash * 31 + more).next(); }

bool same_node(const Expr::Node& a, const Expr::Node& b) {
  return a.op == b.op && a.operands == b.operands && a.number == b.number &&
         (a.op != Op::variable || *a.variables == *b.variables);
}

/// Every live node, so that equal ones are shared.
class NodeTable {
 public:
  NodePointer intern(Expr::Node&& node) {
    const std::lock_guard lock(mutex_);
    auto [entry, last] = entries_.equal_range(node.hash);
    for (; entry != last; ++entry) {
      // A node is deleted only after it has left the table, so it can be read under the lock.
      if (same_node(*entry->second.node, node)) {
        if (NodePointer alive = entry->second.owner.lock()) {
          return alive;
        }
      }
    }
    NodePointer fresh(new Expr::Node(std::move(node)), [this](const Expr::Node* dying) {
      forget(dying);
      delete dying;
    });
    entries_.emplace(fresh->hash, Entry{fresh.get(), fresh});
    return fresh;
  }

 private:
  struct Entry {
    const Expr::Node* node;
    std::weak_ptr<const Expr::Node> owner;
  };

  void forget(const Expr::Node* node) {
    const std::lock_guard lock(mutex_);
    const auto [first, last] = entries_.equal_range(node->hash);
    const auto entry =
        std::find_if(first, last, [&](const auto& item) { return item.second.node == node; });
    if (entry != last) {
      entries_.erase(entry);
    }
  }

  std::recursive_mutex mutex_;  // A failed allocation runs the deleter under the lock.
  std::unordered_multimap<std::size_t, Entry> entries_;
};

NodePointer interned(Expr::Node&& node) {
  // Never destroyed: static expressions elsewhere may outlive it otherwise.
  static auto* const table = new NodeTable;
  return table->intern(std::move(node));
}

std::shared_ptr<const Names> united(const std::shared_ptr<const Names>& a,
                                    const std::shared_ptr<const Names>& b) {
  if (!a || !b || a == b) {
    return a ? a : b;
  }
  if (std::includes(a->begin(), a->end(), b->begin(), b->end())) {
    return a;
  }
  auto names = std::make_shared<Names>();
  std::set_union(a->begin(), a->end(), b->begin(), b->end(), std::back_inserter(*names));
  return names;
}

Expr unary(Op op, const Expr& a) { return Expr::apply(op, {&a, 1}); }
Expr binary(Op op, const Expr& a, const Expr& b) { return Expr::apply(op, std::array{a, b}); }

Expr balanced(Op op, std::span<const Expr> items) {
  if (items.size() == 1) {
    return items.front();
  }
  const std::size_t half = (items.size() + 1) / 2;
  return binary(op, balanced(op, items.first(half)), balanced(op, items.subspan(half)));
}

}  // namespace

const char* name_of(Op op) {
  constexpr std::array names{"number", "variable", "pi",  "neg", "abs", "floor", "ceil",
                             "cbrt",   "exp",      "log", "sin", "cos", "atan",  "add",
                             "sub",    "mul",      "div", "pow", "min", "max"};
  return names.at(static_cast<std::size_t>(op));
}

Expr::Expr() {
  static const auto* const zero = new Expr(Rational(0));
  node_ = zero->node_;
}

Expr::Expr(const Rational& number) {
  Node node;
  node.number = number;
  node.hash = mixed(0, number.hash());
  node_ = interned(std::move(node));
}

Expr Expr::variable(const std::string& name) {
  Node node;
  node.op = Op::variable;
  node.variables = std::make_shared<const Names>(Names{name});
  for (const char letter : name) {
    node.hash = mixed(node.hash + 1, static_cast<unsigned char>(letter));
  }
  return Expr(interned(std::move(node)));
}

Expr Expr::pi() {
  Node node;
  node.op = Op::pi;
  return Expr(interned(std::move(node)));
}

Expr Expr::apply(Op op, std::span<const Expr> operands) {
  if (op <= Op::pi || operands.size() != (op >= Op::add ? 2U : 1U)) {
    throw std::invalid_argument(std::string("wrong number of operands for ") + name_of(op));
  }
  if (auto simpler = fold(op, operands)) {
    return *std::move(simpler);
  }
  Node node;
  node.op = op;
  node.operands.assign(operands.begin(), operands.end());
  node.hash = static_cast<std::size_t>(op);
  for (const Expr& operand : operands) {
    node.variables = united(node.variables, operand.node_->variables);
    node.hash = mixed(node.hash, operand.hash());
    node.depth = std::max(node.depth, operand.node_->depth + 1);
  }
  if (node.depth > max_depth) {
    throw TooLarge("an expression may be nested at most " + std::to_string(max_depth) + " deep");
  }
  return Expr(interned(std::move(node)));
}

Op Expr::op() const { return node_->op; }
std::span<const Expr> Expr::operands() const { return node_->operands; }
const Rational& Expr::number() const { return node_->number.value(); }
const std::string& Expr::name() const { return variables().at(0); }
std::size_t Expr::hash() const { return node_->hash; }

const Names& Expr::variables() const {
  static const Names none;
  return node_->variables ? *node_->variables : none;
}

bool Expr::mentions(const std::string& name) const {
  return std::binary_search(variables().begin(), variables().end(), name);
}

Expr operator+(const Expr& a, const Expr& b) { return binary(Op::add, a, b); }
Expr operator-(const Expr& a, const Expr& b) { return binary(Op::sub, a, b); }
Expr operator*(const Expr& a, const Expr& b) { return binary(Op::mul, a, b); }
Expr operator/(const Expr& a, const Expr& b) { return binary(Op::div, a, b); }
Expr operator-(const Expr& a) { return unary(Op::neg, a); }
Expr pow(const Expr& base, const Expr& exponent) { return binary(Op::pow, base, exponent); }
Expr min(const Expr& a, const Expr& b) { return binary(Op::min, a, b); }
Expr max(const Expr& a, const Expr& b) { return binary(Op::max, a, b); }
Expr abs(const Expr& a) { return unary(Op::abs, a); }
Expr floor(const Expr& a) { return unary(Op::floor, a); }
Expr ceil(const Expr& a) { return unary(Op::ceil, a); }
Expr cbrt(const Expr& a) { return unary(Op::cbrt, a); }
Expr exp(const Expr& a) { return unary(Op::exp, a); }
Expr log(const Expr& a) { return unary(Op::log, a); }
Expr sin(const Expr& a) { return unary(Op::sin, a); }
Expr cos(const Expr& a) { return unary(Op::cos, a); }
Expr atan(const Expr& a) { return unary(Op::atan, a); }

Expr sqrt(const Expr& a) { return pow(a, Expr(Rational(1, 2))); }
Expr log2(const Expr& a) { return a == Expr(1) ? Expr(0) : log(a) / log(Expr(2)); }
Expr log10(const Expr& a) { return a == Expr(1) ? Expr(0) : log(a) / log(Expr(10)); }
Expr tan(const Expr& a) { return sin(a) / cos(a); }
Expr sinh(const Expr& a) { return (exp(a) - exp(-a)) / 2; }
Expr cosh(const Expr& a) { return (exp(a) + exp(-a)) / 2; }
Expr tanh(const Expr& a) { return 1 - 2 / (exp(2 * a) + 1); }

Expr sum(std::span<const Expr> terms) { return terms.empty() ? Expr(0) : balanced(Op::add, terms); }

Expr product(std::span<const Expr> factors) {
  return factors.empty() ? Expr(1) : balanced(Op::mul, factors);
}

}  // namespace proviso
