#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <set>
#include <vector>

#include "prove/linear/diagnosis.hpp"
#include "prove/linear/plan.hpp"
#include "prove/search/search.hpp"

namespace proviso::proof::arithmetic {

/// Up to this depth a goal is the caller's, perhaps pinned or restated once.
inline constexpr int callers_depth = 3;

/// Keeps the recursion, here and in the kernel, inside a worker thread's stack.
inline constexpr int max_case_depth = 600;

/// What a linear program shows. All is empty if work ran out.
struct Finding {
  std::optional<Combination> refutation;
  /// With a flaw, `rough_point` is set; without one, `point` is in the region.
  std::optional<Flaw> flaw;
  std::vector<double> rough_point;
  std::vector<Rational> point;
};

/// A depth-first search through the cases of a goal. A subclass says what to do at a node; this
/// splits cases, and leaves out a split as soon as one case is refuted without it (backjumping).
class CaseSearch {
 public:
  /// `goal` must outlive this. Work is charged to `search` at the end.
  CaseSearch(Search& search, const Goal& goal, std::int64_t work);
  CaseSearch(const CaseSearch&) = delete;
  CaseSearch& operator=(const CaseSearch&) = delete;
  virtual ~CaseSearch();

  /// Supposes that the claim is false. Requires that it evidently has a value.
  Outcome settle();
  [[nodiscard]] bool ran_out() const { return budget_.exhausted(); }

 protected:
  /// Refutes what is assumed. Null ends the search: with `witness_` set, or without an answer.
  virtual SharedPlan explore() = 0;

  /// Requires a result of `lemma`. The proof is for the goal, whatever further facts it has.
  virtual Derivation proof_of_lemma(Id /*id*/) { return nullptr; }
  /// The signs that the linear program asks of a given. With fewer than its own, a refutation
  /// proves nothing.
  [[nodiscard]] virtual Signs required_signs(Id id) const { return system_[id].fact.signs; }

  /// A fact that is expected to be true throughout the goal's region, so that any case may assume
  /// it. It is proved once, at the head of the proof, and only if that cites it.
  Id lemma(const Fact& fact) { return *lemmas_.insert(system_.fact(fact)).first; }
  /// Assumes the ends and the facts, and explores.
  SharedPlan explore_region(const Ids& facts);
  /// Also assumes the laws of its atoms. It lasts until the case that is being explored ends.
  void assume(Id id);
  [[nodiscard]] bool is_assumed(Id id) const { return id < std::ssize(is_on_) && is_on_[id]; }

  struct Checkpoint {
    std::size_t givens;
    Relaxation::Mark mark;
  };
  [[nodiscard]] Checkpoint checkpoint() const {
    return {assumed_.givens.size(), relaxation_.mark()};
  }
  /// Takes back what was assumed since.
  void go_back(const Checkpoint& earlier);

  /// Fills in the columns that a relaxation does not have.
  using Completion = std::function<void(std::vector<Rational>&)>;
  /// Solves in doubles, and in rationals if that finds no flaw or no clear answer.
  Finding examine(Relaxation& relaxation, const Completion& complete = {});

  /// Requires a flaw that is not nonlinear.
  SharedPlan repair(const Flaw& flaw);
  SharedPlan split(const Split& rule);
  /// Requires that its expression evidently has a value.
  SharedPlan split_on(const Fact& fact);

  /// The variables' values in a solution.
  Assignment assignment_at(const std::vector<Rational>& point);
  bool spend(std::int64_t work) { return budget_.spend(work + system_.expander().take_work()); }

  Search& search_;
  const Goal& goal_;
  Budget budget_;
  System system_;
  Relaxation relaxation_;
  Assumed assumed_;
  /// The goal's box in the case that is being explored.
  Box box_;
  std::optional<Assignment> witness_;
  /// Where the next linear program starts. Each case begins with its parent's.
  linear::Basis basis_;
  int depth_ = 0;

 private:
  using Preparation = std::function<void(std::size_t)>;
  SharedPlan branch(Rule rule, const std::vector<Ids>& cases, std::vector<std::size_t> order,
                    Ids needs, const Preparation& prepare = {});
  SharedPlan split_whole(const Flaw& flaw);

  Derivation derivation_after(const Plan& plan, Ids facts);

  std::int64_t allowance_;
  std::set<Id> lemmas_;
  std::vector<bool> is_on_;
};

/// About a minute, and more with --effort. Where a search through cases is complete, no other
/// method is likely to do better, so it gets this much at once rather than starting anew each pass.
std::int64_t complete_work(const Search& search);

/// Whether it evidently has a value throughout the goal's region.
bool has_value(Search& search, const Goal& goal, const Expr& expr);

}  // namespace proviso::proof::arithmetic
