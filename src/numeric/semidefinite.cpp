// With X = Y + (1 - u) I, the deepest point of the cone solves
//   minimise u  such that  A(Y) - u A(I) = -A(I),  trace(Y) = u n,  Y >= 0,  u >= 0,
// where n is the trace of I. This program and its dual have interior points whatever the cone is,
// which the dual-scaling method of DSDP (Benson, Ye and Zhang, 2000) needs to converge.

#include "numeric/semidefinite.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <memory>
#include <mutex>
#include <numeric>

// This header does not declare its own linkage.
extern "C" {
#include <dsdpbasictypes.h>
}
#include <dsdp5.h>

namespace proviso::numeric {
namespace {

// A solve takes about this many steps, and one that takes three times as many has stalled.
constexpr int usual_steps = 25;
constexpr int max_steps = 3 * usual_steps;
// About the least gap that DSDP reaches on doubles.
constexpr double least_gap = 1e-10;
// A depth below minus this is no rounding error.
constexpr double depth_noise = 1e-7;
// The reference BLAS does about this many multiplications in one unit of work.
constexpr std::int64_t products_per_unit = 400;
// A call to it costs as much as this many.
constexpr std::size_t call_overhead = 600;

int as_int(std::size_t index) { return static_cast<int>(index); }

int packed_index(std::size_t row, std::size_t column) {
  return as_int(row * (row + 1) / 2 + column);
}

// A step factors the Schur matrix. To make it, each equation's matrix is taken as a sum of
// matrices of rank one, which each cost a solve with the block and a pass over the block's terms.
std::int64_t step_work(const MatrixCone& cone) {
  std::vector<std::size_t> terms(cone.sizes.size());
  std::vector<std::size_t> ranks(cone.sizes.size());
  for (const auto& equation : cone.equations) {
    std::vector<std::size_t> own(cone.sizes.size());
    for (const MatrixCone::Term& term : equation) {
      ++own[term.block];
    }
    for (std::size_t block = 0; block < own.size(); ++block) {
      terms[block] += own[block];
      ranks[block] += std::min(2 * own[block], cone.sizes[block]);
    }
  }
  const std::size_t count = cone.equations.size();
  std::size_t products = count * count * count / 4;
  for (std::size_t block = 0; block < terms.size(); ++block) {
    const std::size_t size = cone.sizes[block];
    products += ranks[block] * (size * size + terms[block] / 2 + call_overhead) +
                10 * (size * size * size + call_overhead);
  }
  return static_cast<std::int64_t>(products) / products_per_unit;
}

class DepthProgram {
 public:
  DepthProgram(const MatrixCone& cone, Budget& budget)
      : cone_(cone), budget_(budget), step_work_(step_work(cone)) {}

  std::optional<ConePoint> solve() {
    DSDP solver = nullptr;
    if (DSDPCreate(as_int(cone_.equations.size() + 1), &solver) != 0) {
      return std::nullopt;
    }
    const std::unique_ptr<DSDP_C, int (*)(DSDP)> owner(solver, DSDPDestroy);
    DSDPCreateSDPCone(solver, as_int(cone_.sizes.size() + 1), &blocks_);
    state_program(solver);
    DSDPSetGapTolerance(solver, least_gap);
    DSDPSetMaxIts(solver, max_steps);
    DSDPSetPotentialParameter(solver, 5);
    DSDPReuseMatrix(solver, 2);
    DSDPSetMonitor(solver, after_step, this);
    if (DSDPSetup(solver) != 0 || DSDPSolve(solver) != 0 || is_abandoned_ ||
        DSDPComputeX(solver) != 0) {
      return std::nullopt;
    }
    return solution();
  }

 private:
  /// One block of one equation. DSDP keeps pointers into it.
  struct Sparse {
    std::vector<int> places;
    std::vector<double> values;
  };

  // DSDP numbers the objective 0, and the equations from 1.
  void state_program(DSDP solver) {
    const int scalar = as_int(cone_.sizes.size());
    const int trace = as_int(cone_.equations.size() + 1);
    const auto order =
        static_cast<double>(std::accumulate(cone_.sizes.begin(), cone_.sizes.end(), 0UL));
    for (int block = 0; block < scalar; ++block) {
      SDPConeSetBlockSize(blocks_, block, size_of(block));
      SDPConeSetIdentity(blocks_, block, trace, size_of(block), 1 / order);
    }
    SDPConeSetBlockSize(blocks_, scalar, 1);
    SDPConeSetIdentity(blocks_, scalar, 0, 1, 1);
    SDPConeSetIdentity(blocks_, scalar, trace, 1, -1);
    for (int number = 1; number < trace; ++number) {
      const double at_identity = state_equation(number);
      DSDPSetDualObjective(solver, number, -at_identity);
      if (at_identity != 0) {
        SDPConeSetIdentity(blocks_, scalar, number, 1, -at_identity);
      }
    }
    // A point inside the dual program, so that it needs no penalty.
    DSDPSetY0(solver, trace, -0.5);
    DSDPSetR0(solver, 0);
    DSDPSetZBar(solver, 100);
  }

  // Returns the equation's value at the identity matrices.
  double state_equation(int number) {
    const auto& terms = cone_.equations[static_cast<std::size_t>(number - 1)];
    double at_identity = 0;
    for (auto term = terms.begin(); term != terms.end();) {
      Sparse& part = parts_.emplace_back();
      const std::size_t block = term->block;
      for (; term != terms.end() && term->block == block; ++term) {
        const bool diagonal = term->row == term->column;
        part.places.push_back(packed_index(term->row, term->column));
        part.values.push_back(diagonal ? term->coefficient : term->coefficient / 2);
        at_identity += diagonal ? term->coefficient : 0;
      }
      SDPConeSetASparseVecMat(blocks_, as_int(block), number, size_of(as_int(block)), 1, 0,
                              part.places.data(), part.values.data(), as_int(part.places.size()));
    }
    return at_identity;
  }

  static int after_step(DSDP solver, void* self) {
    auto& program = *static_cast<DepthProgram*>(self);
    double least_u = 0;
    double reached_u = 0;
    DSDPGetDDObjective(solver, &least_u);
    DSDPGetPPObjective(solver, &reached_u);
    program.is_abandoned_ = !program.budget_.spend(program.step_work_) || least_u > 1 + depth_noise;
    const bool deep_enough = 1 - reached_u > std::max((1 - least_u) / 2, 100 * depth_noise);
    if (program.is_abandoned_ || deep_enough) {
      DSDPSetConvergenceFlag(solver, DSDP_USER_TERMINATION);
    }
    return 0;
  }

  [[nodiscard]] std::optional<ConePoint> solution() const {
    const auto entries_of = [&](std::size_t block) {
      double* entries = nullptr;
      int count = 0;
      SDPConeGetXArray(blocks_, as_int(block), &entries, &count);
      return entries;
    };
    ConePoint point{{}, 1 - *entries_of(cone_.sizes.size())};
    for (std::size_t block = 0; block < cone_.sizes.size(); ++block) {
      const std::size_t size = cone_.sizes[block];
      const double* entries = entries_of(block);
      Matrix<double>& matrix = point.matrices.emplace_back(size, std::vector<double>(size));
      for (std::size_t row = 0; row < size; ++row) {
        for (std::size_t column = 0; column <= row; ++column) {
          const double entry =
              entries[packed_index(row, column)] + (row == column ? point.depth : 0);
          if (!std::isfinite(entry)) {
            return std::nullopt;
          }
          matrix[row][column] = matrix[column][row] = entry;
        }
      }
    }
    return point;
  }

  [[nodiscard]] int size_of(int block) const {
    return as_int(cone_.sizes[static_cast<std::size_t>(block)]);
  }

  const MatrixCone& cone_;
  Budget& budget_;
  std::int64_t step_work_;
  SDPCone blocks_ = nullptr;
  std::deque<Sparse> parts_;
  bool is_abandoned_ = false;
};

}  // namespace

std::optional<ConePoint> deepest_point(const MatrixCone& cone, Budget& budget) {
  // DSDP rewrites global tables of operations whenever it makes a matrix.
  static std::mutex only_solver;
  const std::lock_guard lock(only_solver);
  return DepthProgram(cone, budget).solve();
}

std::int64_t expected_work(const MatrixCone& cone) { return usual_steps * step_work(cone); }

}  // namespace proviso::numeric
