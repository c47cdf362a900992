#include "optimize/solver.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "optimize/convex.hpp"
#include "optimize/shorten.hpp"
#include "optimize/tuning.hpp"
#include "optimize/worst_case.hpp"

namespace proviso::optimize {
namespace {

constexpr int max_searches = 100;
constexpr int max_unsettled_points = 4;
/// For each row, the work after which a search among cuts has stalled.
constexpr std::int64_t stall_work = 30'000;
constexpr int polish_digits = 6;
/// From this many unknowns on, tangents are tried before boxes, first on small numbers.
constexpr std::size_t many_unknowns = 4;
constexpr std::array guess_sizes{8, 4096};
/// An objective below this, with no lower bound yet, may have none.
constexpr int runaway = -100;

/// Enough for the digits where the objective is flat, for 1/2 - 1e-40, and for the constants.
Precision precision_for(const Program& program, int digits) {
  std::vector<Expr> parts = expressions_in({{}, {}, program.bounds});
  parts.push_back(program.objective);
  std::int64_t extra = 0;
  for (const BoundCondition& condition : program.conditions) {
    const std::vector<Expr> more = expressions_in(condition.claim);
    parts.insert(parts.end(), more.begin(), more.end());
    extra = condition.claim.variables.empty() ? extra : 64;
  }
  for (const Expr& part : all_parts(parts)) {
    extra = part.is_number() ? std::max(extra, 2 * part.number().bits() - 64) : extra;
  }
  return static_cast<Precision>(149 + 7 * std::max(digits, 6) +
                                std::min<std::int64_t>(extra, 2048));
}

/// `problem` with each sampled inequality moved inward by `depth` steps of `scale`.
Problem tightened(Model& model, const Guess& at, const Scale& scale, double depth) {
  const Model::Rows rows = model.constraint_rows();
  model.differentiate_at(at, model.plan(rows));
  Problem problem = model.problem();
  problem.constraints.clear();
  for (const std::size_t index : rows) {
    const Model::FactRow& row = model.rows()[index];
    Constraint constraint = model.problem().constraints[*row.constraint];
    constraint.fact = row.fact;
    const double shift = depth * reach_of(model.form(row.place).slopes, scale);
    if (constraint.sampled && !row.is_formula && std::isfinite(shift) &&
        (row.fact.signs == Signs::positive || row.fact.signs == Signs::nonnegative)) {
      constraint.fact.expr = row.fact.expr - Expr(Rational::from_double(shift));
    }
    problem.constraints.push_back(std::move(constraint));
  }
  return problem;
}

}  // namespace

/// One call of Solver::solve.
class Solver::Run {
 public:
  Run(Solver& solver, const Task& task, Budget& budget)
      : solver_(solver),
        task_(task),
        budget_(budget),
        options_(solver.options_),
        asked_{pow(Rational(10), -task.digits), pow(Rational(10), -task.digits)},
        fine_{asked_.relative / 8, pow(Rational(2), 38 - std::min(solver.bits_, 440))} {
    for (const std::size_t index : task.conditions) {
      const auto fixed = solver.fixed_.find(index);
      if (fixed == solver.fixed_.end() || fixed->second != Verdict::holds) {
        to_certify_.push_back(index);
      }
      sampled_ = sampled_ || solver.pools_.contains(index);
      if (const auto sampler = solver.samplers_.find(index); sampler != solver.samplers_.end()) {
        sampled_ = true;
        has_system_ = has_system_ || sampler->second.is_system();
      }
    }
    // With instances, the last point found is not yet feasible, and mending it takes time.
    search_end_ = budget.deadline().share(sampled_ ? 2 : 1);
    options_.deadline = budget.deadline();
  }

  Optimum result() && {
    if (has_system_ && task_.polish) {
      tune();
    }
    for (int round = 0; !result_.solution && result_.status == Status::unknown; ++round) {
      Model model(solver_.problem(task_.conditions, task_.objective));
      const bool searches = round == 0 || (grown_ && round < max_searches && may_search());
      reach_ = task_.digits + 4 + std::min(round, 16);
      grown_ = false;
      std::optional<BranchAndBound> search;
      if (searches && !bound_below(model, search.emplace(model))) {
        continue;
      }
      if (!anchor_ || !offer_points(model, searches)) {
        break;
      }
      if (search && result_.solution && is_plain_ && task_.polish &&
          search->prove_at_least(result_.solution->value, 60'000, options_.deadline)) {
        result_.lower = result_.solution->value;
      }
    }
    return concluded();
  }

 private:
  [[nodiscard]] bool may_search() const { return budget_.left() > 0 && !search_end_.passed(); }

  /// Where the facts have bends, a counterexample rules out little more than one proposal. Then a
  /// point is found by a local search, and only the other conditions bound the optimum.
  void tune() {
    Model model(solver_.problem(task_.conditions, task_.objective));
    for (const auto& entry : solver_.samplers_) {
      const auto tuned =
          tuned_solution(solver_.program_, entry.first, model, task_.digits, search_end_);
      if (offer(tuned, model)) {
        BranchAndBound search(model);
        search_with(search, {asked_, runaway, false}, stall_work * std::ssize(model.rows()));
        result_.lower = search.lower();
        return;
      }
    }
  }

  void search_with(BranchAndBound& search, const BranchAndBound::Orders& orders,
                   std::int64_t work) {
    const std::int64_t allowed = std::min(work, budget_.left());
    Budget own(allowed, search_end_);
    search.run(orders, own);
    budget_.spend(allowed - own.left());
  }

  /// Runs until the enclosure is good to the digits, if only in absolute terms. False if the
  /// objective ran away, and that gave a proof or new instances.
  bool search_roughly(Model& model, BranchAndBound& search) {
    for (Rational far = runaway;; far = -pow(*search.upper(), 4)) {
      search_with(search, {{fine_.relative, asked_.absolute / 8}, far}, budget_.left());
      if (search.lower() || !search.best() || search.best()->value >= runaway) {
        return true;
      }
      const Solution& best = *search.best();
      if (sampled_ && may_search() && scan(best.near, relative_scale(model, best.near), 0)) {
        return false;
      }
      const auto start = short_solution(model, best.near, best.value, -best.value / 2, search_end_);
      result_.ray = endless_ray(solver_.program_, to_certify_, task_.objective,
                                start.value_or(best), options_);
      if (result_.ray) {
        result_.status = Status::unbounded;
        offer(start.value_or(best), model);
        return false;
      }
      if (best.value >= far || !may_search()) {
        return true;
      }
    }
  }

  /// Between the cuts of a system there may be slivers that the search can neither rule out nor
  /// find a point in. Tells whether it stalls so, and the provers give a new cut for the place.
  bool learns_from_stall(const Model& model, BranchAndBound& search) {
    search_with(search, {fine_, runaway, false}, stall_work * std::ssize(model.rows()));
    const std::optional<Guess> place = search.lower()  ? search.lowest_place()
                                       : search.best() ? std::optional(search.best()->near)
                                                       : std::nullopt;
    if (!place || fine_.is_met(search.lower(), search.upper()) || !may_search()) {
      return false;
    }
    Solution trial{{}, *place, 0};
    for (std::size_t j = 0; j < place->size(); ++j) {
      trial.point.push_back(
          {model.problem().unknowns[j].name, (*place)[j], Interval((*place)[j], model.bits())});
    }
    return learn_from(certify(solver_.program_, to_certify_, trial, options_), *place);
  }

  /// As bound_below, for a ConvexProblem. Nothing if that does not settle it.
  std::optional<bool> bound_by_tangents(Model& model, BranchAndBound& search) {
    ConvexProblem convex(model, search_end_);
    for (const int size : guess_sizes) {
      Budget own(budget_, budget_.left() / 2);
      const std::optional<Guess> guess = convex.best_within(size, own);
      if (!guess) {
        continue;
      }
      const Scale scale = absolute_scale(model, *guess);
      if (sampled_ && scan(*guess, scale, asked_.relative.approximate() / 64)) {
        return false;
      }
      search.try_near(*guess);
      if (!search.best()) {
        continue;
      }
      const Rational value = search.best()->value;
      const Rational width = asked_.width_for(value, value);
      const Rational level = simplest_between(value - width / 3, value - width / 4);
      if (convex.is_at_least(level, own)) {
        result_.sharpest = anchor_ = search.best();
        result_.lower = std::max(result_.lower, std::optional(level));
        return true;
      }
    }
    return std::nullopt;
  }

  /// Solves the finite problem. False if there is no need to look for a point in this round.
  bool bound_below(Model& model, BranchAndBound& search) {
    const std::int64_t work = budget_.left();
    if (const auto seed = anchor_ ? anchor_->near : task_.seed) {
      search.try_near(*seed);
    }
    if (model.size() >= many_unknowns && !has_system_) {
      if (const std::optional<bool> goes_on = bound_by_tangents(model, search)) {
        return *goes_on;
      }
    }
    if (has_system_ && learns_from_stall(model, search)) {
      result_.lower = std::max(result_.lower, search.lower());
      result_.boxes += search.boxes();
      return false;
    }
    bool goes_on = search_roughly(model, search);
    if (goes_on && search.lower() && search.best()) {
      // It may be 0, which no work can tell from the tiny.
      search_with(search, {fine_},
                  Tolerance::holds_zero(*search.lower(), *search.upper()) ? work / 6 : work);
      if (!Tolerance::holds_zero(*search.lower(), *search.upper())) {
        search_with(search, {fine_}, work);
      }
    }
    if (search.is_infeasible()) {
      result_.status = Status::infeasible;
      goes_on = false;
    }
    if (search.best()) {
      anchor_ = search.best();
      result_.lower = std::max(result_.lower, search.lower());
      const Scale scale = relative_scale(model, anchor_->near);
      goes_on = goes_on && !(sampled_ && may_search() &&
                             scan(anchor_->near, scale, depth_for(model, scale, room()) / 8));
    }
    if (goes_on && task_.polish && fine_.is_met(search.lower(), search.upper())) {
      const Tolerance sharp{fine_.relative * pow(Rational(10), -polish_digits), fine_.absolute};
      search_with(search, {sharp, {}, false},
                  200'000 + std::min<std::int64_t>(work - budget_.left(), 1'000'000));
      anchor_ = search.best();
    }
    result_.lower = std::max(result_.lower, search.lower());
    result_.sharpest = asked_.is_met(search.lower(), search.upper()) ? anchor_ : std::nullopt;
    result_.boxes += search.boxes();
    interrupted_ = search_end_.passed();
    return goes_on;
  }

  /// How much of the objective a point may give up for short numbers and for safety.
  [[nodiscard]] Rational room() const {
    const Rational& value = anchor_->value;
    const std::optional<Rational>& lower = result_.lower;
    if (!asked_.is_met(lower, value)) {
      return asked_.width_for(value, value) * widening_;
    }
    const Rational gap = std::max<Rational>(value - *lower, 0);
    if (Tolerance::holds_zero(*lower, value)) {
      // Until the search has gone as fine as it can, the optimum may be tiny and not 0.
      const bool is_zero = gap <= fine_.absolute && value.sign() > 0;
      return is_zero || widening_ > 1 ? asked_.absolute * widening_ / 2
                                      : std::max(std::min(gap, abs(value) / 2), fine_.absolute);
    }
    return std::max(asked_.width_for(*lower, value) * Rational(4, 5) - gap, gap / 64) * widening_;
  }

  /// The steps of `scale` that cost `room` of the objective.
  double depth_for(Model& model, const Scale& scale, const Rational& room) const {
    const std::vector<double> gradient = model.objective_gradient(anchor_->near);
    double reach = 1e-300;
    for (std::size_t j = 0; j < scale.size(); ++j) {
      reach += scale[j] == 0 ? 0 : std::abs(gradient[j]) * scale[j];
    }
    const double depth = room.approximate() / reach;
    return depth < 0.1 ? depth : 0.1;
  }

  /// Adds the instances that `at` is seen to violate, and tells whether there were any new ones.
  bool scan(const Guess& at, Scale scale, double depth) {
    std::replace(scale.begin(), scale.end(), 0.0, 1.0);
    bool found = false;
    for (const std::size_t index : task_.conditions) {
      if (const auto pool = solver_.pools_.find(index); pool != solver_.pools_.end()) {
        budget_.spend(10'000);
        found = solver_.add(pool->second.worst_at(at)) || found;
      }
      if (const auto sampler = solver_.samplers_.find(index); sampler != solver_.samplers_.end()) {
        budget_.spend(10'000);
        found = solver_.add(sampler->second.worst_instances(
                    {at, scale, depth, reach_, options_.deadline, budget_})) ||
                found;
      }
    }
    grown_ = grown_ || found;
    return found;
  }

  /// Tells whether the certification has a witness from which the finite problem grows.
  bool learn_from(const Certification& certification, const Guess& at) {
    const auto sampler = solver_.samplers_.find(certification.condition.value_or(SIZE_MAX));
    if (sampler == solver_.samplers_.end() || certification.witness.empty()) {
      return false;
    }
    std::vector<Expr> values;
    values.reserve(certification.witness.size());
    for (const Coordinate& coordinate : certification.witness) {
      values.push_back(coordinate.exact.value_or(centre_of(coordinate.enclosure)));
    }
    const bool learnt = solver_.add(sampler->second.lessons_at(values, at, budget_));
    grown_ = grown_ || learnt;
    budget_.spend(learnt ? 100'000 : 0);
    return learnt;
  }

  /// Tells whether the point is certified. If it is refuted, the finite problem grows.
  bool offer(const std::optional<Solution>& solution, Model& model) {
    if (!solution ||
        std::find(offered_.begin(), offered_.end(), solution->near) != offered_.end() ||
        unsettled_ >= max_unsettled_points) {
      return false;
    }
    offered_.push_back(solution->near);
    if (sampled_ && scan(solution->near, relative_scale(model, solution->near), 0)) {
      return false;
    }
    Certification certification = certify(solver_.program_, to_certify_, *solution, options_);
    if (certification.verdict == Verdict::holds) {
      result_.solution = solution;
      result_.certification = std::move(certification);
      return true;
    }
    unsettled_ += learn_from(certification, solution->near) ? 0 : 1;
    if (certification.verdict == Verdict::unknown && certification.condition && !result_.doubt &&
        !options_.deadline.passed()) {
      result_.doubt = std::move(certification);
    }
    return false;
  }

  /// Offers a point that keeps clear of the instances, so that it may meet those between them too.
  bool offer_inner_point(Model& model, const Rational& room) {
    const Scale scale = relative_scale(model, anchor_->near);
    for (const double share : {1.0 / 16, 1.0 / 256, 1.0 / 16384}) {
      Model inner(tightened(model, anchor_->near, scale, share * depth_for(model, scale, room)));
      if (const auto point =
              short_solution(inner, anchor_->near, anchor_->value, room, options_.deadline)) {
        return offer(point, model);
      }
    }
    return false;
  }

  /// Offers points near the anchor, the nicest first. False if it is time to give up.
  bool offer_points(Model& model, bool is_fresh) {
    if (options_.deadline.passed() && !has_grace_) {
      options_.deadline = Deadline::after(std::chrono::milliseconds(300));
      has_grace_ = true;
    }
    const Deadline rounding_end = options_.deadline.share(2);
    const Rational value = anchor_->value;
    const Rational allowed = room();
    const int unsettled = unsettled_;
    if (is_fresh && result_.sharpest) {
      const Rational level =
          value + std::min(allowed, std::max<Rational>(value - *result_.lower, 0));
      is_plain_ = offer(plain_solution(model, anchor_->near, level, rounding_end), model);
    }
    if (is_plain_ ||
        offer(short_solution(model, anchor_->near, value, allowed, rounding_end), model) ||
        (sampled_ && offer_inner_point(model, allowed)) ||
        ((!sampled_ || (!grown_ && unsettled == unsettled_)) && offer(anchor_, model))) {
      return true;
    }
    if (!grown_ || !is_fresh) {
      widening_ *= unsettled == unsettled_ ? 8 : 256;
    }
    if (options_.deadline.passed()) {
      offered_.clear();
      return !has_grace_;
    }
    return sampled_ && unsettled_ < max_unsettled_points && widening_ * asked_.relative < 1000;
  }

  Optimum concluded() {
    if (result_.status != Status::unknown) {
      return std::move(result_);
    }
    const auto upper = result_.solution ? std::optional(result_.solution->value) : std::nullopt;
    const bool holds_zero = result_.lower && upper && Tolerance::holds_zero(*result_.lower, *upper);
    if (asked_.is_met(result_.lower, upper) && !(holds_zero && interrupted_)) {
      result_.status = Status::optimal;
      result_.absolute = holds_zero && result_.lower != upper;
    }
    result_.shortfall = interrupted_ || budget_.deadline().passed() ? Shortfall::time
                        : unsettled_ > 0                            ? Shortfall::proof
                        : budget_.left() <= 0                       ? Shortfall::work
                                                                    : Shortfall::stuck;
    return std::move(result_);
  }

  Solver& solver_;
  const Task& task_;
  Budget& budget_;
  ProveOptions options_;
  Deadline search_end_;
  /// What the enclosure must meet, and what the search aims for so that the point has room.
  Tolerance asked_;
  Tolerance fine_;
  std::vector<std::size_t> to_certify_;
  /// Whether some condition is about many points, and whether one got new instances in this round.
  bool sampled_ = false;
  bool grown_ = false;
  bool has_system_ = false;
  int reach_ = 0;
  /// The best point of the last finite problem.
  std::optional<Solution> anchor_;
  std::vector<Guess> offered_;
  /// How many times the usual room a point gets, since those with less failed.
  Rational widening_ = 1;
  int unsettled_ = 0;
  bool is_plain_ = false;
  bool interrupted_ = false;
  bool has_grace_ = false;
  Optimum result_;
};

Solver::Solver(const Program& program, int digits, const ProveOptions& options)
    : program_(program),
      options_(options),
      bits_(precision_for(program, digits)),
      constraints_(program.conditions.size()) {
  options_.margins = false;
  for (std::size_t index = 0; index < program.conditions.size(); ++index) {
    const auto& [written, claim] = program.conditions[index];
    if (!program.mentions_unknown(claim)) {
      try {
        fixed_[index] = decide(claim, options_).verdict;
      } catch (const EmptyRange&) {
        throw InputError("the range of condition " + written->id + " is empty", written->position);
      }
      if (fixed_[index] < Verdict::unknown) {
        constraints_[index].push_back({{1, Signs::zero}, {}, index});
      }
    } else if (claim.variables.empty()) {
      std::vector<Fact> facts = conjuncts_in(claim);
      if (facts.size() >= Pool::least_size) {
        pools_.try_emplace(index, std::move(facts), program.unknowns, index);
        continue;
      }
      for (const Fact& fact : facts) {
        constraints_[index].push_back({fact, {}, index});
      }
    } else {
      stand_in_for(index);
    }
  }
}

void Solver::stand_in_for(std::size_t index) {
  const std::optional<WorstCases> worst = fixed_worst_cases(program_, index, options_.deadline);
  if (worst) {
    add(worst->constraints);
  }
  if (worst && worst->is_exact) {
    return;
  }
  const auto& [written, claim] = program_.conditions[index];
  if (claim.variables.size() <= max_variables) {
    add(samplers_.try_emplace(index, program_, index, bits_).first->second.first_instances());
  } else if (!worst && !options_.deadline.passed()) {
    throw TooLarge(
        "the condition has more variables than the limit of " + std::to_string(max_variables),
        written->position);
  }
}

bool Solver::add(const std::vector<Constraint>& instances) {
  bool is_new = false;
  for (const Constraint& instance : instances) {
    std::vector<Constraint>& known = constraints_[*instance.condition];
    if (std::find(known.begin(), known.end(), instance) == known.end()) {
      known.push_back(instance);
      is_new = true;
    }
  }
  return is_new;
}

Problem Solver::problem(const std::vector<std::size_t>& conditions, const Expr& objective) const {
  Problem problem{program_.unknowns, {}, objective, bits_};
  for (const Comparison& bound : program_.bounds) {
    problem.constraints.push_back({fact_of(bound)});
  }
  for (const std::size_t index : conditions) {
    problem.constraints.insert(problem.constraints.end(), constraints_[index].begin(),
                               constraints_[index].end());
  }
  return problem;
}

Optimum Solver::solve(const Task& task, Budget& budget) {
  return Run(*this, task, budget).result();
}

}  // namespace proviso::optimize
