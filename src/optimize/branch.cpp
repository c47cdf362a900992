#include "optimize/branch.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "optimize/consult.hpp"
#include "optimize/recognise.hpp"
#include "optimize/repair.hpp"

namespace proviso::optimize {
namespace {

constexpr std::int64_t quick_consultation = 60'000;
/// Bounds the memory: about 100 MB at the usual precision.
constexpr std::size_t max_sides = 400'000;

bool is_far_out(const Interval& side) { return !side.is_bounded() && abs(centre_of(side)) >= 16; }

/// The share of its volume that a box has kept, leaving out sides that are infinite or points.
double share_kept(const Sides& before, const Sides& after) {
  double share = 1;
  for (std::size_t j = 0; j + 1 < before.size(); ++j) {
    const double width = width_of(before[j]);
    share *= width > 0 && after[j].is_bounded() ? width_of(after[j]) / width : 1;
  }
  return share;
}

}  // namespace

BranchAndBound::BranchAndBound(Model& model)
    : model_(model),
      patience_(10 + 6 * static_cast<int>(model.size())),
      next_overview_(100 * std::ssize(model.problem().unknowns)) {
  Sides whole(model.size() + 1, Interval::whole(model.bits()));
  integer_objective_ = model.objective_on(whole).integer;
  push({std::move(whole), model.all_rows(), std::vector<int>(model.size())});
}

bool BranchAndBound::is_later(const Cell& a, const Cell& b) {
  return a.bound != b.bound ? a.bound > b.bound : a.serial > b.serial;
}

std::optional<Rational> BranchAndBound::upper() const {
  return best_ ? std::optional(best_->value) : std::nullopt;
}

std::optional<Rational> BranchAndBound::lower() const {
  if (queue_.empty() && shelf_.empty()) {
    return upper();
  }
  const std::optional<Rational>& least = queue_.empty() ? shelf_bound_
                                         : shelf_.empty()
                                             ? queue_.front().bound
                                             : std::min(queue_.front().bound, shelf_bound_);
  return best_ && least > best_->value ? upper() : least;
}

std::optional<Guess> BranchAndBound::lowest_place() const {
  const Cell* lowest = queue_.empty() ? nullptr : &queue_.front();
  for (const Cell& cell : shelf_) {
    lowest = lowest == nullptr || cell.bound < lowest->bound ? &cell : lowest;
  }
  if (lowest == nullptr) {
    return std::nullopt;
  }
  Guess place;
  for (std::size_t j = 0; j < model_.size(); ++j) {
    const Rational centre = centre_of(lowest->box[j]);
    const Rational reach = abs(centre - handy_lower(lowest->box[j]).value_or(centre)) / 2;
    place.push_back(model_.problem().unknowns[j].integer
                        ? floor(centre)
                        : simplest_between(centre - reach, centre + reach));
  }
  return place;
}

void BranchAndBound::push(Cell cell) {
  cell.serial = serial_++;
  queue_.push_back(std::move(cell));
  std::push_heap(queue_.begin(), queue_.end(), is_later);
}

void BranchAndBound::shelve(Cell cell) {
  shelf_bound_ = shelf_.empty() ? cell.bound : std::min(shelf_bound_, cell.bound);
  shelf_.push_back(std::move(cell));
}

// Tells whether there is something new to work on.
bool BranchAndBound::unshelve(const Orders& orders, const Budget& budget) {
  bool is_new = false;
  int questions = 0;
  int failures = 0;
  patience_ += patience_ < 1000 ? patience_ : 0;
  for (Cell& cell : std::exchange(shelf_, {})) {
    bool goes_back = !cell.stuck;
    const bool is_open = !orders.tolerance.is_met(cell.bound, upper());
    if (cell.stuck && is_open && orders.may_consult && (!cell.tried || *cell.tried != upper()) &&
        failures < 4 && questions++ < 32 && !budget.exhausted()) {
      const std::optional<Rational> before = upper();
      cell.tried.emplace(before);
      goes_back = ask_about(cell, orders, budget.deadline());
      failures += goes_back ? 0 : 1;
      is_new = is_new || before != upper();
    }
    is_new = is_new || (goes_back && is_open);
    if (!goes_back) {
      shelve(std::move(cell));
    } else if (!cell.box.empty()) {
      push(std::move(cell));
    }
  }
  return is_new;
}

void BranchAndBound::run(const Orders& orders, Budget& budget) {
  std::int64_t charged = model_.work();
  while (budget.spend(model_.work() - std::exchange(charged, model_.work()))) {
    const std::optional<Rational> least = lower();
    if (orders.tolerance.is_met(least, upper()) ||
        (orders.pause_below && !least && best_ && best_->value < *orders.pause_below) ||
        (queue_.size() + shelf_.size()) * (model_.size() + 1 + model_.rows().size() / 16) *
                static_cast<std::size_t>(1 + model_.bits() / 512) >
            max_sides) {
      return;
    }
    if (queue_.empty() || orders.tolerance.is_met(queue_.front().bound, upper())) {
      if (!unshelve(orders, budget)) {
        budget.spend(model_.work() - charged);
        return;
      }
    } else if (orders.may_consult && boxes_ >= next_overview_) {
      ask_about_all(level_to_prove(orders.tolerance, least),
                    std::min(std::max(quick_consultation, model_.work() / 4), budget.left()),
                    budget.deadline());
      next_overview_ = 6 * boxes_;
    } else {
      std::pop_heap(queue_.begin(), queue_.end(), is_later);
      Cell cell = std::move(queue_.back());
      queue_.pop_back();
      process(std::move(cell), orders, budget.deadline());
    }
  }
}

void BranchAndBound::process(Cell cell, const Orders& orders, const Deadline& deadline) {
  ++boxes_;
  model_.add_work(40 * std::ssize(cell.box));
  Interval& level = cell.box.back();
  const std::optional<Rational> ceiling = upper();
  if (ceiling && cell.bound > ceiling) {
    return;
  }
  level = Interval(cell.bound, ceiling, model_.bits());
  const Sides before = cell.box;
  const std::optional<Advice> advice = contract(model_, cell.box, cell.open);
  if (!advice) {
    return;
  }
  std::optional<Rational> bound = handy_lower(integer_objective_ ? ceil(level) : level);
  cell.stalls = bound > cell.bound ? 0 : cell.stalls + 1;
  cell.bound = std::max(bound, cell.bound);
  if (!orders.tolerance.is_met(cell.bound, upper())) {
    look_for_solutions(cell, *advice);
  }
  if (orders.tolerance.is_met(cell.bound, upper()) ||
      (cell.rests < 4 && share_kept(before, cell.box) < 0.25)) {
    ++cell.rests;
    push(std::move(cell));
    return;
  }
  // The provers may waste a quarter of the work, and get a few tries to begin with.
  const bool is_hard =
      cell.stalls + 1 >= patience_ ||
      (cell.stalls > 1 && std::any_of(cell.box.begin(), cell.box.end() - 1, is_far_out));
  if (orders.may_consult && is_hard &&
      4 * wasted_on_asking_ < model_.work() + 8 * quick_consultation &&
      ask_about(cell, orders, deadline)) {
    if (!cell.box.empty()) {
      push(std::move(cell));
    }
  } else if (cell.stalls >= patience_) {
    shelve(std::move(cell));
  } else {
    branch(std::move(cell), *advice);
  }
}

void BranchAndBound::branch(Cell cell, const Advice& advice) {
  const Sides& box = cell.box;
  // Now and then, and wherever sizes mean nothing, the sides take turns.
  bool by_turns = std::accumulate(cell.cuts.begin(), cell.cuts.end(), 0) % 6 == 5;
  std::vector<std::optional<Rational>> points(model_.size());
  for (std::size_t j = 0; j < points.size(); ++j) {
    points[j] = advice.urgency[j] > 0 && !box[j].is_point() ? cutting_point(box[j]) : std::nullopt;
    if (advice.urgency[j] > 0 && !box[j].is_bounded()) {
      by_turns = true;
      cell.stuck = cell.stuck || !points[j];
    }
  }
  const auto claim_of = [&](std::size_t j) {
    return by_turns ? (box[j].is_bounded() ? 0 : 0.5) - cell.cuts[j] : advice.urgency[j];
  };
  std::optional<std::size_t> side;
  for (std::size_t j = 0; j < points.size(); ++j) {
    side = points[j] && (!side || claim_of(j) > claim_of(*side)) ? j : side;
  }
  if (!side || cell.stuck) {
    cell.stuck = true;

    shelve(std::move(cell));
    return;
  }
  const bool integer = model_.problem().unknowns[*side].integer;
  const Rational cut = integer ? floor(*points[*side]) : *points[*side];
  const bool at_top = integer && box[*side].upper() == cut;
  const Interval below(integer && at_top ? cut - 1 : cut, model_.bits());
  const Interval above(integer && !at_top ? cut + 1 : cut, model_.bits());
  ++cell.cuts[*side];
  cell.rests = 0;
  for (const Interval& half : {downwards_of(below), upwards_of(above)}) {
    if (auto part = intersect(box[*side], half)) {
      Cell child = cell;
      child.box[*side] = std::move(*part);
      push(std::move(child));
    }
  }
}

bool BranchAndBound::may_improve(const Guess& guess) {
  if (!best_) {
    return true;
  }
  const Enclosure value = model_.objective_on(box_at(guess, model_.bits()));
  return value.defined != Defined::everywhere ||
         compare(value.value, Interval(best_->value, model_.bits())) == Signs::negative;
}

void BranchAndBound::keep(std::optional<Solution> solution) {
  if (solution && (!best_ || solution->value < best_->value)) {
    best_ = std::move(solution);
    last_improvement_ = boxes_;
  }
}

void BranchAndBound::try_near(const Guess& start) {
  for (const Scale& scale : {relative_scale(model_, start), absolute_scale(model_, start)}) {
    if (const auto near = repair(model_, start, {model_.constraint_rows(), scale})) {
      keep(any_solution_near(model_, *near));
      return;
    }
  }
}

// Boxes that have shrunk to nothing without a solution may surround an isolated irrational one.
void BranchAndBound::try_closed_forms(const Cell& cell, const Guess& plain) {
  constexpr int tiny = 44;
  const auto is_tiny = [](const Interval& side) {
    return !side.is_point() && side.is_accurate_to(tiny);
  };
  if (guesses_ > 4 + boxes_ / 32 || std::none_of(cell.box.begin(), cell.box.end() - 1, is_tiny)) {
    return;
  }
  ++guesses_;
  model_.add_work(2000);
  std::vector<Expr> forms(plain.begin(), plain.end());
  for (std::size_t j = 0; j < forms.size(); ++j) {
    if (is_tiny(cell.box[j]) || magnitude_of(cell.box[j]) < 1e-14) {
      forms[j] = recognised_form(plain[j]).value_or(forms[j]);
    }
  }
  keep(solution_at(model_, forms));
}

void BranchAndBound::look_for_solutions(const Cell& cell, const Advice& advice) {
  // The longer it has been since a better one turned up, the less often it looks.
  if (boxes_ % std::min<std::int64_t>(1 + (boxes_ - last_improvement_) / 16, 7) != 0) {
    return;
  }
  RepairTask task{cell.open, {}, {}, Guess()};
  std::erase_if(task.rows, [&](std::size_t row) { return !model_.rows()[row].constraint; });
  Guess& middle = *task.refuge;
  Guess plain;
  Guess lowest;
  for (std::size_t j = 0; j < model_.size(); ++j) {
    const Interval& side = cell.box[j];
    const bool integer = model_.problem().unknowns[j].integer;
    const auto fitted = [&](const Rational& x) { return integer ? floor(x + Rational(1, 2)) : x; };
    middle.push_back(fitted(side.signs() == Signs::any && side.is_bounded()
                                ? centre_of(side)
                                : cutting_point(side).value_or(centre_of(side))));
    const auto low = handy_lower(side);
    const auto high = handy_upper(side);
    plain.push_back(low && high ? simplest_between(*low, *high) : middle[j]);
    lowest.push_back(advice.lowest && side.is_bounded() ? fitted((*advice.lowest)[j]) : middle[j]);
    const double size = std::abs(middle[j].approximate());
    const double step = side.is_bounded()
                            ? std::max(width_of(side), std::ldexp(size, -model_.bits() / 2))
                            : std::max(size, 1.0);
    task.scale.push_back(integer || !(step < 1e290) ? 0 : step);
  }
  // A feasible set without an inside often holds the plainest point of the box.
  if (may_improve(plain)) {
    keep(solution_at(model_, {plain.begin(), plain.end()}));
  }
  try_closed_forms(cell, plain);
  for (const Guess* start : {&lowest, &middle}) {
    const auto near = may_improve(*start) ? repair(model_, *start, task) : std::nullopt;
    if (near && may_improve(*near)) {
      keep(any_solution_near(model_, *near));
    }
    if (lowest == middle || (best_ && boxes_ % 3 != 0)) {
      break;
    }
  }
}

// The plainest level that would meet the tolerance, as an optimum is often plain.
std::optional<Rational> BranchAndBound::level_to_prove(const Tolerance& tolerance,
                                                       const std::optional<Rational>& bound) const {
  if (!best_) {
    return std::nullopt;
  }
  const Rational& value = best_->value;
  if (bound < Rational(0) && value.sign() >= 0 && value < tolerance.relative) {
    return 0;
  }
  return simplest_between(value - tolerance.width_for(value, value) / 2, value);
}

bool BranchAndBound::ask(const Sides& box, const std::optional<Rational>& level, std::int64_t work,
                         const Deadline& deadline) {
  const std::int64_t before = model_.work();
  const Consultation answer = consult(model_, box, level, work, deadline);
  if (const auto& point = answer.counterexample) {
    std::optional<Solution> solution = solution_at(model_, *point);
    if (!solution) {
      Guess near;
      for (const Expr& value : *point) {
        near.push_back(centre_of(enclose(value, model_.bits()).value));
      }
      try_near(near);
    }
    keep(std::move(solution));
  }
  wasted_on_asking_ += answer.proved ? 0 : model_.work() - before;
  return answer.proved;
}

// If they succeed, the cell has a higher bound, or no box.
bool BranchAndBound::ask_about(Cell& cell, const Orders& orders, const Deadline& deadline) {
  const std::optional<Rational> level = level_to_prove(orders.tolerance, cell.bound);
  if ((level && level <= cell.bound) || !ask(cell.box, level, quick_consultation, deadline)) {
    return false;
  }
  cell.bound = level;
  cell.stalls = 0;
  if (!level) {
    cell.box.clear();
  }
  return true;
}

bool BranchAndBound::ask_about_all(const std::optional<Rational>& level, std::int64_t work,
                                   const Deadline& deadline) {
  const auto is_below = [&](const Cell& cell) { return !level || cell.bound < level; };
  Sides around;
  for (const std::vector<Cell>* cells : {&queue_, &shelf_}) {
    for (const Cell& cell : *cells) {
      if (is_below(cell) && around.empty()) {
        around = cell.box;
      } else if (is_below(cell)) {
        std::transform(around.begin(), around.end(), cell.box.begin(), around.begin(),
                       [](const Interval& a, const Interval& b) { return hull(a, b); });
      }
    }
  }
  if (!around.empty() && !ask(around, level, work, deadline)) {
    return false;
  }
  std::move(shelf_.begin(), shelf_.end(), std::back_inserter(queue_));
  shelf_.clear();
  if (!level) {
    queue_.clear();
  }
  for (Cell& cell : queue_) {
    cell.bound = std::max(cell.bound, level);
  }
  std::make_heap(queue_.begin(), queue_.end(), is_later);
  return true;
}

bool BranchAndBound::prove_at_least(const Rational& level, std::int64_t work,
                                    const Deadline& deadline) {
  return ask_about_all(level, work, deadline);
}

}  // namespace proviso::optimize
