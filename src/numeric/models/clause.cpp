#include "numeric/models/clause.hpp"

#include <algorithm>
#include <cmath>
#include <unordered_set>

#include "expr/enclosure_step.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"

namespace proviso::numeric {
namespace {

// The work of a step apart from its multiplications, and of a box of the cube for each term.
constexpr std::int64_t model_step_work = 100;
constexpr std::int64_t cube_work = 24;

// Each `right` is equal to `node` where it has a value and the conditions are true.
std::vector<Identity> identities_for(const Expr& node) {
  if (node.is_constant() || (node.operands().empty() && node.op() != Op::choice)) {
    return {};
  }
  const Expr& a = node.parts().front();
  const Expr& b = node.parts().back();
  const auto is_power = [](const Expr& e) { return e.op() == Op::pow && e.operand(1).is_number(); };
  if (node.op() == Op::choice) {
    return {{node, node.parts()[1], {{a, Signs::positive}}}, {node, b, {{a, Signs::zero}}}};
  }
  if (node.op() == Op::mul && a == b && is_power(a) && a.operand(1) == Rational(1, 2)) {
    return {{node, a.operand(), {{a.operand(), Signs::nonnegative}}}};
  }
  if (node.op() == Op::div && is_power(b)) {
    return {{node, a * pow(b.operand(), -b.operand(1)), {{b.operand(), Signs::positive}}},
            {node, a * pow(b, -1)}};
  }
  if (node.op() == Op::div) {
    return {{node, a * pow(b, -1)}};
  }
  if (node.op() == Op::pow && !b.is_number()) {
    return {{node, exp(b * log(a))}};
  }
  if (has_corner(node)) {
    const auto [gap, above, below] = branches_of(node);
    return {{node, above, {{gap, Signs::nonnegative}}}, {node, below, {{gap, Signs::nonpositive}}}};
  }
  std::vector<Identity> identities;
  if (node.op() == Op::call && node.function().arity == 2) {
    for (const Law& law : node.function().laws) {
      Identity identity = law.state(a, b);
      const auto calls_it = [&](const Expr& part) { return part.calls(node.function()); };
      const Expr stated = law.state(Expr::variable("a"), Expr::variable("b")).right;
      if (identity.left == node && std::ranges::none_of(subexpressions(stated), calls_it)) {
        identity.conditions.insert(identity.conditions.end(), {{a}, {b}});
        identities.push_back(std::move(identity));
      }
    }
  }
  return identities;
}

// The terms, and all that their identities mention.
std::vector<Expr> with_identities(std::vector<Expr> roots) {
  std::unordered_set<Expr> seen;
  for (std::size_t done = 0; done < roots.size();) {
    const std::vector<Expr> nodes = all_parts(std::span(roots).subspan(done));
    done = roots.size();
    for (const Expr& node : nodes) {
      for (const Identity& identity :
           seen.insert(node).second ? identities_for(node) : std::vector<Identity>()) {
        roots.push_back(identity.right);
        for (const Fact& condition : identity.conditions) {
          roots.push_back(condition.expr);
        }
      }
    }
  }
  return roots;
}

}  // namespace

Clause::Clause(const std::vector<Expr>& positive_terms, const std::vector<std::string>& variables,
               std::size_t expanded, std::size_t order)
    : monomials(Monomials::of(expanded, order)),
      tape(with_identities(positive_terms), variables),
      forms(tape.size()),
      constants(enclosure_registers<FastInterval>(tape, FastInterval::bits)) {
  for (const Expr& term : positive_terms) {
    const bool negated = term.op() == Op::neg;
    terms.push_back({tape.place_of(negated ? term.operand() : term), negated ? -1.0 : 1.0});
  }
  std::vector<std::size_t> lengths(tape.size());
  for (const Term& term : terms) {
    lengths[term.place] = tape.plan({&term.place, 1}).size();
  }
  std::ranges::stable_sort(terms, {}, [&](const Term& term) { return lengths[term.place]; });
  for (const Expr& node : all_parts(with_identities(positive_terms))) {
    for (const Identity& identity : identities_for(node)) {
      Form& form = forms[tape.place_of(node)].emplace_back();
      form.place = tape.place_of(identity.right);
      for (const Fact& condition : identity.conditions) {
        form.conditions.emplace_back(tape.place_of(condition.expr), condition.signs);
      }
    }
  }
}

ClauseTester::ClauseTester(const Clause& clause)
    : clause_(clause), known_(clause.tape.size()), evaluated_(clause.tape.size()) {}

bool ClauseTester::take_form(std::size_t place) {
  const auto is_true = [&](const std::pair<std::size_t, Signs>& condition) {
    const FastEnclosure& range = evaluate(condition.first).range;
    return range.defined == Defined::everywhere && within(range.signs, condition.second);
  };
  return std::ranges::any_of(clause_.forms[place], [&](const Clause::Form& form) {
    if (!std::ranges::all_of(form.conditions, is_true) ||
        evaluate(form.place).range.defined != Defined::everywhere) {
      return false;
    }
    known_[place] = known_[form.place];
    return true;
  });
}

bool ClauseTester::make_model(const Tape::Step& step, TaylorModel& model) {
  const Monomials& monomials = clause_.monomials;
  const TaylorModel& a = known_[step.first].model;
  const TaylorModel& b = known_[step.last].model;
  const Op op = step.node.op();
  if (a.is_constant() && b.is_constant()) {
    return false;
  }
  if (op == Op::add || op == Op::sub || op == Op::neg) {
    model.set_sum(monomials, op == Op::neg ? 0 : 1, a, op == Op::add ? 1 : -1, b);
    work_ += 2 * std::ssize(model.polynomial());
    return true;
  }
  if (op == Op::mul) {
    work_ += model.set_product(monomials, a, b, monomials.order());
    return true;
  }
  const std::optional<std::int64_t> work =
      is_unary_function(step.node)
          ? model.set_function(monomials, step.node, a, known_[step.first].range.value)
          : std::nullopt;
  work_ += work.value_or(0);
  return work.has_value();
}

const ClauseTester::Known& ClauseTester::evaluate(std::size_t place) {
  Known& known = known_[place];
  if (evaluated_[place]) {
    return known;
  }
  evaluated_[place] = true;
  work_ += model_step_work;
  const Tape::Step& step = clause_.tape[place];
  known.source = place;
  known.range = {FastInterval::whole(), Signs::any, Defined::perhaps};
  if (clause_.tape.is_constant(place)) {
    known.range = clause_.constants[place];
    known.model.set_constant(known.range.value);
  } else if (!take_form(place)) {
    const FastEnclosure& first = evaluate(step.first).range;
    const FastEnclosure& middle = evaluate(step.middle).range;
    const FastEnclosure& last = evaluate(step.last).range;
    FastEnclosure range = enclose_parts(step.node, first, middle, last);
    if (std::max({first.defined, middle.defined, last.defined}) != Defined::everywhere) {
      range.defined = std::max(range.defined, Defined::perhaps);
    }
    const bool modelled = range.defined == Defined::everywhere && make_model(step, known.model);
    if (modelled) {
      // If they have no common value, no point of the box counts, and either will do.
      range.value = intersect(range.value, known.model.values()).value_or(range.value);
    }
    const double width = range.value.upper_double() - range.value.lower_double();
    if (!modelled || !(known.model.error() < width)) {
      known.model.set_constant(range.value);
    }
    // The checker knows no more of a sign than its interval shows.
    known.range = {range.value, range.value.signs(), range.defined};
  }
  order_.push_back(place);
  return known;
}

std::optional<CubePoint> ClauseTester::doubt(const FastBox& box, double caution,
                                             std::int64_t most_boxes) {
  const Monomials& monomials = clause_.monomials;
  std::fill(evaluated_.begin(), evaluated_.end(), false);
  order_.clear();
  ++boxes_;
  for (std::size_t place = 0; place < box.size(); ++place) {
    Known& known = known_[place];
    known.range = {box[place], box[place].signs()};
    known.source = place;
    if (place < monomials.variables()) {
      known.model.set_variable(monomials, place, box[place]);
    } else {
      known.model.set_constant(box[place]);
    }
    evaluated_[place] = true;
  }
  std::vector<Coefficients> polynomials;
  for (const auto& [place, sign] : clause_.terms) {
    if (evaluate(place).range.defined != Defined::everywhere) {
      continue;
    }
    Known& known = known_[place];
    const FastInterval values = sign > 0 ? known.range.value : -known.range.value;
    if (values.signs() == Signs::positive) {
      return std::nullopt;
    }
    if (overlap(values.signs(), Signs::positive) && std::isfinite(known.model.error())) {
      polynomials.push_back(known.model.lower_bound(sign, caution));
    }
    // From here on only the points count at which this term is not positive.
    const FastInterval rest = min(values, FastInterval());
    known.range.value = sign > 0 ? rest : -rest;
    known.range.signs = known.range.value.signs();
  }
  const std::int64_t box_work =
      cube_work * static_cast<std::int64_t>(monomials.count() * polynomials.size());
  std::int64_t boxes_left = most_boxes;
  std::optional<CubePoint> point = uncovered_point(monomials, std::move(polynomials), boxes_left);
  boxes_ += most_boxes - boxes_left - 1;
  work_ += box_work * (most_boxes - boxes_left);
  return point;
}

}  // namespace proviso::numeric
