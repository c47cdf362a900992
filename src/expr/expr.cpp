#include "expr/expr.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <mutex>
#include <optional>
#include <unordered_map>

#include "expr/binder.hpp"
#include "expr/fold.hpp"
#include "expr/function.hpp"
#include "support/error.hpp"
#include "support/invariant.hpp"
#include "support/random.hpp"

namespace proviso {

using Names = std::vector<std::string>;

struct Expr::Node {
  Operation operation = Op::number;
  std::vector<Expr> parts;
  bool is_strict = true;
  std::optional<Rational> number;
  std::shared_ptr<const Names> variables;
  std::size_t hash = 0;
  int depth = 1;
  int binder_depth = 0;
};

namespace {

using NodePointer = std::shared_ptr<const Expr::Node>;

std::size_t mixed(std::size_t hash, std::size_t more) { return Random(hash * 31 + more).next(); }

std::size_t hash_of(std::string_view name) {
  std::size_t hash = 0;
  for (const char letter : name) {
    hash = mixed(hash + 1, static_cast<unsigned char>(letter));
  }
  return hash;
}

bool same_node(const Expr::Node& a, const Expr::Node& b) {
  return a.operation == b.operation && a.parts == b.parts && a.number == b.number &&
         (a.operation != Op::variable || *a.variables == *b.variables);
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
  if (std::includes(b->begin(), b->end(), a->begin(), a->end())) {
    return b;
  }
  auto names = std::make_shared<Names>();
  std::set_union(a->begin(), a->end(), b->begin(), b->end(), std::back_inserter(*names));
  return names;
}

Expr binary(Op op, const Expr& a, const Expr& b) { return Expr::apply(op, std::array{a, b}); }

// The free variables of a body, as they are called outside its binder.
std::shared_ptr<const Names> outside_binder(const Names& names) {
  auto outer = std::make_shared<Names>();
  for (const std::string& name : names) {
    if (const std::optional<int> index = bound_index(name); index != 0) {
      outer->push_back(index ? "#" + std::to_string(*index - 1) : name);
    }
  }
  std::ranges::sort(*outer);
  return outer->empty() ? nullptr : outer;
}

}  // namespace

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
  node.operation = Op::variable;
  node.variables = std::make_shared<const Names>(Names{name});
  node.hash = hash_of(name);
  return Expr(interned(std::move(node)));
}

Expr Expr::pi() {
  Node node;
  node.operation = Op::pi;
  return Expr(interned(std::move(node)));
}

Expr Expr::apply(const Operation& operation, std::span<const Expr> parts) {
  if (parts.empty() || parts.size() != part_count(operation)) {
    throw std::invalid_argument("wrong number of operands for " + name_of(operation));
  }
  if (auto simpler = fold(operation, parts)) {
    return *std::move(simpler);
  }
  Node node;
  node.operation = operation;
  node.parts.assign(parts.begin(), parts.end());
  node.is_strict = is_strict(operation.op);
  node.hash = operation.op == Op::call ? hash_of(operation.function->name)
                                       : mixed(static_cast<std::size_t>(operation.op),
                                               static_cast<std::size_t>(operation.signs));
  for (const Expr& part : parts) {
    const bool is_body = operation.op == Op::binder && &part == &parts.back();
    node.variables =
        united(node.variables, is_body ? outside_binder(part.variables()) : part.node_->variables);
    node.hash = mixed(node.hash, part.hash());
    node.depth = std::max(node.depth, part.node_->depth + 1);
    node.binder_depth = std::max(node.binder_depth, part.node_->binder_depth);
  }
  if (operation.op == Op::binder) {
    node.hash = mixed(node.hash, hash_of(operation.binding.binder->name));
    ++node.binder_depth;
  }
  if (node.depth > max_depth) {
    throw TooLarge("an expression may be nested at most " + std::to_string(max_depth) + " deep");
  }
  return Expr(interned(std::move(node)));
}

const Operation& Expr::operation() const { return node_->operation; }
std::span<const Expr> Expr::parts() const { return node_->parts; }
std::span<const Expr> Expr::operands() const {
  return node_->is_strict ? parts() : std::span<const Expr>();
}
int Expr::binder_depth() const { return node_->binder_depth; }
const Rational& Expr::number() const { return node_->number.value(); }
const std::string& Expr::name() const { return variables().at(0); }
std::size_t Expr::hash() const { return node_->hash; }

const Function& Expr::function() const {
  invariant(op() == Op::call, "only a call has a function");
  return *operation().function;
}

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
Expr operator-(const Expr& a) { return Expr::apply(Op::neg, {&a, 1}); }
Expr pow(const Expr& base, const Expr& exponent) { return binary(Op::pow, base, exponent); }
Expr min(const Expr& a, const Expr& b) { return fn::min(a, b); }
Expr max(const Expr& a, const Expr& b) { return fn::max(a, b); }
Expr abs(const Expr& a) { return fn::abs(a); }
Expr floor(const Expr& a) { return fn::floor(a); }
Expr ceil(const Expr& a) { return fn::ceil(a); }
Expr sqrt(const Expr& a) { return fn::sqrt(a); }
Expr cbrt(const Expr& a) { return fn::cbrt(a); }
Expr exp(const Expr& a) { return fn::exp(a); }
Expr log(const Expr& a) { return fn::log(a); }
Expr log2(const Expr& a) { return fn::log2(a); }
Expr sin(const Expr& a) { return fn::sin(a); }
Expr cos(const Expr& a) { return fn::cos(a); }
Expr tan(const Expr& a) { return fn::tan(a); }
Expr atan(const Expr& a) { return fn::atan(a); }

Expr balanced(const Operation& operation, std::span<const Expr> items) {
  if (items.size() == 1) {
    return items.front();
  }
  const std::size_t half = (items.size() + 1) / 2;
  return Expr::apply(operation, std::array{balanced(operation, items.first(half)),
                                           balanced(operation, items.subspan(half))});
}

Expr sum(std::span<const Expr> terms) { return terms.empty() ? Expr(0) : balanced(Op::add, terms); }

Expr product(std::span<const Expr> factors) {
  return factors.empty() ? Expr(1) : balanced(Op::mul, factors);
}

}  // namespace proviso
