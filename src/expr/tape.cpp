#include "expr/tape.hpp"

#include <algorithm>
#include <stdexcept>

#include "expr/function.hpp"

namespace proviso {
namespace {

// Each node after its parts and its guard.
std::vector<Expr> evaluation_order(std::span<const Expr> roots) {
  std::vector<Expr> nodes = all_parts(roots);
  std::vector<Expr> guards;
  for (const Expr& node : nodes) {
    if (const std::optional<Expr> guard = guard_of(node)) {
      guards.push_back(*guard);
    }
  }
  if (guards.empty()) {
    return nodes;
  }
  guards.insert(guards.end(), roots.begin(), roots.end());
  return all_parts(guards);
}

}  // namespace

Tape::Tape(std::span<const Expr> roots, const std::vector<std::string>& variables)
    : variable_count_(variables.size()) {
  const std::vector<Expr> nodes = evaluation_order(roots);
  steps_.reserve(variables.size() + nodes.size());
  places_.reserve(variables.size() + nodes.size());
  const auto append = [&](const Expr& node) {
    const std::size_t place = size();
    Step step{node, place, place, place};
    if (const auto parts = node.parts(); !parts.empty() && node.op() != Op::binder) {
      step.first = place_of(parts.front());
      step.last = place_of(parts.back());
      const std::optional<Expr> middle = parts.size() == 3 ? parts[1] : guard_of(node);
      step.middle = middle ? place_of(*middle) : step.first;
    } else if (node.op() == Op::binder) {
      for (const std::string& name : node.variables()) {
        const auto known = places_.find(Expr::variable(name));
        if (known == places_.end()) {
          throw std::invalid_argument("no value for the variable " + name);
        }
        step.inputs.push_back(known->second);
      }
    }
    steps_.push_back(std::move(step));
    places_.emplace(node, place);
  };
  for (const std::string& name : variables) {
    append(Expr::variable(name));
  }
  for (const Expr& node : nodes) {
    if (node.is_constant()) {
      append(node);
    }
  }
  first_operation_ = size();

  std::vector<bool> outer(first_operation_);
  const auto note_use = [&](std::size_t place) {
    if (is_constant(place) && !outer[place]) {
      outer[place] = true;
      outer_constants_.push_back(place);
    }
  };
  for (const Expr& node : nodes) {
    if (node.op() == Op::variable && !places_.contains(node)) {
      throw std::invalid_argument("no value for the variable " + node.name());
    }
    if (node.op() != Op::variable && !node.is_constant()) {
      append(node);
      note_use(steps_.back().first);
      note_use(steps_.back().middle);
      note_use(steps_.back().last);
    }
  }
  for (const Expr& root : roots) {
    note_use(place_of(root));
  }
}

Tape::Plan Tape::plan(std::span<const std::size_t> places) const {
  std::vector<bool> needed(size());
  for (const std::size_t place : places) {
    needed[place] = true;
  }
  Plan result;
  for (std::size_t place = size(); place-- > first_operation_;) {
    if (needed[place]) {
      const Step& step = steps_[place];
      needed[step.first] = needed[step.middle] = needed[step.last] = true;
      result.push_back(place);
    }
  }
  std::reverse(result.begin(), result.end());
  return result;
}

}  // namespace proviso
