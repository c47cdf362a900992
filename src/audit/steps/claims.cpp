#include "audit/steps/claims.hpp"

#include <algorithm>
#include <set>

#include "expr/algebra.hpp"
#include "expr/claim_parts.hpp"
#include "expr/domain.hpp"
#include "expr/function.hpp"
#include "expr/logic.hpp"

namespace proviso::audit::steps {
namespace {

/// Counts no further than 2.
int occurrences_in(const Expr& expr, const std::string& name) {
  if (!expr.mentions(name) || expr.op() == Op::variable) {
    return expr.mentions(name) ? 1 : 0;
  }
  int count = 0;
  for (const Expr& part : expr.parts()) {
    count += count < 2 ? occurrences_in(part, name) : 0;
  }
  return count;
}

bool is_alone(const Expr& side, const Expr& other) {
  return side.op() == Op::variable && !other.mentions(side.name());
}

/// A variable and its value, if it stands alone or has a number as its coefficient.
std::optional<std::pair<Expr, Expr>> solution_of(const Comparison& equality) {
  if (is_alone(equality.left, equality.right)) {
    return std::pair(equality.left, equality.right);
  }
  if (is_alone(equality.right, equality.left)) {
    return std::pair(equality.right, equality.left);
  }
  const Expr margin = equality.margin();
  for (const std::string& name : margin.variables()) {
    const Expr variable = Expr::variable(name);
    const Expr rest = substitute(margin, {{variable, 0}});
    Algebra algebra;
    const Expr slope = algebra.expr(algebra.expand(substitute(margin, {{variable, 1}}) - rest));
    if (slope.is_number() && slope != 0 && algebra.equal(margin, slope * variable + rest)) {
      return std::pair(variable, -rest / slope);
    }
  }
  return std::nullopt;
}

bool is_whole(const Expr& expr, const std::set<std::string>& integers) {
  switch (expr.op()) {
    case Op::number: return expr.number().is_integer();
    case Op::variable: return integers.contains(expr.name());
    case Op::div: return false;
    case Op::call: return is_among(expr.function().name, "floor ceil binomial factorial");
    default:
      return !expr.operands().empty() &&
             std::ranges::all_of(expr.operands(),
                                 [&](const Expr& part) { return is_whole(part, integers); });
  }
}

void substitute_equalities(Claim& claim, const std::set<std::string>& integers) {
  std::vector<Comparison> whole;
  for (std::size_t i = 0; i < claim.assumptions.size();) {
    const Comparison& assumption = claim.assumptions[i];
    const auto solution =
        assumption.relation == Relation::equal ? solution_of(assumption) : std::nullopt;
    if (solution) {
      claim.assumptions.erase(claim.assumptions.begin() + static_cast<std::ptrdiff_t>(i));
      claim = substituted(std::move(claim), {*solution});
      for (Comparison& earlier : whole) {
        earlier = substituted(earlier, {*solution});
      }
      const auto& [variable, value] = *solution;
      if (integers.contains(variable.name()) && !value.is_constant() &&
          !is_whole(value, integers)) {
        whole.push_back({value, Relation::less_equal, floor(value)});
      }
    } else {
      ++i;
    }
  }
  // A name that was an integer leaves that behind.
  claim.assumptions.insert(claim.assumptions.end(), whole.begin(), whole.end());
}

/// Turns assumptions into the ranges of variables, where their order allows.
class RangeBuilder {
 public:
  RangeBuilder(const Claim& claim, const std::set<std::string>& integers) {
    for (const Expr& expr : expressions_in(claim)) {
      for (const std::string& name : expr.variables()) {
        variables_[name] = {name, integers.contains(name), {}, {}, {}};
      }
    }
  }

  /// Whether `bound` needs no assumption any more.
  bool take(const Comparison& bound) {
    const bool is_open = bound.relation == Relation::less || bound.relation == Relation::greater;
    const bool rises = bound.relation == Relation::less || bound.relation == Relation::less_equal;
    return bound.is_inequality() &&
           (take_list(bound) || take_end(bound.left, {bound.right, is_open}, rises) ||
            take_end(bound.right, {bound.left, is_open}, !rises));
  }

  /// Each after those that its ends mention.
  std::vector<Variable> ordered() {
    std::vector<Variable> all;
    for (const auto& entry : variables_) {
      place(entry.first, all);
    }
    return all;
  }

 private:
  /// k = 1 or k = 2 or k = 3
  bool take_list(const Comparison& bound) {
    if (bound.left.op() != Op::any || bound.right != 0 || bound.relation != Relation::greater ||
        bound.left.variables().size() != 1) {
      return false;
    }
    std::set<Rational> values;
    for (const Expr& alternative : alternatives_of(bound.left)) {
      if (alternative.op() != Op::truth || comparison_in(alternative).relation != Relation::equal) {
        return false;
      }
      const auto solution = solution_of(comparison_in(alternative));
      if (!solution || !solution->second.is_number() || !solution->second.number().is_integer()) {
        return false;
      }
      values.insert(solution->second.number());
    }
    Variable& variable = variables_.at(bound.left.variables()[0]);
    if (variable.lower || variable.upper) {
      return false;
    }
    variable = {variable.name, true, End{*values.begin()}, End{*values.rbegin()},
                std::vector(values.begin(), values.end())};
    return true;
  }

  bool take_end(const Expr& side, const End& end, bool is_upper) {
    if (side.op() != Op::variable || !is_total(end.value) || depends_on(end.value, side.name())) {
      return false;
    }
    Variable& variable = variables_.at(side.name());
    std::optional<End>& held = is_upper ? variable.upper : variable.lower;
    if (!held) {
      held = end;
      return true;
    }
    if (!variable.values.empty() || !held->value.is_number() || !end.value.is_number()) {
      return false;
    }
    const Rational gain = (end.value.number() - held->value.number()) * (is_upper ? -1 : 1);
    if (gain.sign() > 0 || (gain.is_zero() && end.open)) {
      held = end;
    }
    return true;
  }

  [[nodiscard]] bool depends_on(const Expr& expr, const std::string& name) const {
    return std::ranges::any_of(expr.variables(), [&](const std::string& used) {
      const Variable& variable = variables_.at(used);
      return used == name || (variable.lower && depends_on(variable.lower->value, name)) ||
             (variable.upper && depends_on(variable.upper->value, name));
    });
  }

  void place(const std::string& name, std::vector<Variable>& all) {
    if (std::ranges::count(all, name, &Variable::name) > 0) {
      return;
    }
    const Variable& variable = variables_.at(name);
    for (const std::optional<End>& end : {variable.lower, variable.upper}) {
      for (const std::string& used : end ? end->value.variables() : std::vector<std::string>()) {
        place(used, all);
      }
    }
    all.push_back(variable);
  }

  std::map<std::string, Variable> variables_;
};

bool is_evident(const Comparison& link) {
  const Expr margin = link.margin();
  return margin.is_number() && within(signs_of(margin.number().sign()), link.wanted());
}

void set_ranges(Claim& claim, const std::set<std::string>& integers) {
  RangeBuilder ranges(claim, integers);
  std::erase_if(claim.assumptions, is_evident);
  // Numbers make the best ends.
  for (const bool only_numbers : {true, false}) {
    std::erase_if(claim.assumptions, [&](const Comparison& bound) {
      return (!only_numbers || bound.left.is_number() || bound.right.is_number()) &&
             ranges.take(bound);
    });
  }
  claim.variables = ranges.ordered();
}

/// Adds what it takes for both sides to have a value, the innermost first.
void add_domain(const Comparison& link, std::vector<Comparison>& assumptions) {
  const auto add = [&](const Expr& formula) {
    const Comparison needed = formula.op() == Op::truth ? comparison_in(formula)
                                                        : Comparison{formula, Relation::greater, 0};
    const auto is_same = [&](const Comparison& other) { return truth_of(other) == formula; };
    if (!formula.is_constant() && std::ranges::none_of(assumptions, is_same)) {
      assumptions.push_back(needed);
    }
  };
  for (const Expr& node : subexpressions(link.margin())) {
    if (node.is_opaque()) {
      add(negation(lacks_value(node)));
      continue;
    }
    for (const std::vector<Fact>& way : gaps_of(node)) {
      std::vector<Expr> escapes;
      escapes.reserve(way.size());
      for (const Fact& fact : way) {
        escapes.push_back(truth_of(denied(fact)));
      }
      add(any_of(escapes));
    }
  }
}

}  // namespace

Claim claim_from(const std::vector<Comparison>& links, const Premises& premises) {
  Claim claim{{}, {}, links};
  std::set<std::string> integers;
  for (const Premise* premise : premises) {
    const std::vector<Comparison>& more = premise->meaning.links;
    claim.assumptions.insert(claim.assumptions.end(), more.begin(), more.end());
    if (premise->is_integer) {
      integers.insert(premise->meaning.variables[0]);
    }
  }
  substitute_equalities(claim, integers);
  set_ranges(claim, integers);
  return claim;
}

Claim where_defined(Claim claim) {
  std::vector<Comparison> assumptions;
  std::set<std::string> integers;
  for (const Variable& variable : claim.variables) {
    if (!variable.values.empty()) {
      std::vector<Expr> cases;
      for (const Rational& value : variable.values) {
        cases.push_back(truth_of({Expr::variable(variable.name), Relation::equal, value}));
      }
      assumptions.push_back({any_of(cases), Relation::greater, 0});
    } else {
      std::ranges::copy(range_comparisons(variable), std::back_inserter(assumptions));
    }
    if (variable.integer) {
      integers.insert(variable.name);
    }
  }
  for (const Comparison& assumption : claim.assumptions) {
    add_domain(assumption, assumptions);
    assumptions.push_back(assumption);
  }
  for (const Comparison& link : claim.links) {
    add_domain(link, assumptions);
  }
  Claim narrowed{{}, std::move(assumptions), std::move(claim.links)};
  set_ranges(narrowed, integers);
  return narrowed;
}

bool is_calculation(const Comparison& link) {
  const Expr margin = link.margin();
  return std::ranges::all_of(margin.variables(), [&](const std::string& name) {
    return occurrences_in(link.left, name) + occurrences_in(link.right, name) >= 2;
  });
}

}  // namespace proviso::audit::steps
