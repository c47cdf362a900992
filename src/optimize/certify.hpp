#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "optimize/program.hpp"
#include "optimize/solution.hpp"
#include "prove/decide.hpp"

namespace proviso::optimize {

struct Certification {
  Verdict verdict = Verdict::holds;
  /// Each coordinate as --set reads it.
  std::vector<std::string> texts{};
  /// The conditions with an equation that was proved for some point of an enclosure, not by the
  /// provers.
  std::vector<std::size_t> by_existence{};
  /// If it does not: the condition, and the values of its variables if there is a witness.
  std::optional<std::size_t> condition{};
  Point witness{};
};

/// Decides the bounds and `conditions` at a solution of their problem, as `check` does.
Certification certify(const Program& program, std::span<const std::size_t> conditions,
                      const Solution& solution, const ProveOptions& options);

/// A curve from `start`, in a variable that goes from 1 to infinity.
struct Ray {
  std::string variable;
  std::vector<Expr> coordinates;
};

/// A ray along which the bounds and `conditions` are proved to hold and `objective` to fall without
/// limit. It continues the way that `start` has gone.
std::optional<Ray> endless_ray(const Program& program, std::span<const std::size_t> conditions,
                               const Expr& objective, const Solution& start,
                               const ProveOptions& options);

/// Exact text: "0.17", "1.5e-9" or "1/3".
std::string short_text(const Rational& value);

}  // namespace proviso::optimize
