#include "helpers/catch.hpp"
#include "language/constants.hpp"
#include "latex/read.hpp"

namespace proviso {
namespace {

using Example = std::pair<const char*, const char*>;

std::string reading_of(const std::string& text, const latex::Options& options = {}) {
  try {
    return to_text(latex::read_formula(text, options));
  } catch (const InputError& error) {
    return std::string("refused: ") + error.what();
  }
}

void check_readings(std::initializer_list<Example> examples, const latex::Options& options = {}) {
  for (const Example& example : examples) {
    CAPTURE(example.first);
    CHECK(reading_of(example.first, options) == example.second);
  }
}

void check_refusals(std::initializer_list<Example> examples) {
  for (const Example& example : examples) {
    const std::string reading = reading_of(example.first);
    CAPTURE(example.first, example.second, reading);
    CHECK((reading.starts_with("refused: ") && reading.find(example.second) != std::string::npos));
  }
}

TEST_CASE("fractions, roots and powers are read in their long and short forms") {
  check_readings({
      {R"(\frac{a+b}{2c})", "(a + b)/(2c)"},
      {R"(\frac12 m)", "(1/2) m"},
      {R"(\tfrac m4 + \dfrac\alpha2 - \frac 1{m})", "m/4 + alpha/2 - 1/m"},
      {R"({a+1 \over b} c)", "((a + 1)/b) c"},
      {R"(\nicefrac{1}{3} + \cfrac{1}{1+\cfrac1x})", "1/3 + 1/(1 + 1/x)"},
      {R"(\sqrt2 x + \sqrt{x+1} + \sqrt[3]x + \sqrt[k]{x})",
       "sqrt(2)x + sqrt(x + 1) + cbrt(x) + x^(1/k)"},
      {R"(4^{-17.75}\alpha)", "4^-17.75 alpha"},
      {R"(-x^2y^ab)", "-x^2 y^a b"},
      {R"(x^\frac12 + e^{-x} + 2^{(k+1)})", "x^(1/2) + e^-x + 2^(k + 1)"},
      {R"(n2^n)", "n*2^n"},
      {R"(a/b \cdot c \times d \div 2)", "a/b*c*d/2"},
      {R"(1\,000\,000 + 10{,}000 + .5 + 0.070\,66)", "1000000 + 10000 + .5 + 0.07066"},
      {"α² − 2·γ ≤ ⌊x⌋", "alpha^2 - 2*gamma <= floor(x)"},
  });
}

TEST_CASE("brackets are read at any size, and bare braces group nothing") {
  check_readings({
      {R"(2\left(a+\bigl[b-\Big\{c\Big\}\bigr]\right))", "2(a + (b - (c)))"},
      {R"(\left\lfloor\frac n2\right\rfloor+\lceil x\rceil)", "floor(n/2) + ceil(x)"},
      {R"(|x-|y||+\left|z\right|+2\lvert w\rvert)", "abs(x - abs(y)) + abs(z) + 2abs(w)"},
      {R"(|a||b|)", "abs(a)abs(b)"},
      {R"(2{a+b}^2)", "2a + b^2"},
      {R"({(a+b)}^2 {}-{} {\gamma'}^{2})", "(a + b)^2 - gamma'^2"},
      {R"(a > 0 \text{ or } (b + 1) c > 0)", "a > 0 or (b + 1)c > 0"},
      {R"(\neg(a > 0 \land b > 0) \lor [c < 1 \text{ and } x \in [0, 1)])",
       "not (a > 0 and b > 0) or (c < 1 and 0 <= x < 1)"},
      {R"(\boxed{\textcolor{red}{a} \stackrel{(i)}{\le} \underbrace{b+c}_{\ge 0}})", "a <= b + c"},
      {R"(m(m-1)\alpha(1-\gamma))", "m(m - 1)alpha*(1 - gamma)"},
      {R"(\alpha \in (0, \frac12])", "0 < alpha <= 1/2"},
      {R"(x \in [1, \infty))", "1 <= x"},
      {R"(a \not= b \leqslant c \geq d)", "a != b <= c >= d"},
  });
}

TEST_CASE("subscripts, primes and accents belong to the name") {
  check_readings({
      {R"(\alpha_f \gamma' x_1 y_{12})", "alpha_f gamma' x_1 y_12"},
      {R"(x'_i + x_i' + x^\prime_i + x_i^{\prime\prime})", "x_i' + x_i' + x_i' + x_i''"},
      {R"(x^2_i + x_i^2 + {x}_i)", "x_i^2 + x_i^2 + x_i"},
      {R"(p_{n_k} + p_{i,j} + p_{k+1} + p_{k-1})", "p_n_k + p_i__j + p_kplus1 + p_kminus1"},
      {R"(p_{\max} + p_\text{min} + P_\sigma)", "p_max + p_min + P_sigma"},
      {R"(\hat{P} + \bar\alpha_1 + x^* + x^*_i + x_i^\star)",
       "Phat + alphabar_1 + x_star + x_i_star + x_i_star"},
      {R"(2\text{OPT} + \mathrm{ALG}_1 + {\rm cost} + \mathit{per\_job})",
       "2OPT + ALG_1 + cost + per_job"},
      {R"(\varepsilon \ell \mathrm{e}^x)", "epsilon ell e^x"},
  });
}

TEST_CASE("functions are read with and without brackets") {
  check_readings({
      {R"(n\log n + \ln 2 \cdot x)", "n log(n) + ln(2)*x"},
      {R"(\log_2 n + \log_{10}(n) + \log_b n)", "log2(n) + log10(n) + ln(n)/ln(b)"},
      {R"(\log n/\log\log n + \log^2 n + \log n^2)", "log(n)/log(log(n)) + log(n)^2 + log(n^2)"},
      {R"(\log\frac1\delta \ln x)", "log(1/delta)ln(x)"},
      {R"(\max\{a,b\} + \min\left(0,1,x\right))", "max(a, b) + min(0, 1, x)"},
      {R"(\exp\{-x\} + \sin 2x + \arctan{x} + \operatorname{tanh}(x))",
       "exp(-x) + sin(2x) + atan(x) + tanh(x)"},
  });
  const BoundSystem empty = bind_settings({});
  check_readings(
      {{R"(\log n + \lg n + \ln n + \log_{10} n)", "log2(n) + log2(n) + ln(n) + log10(n)"}},
      {.log_base = empty.parse("2", "base")});
  check_readings({{R"(\log n)", "ln(n)/ln(3)"}}, {.log_base = empty.parse("3", "base")});
}

TEST_CASE("declared names settle what a bracket means") {
  check_readings({{R"(h(1-x) + f(x, 2) + OPT)", "h(1 - x) + f(x, 2) + OPT"}},
                 {.numbers = {"h", "OPT"}, .functions = {{"f", 2}}});
}

TEST_CASE("what the language cannot say is refused with the reason") {
  check_refusals({
      {R"(\sum_{i=1}^n x_i \le 1)", "a sum"},
      {R"(\Pr[X > 1] \le \delta)", "a probability"},
      {R"(\mathbb{E}[X] \le 1)", "an expectation"},
      {R"(E[X + 1] \le 1)", "an expectation"},
      {R"(t \le O(n \log n))", "asymptotic"},
      {R"(t \ge \Omega(n + 1))", "asymptotic"},
      {R"(t \le \tilde{\mathcal{O}}(n + 1))", "asymptotic"},
      {R"(\max_{i} x_i \le 1)", "extremum over a range"},
      {R"(n! \ge 1)", "factorial"},
      {R"(\binom n2 \ge 1)", "binomial"},
      {R"(\frac{dy}{dx} \ge 0)", "derivative"},
      {R"(a \approx b)", "approximate"},
      {R"(L := a - b \ge 0)", "definition"},
      {R"(\|x\| \le 1)", "norm"},
      {R"(||x|| \le 1)", "norm"},
      {R"(\mathbf{x} \le 1)", "vector"},
      {R"(x_1 + \dots + x_n \le 1)", "ellipsis"},
      {R"(x \le \mystery)", "unknown command \\mystery"},
      {R"(x < \infty)", "infinite"},
      {R"(x \le 5\%)", "\\%"},
      {R"((a + b] \le 1)", "another kind"},
      {R"(a \le)", "the formula ends"},
      {"", "the formula ends"},
  });
}

TEST_CASE("what has two readings gets neither") {
  check_refusals({
      {R"(1/4m^2)", "two readings"},
      {R"(1/{2m})", "two readings"},
      {R"(f(x) \le 1)", "function's value or a product"},
      {R"(T(n-1) \le 1)", "function's value or a product"},
      {R"(c(n/2) \le 1)", "function's value or a product"},
      {R"(f^{-1}(x+1) \le 1)", "function's value or a product"},
      {R"((f+g)(x) \le 1)", "an argument or a factor"},
      {R"(P(a, b) \le 1)", "unknown function"},
      {R"(\log 1/\delta)", "where the argument"},
      {R"(\log 2n)", "where the argument"},
      {R"(\log(1+x)^2)", "on the value"},
      {R"(\sin^{-1} x)", "inverse"},
      {R"(\lg n)", "base 2"},
      {R"(2^10)", "first digit"},
      {R"(x_12)", "first digit"},
      {R"(x^{(k)})", "index or an exponent"},
      {R"(h^{pes})", "word or a product"},
      {R"(2\frac12)", "mixed number"},
      {R"(1e-3)", "power of ten"},
      {R"(x \le 0,4817)", "decimal comma"},
      {R"(x \le 0{,}4817)", "decimal comma"},
      {R"(\max\{x, 0,5\})", "decimal comma"},
      {R"(2 3^k)", "side by side"},
      {R"(log n)", "word or a product"},
      {R"(2OPT)", "word or a product"},
      {R"(|2|x|-1|)", "bars"},
      {R"(\epsilon < \varepsilon)", "one name"},
      {R"(x^* < x_*)", "one name"},
      {R"(0 < a, b < 1)", "list both"},
      {R"(a, b > 0)", "a list"},
      {R"(x^2 \ge y, \quad x \ge 1)", "second claim or a range"},
      {R"(a \le b \quad c)", "wide space"},
      {R"(a \le 2\ \text{opt})", "factor or a remark"},
      {R"(a > 0 \text{ or } b > 0 \text{ and } c > 0)", "'and' beside 'or'"},
      {R"(a > 0 \lor b > 0, c > 0)", "'and', 'or' or the end"},
      {R"(a = 0 \text{ or } 1)", "no relation"},
      {R"(\neg a > 0)", "how far the negation reaches"},
      {R"(2a > 0 \iff a > 0)", "an arrow"},
      {R"(a < b \vee c < d)", "logical connective"},
      {R"(a > 0 \quad \text{with probability } 1/2)", "part of what it says"},
      {R"(a \le \text{number of jobs})", "part of what it says"},
  });
}

}  // namespace
}  // namespace proviso
