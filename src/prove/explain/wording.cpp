#include "prove/explain/wording.hpp"

#include <algorithm>
#include <array>

#include "expr/algebra.hpp"
#include "expr/logic.hpp"
#include "kernel/principle.hpp"
#include "support/error.hpp"
#include "support/text.hpp"

namespace proviso::proof {
namespace {

/// A longer polynomial tells a reader nothing.
constexpr std::size_t most_shown_terms = 12;

void add_to_list(Sentence& list, const Sentence& item) {
  list = list.empty() ? item : list + Sentence{", "} + item;
}

Sentence range_sentence(const Side& side) {
  const Expr variable = Expr::variable(side.name);
  const Range& range = side.range;
  if (range.is_point()) {
    return {Comparison{variable, Relation::equal, *range.lower}};
  }
  if (range.is_bounded()) {
    return {variable,           range.lower_open ? " in (" : " in [", Expr(*range.lower), ", ",
            Expr(*range.upper), range.upper_open ? ")" : "]"};
  }
  if (range.lower) {
    return sentence_of({variable - *range.lower, inside(range.lower_open)});
  }
  return range.upper ? sentence_of({variable - *range.upper, negated(inside(range.upper_open))})
                     : Sentence{variable, " is any number"};
}

/// The claim in variables that start at 0, if each range has just one end and the result is short.
std::optional<Sentence> shifted_polynomial(const Goal& goal) {
  Substitution shifts;
  Sentence words;
  bool is_shifted = true;
  for (const std::string& name : goal.claim.expr.variables()) {
    const Range& range = *goal.range_of(name);
    const Expr t = Expr::variable(name + "'");
    if (range.lower.has_value() == range.upper.has_value() || goal.mentions(t.name())) {
      is_shifted = false;
    } else if (range.lower != Rational(0)) {
      shifts.emplace_back(Expr::variable(name), range.lower ? *range.lower + t : *range.upper - t);
      add_to_list(words, {Comparison{shifts.back().first, Relation::equal, shifts.back().second}});
    }
  }
  try {
    Algebra algebra;
    const Polynomial expanded = algebra.expand(substitute(goal.claim.expr, shifts));
    if (expanded.size() > most_shown_terms || !(is_shifted || expanded.constant())) {
      return std::nullopt;
    }
    return (words.empty() || expanded.constant() ? Sentence{}
                                                 : Sentence{"with "} + words + Sentence{", "}) +
           Sentence{"the difference of its sides is ", algebra.expr(expanded)};
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

struct Wording {
  const Goal& goal;
  std::span<const Spot> premises;
  const Sentence& subject;

  [[nodiscard]] Sentence follows(const Sentence& how) const {
    return subject + Sentence{goal.claim.signs == Signs::any ? ", " : " follows "} + how;
  }

  Sentence operator()(const Bound& /*rule*/) const {
    if (Kernel().enclose(goal, goal.claim.expr).signs == Signs::none) {
      return {"No point is left, by interval arithmetic"};
    }
    if (std::ranges::find(goal.facts, goal.claim) != goal.facts.end()) {
      return subject + Sentence{" is known"};
    }
    return follows({goal.claim.expr.is_constant() ? "by evaluation"
                                                  : "from the ranges and signs of its terms"});
  }
  Sentence operator()(const Taylor& rule) const {
    return follows({"by Taylor's theorem of order " + std::to_string(rule.order) +
                    ", about the middle of the range"});
  }
  Sentence operator()(const Coefficients& /*rule*/) const {
    const std::optional<Sentence> shifted = shifted_polynomial(goal);
    return follows(shifted ? Sentence{"by expanding: "} + *shifted
                           : Sentence{"from the signs of the coefficients, once each range is "
                                      "mapped to the numbers from 0 up"});
  }
  Sentence operator()(const Cover& rule) const {
    return follows({"by cutting the ranges of " + joined(rule.variables, ", ") +
                    " into boxes, with a Taylor model of order " + std::to_string(rule.order) +
                    " on each"});
  }
  Sentence operator()(const Points& rule) const {
    return follows({"by evaluation at every value of " + joined(rule.variables, ", ")});
  }
  Sentence operator()(const Split& rule) const {
    return premises.size() < 2 ? Sentence{}
                               : Sentence{"Split the range of ", Expr::variable(rule.variable),
                                          " at ", Expr(rule.at)};
  }
  Sentence operator()(const Narrow& rule) const {
    return premises.size() < 2
               ? Sentence{"No point is left, as the range of ", Expr::variable(rule.variable),
                          " narrows to nothing"}
               : Sentence{"Narrow the range to "} +
                     range_sentence({rule.variable, *premises[1].goal.range_of(rule.variable)});
  }
  Sentence operator()(const Pin& /*rule*/) const {
    Sentence values;
    for (const Side& side : goal.box) {
      if (side.range.is_point() && goal.mentions(side.name)) {
        add_to_list(values, range_sentence(side));
      }
    }
    return values.empty() ? values : Sentence{"Put in "} + values;
  }
  Sentence operator()(const Residues& rule) const {
    return {"Write ", Expr::variable(rule.variable), " as ",
            rule.modulus * Expr::variable(rule.quotient), " plus each remainder in turn"};
  }
  Sentence operator()(const Cases& /*rule*/) const {
    return premises.size() > 1 ? Sentence{"There are two cases"}
                               : Sentence{"Suppose, for a contradiction, that "} +
                                     sentence_of(premises[0].goal.facts.back());
  }
  Sentence operator()(const Lemma& rule) const {
    return rule.fact.signs == Signs::any ? Sentence{}
                                         : Sentence{"Note that "} + sentence_of(rule.fact);
  }
  Sentence operator()(const Forget& /*rule*/) const { return {}; }
  Sentence operator()(const Change& rule) const {
    const Sentence change{"Write ", rule.replacement, " for ", rule.target};
    return !rule.fresh || rule.fresh->definition == rule.target
               ? change
               : change + Sentence{", where ", Comparison{Expr::variable(rule.fresh->side.name),
                                                          Relation::equal, rule.fresh->definition}};
  }
  Sentence operator()(const Between& rule) const {
    const Expr t = Expr::variable(rule.fraction);
    return {"Write ",
            Expr::variable(rule.variable),
            " as ",
            rule.lower + t * (rule.upper - rule.lower),
            ", with ",
            t,
            " between 0 and 1"};
  }
  Sentence operator()(const Corner& rule) const {
    if (premises.size() > 1) {
      return {"Take each branch of ", rule.node};
    }
    return {"Let ", Expr::variable(rule.fraction), ", which is less than 1, be the distance from ",
            rule.node, " to its operand"};
  }
  Sentence operator()(const Pieces& rule) const { return {"Take each branch of ", rule.node}; }
  Sentence operator()(const Alternatives& /*rule*/) const {
    return premises.size() > 1 ? Sentence{"There are " + std::to_string(premises.size()) + " cases"}
                               : Sentence{};
  }
  Sentence operator()(const Round& rule) const {
    return {"Note that ", Comparison{rule.node, Relation::equal, rule.value}};
  }
  Sentence operator()(const Series& rule) const {
    return Sentence{"Expand ",
                    rule.node,
                    " about ",
                    rule.centre,
                    " by Taylor's theorem. The remainder has order " + std::to_string(rule.order) +
                        " and the coefficient ",
                    Expr::variable(rule.remainder.name),
                    ", where "} +
           range_sentence(rule.remainder);
  }
  Sentence operator()(const Combine& rule) const {
    if (rule.parts.size() == 1 && rule.parts[0].expr == rule.form) {
      return {"Rearrange"};
    }
    return rule.parts.size() == 1
               ? Sentence{"The difference of the sides is ", rule.form}
               : follows({"as the difference of its sides is identically ", rule.form});
  }
  Sentence operator()(const Monotone& rule) const {
    const Rational& end = *goal.range_of(rule.variable)->end(rule.from);
    return {"The derivative in ", Expr::variable(rule.variable),
            " keeps its sign, so it is enough to look at ",
            Comparison{Expr::variable(rule.variable), Relation::equal, end}};
  }
  Sentence operator()(const Integrality& /*rule*/) const {
    return {"The sides differ by an integer"};
  }
  Sentence operator()(const Raise& rule) const {
    return {"Raise ", rule.larger, " and ", rule.smaller,
            ", which are not negative, to the power " + std::to_string(rule.exponent)};
  }
  Sentence operator()(const Logarithm& rule) const {
    return {"Take the logarithms of ", rule.larger, " and ", rule.smaller};
  }
  Sentence operator()(const Expand& rule) const {
    return {"Write ", rule.node, " as a sum of logarithms"};
  }
  Sentence operator()(const ByLaw& rule) const {
    return follows({"by the law '" + rule.name + "'"});
  }

  Sentence operator()(const Cite& rule) const {
    return follows({std::string(find_principle(rule.name)->wording)});
  }

  /// True of any rule, so a new one is explained before it has words of its own.
  template <typename AnyRule>
  Sentence operator()(const AnyRule& /*rule*/) const {
    return follows({premises.empty() ? "in one step" : "from these"});
  }
};

}  // namespace

Sentence operator+(Sentence first, const Sentence& second) {
  first.insert(first.end(), second.begin(), second.end());
  return first;
}

Sentence sentence_of(const Fact& fact) {
  if (fact.signs == Signs::any || fact.signs == Signs::none) {
    return {fact.expr, fact.signs == Signs::any ? " has a value" : " has no sign"};
  }
  if (const std::optional<Expr> formula = fact.expr.is_number() ? std::nullopt : formula_in(fact)) {
    return {*formula};
  }
  // By Signs, from negative on.
  constexpr std::array relations{Relation::less,    Relation::equal,     Relation::less_equal,
                                 Relation::greater, Relation::not_equal, Relation::greater_equal};
  const Relation relation = relations.at(static_cast<std::size_t>(fact.signs) - 1);
  return {fact.expr.op() == Op::sub
              ? Comparison{fact.expr.operand(0), relation, fact.expr.operand(1)}
              : Comparison{fact.expr, relation, 0}};
}

bool carries_on(const Spot& spot) {
  const Rule& rule = spot.tree->rule;
  const std::size_t count = spot.tree->premises.size();
  if (std::holds_alternative<Combine>(rule)) {
    return count == 1;
  }
  if (std::holds_alternative<Narrow>(rule)) {
    return count == 2;
  }
  return count > 0 && !spot.branches() && !std::holds_alternative<Linear>(rule) &&
         !std::holds_alternative<ByLaw>(rule);
}

Sentence step_sentence(const Spot& spot, std::span<const Spot> premises, const Sentence& subject) {
  return std::visit(Wording{spot.goal, premises, subject}, spot.tree->rule);
}

Sentence case_sentence(const Goal& whole, const Goal& part) {
  Sentence words;
  for (const Side& side : part.box) {
    if (const Range* before = whole.range_of(side.name);
        before != nullptr && *before != side.range) {
      add_to_list(words, range_sentence(side));
    }
  }
  for (std::size_t i = whole.facts.size(); i < part.facts.size(); ++i) {
    add_to_list(words, sentence_of(part.facts[i]));
  }
  return words;
}

std::string closing_words(const Rule& rule) {
  if (is_one_of<Linear>(rule)) {
    return "by adding inequalities";
  }
  if (is_one_of<Bound, Points>(rule)) {
    return "by interval arithmetic";
  }
  if (is_one_of<Taylor, Cover>(rule)) {
    return "by Taylor's theorem";
  }
  return is_one_of<Coefficients>(rule) ? "by the signs of coefficients" : "by algebra";
}

}  // namespace proviso::proof
