#include "audit/equivalence.hpp"

#include <algorithm>
#include <unordered_map>

#include "audit/power_laws.hpp"
#include "audit/separation.hpp"
#include "expr/algebra.hpp"
#include "expr/constant.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "support/error.hpp"

namespace proviso::audit {
namespace {

using Answer = Equivalence::Answer;

/// Decides `links` on the range, given `more`. Nothing if they leave no point.
std::optional<Decision> decide_on(const Pair& pair, const std::vector<Comparison>& more,
                                  const std::vector<Comparison>& links, ProveOptions options) {
  Claim claim{pair.variables, more, links};
  claim.assumptions.insert(claim.assumptions.begin(), pair.assumptions.begin(),
                           pair.assumptions.end());
  options.margins = false;
  try {
    return decide(claim, options);
  } catch (const EmptyRange&) {
    return std::nullopt;
  } catch (const TooLarge&) {
    return Decision{};
  }
}

/// An expression with the sign of a/b wherever it is not 0. Nothing if only one of them is always
/// 0, or if they are too large to expand.
std::optional<Expr> sign_of_quotient(const Expr& a, const Expr& b) {
  try {
    Algebra algebra;
    const Ratio first = algebra.ratio(a);
    const Ratio second = algebra.ratio(b);
    Polynomial above = first.above * second.below;
    Polynomial below = first.below * second.above;
    if (above.is_zero() || below.is_zero()) {
      return above == below ? std::optional(Expr(1)) : std::nullopt;
    }
    cancel(above, below);
    return algebra.expr(above) * algebra.expr(below);
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

// With a * below = b * above as an identity, and above * below > 0 on the range, the margins a and
// b have one sign. Without `prover`, only a constant factor is recognised.
bool is_multiple(const Comparison& a, const Comparison& b, const Pair& pair,
                 const ProveOptions* prover) {
  if (a.wanted() != b.wanted()) {
    return false;
  }
  if (a.margin() == b.margin()) {
    return true;
  }
  const std::optional<Expr> factor = sign_of_quotient(a.margin(), b.margin());
  if (!factor) {
    return false;
  }
  const Comparison claim{*factor, a.is_inequality() ? Relation::greater : Relation::not_equal, 0};
  if (factor->is_number()) {
    return within(signs_of(factor->number().sign()), claim.wanted());
  }
  const std::optional<Decision> decision =
      prover != nullptr ? decide_on(pair, {}, {claim}, *prover) : std::nullopt;
  return decision && decision->verdict == Verdict::holds;
}

/// The formulas that an `and` or an `or` joins, as links.
std::vector<Comparison> joined_links(const Expr& formula) {
  std::vector<Expr> parts;
  if (formula.op() == Op::any) {
    parts = alternatives_of(formula);
  } else {
    for (const Fact& fact : conjuncts_of(formula)) {
      parts.push_back(truth_of(fact));
    }
  }
  std::vector<Comparison> links;
  links.reserve(parts.size());
  for (const Expr& part : parts) {
    links.push_back(part.op() == Op::truth ? comparison_in(part)
                                           : Comparison{part, Relation::greater, 0});
  }
  return links;
}

/// Pairs the links of two statements, and the parts of the formulas among them.
struct LinkMatcher {
  const Pair& pair;
  const ProveOptions* prover;
  const Deadline& deadline;
  std::unordered_map<Expr, std::unordered_map<Expr, bool>> formulas{};

  bool are_alike(const Comparison& a, const Comparison& b) {
    const auto first = formula_in({a.margin(), a.wanted()});
    const auto second = formula_in({b.margin(), b.wanted()});
    if (!first || !second) {
      return !first && !second && is_multiple(a, b, pair, prover);
    }
    if (first->op() != second->op() || (first->op() != Op::all && first->op() != Op::any)) {
      return *first == *second;
    }
    if (const auto known = formulas[*first].find(*second); known != formulas[*first].end()) {
      return known->second;
    }
    const bool are_matched = match(joined_links(*first), joined_links(*second));
    return formulas[*first][*second] = are_matched;
  }

  bool covers(const std::vector<Comparison>& these, const std::vector<Comparison>& those) {
    for (std::size_t i = 0; i < those.size(); ++i) {
      bool found = false;
      // The link at the same place is tried first.
      for (std::size_t k = 0; k < these.size() && !found && !deadline.passed(); ++k) {
        found = are_alike(these[(i + k) % these.size()], those[i]);
      }
      if (!found) {
        return false;
      }
    }
    return true;
  }

  bool match(const std::vector<Comparison>& first, const std::vector<Comparison>& second) {
    return covers(first, second) && (first.size() == 1 || covers(second, first));
  }
};

bool links_match(const Pair& pair, const ProveOptions* prover, const Deadline& deadline) {
  return LinkMatcher{pair, prover, deadline}.match(pair.first, pair.second);
}

bool links_match_by_proof(const Pair& pair, const ProveOptions& options) {
  for (const bool take_logarithms : {false, true}) {
    const std::optional<Pair> simpler = with_power_laws(pair, take_logarithms);
    if (simpler && links_match(*simpler, &options, options.deadline)) {
      return true;
    }
  }
  return links_match(pair, &options, options.deadline);
}

/// Comparisons that are true wherever both statements have a value, inner formulas first.
std::vector<Comparison> domain_of(const Pair& pair) {
  std::vector<Expr> margins;
  for (const auto* links : {&pair.first, &pair.second}) {
    for (const Comparison& link : *links) {
      margins.push_back(link.margin());
    }
  }
  std::vector<Comparison> domain;
  for (const Expr& part : subexpressions(margins)) {
    if (part.is_constant()) {
      continue;
    }
    if (part.is_opaque() && !is_total(part)) {
      domain.push_back({negation(lacks_value(part)), Relation::greater, 0});
    } else if (part.op() == Op::div && !part.operand(1).is_constant()) {
      domain.push_back({part.operand(1), Relation::not_equal, 0});
    } else if (const std::optional<Fact> own = domain_of(part)) {
      domain.push_back(comparison_in(truth_of(*own)));
    } else if (part.op() == Op::pow && part.operand(1).is_number()) {
      const Rational& exponent = part.operand(1).number();
      if (!exponent.is_integer()) {
        domain.push_back({part.operand(0), Relation::greater_equal, 0});
      }
      if (exponent.sign() < 0) {
        domain.push_back({part.operand(0), Relation::not_equal, 0});
      }
    }
  }
  return domain;
}

Equivalence compare_by_implication(const Pair& pair, const ProveOptions& options) {
  const std::vector<Comparison> domain = domain_of(pair);
  // On no point at all, any two statements would agree.
  const std::optional<Decision> any_point =
      decide_on(pair, domain, {{0, Relation::greater, 1}}, options);
  if (!any_point || any_point->verdict != Verdict::fails) {
    return {};
  }
  bool is_proved = true;
  for (const bool from_first : {true, false}) {
    const std::vector<Comparison>& premise = from_first ? pair.first : pair.second;
    const std::vector<Comparison>& conclusion = from_first ? pair.second : pair.first;
    std::vector<Comparison> given = domain;
    given.insert(given.end(), premise.begin(), premise.end());
    const std::optional<Decision> decision = decide_on(pair, given, conclusion, options);
    if (decision && decision->verdict == Verdict::fails && decision->witness) {
      return {Answer::different, Separation{decision->witness->point, from_first}};
    }
    is_proved = is_proved && (!decision || decision->verdict == Verdict::holds);
  }
  return {is_proved ? Answer::same : Answer::unknown};
}

}  // namespace

bool is_rearrangement(const Pair& pair, const ProveOptions& options) {
  return links_match(pair, nullptr, options.deadline) ||
         (!find_separation(pair, options.deadline) && links_match_by_proof(pair, options));
}

Equivalence compare(const Pair& pair, const ProveOptions& options) {
  if (links_match(pair, nullptr, options.deadline)) {
    return {Answer::same};
  }
  if (std::optional<Separation> separation = find_separation(pair, options.deadline)) {
    return {Answer::different, std::move(separation)};
  }
  if (links_match_by_proof(pair, options)) {
    return {Answer::same};
  }
  return options.deadline.passed() ? Equivalence{} : compare_by_implication(pair, options);
}

}  // namespace proviso::audit
