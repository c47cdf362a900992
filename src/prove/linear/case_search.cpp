#include "prove/linear/case_search.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>
#include <utility>

#include "expr/domain.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof::arithmetic {
namespace {

/// For the goals that the kernel copies and the sums that it checks.
constexpr std::int64_t case_work = 40;

SharedPlan plain_plan(Rule rule, SharedPlan premise = {}) {
  Plan plan{std::move(rule)};
  if (premise) {
    plan.premises.push_back({{}, std::move(premise)});
  }
  return std::make_shared<const Plan>(std::move(plan));
}

}  // namespace

std::int64_t complete_work(const Search& search) {
  constexpr std::int64_t usual = 240'000'000;
  return std::max(usual, usual / usual_passes.back().work * search.work_left());
}

bool has_value(Search& search, const Goal& goal, const Expr& expr) {
  return is_total(expr) || search.kernel().evidently(goal, {expr});
}

CaseSearch::CaseSearch(Search& search, const Goal& goal, std::int64_t work)
    : search_(search),
      goal_(goal),
      budget_(work, search.deadline()),
      system_(goal.box),
      box_(goal.box),
      allowance_(work) {}

CaseSearch::~CaseSearch() { search_.spend(allowance_ - budget_.left()); }

void CaseSearch::assume(Id id) {
  if (is_assumed(id)) {
    return;
  }
  is_on_.resize(system_.size());
  is_on_[id] = true;
  assumed_.givens.push_back(id);
  const Given& given = system_[id];
  if (given.has_cases || given.fact.signs == Signs::any) {
    return;
  }
  spend(4 + 2 * std::ssize(given.form.entries));
  relaxation_.require(given.form, required_signs(id), id);
  for (std::size_t i = 0; i < given.form.entries.size() && !given.is_linear; ++i) {
    for (const int atom : system_.column(given.form.entries[i].column).monomial) {
      for (const Id law : system_.laws(system_.column_of(Monomial{atom}))) {
        assume(law);
      }
    }
  }
}

void CaseSearch::go_back(const Checkpoint& earlier) {
  relaxation_.undo(earlier.mark);
  for (; assumed_.givens.size() > earlier.givens; assumed_.givens.pop_back()) {
    is_on_[assumed_.givens.back()] = false;
  }
}

SharedPlan CaseSearch::explore_region(const Ids& facts) {
  relaxation_.add_columns(static_cast<int>(box_.size()) + 1);
  for (const Side& side : box_) {
    for (const Id end : system_.ends(side)) {
      assume(end);
    }
  }
  for (const Id id : facts) {
    assume(id);
  }
  return explore();
}

Outcome CaseSearch::settle() {
  Ids facts;
  facts.reserve(goal_.facts.size() + 1);
  for (const Fact& fact : goal_.facts) {
    facts.push_back(system_.fact(fact));
    if (!spend(1)) {
      return {};
    }
  }
  const Id denial = system_.fact(denied(goal_.claim));
  facts.push_back(denial);
  SharedPlan plan = explore_region(facts);
  if (!plan) {
    return {nullptr, std::move(witness_)};
  }
  if (!std::ranges::binary_search(plan->needs, denial) || std::ranges::count(facts, denial) > 1) {
    facts.pop_back();
    return {search_.kernel().replay(goal_, derivation_after(*plan, facts))};
  }
  const Derivation given_claim = derived(Forget{{goal_.facts.size()}}, {derived(Bound{})});
  return {search_.kernel().replay(
      goal_, derived(Cases{goal_.claim}, {given_claim, derivation_after(*plan, facts)}))};
}

// The lemmas that the plan cites follow `facts`.
Derivation CaseSearch::derivation_after(const Plan& plan, Ids facts) {
  Ids cited;
  std::ranges::set_intersection(plan.needs, lemmas_, std::back_inserter(cited));
  facts.insert(facts.end(), cited.begin(), cited.end());
  Derivation derivation = derivation_of(search_, system_, plan, goal_.box, facts);
  for (auto id = cited.rbegin(); id != cited.rend(); ++id) {
    derivation = derived(Lemma{system_[*id].fact}, {proof_of_lemma(*id), derivation});
  }
  return derivation;
}

SharedPlan CaseSearch::branch(Rule rule, const std::vector<Ids>& cases,
                              std::vector<std::size_t> order, Ids needs,
                              const Preparation& prepare) {
  if (order.empty()) {
    order.resize(cases.size());
    std::iota(order.begin(), order.end(), 0);
  }
  Plan plan{std::move(rule), std::vector<Plan::Premise>(cases.size()), std::move(needs)};
  const linear::Basis basis = basis_;
  for (const std::size_t i : order) {
    if (depth_ >= max_case_depth || !spend(case_work + std::ssize(box_))) {
      return nullptr;
    }
    const Checkpoint before = checkpoint();
    if (prepare) {
      prepare(i);
    }
    for (const Id id : cases[i]) {
      assume(id);
    }
    basis_ = basis;
    ++depth_;
    SharedPlan refuted = explore();
    --depth_;
    go_back(before);
    const auto is_older = [&](Id id) { return is_assumed(id) || lemmas_.contains(id); };
    if (!refuted || std::ranges::all_of(refuted->needs, is_older)) {
      return refuted;
    }
    std::ranges::copy_if(refuted->needs, std::back_inserter(plan.needs), is_older);
    plan.premises[i] = {cases[i], std::move(refuted)};
  }
  std::ranges::sort(plan.needs);
  plan.needs.erase(std::unique(plan.needs.begin(), plan.needs.end()), plan.needs.end());
  return std::make_shared<const Plan>(std::move(plan));
}

SharedPlan CaseSearch::split(const Split& rule) {
  Side& side = *std::ranges::find(box_, rule.variable, &Side::name);
  const Range whole = side.range;
  const std::vector<Range> parts = parts_of(whole, rule);
  if (parts.size() < 2) {
    return nullptr;
  }
  std::vector<Ids> cases;
  cases.reserve(parts.size());
  for (const Range& part : parts) {
    cases.push_back(system_.ends({side.name, part}));
  }
  // Isolating an end leaves a part out, which a wider range would have.
  const Ids needs = rule.isolate ? system_.ends(side) : Ids{};
  // A bounded part first, since a witness is likelier to be found there.
  std::vector<std::size_t> order(parts.size());
  std::iota(order.begin(), order.end(), 0);
  if (!whole.lower && whole.upper) {
    std::ranges::reverse(order);
  }
  SharedPlan plan =
      branch(rule, cases, order, needs, [&](std::size_t i) { side.range = parts[i]; });
  side.range = whole;
  return plan;
}

SharedPlan CaseSearch::split_on(const Fact& fact) {
  return branch(Cases{fact}, {{system_.fact(fact)}, {system_.fact(denied(fact))}}, {}, {});
}

// e <= 0 or e > 0; and since e is an integer, e > 0 gives the lemma e - 1 >= 0.
SharedPlan CaseSearch::split_whole(const Flaw& flaw) {
  const Expr excess = flaw.whole - flaw.below;
  const Id at_most = system_.fact({excess, Signs::nonpositive});
  const Id above = system_.fact({excess, Signs::positive});
  const Id beyond = system_.fact({excess - 1, Signs::nonnegative});
  if (is_assumed(at_most) || is_assumed(beyond)) {
    return nullptr;
  }
  const Rule rule = Cases{system_[at_most].fact};
  // The side nearer to 0 first, so that the search does not run off to infinity.
  const std::size_t first = flaw.below.sign() < 0 ? 1 : 0;
  SharedPlan plan = branch(rule, {{at_most}, {beyond}}, {first, 1 - first}, {});
  if (!plan || plan->premises.size() != 2 || plan->premises[1].added != Ids{beyond}) {
    return plan;
  }
  Plan lemma{Lemma{system_[beyond].fact}};
  lemma.premises = {{{},
                     plain_plan(Forget{{static_cast<std::size_t>(above)}},
                                plain_plan(Integrality{}, plain_plan(Combine{excess})))},
                    plan->premises[1]};
  Plan whole = *plan;
  whole.premises[1] = {{above}, std::make_shared<const Plan>(std::move(lemma))};
  return std::make_shared<const Plan>(std::move(whole));
}

SharedPlan CaseSearch::repair(const Flaw& flaw) {
  if (flaw.kind == Flaw::Kind::fraction) {
    return flaw.whole.op() == Op::variable ? split({flaw.whole.name(), flaw.below})
                                           : split_whole(flaw);
  }
  SharedPlan plan;
  if (flaw.kind == Flaw::Kind::alternatives) {
    assumed_.split_givens.insert(flaw.given);
    plan = branch(Alternatives{static_cast<std::size_t>(flaw.given)}, system_.cases(flaw.given),
                  flaw.order, {flaw.given});
    assumed_.split_givens.erase(flaw.given);
  } else {
    // The fact in which the node stands shows that it has a value.
    const Expr& node = system_.column(flaw.column).atom;
    assumed_.split_columns.insert(flaw.column);
    plan = branch(Pieces{node}, system_.pieces(flaw.column).cases, flaw.order,
                  is_total(node) ? Ids{} : Ids{flaw.given});
    assumed_.split_columns.erase(flaw.column);
  }
  return plan;
}

Finding CaseSearch::examine(Relaxation& relaxation, const Completion& complete) {
  linear::Solver& solver = relaxation.solver();
  linear::Estimate estimate = solver.estimate(budget_, &basis_);
  basis_ = estimate.basis;
  Finding finding;
  if (Relaxation::is_closed(estimate)) {
    const auto bound = linear::confirm_multipliers(solver.program(), estimate, budget_);
    if (bound && Relaxation::is_closed(*bound)) {
      finding.refutation = relaxation.combination(*bound);
      return finding;
    }
  } else if (!complete) {
    spend(std::ssize(assumed_.givens) + system_.size() / 8);
    finding.flaw = flaw_at(system_, assumed_, estimate.point);
    finding.rough_point = std::move(estimate.point);
    if (finding.flaw) {
      return finding;
    }
  }
  linear::Solution<Rational> exact = linear::solve_exactly(solver.program(), basis_, budget_);
  if (Relaxation::is_closed(exact)) {
    finding.refutation = relaxation.combination(exact);
  } else if (exact.status == linear::Status::optimal) {
    if (complete) {
      complete(exact.point);
    }
    spend(4 * static_cast<std::int64_t>(system_.size()));
    finding.flaw = flaw_at(system_, assumed_, exact.point);
    finding.point = std::move(exact.point);
    finding.rough_point.resize(finding.point.size());
    std::ranges::transform(finding.point, finding.rough_point.begin(), &Rational::approximate);
  }
  return finding;
}

Assignment CaseSearch::assignment_at(const std::vector<Rational>& point) {
  Assignment values;
  for (std::size_t i = 0; i < box_.size(); ++i) {
    values.emplace(box_[i].name, point[i + 1]);
  }
  return values;
}

}  // namespace proviso::proof::arithmetic
