#include "expr/constant.hpp"
#include "helpers/catch.hpp"
#include "language/errors.hpp"
#include "language/read.hpp"
#include "language/syntax.hpp"
#include "support/random.hpp"

namespace proviso {
namespace {

using testing::error_of;
using testing::repeated;

Expr read_with_names(const std::string& text) {
  const Vocabulary names{{{"m", 5},
                          {"alpha", Rational(1, 7)},
                          {"x", 3},
                          {"y", 2},
                          {"alpha_f", 11},
                          {"gamma'", 13},
                          {"x_1", 17}},
                         {{"twice", [](const Expr& a) { return a + a; }}}};
  return read_expression(text, start_of("e", text), names);
}

TEST_CASE("expressions have the values that a mathematician reads") {
  const std::pair<const char*, const char*> cases[] = {{"-x^2", "-9"},
                                                       {"2^3^2", "512"},
                                                       {"4^-1.5*x", "3/8"},
                                                       {"2^-y^2", "1/16"},
                                                       {"0.07066", "3533/50000"},
                                                       {"1e-3", "1/1000"},
                                                       {"010", "10"},
                                                       {".5", "1/2"},
                                                       {"2e−3", "1/500"},
                                                       {"1-2-3", "-4"},
                                                       {"8/4/2", "1"},
                                                       {"6/2*3", "9"},
                                                       {"6/2*3m", "45"},
                                                       {"4m^2", "100"},
                                                       {"4^2 m^2", "400"},
                                                       {"2mα", "10/7"},
                                                       {"αm", "5/7"},
                                                       {"m(m-1)alpha", "20/7"},
                                                       {"m(m-1)^2", "80"},
                                                       {"twice(m-1)^2", "64"},
                                                       {"(x)(y)", "6"},
                                                       {"2^3m", "40"},
                                                       {"\\alpha m", "5/7"},
                                                       {"α_f + \\alpha_{f}", "22"},
                                                       {"γ′ + gamma'", "26"},
                                                       {"x₁", "17"},
                                                       {"2·3×4 − 1", "23"},
                                                       {"2**3", "8"},
                                                       {"m² + y⁻¹ + 2¹⁰", "2099/2"},
                                                       {"x^{y+1} \\cdot 2", "54"},
                                                       {"2√4 + √(x²)", "7"},
                                                       {"- -x + +y", "5"},
                                                       {"x*-y", "-6"},
                                                       {"0^0", "1"},
                                                       {"cbrt(-8)", "-2"},
                                                       {"(4^(25/6))^0.24", "4"},
                                                       {"min(x, y, m) + max(1,9,4)", "11"},
                                                       {"floor(-1/2) + ceil(1/2) + abs(-x)", "3"},
                                                       {"1\u00A0+\t1\n+ 1", "3"}};
  for (const auto& entry : cases) {
    CAPTURE(entry.first);
    const Expr value = read_with_names(entry.first);
    REQUIRE(value.is_number());
    CHECK(value.number().to_string() == entry.second);
  }
}

TEST_CASE("each function and constant is the one that its name says") {
  // The first ten decimals, from tables.
  const std::pair<const char*, std::int64_t> cases[] = {
      {"pi", 31415926535},      {"e", 27182818284},       {"2e", 54365636569},
      {"sqrt(2)", 14142135623}, {"cbrt(2)", 12599210498}, {"exp(2)", 73890560989},
      {"log(2)", 6931471805},   {"ln(2)", 6931471805},    {"log2(3)", 15849625007},
      {"log10(2)", 3010299956}, {"sin(1)", 8414709848},   {"cos(1)", 5403023058},
      {"tan(1)", 15574077246},  {"atan(1)", 7853981633},  {"sinh(1)", 11752011936},
      {"cosh(1)", 15430806348}, {"tanh(1)", 7615941559}};
  for (const auto& entry : cases) {
    CAPTURE(entry.first);
    const Interval digits(Rational(entry.second, 10'000'000'000),
                          Rational(entry.second + 1, 10'000'000'000), 64);
    CHECK(digits.contains(value_of(read_with_names(entry.first)).enclosure.value));
  }
  CHECK(read_expression("e + pi", {}, {{{"e", 1}, {"pi", 2}}, {}}) == Expr(3));
}

TEST_CASE("what is wrong or has two readings is refused at its place") {
  const std::array<const char*, 3> cases[] = {{"1/4m^2", "e:1:4:", "write 1/(4*m^2) or (1/4)*m^2"},
                                              {"1/2 (m-1)", "e:1:5:", "two readings"},
                                              {"1/m(m-1)", "e:1:4:", "two readings"},
                                              {"x/(m)(y)", "e:1:6:", "two readings"},
                                              {"√2x", "e:1:1:", "where this root ends"},
                                              {"0,4817", "e:1:2:", "decimal comma"},
                                              {"sqrt(0,5)", "e:1:7:", "write 0.5"},
                                              {"max(x, 0,5)", "e:1:9:", "decimal comma"},
                                              {"1,000", "e:1:2:", "or 1000"},
                                              {"1 000", "e:1:3:", "no spaces inside a number"},
                                              {"1.2.3", "e:1:4:", "expected an operator"},
                                              {"α + alhpa", "e:1:5:", "did you mean 'alpha'?"},
                                              {"xy", "e:1:1:", "write x*y"},
                                              {"log m", "e:1:1:", "argument in brackets"},
                                              {"log(8, 2)", "e:1:1:", "log(x)/log(b)"},
                                              {"min(1)", "e:1:1:", "2 or more arguments"},
                                              {"2*(1+(x)", "e:1:3:", "never closed"},
                                              {"1)", "e:1:2:", "closes no bracket"},
                                              {"(1]", "e:1:3:", "expected an operator or ')'"},
                                              {"|x|", "e:1:1:", "abs(x)"},
                                              {"\\frac{1}{2}", "e:1:1:", "(a)/(b)"},
                                              {"1 # 2", "e:1:3:", "no meaning"},
                                              {"m²^2", "e:1:3:", "expected an operator"},
                                              {"inf", "e:1:1:", "end of a range"},
                                              {"1 + 1e999999999", "e:1:5:", "error"},
                                              {"", "e:1:1:", "formula ends here"}};
  for (const auto& entry : cases) {
    const std::string error = error_of([&] { read_with_names(entry[0]); });
    CAPTURE(entry[0], error);
    CHECK(error.starts_with(entry[1]));
    CHECK(error.find(entry[2]) != std::string::npos);
  }
}

TEST_CASE("depth has a limit, and length does not count towards it") {
  for (const std::string& deep :
       {repeated("(", 5000), repeated("-", 5000) + "1", repeated("2^", 5000) + "1",
        repeated("√", 5000) + "1", repeated("abs(", 5000)}) {
    CHECK_THROWS_AS(read_with_names(deep), TooLarge);
  }
  CHECK(read_with_names(repeated("(", 150) + "x" + repeated(")", 150)) == Expr(3));

  const Expr t = Expr::variable("t");
  const auto at_two = [&](const std::string& text) {
    return substitute(read_expression(text, {}, {{{"t", t}}, {}}), {{t, 2}});
  };
  CHECK(at_two("1" + repeated(" + t - 1", 5000)) == Expr(5001));
  CHECK(at_two("3" + repeated("*t/2", 5000)) == Expr(3));
  CHECK(at_two("max(1" + repeated(", t", 5000) + ")") == Expr(2));
}

/// A tree without any brackets of its own, and its value worked out on the way.
std::pair<syntax::Node, Rational> random_tree(Random& random, int depth) {
  using syntax::Joint;
  using syntax::Kind;
  const auto node = [](Kind kind, const std::string& text,
                       std::vector<syntax::Node> children = {}) {
    return syntax::Node{kind, Joint::none, text, std::move(children), {}};
  };
  if (depth == 0 || random.one_in(6)) {
    const std::int64_t digit = random.integer(1, 9);
    return random.one_in(2) ? std::pair(node(Kind::name, "m"), Rational(5))
                            : std::pair(node(Kind::number, std::to_string(digit)), Rational(digit));
  }
  auto [left, a] = random_tree(random, depth - 1);
  auto [right, b] = random_tree(random, depth - 1);
  right.joint = static_cast<Joint>(random.integer(0, b.is_zero() ? 3 : 5));
  switch (right.joint) {
    case Joint::none:
      return random.one_in(2)
                 ? std::pair(node(Kind::negate, "", {left}), -a)
                 : std::pair(node(Kind::power, "", {left, node(Kind::number, "2")}), a * a);
    case Joint::plus: return {node(Kind::sum, "", {left, right}), a + b};
    case Joint::minus: return {node(Kind::sum, "", {left, right}), a - b};
    case Joint::divide: return {node(Kind::product, "", {left, right}), a / b};
    default: return {node(Kind::product, "", {left, right}), a * b};
  }
}

TEST_CASE("a printed tree reads back with its value") {
  Random random(1);
  for (int trial = 0; trial < 2000; ++trial) {
    const auto tree = random_tree(random, 4);
    const std::string text = to_text(tree.first);
    CAPTURE(trial, text);
    REQUIRE(read_with_names(text) == Expr(tree.second));
  }
}

TEST_CASE("any run of symbols gives a value or an input error") {
  const std::vector<std::string> pieces{"1", "0", ".",  "..", "e",   "m", "α", "_",   "{",
                                        "}", "(", ")",  ",",  "-",   "^", "²", "⁻",   "/",
                                        "*", "√", "\\", " ",  "max", "'", "<", "\xE2"};
  Random random(2);
  int values = 0;
  for (int trial = 0; trial < 5000; ++trial) {
    std::string text;
    for (std::int64_t length = random.integer(1, 6); length > 0; --length) {
      text += pieces[random.next() % pieces.size()];
    }
    CAPTURE(text);
    const std::string error = error_of([&] { read_with_names(text); });
    values += error == "no error" ? 1 : 0;
    REQUIRE((error == "no error" || error.starts_with("e:1:")));
  }
  CHECK(values > 100);
}

}  // namespace
}  // namespace proviso
