#include "prove/circumstances.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "expr/logic.hpp"
#include "expr/point_values.hpp"
#include "language/connectives.hpp"
#include "prove/margin.hpp"
#include "prove/witness.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using syntax::is_connective;

/// The coordinates that have an exact form.
PointValues exact_values_of(const Point& point) {
  Substitution values;
  for (const Coordinate& coordinate : point) {
    if (coordinate.exact) {
      values.emplace_back(Expr::variable(coordinate.name), *coordinate.exact);
    }
  }
  return PointValues(values);
}

/// As sign_of.
Signs signs_at_point(const PointValues& point, const Expr& expr, Precision limit) {
  const Expr there = point(expr);
  return there.is_constant() ? sign_of(there, limit) : Signs::any;
}

std::vector<const Assumption*> tight_at(const PointValues& point, const BoundSystem& bound,
                                        const BoundCondition& condition) {
  const std::vector<const Assumption*> assumed = bound.assumed_by(condition);
  std::vector<const Assumption*> tight;
  for (std::size_t i = 0; i < assumed.size(); ++i) {
    const Comparison& link = condition.claim.assumptions[i];
    const std::optional<Expr> margin = proof::margin_expression(link);
    if ((link.relation == Relation::equal ||
         (margin && signs_at_point(point, *margin, proof::report_precision) == Signs::zero)) &&
        (tight.empty() || tight.back() != assumed[i])) {
      tight.push_back(assumed[i]);
    }
  }
  return tight;
}

/// Finds the comparisons on which the truth of a formula at a point rests.
struct PartFinder {
  const BoundSystem& bound;
  SectionId section;
  const PointValues& point;

  [[nodiscard]] Signs truth_of(const syntax::Node& formula) const {
    return signs_at_point(point, bound.lower(formula, section), max_precision);
  }

  void collect(const syntax::Node& formula, std::vector<PartAtWitness>& parts) const {
    const syntax::Node& node = ungrouped(formula);
    const Signs truth = truth_of(node);
    if (!is_known(truth)) {
      return;
    }
    if (node.kind != syntax::Kind::connective) {
      parts.push_back(part_of(node, truth == Signs::positive));
      return;
    }
    // One part is enough to make an `and` false, or an `or` or `=>` true.
    const bool implies = is_connective(node, "=>");
    const bool one_decides = truth == Signs::positive ? implies || is_connective(node, "or")
                                                      : is_connective(node, "and");
    for (const syntax::Node& child : node.children) {
      const Signs deciding = implies && &child != &node.children.back() ? Signs::zero : truth;
      if (!one_decides || truth_of(child) == deciding) {
        collect(child, parts);
        if (one_decides) {
          return;
        }
      }
    }
  }

  [[nodiscard]] PartAtWitness part_of(const syntax::Node& node, bool is_true) const {
    PartAtWitness part{&node, is_true};
    if (is_true || node.kind != syntax::Kind::chain) {
      return part;
    }
    for (const Comparison& link : bound.links_of(node, section)) {
      if (!overlap(signs_at_point(point, link.margin(), max_precision), link.wanted())) {
        part.relation = link.relation;
        proof::add_sides(part.there, {point(link.left), link.relation, point(link.right)}, {});
        break;
      }
    }
    return part;
  }
};

/// `region` has the assumptions, and the hypotheses around `formula`, whose texts are `given`.
void find_never_true(const BoundSystem& bound, const syntax::Node& formula, SectionId section,
                     Claim region, std::vector<std::string> given, const ProveOptions& options,
                     std::vector<std::string>& found) {
  const syntax::Node& node = ungrouped(formula);
  const bool implies = is_connective(node, "=>");
  for (const syntax::Node& child : node.children) {
    if (!implies || &child == &node.children.back()) {
      if (!antecedents_of(child).empty()) {
        find_never_true(bound, child, section, region, given, options, found);
      }
      continue;
    }
    std::ranges::copy(bound.links_of(child, section), std::back_inserter(region.assumptions));
    given.push_back(to_text(child));
    if (!verdict_aside(region, options)) {
      found.push_back(joined(given, " together with "));
      return;
    }
  }
}

/// A formula without variables may have become the link 1 > 0, which has no margin to speak of.
bool has_folded_formula(const syntax::Node& formula, const std::vector<Comparison>& links) {
  return formula.kind != syntax::Kind::chain &&
         std::ranges::any_of(links, [](const Comparison& link) {
           return link.left.is_number() && is_formula(link.left) && link.right == Expr(0) &&
                  link.relation == Relation::greater;
         });
}

}  // namespace

Circumstances circumstances_of(const BoundSystem& bound, const BoundCondition& condition,
                               const Decision& decision, const ProveOptions& options) {
  const Condition& written = *condition.written;
  const Claim& claim = condition.claim;
  Circumstances found;
  if (decision.verdict == Verdict::holds && !antecedents_of(written.formula).empty()) {
    find_never_true(bound, written.formula, written.section,
                    {claim.variables, claim.assumptions, {Comparison{}}}, {}, options,
                    found.never_true);
  }
  if (decision.verdict == Verdict::fails && decision.witness) {
    const PointValues point = exact_values_of(decision.witness->point);
    found.tight = tight_at(point, bound, condition);
    if (proof::is_formula_link(claim.links[decision.witness->link]) ||
        ungrouped(written.formula).kind != syntax::Kind::chain) {
      PartFinder{bound, written.section, point}.collect(written.formula, found.parts);
    }
  }
  return found;
}

void adapt_margin_to_formula(const BoundSystem& bound, const BoundCondition& condition,
                             Decision& decision, const ProveOptions& options) {
  const SectionId section = condition.written->section;
  const syntax::Node* consequent = &ungrouped(condition.written->formula);
  if (!is_connective(*consequent, "=>")) {
    if (has_folded_formula(*consequent, condition.claim.links)) {
      decision.margin.reset();
    }
    return;
  }
  Claim claim{condition.claim.variables, condition.claim.assumptions, {}};
  for (; is_connective(*consequent, "=>"); consequent = &ungrouped(consequent->children.back())) {
    for (std::size_t i = 0; i + 1 < consequent->children.size(); ++i) {
      std::ranges::copy(bound.links_of(consequent->children[i], section),
                        std::back_inserter(claim.assumptions));
    }
  }
  claim.links = bound.links_of(*consequent, section);
  proof::Search search(options.deadline, proof::Roster(proof::all_methods(), options.without));
  Decision bare;
  bare.verdict = decision.verdict;
  decision.margin = proof::margin_of(search, claim, proof::goals_of(claim), bare);
  // A margin that missed the failure would only mislead.
  const bool is_missed = decision.margin && decision.verdict == Verdict::fails &&
                         has_lower_top({Interval(), Rational(0)}, decision.margin->infimum);
  if (is_missed || has_folded_formula(*consequent, claim.links)) {
    decision.margin.reset();
  }
}

std::optional<Verdict> verdict_aside(const Claim& claim, const ProveOptions& options) {
  ProveOptions plain = options;
  plain.pointwise = plain.margins = plain.keep_evidence = false;
  plain.on_decision = nullptr;
  try {
    return decide(claim, plain).verdict;
  } catch (const EmptyRange&) {
    return std::nullopt;
  }
}

}  // namespace proviso
