#include "kernel/points/parts.hpp"

#include <algorithm>
#include <set>
#include <unordered_map>
#include <utility>

#include "expr/binder_enclosure.hpp"
#include "expr/enclosure_step.hpp"

namespace proviso::proof {
namespace {

constexpr std::int64_t max_span_bits = 50;
/// Operations on doubles in a unit of work.
constexpr std::int64_t part_operations_in_unit = 4;
/// For one node that is built with exact numbers.
constexpr std::int64_t exact_node_operations = 16;

Tape tape_of_parts(const Goal& goal, std::vector<std::string> names) {
  for (const Side& side : goal.box) {
    if (std::ranges::count(names, side.name) == 0) {
      names.push_back(side.name);
    }
  }
  std::vector<Expr> roots{goal.claim.expr};
  for (const Fact& fact : goal.facts) {
    roots.push_back(fact.expr);
  }
  return {roots, names};
}

bool has_signs_within(const FastEnclosure& values, Signs signs) {
  return values.defined == Defined::everywhere && within(values.signs, signs);
}

FastEnclosure integers_between(std::int64_t low, std::int64_t high) {
  const auto values = FastInterval::between(static_cast<double>(low), static_cast<double>(high));
  return {values, values.signs(), Defined::everywhere, true};
}

/// As substitute, but it does not enter a branch that is not taken.
class LazyReplacer {
 public:
  explicit LazyReplacer(Substitution values)
      : values_(std::move(values)), done_(values_.begin(), values_.end()) {}

  Expr operator()(const Expr& expr) {
    if (expr.is_constant()) {
      return expr;
    }
    if (const auto known = done_.find(expr); known != done_.end()) {
      return known->second;
    }
    Expr result = replaced(expr);
    return done_.emplace(expr, std::move(result)).first->second;
  }

  [[nodiscard]] std::int64_t size() const { return std::ssize(done_); }

 private:
  Expr replaced(const Expr& expr) {
    if (expr.parts().empty() || expr.op() == Op::binder) {
      return substitute(expr, values_);
    }
    if (expr.op() == Op::choice) {
      if (const Expr test = (*this)(expr.parts()[0]); test == 0 || test == 1) {
        return (*this)(expr.parts()[test == 1 ? 1 : 2]);
      }
    }
    std::vector<Expr> parts;
    parts.reserve(expr.parts().size());
    for (const Expr& part : expr.parts()) {
      parts.push_back((*this)(part));
    }
    return Expr::apply(expr.operation(), parts);
  }

  Substitution values_;
  std::unordered_map<Expr, Expr> done_;
};

}  // namespace

bool IntegerParts::fits(const Goal& goal, const std::vector<std::string>& variables) {
  const auto is_short = [](const std::optional<Rational>& end) {
    return end && end->is_integer() && end->bits() <= max_span_bits;
  };
  return std::set(variables.begin(), variables.end()).size() == variables.size() &&
         std::ranges::all_of(variables, [&](const std::string& name) {
           const Range* range = goal.range_of(name);
           return range != nullptr && range->integer && is_short(range->lower) &&
                  is_short(range->upper);
         });
}

IntegerParts::IntegerParts(Goal goal, std::vector<std::string> variables)
    : goal_(std::move(goal)),
      variables_(std::move(variables)),
      spans_(variables_.size()),
      tape_(tape_of_parts(goal_, variables_)),
      claim_place_(tape_.place_of(goal_.claim.expr)),
      enclosures_(enclosure_registers<FastInterval>(tape_, default_precision)),
      levels_(tape_.size()),
      enclosed_at_(tape_.size()),
      moved_at_(variables_.size() + 1, 1) {
  fact_places_.reserve(goal_.facts.size());
  for (const Fact& fact : goal_.facts) {
    fact_places_.push_back(tape_.place_of(fact.expr));
  }
  for (std::size_t place = 0; place < tape_.variable_count(); ++place) {
    const Range& range = *goal_.range_of(tape_[place].node.name());
    if (place < variables_.size()) {
      levels_[place] = place + 1;
      move(place, {*range.lower->to_int64(), *range.upper->to_int64()});
    } else {
      enclosures_[place] = converted<FastInterval>(range.enclosure(default_precision));
    }
  }
  for (std::size_t place = tape_.first_operation(); place < tape_.size(); ++place) {
    const Tape::Step& step = tape_[place];
    levels_[place] = std::max({levels_[step.first], levels_[step.middle], levels_[step.last]});
  }
  operations_ = exact_node_operations * static_cast<std::int64_t>(tape_.size());
}

void IntegerParts::move(std::size_t variable, Span span) {
  spans_[variable] = span;
  enclosures_[variable] = integers_between(span.low, span.high);
  std::fill(moved_at_.begin() + static_cast<std::ptrdiff_t>(variable) + 1, moved_at_.end(),
            ++clock_);
}

const FastEnclosure& IntegerParts::enclosure_at(std::size_t place) {
  if (place >= tape_.first_operation() && enclosed_at_[place] < moved_at_[levels_[place]]) {
    enclosures_[place] = enclosure_of(tape_[place]);
    enclosed_at_[place] = clock_;
  }
  return enclosures_[place];
}

FastEnclosure IntegerParts::enclosure_of(const Tape::Step& step) {
  const Operation& operation = step.node.operation();
  const Op op = operation.op;
  if (!is_strict(op) && op != Op::truth && op != Op::all && op != Op::any && op != Op::choice) {
    return {FastInterval::whole(), Signs::any, Defined::perhaps};
  }
  operations_ += op == Op::pow || op == Op::call ? 4 : 1;
  const FastEnclosure& first = enclosure_at(step.first);
  const Signs wanted = op == Op::truth ? operation.signs : Signs::positive;
  const bool is_true = has_signs_within(first, wanted);
  if (!is_strict(op) && (is_true || has_signs_within(first, ~wanted))) {
    if (op == Op::choice) {
      return enclosure_at(is_true ? step.middle : step.last);
    }
    const std::int64_t truth = is_true ? 1 : 0;
    return op == Op::truth || is_true == (op == Op::any) ? integers_between(truth, truth)
                                                         : enclosure_at(step.last);
  }
  const FastEnclosure& middle = enclosure_at(step.middle);
  const FastEnclosure& last = enclosure_at(step.last);
  const std::int64_t before = binder_work_done();
  FastEnclosure value = enclose_parts(step.node, first, middle, last);
  operations_ += part_operations_in_unit * (binder_work_done() - before);
  return value;
}

const IntegerParts::Span* IntegerParts::first_wide() const {
  const auto wide = std::ranges::find_if(spans_, [](Span span) { return span.low < span.high; });
  return wide == spans_.end() ? nullptr : &*wide;
}

bool IntegerParts::is_excluded() {
  for (std::size_t i = 0; i < fact_places_.size(); ++i) {
    const Signs signs = goal_.facts[i].signs;
    if (signs != Signs::any && has_signs_within(enclosure_at(fact_places_[i]), ~signs)) {
      return true;
    }
  }
  return false;
}

bool IntegerParts::is_evident() {
  return is_excluded() || has_signs_within(claim(), goal_.claim.signs);
}

Goal IntegerParts::pinned() {
  Goal part = goal_;
  Substitution values;
  for (Side& side : part.box) {
    const auto place = tape_.place_of(Expr::variable(side.name));
    if (place < spans_.size()) {
      side.range = {spans_[place].low, spans_[place].high, false, false, true};
    }
    if (side.range.is_point()) {
      values.emplace_back(tape_[place].node, *side.range.lower);
    }
  }
  LazyReplacer replace(std::move(values));
  part.claim.expr = replace(part.claim.expr);
  for (Fact& fact : part.facts) {
    fact.expr = replace(fact.expr);
  }
  operations_ += exact_node_operations * replace.size();
  return part;
}

bool IntegerParts::walk(const std::function<std::optional<Cut>()>& cut_for) {
  struct Branch {
    std::size_t variable;
    Span whole;
    /// Nothing once it is being visited.
    std::optional<Span> second;
  };
  std::vector<Branch> path;
  std::optional<Cut> cut;
  do {
    operations_ += 4;
    cut = cut_for();
    const Span* wide = first_wide();
    if (wide != nullptr && (cut == Cut::halve || cut == Cut::peel)) {
      const auto variable = static_cast<std::size_t>(wide - spans_.data());
      const auto [first, second] = wide->parts(*cut);
      path.push_back({variable, *wide, second});
      move(variable, first);
      continue;
    }
    for (; !path.empty() && (cut != Cut::none || !path.back().second); path.pop_back()) {
      move(path.back().variable, path.back().whole);
    }
    if (!path.empty()) {
      move(path.back().variable, *std::exchange(path.back().second, std::nullopt));
    }
  } while (!path.empty());
  return cut == Cut::none;
}

std::int64_t IntegerParts::take_work() {
  const std::int64_t work = operations_ / part_operations_in_unit;
  operations_ %= part_operations_in_unit;
  return work;
}

bool is_true_on_all_parts(Kernel& kernel, const Goal& goal, const Points& rule, Precision bits) {
  if (!IntegerParts::fits(goal, rule.variables)) {
    return false;
  }
  IntegerParts parts(goal, rule.variables);
  const auto is_shown = [&] {
    if (parts.is_evident()) {
      return true;
    }
    const Goal exact = parts.pinned();
    return kernel.evidently(exact, exact.claim, bits);
  };
  auto next = rule.cuts.begin();
  const bool is_complete = parts.walk([&]() -> std::optional<Cut> {
    if (next == rule.cuts.end()) {
      return std::nullopt;
    }
    const auto cut = static_cast<Cut>(*next++);
    return cut != Cut::none || is_shown() ? std::optional(cut) : std::nullopt;
  });
  return is_complete && next == rule.cuts.end();
}

}  // namespace proviso::proof
