#include "verify/algebra.hpp"

namespace proviso::verify {
namespace {

/// The exponent of each atom, without zeros at the end. It is negative only for an atom that is
/// not 0 wherever the expression has a value.
using Monomial = std::vector<int>;
/// No coefficient is 0.
using Polynomial = std::map<Monomial, Rational>;

int exponent_in(const Monomial& monomial, std::size_t atom) {
  return atom < monomial.size() ? monomial[atom] : 0;
}

Monomial with_exponent(Monomial monomial, std::size_t atom, int exponent) {
  expect(std::abs(exponent) <= 1 << 16, "a polynomial's degree is past the limit of 65536");
  monomial.resize(std::max(monomial.size(), atom + 1));
  monomial[atom] = exponent;
  while (!monomial.empty() && monomial.back() == 0) {
    monomial.pop_back();
  }
  return monomial;
}

Polynomial scalar(const Rational& c) { return c == 0 ? Polynomial{} : Polynomial{{{}, c}}; }
Polynomial atom_power(std::size_t atom, int n) { return {{with_exponent({}, atom, n), 1}}; }

std::uint64_t bytes_of(const Monomial& monomial, const Rational& coefficient) {
  return 150 + 4 * monomial.size() + coefficient.bits() / 4;
}

// sum + a*b.
Polynomial plus_product(Polynomial sum, const Polynomial& a, const Polynomial& b) {
  spend(100);
  for (const auto& [first, p] : a) {
    for (const auto& [second, q] : b) {
      spend(300 + 20 * (first.size() + second.size()));
      Monomial monomial = first;
      for (std::size_t i = 0; i < second.size(); ++i) {
        monomial = with_exponent(std::move(monomial), i, exponent_in(first, i) + second[i]);
      }
      const auto term = sum.try_emplace(std::move(monomial)).first;
      term->second = term->second + p * q;
      limit_memory(sum.size() * bytes_of(term->first, term->second));
      if (term->second == 0) {
        sum.erase(term);
      }
    }
  }
  return sum;
}

Polynomial to_the(const Polynomial& base, int exponent) {
  Polynomial result = scalar(1);
  for (int i = 0; i < exponent; ++i) {
    result = plus_product({}, result, base);
  }
  return result;
}

// Multiplies by a power of the atom that leaves no negative one, then puts above/below for
// atom^degree, and multiplies by `below` as often as that needs, which it tells.
int replace_power(Polynomial& polynomial, std::size_t atom, int degree, const Polynomial& above,
                  const Polynomial& below) {
  int least = 0;
  for (const auto& term : polynomial) {
    least = std::min(least, exponent_in(term.first, atom));
  }
  std::map<int, Polynomial> layers{{0, {}}};
  for (const auto& [monomial, coefficient] : polynomial) {
    spend(2 * bytes_of(monomial, coefficient));
    const int exponent = exponent_in(monomial, atom) - least;
    layers[exponent / degree][with_exponent(monomial, atom, exponent % degree)] = coefficient;
  }
  const int most = layers.rbegin()->first;
  polynomial = layers[most];
  Polynomial scale = scalar(1);
  for (int k = most - 1; k >= 0; --k) {
    scale = plus_product({}, scale, below);
    polynomial = plus_product(plus_product({}, polynomial, above), layers[k], scale);
  }
  return most;
}

/// Expands expressions into polynomials in atoms. With laws it also divides and takes roots.
class Algebra {
 public:
  /// Unless the degree is 0, there is the law atom^degree = value, in earlier atoms.
  struct Atom {
    Expr expr;
    int degree = 0;
    Polynomial value{};
  };
  std::vector<Atom> atoms;

  explicit Algebra(bool has_laws) : has_laws_(has_laws) {}

  const Polynomial& expand(Expr e) {
    if (!known_.contains(e)) {
      Polynomial result = convert(e);
      for (const auto& [monomial, coefficient] : result) {
        spend(bytes_of(monomial, coefficient));
        limit_memory(bytes_ += bytes_of(monomial, coefficient));
      }
      known_[e] = std::move(result);
    }
    return known_[e];
  }

  bool are_equal(Expr a, Expr b) {
    if (a == b) {
      return true;
    }
    const Polynomial& first = expand(a);
    Polynomial rest = plus_product(first, scalar(-1), expand(b));
    for (std::size_t i = atoms.size(); i-- > 0 && !rest.empty();) {
      if (atoms[i].degree > 0) {
        replace_power(rest, i, atoms[i].degree, atoms[i].value, scalar(1));
      }
    }
    return rest.empty();
  }

 private:
  Polynomial product(Expr a, Expr b) {
    const Polynomial& first = expand(a);
    return plus_product({}, first, expand(b));
  }

  Polynomial convert(Expr e) {
    const Rational& n = e->b->number;
    if (e->is_number()) {
      return scalar(e->number);
    }
    if (e->op == Op::neg || e->op == Op::mul) {
      return product(e->a, e->op == Op::neg ? -1 : e->b);
    }
    if (e->op == Op::add || e->op == Op::sub) {
      const Polynomial& first = expand(e->a);
      return plus_product(first, scalar(e->op == Op::add ? 1 : -1), expand(e->b));
    }
    if (e->op == Op::div && (has_laws_ || n != 0)) {
      return e->a == 1 ? inverse(e->b) : product(e->a, 1 / e->b);
    }
    if (e->op != Op::pow || !e->b->is_number() || abs(n.above) > 1024 || n.below > 64) {
      return atom_for(e, e->calls("sin") ? 2 : e->calls("cbrt") ? 3 : 0);
    }
    if (n.is_integer() && (has_laws_ || n.sign() >= 0)) {
      return to_the(expand(n.sign() < 0 ? 1 / e->a : e->a), static_cast<int>(abs(n.above)));
    }
    if (!has_laws_ || n.above == 1) {
      return atom_for(e, static_cast<int>(n.below));
    }
    const Polynomial& whole = expand(pow(e->a, floor(n)));
    const int rest = static_cast<int>((n - floor(n)).above);
    return plus_product({}, whole, to_the(expand(pow(e->a, Rational(1, n.below))), rest));
  }

  // A denominator that is a sum becomes an atom, with the law atom^1 = that sum.
  Polynomial inverse(Expr e) {
    if (e->op == Op::mul || e->op == Op::div) {
      return product(1 / e->a, e->op == Op::mul ? 1 / e->b : e->b);
    }
    if (const Rational& n = e->b->number; e->op == Op::pow && n.is_integer() && 1 < n && n < 1025) {
      return to_the(expand(1 / e->a), static_cast<int>(n.above));
    }
    const Polynomial& value = expand(e);
    require(!value.empty(), "a denominator is 0");
    auto [monomial, coefficient] = std::pair<Monomial, Rational>(*value.begin());
    const Polynomial factor = scalar(1 / coefficient);
    if (value.size() == 1) {
      std::ranges::transform(monomial, monomial.begin(), std::negate());
      return {{monomial, 1 / coefficient}};
    }
    const Polynomial monic = plus_product({}, value, factor);
    std::size_t i = 0;
    while (i < atoms.size() && !(atoms[i].degree == 1 && atoms[i].value == monic)) {
      ++i;
    }
    return plus_product({}, factor, atom_power(i < atoms.size() ? i : added({0, 1, monic}), -1));
  }

  // Two atoms are one if they apply one function to equal operands. The laws are (a^(1/q))^q = a,
  // cbrt(a)^3 = a and sin(a)^2 = 1 - cos(a)^2.
  Polynomial atom_for(Expr e, int degree) {
    if (!has_laws_ || !e->is_strict()) {
      return atom_power(added({e}), 1);
    }
    expand(e->a);
    expand(e->b);
    for (std::size_t i = 0; i < atoms.size(); ++i) {
      const Expr other = atoms[i].expr;
      if (other->same_as(*e) && are_equal(other->b, e->b) &&
          (e->part_count() == 1 || are_equal(other->a, e->a))) {
        return atom_power(i, 1);
      }
    }
    const Expr value = e->calls("sin") ? 1 - pow(cos(e->a), 2) : e->a;
    return atom_power(added({e, degree, expand(degree > 0 ? value : 0)}), 1);
  }

  std::size_t added(Atom atom) {
    expect(atoms.size() < 200, "a polynomial has more atoms than the limit of 200");
    atoms.push_back(std::move(atom));
    return atoms.size() - 1;
  }

  bool has_laws_;
  std::map<Expr, Polynomial> known_;
  std::uint64_t bytes_ = 0;
};

/// For each variable, the powers of its t whose terms survive at the ends that are in its range.
using Corners = std::vector<std::pair<std::size_t, std::vector<int>>>;

// Whether at each corner one of the terms survives. Inside the range, all terms do.
bool covers(const std::vector<Monomial>& terms, std::span<const Corners::value_type> corners) {
  if (terms.empty() || corners.empty()) {
    return !terms.empty();
  }
  const std::size_t atom = corners[0].first;
  return std::ranges::all_of(corners[0].second, [&](int exponent) {
    spend(100 * terms.size());
    std::vector<Monomial> surviving = terms;
    std::erase_if(surviving, [&](const Monomial& m) { return exponent_in(m, atom) != exponent; });
    return covers(surviving, corners.subspan(1));
  });
}

// Writes the variable as a + t, b - t or (a + b t)/(1 + t), where t = infinity stands for b.
void move_to_half_line(Polynomial& polynomial, std::size_t atom, const Range& range,
                       Corners& corners) {
  const auto [low, high] = range.end;
  require(low || high, "a variable of the polynomial has no finite end");
  const Polynomial t = atom_power(atom, 1);
  const Rational slope = !high ? 1 : !low ? -1 : (*high)->number;
  const int degree = replace_power(
      polynomial, atom, 1, plus_product(scalar((*(low ? low : high))->number), scalar(slope), t),
      plus_product(scalar(1), scalar(low && high ? 1 : 0), t));
  std::vector<int> surviving;
  if (!range.is_open[low ? lower : upper]) {
    surviving.push_back(0);
  }
  if (low && high && !range.is_open[upper]) {
    surviving.push_back(degree);
  }
  if (!surviving.empty()) {
    corners.emplace_back(atom, surviving);
  }
}

}  // namespace

bool identical(Expr a, Expr b) { return Algebra(true).are_equal(a, b); }

Signs signs_by_coefficients(const Goal& goal, Evaluator& evaluator) {
  Algebra algebra(false);
  Polynomial polynomial = algebra.expand(goal.claim.expr);
  Corners corners;
  for (std::size_t i = 0; i < algebra.atoms.size(); ++i) {
    const auto occurs = [&](const auto& term) { return exponent_in(term.first, i) != 0; };
    if (algebra.atoms[i].expr->op == Op::variable && std::ranges::any_of(polynomial, occurs)) {
      move_to_half_line(polynomial, i, goal.range_of(algebra.atoms[i].expr), corners);
    }
  }
  // The other atoms, such as sqrt(2) or exp(x), are part of the coefficients.
  std::map<Monomial, std::vector<Expr>> summands;
  for (auto term = polynomial.rbegin(); term != polynomial.rend(); ++term) {
    Monomial powers = term->first;
    Expr summand = term->second;
    for (std::size_t i = 0; i < term->first.size(); ++i) {
      if (algebra.atoms[i].expr->op != Op::variable && term->first[i] != 0) {
        summand = summand * pow(algebra.atoms[i].expr, term->first[i]);
        powers = with_exponent(powers, i, 0);
      }
    }
    summands[powers].push_back(summand);
  }
  Signs seen = zero;
  std::vector<Monomial> strict;
  for (const auto& [powers, terms] : summands) {
    const Signs signs = evaluator.value(balanced(Op::add, terms)).signs;
    seen |= signs;
    if (within(signs, nonzero)) {
      strict.push_back(powers);
    }
  }
  return seen != any && covers(strict, corners) ? seen & nonzero : seen;
}

}  // namespace proviso::verify
