#include "language/load.hpp"

#include <algorithm>
#include <iterator>
#include <map>
#include <set>
#include <tuple>

#include "language/dashes.hpp"
#include "language/family.hpp"
#include "language/includes.hpp"
#include "language/scope.hpp"
#include "support/source.hpp"

namespace proviso {
namespace {

std::optional<Declaration::Kind> declared_kind(const std::string& keyword) {
  using enum Declaration::Kind;
  static const std::map<std::string, Declaration::Kind> kinds{
      {"integer", integer}, {"real", real}, {"param", param}, {"let", let}, {"result", result}};
  const auto found = kinds.find(keyword);
  return found == kinds.end() ? std::nullopt : std::optional(found->second);
}

/// A declaration, which one in an including file may yet replace.
struct Contender {
  Declaration declaration;
  const PlacedStatement* from = nullptr;
  const syntax::Word* name = nullptr;
};

/// Formulas are parsed with the number of a family's indices, and those are formulas themselves.
std::size_t count_indices(const syntax::Word& name) {
  std::size_t count = name.indices ? 1 : 0;
  int depth = 0;
  for (std::size_t i = 0; name.indices && i < name.indices->list.size(); ++i) {
    depth += name.indices->list[i].nesting();
    count += depth == 1 && name.indices->list[i].is(",") ? 1 : 0;
  }
  return count;
}

class SystemBuilder {
 public:
  explicit SystemBuilder(const ExpandedFile& file) : file_(file) {}

  System build() {
    system_.title = file_.title;
    system_.sections = file_.sections;
    const std::vector<Contender> winners = settle_members(settle_names());
    for (const Contender& winner : winners) {
      system_.declarations.push_back(winner.declaration);
      system_.declarations.back().indices.resize(count_indices(*winner.name));
    }
    const Scope scope(system_);
    for (std::size_t i = 0; i < winners.size(); ++i) {
      Declaration& declaration = system_.declarations[i];
      if (const auto& indices = winners[i].name->indices) {
        declaration.indices = parse_indices(*indices, scope.known_names(declaration.section));
      }
      parse_definition(declaration, winners[i].from->statement, scope);
    }
    add_premises_and_assumptions(scope);
    refuse_repeated_assumption_names();
    add_conditions(scope);
    return std::move(system_);
  }

 private:
  [[nodiscard]] bool replaces(const Contender& a, const Contender& b) const {
    using enum Declaration::Kind;
    const Declaration::Kind first = a.declaration.kind;
    const Declaration::Kind second = b.declaration.kind;
    return file_.includes[a.from->file].contains(b.from->file) && first != let && second != let &&
           (first == result) == (second == result);
  }

  [[noreturn]] static void fail_on_repeat(const Contender& first, const Contender& second) {
    const bool same_file = first.from->file == second.from->file;
    throw InputError("'" + second.declaration.name + "' is already declared, at " +
                         to_string(first.declaration.position),
                     second.declaration.position,
                     same_file ? ""
                               : "only a param, a range or a result is replaced, by one in a file "
                                 "that includes it, and not from inside a section");
  }

  /// Of several declarations of a name in one section, the one that replaces all the others.
  [[nodiscard]] const Contender& winner_of(const std::vector<Contender>& rivals) const {
    const Contender* winner = rivals.data();
    std::map<std::size_t, const Contender*> by_file;
    for (const Contender& rival : rivals) {
      if (const auto [entry, is_new] = by_file.emplace(rival.from->file, &rival); !is_new) {
        fail_on_repeat(*entry->second, rival);
      }
      winner = replaces(rival, *winner) ? &rival : winner;
    }
    for (const Contender& rival : rivals) {
      if (&rival != winner && !replaces(*winner, rival)) {
        fail_on_repeat(*std::min(winner, &rival), *std::max(winner, &rival));
      }
    }
    return *winner;
  }

  [[nodiscard]] std::vector<Contender> settle_names() const {
    std::map<std::pair<SectionId, std::string>, std::size_t> group_of;
    std::vector<std::vector<Contender>> groups;
    for (const PlacedStatement& placed : file_.statements) {
      const auto kind = declared_kind(placed.statement.keyword.text);
      if (!kind) {
        continue;
      }
      for (const syntax::Word& name : placed.statement.words) {
        const auto entry = group_of.try_emplace({placed.section, name.text}, groups.size()).first;
        groups.resize(group_of.size());
        groups[entry->second].push_back(
            {{*kind, name.text, placed.statement.arguments, {}, {}, placed.section, name.position},
             &placed,
             &name});
      }
    }
    std::vector<Contender> winners;
    for (const std::vector<Contender>& group : groups) {
      const Contender& winner = winner_of(group);
      bool is_replaced = false;
      for (SectionId outer = winner.declaration.section; outer != top_level;) {
        outer = file_.sections[outer].parent;
        if (const auto entry = group_of.find({outer, winner.declaration.name});
            entry != group_of.end()) {
          const Contender& rival = winner_of(groups[entry->second]);
          // A file that is included here and further out declares its names once.
          if (rival.from->origin != winner.from->origin && !replaces(rival, winner)) {
            fail_on_repeat(rival, winner);
          }
          is_replaced = true;
        }
      }
      if (!is_replaced) {
        winners.push_back(winner);
      }
    }
    return winners;
  }

  /// A member that is declared by itself goes with its family when that is replaced.
  [[nodiscard]] std::vector<Contender> settle_members(const std::vector<Contender>& all) const {
    std::multimap<std::string, const Contender*> by_name;
    for (const Contender& contender : all) {
      by_name.emplace(contender.declaration.name, &contender);
    }
    const auto is_kept = [&](const Contender& member) {
      const std::string name = family_of(member.declaration.name);
      for (auto [entry, end] = by_name.equal_range(name); entry != end; ++entry) {
        const Contender& family = *entry->second;
        if (file_.includes[family.from->file].contains(member.from->file)) {
          return false;
        }
        if (family.name->indices && family.declaration.section == member.declaration.section) {
          return true;
        }
      }
      throw InputError("'" + member.declaration.name + "' is one member, but no family '" + name +
                           "' is declared in this section",
                       member.declaration.position,
                       "a family is declared with the range of its index: " + name + "[1..5]");
    };
    std::vector<Contender> kept;
    std::ranges::copy_if(all, std::back_inserter(kept), [&](const Contender& contender) {
      return !contender.declaration.is_member() || is_kept(contender);
    });
    return kept;
  }

  static void parse_definition(Declaration& declaration, const syntax::Statement& statement,
                               const Scope& scope) {
    using Form = syntax::Range::Form;
    const syntax::KnownNames names = scope.known_names(declaration.section, declaration.arguments);
    const bool is_real = declaration.kind == Declaration::Kind::real;
    if (!declaration.is_variable()) {
      if (statement.tokens && declaration.is_family()) {
        declaration.value = parse_values(*statement.tokens, names, declaration.indices.size());
      } else if (statement.tokens) {
        declaration.value = parse_expression(*statement.tokens, names);
      }
      return;
    }
    syntax::Range range;
    range.form = is_real ? Form::interval : Form::steps;
    if (statement.tokens) {
      range = syntax::parse_range(*statement.tokens, names);
    }
    if (!is_real) {
      syntax::refuse_dash_before_name(range);
    }
    if (is_real && (range.form == Form::steps || range.values.size() > 1)) {
      throw InputError("this is a range of integers, but '" + declaration.name + "' is real",
                       range.position, "write [A, B] for the reals from A to B");
    }
    declaration.range = std::move(range);
  }

  void add_premises_and_assumptions(const Scope& scope) {
    std::set<std::pair<std::size_t, SectionId>> copies;
    for (const PlacedStatement& placed : file_.statements) {
      if (placed.statement.keyword.text == "assume") {
        copies.emplace(placed.origin, placed.section);
      }
    }
    const auto is_assumed_further_out = [&](const PlacedStatement& placed) {
      for (SectionId outer = placed.section; outer != top_level;) {
        outer = file_.sections[outer].parent;
        if (copies.contains({placed.origin, outer})) {
          return true;
        }
      }
      return false;
    };
    std::set<std::string> premises;
    for (const PlacedStatement& placed : file_.statements) {
      const syntax::Statement& statement = placed.statement;
      if (statement.keyword.text == "assume" && !is_assumed_further_out(placed)) {
        system_.assumptions.push_back(
            {syntax::parse_formula(*statement.tokens, scope.known_names(placed.section)),
             placed.section, statement.keyword.position,
             statement.words.empty() ? "" : statement.words[0].text, statement.text.text});
      } else if (statement.keyword.text == "premise" &&
                 premises.insert(statement.text.text).second) {
        system_.premises.push_back(statement.text.text);
      }
    }
  }

  /// Two files may use one name, as neither can change the other.
  void refuse_repeated_assumption_names() const {
    std::map<std::tuple<std::size_t, SectionId, std::string>, const PlacedStatement*> named;
    std::vector<const PlacedStatement*> all;
    for (const PlacedStatement& placed : file_.statements) {
      if (placed.statement.keyword.text == "assume" && !placed.statement.words.empty()) {
        named.emplace(std::tuple(placed.file, placed.section, placed.statement.words[0].text),
                      &placed);
        all.push_back(&placed);
      }
    }
    for (const PlacedStatement* placed : all) {
      const syntax::Word& name = placed->statement.words[0];
      for (SectionId seen = placed->section;; seen = file_.sections[seen].parent) {
        const auto rival = named.find({placed->file, seen, name.text});
        if (rival != named.end() && rival->second->origin != placed->origin) {
          throw InputError("there is already an assumption '" + name.text + "', at " +
                               to_string(rival->second->statement.words[0].position),
                           name.position, "join the two with 'and', or give each its own name");
        }
        if (seen == top_level) {
          break;
        }
      }
    }
  }

  [[noreturn]] static void fail_on_duplicate(const syntax::Word& first, const syntax::Word& id) {
    throw InputError(
        "duplicate id: there is already a condition '" + id.text + "', at " +
            to_string(first.position),
        id.position,
        first.position.source == id.position.source
            ? ""
            : "to replace an included condition, write include \"...\" except " + id.text);
  }

  void add_conditions(const Scope& scope) {
    std::map<std::string, const PlacedStatement*> owners;
    for (const PlacedCondition& condition : file_.conditions) {
      if (condition.is_dropped) {
        continue;
      }
      const PlacedStatement& placed = file_.statements[condition.statement];
      const syntax::Word& id = placed.statement.words[0];
      const PlacedStatement& owner = *owners.emplace(id.text, &placed).first->second;
      if (owner.origin != placed.origin) {
        fail_on_duplicate(owner.statement.words[0], id);
      }
      system_.conditions.push_back(
          {condition.id, placed.statement.text.text,
           syntax::parse_formula(*placed.statement.tokens, scope.known_names(placed.section)),
           placed.section, id.position, condition.id == id.text ? "" : id.text});
    }
    std::set<std::string> listed;
    for (const PlacedCondition& condition : file_.conditions) {
      const PlacedStatement& placed = file_.statements[condition.statement];
      const auto owner = owners.find(placed.statement.words[0].text);
      // A copy in another scope says something else, and does not take its place.
      const bool is_replaced = owner != owners.end() && owner->second->origin != placed.origin;
      if (condition.is_dropped && !is_replaced && listed.insert(condition.id).second) {
        system_.dropped.push_back(condition.id);
      }
    }
  }

  const ExpandedFile& file_;
  System system_;
};

}  // namespace

std::shared_ptr<const System> parse_system(const std::shared_ptr<const Source>& source,
                                           const std::string& shipped) {
  const ExpandedFile expanded = expand_includes(source, shipped);
  System system = SystemBuilder(expanded).build();
  system.file = source->name;
  if (system.conditions.empty()) {
    throw InputError("the file has no condition, so there is nothing to check", {source},
                     "for example: condition 1: 2 < e");
  }
  return std::make_shared<const System>(std::move(system));
}

std::shared_ptr<const System> load_system(const std::string& file, const std::string& shipped) {
  const std::string path = file == "-" ? file : find_system(file, "", shipped);
  return parse_system(read_source(path, Quotes::keep), shipped);
}

}  // namespace proviso
