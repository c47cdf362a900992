#include <fmt/format.h>

#include <set>

#include "expr/constant.hpp"
#include "language/constants.hpp"
#include "number/decimal.hpp"
#include "report/tables/conditions.hpp"
#include "report/tables/statements.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// The value is exact, as a short decimal or else as the formula. A constant has bounds too.
void add_value_macros(std::vector<Macro>& macros, const std::string& key,
                      const std::optional<syntax::Node>& formula, const Expr& value, int digits) {
  constexpr std::size_t room = 24;
  const std::optional<Value> known =
      value.is_constant() ? std::optional(value_of(value, digits + 10)) : std::nullopt;
  const std::optional<Rational> exact = known ? known->exact : std::nullopt;
  if (exact && exact->bits() < 100 && to_exact_text(*exact).size() <= room) {
    macros.push_back({"Value", key, Phrase::number(to_exact_text(*exact))});
  } else if (formula) {
    macros.push_back({"Value", key, Phrase(*formula, Quotients::slashed)});
  }
  if (!known || known->enclosure.defined != Defined::everywhere) {
    return;
  }
  const Interval& enclosure = known->enclosure.value;
  macros.push_back({"Lower", key,
                    Phrase::number(exact ? to_decimal(*exact, digits, Rounding::down)
                                         : lower_decimal(enclosure, digits))});
  macros.push_back({"Upper", key,
                    Phrase::number(exact ? to_decimal(*exact, digits, Rounding::up)
                                         : upper_decimal(enclosure, digits))});
}

void add_check_macros(std::vector<Macro>& macros, const SystemCheck& check,
                      const std::string& suffix, int digits) {
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const std::string key = check.bound.conditions[i].written->id + suffix;
    macros.push_back({"Verdict", key, name_of(check.decisions[i].verdict)});
    if (check.decisions[i].margin) {
      macros.push_back({"Margin", key, Phrase::number(margin_floor(check.decisions[i], digits))});
    }
  }
  const Substitution fixed = single_values(check.bound.variables);
  for (const BoundName& name : check.bound.names) {
    const bool is_withheld =
        name.written.kind == Declaration::Kind::result && check.results.empty();
    if (name.written.section == top_level && !name.written.is_variable() && !is_withheld) {
      for (const auto& [member, value] : name.members) {
        add_value_macros(macros, member + suffix, {}, substitute(value, fixed), digits);
      }
      if (!name.written.is_family()) {
        add_value_macros(macros, name.written.name + suffix, name.written.value,
                         substitute(name.value, fixed), digits);
      }
    }
  }
}

/// Without spaces, and without what would end or unbalance an argument.
std::string macro_key(std::string key) {
  std::erase_if(key, [](char c) {
    return std::string_view(" \t\r\n\\{}%#").find(c) != std::string_view::npos;
  });
  return key;
}

}  // namespace

std::vector<Macro> condition_macros(const ConditionColumns& data) {
  std::vector<Macro> macros;
  for (const BoundCondition& condition : data.check.bound.conditions) {
    macros.push_back({"Condition", condition.written->id, condition.written->formula});
  }
  add_check_macros(macros, data.check, "", data.digits);
  for (const std::string& id : data.check.bound.system->dropped) {
    macros.push_back({"Verdict", id, "left out"});
  }
  for (const survey::Column& column : data.columns) {
    add_check_macros(macros, column.check, "," + column.setting.name + "=" + column.setting.value,
                     data.digits);
  }
  return macros;
}

std::vector<Macro> cell_macros(const Table& table) {
  std::vector<Macro> macros;
  for (const Table::Row& row : table.rows) {
    for (std::size_t i = 0; i < row.cells.size(); ++i) {
      const Table::Column& column = table.columns[i];
      const std::string key = column.key.empty() ? column.heading.plain() : column.key;
      if (!row.cells[i].empty()) {
        macros.push_back({"Cell", table.rows.size() == 1 ? key : row.cells[0].plain() + "," + key,
                          row.cells[i]});
      }
    }
  }
  return macros;
}

std::string latex_comments(const std::vector<std::string>& sentences) {
  std::string out;
  for (const std::string& sentence : sentences) {
    out += "% " + printable(sentence) + "\n";
  }
  return out;
}

std::string macros_latex(std::vector<Macro> macros, const std::string& prefix,
                         const std::vector<std::string>& caveats) {
  std::string out = "% Written by proviso. Margins and lower bounds are rounded down, upper up.\n" +
                    latex_comments(caveats);
  if (!caveats.empty()) {
    macros.push_back({"Note", "caveats", joined(caveats, " ")});
  }
  std::set<std::string> kinds;
  for (const Macro& macro : macros) {
    kinds.insert(prefix + macro.kind);
  }
  for (const std::string& kind : kinds) {
    out += fmt::format(
        "\\DeclareRobustCommand*\\{0}[1]{{\\ifcsname {0}:\\detokenize{{#1}}\\endcsname\n"
        "  \\csname {0}:\\detokenize{{#1}}\\endcsname\n"
        "  \\else\\PackageError{{proviso}}{{The check gave no {0} for '\\detokenize{{#1}}'}}{{}}"
        "\\fi}}\n",
        kind);
  }
  for (const Macro& macro : macros) {
    const auto& spans = macro.value.spans();
    const bool is_formula = spans.size() == 1 && spans[0].math;
    out += fmt::format("\\expandafter\\def\\csname {}{}:\\detokenize{{{}}}\\endcsname{{{}}}\n",
                       prefix, macro.kind, macro_key(macro.key),
                       is_formula ? "\\ensuremath{" + latex_of(*spans[0].math) + "}"
                                  : "\\textnormal{" + macro.value.latex() + "}");
  }
  return out;
}

}  // namespace proviso::report
