#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <unordered_map>
#include <vector>

#include "language/bind.hpp"
#include "language/formula.hpp"
#include "language/scope.hpp"

namespace proviso {

/// How deep formulas may nest, counting through the names and functions that they use.
inline constexpr int max_definition_depth = 2000;
/// The operations that expanding functions may take, and how many more each written call allows.
inline constexpr std::int64_t max_expansion_steps = 200'000;
inline constexpr std::int64_t expansion_steps_per_call = 100;
inline constexpr std::int64_t expansion_steps_per_unfolded_call = 1000;

/// Throws InputError if a family's value is a list that does not have one item for each member.
void require_lengths(const Declaration& family, const FamilyShape& shape);
/// What a family's declaration gives a member; null if it has no value.
const syntax::Node* written_value(const Declaration& family, const FamilyShape& shape,
                                  std::size_t member);

/// Gives the formulas of a System their values, expanding each name once.
class Lowering : private FormulaLowering {
 public:
  using Bindings = BoundSystem::Bindings;

  /// `system` has the settings applied already. `free` names stay variables without a range.
  Lowering(std::shared_ptr<const System> system, const std::vector<std::string>& free);

  [[nodiscard]] const std::shared_ptr<const System>& system() const { return system_; }
  [[nodiscard]] const Scope& scope() const { return scope_; }

  Expr lower(const syntax::Node& node, SectionId section, const Bindings& bindings = {});
  std::vector<Comparison> links_of(const syntax::Node& formula, SectionId section,
                                   const Bindings& bindings = {});
  /// The range of a binder over neither a list nor a family, for a variable of its own name.
  Variable range_of(const syntax::Node& binder, SectionId section, const Bindings& bindings = {});

  /// See BoundSystem::first_case.
  std::optional<Bindings> first_case(const syntax::Node& binder, SectionId section,
                                     const Bindings& bindings,
                                     const std::function<bool(const Expr&)>& is_wanted);
  /// The numbers that unfolded binders give their names around the formula in hand.
  [[nodiscard]] Bindings bound_numbers() const;

  /// What a declaration stands for; for a function, with its arguments as variables. A family of
  /// variables gives its first member, and any other family a variable of its name.
  Expr value_of(std::size_t declaration);
  const FamilyShape& shape_of(std::size_t family);
  Expr member_of(std::size_t family, std::size_t member);

  /// The variables met so far, each after those that its ends mention.
  [[nodiscard]] const std::vector<Variable>& variables() const { return variables_; }
  /// The index in variables() of a name; nothing if it is free.
  [[nodiscard]] std::optional<std::size_t> variable_index(const std::string& name,
                                                          SectionId section) const;

  /// The formula that one of variables() is there: true, unless the size of its family varies.
  [[nodiscard]] const Expr& presence_of(std::size_t variable) const { return presences_[variable]; }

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
    /// The section of the outermost caller, whose variables the arguments may hold.
    SectionId viewpoint = top_level;
    std::map<std::string, Argument> arguments{};
    std::optional<std::size_t> declaration{};
    /// That of the declaration, or of one of its members.
    std::string name{};
    int depth = 0;
    /// In the body of a function that calls itself: that function.
    std::optional<Expr> itself{};
  };
  class Entered;

  Expr apply(const syntax::Node& node, std::span<const Expr> arguments) override;
  Expr select(const syntax::Node& node, std::span<const Expr> indices) override;
  [[nodiscard]] Span span_of_declared(const std::string& variable) const override;
  void lowered(const syntax::Node& node, const Expr& value) override;
  void unfolded(const syntax::Node& binder, const BoundFamily& family,
                const Expr& formula) override;
  Expr call(std::size_t declaration, std::span<const Expr> arguments);
  Expr recurrence_of(std::size_t declaration);
  Frame frame_for(std::size_t declaration);
  Frame frame_for(std::size_t declaration, const std::string& name, int height);
  Context context_with(const Bindings& bindings);
  static int height_of(const syntax::Node& node);
  Variable declared_variable(std::size_t declaration);
  void add_variable(const Variable& variable, SectionId section, const Expr& presence);

  // In declared_families.cpp.
  std::vector<std::optional<Expr>>& members_of(std::size_t family);
  Expr value_of_family(std::size_t declaration);
  Expr presence_of_member(const Declaration& member);

  std::shared_ptr<const System> system_;
  Scope scope_;
  std::vector<Frame> frames_;
  std::vector<std::optional<Expr>> values_;
  std::vector<Variable> variables_;
  std::vector<Expr> presences_;
  std::vector<Span> variable_spans_;
  /// For each section, the indices of its variables by name.
  std::vector<std::unordered_map<std::string, std::size_t>> variable_indices_;
  std::map<std::size_t, FamilyShape> shapes_;
  std::map<std::size_t, std::vector<std::optional<Expr>>> members_;
  std::size_t member_count_ = 0;
  std::function<void(const syntax::Node&, const BoundFamily&, const Expr&)> case_listener_;
  std::vector<bool> is_recursive_;
  std::map<std::size_t, Expr> recurrences_;
  /// Keyed by a hash of the function and its arguments.
  struct Call {
    std::size_t declaration = 0;
    SectionId viewpoint = top_level;
    bool is_sketch = false;
    bool is_trial = false;
    std::vector<Expr> arguments;
    Expr value;
  };
  std::multimap<std::size_t, Call> calls_;
  std::int64_t steps_left_ = max_expansion_steps;
};

/// Keeps a frame on the stack, with a context of its own, for as long as it lives.
class Lowering::Entered {
 public:
  Entered(Lowering& lowering, Frame frame, Context context = {});
  Entered(const Entered&) = delete;
  Entered& operator=(const Entered&) = delete;
  ~Entered();

 private:
  Lowering& lowering_;
  Context outer_;
};

}  // namespace proviso
