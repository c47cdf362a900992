#include "language/settings.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <utility>

#include "language/dashes.hpp"
#include "language/lowering.hpp"
#include "language/statements.hpp"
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

syntax::Tokens tokens_of(const Setting& setting) {
  const Position start = start_of("--set " + setting.name, setting.value);
  return syntax::Lexer(start.source->text, start).all();
}

void apply_setting(Declaration& declaration, const syntax::Tokens& tokens, const Scope& scope) {
  if (declaration.is_family() && tokens.list[0].is("[")) {
    declaration.value =
        parse_values(tokens, scope.known_names(declaration.section), declaration.indices.size());
    return;
  }
  syntax::Range range = syntax::parse_range(tokens, scope.known_names(declaration.section));
  const bool is_braced = tokens.list[0].is("{");
  if (declaration.is_family() && range.values.size() > 1 && !is_braced) {
    throw InputError("this may be a value for each member, or a range for all", range.position,
                     "write [A, B, C] for the first, or {A, B, C} for the second");
  }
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

SetSystem with_settings(const std::shared_ptr<const System>& written,
                        const std::vector<Setting>& settings,
                        const std::vector<std::string>& free) {
  const System& system = *written;
  const Scope scope(system, free);
  SetSystem result{written, system.declarations, std::vector<bool>(system.declarations.size())};
  std::multimap<std::string, std::size_t> by_name;
  for (std::size_t i = 0; !settings.empty() && i < system.declarations.size(); ++i) {
    by_name.emplace(system.declarations[i].name, i);
  }
  for (const Setting& setting : settings) {
    const std::string& name = setting.name;
    if (scope.is_extra(name)) {
      throw InputError("'" + name + "' cannot be both set and varied");
    }
    if (!by_name.contains(name)) {
      fail_on_unknown_setting(system, name);
    }
    const syntax::Tokens tokens = tokens_of(setting);
    for (auto [entry, end] = by_name.equal_range(name); entry != end; ++entry) {
      const std::size_t i = entry->second;
      const Declaration& declared = system.declarations[i];
      if (!declared.arguments.empty() || declared.kind == Declaration::Kind::result) {
        throw InputError("'" + name + "' is a " +
                             (declared.arguments.empty() ? "result" : "function") +
                             ", and cannot be set",
                         declared.position);
      }
      result.declarations[i] = declared;
      apply_setting(result.declarations[i], tokens, scope);
      result.was_set[i] = true;
    }
  }
  return result;
}

/// Gives each member that a run sets or frees a declaration of its own, which says what its family
/// does. From then on it is a name like any other.
class MemberSplitter {
 public:
  MemberSplitter(const System& system, const std::vector<Setting>& settings,
                 std::vector<std::string> free)
      : system_(std::make_shared<System>(system)) {
    std::vector<Setting> shaping;
    for (const Setting& setting : settings) {
      const std::vector<std::size_t> families = families_named(setting.name);
      const auto is_its_member = [&](const auto& other) {
        return other.name != setting.name && family_of(other.name) == setting.name;
      };
      const bool is_by_member = std::ranges::any_of(families, [&](std::size_t family) {
        return system_->declarations[family].is_variable();
      });
      if (!families.empty()) {
        std::erase_if(system_->declarations, is_its_member);
        std::erase_if(settings_, is_its_member);
      }
      if (!is_by_member && family_of(setting.name) == setting.name) {
        shaping.push_back(setting);
      }
      settings_.push_back(setting);
    }
    std::erase_if(free, [&](const std::string& name) { return !families_named(name).empty(); });
    auto set = std::make_shared<System>();
    set->sections = system_->sections;
    set->declarations = with_settings(system_, shaping, free).declarations;
    lowering_.emplace(std::move(set), free);
  }

  SetSystem apply(BindOptions& options) {
    std::vector<Setting> settings;
    std::set<std::string> set_names;
    for (const Setting& setting : settings_) {
      for (const Setting& one : split(setting)) {
        if (one.name != setting.name && std::ranges::count(options.free, one.name) > 0) {
          continue;
        }
        declare(one.name);
        settings.push_back(one);
        set_names.insert(one.name);
      }
    }
    for (const std::string& name : std::exchange(options.free, {})) {
      const std::vector<std::string> members = members_to_free(name, options.frees_families);
      const std::size_t before = options.free.size();
      std::ranges::copy_if(members, std::back_inserter(options.free), [&](const auto& member) {
        return member == name || !set_names.contains(member);
      });
      if (options.free.size() == before) {
        throw InputError("every member of '" + name + "' is set, so none is left to vary");
      }
    }
    std::ranges::for_each(options.free, [&](const std::string& name) { declare(name); });
    std::ranges::move(added_, std::back_inserter(system_->declarations));
    return with_settings(system_, settings, options.free);
  }

 private:
  /// Sections side by side may each have one.
  [[nodiscard]] std::vector<std::size_t> families_named(const std::string& name) const {
    std::vector<std::size_t> found;
    for (std::size_t i = 0; i < system_->declarations.size(); ++i) {
      if (system_->declarations[i].is_family() && system_->declarations[i].name == name) {
        found.push_back(i);
      }
    }
    return found;
  }

  std::vector<std::string> members_to_free(const std::string& name, bool frees_families) {
    const std::vector<std::size_t> families = families_named(name);
    if (families.empty()) {
      return {name};
    }
    std::vector<std::string> members;
    for (const std::size_t family : families) {
      const FamilyShape& shape = lowering_->shape_of(family);
      for (std::size_t i = 0; i < shape.size(); ++i) {
        if (std::string member = shape.name_of(name, i);
            family == families[0] || std::ranges::count(members, member) == 0) {
          members.push_back(std::move(member));
        }
      }
    }
    if (!frees_families || members.empty()) {
      throw InputError("'" + name + "' is a family, and one number is needed here", {},
                       members.empty() ? "" : "name a member, such as '" + members[0] + "'");
    }
    return members;
  }

  /// A family of variables is set member by member, as each is then compared with its range.
  std::vector<Setting> split(const Setting& setting) {
    const std::vector<std::size_t> families = families_named(setting.name);
    if (std::ranges::none_of(families, [&](std::size_t family) {
          return system_->declarations[family].is_variable();
        })) {
      return {setting};
    }
    std::vector<Setting> settings;
    for (const std::size_t family : families) {
      Declaration set = system_->declarations[family];
      apply_setting(set, tokens_of(setting), lowering_->scope());
      const FamilyShape& shape = lowering_->shape_of(family);
      require_lengths(set, shape);
      for (std::size_t i = 0; i < shape.size(); ++i) {
        const syntax::Node* item = written_value(set, shape, i);
        settings.push_back(
            {shape.name_of(setting.name, i), item != nullptr ? to_text(*item) : setting.value});
      }
    }
    return settings;
  }

  void declare(const std::string& name) {
    const std::string family_name = family_of(name);
    if (family_name == name || !declared_.insert(name).second) {
      return;
    }
    std::string hint = "no family '" + family_name + "' is declared";
    bool is_known = false;
    for (const std::size_t index : families_named(family_name)) {
      const Declaration& family = lowering_->system()->declarations[index];
      const FamilyShape& shape = lowering_->shape_of(index);
      const std::optional<std::size_t> member = shape.member_named(name);
      hint = "its family is " + family.name + to_text(family.indices);
      is_known = is_known || member;
      if (member && !lowering_->scope().find(name, family.section)) {
        const syntax::Node* value = written_value(family, shape, *member);
        added_.push_back({family.kind,
                          name,
                          {},
                          value != nullptr ? std::optional(*value) : std::nullopt,
                          family.range,
                          family.section,
                          family.position});
      }
    }
    if (!is_known) {
      throw InputError(system_->file + " has no member " + name, {}, hint);
    }
  }

  std::shared_ptr<System> system_;
  std::vector<Setting> settings_;
  std::optional<Lowering> lowering_;
  std::vector<Declaration> added_;
  std::set<std::string> declared_;
};

}  // namespace

std::string canonical_name(const std::string& name) {
  syntax::Lexer lexer(name, {});
  std::optional<std::string> read = lexer.name();
  try {
    if (const std::optional<syntax::Tokens> indices = read ? lexer.indices() : std::nullopt) {
      read = member_name(*read, *indices);
    }
  } catch (const InputError&) {
    return name;
  }
  return read && lexer.at_end_of_statement() ? *read : name;
}

SetSystem apply_settings(const std::shared_ptr<const System>& system, BindOptions& options) {
  std::vector<Setting> settings = options.settings;
  std::set<std::string> named(options.free.begin(), options.free.end());
  for (Setting& setting : settings) {
    setting.name = canonical_name(setting.name);
    named.insert(setting.name);
  }
  const bool names_families =
      std::ranges::any_of(named, [](const std::string& name) { return family_of(name) != name; }) ||
      std::ranges::any_of(system->declarations, [&](const Declaration& declaration) {
        return declaration.is_family() && named.contains(declaration.name);
      });
  return names_families ? MemberSplitter(*system, settings, options.free).apply(options)
                        : with_settings(system, settings, options.free);
}

}  // namespace proviso
