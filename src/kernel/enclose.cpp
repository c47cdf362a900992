#include <algorithm>
#include <stdexcept>

#include "expr/binder_enclosure.hpp"
#include "expr/calculus/binders.hpp"
#include "expr/derivative.hpp"
#include "expr/enclosure_step.hpp"
#include "expr/function.hpp"
#include "kernel/kernel.hpp"

namespace proviso::proof {
namespace {

// Bounds the memory of a long search; a layout is cheap to make again.
constexpr std::size_t max_remembered = 2000;

}  // namespace

std::size_t Kernel::FactsHash::operator()(const std::vector<Fact>& facts) const {
  std::size_t hash = 0;
  for (const Fact& fact : facts) {
    hash = hash * 1'000'003 + fact.expr.hash() + static_cast<std::size_t>(fact.signs);
  }
  return hash;
}

const Kernel::Layout& Kernel::layout(std::span<const Fact> facts, std::span<const Expr> roots) {
  // The number of roots comes first in the key, to tell them from the facts.
  std::vector<Fact> key;
  key.reserve(roots.size() + facts.size() + 1);
  key.push_back({roots.size()});
  for (const Expr& root : roots) {
    key.push_back({root});
  }
  key.insert(key.end(), facts.begin(), facts.end());
  if (const auto known = layouts_.find(key); known != layouts_.end()) {
    return known->second;
  }
  if (layouts_.size() >= max_remembered) {
    layouts_.clear();
  }
  std::vector<std::string> variables;
  for (const Fact& entry : key) {
    variables.insert(variables.end(), entry.expr.variables().begin(), entry.expr.variables().end());
  }
  std::sort(variables.begin(), variables.end());
  variables.erase(std::unique(variables.begin(), variables.end()), variables.end());
  Evaluator evaluator(roots, variables, facts);
  const Tape& tape = evaluator.tape();
  work_ += 6 * static_cast<std::int64_t>(tape.size() + 1);
  // Constants are enclosed once for many boxes, unless they are all there is.
  std::int64_t cost = 6;
  for (std::size_t place = 0; place < tape.size(); ++place) {
    cost += tape.is_constant(place) && !variables.empty() ? 0 : enclosure_cost(tape[place].node);
  }
  return layouts_.emplace(std::move(key), Layout{std::move(evaluator), std::move(variables), cost})
      .first->second;
}

std::vector<Enclosure> Kernel::enclose(const Box& box, std::span<const Fact> facts,
                                       std::span<const Expr> roots, Precision bits) {
  const Layout& laid_out = layout(facts, roots);
  std::vector<Enclosure> sides;
  sides.reserve(laid_out.variables.size());
  for (const std::string& name : laid_out.variables) {
    const auto side =
        std::find_if(box.begin(), box.end(), [&](const Side& other) { return other.name == name; });
    if (side == box.end()) {
      throw std::logic_error("the goal has no variable " + name);
    }
    sides.push_back(side->range.enclosure(bits));
  }
  const std::int64_t size = bits / 256;
  work_ +=
      (laid_out.cost + 4 * static_cast<std::int64_t>(box.size())) * (1 + size + size * size / 16);
  // A search looks at many points and boxes, so a binder with variables gets few digits.
  const MostAccuracy haste(rough_accuracy);
  const std::int64_t before = binder_work_done();
  std::vector<Enclosure> enclosures = laid_out.evaluator(sides, bits);
  work_ += binder_work_done() - before;
  return enclosures;
}

Enclosure Kernel::enclose(const Goal& goal, const Expr& expr, Precision bits) {
  return std::move(enclose(goal.box, goal.facts, {&expr, 1}, bits).front());
}

bool Kernel::evidently(const Goal& goal, const Fact& fact, Precision bits) {
  const Enclosure enclosure = enclose(goal, fact.expr, bits);
  return enclosure.defined == Defined::everywhere && within(enclosure.signs, fact.signs);
}

// Arithmetic is continuous on its domain, except a^b in b at a <= 0.
bool Kernel::is_continuous(const Goal& goal, const Expr& expr, const std::string& variable,
                           Precision bits) {
  const std::vector<Expr> nodes = subexpressions(expr);
  return std::all_of(nodes.begin(), nodes.end(), [&](const Expr& node) {
    if (node.op() == Op::pow && node.operand(1).mentions(variable)) {
      return evidently(goal, {node.operand(0), Signs::positive}, bits);
    }
    if (node.op() != Op::call || !node.mentions(variable)) {
      return !node.is_opaque() || calculus::is_plainly_continuous(node, {variable});
    }
    const Function& function = node.function();
    return function.continuity != Function::Continuity::unknown ||
           (function.continuous_where != nullptr &&
            evidently(goal,
                      function.continuous_where(node.operands().front(), node.operands().back()),
                      bits));
  });
}

const std::optional<Expr>& Kernel::slope(const Expr& expr, const std::string& variable) {
  auto& by_variable = slopes_[expr];
  auto known = by_variable.find(variable);
  if (known == by_variable.end()) {
    work_ += 12 * static_cast<std::int64_t>(subexpressions(expr).size());
    known = by_variable.emplace(variable, derivative(expr, variable)).first;
  }
  return known->second;
}

}  // namespace proviso::proof
