#include "survey/columns.hpp"

#include <algorithm>
#include <cmath>

#include "language/constants.hpp"
#include "language/lexer.hpp"
#include "language/read.hpp"
#include "support/source.hpp"
#include "support/text.hpp"
#include "survey/pinning.hpp"

namespace proviso::survey {
namespace {

Rational column_end(const std::string& text) {
  const Expr end = read_expression(text, start_of("--columns", text));
  if (!end.is_number() || !end.number().is_integer()) {
    throw InputError("A..B in --columns needs integers, not '" + text + "'");
  }
  return end.number();
}

bool is_countable(const Variable& variable) {
  return variable.integer && variable.lower && variable.lower->value.is_number() &&
         (!variable.upper || variable.upper->value.is_number());
}

}  // namespace

std::vector<Setting> column_settings(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string::npos) {
    throw InputError("--columns needs a name and its values, not '" + text + "'", {},
                     "write --columns m=4,5,10");
  }
  const std::string name = canonical_name(std::string(trimmed(text.substr(0, equals))));
  std::vector<Setting> settings;
  for (const std::string& item : syntax::split_outside_brackets(text.substr(equals + 1))) {
    const std::size_t dots = item.find("..");
    if (dots == std::string::npos) {
      settings.push_back({name, item});
      continue;
    }
    const Rational first = column_end(item.substr(0, dots));
    const Rational last = column_end(item.substr(dots + 2));
    if (last < first) {
      throw InputError("the range " + item + " in --columns is empty");
    }
    for (Rational value = first; value <= last && settings.size() <= max_columns; value += 1) {
      settings.push_back({name, value.to_string()});
    }
  }
  if (settings.size() > max_columns) {
    throw TooLarge("--columns is limited to " + std::to_string(max_columns) + " values");
  }
  return settings;
}

std::vector<Setting> default_columns(const BoundSystem& bound) {
  constexpr std::size_t longest_list = 12;
  for (const BoundName& name : bound.names) {
    const std::size_t count = name.written.range ? name.written.range->values.size() : 0;
    if (name.was_set && count > 1 && count <= longest_list) {
      std::vector<Setting> settings;
      for (const syntax::Node& value : name.written.range->values) {
        settings.push_back({name.written.name, to_text(value)});
      }
      return settings;
    }
  }
  const std::vector<Variable> ranging = without_single_values({bound.variables, {}, {}}).variables;
  // An assumption may rule the lower end out, and a section may have its own use for the name.
  if (ranging.size() != 1 || !is_countable(ranging[0]) || ranging[0].upper ||
      !bound.system->assumptions.empty() ||
      std::ranges::count(bound.system->declarations, ranging[0].name, &Declaration::name) > 1) {
    return {};
  }
  return {{ranging[0].name, to_string(first_integer(*ranging[0].lower))}};
}

std::vector<Column> check_columns(const BoundSystem& bound, const std::vector<Setting>& settings,
                                  const ProveOptions& options) {
  std::vector<Column> columns;
  for (const Setting& setting : settings) {
    BindOptions binding = bound.options;
    binding.settings.push_back(setting);
    ProveOptions own = options;
    own.deadline = options.deadline.share(settings.size() - columns.size());
    columns.push_back({setting, check_system(bind_system(bound.system, binding), own)});
  }
  return columns;
}

std::optional<SystemCheck> check_first_points(const BoundSystem& bound, ProveOptions options) {
  const double points_per_condition =
      std::min(1e4, 1e6 / static_cast<double>(bound.conditions.size()));
  SystemCheck check;
  check.bound = bound;
  check.bound.conditions.clear();
  options.pointwise = true;
  options.margins = false;
  for (BoundCondition condition : bound.conditions) {
    condition.claim = without_single_values(condition.claim);
    std::vector<Variable>& variables = condition.claim.variables;
    if (!std::all_of(variables.begin(), variables.end(), is_countable)) {
      continue;
    }
    const double share = 1.0 / static_cast<double>(std::max<std::size_t>(variables.size(), 1));
    const auto count = static_cast<std::int64_t>(std::pow(points_per_condition + 1, share));
    for (Variable& variable : variables) {
      const Expr last = first_integer(*variable.lower) + (count - 1);
      if (variable.values.empty() &&
          (!variable.upper || last.number() < variable.upper->value.number())) {
        variable.upper = End{last};
      }
    }
    try {
      check.decisions.push_back(decide(condition.claim, options));
    } catch (const EmptyRange&) {
      continue;  // The assumptions rule out all of the first points.
    }
    check.verdict = std::min(check.verdict, check.decisions.back().verdict);
    check.bound.conditions.push_back(std::move(condition));
  }
  check.culprits.resize(check.decisions.size());
  return check.decisions.empty() ? std::nullopt : std::optional(std::move(check));
}

}  // namespace proviso::survey
