#pragma once

// A system's formulas in Coq, as their author wrote them. This is the part of the export that a
// reader has to compare with the source; a fault anywhere else only keeps the file from compiling.

#include <set>

#include "export/coq/terms.hpp"
#include "language/bind.hpp"
#include "language/scope.hpp"

namespace proviso::coq {

/// A formula with every name replaced by its definition.
struct Unfolded;
using UnfoldedPointer = std::shared_ptr<const Unfolded>;
struct Unfolded {
  std::string text;
  /// A leaf's value.
  Expr value{};
  /// Proves that a leaf's text is that of its value, or that the text equals the first operand's.
  enum class Kind { exact, decimal, operation, natural_power, abbreviation } kind = Kind::exact;
  Operation op = Op::number;
  std::vector<UnfoldedPointer> operands{};
  std::string law{};
};

/// What a formula needs to have a value: one operation's requirement, or those of a definition.
struct Need {
  std::string shown;
  /// As in Requirement; no operand for a definition.
  UnfoldedPointer operand{};
  Signs signs = Signs::any;
  UnfoldedPointer exponent{};
  std::vector<Need> parts{};

  [[nodiscard]] std::string unfolded() const;
};

struct Formula {
  /// How loosely `shown` binds.
  enum class Level { atom, application, power, sign, product, sum };

  std::string shown;
  Level level = Level::atom;
  UnfoldedPointer unfolded{};
  std::vector<Need> needs{};
  /// The declarations of the variables that it depends on, and the Coq definitions.
  std::set<std::size_t> variables{};
  std::set<std::string> definitions{};

  /// Adds what `other` needs and uses.
  void absorb(const Formula& other);
};

/// Reads formulas, and collects a Coq definition for each name that they use.
class Formulas {
 public:
  explicit Formulas(const BoundSystem& bound);
  Formulas(const Formulas&) = delete;
  Formulas& operator=(const Formulas&) = delete;

  Formula read(const syntax::Node& node, SectionId section);
  /// A declared name that is no function.
  Formula read_name(std::size_t declaration);

  /// The system with the settings applied.
  [[nodiscard]] const System& system() const { return system_; }
  [[nodiscard]] const Scope& scope() const { return scope_; }
  /// What statements call a declaration, and what proofs call a variable.
  [[nodiscard]] const std::string& name_of(std::size_t declaration) const {
    return names_[declaration];
  }
  static std::string unfolded_name(std::size_t variable);
  /// An identifier like `wish` that nothing else in the file has.
  std::string claim_name(const std::string& wish);

  /// Paragraphs, each after those that it uses.
  [[nodiscard]] const std::vector<std::string>& definitions() const { return definitions_; }

 private:
  using Arguments = std::map<std::string, Formula>;

  Formula read(const syntax::Node& node, SectionId section, const Arguments& arguments);
  Formula read_call(std::size_t declaration, const std::vector<Formula>& operands);
  void define(std::size_t declaration, const Formula& body, const std::string& parameters);

  System system_;
  Scope scope_;
  std::set<std::string> taken_;
  std::vector<std::string> names_;
  std::map<std::size_t, Formula> known_;
  /// For each declaration that has a definition, the name of the one for its needs, if any.
  std::map<std::size_t, std::string> domains_;
  std::map<std::string, std::string> argument_names_;
  std::vector<std::string> definitions_;
  std::size_t work_ = 0;
};

/// The term with the formula's text, and the value that the language gives it.
Term term_of(const Context& context, const Unfolded& formula);

/// Proves Need::unfolded, which must be evident.
std::string need_proof(const Context& context, const Need& need);

}  // namespace proviso::coq
