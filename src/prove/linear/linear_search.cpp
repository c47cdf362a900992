#include "prove/linear/linear_search.hpp"

#include <algorithm>
#include <unordered_set>
#include <utility>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "prove/search/points.hpp"

namespace proviso::proof::arithmetic {

LinearSearch::LinearSearch(Search& search, const Goal& goal, std::int64_t work,
                           std::int64_t unbounded_work)
    : CaseSearch(search, goal, work), reserve_(work - unbounded_work) {}

bool LinearSearch::is_bounded_term(const Expr& whole) const {
  return std::ranges::all_of(box_, [&](const Side& side) {
    return side.range.is_bounded() || !whole.mentions(side.name);
  });
}

SharedPlan LinearSearch::refine(const Finding& /*finding*/) { return nullptr; }

// Too deep for a proof, but a witness may be near: takes the first case that has a solution each
// time, and never comes back.
void LinearSearch::dive(Finding finding) {
  const auto has_cases = [](const Flaw& flaw) {
    return flaw.kind == Flaw::Kind::alternatives || flaw.kind == Flaw::Kind::pieces;
  };
  while (finding.flaw && has_cases(*finding.flaw) && spend(0)) {
    const Flaw flaw = *std::exchange(finding, {}).flaw;
    const bool is_fact = flaw.kind == Flaw::Kind::alternatives;
    (is_fact ? assumed_.split_givens : assumed_.split_columns)
        .insert(is_fact ? flaw.given : flaw.column);
    const linear::Basis basis = basis_;
    for (const std::size_t i : flaw.order) {
      const Checkpoint before = checkpoint();
      for (const Id id :
           is_fact ? system_.cases(flaw.given)[i] : system_.pieces(flaw.column).cases[i]) {
        assume(id);
      }
      basis_ = basis;
      finding = examine(relaxation_);
      if (!finding.refutation) {
        break;
      }
      go_back(before);
    }
  }
  if (!finding.flaw && !finding.point.empty()) {
    witness_ = assignment_at(finding.point);
  }
}

SharedPlan LinearSearch::explore() {
  Finding finding = examine(relaxation_);
  while (finding.flaw && tighten(finding)) {
    finding = examine(relaxation_);
  }
  if (witness_) {
    return nullptr;
  }
  if (finding.refutation) {
    return leaf_plan(system_, *finding.refutation);
  }
  if (!finding.flaw || depth_ >= max_case_depth) {
    dive(finding);
    return nullptr;
  }
  if (finding.flaw->kind == Flaw::Kind::nonlinear) {
    return refine(finding);
  }
  if (finding.flaw->kind == Flaw::Kind::fraction && budget_.left() < reserve_ &&
      !is_bounded_term(finding.flaw->whole)) {
    gave_up_on_integers_ = true;
    return nullptr;
  }
  return repair(*finding.flaw);
}

Survey survey_of(const Goal& goal, Expander& expander) {
  Survey survey;
  std::vector<Expr> open{goal.claim.expr};
  for (const Fact& fact : goal.facts) {
    if (restricts(fact)) {
      open.push_back(fact.expr);
    }
  }
  std::unordered_set<Expr> seen;
  while (!open.empty()) {
    const Expr next = std::move(open.back());
    open.pop_back();
    if (!seen.insert(next).second) {
      continue;
    }
    if (next.op() == Op::binder) {
      survey.has_binder = true;
      survey.is_linear = false;
    } else if (next.is_opaque() || has_corner(next) || is_rounding(next)) {
      survey.has_cases = true;
      open.insert(open.end(), next.parts().begin(), next.parts().end());
    } else {
      survey.terms.push_back(next);
      for (const auto& term : expander.expand(next)) {
        survey.is_linear = survey.is_linear && term.first.size() <= 1;
        for (const int number : term.first) {
          const Expr& atom = expander.atom(number);
          if (atom.is_opaque() || has_corner(atom) || is_rounding(atom)) {
            open.push_back(atom);
          } else if (atom.op() != Op::variable) {
            survey.is_linear = false;
          }
        }
      }
    }
  }
  return survey;
}

}  // namespace proviso::proof::arithmetic
