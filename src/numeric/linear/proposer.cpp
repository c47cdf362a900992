// GLPK counts from 1, and ignores element 0 of its arrays.

#include "numeric/linear/proposer.hpp"

#include <glpk.h>

#include <algorithm>
#include <cmath>
#include <csetjmp>
#include <numeric>
#include <utility>

namespace proviso::linear {
namespace {

/// The budget and the deadline are read after this many pivots.
constexpr int pivots_in_a_round = 1000;
/// More pivots than this for each row and column mean that GLPK is cycling.
constexpr int most_pivots_each = 20;
/// Up to this many rows and columns, steepest edges cost more than the pivots that they save.
constexpr std::int64_t most_for_plain_pricing = 100;
/// Tighter than GLPK's 1e-7, since an estimate that is wrong costs exact pivots.
constexpr double feasibility_tolerance = 1e-9;
/// Products of two numbers of this size still fit in a double.
constexpr double largest_number = 1e150;

/// GLPK's state on this thread. It would print, and abort on a failed assertion of its own.
class Environment {
 public:
  static Environment& here() {
    thread_local Environment environment;
    return environment;
  }
  Environment(const Environment&) = delete;
  Environment& operator=(const Environment&) = delete;
  ~Environment() { glp_free_env(); }

  [[nodiscard]] std::int64_t generation() const { return generation_; }

  int simplex(glp_prob* problem, const glp_smcp& options) {
    if (setjmp(recovery_) != 0) {
      glp_free_env();
      silence();
      ++generation_;
      return GLP_EFAIL;
    }
    glp_error_hook([](void* self) { std::longjmp(static_cast<Environment*>(self)->recovery_, 1); },
                   this);
    const int outcome = glp_simplex(problem, &options);
    glp_error_hook(nullptr, nullptr);
    return outcome;
  }

 private:
  Environment() { silence(); }

  static void silence() {
    glp_term_out(GLP_OFF);
    glp_term_hook([](void*, const char*) { return 1; }, nullptr);
  }

  std::jmp_buf recovery_{};
  std::int64_t generation_ = 0;
};

bool is_usable_coefficient(double value) {
  return std::abs(value) < largest_number && std::abs(value) > 1 / largest_number;
}

void load_bounds(void (*setter)(glp_prob*, int, int, double, double), glp_prob* problem, int index,
                 const Bounds<double>& bounds) {
  const bool below = bounds.lower && std::abs(*bounds.lower) < largest_number;
  const bool above = bounds.upper && std::abs(*bounds.upper) < largest_number;
  int kind = below ? GLP_LO : above ? GLP_UP : GLP_FR;
  if (below && above) {
    kind = *bounds.lower < *bounds.upper ? GLP_DB : GLP_FX;
  }
  setter(problem, index + 1, kind, below ? *bounds.lower : 0, above ? *bounds.upper : 0);
}

Held held_by_status(int status) {
  if (status == GLP_BS) {
    return Held::no;
  }
  return status == GLP_NF ? Held::zero : status == GLP_NU ? Held::upper : Held::lower;
}

// GLPK corrects a status that does not fit the bounds.
int status_of_held(Held held) {
  return held == Held::no ? GLP_BS : held == Held::upper ? GLP_NU : GLP_NL;
}

}  // namespace

Proposer::Proposer(Program<double> program) : program_(std::move(program)) {}

Proposer::~Proposer() {
  if (is_loaded()) {
    glp_delete_prob(glpk_);
  }
}

bool Proposer::is_loaded() const {
  return glpk_ != nullptr && generation_ == Environment::here().generation();
}

void Proposer::add_column(const Bounds<double>& bounds) { program_.columns.push_back(bounds); }

void Proposer::set_bounds(int column, const Bounds<double>& bounds) {
  program_.columns[column] = bounds;
}

void Proposer::add_row(Row<double> row) { program_.rows.push_back(std::move(row)); }

void Proposer::keep_rows(std::size_t count) {
  program_.rows.resize(count);
  loaded_rows_ = std::min(loaded_rows_, count);
}

void Proposer::set_cost(std::vector<Entry<double>> cost) { program_.cost = std::move(cost); }

void Proposer::load() {
  if (!is_loaded()) {
    generation_ = Environment::here().generation();
    glpk_ = glp_create_prob();
    loaded_rows_ = 0;
  }
  const int columns = static_cast<int>(program_.columns.size());
  if (const int missing = columns - glp_get_num_cols(glpk_); missing > 0) {
    glp_add_cols(glpk_, missing);
  }
  for (int column = 0; column < columns; ++column) {
    load_bounds(glp_set_col_bnds, glpk_, column, program_.columns[column]);
  }
  const int kept = static_cast<int>(loaded_rows_);
  std::vector<int> indices;
  if (const int stale = glp_get_num_rows(glpk_) - kept; stale > 0) {
    indices.resize(stale + 1);
    std::iota(indices.begin(), indices.end(), kept);
    glp_del_rows(glpk_, stale, indices.data());
  }
  std::vector<double> values;
  for (; loaded_rows_ < program_.rows.size(); ++loaded_rows_) {
    const Row<double>& row = program_.rows[loaded_rows_];
    indices.assign(1, 0);
    values.assign(1, 0);
    double largest = 0;
    for (const auto& [column, value] : row.entries) {
      if (is_usable_coefficient(value)) {
        indices.push_back(column + 1);
        values.push_back(value);
        largest = std::max(largest, std::abs(value));
      }
    }
    const int number = glp_add_rows(glpk_, 1);
    glp_set_mat_row(glpk_, number, static_cast<int>(indices.size()) - 1, indices.data(),
                    values.data());
    glp_set_rii(glpk_, number, largest > 0 ? std::ldexp(1.0, -std::ilogb(largest)) : 1);
    load_bounds(glp_set_row_bnds, glpk_, number - 1, row.bounds);
  }
  load_cost(false);
}

void Proposer::load_cost(bool zero) {
  for (int column = glp_get_num_cols(glpk_); column > 0; --column) {
    glp_set_obj_coef(glpk_, column, 0);
  }
  for (const auto& [column, value] : program_.cost) {
    glp_set_obj_coef(glpk_, column + 1, !zero && is_usable_coefficient(value) ? value : 0);
  }
}

void Proposer::load_basis(const Basis& basis) {
  for (int column = 0; column < std::ssize(program_.columns); ++column) {
    const Held cheaper = glp_get_obj_coef(glpk_, column + 1) < 0 ? Held::upper : Held::lower;
    const Held held = column < std::ssize(basis.columns) ? basis.columns[column] : cheaper;
    glp_set_col_stat(glpk_, column + 1, status_of_held(held));
  }
  for (int row = 0; row < std::ssize(program_.rows); ++row) {
    const Held held = row < std::ssize(basis.rows) ? basis.rows[row] : Held::no;
    glp_set_row_stat(glpk_, row + 1, status_of_held(held));
  }
}

bool Proposer::pivot(int method, Budget& budget) {
  const std::int64_t size = std::ssize(program_.rows) + std::ssize(program_.columns);
  glp_smcp options;
  glp_init_smcp(&options);
  options.msg_lev = GLP_MSG_OFF;
  options.meth = method;
  options.pricing = size <= most_for_plain_pricing ? GLP_PT_STD : GLP_PT_PSE;
  options.tol_bnd = options.tol_dj = feasibility_tolerance;
  options.it_lim = pivots_in_a_round;
  const std::int64_t weight = 8 + (glp_get_num_nz(glpk_) + 4 * size) / 40;
  for (std::int64_t left = most_pivots_each * size; left >= 0; left -= pivots_in_a_round) {
    glp_set_it_cnt(glpk_, 0);
    const int outcome = Environment::here().simplex(glpk_, options);
    if (!is_loaded()) {
      return false;
    }
    const bool may_go_on = budget.spend(weight * (8 + glp_get_it_cnt(glpk_)));
    if (outcome != GLP_EITLIM || !may_go_on) {
      return outcome == 0;
    }
  }
  return false;
}

Status Proposer::solve(Budget& budget, bool is_cold) {
  // The dual method needs a long first phase if no corner of the columns' bounds is cheapest.
  const bool suits_dual = !is_cold || std::ranges::all_of(program_.cost, [&](const auto& entry) {
    const Bounds<double>& bounds = program_.columns[entry.column];
    return entry.value == 0 || (entry.value > 0 ? bounds.lower : bounds.upper).has_value();
  });
  if (suits_dual && !pivot(GLP_DUALP, budget)) {
    return Status::unfinished;
  }
  const bool has_ray = glp_get_status(glpk_) == GLP_NOFEAS && glp_get_dual_stat(glpk_) == GLP_FEAS;
  if (!suits_dual || (glp_get_status(glpk_) != GLP_OPT && !has_ray)) {
    // Without a cost, the dual method ends at a feasible point or with a ray.
    load_cost(true);
    if (!pivot(GLP_DUAL, budget)) {
      return Status::unfinished;
    }
    if (glp_get_status(glpk_) == GLP_OPT) {
      load_cost(false);
      if (!pivot(GLP_PRIMAL, budget)) {
        return Status::unfinished;
      }
    }
  }
  const int status = glp_get_status(glpk_);
  return status == GLP_OPT      ? Status::optimal
         : status == GLP_NOFEAS ? Status::infeasible
         : status == GLP_UNBND  ? Status::unbounded
                                : Status::unfinished;
}

// The tableau's line for the row or column that cannot be brought within its bounds.
void Proposer::read_ray(Estimate& estimate) {
  const int rows = static_cast<int>(program_.rows.size());
  const auto multiplier = [&](int index) -> double& {
    return index <= rows ? estimate.multipliers[index - 1]
                         : estimate.column_multipliers[index - rows - 1];
  };
  const int stuck = glp_get_unbnd_ray(glpk_);
  const bool is_row = stuck <= rows;
  if (stuck == 0 || glp_bf_exists(glpk_) == 0 ||
      (is_row ? estimate.basis.rows[stuck - 1] : estimate.basis.columns[stuck - rows - 1]) !=
          Held::no) {
    return;
  }
  const bool too_low =
      is_row ? glp_get_row_prim(glpk_, stuck) < glp_get_row_lb(glpk_, stuck)
             : glp_get_col_prim(glpk_, stuck - rows) < glp_get_col_lb(glpk_, stuck - rows);
  std::vector<int> indices(program_.columns.size() + 1);
  std::vector<double> values(indices.size());
  const int length = glp_eval_tab_row(glpk_, stuck, indices.data(), values.data());
  multiplier(stuck) = too_low ? 1 : -1;
  for (int i = 1; i <= length; ++i) {
    multiplier(indices[i]) = too_low ? -values[i] : values[i];
  }
}

Estimate Proposer::estimate(Budget& budget, const Basis* start) {
  load();
  load_basis(start != nullptr ? *start : Basis{});
  Estimate result{solve(budget, start == nullptr || start->columns.empty())};
  if (result.status == Status::unfinished && start != nullptr && !budget.exhausted()) {
    return estimate(budget);
  }
  const int rows = static_cast<int>(program_.rows.size());
  const int columns = static_cast<int>(program_.columns.size());
  result.point.resize(columns);
  result.multipliers.resize(rows);
  result.column_multipliers.resize(columns);
  if (!is_loaded()) {
    return result;
  }
  const bool optimal = result.status == Status::optimal;
  result.value = glp_get_obj_val(glpk_);
  result.basis = {std::vector<Held>(columns), std::vector<Held>(rows)};
  for (int column = 0; column < columns; ++column) {
    result.point[column] = glp_get_col_prim(glpk_, column + 1);
    result.column_multipliers[column] = optimal ? glp_get_col_dual(glpk_, column + 1) : 0;
    result.basis.columns[column] = held_by_status(glp_get_col_stat(glpk_, column + 1));
  }
  for (int row = 0; row < rows; ++row) {
    result.multipliers[row] = optimal ? glp_get_row_dual(glpk_, row + 1) : 0;
    result.basis.rows[row] = held_by_status(glp_get_row_stat(glpk_, row + 1));
  }
  if (result.status == Status::infeasible) {
    read_ray(result);
  }
  return result;
}

}  // namespace proviso::linear
