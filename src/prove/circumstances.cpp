#include "prove/circumstances.hpp"

#include <algorithm>

#include "expr/constant.hpp"
#include "expr/logic.hpp"
#include "expr/point_values.hpp"
#include "language/connectives.hpp"
#include "prove/bound_values.hpp"
#include "prove/margin.hpp"
#include "prove/quantifiers/citing.hpp"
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
  const Decision& decision;
  const ProveOptions& options;
  std::vector<BoundValue> given{};

  [[nodiscard]] BoundSystem::Bindings bindings() const {
    BoundSystem::Bindings all;
    for (const BoundValue& value : given) {
      all.emplace_back(value.name, value.term.value_or(0));
    }
    return all;
  }

  [[nodiscard]] Signs truth_of(const syntax::Node& formula) const {
    const Expr there = point(bound.lower(formula, section, bindings()));
    if (!there.is_constant() || !proof::has_quantifier(there)) {
      return there.is_constant() ? sign_of(there, max_precision) : Signs::any;
    }
    const auto verdict = verdict_aside({{}, {}, {{there, Relation::greater, 0}}}, options);
    return verdict == Verdict::holds   ? Signs::positive
           : verdict == Verdict::fails ? Signs::zero
                                       : Signs::any;
  }

  void collect_in_binder(const syntax::Node& node, std::vector<PartAtWitness>& parts) const {
    const BoundSystem::Bindings outer = bindings();
    const auto at_point = [&](const Expr& expr) { return point(expr); };
    const std::vector<BoundValue> values =
        values_against({bound, section, node, outer, at_point}, decision, options);
    PartFinder inner = *this;
    PartAtWitness part{.formula = &node, .given = given};
    const bool is_universal = node.text == "forall";
    if (is_universal && !values.empty()) {
      inner.given.insert(inner.given.end(), values.begin(), values.end());
      if (values.front().term) {
        return inner.collect(node.children.front(), Signs::zero, parts);
      }
      part = {.formula = &node.children.front(), .given = inner.given};
    }
    for (const BoundValue& value : is_universal ? std::vector<BoundValue>() : values) {
      inner.given.push_back(value);
      const Expr height = point(bound.lower(node.children.front(), section, inner.bindings()));
      if (const auto quantity = proof::quantity_of(height)) {
        part.points.emplace_back(value, *quantity);
      }
    }
    parts.push_back(std::move(part));
  }

  /// `truth` is the formula's, if that is known.
  void collect(const syntax::Node& formula, Signs truth, std::vector<PartAtWitness>& parts) const {
    const syntax::Node& node = ungrouped(formula);
    truth = is_known(truth) ? truth : truth_of(node);
    if (!is_known(truth)) {
      return;
    }
    if (node.kind == syntax::Kind::binder && truth == Signs::zero) {
      return collect_in_binder(node, parts);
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
        collect(child, one_decides ? deciding : Signs::any, parts);
        if (one_decides) {
          return;
        }
      }
    }
  }

  [[nodiscard]] PartAtWitness part_of(const syntax::Node& node, bool is_true) const {
    PartAtWitness part{.formula = &node, .is_true = is_true, .given = given};
    if (is_true || node.kind != syntax::Kind::chain) {
      return part;
    }
    for (const Comparison& link : bound.links_of(node, section, bindings())) {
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
    if (!verdict_aside(bound.completed(region, section), options)) {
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
  if (decision.verdict == Verdict::holds) {
    found.examples = examples_for(bound, condition, decision, options);
  }
  if (decision.verdict == Verdict::fails && decision.witness) {
    const PointValues point = exact_values_of(decision.witness->point);
    found.tight = tight_at(point, bound, condition);
    if (proof::is_formula_link(claim.links[decision.witness->link]) ||
        ungrouped(written.formula).kind != syntax::Kind::chain) {
      PartFinder{bound, written.section, point, decision, options}.collect(
          written.formula, binds_values(written.formula) ? Signs::zero : Signs::any, found.parts);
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
  claim = bound.completed(std::move(claim), section);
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
