#pragma once

#include <optional>
#include <vector>

#include "optimize/program.hpp"
#include "optimize/repair.hpp"
#include "support/budget.hpp"

namespace proviso::optimize {

/// Stands in for a condition about many points by its instances at a few. Every instance follows
/// from the condition, so a bound on the problem with instances is a bound on the true one.
class Sampler {
 public:
  /// `program` must outlive this.
  Sampler(const Program& program, std::size_t condition, Precision bits);

  /// At the lower end and the middle of the range.
  [[nodiscard]] std::vector<Constraint> first_instances() const;

  struct Scan {
    /// The values of the unknowns.
    const Guess& at;
    const Scale& scale;
    /// Only a violation that takes this many steps of the scale to mend counts.
    double depth = 0;
    /// How many orders of magnitude to go towards an open or infinite end.
    int reach = 0;
    Deadline deadline;
    Budget& budget;
  };
  /// Where the condition seems to be violated most. It may miss a violation.
  std::vector<Constraint> worst_instances(const Scan& scan);

  /// What follows from the condition failing at these values of its variables, with the unknowns
  /// `at`: its instances there, or cuts that cover more.
  std::vector<Constraint> lessons_at(const std::vector<Expr>& values, const Guess& at,
                                     Budget& budget) const;
  /// Whether it has several variables, tied together by assumptions.
  [[nodiscard]] bool is_system() const;

 private:
  /// For each variable, from 0 at its lower end to 1 at its upper one.
  using Position = std::vector<double>;
  struct Probe {
    Position position;
    Guess values;
    /// For each row of the model, the steps of the scale by which it is met.
    std::vector<double> scores;
  };

  [[nodiscard]] std::optional<Guess> values_at(const Position& position, const Guess& at,
                                               int reach) const;
  /// Where an end depends on the unknowns, the instance keeps its place between the ends as they
  /// move.
  [[nodiscard]] std::vector<Constraint> instances_at(const std::vector<Expr>& values,
                                                     const Guess& at) const;
  /// Those that it takes more than the scan's depth to mend.
  [[nodiscard]] std::vector<Constraint> violated_instances(
      const std::vector<std::vector<Expr>>& points, const Scan& scan) const;
  /// Whether it is about integer points that do not move with the unknowns.
  [[nodiscard]] bool has_fixed_points() const;
  [[nodiscard]] bool is_past_sampling() const;
  Probe probe(Position position, const Scan& scan, const Probe* previous = nullptr);
  Probe descend(Probe start, std::size_t row, double step, const Scan& scan);

  const Program& program_;
  std::size_t condition_;
  /// The condition, with the assumptions that bound one variable turned into ends.
  Claim claim_;
  /// Over the unknowns, then the variables.
  Model model_;
  Model::Rows rows_;
  Tape::Plan plan_;
};

}  // namespace proviso::optimize
