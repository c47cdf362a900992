#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "expr/claim.hpp"
#include "kernel/kernel.hpp"

namespace proviso {
namespace proof {

/// The range that a variable's ends give as far as they are numbers; nothing if it is empty. Each
/// other end is appended to `facts`.
std::optional<Range> range_and_facts(const Variable& variable, std::vector<Fact>& facts);

/// A claim as goals, all of which must hold. Ends that are numbers go into the box; the other ends,
/// and then the assumptions, are facts, those that always have a value first. There is a goal for
/// each fact that may have no value, given the facts before it, and then one for each link.
/// Empty if a range is.
std::vector<Goal> goals_of(const Claim& claim);

/// `function` is continuous, and changes sign as `variable` goes from `lower` to `upper`. Alone,
/// it has a zero there (Bolzano). Several, in each other's variables, have a common zero in their
/// box if each goes from <= 0 on its lower face to >= 0 on its upper one (Poincare and Miranda).
struct Bracket {
  std::string variable;
  Rational lower;
  Rational upper;
  Expr function;
};

/// A point. Each variable has a value without variables, except those of the brackets, which are at
/// the zero of their functions. An integer variable's value is a number.
struct Location {
  Substitution values;
  std::vector<Bracket> brackets{};

  /// The box of the brackets.
  [[nodiscard]] Box box() const;
};

/// The goals that show `location` to be a point of `goal`'s region at which `findings` are true:
/// for each bracket, that its function has a value throughout, and its signs on the two faces (for
/// a lone bracket, that their product is not positive); then each finite end of each real side (for
/// a side with none, that its value exists); each fact; each finding. Nothing if the location is
/// malformed or an integer is outside its range.
std::optional<std::vector<Goal>> goals_at(Kernel& kernel, const Goal& goal,
                                          const Location& location,
                                          const std::vector<Fact>& findings);

/// Why a goal is wrong at a point.
struct Refutation {
  /// An index into goals_of(claim).
  std::size_t goal = 0;
  Location location;
  /// A division, call, power, formula or `if` that the goal's claim needs, and that has no value.
  /// If there is none, the claim has a value of an unwanted sign.
  std::optional<Expr> undefined{};
  /// For a power: 0 to a negative power, rather than a negative base to a fractional one.
  bool zero_base = false;
};

/// The facts that make `goal` wrong in the stated way.
std::vector<Fact> findings_of(const Goal& goal, const Refutation& refutation);

}  // namespace proof

/// For `holds`, a proof of each of goals_of(claim). For `fails` and `undefined`, a refutation and a
/// proof of each of goals_at(its goal, its location, its findings).
struct Evidence {
  std::optional<proof::Refutation> refutation;
  std::vector<proof::Proof> proofs;

  /// Whether the theorems are the ones that `goals`, which are goals_of(claim), call for.
  [[nodiscard]] bool settles(std::span<const proof::Goal> goals) const;
};

}  // namespace proviso
