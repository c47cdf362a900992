// For an increasing f with laws f(a) + f(b) = f(...) and -f(a) = f(...), a sum of multiples of
// calls of f is a multiple of one call, whose sign is that of its operand less f's zero. So
// Machin's formula becomes arithmetic, and log2(2^h - 1) < h becomes 2^h - 1 < 2^h.

#include <algorithm>

#include "prove/rewrite/expansions.hpp"
#include "prove/rewrite/rewrite.hpp"
#include "prove/search/symbolic.hpp"
#include "prove/search/tactics.hpp"

namespace proviso::proof {
namespace {

// Each step may double the degree of the operand.
constexpr std::size_t max_gathering_steps = 40;

bool can_be_gathered(const Expr& node) {
  if (!is_smooth_call(node)) {
    return false;
  }
  const Function& f = node.function();
  return f.monotonicity == Function::Monotonicity::increasing && f.inverse != nullptr &&
         law_with_left(f(first_term()) + f(second_term())) != nullptr &&
         law_with_left(-f(first_term())) != nullptr &&
         law_with_left(f(f.inverse(first_term()))) != nullptr;
}

bool has_exponential(const Expr& expr) {
  const std::vector<Expr> nodes = subexpressions(expr);
  return std::any_of(nodes.begin(), nodes.end(),
                     [](const Expr& node) { return !node.is_constant() && is_exponential(node); });
}

/// The sum of coefficient * f(part) over `calls`, and `rest`; with the steps that led to it.
struct Gathering {
  Search& search;
  const Function& f;
  std::vector<Summand> calls{};
  Expr rest{};
  Rewrites steps{};

  // The sum has just grown by `scale` times the law's right side less its left.
  void note(const LawUse& use, const Rational& scale) {
    Expr total = rest;
    for (const Summand& call : calls) {
      total = total + call.coefficient * f(call.part);
    }
    const Identity identity = use.identity();
    const Expr gap = identity.right - identity.left;
    steps.push_back(
        {Combine{total - scale * gap, {{gap, Signs::zero}, {total}}}, by_law(search, use)});
  }

  // Puts `multiple` times the law's right side in, after its left side was taken out.
  void replace(const Expr& left, const Expr& a, const Expr& b, const Rational& multiple) {
    const Law* law = law_with_left(left);
    const Expr right = law->state(first_term(), second_term()).right;
    std::erase_if(calls, [](const Summand& call) { return call.coefficient.is_zero(); });
    calls.push_back(
        {multiple, substitute(right.operand(), {{first_term(), a}, {second_term(), b}})});
    note({law, a, b}, multiple);
  }

  void turn_positive() {
    const auto is_negative = [](const Summand& call) { return call.coefficient.sign() < 0; };
    for (auto call = std::find_if(calls.begin(), calls.end(), is_negative); call != calls.end();
         call = std::find_if(calls.begin(), calls.end(), is_negative)) {
      const Summand turned = std::exchange(*call, {});
      replace(-f(first_term()), turned.part, turned.part, -turned.coefficient);
    }
  }

  // The binary algorithm for the greatest common divisor, on the coefficients.
  void join_all() {
    while (calls.size() > 1 && steps.size() <= max_gathering_steps) {
      std::stable_sort(calls.begin(), calls.end(), [](const Summand& a, const Summand& b) {
        return a.coefficient > b.coefficient;
      });
      const Rational unit = gcd(calls[0].coefficient, calls[1].coefficient);
      const bool doubles = (calls[0].coefficient / unit / 2).is_integer();
      Summand& other = calls[doubles ? 0 : 1];
      const Rational multiple = other.coefficient / (doubles ? 2 : 1);
      calls[0].coefficient -= multiple;
      other.coefficient -= multiple;
      replace(f(first_term()) + f(second_term()), Expr(calls[0].part), Expr(other.part), multiple);
    }
  }

  // rest = n f(g(rest/n)), for the inverse g.
  void take_in_rest() {
    const Rational multiple = calls.front().coefficient;
    const Expr value = normal_form(std::exchange(rest, 0) / multiple);
    calls.push_back({multiple, f.inverse(value)});
    note({law_with_left(f(f.inverse(first_term()))), value, value}, -multiple);
  }
};

// exp(h log(2) + x) becomes 2^h exp(x), as an assumption would have it.
Rewrites as_powers(Search& search, const Expr& node) {
  if (!node.calls(fn::exp)) {
    return {};
  }
  Algebra algebra;
  Polynomial rest = algebra.ratio(node.operand()).above;
  Expr form = 1;
  const auto multiply = [&](const Polynomial& exponent, const auto& raised) {
    const bool gains = exponent.terms().front().coefficient.sign() > 0;
    const Expr power = raised(algebra.expr(gains ? exponent : -exponent));
    form = gains ? form * power : form / power;
  };
  for (const std::size_t i : algebra.generators_in(rest)) {
    if (const Expr& atom = algebra.atoms()[i]; atom.calls(fn::log) && rest.degree(i) == 1) {
      multiply(rest.coefficient(i, 1),
               [&](const Expr& power) { return pow(atom.operand(), power); });
      rest = rest.coefficient(i, 0);
    }
  }
  if (!rest.is_zero()) {
    multiply(rest, [](const Expr& power) { return exp(power); });
  }
  return {{Change{node, form}, equal_logarithms(search, form, node)}};
}

// The denominators of an operand come from the law for -f(a), and are known to be positive.
Outcome by_cleared(Search& search, const Goal& goal) {
  if (goal.claim.expr.is_constant() || Algebra().ratio(goal.claim.expr).below.constant()) {
    return search.solve(goal);
  }
  return given_value(search, goal, goal.claim.expr,
                     [&](const Goal& defined) { return by_numerator(search, defined, {}); });
}

// The claim is a positive multiple of f(operand).
Outcome by_operand(Search& search, const Goal& goal, const Function& f, const Expr& operand,
                   const Search::Tactic& for_bound) {
  const Rational zero = normal_form(f.inverse(0)).number();
  const Signs wanted = goal.claim.signs;
  if (operand.is_number()) {
    return search.solve(goal);
  }
  if (wanted == Signs::zero) {
    return search.apply_each(goal, Change{operand, zero}, {for_bound, {}});
  }
  const Side side{new_name(goal), {zero, std::nullopt, wanted == Signs::positive}};
  const Search::Tactic rising = [&](const Goal& named) {
    return search.apply(named, Forget{}, [&](const Goal& alone) {
      return search.apply(alone, Monotone{side.name, Edge::lower, Signs::positive});
    });
  };
  return search.apply_each(goal, Change{operand, Expr::variable(side.name), {{side, operand}}},
                           {for_bound, {}, rising});
}

// Gathering pays if it leaves no function, or only exponentials beside those that were there.
bool is_worth_gathering(const Goal& goal, const Gathering& sum) {
  const auto is_of_exponential = [](const Summand& call) { return has_exponential(call.part); };
  return !sum.calls.empty() &&
         (sum.rest.is_constant() ||
          (is_exponential(sum.f.inverse(first_term())) &&
           (std::any_of(sum.calls.begin(), sum.calls.end(), is_of_exponential) ||
            bounds_exponential(goal))));
}

// The claim is `polynomial`.
Outcome by_one_call(Search& search, const Goal& goal, const Algebra& algebra, Polynomial polynomial,
                    const Function& f) {
  Gathering sum{search, f};
  for (const std::size_t i : algebra.generators_in(polynomial)) {
    const Expr& atom = algebra.atoms()[i];
    if (!atom.calls(f) || atom.is_constant() != goal.claim.expr.is_constant()) {
      continue;
    }
    const auto multiple = polynomial.coefficient(i, 1).constant();
    if (!multiple || polynomial.degree(i) != 1) {
      return {};
    }
    sum.calls.push_back({*multiple, atom.operand()});
    polynomial = polynomial.coefficient(i, 0);
  }
  sum.rest = algebra.expr(polynomial);
  if (!is_worth_gathering(goal, sum)) {
    return {};
  }
  sum.turn_positive();
  sum.join_all();
  Rewrites to_powers;
  if (sum.rest != 0 && sum.calls.size() == 1) {
    sum.take_in_rest();
    to_powers = as_powers(search, sum.calls.back().part);
    sum.join_all();
  }
  if (sum.calls.size() > 1) {
    return {};
  }
  for (Rewrite& step : sum.steps) {
    std::get<Combine>(step.rule).parts.back().signs = goal.claim.signs;
  }
  return rewritten(search, goal, sum.steps, [&](const Goal& single) {
    return by_operand(search, single, f, sum.calls.front().part, [&](const Goal& bound) {
      return rewritten(search, bound, to_powers,
                       [&](const Goal& plain) { return by_cleared(search, plain); });
    });
  });
}

// The operands of the calls in `expr` are smaller than that of `call`, where that is too large:
// unbounded, or a constant past 1, for which the laws of sums soon fail.
bool shrinks(Search& search, const Goal& goal, const Expr& call, const Expr& expr) {
  const auto is_large = [&](const Expr& node) {
    const Interval size = abs(search.kernel().enclose(goal, node.operand()).value);
    return node.is_constant() ? size.lower_double() > 1 : !size.is_bounded();
  };
  const std::vector<Expr> nodes = subexpressions(expr);
  return is_large(call) && std::none_of(nodes.begin(), nodes.end(), [&](const Expr& node) {
           return node.calls(call.function()) && is_large(node);
         });
}

}  // namespace

bool bounds_exponential(const Goal& goal) {
  return std::any_of(goal.facts.begin(), goal.facts.end(), [](const Fact& fact) {
    return restricts(fact) && has_exponential(fact.expr);
  });
}

Outcome by_gathering(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio ratio = algebra.ratio(goal.claim.expr);
  const std::vector<std::size_t> atoms = algebra.generators_in(ratio.above);
  const auto call = std::find_if(atoms.rbegin(), atoms.rend(), [&](std::size_t i) {
    const Expr& atom = algebra.atoms()[i];
    return can_be_gathered(atom) && atom.is_constant() == goal.claim.expr.is_constant();
  });
  if (call == atoms.rend() || !algebra.expr(ratio.below).is_constant() ||
      total_degree(algebra, ratio.above) > 1 || goal.claim.signs == Signs::nonzero) {
    return {};
  }
  if (!ratio.below.constant()) {
    return by_numerator(search, goal, [&](const Goal& top) { return by_gathering(search, top); });
  }
  return search.guess([&] {
    return by_one_call(search, goal, algebra, ratio.above, algebra.atoms()[*call].function());
  });
}

Rewrites reductions_of_calls(Search& search, const Goal& goal) {
  std::vector<Expr> calls = subexpressions(goal.claim.expr);
  const auto restating_laws = [](const Expr& call) {
    // The laws of factorials and binomials lead from neighbour to neighbour without end.
    const bool restates = call.op() == Op::call && !call.function().domain.is_counting;
    std::vector<LawUse> uses = restates ? laws_matching(call) : std::vector<LawUse>();
    std::erase_if(uses, [&](const LawUse& use) { return use.a != call.operand(); });
    return uses;
  };
  std::erase_if(calls, [&](const Expr& node) { return restating_laws(node).empty(); });
  for (const Expr& call : calls) {
    const Function& f = call.function();
    const bool gathers = can_be_gathered(call);
    // Below 0, the law may apply to the opposite operand.
    const bool turned = gathers && evident_signs(search, goal, call.operand()) == Signs::negative;
    const Expr upright = turned ? f(-call.operand()) : call;
    for (const LawUse& use : restating_laws(upright)) {
      if (!use.is_evident(search, goal) ||
          !(gathers ? shrinks(search, goal, upright, use.identity().right)
                    : calls.size() > 1 || goal.claim.expr.is_constant())) {
        continue;
      }
      Rewrites rewrites{by_right_side(search, upright, use)};
      if (turned) {
        const LawUse turn{law_with_left(-f(first_term())), call.operand()};
        rewrites.insert(rewrites.begin(), {Change{call, -upright}, by_law(search, turn, -1)});
      }
      return rewrites;
    }
  }
  return {};
}

}  // namespace proviso::proof
