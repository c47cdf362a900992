#include "export/certificate_statement.hpp"

#include <algorithm>
#include <map>
#include <set>

#include "expr/constant.hpp"
#include "language/family.hpp"
#include "language/load.hpp"
#include "language/scope.hpp"
#include "language/spelling.hpp"
#include "support/text.hpp"
#include "verify/verify.hpp"

namespace proviso {
namespace {

std::string plain_certificate_text(const std::string& text) {
  std::string plain;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t c = next_character(text, offset);
    std::string character;
    append_character(character, c);
    if (verify::is_plain_text(character)) {
      plain += character;
    } else if (c == '"' || (c >= U'‘' && c <= U'‟') || c == U'′') {
      plain += '\'';
    } else {
      plain += c >= U'‐' && c <= U'―' ? '-' : c == '\t' ? ' ' : '?';
    }
  }
  return plain;
}

// A prime keeps the id apart from any other.
std::string plain_certificate_id(const std::string& id, std::set<std::string>& taken) {
  std::string plain = ascii_id(id);
  while (plain != id && !taken.insert(plain).second) {
    plain += '\'';
  }
  return plain;
}

// Two files or sections may give assumptions one name, but the statement is one file.
void make_headings_plain(std::vector<Assumption>& assumptions) {
  std::map<std::string, int> repeats;
  std::set<std::string> taken;
  for (Assumption& assumption : assumptions) {
    const std::string name = ascii_id(assumption.name);
    assumption.name = name;
    while (!name.empty() && !taken.insert(assumption.name).second) {
      assumption.name = name + "." + std::to_string(++repeats[name] + 1);
    }
    assumption.source = plain_certificate_text(assumption.source);
  }
}

// The checker reads lists of plain integers only; any other single value becomes an interval.
void simplify_listed_range(Declaration& declaration, const BoundSystem& bound) {
  if (!declaration.range || declaration.range->values.empty()) {
    return;
  }
  syntax::Range& range = *declaration.range;
  std::set<Rational> members;
  for (const syntax::Node& item : std::exchange(range.values, {})) {
    const Expr value = bound.lower(item, declaration.section);
    if (declaration.kind == Declaration::Kind::integer && value.is_constant()) {
      members.insert(value_of(value).exact.value_or(0));
    } else {
      range = {syntax::Range::Form::interval, item, item, false, false, {}, {}};
    }
  }
  for (const Rational& member : members) {
    range.values.push_back({syntax::Kind::number, syntax::Joint::none, member.to_string(), {}, {}});
  }
}

/// Puts each declaration after those that it uses, in the order in which binding meets them.
class DeclarationSorter {
 public:
  explicit DeclarationSorter(const System& system) : system_(system), scope_(system) {
    for (std::size_t i = 0; i < system.declarations.size(); ++i) {
      if (const Declaration& member = system.declarations[i]; member.is_member()) {
        members_.emplace(scope_.find(family_of(member.name), member.section).value_or(i), i);
      }
    }
  }

  std::vector<Declaration> sorted() {
    for (std::size_t i = 0; i < system_.declarations.size(); ++i) {
      place(i);
    }
    return std::move(sorted_);
  }

 private:
  void place(std::size_t index) {
    if (!seen_.insert(index).second) {
      return;
    }
    const Declaration& declaration = system_.declarations[index];
    if (declaration.is_member()) {
      place(scope_.find(family_of(declaration.name), declaration.section).value_or(index));
    }
    std::vector<const syntax::Node*> own_members;
    for (const syntax::Node* formula : declaration.formulas()) {
      for (const syntax::Node* name : free_names(*formula)) {
        const auto used = scope_.find(name->text, declaration.section);
        if (used == index) {
          own_members.push_back(name);
        } else if (used && std::ranges::count(declaration.arguments, name->text) == 0) {
          place(*used);
          place_members(*used, *name);
        }
      }
    }
    sorted_.push_back(declaration);
    for (const syntax::Node* member : own_members) {
      place_members(index, *member);
    }
  }

  /// Those members of `family` with a line of their own that `use` may mean.
  void place_members(std::size_t family, const syntax::Node& use) {
    const auto is_number = [](const syntax::Node& index) {
      return index.kind == syntax::Kind::number;
    };
    const bool is_plain = std::ranges::all_of(use.children, is_number);
    for (auto [entry, end] = members_.equal_range(family); entry != end; ++entry) {
      if (!is_plain || system_.declarations[entry->second].name == canonical_name(to_text(use))) {
        place(entry->second);
      }
    }
  }

  const System& system_;
  Scope scope_;
  /// By the declaration of their family.
  std::multimap<std::size_t, std::size_t> members_;
  std::set<std::size_t> seen_;
  std::vector<Declaration> sorted_;
};

}  // namespace

std::string ascii_id(const std::string& id) {
  std::string plain;
  for (std::size_t offset = 0; offset < id.size();) {
    const char32_t c = next_character(id, offset);
    plain += c < 0x80 ? std::string(1, static_cast<char>(c))
                      : std::string(syntax::letter_name(c).value_or("_"));
  }
  return plain;
}

System certificate_statement(const BoundSystem& bound, bool has_results) {
  System system = *bound.system;
  for (const BoundName& name : bound.names) {
    Declaration& declaration = system.declarations[static_cast<std::size_t>(
        name.declared - bound.system->declarations.data())];
    declaration = name.written;
    simplify_listed_range(declaration, bound);
    if (declaration.kind == Declaration::Kind::result && !has_results) {
      declaration.kind = Declaration::Kind::let;
    }
  }
  system.declarations = DeclarationSorter(system).sorted();

  std::set<std::string> ids;
  for (const Condition& condition : std::exchange(system.conditions, {})) {
    ids.insert(condition.id);
  }
  for (const BoundCondition& chosen : bound.conditions) {
    Condition& condition = system.conditions.emplace_back(*chosen.written);
    condition.id = plain_certificate_id(condition.id, ids);
    condition.description = plain_certificate_text(condition.description);
  }
  make_headings_plain(system.assumptions);
  system.title = plain_certificate_text(system.title);
  std::ranges::transform(system.premises, system.premises.begin(), plain_certificate_text);
  for (Section& section : system.sections) {
    section.title = plain_certificate_text(section.title);
  }
  return system;
}

BoundSystem bind_statement(const std::vector<std::string>& lines, const std::string& name) {
  return bind_system(
      parse_system(std::make_shared<const Source>(Source{name, joined(lines, "\n")})));
}

bool is_same_claim(const Claim& a, const Claim& b) {
  const auto same_link = [](const Comparison& x, const Comparison& y) {
    return x.margin() == y.margin() && x.wanted() == y.wanted();
  };
  return a.variables == b.variables &&
         std::ranges::equal(a.assumptions, b.assumptions, same_link) &&
         std::ranges::equal(a.links, b.links, same_link);
}

}  // namespace proviso
