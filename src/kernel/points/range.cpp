#include "kernel/points/range.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "expr/domain.hpp"
#include "number/decimal.hpp"
#include "support/error.hpp"

namespace proviso::pointwise {
namespace {

constexpr const char* refusal_hint = "give a finite range of integers, or leave out --method";

// The integer nearest to `end` on the inside of the range.
std::optional<Rational> inner_integer(const End& end, bool is_lower, const Substitution& point) {
  const Expr value = substitute(end.value, point);
  const Expr rounded = is_lower == end.open ? floor(value) : ceil(value);
  auto integer = rounded.is_number() ? rounded.number() : value_of(rounded).exact;
  if (!integer || !end.open) {
    return integer;
  }
  return *integer + (is_lower ? 1 : -1);
}

}  // namespace

std::vector<Comparison> ordered_assumptions(const Claim& claim) {
  std::vector<Comparison> ordered = claim.assumptions;
  std::stable_partition(ordered.begin(), ordered.end(),
                        [](const Comparison& each) { return is_total(each.margin()); });
  return ordered;
}

Substitution substitution_of(const std::vector<Variable>& variables, const Values& values) {
  Substitution substitution;
  for (std::size_t i = 0; i < values.size(); ++i) {
    substitution.emplace_back(Expr::variable(variables[i].name), values[i]);
  }
  return substitution;
}

Values Row::at(std::size_t offset) const {
  Values point = first;
  if (offset > 0) {
    point.back() += offset;
  }
  return point;
}

Walk::Walk(const Claim& claim, const Rational& max_points)
    : variables_(claim.variables), assumptions_(claim.assumptions) {
  for (const Variable& variable : variables_) {
    if (!variable.integer) {
      throw InputError("the pointwise method cannot visit every real value of " + variable.name, {},
                       refusal_hint);
    }
    if (variable.values.empty() && (!variable.lower || !variable.upper)) {
      throw InputError("the pointwise method cannot visit the infinite range of " + variable.name,
                       {}, refusal_hint);
    }
  }
  if (const Rational size = estimated_size(); size > max_points) {
    throw InputError("the pointwise method visits at most " +
                         to_decimal(max_points, 3, Rounding::down) +
                         " points, and this range has about " + to_decimal(size, 3, Rounding::up),
                     {}, "shorten the range, or leave out --method to prove it as a whole");
  }
  if (!variables_.empty()) {
    enter_next_variable();
  }
}

std::vector<Walk::Run> Walk::runs_after(const Values& point, std::optional<Expr>& fault) const {
  const Variable& variable = variables_[point.size()];
  std::vector<Run> runs;
  if (!variable.values.empty()) {
    for (auto value = variable.values.rbegin(); value != variable.values.rend(); ++value) {
      if (runs.empty() || runs.back().first != *value + 1) {
        runs.push_back({*value, *value});
      }
      runs.back().first = *value;
    }
    return runs;
  }
  const Substitution substitution = substitution_of(variables_, point);
  const auto first = inner_integer(*variable.lower, true, substitution);
  const auto last = inner_integer(*variable.upper, false, substitution);
  if (!first || !last) {
    fault = first ? variable.upper->value : variable.lower->value;
  } else if (*first <= *last) {
    runs.push_back({*first, *last});
  }
  return runs;
}

// Knuth's estimate of a tree's size, on the paths through the lowest, middle and highest values.
// It is exact if no end mentions a variable.
Rational Walk::estimated_size() const {
  Rational total;
  for (const Rational& share : {Rational(0), Rational(1, 2), Rational(1)}) {
    Rational size = 1;
    for (Values point; point.size() < variables_.size();) {
      std::optional<Expr> fault;
      const std::vector<Run> runs = runs_after(point, fault);
      if (runs.empty()) {
        break;
      }
      Rational count;
      for (const Run& run : runs) {
        count += run.last - run.first + 1;
      }
      size *= count;
      point.push_back(runs[0].first + floor((runs[0].last - runs[0].first) * share));
    }
    total += size;
  }
  return total / 3;
}

bool Walk::is_ruled_out(const Values& point) const {
  const Substitution substitution = substitution_of(variables_, point);
  return std::any_of(assumptions_.begin(), assumptions_.end(), [&](const Comparison& assumption) {
    const Expr margin = substitute(assumption.margin(), substitution);
    return is_total(assumption.margin()) && margin.is_constant() &&
           !overlap(sign_of(margin), assumption.wanted());
  });
}

void Walk::enter_next_variable() {
  std::optional<Expr> fault;
  pending_.push_back(runs_after(prefix_, fault));
  if (fault && !is_ruled_out(prefix_)) {
    bad_end_ = BadEnd{prefix_, *fault};
    finished_ = true;
  }
}

std::vector<Row> Walk::next(std::size_t limit) {
  if (variables_.empty()) {
    return std::vector<Row>(std::exchange(finished_, true) ? 0 : 1);
  }
  std::vector<Row> rows;
  while (limit > 0 && !finished_) {
    std::vector<Run>& runs = pending_.back();
    if (runs.empty()) {
      pending_.pop_back();
      finished_ = pending_.empty();
      prefix_.resize(finished_ ? 0 : pending_.size() - 1);
      continue;
    }
    const bool innermost = pending_.size() == variables_.size();
    Run& run = runs.back();
    const auto count = static_cast<std::size_t>(
        innermost ? *std::min(run.last - run.first + 1, Rational(limit)).to_int64() : 1);
    Values point = prefix_;
    point.push_back(run.first);
    run.first += count;
    if (run.first > run.last) {
      runs.pop_back();
    }
    limit -= count;
    if (innermost) {
      rows.push_back({std::move(point), count});
    } else {
      prefix_ = std::move(point);
      enter_next_variable();
    }
  }
  return rows;
}

}  // namespace proviso::pointwise
