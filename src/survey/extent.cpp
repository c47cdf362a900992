#include "survey/extent.hpp"

#include <algorithm>
#include <cmath>

#include "expr/constant.hpp"
#include "language/constants.hpp"
#include "language/family.hpp"
#include "language/scope.hpp"
#include "number/decimal.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::survey {
namespace {

constexpr int drawn_digits = 30;
/// A curve has hundreds of points, and the digits of an integral or a series are dear.
constexpr int drawn_digits_of_binder = 7;
constexpr std::int64_t drawn_decades = 5000;

/// Missing ends are infinite.
struct LooseEnds {
  std::optional<Rational> lower;
  std::optional<Rational> upper;
  bool integer = false;
};

/// Encloses the values of the variable `name`, whose ends may mention those before it.
std::optional<LooseEnds> ends_in(const std::vector<Variable>& variables, const std::string& name) {
  std::vector<std::string> names;
  std::vector<Interval> box;
  for (const Variable& variable : variables) {
    const auto reach = [&](const std::optional<End>& end, bool upward) -> std::optional<Rational> {
      const auto is_known = [&](const std::string& used) {
        return std::find(names.begin(), names.end(), used) != names.end();
      };
      if (!end || !std::ranges::all_of(end->value.variables(), is_known)) {
        return std::nullopt;
      }
      if (end->value.is_constant()) {
        return drawn_value(end->value);
      }
      const Interval range = Evaluator({&end->value, 1}, names)(box, default_precision)[0].value;
      const std::optional<Rational> far = upward ? range.upper() : range.lower();
      return far ? std::optional(round_to_digits(*far, 12, Rounding::nearest)) : std::nullopt;
    };
    const LooseEnds ends{reach(variable.lower, false), reach(variable.upper, true),
                         variable.integer};
    if (variable.name == name) {
      return ends;
    }
    const bool is_empty = ends.lower && ends.upper && *ends.upper < *ends.lower;
    box.emplace_back(ends.lower, is_empty ? ends.lower : ends.upper, default_precision);
    names.push_back(variable.name);
  }
  return std::nullopt;
}

/// An endless range is shown far enough for the trend to be plain.
Extent cut_short(const LooseEnds& ends) {
  const auto beyond = [&](const Rational& end) {
    return ends.integer && end.sign() > 0 ? std::max(Rational(1'000'000), 1000 * end)
           : ends.integer                 ? end + 100
                                          : end + 4 * std::max(abs(end), Rational(1));
  };
  const Rational lower = ends.lower ? *ends.lower : ends.upper ? -beyond(-*ends.upper) : -10;
  return {lower, ends.upper ? *ends.upper : ends.lower ? beyond(lower) : 10, false, ends.integer};
}

std::optional<Extent> declared_extent(const BoundSystem& bound, const std::string& name) {
  std::optional<Extent> all;
  const auto add = [&](const std::vector<Variable>& variables) {
    if (const std::optional<LooseEnds> ends = ends_in(variables, name)) {
      const Extent one = cut_short(*ends);
      all = !all ? one
                 : Extent{std::min(all->lower, one.lower), std::max(all->upper, one.upper), false,
                          all->integer && one.integer};
    }
  };
  add(bound.variables);
  for (const BoundCondition& condition : bound.conditions) {
    add(condition.claim.variables);
  }
  return all;
}

Extent asked_extent(const AxisNames& names, const AxisRequest& request) {
  const Position start = start_of(request.flag, request.range);
  const Scope scope(*names.fixed.system);
  const syntax::Range range = syntax::parse_range(syntax::Lexer(start.source->text, start).all(),
                                                  scope.known_names(top_level));
  if (range.form == syntax::Range::Form::list) {
    throw InputError("an axis needs a range", range.position,
                     "write [A, B] for reals, or A..B for integers");
  }
  const auto end = [&](const std::optional<syntax::Node>& node) {
    return node ? std::optional(names.number(*node)) : std::nullopt;
  };
  Extent extent =
      cut_short({end(range.lower), end(range.upper), range.form == syntax::Range::Form::steps});
  if (extent.integer && !(extent.lower.is_integer() && extent.upper.is_integer())) {
    throw InputError("A..B ranges over integers", range.position,
                     "write [A, B] for the reals from A to B");
  }
  return extent;
}

}  // namespace

Rational Extent::at(std::int64_t step, std::int64_t steps) const {
  if (!logarithmic || step == 0 || step == steps) {
    return lower + (upper - lower) * Rational(step, steps);
  }
  const Interval factor =
      pow(Interval(upper / lower, precision()), Interval(Rational(step, steps), precision()));
  return lower * factor.lower().value_or(1);
}

double Extent::place(const Rational& value) const {
  constexpr std::int64_t far = 1'000'000;
  if (!logarithmic) {
    return std::clamp<Rational>((value - lower) / (upper - lower), -far, far).approximate();
  }
  if (value.sign() <= 0) {
    return -far;
  }
  const Interval ratio =
      log(Interval(value / lower, precision())) / log(Interval(upper / lower, precision()));
  return std::clamp<double>(ratio.lower_double(), -far, far);
}

Extent Extent::rounded() const {
  if (logarithmic && upper > 10 * lower) {
    return {pow(Rational(10), decade_of(lower)), pow(Rational(10), -decade_of(1 / upper)), true};
  }
  const Rational step = round_step((upper - lower) / 16);
  const Rational below = floor(lower / step) * step;
  return {logarithmic && below.is_zero() ? lower : below, ceil(upper / step) * step, logarithmic};
}

Precision Extent::precision() const {
  const Rational magnification = std::max(abs(lower), abs(upper)) / (upper - lower);
  return 128 + 2 * static_cast<Precision>(std::min<std::int64_t>(ceil(magnification).bits(), 2000));
}

Rational round_step(const Rational& size) {
  const Rational unit = pow(Rational(10), decade_of(size));
  return unit * (size <= unit ? 1 : size <= 2 * unit ? 2 : size <= 5 * unit ? 5 : 10);
}

std::optional<Rational> drawn_value(const Expr& constant) {
  constexpr Precision enough = 4096;
  if (!constant.is_constant()) {
    return std::nullopt;
  }
  const Value value = value_of(
      constant, constant.binder_depth() > 0 ? drawn_digits_of_binder : drawn_digits, enough);
  const Interval& enclosure = value.enclosure.value;
  static const Rational huge = pow(Rational(10), drawn_decades);
  static const Interval drawable(-huge, huge, default_precision);
  static const Interval tiny(-1 / huge, 1 / huge, default_precision);
  if (value.enclosure.defined != Defined::everywhere || !drawable.contains(enclosure)) {
    return std::nullopt;
  }
  if (tiny.contains(enclosure) || enclosure.contains(Rational(0))) {
    const bool is_narrow = enclosure.upper_double() - enclosure.lower_double() < 1e-300;
    return is_narrow ? std::optional(Rational(0)) : std::nullopt;
  }
  return value.exact && value.exact->bits() <= enough ? value.exact : enclosure.lower();
}

AxisRequest AxisRequest::read(const std::string& flag, const std::string& text) {
  const std::size_t equals = text.find('=');
  const std::string whole = canonical_name(text);
  if (equals == std::string::npos && !(is_ascii_letter(whole[0]) && whole.ends_with(']')) &&
      (text.find(',') != std::string::npos || text.find("..") != std::string::npos)) {
    return {flag, "", text};
  }
  return {flag, canonical_name(std::string(trimmed(text.substr(0, equals)))),
          equals == std::string::npos ? "" : text.substr(equals + 1)};
}

AxisNames::AxisNames(const BoundSystem& bound, const std::vector<std::string>& axes) {
  BindOptions varied = bound.options;
  BindOptions given = bound.options;
  varied.free = axes;
  given.free.clear();
  for (const std::string& axis : axes) {
    const auto is_set = [&](const Setting& setting) { return setting.name == axis; };
    const auto has_value = [&](const Declaration& declared) {
      return (declared.name == axis || declared.name == family_of(axis)) &&
             (declared.value || declared.range);
    };
    if (std::erase_if(varied.settings, is_set) == 0 &&
        std::ranges::count(varied.settings, family_of(axis), &Setting::name) == 0 &&
        std::ranges::none_of(bound.system->declarations, has_value)) {
      given.free.push_back(axis);
    }
  }
  free = bind_system(bound.system, varied);
  fixed = bind_system(bound.system, given);
}

std::optional<Rational> AxisNames::value(const std::string& name) const {
  for (const BoundName& candidate : fixed.names) {
    if (candidate.written.name == name) {
      return drawn_value(substitute(candidate.value, single_values(fixed.variables)));
    }
    for (const auto& [member, given] : candidate.members) {
      if (member == name) {
        return drawn_value(substitute(given, single_values(fixed.variables)));
      }
    }
  }
  return std::nullopt;
}

std::vector<Variable> AxisNames::variables(const std::string& name) const {
  std::vector<Variable> found;
  for (const BoundCondition& condition : fixed.conditions) {
    std::ranges::copy_if(condition.claim.variables, std::back_inserter(found),
                         [&](const Variable& variable) { return variable.name == name; });
  }
  return found;
}

Rational AxisNames::number(const syntax::Node& formula) const {
  const std::optional<Rational> found =
      drawn_value(substitute(fixed.lower(formula), single_values(fixed.variables)));
  if (!found) {
    throw InputError("'" + to_text(formula) + "' is not one number that can be drawn",
                     formula.position);
  }
  return *found;
}

Extent AxisNames::extent(const AxisRequest& request) const {
  const bool logarithmic = request.logarithmic.value_or(false);
  std::optional<Extent> found;
  if (!request.range.empty()) {
    found = asked_extent(*this, request);
  } else if (const std::optional<Rational> own = value(request.name)) {
    found = logarithmic       ? Extent{*own / 100, *own * 100}
            : own->sign() > 0 ? Extent{0, 2 * *own}
            : own->sign() < 0 ? Extent{2 * *own, 0}
                              : Extent{-1, 1};
  } else {
    found = declared_extent(fixed, request.name);
  }
  const std::string example =
      "write " + request.flag + " '" + request.name + (request.name.empty() ? "" : "=") + "[A, B]'";
  if (!found) {
    std::vector<std::string> declared;
    for (const BoundName& name : fixed.names) {
      declared.push_back(name.written.name);
    }
    const bool is_declared = std::ranges::count(declared, request.name) > 0;
    const std::string close = is_declared ? "" : did_you_mean(request.name, declared);
    throw InputError(
        "'" + request.name + "' has no range and no single value, so its axis needs one", {},
        close.empty() ? example : close);
  }
  if (logarithmic && found->lower.sign() <= 0) {
    throw InputError("a logarithmic axis needs a range of positive numbers", {}, example);
  }
  if (found->lower >= found->upper) {
    throw InputError("the range of " + request.flag + " needs a lower end below its upper end");
  }
  found->logarithmic = logarithmic;
  return *found;
}

}  // namespace proviso::survey
