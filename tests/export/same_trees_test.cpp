// The checker reads a statement with code of its own, and must build the prover's very goals.

#include "export/certificate_statement.hpp"
#include "expr/binder.hpp"
#include "helpers/catch.hpp"
#include "kernel/evidence.hpp"
#include "language/bound.hpp"
#include "language/random_binders.hpp"
#include "verify/statement.hpp"

namespace proviso::testing {
namespace {

/// Gives the expressions of both programs numbers, which are equal if their trees are.
class TreeNumbers {
 public:
  std::string operator()(const Expr& expr) {
    if (const auto known = provers_.find(expr); known != provers_.end()) {
      return known->second;
    }
    const Operation& operation = expr.operation();
    std::string text = expr.is_number()            ? expr.number().to_string()
                       : expr.op() == Op::variable ? expr.name()
                                                   : name_of(operation);
    text += expr.op() == Op::truth ? std::to_string(static_cast<int>(operation.signs)) : "";
    for (const Expr& part : expr.parts()) {
      text += " " + (*this)(part);
    }
    return provers_[expr] = number_of(text);
  }

  std::string operator()(verify::Expr e) {
    if (const auto known = checkers_.find(e); known != checkers_.end()) {
      return known->second;
    }
    const auto& [above, below] = e->number;
    std::string text = e->is_number() ? above.str() + (below == 1 ? "" : "/" + below.str())
                       : e->op == verify::Op::variable ? e->name
                       : e->op == verify::Op::bound    ? "#" + std::to_string(e->reach - 1)
                                                       : std::string(e->label());
    text += e->op == verify::Op::compare ? std::to_string(e->signs) : "";
    for (std::size_t i = 0; i < e->part_count(); ++i) {
      text += " " + (*this)(std::array{e->a, e->b, e->c}.at(i));
    }
    return checkers_[e] = number_of(text);
  }

  template <typename Goals>
  std::string of_goals(const Goals& goals) {
    std::string text;
    for (const auto& goal : goals) {
      text += std::to_string(goal.box.size()) + " variables:";
      for (const auto& fact : goal.facts) {
        text += " " + (*this)(fact.expr) + "," + std::to_string(static_cast<int>(fact.signs));
      }
      text += " give " + (*this)(goal.claim.expr) + "," +
              std::to_string(static_cast<int>(goal.claim.signs)) + "\n";
    }
    return text;
  }

 private:
  std::string number_of(const std::string& text) {
    return std::to_string(numbers_.emplace(text, numbers_.size()).first->second);
  }

  std::map<std::string, std::size_t> numbers_;
  std::unordered_map<Expr, std::string> provers_;
  std::map<verify::Expr, std::string> checkers_;
};

std::vector<verify::Condition> read_by_checker(const std::vector<std::string>& lines) {
  verify::allow_work(2'000'000'000, {});
  return verify::read_statement(lines);
}

void require_same_goals(const std::string& text, BindOptions options = {}) {
  const std::string statement =
      to_text(certificate_statement(bound_text(text, std::move(options)), true));
  CAPTURE(statement);
  const std::vector<std::string> lines = split_at(trimmed(statement), '\n');
  const BoundSystem stated = bind_statement(lines, "statement");
  verify::allow_work(1'000'000, {});
  const verify::ExprScope scope;
  const std::vector<verify::Condition> read = read_by_checker(lines);
  REQUIRE(read.size() == stated.conditions.size());
  TreeNumbers numbers;
  for (std::size_t i = 0; i < read.size(); ++i) {
    CAPTURE(read[i].id);
    REQUIRE(numbers.of_goals(read[i].goals) ==
            numbers.of_goals(proof::goals_of(stated.conditions[i].claim)));
  }
}

TEST_CASE("the checker builds the same goals from random binders and families") {
  for (std::uint64_t seed = 0; seed < 400; ++seed) {
    RandomBinders random(seed);
    const std::string assumption = seed % 4 == 0 ? "assume " + random.formula(3).text + "\n" : "";
    require_same_goals(RandomBinders::declarations + assumption +
                       "condition 1: " + random.formula(4).text);
  }
}

TEST_CASE("the checker builds the same goals from every form of the language") {
  const std::string file = R"(
    condition calls: f(k) + g(x, 1/x) + T(n, 2) + U(n) > n! (k)! + 2^k!^2
    condition real: increasing(y in (0, x], y w[k]) and eventually(i in k..inf, i > x) or
      not concave(i in 1..4, w[i]) or decreasing(y in [0, inf), -y) or convex(i in n..inf, i)
    condition terms: root(y in [0, sum(i in 1..n, i)], y^2 = x) < integral(y in (-inf, (x)), y) +
      min(y in [0, 1), y x) + max(i in (n + 1)..inf, 1/i) + prod(i in -inf..n, x)
    condition long: sum(i in 1..1001, i x) + sum(i in 1..1200, u[i]) > sum(i in {n, 1/x, 2}, i)
    condition nested: forall(b[1..2] in [0, x], exists(c[1..k] in 0..n, c[1] > b[2] + f(k)))
    condition pairs: exists(b[1..2], c[1..2] in 1..4, b[1] < b[2] < c[1] and w[c[2]] > f(k) x)
    condition sized: forall(i in 1..k, fits(i) = 1) and exists(b[1..2] in {k, 7}, b[1] = b[2] x)
    condition members: a[1] + a[3] + p[k] + q[3, 0] > w[4] + s
    let f(k) = w[k] + e
    let g(z, a) = 1 + sum(i in 2..1, z)
    let T(i, c) = if(i <= 1, w[i], T(floor(i/2), c) + c x)
    let U(i) = if(i <= 0, 0, sum(j in 0..i-1, U(j)) + T(i, i))
    let fits(m) = if(exists(b[1..m] in 0..1, sum(i in 1..m, b[i]) > x), 1, 0)
    let s = w[2] + w[3]
    param w[1..4] = [1, 2w[1], x, 4]
    param w[3] = w[2] + 1
    let u[1..1200] = x
    integer k in 1..3; integer n in (0, inf)
    real x in (0, 1]
    real a[1..k] in (x, k); integer p[k..3] in 1/2..k; real q[1..k, -1..0] in [x, inf)
    real a[3] in [0, a[1]]
    section
      param e = 5; integer y in 1..2; param sum = 2
      condition inner: f(y) > e sum(y)
    end
    section
      real y in [1, 2]
      condition other: f(y) > e
    end)";
  require_same_goals(file);
  require_same_goals(file, {{{"k", "3"}, {"w[1]", "1/2"}, {"w[4]", "s"}, {"a[2]", "x"}}});
  require_same_goals(file, {{{"w", "[1, 2, 3, 4]"}, {"p", "2..3"}, {"q[2,-1]", "(0, 1)"}}});
}

TEST_CASE("the checker refuses families and binders that the language reads otherwise") {
  const std::vector<std::string> cases[] = {
      {"param w[1..2] = [1, 2]", "let s = w[1]", "param w[1] = 3"},
      {"param w[1..2] = [1, 2]", "param w[1] = 3", "param w[1] = 4"},
      {"param w[1..2] = [1, 2]", "param w[3] = 3"},
      {"param w[1..2] = [1, 2]", "param w[1.0] = 3"},
      {"param w[1..2] = [1, 2]", "section \"\"", "param w[1] = 3", "condition 2: 1 > 0", "end"},
      {"real a[1..2] in [0, 1]", "assume a[1] > 0", "real a[1] in [2, 3]"},
      {"param w[1..2] = [1, 2, 3]"},
      {"param w[1..2] = [w[2], w[1]]", "let s = w[1]"},
      {"param w[1..2] = [e, 2]", "param e = 1"},
      {"param w[1..2] = 1", "let s = w[1, 1]"},
      {"integer k in 1..inf", "real a[1..k] in [0, 1]"},
      {"real a[1..1000, 1..1000] in [0, 1]"},
      {"let s = sum(i in 1..0, 1 # 2)"},
      {"let s = sum(i in [1, 2], i)"},
      {"let s = sum(i in 1...5, i)"},
      {"let s = sum(in in 1..2, 1)"},
      {"let s = sum(a[1..2] in 1..2, 1)"},
      {"let s = forall(i in 1..2, i > 0)"},
      {"let s = sum(i in 1..2, i)", "param sum = 1"},
      {"let s = 3!!"},
      {"let f(n) = g(n)", "let g(n) = n"}};
  for (std::vector<std::string> lines : cases) {
    CAPTURE(lines);
    lines.emplace_back("condition 1: 1 > 0");
    verify::allow_work(1'000'000, {});
    const verify::ExprScope scope;
    CHECK_THROWS_AS(read_by_checker(lines), verify::Unreadable);
  }
}

}  // namespace
}  // namespace proviso::testing
