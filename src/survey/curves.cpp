#include "survey/curves.hpp"

#include <algorithm>
#include <functional>

#include "expr/evaluate.hpp"
#include "expr/grade.hpp"
#include "language/constants.hpp"
#include "language/scope.hpp"
#include "support/source.hpp"
#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

constexpr std::int64_t fine_steps = 600;
constexpr std::int64_t margin_steps = 200;
constexpr std::int64_t proved_steps = 40;

std::vector<Rational> sample_places(const Extent& extent, std::int64_t steps) {
  std::vector<Rational> places;
  if (extent.integer && extent.upper - extent.lower <= steps) {
    for (Rational place = ceil(extent.lower); place <= extent.upper; place += 1) {
      places.push_back(place);
    }
    return places;
  }
  for (std::int64_t step = 0; step <= steps; ++step) {
    const Rational place = extent.at(step, steps);
    places.push_back(extent.integer ? floor(place + Rational(1, 2)) : place);
  }
  places.erase(std::unique(places.begin(), places.end()), places.end());
  return places;
}

/// Whether `expr` was shown to have a value all the way from `from` to `to`.
bool is_unbroken(const Evaluator& expr, const Rational& from, const Rational& to, Precision bits,
                 int halvings = 6) {
  const Interval side(from, to, bits);
  if (expr({&side, 1}, bits)[0].defined == Defined::everywhere) {
    return true;
  }
  const Rational middle = (from + to) / 2;
  return halvings > 0 && is_unbroken(expr, from, middle, bits, halvings - 1) &&
         is_unbroken(expr, middle, to, bits, halvings - 1);
}

/// `shape` is the function as an expression, if it is one; it tells where the curve breaks.
void trace_curve(Curves& all, Curve curve, const std::vector<Rational>& places,
                 const std::function<std::optional<Rational>(const Rational&)>& function,
                 const std::optional<Expr>& shape, const Deadline& deadline) {
  std::optional<Evaluator> between;
  if (shape && !all.x.integer) {
    between.emplace(std::span(&*shape, 1), std::vector{all.name});
  }
  const Rational* previous = nullptr;
  for (const Rational& x : places) {
    if (deadline.passed()) {
      all.complete = false;
      break;
    }
    const std::optional<Rational> y = function(x);
    if (y) {
      if (previous == nullptr ||
          (between && !is_unbroken(*between, *previous, x, all.x.precision()))) {
        curve.pieces.emplace_back();
      }
      curve.pieces.back().push_back({x, *y});
    }
    previous = y ? &x : nullptr;
  }
  all.curves.push_back(std::move(curve));
}

Curves no_curves_yet(const AxisNames& names, const AxisRequest& x) {
  Curves all{x.name, names.extent(x)};
  if (!x.logarithmic) {
    all.x.logarithmic = all.x.integer && all.x.lower.sign() > 0 && all.x.upper >= 10 * all.x.lower;
  }
  return all;
}

Expr least_margin(const Claim& claim) {
  Expr least = claim.links[0].margin();
  for (const Comparison& link : std::span(claim.links).subspan(1)) {
    least = min(least, link.margin());
  }
  return least;
}

std::optional<Rational> margin_value(Claim claim, Questioner& questioner) {
  if (!drop_settled_assumptions(claim)) {
    return std::nullopt;
  }
  if (claim.variables.empty()) {
    return claim.assumptions.empty() ? drawn_value(least_margin(claim)) : std::nullopt;
  }
  const std::optional<Decision> decision = questioner.ask(claim);
  if (!decision || !decision->margin) {
    return std::nullopt;
  }
  constexpr int visible_bits = 6;
  const Quantity& least = decision->margin->infimum;
  return least.exact || !least.enclosure.is_accurate_to(visible_bits) ? least.exact
                                                                      : least.enclosure.lower();
}

void add_margin_curve(Curves& all, const std::string& id, const Claim& claim,
                      const ProveOptions& options) {
  const auto own = std::ranges::find(claim.variables, all.name, &Variable::name);
  const bool is_variable = own != claim.variables.end();
  const bool is_alone = claim.variables.size() == (is_variable ? 1 : 0);
  Extent extent = all.x;
  if (is_variable) {
    extent.integer = own->integer;
    const auto number = [](const std::optional<End>& end) {
      return end ? drawn_value(end->value) : std::nullopt;
    };
    extent.lower = std::max(extent.lower, number(own->lower).value_or(extent.lower));
    extent.upper = std::min(extent.upper, number(own->upper).value_or(extent.upper));
  }
  const std::vector<Rational> places =
      is_variable && !own->values.empty() ? own->values
      : extent.lower < extent.upper ? sample_places(extent, is_alone ? margin_steps : proved_steps)
                                    : std::vector{extent.lower};
  Questioner questioner(options);
  trace_curve(
      all, {id}, places,
      [&](const Rational& x) { return margin_value(pinned(claim, all.name, x), questioner); },
      is_alone ? std::optional(least_margin(claim)) : std::nullopt, options.deadline);
}

/// The formula and its value, read outside sections or else in the first one that knows its names.
std::pair<syntax::Node, Expr> read_anywhere(const BoundSystem& bound, const std::string& text) {
  const Scope scope(*bound.system, bound.options.free);
  const Position start = start_of("--expr", text);
  const syntax::Tokens tokens = syntax::Lexer(start.source->text, start).all();
  std::exception_ptr first_error;
  for (SectionId section = top_level; section < bound.system->sections.size(); ++section) {
    try {
      const syntax::Node formula = syntax::parse_expression(tokens, scope.known_names(section));
      const Claim claim =
          bound.claim_of({{bound.lower(formula, section), Relation::equal, 0}}, section);
      return {formula, without_single_values(claim).links[0].left};
    } catch (const InputError&) {
      first_error = first_error ? first_error : std::current_exception();
    }
  }
  std::rethrow_exception(first_error);
}

}  // namespace

Curves margin_curves(const AxisNames& names, const AxisRequest& x, const ProveOptions& options) {
  Curves all = no_curves_yet(names, x);
  const bool keeps_range =
      x.range.empty() && !names.variables(x.name).empty() && !names.value(x.name);
  ProveOptions with_margins = options;
  with_margins.margins = true;
  for (const BoundCondition& condition : (keeps_range ? names.fixed : names.free).conditions) {
    Claim claim = without_single_values(condition.claim);
    for (Comparison& link : claim.links) {
      if (const auto grade = grade_of({link.margin(), link.wanted()})) {
        link = {grade->fact.expr, Relation::greater_equal, 0};
      }
    }
    std::erase_if(claim.links, [](const Comparison& link) { return !link.is_inequality(); });
    if (!claim.links.empty() && mentions(claim, x.name)) {
      add_margin_curve(all, condition.written->id, claim, with_margins);
    }
  }
  if (all.curves.empty()) {
    throw InputError("no inequality depends on '" + x.name + "'");
  }
  return all;
}

Curves formula_curves(const AxisNames& names, const AxisRequest& x,
                      const std::vector<std::string>& formulas, const Deadline& deadline) {
  Curves all = no_curves_yet(names, x);
  const std::vector<Rational> places = sample_places(all.x, fine_steps);
  for (const std::string& text : formulas) {
    const auto [formula, expr] = read_anywhere(names.free, text);
    for (const std::string& other : expr.variables()) {
      if (other != x.name) {
        throw InputError("'" + other + "' has a range, and a curve needs one value for it",
                         formula.position, "write --set " + other + "=VALUE");
      }
    }
    const auto function = [&x, shape = expr](const Rational& place) {
      return drawn_value(substitute(shape, {{Expr::variable(x.name), place}}));
    };
    trace_curve(all, {"", formula}, places, function, expr, deadline);
    if (all.complete && all.curves.back().pieces.empty()) {
      throw InputError("this has no value that can be drawn in the range", formula.position);
    }
  }
  return all;
}

}  // namespace proviso::survey
