#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "expr/claim.hpp"
#include "language/system.hpp"

namespace proviso {

/// One --set NAME=VALUE: a value ("1/(5m^2)") or a range ("4..inf", "4,5,10", "[0,1/12]"). The name
/// may be a member ("w[3]"). For a family, square brackets hold a list.
struct Setting {
  std::string name;
  std::string value;
};

struct BindOptions {
  /// Of two settings of one name, the later counts.
  std::vector<Setting> settings{};
  /// Names, declared or new, that stay Expr variables without a range: no Claim lists them among
  /// its variables, so the caller substitutes values for them or adds ranges.
  std::vector<std::string> free{};
  /// The ids of the conditions to keep; all if empty. A Condition::shared_id keeps every copy.
  std::vector<std::string> only{};
  /// Whether a family among `free` stands for its members that are not set. Otherwise it is
  /// refused.
  bool frees_families = false;
};

struct BoundCondition {
  /// Lives as long as BoundSystem::system.
  const Condition* written = nullptr;
  /// Its links are BoundSystem::links_of the formula.
  Claim claim;
};

/// A declared name with what it stands for in this run.
struct BoundName {
  const Declaration* declared = nullptr;
  /// The declaration after the settings: a `param` given a range is a variable here.
  Declaration written;
  bool was_set = false;
  /// In terms of variables and free names. A variable stands for itself, even if it has one value.
  Expr value;
  /// For a family, whose `value` means nothing: the name and the value of each member.
  std::vector<std::pair<std::string, Expr>> members{};
};

/// A formula and its place in the input.
struct Excerpt {
  std::string text;
  Position position;
};

class Environment;

/// A System with values for its parameters. Its member functions may not run on two threads at
/// once.
struct BoundSystem {
  /// With a declaration for each member of a family that is set or free.
  std::shared_ptr<const System> system;
  BindOptions options;
  std::vector<BoundCondition> conditions;
  /// Every declared name but the functions, in the order of declaration.
  std::vector<BoundName> names;
  /// The variables outside sections, each after those that its ends mention.
  std::vector<Variable> variables;
  std::shared_ptr<Environment> environment;

  /// A name declared outside sections, or nullptr.
  [[nodiscard]] const BoundName* find(const std::string& name) const;

  /// Reads an expression in the system's names; `origin`, such as "--minimize", names it in errors.
  [[nodiscard]] Expr expression(const std::string& text, const std::string& origin) const;
  /// The same, as a syntax tree.
  [[nodiscard]] syntax::Node parse(const std::string& text, const std::string& origin) const;
  /// Values for the names that the binders around a formula bind, the innermost last. A family has
  /// one for each member, as first_case gives them.
  using Bindings = std::vector<std::pair<std::string, Expr>>;
  /// The value of a formula that stands in `section`. Throws InputError for an unknown name.
  [[nodiscard]] Expr lower(const syntax::Node& node, SectionId section = top_level,
                           const Bindings& bindings = {}) const;
  /// The range of a binder over neither a list nor a family, for a variable of its own name.
  [[nodiscard]] Variable range_of(const syntax::Node& binder, SectionId section = top_level,
                                  const Bindings& bindings = {}) const;
  /// For `forall` or `exists` over a family: the members in the first case whose formula is wanted.
  /// Nothing if there is none, or if the quantifier is not unfolded.
  [[nodiscard]] std::optional<Bindings> first_case(
      const syntax::Node& binder, SectionId section, const Bindings& bindings,
      const std::function<bool(const Expr&)>& is_wanted) const;
  /// The links of a claim of `formula`: one for each relation of a chain, also under `and` and an
  /// unfolded `forall`, and {F, >, 0} for any other part F. If one of several parts may lack a
  /// value, they stay together.
  [[nodiscard]] std::vector<Comparison> links_of(const syntax::Node& formula,
                                                 SectionId section = top_level,
                                                 const Bindings& bindings = {}) const;
  /// The same for an assumption, as it stands in claims.
  [[nodiscard]] std::vector<Comparison> links_of(const Assumption& assumption) const;

  /// `links` over the variables and assumptions that a condition in `section` would get.
  [[nodiscard]] Claim claim_of(std::vector<Comparison> links, SectionId section = top_level) const;
  /// `claim`, with the declared variables that it mentions but lacks, and their assumptions. A part
  /// of a condition may have a variable that the whole has lost, as in x < 1 => 0 < 1.
  [[nodiscard]] Claim completed(Claim claim, SectionId section) const;

  /// The formula that a variable is there: true, unless it belongs to a family whose size varies.
  [[nodiscard]] Expr presence_of(const std::string& variable, SectionId section) const;

  /// For each of condition.claim.assumptions, the statement that it is a part of.
  [[nodiscard]] std::vector<const Assumption*> assumed_by(const BoundCondition& condition) const;

  /// The innermost formula of `condition`, or of what it uses, that gives rise to `subexpression`.
  [[nodiscard]] Excerpt locate(const Condition& condition, const Expr& subexpression) const;
};

/// Throws InputError for an unknown name or id, a bad setting, a parameter without a value, a
/// cyclic definition, or constant ends that leave a range empty.
BoundSystem bind_system(std::shared_ptr<const System> system, BindOptions options = {});

/// A name as the language spells it: "α" and "\alpha" give "alpha", and "r[1, 2]" gives "r[1,2]".
/// Other text stays as it is.
std::string canonical_name(const std::string& name);

}  // namespace proviso
