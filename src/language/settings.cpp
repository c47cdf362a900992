#include "language/settings.hpp"

#include <algorithm>

#include "language/dashes.hpp"
#include "language/scope.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using Form = syntax::Range::Form;

/// 0..0.1 is the one integer 0, which is not what anybody means by it.
void refuse_fractional_end(const std::optional<syntax::Node>& end) {
  if (!end) {
    return;
  }
  const std::optional<Rational> number = Rational::parse(to_text(*end));
  if (number && !number->is_integer()) {
    throw InputError("A..B ranges over integers, and " + to_text(*end) + " is not one",
                     end->position, "write [A, B] for the reals from A to B");
  }
}

void apply_setting(Declaration& declaration, const syntax::Tokens& tokens, const Scope& scope) {
  syntax::Range range = syntax::parse_range(tokens, scope.known_names(declaration.section));
  const bool is_braced = tokens.list[0].is("{");
  if (range.values.size() == 2 && declaration.kind != Declaration::Kind::integer && !is_braced) {
    if (const auto comma = syntax::decimal_comma_error(tokens)) {
      throw InputError(*comma);
    }
  }
  if (declaration.kind == Declaration::Kind::integer) {
    syntax::refuse_dash_before_name(range);
  }
  if (range.form == Form::steps) {
    refuse_fractional_end(range.lower);
    refuse_fractional_end(range.upper);
  }
  if (range.values.size() == 1 && !declaration.is_variable()) {
    declaration.value = std::move(range.values[0]);
    return;
  }
  if (range.values.size() != 1) {
    declaration.kind =
        range.form == Form::interval ? Declaration::Kind::real : Declaration::Kind::integer;
  }
  declaration.value.reset();
  declaration.range = std::move(range);
}

[[noreturn]] void fail_on_unknown_setting(const System& system, const std::string& name) {
  std::vector<std::string> names;
  for (const Declaration& declaration : system.declarations) {
    const bool is_input = declaration.is_variable() || declaration.kind == Declaration::Kind::param;
    if (is_input && std::find(names.begin(), names.end(), declaration.name) == names.end()) {
      names.push_back(declaration.name);
    }
  }
  std::string hint = did_you_mean(name, names);
  if (hint.empty() && !names.empty()) {
    hint = "its variables and parameters are " + joined(names, ", ");
  }
  throw InputError(
      "cannot set unknown name '" + name + "': " + system.file + " does not declare it", {}, hint);
}

}  // namespace

std::string canonical_name(const std::string& name) {
  syntax::Lexer lexer(name, {});
  const std::optional<std::string> read = lexer.name();
  return read && lexer.at_end_of_statement() ? *read : name;
}

SetDeclarations apply_settings(const System& system, const BindOptions& options) {
  const Scope scope(system, options.free);
  SetDeclarations result{system.declarations, std::vector<bool>(system.declarations.size())};
  for (const Setting& setting : options.settings) {
    const std::string name = canonical_name(setting.name);
    if (scope.is_extra(name)) {
      throw InputError("'" + name + "' cannot be both set and varied");
    }
    const Position start = start_of("--set " + name, setting.value);
    const syntax::Tokens tokens = syntax::Lexer(start.source->text, start).all();
    bool is_known = false;
    for (std::size_t i = 0; i < system.declarations.size(); ++i) {
      const Declaration& declared = system.declarations[i];
      if (declared.name != name) {
        continue;
      }
      if (!declared.arguments.empty() || declared.kind == Declaration::Kind::result) {
        throw InputError("'" + name + "' is a " +
                             (declared.arguments.empty() ? "result" : "function") +
                             ", and cannot be set",
                         declared.position);
      }
      result.declarations[i] = declared;
      apply_setting(result.declarations[i], tokens, scope);
      result.was_set[i] = true;
      is_known = true;
    }
    if (!is_known) {
      fail_on_unknown_setting(system, name);
    }
  }
  return result;
}

}  // namespace proviso
