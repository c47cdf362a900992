// The parallel method of Risch and Norman. An antiderivative is sought as a polynomial in the
// integrand's atoms over its denominator, plus logarithms and arctangents of that denominator's
// factors. Its coefficients solve a linear system.

#include "prove/calculus/antiderivative.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "expr/algebra.hpp"
#include "expr/derivative.hpp"
#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "prove/calculus/span.hpp"
#include "support/error.hpp"

namespace proviso::proof {
namespace {

constexpr std::size_t max_ansatz_size = 300;
constexpr int large_value = 1009;

Expr in_lowest_terms(const Expr& expr) {
  Algebra algebra;
  return algebra.expr(algebra.ratio(expr));
}

class Integrator {
 public:
  Integrator(std::string variable, Substitution inside)
      : name_(std::move(variable)), x_(Expr::variable(name_)), inside_(std::move(inside)) {}

  std::optional<Expr> operator()(const Expr& f) {
    if (!f.mentions(name_)) {
      return f * x_;
    }
    const std::optional<Expr> result = by_linearity(f);
    return result ? result : by_ansatz(f);
  }

 private:
  /// A function, and its derivative as the linear system should see it.
  struct Candidate {
    Expr function;
    Expr slope;
  };

  std::optional<Expr> by_linearity(const Expr& f) {
    if (f.operands().empty()) {
      return std::nullopt;
    }
    const Expr& a = f.operands().front();
    const Expr& b = f.operands().back();
    if (f.op() == Op::pow && !b.mentions(name_) && b != -1) {
      const std::optional<Expr> slope = derivative(a, name_);
      return slope && !slope->mentions(name_) ? std::optional(pow(a, b + 1) / ((b + 1) * *slope))
                                              : std::nullopt;
    }
    if (f.op() == Op::div && a == 1 && b.op() == Op::pow && !b.operand(1).is_number()) {
      return (*this)(pow(b.operand(0), -b.operand(1)));
    }
    const bool is_sum = f.op() == Op::add || f.op() == Op::sub || f.op() == Op::neg;
    const bool scales_first = (f.op() == Op::mul || f.op() == Op::div) && !b.mentions(name_);
    const bool scales_last = f.op() == Op::mul && !a.mentions(name_);
    if (!is_sum && !scales_first && !scales_last) {
      return std::nullopt;
    }
    const std::optional<Expr> first = scales_last ? a : (*this)(a);
    if (!first || f.op() == Op::neg) {
      return first ? std::optional(-*first) : std::nullopt;
    }
    const std::optional<Expr> last = scales_first ? b : (*this)(b);
    return last ? std::optional(Expr::apply(f.operation(), std::array{*first, *last}))
                : std::nullopt;
  }

  [[nodiscard]] bool is_negative_inside(const Expr& expr) const {
    Substitution point = inside_;
    for (const std::string& name : expr.variables()) {
      point.emplace_back(Expr::variable(name), name == name_ ? large_value : 2);
    }
    return enclose(substitute(expr, point), default_precision).signs == Signs::negative;
  }

  [[nodiscard]] Expr log_of_size(const Expr& expr) const {
    return log(is_negative_inside(expr) ? -expr : expr);
  }

  // The derivative of a^b is a multiple of a^b, which would otherwise bring in the atom a^(b - 1).
  std::optional<Expr> slope_of(const Expr& atom) const {
    if (atom.op() == Op::pow && !atom.operand(1).mentions(name_)) {
      const std::optional<Expr> inner = derivative(atom.operand(0), name_);
      return inner ? std::optional(atom.operand(1) * atom * *inner / atom.operand(0)) : inner;
    }
    return derivative(atom, name_);
  }

  [[nodiscard]] bool moves(std::size_t generator) const {
    return algebra_.atoms()[generator].mentions(name_);
  }

  // Finds the atoms of the integrand and of their derivatives.
  bool gather_atoms(const Ratio& f) {
    generators_ = algebra_.generators_in(algebra_.ratio(x_).above);
    const auto add_those_of = [&](const Ratio& ratio) {
      for (const std::size_t i : algebra_.generators_in(ratio.above * ratio.below)) {
        if (moves(i) && std::ranges::count(generators_, i) == 0) {
          generators_.push_back(i);
        }
      }
      denominators_.push_back(ratio.below);
    };
    add_those_of(f);
    while (slopes_.size() < generators_.size()) {
      const std::optional<Expr> slope =
          slope_of(Expr(algebra_.atoms()[generators_[slopes_.size()]]));
      if (!slope) {
        return false;
      }
      slopes_.push_back(*slope);
      add_those_of(algebra_.ratio(*slope));
    }
    return true;
  }

  Expr slope_of(const Polynomial& polynomial) {
    std::vector<Expr> terms;
    for (const Polynomial::Term& term : polynomial.terms()) {
      for (std::size_t i = 0; i < generators_.size(); ++i) {
        Polynomial::Term lower = term;
        lower.coefficient *= lower.exponents.at(generators_[i])--;
        if (!lower.coefficient.is_zero()) {
          terms.push_back(algebra_.expr(lower) * slopes_[i]);
        }
      }
    }
    return sum(terms);
  }

  void add_monomials(const Ratio& f) {
    std::vector<Polynomial> monomials{Polynomial(1)};
    for (const std::size_t i : generators_) {
      const Expr& atom = algebra_.atoms()[i];
      std::int64_t most = std::max(f.above.degree(i), f.below.degree(i));
      if (atom.calls(fn::cos)) {
        most = std::max(f.above.total_degree(), f.below.total_degree());
      }
      most = atom.calls(fn::sin) ? 1 : most + (atom == x_ ? 2 : 1);
      const std::size_t before = monomials.size();
      if (before * static_cast<std::size_t>(most + 1) > max_ansatz_size) {
        throw TooLarge("too many terms for an antiderivative");
      }
      for (std::size_t k = 0; k < before * static_cast<std::size_t>(most); ++k) {
        monomials.push_back(monomials[k] * Polynomial::generator(i));
      }
    }
    const Expr below = algebra_.expr(f.below);
    const Expr below_slope = slope_of(f.below);
    for (const Polynomial& monomial : monomials) {
      const Expr function = algebra_.expr(monomial) / below;
      ansatz_.push_back({function, (slope_of(monomial) - function * below_slope) / below});
    }
  }

  // The coefficients of a quadratic in one atom's `step`-th power, from the highest, if they are
  // constants.
  std::optional<std::array<Expr, 3>> quadratic(const Polynomial& q, std::size_t generator,
                                               std::int64_t step = 1) {
    const std::array coefficients{algebra_.expr(q.coefficient(generator, 2 * step)),
                                  algebra_.expr(q.coefficient(generator, step)),
                                  algebra_.expr(q.coefficient(generator, 0))};
    const auto is_of_it = [&](const Polynomial::Term& term) {
      return term.exponents.at(generator) % step == 0;
    };
    const auto is_fixed = [&](const Expr& each) { return !each.mentions(name_); };
    return step > 0 && q.degree(generator) == 2 * step &&
                   std::ranges::all_of(q.terms(), is_of_it) &&
                   std::ranges::all_of(coefficients, is_fixed)
               ? std::optional(coefficients)
               : std::nullopt;
  }

  void add_logarithms(const Polynomial& factor) {
    const Expr q = algebra_.expr(factor);
    logarithms_.push_back({log_of_size(q), slope_of(factor) / q});
    for (std::size_t i = 0; i < generators_.size(); ++i) {
      const std::int64_t step = factor.degree(generators_[i]) / 2;
      if (const auto coefficients = quadratic(factor, generators_[i], step)) {
        const Polynomial power = pow(Polynomial::generator(generators_[i]), step);
        const auto& [a, b, c] = *coefficients;
        const Expr u = 2 * a * algebra_.expr(power) + b;
        const Expr gap = in_lowest_terms(4 * a * c - b * b);
        const Expr s = sqrt(is_negative_inside(gap) ? -gap : gap);
        logarithms_.push_back({is_negative_inside(gap) ? log_of_size((u - s) / (u + s)) / s
                                                       : 2 * atan(in_lowest_terms(u / s)) / s,
                               slope_of(power) / q});
      }
    }
  }

  // The integrals of exp(q) and 1/sqrt(q), for a quadratic q.
  void add_special_integral(const Expr& atom) {
    if (!atom.calls(fn::exp) && !(atom.op() == Op::pow && atom.operand(1) == Rational(1, 2))) {
      return;
    }
    const Ratio operand = algebra_.ratio(atom.operand());
    const Expr scale = algebra_.expr(operand.below);
    const auto coefficients = quadratic(operand.above, generators_.front());
    if (!coefficients || scale.mentions(name_)) {
      return;
    }
    const Expr a = (*coefficients)[0] / scale;
    const Expr centre = in_lowest_terms(-(*coefficients)[1] / (2 * (*coefficients)[0]));
    const Expr top = in_lowest_terms(substitute(atom.operand(), {{x_, centre}}));
    const Expr k = sqrt(in_lowest_terms(is_negative_inside(a) ? -a : a));
    const Expr u = k * (x_ - centre);
    if (atom.calls(fn::exp) && is_negative_inside(a)) {
      logarithms_.push_back(
          {exp(top) * sqrt(Expr::pi()) / (2 * k) * (*find_function("erf"))(u), atom});
    } else if (!atom.calls(fn::exp)) {
      logarithms_.push_back(
          {is_negative_inside(a) ? 2 * atan(u / (sqrt(top) + atom)) / k : log_of_size(u + atom) / k,
           1 / atom});
    }
  }

  void make_ansatz(const Ratio& f) {
    add_monomials(f);
    std::vector<Polynomial> factors;
    for (const Polynomial& denominator : denominators_) {
      for (const auto& factor : factorize(denominator).factors) {
        if (algebra_.expr(factor.first).mentions(name_) &&
            std::ranges::count(factors, factor.first) == 0) {
          add_logarithms(factors.emplace_back(factor.first));
        }
      }
    }
    for (const std::size_t i : generators_) {
      add_special_integral(Expr(algebra_.atoms()[i]));
    }
  }

  std::optional<Expr> by_ansatz(const Expr& integrand) {
    *this = Integrator(name_, inside_);
    const Ratio f = algebra_.ratio(integrand);
    if (!gather_atoms(f)) {
      return std::nullopt;
    }
    make_ansatz(f);
    std::vector<Ratio> columns;
    for (const std::vector<Candidate>* part : {&ansatz_, &logarithms_}) {
      for (const Candidate& candidate : *part) {
        columns.push_back(algebra_.ratio(candidate.slope));
      }
    }
    const std::optional<std::vector<Ratio>> weights = combination_for(f, columns, algebra_, name_);
    if (!weights) {
      return std::nullopt;
    }
    std::array<std::vector<Expr>, 2> terms;
    for (std::size_t j = 0; j < columns.size(); ++j) {
      const bool is_plain = j < ansatz_.size();
      if (!(*weights)[j].above.is_zero()) {
        terms.at(is_plain ? 0 : 1)
            .push_back(algebra_.expr((*weights)[j]) *
                       (is_plain ? ansatz_[j] : logarithms_[j - ansatz_.size()]).function);
      }
    }
    return in_lowest_terms(sum(terms[0])) + sum(terms[1]);
  }

  std::string name_;
  Expr x_;
  Substitution inside_;
  Algebra algebra_;
  /// The atoms that hold the variable, which is the first, and their derivatives.
  std::vector<std::size_t> generators_;
  std::vector<Expr> slopes_;
  std::vector<Polynomial> denominators_;
  std::vector<Candidate> ansatz_;
  std::vector<Candidate> logarithms_;
};

}  // namespace

std::optional<Expr> antiderivative(const Expr& integrand, const std::string& variable,
                                   const Substitution& inside) {
  try {
    return Integrator(variable, inside)(integrand);
  } catch (const TooLarge&) {
    return std::nullopt;
  }
}

}  // namespace proviso::proof
