#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <vector>

#include "language/formula.hpp"
#include "language/scope.hpp"

namespace proviso {

/// How deep formulas may nest, counting through the names and functions that they use.
inline constexpr int max_definition_depth = 2000;
/// The operations that expanding functions may take, and how many more each written call allows.
inline constexpr std::int64_t max_expansion_steps = 200'000;
inline constexpr std::int64_t expansion_steps_per_call = 100;

/// Gives the formulas of a System their values, expanding each name once.
class Lowering : private FormulaLowering {
 public:
  /// `system` has the settings applied already. `free` names stay variables without a range.
  Lowering(std::shared_ptr<const System> system, const std::vector<std::string>& free);

  [[nodiscard]] const std::shared_ptr<const System>& system() const { return system_; }
  [[nodiscard]] const Scope& scope() const { return scope_; }

  Expr lower(const syntax::Node& node, SectionId section);
  std::vector<Comparison> links_of(const syntax::Node& formula, SectionId section);

  /// What a declaration stands for; for a function, with its arguments as variables.
  Expr value_of(std::size_t declaration);

  /// The variables met so far, each after those that its ends mention.
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  /// The index in variables() of a name; nothing if it is free.
  [[nodiscard]] std::optional<std::size_t> variable_index(const std::string& name,
                                                          SectionId section) const;

  /// If set, hears the value of each formula, after those inside it.
  std::function<void(const syntax::Node&, const Expr&)> listener;

 private:
  struct Argument {
    Expr value;
    bool was_used = false;
    /// Whether it was used outside every `if` and binder, so that the body has no value where it
    /// has none.
    bool is_needed = false;
  };
  /// What the formula in hand can see.
  struct Frame {
    SectionId section = top_level;
    std::map<std::string, Argument> arguments{};
    std::optional<std::size_t> declaration{};
    int depth = 0;
    int open_choices = 0;
    /// The names that binders bind, the innermost last.
    std::vector<std::pair<std::string, Expr>> bound{};
  };
  class Entered;

  Expr apply(const syntax::Node& node, std::span<const Expr> arguments) override;
  void lowered(const syntax::Node& node, const Expr& value) override;
  Expr choose(const syntax::Node& node) override;
  Expr lower_with(const std::string& name, const Expr& value, const syntax::Node& body) override;
  Expr call(std::size_t declaration, std::span<const Expr> arguments);
  Frame frame_for(std::size_t declaration);

  std::shared_ptr<const System> system_;
  Scope scope_;
  std::vector<Frame> frames_;
  std::vector<std::optional<Expr>> values_;
  std::vector<Variable> variables_;
  std::map<std::size_t, std::size_t> variable_of_declaration_;
  /// Keyed by a hash of the function and its arguments.
  struct Call {
    std::size_t declaration = 0;
    std::vector<Expr> arguments;
    Expr value;
  };
  std::multimap<std::size_t, Call> calls_;
  std::int64_t steps_left_ = max_expansion_steps;
};

}  // namespace proviso
