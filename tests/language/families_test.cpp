// Binders, factorials, families and recurrences, from text to expressions.

#include "expr/logic.hpp"
#include "helpers/catch.hpp"
#include "language/bound.hpp"
#include "language/constants.hpp"
#include "language/errors.hpp"
#include "language/formula.hpp"
#include "language/random_binders.hpp"

namespace proviso::testing {
namespace {

/// The exact value of `expression` after these lines, or "none".
std::string value_after(const std::string& lines, const std::string& expression,
                        BindOptions options = {}) {
  const BoundSystem bound = bound_text(lines + "\ncondition c: 1 > 0", std::move(options));
  const std::optional<Rational> exact = evaluate_text(bound, expression, 20).value.exact;
  return exact ? exact->to_string() : "none";
}

std::string variable_names(const Claim& claim) {
  std::vector<std::string> names;
  std::ranges::transform(claim.variables, std::back_inserter(names), &Variable::name);
  return joined(names, " ");
}

constexpr const char* weights = "param w[1..4] = [0, 0.25, 0.35, 0.4]\n";

TEST_CASE("binders, factorials and members have the values of the manual") {
  const char* const cases[][3] = {
      {"", "sum(i in 1..100, i)", "5050"},
      {"", "sum(i in 3..2, 1/0) + prod(i in 3..2, 1/0)", "1"},
      {"", "sum(i in 1/2..7/2, i)", "6"},
      {"", "min(i in 3..2, i)", "none"},
      {"", "max(i in {4, -7, 4}, i^2) + min(1, 2)", "50"},
      {"", "sum(i, j in 1..3, i j)", "36"},
      {"", "sum(i in sum(j in 1..2, j)..4, i)", "7"},
      {"", "sum(e in 1..3, e) + sum(sum in 1..2, sum)", "9"},
      {"", "if(forall(i in 1..0, 1/0 > 0) and not exists(i in 1..0, 1 > 0), 1, 2)", "1"},
      {"", "if(exists(i in 0..1, 1/i > 0), 1, 2)", "1"},
      {"", "if(forall(i in 0..1, 1/i > 0), 1, 2)", "none"},
      {"param n = 3", "2n! + 2^n! + n!^2 - n! + (n + 1)!/n!", "110"},
      {"param n = 3", "if(n!=6 and n! = 6, 1, 2)", "1"},
      {"param factorial = 2", "3! factorial", "12"},
      {"param sum = 2; let root(t) = t + 1; param forall = 5", "sum(3) + root(1) + forall", "13"},
      {weights, "w[2] + w[5 - 1]", "13/20"},
      {weights, "w[0]", "none"},
      {weights, "w[3/2]", "none"},
      {weights, "sum(i in 2..4, w[i] - w[i-1])", "2/5"},
      {"param f[-1..4] = [0, 1, f[-1] + f[0], f[0] + f[1], f[1] + f[2], f[2] + f[3]]", "f[4]", "5"},
      {"param t[1..2, 0..2] = [[1, 2, 3],\n [4, 5, 6]]", "t[2,0] + 10t[1, 2]", "34"},
      {"let u[1..3000] = 2", "sum(i in 1..3000, i u[i])", "9003000"},
      {"param α[1..2] = [1, 2]; param α[2] = 7", "\\alpha[1] + α[2]", "8"},
      {"param a[1..3] = [3, 1, 2]", "a[a[a[1]]]", "1"},
      {"", "if(exists(a[1..2], b[1..2] in 1..4, a[1] + a[2] = 8 and b[1] b[2] = 6), 1, 2)", "1"},
      {"", "if(exists(a[1..2, 1..2] in {0, 5}, a[1,2] - a[2,1] = 1), 1, 2)", "2"},
      {"let has(k) = if(exists(a[1..k] in 1..2, sum(i in 1..k, a[i]) = 5), 1, 0)",
       "has(2) + 2has(3)", "2"},
      {"let F(n) = if(n < 2, n, F(n - 1) + F(n - 2))", "F(50)", "12586269025"}};
  for (const auto& entry : cases) {
    CAPTURE(entry[0], entry[1]);
    CHECK(value_after(entry[0], entry[1]) == entry[2]);
  }
}

TEST_CASE("random binders and families mean what plain loops give") {
  int with_value = 0;
  for (std::uint64_t seed = 0; seed < 600; ++seed) {
    RandomBinders random(seed);
    const RandomBinders::Piece piece = random.formula(4);
    const BoundSystem bound =
        bound_text(RandomBinders::declarations + ("condition 1: " + piece.text));
    const syntax::Node& written = bound.system->conditions[0].formula;
    CAPTURE(seed, piece.text);
    const Expr whole = bound.lower(written);
    const Expr by_links = conjunction_of(bound.conditions[0].claim.links);
    for (int i = 0; i < 6; ++i) {
      const RandomBinders::Values point = random.point();
      Substitution values;
      for (const auto& [name, value] : point) {
        values.emplace_back(Expr::variable(name), value);
      }
      const RandomBinders::Value expected = piece.at(point);
      with_value += expected ? 1 : 0;
      for (const Expr& there : {substitute(whole, values), substitute(by_links, values)}) {
        REQUIRE((there.is_number() ? std::optional(there.number()) : std::nullopt) == expected);
      }
    }
  }
  CHECK(with_value > 1500);
}

TEST_CASE("a system with families is printed as it was written") {
  const std::string text =
      "param w[1..2, 0..1] = [[0, 1/2], [3!, w[1, 1]]]\n"
      "param w[2,0] = (1 + 2)!^2\n"
      "integer k in 1..3\n"
      "real a[1..k] in (0, sum(i in 1..k, i)]\n"
      "let r = root(x in [1, 2], x^2 = 2) + integral(x in (0, inf), exp(-x))\n"
      "condition 1: exists(b[1..k] in {1, 2}, 2k! a[b[1]] > r) or convex(x in [0, 1], x^2)\n";
  CHECK(to_text(*bound_text(text).system) == text);
}

TEST_CASE("a claim ranges over the members that it can mean") {
  const BoundSystem bound = bound_text(
      "integer k in 2..3; real a[1..k], r[1..2, 1..2], f in [0, 1]; integer j in 1..2\n"
      "condition 1: a[1] + r[2,1] >= f\ncondition 2: a[3] >= 0\ncondition 3: r[j, 2] >= 0\n"
      "condition 4: forall(i in 1..2, forall(l in 1..2, i < l or a[i] <= r[i, l]))");
  CHECK(variable_names(bound.conditions[0].claim) == "a[1] r[2,1] f");
  CHECK(variable_names(bound.conditions[1].claim) == "k a[3]");
  CHECK(variable_names(bound.conditions[2].claim) == "r[1,2] r[2,2] j");
  CHECK(bound.conditions[3].claim.links.size() == 3);
}

TEST_CASE("a quantifier over a family keeps only the cases that count") {
  const auto cases_in = [](const std::string& formula) {
    const BoundSystem bound = bound_text("real p[1..8]\ncondition 1: " + formula);
    const std::vector<Comparison>& links = bound.conditions[0].claim.links;
    return links.size() > 1 ? links.size() : alternatives_of(links[0].left).size();
  };
  // There are 7!! ways to pair off eight jobs, and C(12, 4) to write 8 as a sum of five terms.
  CHECK(cases_in("exists(j[1..8] in 1..8, forall(x in 1..4, p[j[2x-1]] + p[j[2x]] <= 1 and "
                 "j[2x-1] < j[2x] and forall(y in 2x+1..8, j[2x-1] < j[y] and j[2x] != j[y])))") ==
        105);
  CHECK(cases_in("exists(a[1..4], b[1..4] in 1..8, forall(x in 1..4, p[a[x]] + p[b[x]] <= 1 and "
                 "a[x] < b[x] and forall(y in x+1..4, a[x] < a[y] and b[x] != b[y] and "
                 "b[x] != a[y])))") == 105);
  CHECK(cases_in("forall(c[1..5] in 0..8, sum(i in 1..5, c[i]) = 8 => "
                 "sum(i in 1..5, c[i] p[i]) >= 0)") == 495);
}

TEST_CASE("a report can ask for the first case of a kind, and read the body there") {
  const BoundSystem bound =
      bound_text("real x\ncondition 1: forall(c[0..1] in 1..3, x >= 10c[0] + c[1])");
  const syntax::Node& formula = bound.system->conditions[0].formula;
  const auto is_false_at_21 = [](const Expr& one) {
    return substitute(one, {{Expr::variable("x"), 21}}) == 0;
  };
  const auto found = bound.first_case(formula, top_level, {}, is_false_at_21);
  REQUIRE(found == BoundSystem::Bindings{{"c[0]", 2}, {"c[1]", 2}});
  CHECK(bound.links_of(formula.children[0], top_level, found.value())[0].right == Expr(22));
}

TEST_CASE("settings reach a family and its members") {
  const std::string total = "sum(i in 1..4, 10^i w[i])";
  const std::pair<std::vector<Setting>, const char*> cases[] = {
      {{{"w[3]", "1"}}, "5025"},
      {{{"w[ 4 ]", "w[3]"}, {"w[3]", "w[2]"}}, "2775"},
      {{{"w", "[1,2,3,4]"}}, "43210"},
      {{{"w", "1"}}, "11110"},
      {{{"w[1]", "9"}, {"w", "[1, 2, 3, 4]"}, {"w[2]", "0"}}, "43010"}};
  for (const auto& entry : cases) {
    CHECK(value_after(weights, total, {entry.first}) == entry.second);
  }
  CHECK(value_after("param w[1..2]; param w[2] = 5", "w[1] + w[2]", {{{"w", "[1, 2]"}}}) == "3");
  CHECK(value_after("integer k in 1..inf; real a[1..k]", "sum(i in 1..k, a[i])",
                    {{{"a", "[1, 2, 4]"}, {"k", "3"}}}) == "7");

  const std::string file = weights + std::string("condition 1: w[1] + w[2] + w[3] < 1");
  CHECK(variable_names(bound_text(file, {{{"w[2]", "[0, 1]"}}}).conditions[0].claim) == "w[2]");
  const BoundSystem varied =
      bound_text(file, {.settings = {{"w[1]", "0"}}, .free = {"w"}, .frees_families = true});
  CHECK(varied.options.free == std::vector<std::string>{"w[2]", "w[3]", "w[4]"});
  CHECK(varied.conditions[0].claim.links[0].left ==
        Expr::variable("w[2]") + Expr::variable("w[3]"));
}

TEST_CASE("mistakes with binders and families are shown at their place") {
  const char* const cases[][3] = {
      {"condition 1: sum(i = 1..3, i) > 0", "f:2:20", "expected 'in' and a range"},
      {"condition 1: sum(i in 1..3) > 0", "f:2:27", "expected ',' and a formula"},
      {"condition 1: sum(i in 1, 3, i) > 0", "f:2:23", "expected a range"},
      {"condition 1: sum(i in [1, 3], i) > 0", "f:2:23", "ranges over integers"},
      {"condition 1: sum(i in [1..3], i) > 0", "f:2:25", "without brackets"},
      {"condition 1: integral(x in 0..1, x) > 0", "f:2:28", "ranges over reals"},
      {"condition 1: sum(i in 1..3, i) > i", "f:2:34", "unknown name 'i'"},
      {"condition 1: sum(i in 1..3, i > 0)", "f:2:29", "needs a number"},
      {"condition 1: forall(i in 1..3, i)", "f:2:32", "needs a comparison"},
      {"condition 1: forall(i in 1..3, j in 1..i, i > j)", "f:2:32", "nest"},
      {"integer i; condition 1: forall(i, j in 1..i, i > j)", "f:2:43", "also stands in the range"},
      {"condition 1: root(x in [0, 1], x) > 0", "f:2:32", "needs one equation"},
      {"condition 1: convex(x in {1, 2}, x)", "f:2:26", "cannot range over a list"},
      {"condition 1: sum(a[1..2] in 1..2, 1) > 0", "f:2:18", "can bind a family"},
      {"condition 1: 5!! > 0", "f:2:14", "two readings"},
      {"condition 1: !(1 > 2)", "f:2:14", "write 'not'"},
      {"condition 1: w > 0", "f:2:14", "needs an index"},
      {"condition 1: w(1) > 0", "f:2:14", "needs an index"},
      {"condition 1: w_2 > 0", "f:2:14", "write w[2]"},
      {"condition 1: w[1, 2] > 0", "f:2:14", "takes 1 index, not 2"},
      {"condition 1: w[1 > 0", "f:2:18", "expected an operator or ']'"},
      {"real x; condition 1: x[1] > 0", "f:2:23", "is not a family"},
      {"real a[5]", "f:2:6", "a[1..5]"},
      {"param k = 2; real a[k]", "f:2:21", "an index ranges over integers"},
      {"real a[1..2", "f:2:7", "never closed"},
      {"real a[1..inf]", "f:2:11", "finitely many members"},
      {"integer k in 1..inf; real a[1..k]", "f:2:29", "finitely many values"},
      {"real k in [1, 3]; real a[1..k]", "f:2:26", "finitely many values"},
      {"integer k in 1..inf; condition 1: exists(a[1..k] in 0..1, 1 > 0)", "f:2:47",
       "needs a size"},
      {"param v[1..3] = [1, 2]", "f:2:17", "has 2 values, but v[1..3] needs 3"},
      {"param v[1..2] = [0,25, 0,5]", "f:2:25", "decimal comma"},
      {"param v[1..2] = 1, 2", "f:2:17", "square brackets"},
      {"param v[1..2, 1..2] = [1, 2, 3, 4]", "f:2:24", "list of rows"},
      {"param v[1..2] = [v[2], v[1]]", "f:2:24", "cycle: v[1] -> v[2] -> v[1]"},
      {"param v[1..2]", "f:2:7", "'v[1]' has no value"},
      {"param w[9] = 1", "f:2:7", "has no member w[9]"},
      {"result v[1..2] = 1", "f:2:8", "cannot be a family"},
      {"let f(n) = g(n); let g(n) = f(n - 1)", "f:2:29", "not through another name"},
      {"real a[1..10^30]", "f:2:8", "limit of 100000 members"},
      {"real a[1..1000, 1..1000]", "f:2:17", "limit of 100000 members"},
      {"real a[1..60000], b[1..60000]", "f:2:19", "limit of 100000 members"},
      {"condition 1: sum(i, j, l in 1..1000, i) > 0", "f:2:14", "limit of 1000000 terms"},
      {"condition 1: sum(i in 1..999, sum(j in 1..i, sum(l in 1..j, l))) > 0", "f:2:46",
       "limit of 1000000 terms"},
      {"real x; condition 1: forall(a[1..4], b[1..4] in 0..9, x > sum(i in 1..4, x^a[i] b[i]))",
       "f:2:22", "more cases than the limit"},
      {"integer k in 1..99; condition 1: forall(a[1..k] in 0..1, sum(i in 1..k, e^a[i]) > 0)",
       "f:2:34", "more cases than the limit"},
      {"real a[1..9999]; integer j; condition 1: sum(i in 1..999, a[i + j]) > 0", "f:2:59",
       "limit of 1000000 members"},
      {"condition 1: exists(a[1..2000] in 0..1, 1 > 0)", "f:2:23", "limit of 1000 members"},
      {"real x; condition 1: exists(a[1..30] in 0..9, sum(i in 1..30, a[i]/i) = x)", "f:2:22",
       "more cases than the limit"}};
  for (const auto& entry : cases) {
    const std::string error =
        error_of([&] { bound_text(weights + std::string(entry[0]) + "\ncondition 2: 1 > 0"); });
    CAPTURE(entry[0], error);
    CHECK(error.starts_with(std::string(entry[1]) + ":"));
    CHECK(error.find(entry[2]) != std::string::npos);
  }
}

TEST_CASE("a wrong setting of a family is refused") {
  const std::pair<BindOptions, const char*> cases[] = {
      {{{{"w", "[0, 1]"}}}, "has 2 values, but w[1..4] needs 4"},
      {{{{"a", "[0, 1, 2]"}}}, "has 3 values, but a[1..2] needs 2"},
      {{{{"w", "0, 1, 2, 3"}}}, "a value for each member, or a range for all"},
      {{{{"w[5]", "1"}}}, "its family is w[1..4]"},
      {{{{"w[1,1]", "1"}}}, "has no member w[1,1]"},
      {{{{"w[i]", "1"}}}, "has no member w[i]"},
      {{{{"v[1]", "1"}}}, "no family 'v'"},
      {{{{"w[1]", "1"}}, {"w[1]"}}, "both set and varied"},
      {{{}, {"w"}}, "name a member, such as 'w[1]'"}};
  for (const auto& entry : cases) {
    const std::string error = error_of([&] {
      bound_text(weights + std::string("real a[1..2]; condition 1: 1 > 0"), entry.first);
    });
    CAPTURE(error);
    CHECK(error.find(entry.second) != std::string::npos);
  }
}

}  // namespace
}  // namespace proviso::testing
