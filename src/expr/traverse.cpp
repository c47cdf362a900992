#include <algorithm>
#include <array>
#include <memory_resource>
#include <unordered_map>
#include <unordered_set>

#include "expr/expr.hpp"

namespace proviso {
namespace {

using Children = std::span<const Expr> (*)(const Expr&);

void collect(const Expr& expr, Children children, std::pmr::unordered_set<Expr>& seen,
             std::vector<Expr>& order) {
  if (seen.insert(expr).second) {
    for (const Expr& child : children(expr)) {
      collect(child, children, seen, order);
    }
    order.push_back(expr);
  }
}

std::vector<Expr> collected(std::span<const Expr> roots, Children children) {
  // Most expressions are small, and malloc would be most of the cost.
  constexpr std::size_t usual_size = 32;
  std::array<std::byte, 128 * usual_size> room;
  std::pmr::monotonic_buffer_resource memory(room.data(), room.size());
  std::pmr::unordered_set<Expr> seen(usual_size, &memory);
  std::vector<Expr> order;
  order.reserve(usual_size);
  for (const Expr& root : roots) {
    collect(root, children, seen, order);
  }
  return order;
}

class Replacer {
 public:
  explicit Replacer(const Substitution& substitution)
      : done_(substitution.begin(), substitution.end()) {}

  Expr operator()(const Expr& expr) {
    if (const auto known = done_.find(expr); known != done_.end()) {
      return known->second;
    }
    if (expr.parts().empty()) {
      return expr;
    }
    const std::vector<Expr> parts = each(expr.parts());
    const bool is_same = std::ranges::equal(parts, expr.parts());
    return done_.emplace(expr, is_same ? expr : Expr::apply(expr.operation(), parts)).first->second;
  }

 private:
  std::vector<Expr> each(std::span<const Expr> parts) {
    std::vector<Expr> results;
    results.reserve(parts.size());
    for (const Expr& part : parts) {
      results.push_back((*this)(part));
    }
    return results;
  }

  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

std::vector<Expr> subexpressions(std::span<const Expr> roots) {
  return collected(roots, [](const Expr& expr) { return expr.operands(); });
}

std::vector<Expr> all_parts(std::span<const Expr> roots) {
  return collected(roots, [](const Expr& expr) {
    return expr.op() == Op::binder ? std::span<const Expr>() : expr.parts();
  });
}

std::vector<Expr> subexpressions(const Expr& root) { return subexpressions({&root, 1}); }
std::vector<Expr> all_parts(const Expr& root) { return all_parts({&root, 1}); }

Expr substitute(const Expr& expr, const Substitution& substitution) {
  return Replacer(substitution)(expr);
}

}  // namespace proviso
