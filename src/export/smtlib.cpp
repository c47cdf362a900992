#include "export/smtlib.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <optional>
#include <stdexcept>
#include <unordered_map>

#include "expr/function.hpp"
#include "expr/logic.hpp"
#include "number/interval.hpp"
#include "prove/caveats.hpp"
#include "support/text.hpp"

namespace proviso {
namespace smtlib {
namespace {

constexpr std::size_t max_factors = 1000;
constexpr Precision hint_precision = 48;
const char* const zero = "0.0";
const char* const one = "1.0";
// A longer term gets a name, so that the file grows with the graph of a formula, not with its tree.
constexpr std::size_t longest_inline_term = 60;

/// what() is the reason, as a clause about the condition.
class NoEncoding : public std::runtime_error {
 public:
  using std::runtime_error::runtime_error;
};

using Factors = std::vector<std::string>;

/// A value as a term over a product of terms, none of which is 0 where there is a value. The
/// solvers answer far more queries when they meet no division.
struct Fraction {
  std::string above;
  Factors below{};
};

std::string too_many_factors() {
  return fmt::format("it has a power, a root or a denominator of more than {} factors",
                     max_factors);
}

std::string real_literal(const Rational& number) {
  const std::string above = abs(number.numerator()).to_string() + ".0";
  const std::string size =
      number.is_integer() ? above
                          : fmt::format("(/ {} {}.0)", above, number.denominator().to_string());
  return number.sign() < 0 ? "(- " + size + ")" : size;
}

std::string connected(const char* connective, const std::vector<std::string>& parts,
                      const char* separator = " ") {
  return parts.size() == 1
             ? parts.front()
             : fmt::format("({}{}{})", connective, separator, joined(parts, separator));
}

bool is_linear_step(const Expr& node) {
  const auto is_factor = [](const Expr& operand) { return operand.is_number() && operand != 0; };
  switch (node.op()) {
    case Op::mul: return node.operand(0).is_number() || node.operand(1).is_number();
    case Op::div: return is_factor(node.operand(1));
    case Op::pow: return false;
    default: return !node.calls(fn::cbrt);
  }
}

/// The query for one claim. Each symbol that it adds has a constraint that can be met whatever the
/// variables are, and that fixes it wherever its operation has a value.
class Query {
 public:
  explicit Query(const Claim& claim) {
    std::vector<Comparison> facts;
    for (const Variable& variable : claim.variables) {
      declare(variable, facts);
    }
    facts.insert(facts.end(), claim.assumptions.begin(), claim.assumptions.end());
    // A fact is only looked at where those before it are true, and those that always have a value
    // come first.
    std::vector<Encoded> guarded;
    for (const Comparison& fact : facts) {
      Encoded encoded = encode({&fact, 1});
      if (encoded.gaps.empty()) {
        body_ += "(assert " + encoded.truth + ")\n";
      } else {
        guarded.push_back(std::move(encoded));
      }
    }
    const Encoded links = encode(claim.links);
    std::vector<std::string> wrong = links.gaps;
    wrong.push_back("(not " + links.truth + ")");
    for (auto fact = guarded.rbegin(); fact != guarded.rend(); ++fact) {
      const std::string rest = connected("or", wrong, "\n  ");
      wrong = fact->gaps;
      wrong.push_back(fmt::format("(and {} {})", fact->truth, rest));
    }
    body_ += "(assert " + connected("or", wrong, "\n  ") + ")\n";
  }

  [[nodiscard]] std::string text() const {
    // Told that a query is linear, the solvers use the simplex method, which is far faster.
    return fmt::format("(set-logic QF_{}{})\n{}", is_linear_ ? "L" : "N",
                       has_integers_ ? "IRA" : "RA", body_);
  }

 private:
  struct Encoded {
    std::string truth;
    /// Each says that an operation has no value.
    std::vector<std::string> gaps;
  };

  /// Where a formula is true and where it is false. Where it has no value, it is neither.
  struct Truth {
    std::string is_true;
    std::string is_false;
    bool is_total = true;
  };

  void declare(const Variable& variable, std::vector<Comparison>& facts) {
    // The prefix keeps a name such as `abs` or `and` apart from the solvers' own.
    std::string name = "v." + variable.name;
    std::replace(name.begin(), name.end(), '\'', '!');
    std::erase(name, ']');
    std::ranges::replace_if(
        name, [](char c) { return c == '[' || c == ','; }, '.');
    const Expr x = Expr::variable(variable.name);
    const bool is_whole = variable.integer && variable.values.empty();
    terms_[x] = {symbol(name, is_whole)};
    std::vector<std::string> members;
    for (const Rational& value : variable.values) {
      members.push_back(fmt::format("(= {} {})", name, real_literal(value)));
    }
    if (!members.empty()) {
      body_ += "(assert " + connected("or", members) + ")\n";
      return;
    }
    const auto below = [](const End& end) {
      return end.open ? Relation::less : Relation::less_equal;
    };
    if (variable.lower) {
      facts.push_back({variable.lower->value, below(*variable.lower), x});
    }
    if (variable.upper) {
      facts.push_back({x, below(*variable.upper), variable.upper->value});
    }
  }

  // Declares a symbol, and returns it as a real term.
  std::string symbol(const std::string& name, bool integer) {
    has_integers_ = has_integers_ || integer;
    body_ += fmt::format("(declare-const {} {})\n", name, integer ? "Int" : "Real");
    return integer ? "(to_real " + name + ")" : name;
  }

  std::string fresh(const char* stem) { return fmt::format("{}.{}", stem, ++symbols_); }

  std::string named(const std::string& term, const char* sort = "Real") {
    if (term.size() <= longest_inline_term) {
      return term;
    }
    std::string& name = names_[term];
    if (name.empty()) {
      name = fresh("term");
      body_ += fmt::format("(define-fun {} () {} {})\n", name, sort, term);
    }
    return name;
  }

  std::string times(const std::string& first, Factors others) {
    others.insert(others.begin(), first);
    std::erase(others, one);
    if (others.size() > max_factors) {
      throw NoEncoding(too_many_factors());
    }
    return others.empty() ? one : named(connected("*", others));
  }

  static Factors repeated(const Factors& factors, const Rational& count) {
    if (!factors.empty() && count * factors.size() > max_factors) {
      throw NoEncoding(too_many_factors());
    }
    Factors all;
    for (Rational done = 0; !factors.empty() && done < count; done += 1) {
      all.insert(all.end(), factors.begin(), factors.end());
    }
    return all;
  }

  static Factors together(Factors a, const Factors& b) {
    a.insert(a.end(), b.begin(), b.end());
    return a;
  }

  // Brings both over one denominator, in which the factors that they share stand once.
  void align(Fraction& a, Fraction& b) {
    Factors only_a = a.below;
    Factors only_b;
    for (const std::string& factor : b.below) {
      if (const auto same = std::find(only_a.begin(), only_a.end(), factor); same != only_a.end()) {
        only_a.erase(same);
      } else {
        only_b.push_back(factor);
      }
    }
    a.above = a.above == zero ? zero : times(a.above, only_b);
    b.above = b.above == zero ? zero : times(b.above, only_a);
    a.below = b.below = together(a.below, only_b);
  }

  // Requires that both have values.
  std::string compared(Fraction a, const std::string& relation, Fraction b) {
    align(a, b);
    std::string plain = fmt::format("({} {} {})", relation, a.above, b.above);
    if (a.below.empty() || relation == "=" || relation == "distinct") {
      return plain;
    }
    return fmt::format("(ite (> {} 0.0) {} ({} {} {}))", times(one, a.below), plain, relation,
                       b.above, a.above);
  }

  // Asserts `law` wherever `a` has a value and meets the `premises`.
  void constrain(const Fraction& a, std::vector<std::string> premises, const std::string& law) {
    if (!a.below.empty()) {
      premises.push_back(fmt::format("(distinct {} 0.0)", times(one, a.below)));
    }
    body_ += premises.empty()
                 ? fmt::format("(assert {})\n", law)
                 : fmt::format("(assert (=> {} {}))\n", connected("and", premises), law);
  }

  // The root of that degree: not negative, unless `is_signed`.
  std::string root(const Expr& operand, const Rational& degree, bool is_signed) {
    std::string& name = roots_[operand][is_signed ? -degree : degree];
    if (!name.empty()) {
      return name;
    }
    const Fraction a = terms_.contains(operand) ? terms_.at(operand) : fraction_of(operand);
    name = symbol(fresh("root"), false);
    const std::string law = compared({times(one, repeated({name}, degree))}, "=", a);
    const bool is_positive = operand.is_number() && operand.number().sign() > 0;
    constrain(a, is_signed || is_positive ? Factors() : Factors{compared(a, ">=", {zero})},
              is_signed ? law : fmt::format("(and (>= {} 0.0) {})", name, law));
    if (is_positive) {
      add_hint(name, operand.number(), degree);
    }
    return name;
  }

  // Bounds that spare the solvers a search. The formula is true whatever the numbers in it are, as
  // powers increase, so the enclosure needs no trust.
  void add_hint(const std::string& name, const Rational& operand, const Rational& degree) {
    const Interval near = pow(Interval(operand, hint_precision), 1 / degree);
    const std::string lower = real_literal(near.lower().value_or(0));
    const std::string upper = real_literal(near.upper().value_or(0));
    body_ += fmt::format("(assert (=> (<= {} {} {}) (<= {} {} {})))\n",
                         times(one, repeated({lower}, degree)), real_literal(operand),
                         times(one, repeated({upper}, degree)), lower, name, upper);
  }

  Fraction power(const Expr& base, const Expr& exponent) {
    if (!exponent.is_number()) {
      throw NoEncoding("it has a power whose exponent is not a fixed fraction");
    }
    const Rational size = abs(exponent.number());
    const Rational whole = floor(size);
    const Rational rest = (size - whole).numerator();
    Fraction result{one};
    if (const Expr exact = pow(base, whole); exact.is_number()) {
      result.above = real_literal(exact.number());
    } else {
      const Fraction& a = terms_.at(base);
      result = {times(one, repeated({a.above}, whole)), repeated(a.below, whole)};
    }
    if (!size.is_integer()) {
      const Expr radicand = pow(base, rest);
      const bool is_own = radicand.is_number() && base.is_number() && base.number().sign() > 0;
      const std::string r = root(is_own ? radicand : base, size.denominator(), false);
      result.above = times(result.above, repeated({r}, is_own ? 1 : rest));
    }
    return exponent.number().sign() < 0 ? Fraction{times(one, result.below), {result.above}}
                                        : result;
  }

  Fraction rounded(const Fraction& a, bool down) {
    const std::string n = symbol(fresh(down ? "floor" : "ceil"), true);
    const std::string first = compared({down ? n : "(- " + n + " 1.0)"}, down ? "<=" : "<", a);
    const std::string second = compared(a, down ? "<" : "<=", {down ? "(+ " + n + " 1.0)" : n});
    constrain(a, {}, fmt::format("(and {} {})", first, second));
    return {n};
  }

  Fraction cornered(const Branches& branches) {
    // They lack a value only where the function's operands do, and those gaps are known.
    std::vector<std::string> known;
    for (const Expr& part : {branches.gap, branches.above, branches.below}) {
      if (!terms_.contains(part)) {
        encode_term(part, known);
      }
    }
    Fraction above = terms_.at(branches.above);
    Fraction below = terms_.at(branches.below);
    align(above, below);
    return {fmt::format("(ite {} {} {})", compared(terms_.at(branches.gap), ">=", {zero}),
                        above.above, below.above),
            above.below};
  }

  Fraction fraction_of(const Expr& node) {
    const Operation& op = node.operation();
    if (op == Op::number) {
      return {real_literal(node.number())};
    }
    if (op == Op::choice) {
      return chosen(node);
    }
    is_linear_ = is_linear_ && is_linear_step(node);
    if (!is_strict(op.op) ||
        (op.op == Op::call && !has_corner(node) && !is_rounding(node) && op != fn::cbrt)) {
      throw NoEncoding(fmt::format("it depends on {}, which has no exact encoding",
                                   name_of(op) == "function-call" ? "a recurrence" : name_of(op)));
    }
    Fraction a = terms_.at(node.operands().front());
    Fraction b = terms_.at(node.operands().back());
    if (has_corner(node)) {
      return cornered(branches_of(node));
    }
    if (is_rounding(node)) {
      return rounded(a, rounds_down(node));
    }
    if (op == fn::cbrt) {
      return {root(node.operand(), 3, true)};
    }
    switch (op.op) {
      case Op::neg: return {fmt::format("(- {})", a.above), a.below};
      case Op::mul: return {times(a.above, {b.above}), together(a.below, b.below)};
      case Op::div:
        if (node.operand(1).is_number() && node.operand(1) != 0) {
          return {fmt::format("(/ {} {})", a.above, b.above), a.below};
        }
        return {times(a.above, b.below), together(a.below, {b.above})};
      case Op::pow: return power(node.operand(0), node.operand(1));
      case Op::add:
      case Op::sub: align(a, b); break;
      default: throw NoEncoding("it has " + name_of(op) + ", which has no exact encoding");
    }
    return {fmt::format("({} {} {})", op == Op::add ? "+" : "-", a.above, b.above), a.below};
  }

  // Where the node's own operation has no value, given that its operands have; empty for nowhere.
  std::string gap_of(const Expr& node) {
    if (node.op() == Op::choice) {
      return gaps_of_choices_.at(node);
    }
    if (node.op() != Op::div && node.op() != Op::pow) {
      return "";
    }
    const Expr& tested = node.operand(node.op() == Op::div ? 1 : 0);
    const bool at_zero = node.op() == Op::div || node.operand(1).number().sign() < 0;
    const bool below_zero = node.op() == Op::pow && !node.operand(1).number().is_integer();
    const bool is_safe = tested.is_number() && (tested.number().sign() > 0 ||
                                                (tested.number().sign() < 0 && !below_zero));
    if (is_safe || (!at_zero && !below_zero)) {
      return "";
    }
    return compared(terms_.at(tested), !below_zero ? "=" : at_zero ? "<=" : "<", {zero});
  }

  // Gives each part of `term` its Fraction, and adds to `gaps` the ways in which it has no value.
  void encode_term(const Expr& term, std::vector<std::string>& gaps) {
    for (const Expr& node : subexpressions(term)) {
      if (!terms_.contains(node)) {
        const Fraction value = fraction_of(node);
        if (value.below.size() > max_factors) {
          throw NoEncoding(too_many_factors());
        }
        terms_[node] = {node.is_number() ? value.above : named(value.above), value.below};
      }
      std::string gap = gap_of(node);
      if (!gap.empty() && std::find(gaps.begin(), gaps.end(), gap) == gaps.end()) {
        gaps.push_back(std::move(gap));
      }
    }
  }

  // Where a comparison is true, given that it has none of the `gaps`, which this adds to.
  std::string encode_link(const Comparison& link, std::vector<std::string>& gaps) {
    if (const std::optional<Expr> formula = formula_in({link.margin(), link.wanted()})) {
      const Truth truth = encode_formula(*formula);
      if (!truth.is_total) {
        gaps.push_back(neither(truth));
      }
      return truth.is_true;
    }
    encode_term(link.left, gaps);
    encode_term(link.right, gaps);
    return compared(terms_.at(link.left),
                    link.relation == Relation::not_equal ? "distinct" : symbol_of(link.relation),
                    terms_.at(link.right));
  }

  Encoded encode(std::span<const Comparison> comparisons) {
    Encoded encoded;
    std::vector<std::string> truths;
    truths.reserve(comparisons.size());
    for (const Comparison& link : comparisons) {
      truths.push_back(encode_link(link, encoded.gaps));
    }
    encoded.truth = connected("and", truths);
    return encoded;
  }

  static std::string neither(const Truth& truth) {
    return fmt::format("(not (or {} {}))", truth.is_true, truth.is_false);
  }

  Truth two_valued(const std::string& formula) {
    const std::string name = named(formula, "Bool");
    return {name, "(not " + name + ")"};
  }

  Truth encode_comparison(const Expr& formula) {
    std::vector<std::string> gaps;
    Truth truth = two_valued(encode_link(comparison_in(formula), gaps));
    if (gaps.empty()) {
      return truth;
    }
    const std::string has_value = named("(not " + connected("or", gaps) + ")", "Bool");
    return {named(connected("and", {has_value, truth.is_true}), "Bool"),
            named(connected("and", {has_value, truth.is_false}), "Bool"), false};
  }

  Truth encode_connective(const Expr& formula) {
    const Truth a = encode_formula(formula.parts().front());
    const Truth b = encode_formula(formula.parts().back());
    const bool is_all = formula.op() == Op::all;
    Truth truth = two_valued(connected(is_all ? "and" : "or", {a.is_true, b.is_true}));
    if (!a.is_total || !b.is_total) {
      truth.is_false = named(connected(is_all ? "or" : "and", {a.is_false, b.is_false}), "Bool");
      truth.is_total = false;
    }
    return truth;
  }

  Truth encode_formula(const Expr& formula) {
    if (const auto known = truths_.find(formula); known != truths_.end()) {
      return known->second;
    }
    if (formula.op() == Op::binder) {
      throw NoEncoding("it has a quantifier");
    }
    const Truth truth =
        formula.op() == Op::truth ? encode_comparison(formula) : encode_connective(formula);
    return truths_[formula] = truth;
  }

  Fraction chosen(const Expr& choice) {
    const Truth test = encode_formula(choice.parts()[0]);
    std::vector<std::string> gaps;
    if (!test.is_total) {
      gaps.push_back(neither(test));
    }
    for (const bool is_taken : {true, false}) {
      std::vector<std::string> own;
      encode_term(choice.parts()[is_taken ? 1 : 2], own);
      if (!own.empty()) {
        gaps.push_back(
            connected("and", {is_taken ? test.is_true : test.is_false, connected("or", own)}));
      }
    }
    gaps_of_choices_[choice] = gaps.empty() ? "" : named(connected("or", gaps), "Bool");

    // A common denominator could be 0 where only the other branch has no value.
    const Fraction a = terms_.at(choice.parts()[1]);
    const Fraction b = terms_.at(choice.parts()[2]);
    const auto either = [&](const std::string& then, const std::string& otherwise) {
      return named(fmt::format("(ite {} {} {})", test.is_true, then, otherwise));
    };
    Fraction result{either(a.above, b.above), a.below};
    if (a.below != b.below) {
      const std::string then = times(one, a.below);
      result.below = {either(then, times(one, b.below))};
    }
    return result;
  }

  std::string body_;
  std::unordered_map<Expr, Fraction> terms_;
  /// By operand and degree, which is negated for a signed root.
  std::unordered_map<Expr, std::map<Rational, std::string>> roots_;
  std::unordered_map<std::string, std::string> names_;
  std::unordered_map<Expr, Truth> truths_;
  std::unordered_map<Expr, std::string> gaps_of_choices_;
  bool has_integers_ = false;
  bool is_linear_ = true;
  int symbols_ = 0;
};

std::string comment(const std::string& text) { return "; " + printable(text) + "\n"; }

}  // namespace
}  // namespace smtlib

Exported export_smtlib(const BoundSystem& bound) {
  using smtlib::comment;
  Exported exported;
  std::vector<std::string> queries;
  for (const auto& [written, claim] : bound.conditions) {
    try {
      const std::string description =
          written->description.empty() ? "" : ": " + written->description;
      queries.push_back(comment("Condition " + written->id + description) +
                        comment(abbreviated(to_text(written->formula), 1000)) +
                        smtlib::Query(claim).text() +
                        fmt::format("(echo \"condition {}\")\n(check-sat)\n", written->id));
    } catch (const smtlib::NoEncoding& obstacle) {
      exported.omissions.push_back({written->id, obstacle.what()});
    }
  }
  const System& system = *bound.system;
  std::string& text = exported.text;
  text = comment(system.title.empty() ? system.file : system.title) + ";\n" +
         comment(fmt::format("Exported by Proviso: {} of {} conditions.", queries.size(),
                             bound.conditions.size())) +
         comment("Each query asks for a point where its condition is false or has no value,") +
         comment("so unsat means that the condition holds.");
  for (const Setting& setting : bound.options.settings) {
    text += comment("Set: " + setting.name + " = " + setting.value);
  }
  for (const std::string& caveat : caveats_of(bound)) {
    text += comment(caveat);
  }
  for (const Omission& omission : exported.omissions) {
    text += comment("NOT EXPORTED: condition " + omission.id + ": " + omission.reason);
  }
  text += "\n" + joined(queries, "(reset)\n\n");
  return exported;
}

}  // namespace proviso
