#include "report/typeset/math.hpp"

#include "expr/constant.hpp"
#include "language/parser.hpp"
#include "latex/read.hpp"
#include "readers.hpp"
#include "report/typeset/phrase.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

const std::vector<std::string> formula_names{"m",       "x",     "alpha",   "gamma'",
                                             "alpha_f", "x_min", "n_12'",   "low",
                                             "per_job", "x1",    "epsilon", "Delta"};

/// Each name has a value of its own, so that mistaking one for another shows.
const BoundSystem& formula_system() {
  static const BoundSystem bound = [] {
    std::string text = "let f(a) = a^2 + 1\ncondition 1: 0 < 1\n";
    for (std::size_t i = 0; i < formula_names.size(); ++i) {
      text += "param " + formula_names[i] + " = " + std::to_string(7 + 6 * i) + "/23\n";
    }
    return bound_text(text);
  }();
  return bound;
}

std::string printed(const std::string& formula) {
  return latex_of(report::math_of(formula_system().parse(formula, "test")));
}

std::string any_of_these(Random& random, const std::vector<std::string>& items) {
  return items[random.integer(0, std::ssize(items) - 1)];
}

std::string random_formula(Random& random, int depth) {
  if (depth == 0) {
    return any_of_these(
        random, random.one_in(3)
                    ? std::vector<std::string>{"2", "3", "0.25", "10", "1e-1", "2.5e1", "pi", "e"}
                    : formula_names);
  }
  const std::string a = random_formula(random, static_cast<int>(random.integer(0, depth - 1)));
  const std::string b = random_formula(random, depth - 1);
  switch (random.integer(0, 9)) {
    case 0: return "(" + b + ")";
    case 1: return "-" + b;
    case 2: return "((" + b + ")(" + a + "))";
    case 3: return b + "^" + any_of_these(random, {"2", "-1", "(1/3)", "x", "(m/2 - 1)"});
    case 4: return any_of_these(random, {"min(", "max("}) + a + ", " + b + ")";
    case 5:
      return any_of_these(random,
                          {"sqrt", "cbrt", "exp", "log", "ln", "log2", "log10", "abs", "floor",
                           "ceil", "sin", "cos", "tan", "atan", "sinh", "cosh", "tanh", "f"}) +
             "(" + b + ")";
    default: return a + any_of_these(random, {" + ", " - ", "*", "*", "/", "/"}) + b;
  }
}

}  // namespace

TEST_CASE("logic and binders are typeset with their signs") {
  const auto condition = [](const std::string& formula) {
    return bound_text("real x\ncondition 1: " + formula).system->conditions[0].formula;
  };
  CHECK(latex_of(report::math_of(condition("x > 1 => not x = 2 or x < 3"))) ==
        R"(x > 1 \enspace\Rightarrow\enspace \neg(x = 2) \enspace\lor\enspace x < 3)");
  CHECK(printed("if(x < 1, 0, 1/x)") == R"(\left\lbrace\begin{array}{ll}0 & \textrm{if }x < 1 \cr )"
                                        R"(1/x & \textrm{otherwise}\end{array}\right\rbrace)");
  const std::string readable = "(x < 1 and x > 0) or not (x = 2)";
  CHECK(to_text(latex::read_formula(latex_of(report::math_of(condition(readable))))) == readable);

  const auto stated = [](const std::string& formula) {
    const std::string text = "real x, r[1..3, 1..3]\ninteger n\ncondition 1: " + formula;
    return latex_of(report::math_of(bound_text(text).system->conditions[0].formula));
  };
  CHECK(stated("sum(i in 1..n, i^2 + 1)*x > n!") ==
        R"(\left(\sum_{i = 1}^{n}(i^{2} + 1)\right)x > n!)");
  CHECK(stated("integral(t in [0, inf), t*x) = binomial(n, 2)") ==
        R"(\int_{0}^{\infty}t x\textrm{ d}t = {n \choose 2})");
  CHECK(stated("min(t in (0, 1], t) < r[1, 2]^2") == R"(\min_{t \in (0, 1]}t < r_{1, 2}^{2})");
  CHECK(stated("factorial(n + 1)^2 > 0") == R"(((n + 1)!)^{2} > 0)");
  CHECK(stated("convex(t in [0, 1], t^2)") == R"((t \mapsto t^{2})\textrm{ is convex on }[0, 1])");
}

TEST_CASE("formulas are typeset as they were written") {
  CHECK(printed("m(2 - alpha)/(1 - alpha)") == R"(\frac{m(2 - \alpha)}{1 - \alpha})");
  CHECK(printed("4^(25/6) - 4^-17.75 alpha") == R"(4^{25/6} - 4^{-17.75}\alpha)");
  CHECK(printed("0.40m*alpha_f") == R"(0.40m\alpha_{f})");
  CHECK(printed("m(1/2 - x)") == R"(m\left(\frac{1}{2} - x\right))");
  CHECK(printed("(3m/4 - 1)/x") == R"(\frac{3m/4 - 1}{x})");
  CHECK(printed("2*3 + low*x") == R"(2 \cdot 3 + \mathit{low} \cdot x)");
  CHECK(printed("x - -m") == "x - (-m)");
  CHECK(printed("2e-3^x") == R"((2 \cdot 10^{-3})^{x})");
  CHECK(printed("gamma'^2") == R"({\gamma'}^{2})");
  CHECK(mathml_of(report::math_of(formula_system().parse("sqrt(alpha)/m^2", "test"))) ==
        "<math displaystyle=\"true\"><mfrac><msqrt><mi>α</mi></msqrt>"
        "<msup><mi>m</mi><mn>2</mn></msup></mfrac></math>");
}

TEST_CASE("a printed formula reads back as the same expression, and compiles") {
  need_program("pdflatex");
  const BoundSystem& bound = formula_system();
  const latex::Options options{.numbers = {formula_names.begin(), formula_names.end()},
                               .functions = {{"f", 1}}};
  std::string document;
  int compared = 0;
  for (int seed = 0; seed < 1500; ++seed) {
    Random random(seed);
    const std::string text = random_formula(random, 4);
    const syntax::Node written = bound.parse(text, "test");
    const std::string latex = latex_of(report::math_of(
        written, seed % 3 == 0 ? report::Quotients::slashed : report::Quotients::stacked));
    CAPTURE(seed, text, latex);
    document += "\\[" + latex + "\\]\n";
    const syntax::Node read = latex::read_formula(latex, options);
    REQUIRE(read.children.size() == 1);
    // Products may be grouped otherwise, so it is the values that have to agree.
    const Enclosure before = enclose(bound.lower(written), 200);
    const Enclosure after = enclose(bound.lower(read.children[0]), 200);
    CHECK((before.defined == Defined::nowhere) == (after.defined == Defined::nowhere));
    if (before.defined == Defined::everywhere && before.value.is_accurate_to(100)) {
      CHECK((after.value.is_accurate_to(50) && intersect(before.value, after.value)));
      ++compared;
    }
  }
  CHECK(compared > 1000);
  const TemporaryFolder folder;
  CHECK(run_pdflatex(folder, article("", document)).status == 0);
}

TEST_CASE("a number is typeset, and other text stays text") {
  using report::Phrase;
  CHECK(Phrase::number("4.709e-14").latex() == R"($4.709 \cdot 10^{-14}$)");
  CHECK(Phrase::number("[-inf, 1/3]").latex() == R"($[-\infty, 1/3]$)");
  CHECK(Phrase::number("≥0.2").latex() == R"($\ge 0.2$)");
  CHECK(Phrase::number("50% <b>").html() == "50% &lt;b&gt;");
}

}  // namespace proviso::testing
