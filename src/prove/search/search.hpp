#pragma once

#include <any>
#include <cstdint>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <string_view>
#include <typeindex>
#include <unordered_map>
#include <vector>

#include "kernel/evidence.hpp"
#include "prove/search/roster.hpp"
#include "prove/search/tuning.hpp"
#include "support/budget.hpp"

namespace proviso::proof {

/// A point of a region, and a box around it for quick evaluation.
struct Sample {
  Assignment point;
  Box box;
};

/// What kind of expression it is, apart from its constants.
struct Shape {
  bool polynomial = true;
  bool rational = true;
  /// Whether it has nothing but ratios and roots.
  bool algebraic = true;
  /// Whether it has abs, min, max, floor or ceil.
  bool corners = false;
  /// Whether each branch of its abs, min and max is a polynomial.
  bool piecewise_polynomial = true;
  /// About how many terms rule Coefficients would make.
  std::int64_t dense_terms = 1;
};

struct GoalHash {
  std::size_t operator()(const Goal& goal) const;
};

class Subdivision;

/// The state of one search for proofs: the kernel, the work done and what is known so far.
/// Nothing here or in the methods is trusted: each step of a proof has passed the kernel.
class Search {
 public:
  using Tactic = std::function<Outcome(const Goal&)>;
  using Attempt = std::function<Outcome()>;

  explicit Search(Deadline deadline, Roster roster = Roster());

  /// Lets the search go on for `work` more units, with guesses nested `guesses` deep.
  /// If `eager`, the first of several attempts gets most of the work.
  void allow(std::int64_t work, int guesses, bool eager = false);

  /// Raises the work that is left to this, until the end of the `limited` attempt that it is in.
  void allow_at_least(std::int64_t work);

  /// Settles `goal` by any method.
  Outcome solve(const Goal& goal);

  /// Settles `goal` if one leaf proves it or a sample refutes it.
  Outcome glance(const Goal& goal);

  /// Applies `rule` and solves its premises, the last by `last` if there is one.
  Outcome apply(const Goal& goal, const Rule& rule, const Tactic& last = {},
                Precision bits = default_precision);
  /// As apply, with `tactics` for the last premises. An empty tactic means solve.
  Outcome apply_each(const Goal& goal, const Rule& rule, const std::vector<Tactic>& tactics,
                     Precision bits = default_precision);
  /// The proof by `rule` alone, or null.
  Proof leaf(const Goal& goal, const Rule& rule, Precision bits = default_precision);

  /// Runs `attempt` with at most `work` units. Passing a size limit counts as not settled.
  Outcome limited(std::int64_t work, const Attempt& attempt);
  /// Runs `attempt` with part of the work that is left, so that others get their turn.
  Outcome tentatively(const Attempt& attempt);
  /// The first outcome that is settled. Each attempt gets a small share of the work, and then those
  /// that ran out share the rest, so a long chain of forced steps can end.
  Outcome any_of(const std::vector<Attempt>& attempts);
  /// The first outcome that is settled, for steps that lose nothing: each gets all the work, and
  /// the next is tried only if it ends without running out.
  Outcome in_turn(const std::vector<Attempt>& attempts);
  /// Runs a step that may be repeated for ever without getting closer, if the nesting allows.
  Outcome guess(const Attempt& attempt);

  /// Runs `attempt` on the account of the method of this name, unless that is switched off.
  Outcome as_method(std::string_view name, const Attempt& attempt);
  /// The same, for a method that looks for a counterexample and confirms it.
  std::optional<Evidence> as_refuting_method(
      std::string_view name, const std::function<std::optional<Evidence>()>& attempt);
  /// Gives a method its turn, on its account. Nothing if it does not apply.
  std::optional<Outcome> take_turn(const Roster::Entry& entry, const Goal& goal);
  [[nodiscard]] const Roster& roster() const { return roster_; }

  void spend(std::int64_t work) { own_work_ += work; }
  [[nodiscard]] std::int64_t work_left() const { return limit_ - work_done(); }
  bool exhausted();
  [[nodiscard]] bool out_of_time() const { return deadline_.passed(); }
  [[nodiscard]] const Deadline& deadline() const { return deadline_; }
  /// For a method that declines a step which it cannot pay for: a later pass will try again.
  void ask_for_more_work() { ++out_of_work_; }
  /// Grows whenever a step is given up for lack of work.
  [[nodiscard]] std::int64_t times_out_of_work() const { return out_of_work_; }
  /// Grows whenever a step is given up that a later pass may finish.
  [[nodiscard]] std::int64_t times_cut_short() const { return too_deep_ + out_of_work_; }
  /// Whether the goal being solved is one that the caller gave, rather than a premise.
  [[nodiscard]] bool is_outermost() const { return depth_ <= 1; }
  /// How many goals are being solved, each for the one before.
  [[nodiscard]] int depth() const { return depth_; }
  /// Whether some step was given up at a size limit.
  [[nodiscard]] bool met_size_limit() const { return met_size_limit_; }

  Kernel& kernel() { return kernel_; }
  const Shape& shape(const Expr& expr);
  /// Some points of the goal's region, plain ones first.
  const std::vector<Sample>& samples(const Goal& goal);
  /// The one T of this search, in which a method keeps what it has learnt between passes.
  template <typename T>
  T& memory() {
    std::any& kept = memories_[typeid(T)];
    return kept.has_value() ? std::any_cast<T&>(kept) : kept.emplace<T>();
  }
  /// Where the goal's subdivision is kept between turns.
  std::shared_ptr<Subdivision>& subdivision(const Goal& goal) { return subdivisions_[goal]; }

 private:
  struct Known {
    Outcome outcome;
    bool tried_leaves = false;
    bool sampled = false;
    bool active = false;
    /// What the last attempt had, if it was not settled. A negative `work` means no attempt.
    std::int64_t work = -1;
    int guesses = 0;
    bool cut_short = false;
    bool out_of_work = false;
  };

  [[nodiscard]] std::int64_t work_done() const;
  Known& recall(const Goal& pruned);
  std::optional<Outcome> on_account(std::size_t method,
                                    const std::function<std::optional<Outcome>()>& attempt);

  Kernel kernel_;
  Deadline deadline_;
  Roster roster_;
  std::int64_t own_work_ = 0;
  std::int64_t limit_ = 0;
  int guesses_left_ = 0;
  bool eager_ = false;
  int depth_ = 0;
  /// The times that guesses or depth ran out, and that work did.
  std::int64_t too_deep_ = 0;
  std::int64_t out_of_work_ = 0;
  bool met_size_limit_ = false;
  std::unordered_map<Goal, Known, GoalHash> known_;
  std::unordered_map<Goal, std::vector<Sample>, GoalHash> samples_;
  std::unordered_map<Goal, std::shared_ptr<Subdivision>, GoalHash> subdivisions_;
  std::unordered_map<Expr, Shape> shapes_;
  std::unordered_map<std::type_index, std::any> memories_;
};

/// Whether the fact narrows the region, rather than only recording that something has a value.
inline bool restricts(const Fact& fact) { return fact.signs != Signs::any; }

/// Whether a fact narrows the goal's region.
bool is_constrained(const Goal& goal);

/// The claim, and the facts that narrow the region.
std::vector<Expr> restricting_exprs(const Goal& goal);

/// The sides that the claim or a restricting fact mentions, and that are not single points.
Box moving_sides(const Goal& goal);

/// A name that the goal does not use.
std::string new_name(const Goal& goal);

/// The rule that drops the facts for which `drop(index)` is true.
Forget forgetting(const Goal& goal, const std::function<bool(std::size_t)>& drop);

}  // namespace proviso::proof
