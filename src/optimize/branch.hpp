#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "optimize/contract.hpp"
#include "optimize/solution.hpp"
#include "optimize/tolerance.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

/// Interval branch and bound. At every moment, each feasible point that is better than best() lies
/// in one of the cells, and the objective there is at least the cell's bound.
class BranchAndBound {
 public:
  explicit BranchAndBound(Model& model);

  struct Orders {
    Tolerance tolerance;
    /// Stop while there is no lower bound, once a solution is below this.
    std::optional<Rational> pause_below{};
    bool may_consult = true;
  };
  /// Narrows the enclosure until the orders are met, the budget ends or nothing more can be done.
  /// It may be called again.
  void run(const Orders& orders, Budget& budget);

  /// Keeps a solution near `start`, if there is one and it is the best so far.
  void try_near(const Guess& start);
  /// Whether the provers show that no feasible point is below `level`, which raises lower().
  bool prove_at_least(const Rational& level, std::int64_t work, const Deadline& deadline);

  [[nodiscard]] bool is_infeasible() const { return !best_ && queue_.empty() && shelf_.empty(); }
  /// No feasible point is below this.
  [[nodiscard]] std::optional<Rational> lower() const;
  [[nodiscard]] std::optional<Rational> upper() const;
  [[nodiscard]] const std::optional<Solution>& best() const { return best_; }
  /// A plain point in the cell with the least bound, if any is left.
  [[nodiscard]] std::optional<Guess> lowest_place() const;
  [[nodiscard]] std::int64_t boxes() const { return boxes_; }

 private:
  struct Cell {
    Sides box;
    /// The rows that part of the box may not meet.
    Model::Rows open;
    /// How often each side was cut.
    std::vector<int> cuts;
    /// Nothing stands for minus infinity.
    std::optional<Rational> bound{};
    std::int64_t serial = 0;
    /// The generations since the bound last rose, and since the box was last cut.
    int stalls = 0;
    int rests = 0;
    /// Whether it cannot be cut, and the level at which the provers last failed on it then.
    bool stuck = false;
    std::optional<std::optional<Rational>> tried{};
  };

  static bool is_later(const Cell& a, const Cell& b);
  void push(Cell cell);
  void shelve(Cell cell);
  bool unshelve(const Orders& orders, const Budget& budget);
  void process(Cell cell, const Orders& orders, const Deadline& deadline);
  void look_for_solutions(const Cell& cell, const Advice& advice);
  void try_closed_forms(const Cell& cell, const Guess& plain);
  void branch(Cell cell, const Advice& advice);
  [[nodiscard]] bool may_improve(const Guess& guess);
  void keep(std::optional<Solution> solution);
  [[nodiscard]] std::optional<Rational> level_to_prove(const Tolerance& tolerance,
                                                       const std::optional<Rational>& bound) const;
  bool ask(const Sides& box, const std::optional<Rational>& level, std::int64_t work,
           const Deadline& deadline);
  bool ask_about(Cell& cell, const Orders& orders, const Deadline& deadline);
  bool ask_about_all(const std::optional<Rational>& level, std::int64_t work,
                     const Deadline& deadline);

  Model& model_;
  bool integer_objective_ = false;
  /// A heap, with the least bound on top.
  std::vector<Cell> queue_;
  /// Cells that cutting has not helped. They wait, so that they do not starve the others.
  std::vector<Cell> shelf_;
  std::optional<Rational> shelf_bound_;
  int patience_;
  std::optional<Solution> best_;
  std::int64_t boxes_ = 0;
  std::int64_t serial_ = 0;
  std::int64_t next_overview_;
  std::int64_t wasted_on_asking_ = 0;
  std::int64_t last_improvement_ = 0;
  std::int64_t guesses_ = 0;
};

}  // namespace proviso::optimize
