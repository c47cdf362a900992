// Coq's `field` leaves side conditions that are hard to foresee. So an identity is brought over one
// denominator by lemmas, the laws of its atoms are divided out here, and `ring` checks the rest.

#include "export/coq/identity.hpp"

#include <algorithm>

#include "export/coq/evident.hpp"
#include "expr/algebra.hpp"
#include "expr/function.hpp"
#include "support/text.hpp"

namespace proviso::coq {
namespace {

// Below this many terms in a denominator, cancelling costs Coq more than it saves.
constexpr std::size_t few_terms = 12;

constexpr std::size_t products_per_step = 50;

std::size_t weight_of(const Polynomial& polynomial) {
  std::size_t weight = 0;
  for (const Polynomial::Term& term : polynomial.terms()) {
    weight += 1 + static_cast<std::size_t>(term.coefficient.bits()) / 24;
  }
  return weight;
}

bool is_arithmetic(const Expr& node) {
  return is_field_operation(node.op()) || (node.op() == Op::pow && natural_of(node.operand(1)));
}

class IdentityProver {
 public:
  explicit IdentityProver(const Context& context) : context_(context), step_(context) {}

  std::string proof(const Expr& a, const Expr& b) {
    find_atoms(a);
    find_atoms(b);
    const Fraction left = fraction(a);
    const Fraction right = fraction(b);
    const Fraction difference = combined(Op::sub, left, right);
    Polynomial rest = difference.above;
    std::string laws;
    for (std::size_t i = atoms_.size(); i-- > 0 && !rest.is_zero();) {
      if (atoms_[i].law && rest.degree(i) >= atoms_[i].law->degree) {
        laws += divide_out(rest, i);
      }
    }
    if (!rest.is_zero()) {
      throw Unsupported("its proof has an identity that Coq would not reproduce");
    }
    const std::string start = difference.proof.empty() && laws.empty()
                                  ? ""
                                  : fmt::format("apply (by_ratio {}).\n  ", ratio_of(difference));
    return step_.shows(left.text + " = " + right.text, start + laws + "polynomials");
  }

 private:
  /// atom^degree = base^power.
  struct AtomLaw {
    enum class Kind { same, inverse, root, power_of_root, cube_root, sine };
    Kind kind;
    int degree;
    Expr base;
    int power = 1;
  };
  struct Atom {
    Expr expr;
    std::optional<AtomLaw> law;
  };
  struct Fraction {
    std::string text;
    Polynomial above;
    Polynomial below{1};
    /// Proves `ratio text above below`; empty for a polynomial.
    std::string proof{};
  };

  std::optional<AtomLaw> law_of(const Expr& atom) {
    for (const Atom& earlier : atoms_) {
      const auto others = earlier.expr.operands();
      if (earlier.expr.operation() == atom.operation() &&
          std::equal(others.begin(), others.end(), atom.operands().begin(),
                     [&](const Expr& a, const Expr& b) { return algebra_.equal(a, b); })) {
        return AtomLaw{AtomLaw::Kind::same, 1, earlier.expr};
      }
    }
    const Expr& a = atom.operands().front();
    const Expr& b = atom.operands().back();
    if (atom.calls(fn::cbrt)) {
      return AtomLaw{AtomLaw::Kind::cube_root, 3, a};
    }
    if (atom.calls(fn::sin)) {
      return AtomLaw{AtomLaw::Kind::sine, 2, 1 - pow(cos(a), 2)};
    }
    if (atom.op() != Op::pow || !b.is_number()) {
      return std::nullopt;
    }
    const auto p = natural_of(abs(b.number().numerator()));
    const auto q = natural_of(b.number().denominator());
    if (!p || !q) {
      return std::nullopt;
    }
    if (b.number().sign() < 0) {
      return AtomLaw{AtomLaw::Kind::inverse, 1, 1 / pow(a, -b)};
    }
    return *p == 1 ? AtomLaw{AtomLaw::Kind::root, *q, a}
                   : AtomLaw{AtomLaw::Kind::power_of_root, 1, pow(a, Rational(1, *q)), *p};
  }

  // Lists each atom after those in its law.
  void find_atoms(const Expr& expr) {
    if (expr.is_number() || !generators_.emplace(expr, 0).second) {
      return;
    }
    if (is_arithmetic(expr)) {
      for (const Expr& operand : expr.operands()) {
        find_atoms(operand);
      }
      return;
    }
    const std::optional<AtomLaw> law = expr.operands().empty() ? std::nullopt : law_of(expr);
    if (law) {
      find_atoms(law->base);
    }
    generators_[expr] = atoms_.size();
    atoms_.push_back({expr, law});
  }

  std::string law_proof(const Expr& atom, const AtomLaw& law) {
    const Expr& a = atom.operands().front();
    Step step(context_);
    switch (law.kind) {
      case AtomLaw::Kind::inverse: return inverse_power(context_, atom).proof;
      case AtomLaw::Kind::cube_root: return fmt::format("(cbrt_law {})", context_.text(a));
      case AtomLaw::Kind::sine: return fmt::format("(sin_law {})", context_.text(a));
      case AtomLaw::Kind::same: {
        std::vector<Term> operands;
        for (const Expr& operand : atom.operands()) {
          operands.push_back(
              with_value(context_, term_of(context_, operand), law.base.operand(operands.size())));
        }
        return equation_of(operation(context_, atom.operation(), operands));
      }
      default: break;
    }
    const std::string x = step(a);
    step.given("0 <= " + x, sign_proof(context_, Fact{a, Signs::nonnegative}));
    if (law.kind == AtomLaw::Kind::root) {
      return step.shows(fmt::format("{} ^ {} = {}", node_text(step, atom), law.degree, x),
                        "rewrite (root_law 1); numbers");
    }
    return step.shows(
        fmt::format("{} = {} ^ {}", node_text(step, atom), node_text(step, law.base), law.power),
        "symmetry; apply power_pow; numbers");
  }

  // Pseudo-division by the law of an atom; returns the tactic that does the same in Coq.
  std::string divide_out(Polynomial& rest, std::size_t generator) {
    const Expr& atom = atoms_[generator].expr;
    const AtomLaw law = atoms_[generator].law.value_or(AtomLaw{});
    const Fraction value = raised(fraction(law.base), law.power);
    const Polynomial g = Polynomial::generator(generator);
    const Polynomial divisor = pow(g, law.degree) * value.below - value.above;
    Polynomial quotient;
    int scalings = 0;
    for (std::int64_t top = 0; (top = rest.degree(generator)) >= law.degree;) {
      Polynomial lead = rest.coefficient(generator, top) * pow(g, top - law.degree);
      if (const auto constant = value.below.constant()) {
        lead = lead * Polynomial(1 / *constant);
      } else {
        rest = rest * value.below;
        quotient = quotient * value.below;
        ++scalings;
      }
      rest = rest - lead * divisor;
      quotient = quotient + lead;
    }
    charge_product(quotient, divisor);
    const std::string power = law.degree == 1 ? "" : fmt::format(" ^ {}", law.degree);
    const std::string premise =
        step_.given(step_(atom) + power + " = " + value.text, law_proof(atom, law));
    return fmt::format("apply (by_law {} {} {} {}).\n  ", scalings, text_of(quotient),
                       ratio_of(value), premise);
  }

  std::string text_of(const Polynomial& polynomial) {
    std::vector<std::string> terms;
    for (const Polynomial::Term& term : polynomial.terms()) {
      terms.push_back(number_text(term.coefficient));
      for (std::size_t i = 0; i < atoms_.size() && i < term.exponents.size(); ++i) {
        if (const std::int64_t power = term.exponents.at(i); power > 0) {
          terms.back() += fmt::format(" * {} ^ {}", step_(atoms_[i].expr), power);
        }
      }
    }
    return terms.empty() ? "0" : "(" + joined(terms, " + ") + ")";
  }

  static std::string ratio_of(const Fraction& a) {
    return a.proof.empty() ? "(whole " + a.text + ")" : a.proof;
  }

  // What `ring` spends on a product: a step is some tens of products of short numbers.
  void charge_product(const Polynomial& a, const Polynomial& b) const {
    context_.script.charge(0, weight_of(a) * weight_of(b) / products_per_step);
  }

  [[nodiscard]] Fraction raised(const Fraction& a, int n) const {
    if (n == 1) {
      return a;
    }
    for (const Polynomial* part : {&a.above, &a.below}) {
      const Polynomial half = pow(*part, n / 2);
      charge_product(half, half);
    }
    return {fmt::format("({} ^ {})", a.text, n), pow(a.above, n), pow(a.below, n),
            a.proof.empty() ? "" : fmt::format("(ratio_pow {} {})", n, a.proof)};
  }

  Fraction combined(Op op, const Fraction& a, const Fraction& b, const std::string& nonzero = "") {
    Fraction result{operation_text(op, std::vector{a.text, b.text}), {}, a.below * b.below};
    switch (op) {
      case Op::add: result.above = a.above * b.below + b.above * a.below; break;
      case Op::sub: result.above = a.above * b.below - b.above * a.below; break;
      case Op::mul: result.above = a.above * b.above; break;
      case Op::div:
        result.above = a.above * b.below;
        result.below = a.below * b.above;
        break;
      default: throw Unsupported("its proof has an identity that Coq would not reproduce");
    }
    if (op == Op::div || !a.proof.empty() || !b.proof.empty()) {
      result.proof =
          fmt::format("(ratio_{} {} {}{})", name_of(op), ratio_of(a), ratio_of(b), nonzero);
    }
    charge_product(a.above, op == Op::mul ? b.above : b.below);
    charge_product(a.below, op == Op::mul ? b.below : b.above);
    return result;
  }

  Fraction cancelled(Fraction a) {
    if (a.below.size() < few_terms) {
      return a;
    }
    Fraction lowest = a;
    cancel(lowest.above, lowest.below);
    if (lowest.below.size() * 3 > a.below.size() * 2) {
      return a;
    }
    Polynomial common = a.below;
    Polynomial one = lowest.below;
    cancel(common, one);
    lowest.proof =
        fmt::format("(ratio_cancel {} {} {} {} ltac:(polynomials) ltac:(polynomials))",
                    text_of(common), text_of(lowest.above), text_of(lowest.below), a.proof);
    return lowest;
  }

  Fraction fraction(const Expr& expr) {
    if (const auto known = fractions_.find(expr); known != fractions_.end()) {
      return known->second;
    }
    if (!is_arithmetic(expr)) {
      return {step_(expr), expr.is_number() ? Polynomial(expr.number())
                                            : Polynomial::generator(generators_.at(expr))};
    }
    const Fraction a = fraction(expr.operand());
    Fraction result;
    if (expr.op() == Op::neg) {
      result = {operation_text(Op::neg, {&a.text, 1}), -a.above, a.below,
                a.proof.empty() ? "" : "(ratio_neg " + a.proof + ")"};
    } else if (expr.op() == Op::pow) {
      result = raised(a, natural_of(expr.operand(1)).value_or(0));
    } else {
      const Fraction b = fraction(expr.operand(1));
      std::string nonzero;
      if (expr.op() == Op::div) {
        std::string& premise = denominators_[expr.operand(1)];
        if (premise.empty()) {
          premise = step_.given(b.text + " <> 0",
                                sign_proof(context_, Fact{expr.operand(1), Signs::nonzero}));
        }
        nonzero = " " + premise;
      }
      result = cancelled(combined(expr.op(), a, b, nonzero));
    }
    return fractions_[expr] = result;
  }

  const Context& context_;
  Step step_;
  Algebra algebra_;
  std::vector<Atom> atoms_;
  std::unordered_map<Expr, std::size_t> generators_;
  std::unordered_map<Expr, Fraction> fractions_;
  std::unordered_map<Expr, std::string> denominators_;
};

}  // namespace

std::string identity_proof(const Context& context, const Expr& a, const Expr& b) {
  return a == b ? equation_of(term_of(context, a)) : IdentityProver(context).proof(a, b);
}

Term with_value(const Context& context, const Term& term, const Expr& value) {
  if (term.value == value) {
    return term;
  }
  return restated(term.text, term.proof, {"", value, identity_proof(context, term.value, value)});
}

Term inverse_power(const Context& context, const Expr& power) {
  const Term positive = operation(
      context, Op::pow, {term_of(context, power.operand(0)), term_of(context, -power.operand(1))});
  Step step(context);
  const std::string left = node_text(step, power);
  const std::string law = step.shows(
      fmt::format("{} = 1 / power {} {}", left, step(power.operand(0)), step(-power.operand(1))),
      "apply power_inverse; lra");
  return restated(context.text(power), law,
                  operation(context, Op::div, {term_of(context, 1), positive}));
}

}  // namespace proviso::coq
