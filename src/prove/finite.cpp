#include "prove/finite.hpp"

#include <algorithm>
#include <cmath>
#include <set>
#include <unordered_set>

#include "expr/binder.hpp"
#include "prove/search/points.hpp"
#include "support/random.hpp"

namespace proviso::proof {
namespace {

/// The most values of a side that shapes a binder, and of all the sides in tests of `if` together.
constexpr std::int64_t max_shapes = 64;
/// A span with fewer values is taken one by one. A fact such as a sum then ends it early.
constexpr std::int64_t least_halved_span = 16;
/// The size of a tree of parts is estimated from this many random paths.
constexpr int size_probes = 64;
/// The tests of `if` in a goal with long tables.
constexpr int least_long_tables = 64;
/// An end is sought among the powers of two up to this.
constexpr int max_end_bits = 24;

/// The variables in the ends of ranges that can unfold, and in the tests of `if`.
struct ShapingNames {
  std::set<std::string> of_binders;
  std::set<std::string> of_tests;
  std::unordered_set<Expr> seen;

  void collect(const Expr& expr) {
    if (expr.is_constant() || !seen.insert(expr).second) {
      return;
    }
    const Binding& binding = expr.operation().binding;
    if (expr.op() == Op::choice) {
      of_tests.insert(expr.parts()[0].variables().begin(), expr.parts()[0].variables().end());
    } else if (expr.op() == Op::binder && binding.integer && binding.binder->combine != nullptr) {
      for (const Expr& end : expr.parts().first(2)) {
        of_binders.insert(end.variables().begin(), end.variables().end());
      }
    }
    for (const Expr& part : expr.parts()) {
      collect(part);
    }
  }
};

std::optional<Rational> number_of_members(const Range& range) {
  return range.integer && range.is_bounded() ? std::optional(*range.upper - *range.lower + 1)
                                             : std::nullopt;
}

// The facts are evidently false beyond it.
std::optional<Narrow> evident_end(Kernel& kernel, const Goal& goal, const Side& side, Edge edge) {
  const Edge other = edge == Edge::lower ? Edge::upper : Edge::lower;
  const Rational start = side.range.end(other).value_or(0);
  for (int bits = 0; bits <= max_end_bits; ++bits) {
    const Rational end = start + (edge == Edge::upper ? 1 : -1) * (pow(Rational(2), bits) - 1);
    const Goal beyond = goal.with(side.name, side.range.cut(other, end, true).value());
    if (kernel.evidently(beyond, {0, Signs::positive})) {
      return Narrow{side.name, edge, end};
    }
  }
  return std::nullopt;
}

bool add_lowest_points(const Goal& goal, std::size_t count, double ceiling, Budget& budget,
                       std::vector<LowPoint>& all) {
  const std::vector<std::string> names = names_in(goal.box);
  if (!IntegerParts::fits(goal, names)) {
    return false;
  }
  IntegerParts parts(goal, names);
  if (estimated_parts(parts, [&] { return parts.is_excluded(); }) * work_for_a_part >
      static_cast<double>(budget.left())) {
    return false;
  }
  std::vector<LowPoint> lowest;
  const bool is_complete = parts.walk([&]() -> std::optional<Cut> {
    if (!budget.spend(parts.take_work())) {
      return std::nullopt;
    }
    if (parts.is_excluded()) {
      return Cut::none;
    }
    const FastEnclosure& values = parts.claim();
    const double value =
        values.defined == Defined::everywhere ? values.value.lower_double() : -HUGE_VAL;
    const double bar = lowest.size() < count ? ceiling : lowest.back().value;
    if (value < bar && parts.first_wide() != nullptr) {
      return usual_cut(parts);
    }
    if (value < bar) {
      lowest.insert(std::ranges::upper_bound(lowest, value, {}, &LowPoint::value),
                    {least_corner(parts, goal.box), value});
      lowest.resize(std::min(lowest.size(), count));
    }
    return Cut::none;
  });
  all.insert(all.end(), lowest.begin(), lowest.end());
  return is_complete;
}

}  // namespace

const Side* shaping_side(const Goal& goal) {
  const auto is_few = [](const Side& side) {
    const std::optional<Rational> members = number_of_members(side.range);
    return members && *members > 1 && *members <= max_shapes;
  };
  if (std::ranges::none_of(goal.box, is_few)) {
    return nullptr;
  }
  ShapingNames names;
  names.collect(goal.claim.expr);
  for (const Fact& fact : goal.facts) {
    names.collect(fact.expr);
  }
  const Side* tested = nullptr;
  Rational shapes = 1;
  for (const Side& side : goal.box) {
    if (is_few(side) && names.of_binders.contains(side.name)) {
      return &side;
    }
    if (is_few(side) && names.of_tests.contains(side.name)) {
      tested = tested == nullptr ? &side : tested;
      shapes *= *number_of_members(side.range);
    }
  }
  return shapes <= max_shapes ? tested : nullptr;
}

Goal shaped(const Goal& goal, const std::string& name, const Rational& value) {
  Goal result = goal.substituted({{Expr::variable(name), value}});
  std::erase_if(result.box, [&](const Side& side) { return !result.mentions(side.name); });
  return result;
}

bool has_long_tables(const Goal& goal) {
  const auto is_choice = [](const Expr& node) { return node.op() == Op::choice; };
  return std::ranges::all_of(goal.box, [](const Side& side) { return side.range.integer; }) &&
         std::ranges::count_if(all_parts(restricting_exprs(goal)), is_choice) >= least_long_tables;
}

std::vector<Rational> members_of(const Range& range) {
  std::vector<Rational> members;
  for (std::optional<Range> rest = range; rest;
       rest = rest->cut(Edge::lower, members.back(), true)) {
    members.push_back(*rest->lower);
  }
  return members;
}

std::optional<std::vector<Narrow>> ends_for_all(Kernel& kernel, Goal goal) {
  std::vector<Narrow> steps;
  if (!std::ranges::all_of(
          goal.box, [](const Side& side) { return side.range.integer && !side.range.members; })) {
    return std::nullopt;
  }
  for (Side& side : goal.box) {
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      if (side.range.end(edge)) {
        continue;
      }
      const std::optional<Narrow> step = evident_end(kernel, goal, side, edge);
      if (!step) {
        return std::nullopt;
      }
      side.range = side.range.cut(edge, step->value).value();
      steps.push_back(*step);
    }
  }
  return steps;
}

std::vector<std::string> names_in(const Box& box) {
  std::vector<std::string> names;
  names.reserve(box.size());
  for (const Side& side : box) {
    names.push_back(side.name);
  }
  return names;
}

std::optional<Cut> usual_cut(const IntegerParts& parts) {
  const IntegerParts::Span* wide = parts.first_wide();
  if (wide == nullptr) {
    return std::nullopt;
  }
  return wide->high - wide->low < least_halved_span ? Cut::peel : Cut::halve;
}

// Knuth's estimate (1975): the parts on a random path stand for all at their depth.
double estimated_parts(IntegerParts& parts, const std::function<bool()>& is_done) {
  const std::vector<IntegerParts::Span> whole = parts.spans();
  Random random(1);
  double total = 0;
  for (int probe = 0; probe < size_probes; ++probe) {
    double weight = 1;
    while (const IntegerParts::Span* wide = weight > 0 ? parts.first_wide() : nullptr) {
      const auto variable = static_cast<std::size_t>(wide - parts.spans().data());
      std::vector<IntegerParts::Span> open;
      for (const IntegerParts::Span& half : wide->parts(*usual_cut(parts))) {
        parts.move(variable, half);
        if (!is_done()) {
          open.push_back(half);
        }
      }
      total += 2 * weight;
      weight *= static_cast<double>(open.size());
      if (!open.empty()) {
        parts.move(variable, open[random.next() % open.size()]);
      }
    }
    for (std::size_t variable = 0; variable < whole.size(); ++variable) {
      parts.move(variable, whole[variable]);
    }
  }
  return total / size_probes;
}

Assignment least_corner(const IntegerParts& parts, const Box& box) {
  Assignment point;
  for (std::size_t i = 0; i < box.size(); ++i) {
    point.emplace(box[i].name, parts.spans()[i].low);
  }
  return point;
}

std::optional<std::vector<LowPoint>> lowest_points(Kernel& kernel, const Goal& goal,
                                                   std::size_t count, double ceiling,
                                                   Budget& budget) {
  std::vector<LowPoint> all;
  if (const Side* side = shaping_side(goal)) {
    for (const Rational& value : members_of(side->range)) {
      const auto own =
          lowest_points(kernel, shaped(goal, side->name, value), count, ceiling, budget);
      if (!own) {
        return std::nullopt;
      }
      for (LowPoint low : *own) {
        low.point.emplace(side->name, value);
        all.push_back({completed(goal.box, std::move(low.point)), low.value});
      }
    }
    std::ranges::stable_sort(all, {}, &LowPoint::value);
    return all;
  }
  Goal used = goal;
  const std::optional<std::vector<Narrow>> steps = ends_for_all(kernel, used);
  for (const Narrow& step : steps.value_or(std::vector<Narrow>())) {
    used = used.with(step.variable, *used.range_of(step.variable)->cut(step.edge, step.value));
  }
  if (!steps || !add_lowest_points(used, count, ceiling, budget, all)) {
    return std::nullopt;
  }
  return all;
}

}  // namespace proviso::proof
