#pragma once

#include <cstdint>
#include <map>
#include <optional>
#include <vector>

#include "optimize/branch.hpp"
#include "optimize/certify.hpp"
#include "optimize/pool.hpp"
#include "optimize/sampler.hpp"
#include "optimize/status.hpp"

namespace proviso::optimize {

/// Minimise an objective under some of a program's conditions.
struct Task {
  /// Indices into the program's conditions.
  std::vector<std::size_t> conditions;
  Expr objective;
  int digits = 6;
  /// Whether to go on to a sharper optimum than the digits ask for, if that comes cheaply.
  bool polish = false;
  /// A point that may be feasible.
  std::optional<Guess> seed{};
};

struct Optimum {
  Status status = Status::unknown;
  /// No feasible point is below this.
  std::optional<Rational> lower;
  /// A certified point, with its certification.
  std::optional<Solution> solution;
  Certification certification;
  /// Whether the enclosure holds 0, so that its width is absolute.
  bool absolute = false;
  std::optional<Ray> ray;
  /// The best point of the last finite problem, if that was solved: nearer to the optimum than
  /// `solution`, but not certified.
  std::optional<Solution> sharpest;
  /// For Status::unknown.
  Shortfall shortfall = Shortfall::work;
  /// The first point that seemed feasible, but at which the provers left a condition unknown.
  std::optional<Certification> doubt;
  std::int64_t boxes = 0;
};

/// Solves tasks on one program. A condition about many points is replaced by its instances at a
/// few, and each point that the provers or a scan find wrong adds one (Blankenship and Falk, 1976).
class Solver {
 public:
  /// `program` must outlive this. Throws InputError for a condition whose range has no point.
  Solver(const Program& program, int digits, const ProveOptions& options);

  Optimum solve(const Task& task, Budget& budget);

  [[nodiscard]] const Program& program() const { return program_; }
  /// The finite problem as it is known so far. The program's bounds are its first constraints.
  [[nodiscard]] Problem problem(const std::vector<std::size_t>& conditions,
                                const Expr& objective) const;

 private:
  class Run;

  /// Gives a condition about many points its first constraints, and a sampler if it needs more.
  void stand_in_for(std::size_t index);
  /// Tells whether any is new.
  bool add(const std::vector<Constraint>& instances);

  const Program& program_;
  ProveOptions options_;
  Precision bits_;
  /// For each condition.
  std::vector<std::vector<Constraint>> constraints_;
  std::map<std::size_t, Sampler> samplers_;
  std::map<std::size_t, Pool> pools_;
  /// The verdicts of the conditions that mention no unknown.
  std::map<std::size_t, Verdict> fixed_;
};

}  // namespace proviso::optimize
