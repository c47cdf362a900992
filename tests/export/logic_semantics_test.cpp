// Three-valued logic on a small grid of integers, against an evaluator that is written here.

#include <fmt/format.h>

#include <algorithm>
#include <functional>
#include <map>
#include <optional>

#include "export/certified.hpp"
#include "export/solvers.hpp"
#include "number/rational.hpp"
#include "support/random.hpp"

namespace proviso::testing {
namespace {

struct GridPoint {
  int x = 0;
  int y = 0;
};

template <typename Value>
struct Drawn {
  std::string text;
  std::function<std::optional<Value>(GridPoint)> at;
};
using DrawnTerm = Drawn<Rational>;
using DrawnFormula = Drawn<bool>;
using Truth = std::optional<bool>;

Truth kleene_not(Truth a) { return a ? Truth(!*a) : a; }
Truth kleene_or(Truth a, Truth b) {
  return a == true || b == true ? Truth(true) : a && b ? Truth(false) : std::nullopt;
}
Truth kleene_and(Truth a, Truth b) { return kleene_not(kleene_or(kleene_not(a), kleene_not(b))); }

DrawnFormula draw_formula(Random& random, int depth);

DrawnTerm draw_term(Random& random, int depth) {
  const std::int64_t form = random.integer(0, depth > 0 ? 7 : 2);
  if (form == 0) {
    const Rational number = random.integer(0, 2);
    return {number.to_string(), [=](GridPoint) { return Rational(number); }};
  }
  if (form <= 2) {
    return {form == 1 ? "x" : "y", [=](GridPoint p) { return Rational(form == 1 ? p.x : p.y); }};
  }
  const DrawnTerm a = draw_term(random, depth - 1);
  const DrawnTerm b = draw_term(random, depth - 1);
  if (form == 7) {
    const DrawnFormula test = draw_formula(random, depth - 1);
    return {"if(" + test.text + ", " + a.text + ", " + b.text + ")", [=](GridPoint p) {
              const Truth taken = test.at(p);
              return taken ? (*taken ? a : b).at(p) : std::nullopt;
            }};
  }
  const char sign = "-*//"[form - 3];
  return {"(" + a.text + sign + b.text + ")", [=](GridPoint p) -> std::optional<Rational> {
            const auto left = a.at(p);
            const auto right = b.at(p);
            if (!left || !right || (sign == '/' && *right == 0)) {
              return std::nullopt;
            }
            return sign == '-' ? *left - *right : sign == '*' ? *left * *right : *left / *right;
          }};
}

DrawnFormula draw_comparison(Random& random, int depth) {
  const DrawnTerm a = draw_term(random, depth);
  const DrawnTerm b = draw_term(random, depth);
  const char* const relations[] = {"<", "<=", ">", ">=", "=", "!="};
  const std::string relation = relations[random.integer(0, 5)];
  return {a.text + " " + relation + " " + b.text, [=](GridPoint p) -> Truth {
            const auto left = a.at(p);
            const auto right = b.at(p);
            if (!left || !right) {
              return std::nullopt;
            }
            const char seen = *left < *right ? '<' : *left > *right ? '>' : '=';
            return relation == "!=" ? seen != '=' : relation.find(seen) != std::string::npos;
          }};
}

DrawnFormula draw_formula(Random& random, int depth) {
  const std::int64_t form = depth > 0 ? random.integer(0, 6) : 0;
  if (form == 0) {
    return draw_comparison(random, std::max(depth, 1));
  }
  const DrawnFormula a = draw_formula(random, depth - 1);
  if (form == 1) {
    return {"not (" + a.text + ")", [=](GridPoint p) { return kleene_not(a.at(p)); }};
  }
  const DrawnFormula b = draw_formula(random, depth - 1);
  const char* const words[] = {"or", "and", "and", "=>", "<=>"};
  const std::string word = words[form - 2];
  return {"(" + a.text + ") " + word + " (" + b.text + ")", [=](GridPoint p) {
            const Truth left = a.at(p);
            const Truth right = b.at(p);
            if (word == "<=>") {
              return left && right ? Truth(*left == *right) : std::nullopt;
            }
            return word == "and" ? kleene_and(left, right)
                                 : kleene_or(word == "or" ? left : kleene_not(left), right);
          }};
}

/// A claim on a part of the grid, and the verdict that each of its points would justify.
struct DrawnClaim {
  std::string text;
  std::map<std::pair<int, int>, std::string> verdicts{};

  [[nodiscard]] bool holds() const {
    return std::ranges::all_of(verdicts, [](const auto& entry) { return entry.second == "holds"; });
  }
};

/// Nothing if no point meets its assumption. Small ranges let many claims hold.
std::optional<DrawnClaim> draw_claim(Random& random, std::size_t id) {
  const auto coordinate = [&] { return static_cast<int>(random.integer(-2, 1)); };
  const GridPoint low{coordinate(), coordinate()};
  const GridPoint high{std::max(low.x, coordinate() + 1), std::max(low.y, coordinate() + 1)};
  const DrawnFormula given = random.one_in(2)
                                 ? draw_formula(random, 2)
                                 : DrawnFormula{"0 < 1", [](GridPoint) { return true; }};
  const DrawnFormula claimed = draw_formula(random, 3);
  // The comparison with 9 is true, and ties the claim to both variables whatever folds away.
  DrawnClaim claim{
      fmt::format("section\ninteger x in {}..{}\ninteger y in {}..{}\nassume {}\n"
                  "condition {}: x + y < 9 and ({})\nend\n",
                  low.x, high.x, low.y, high.y, given.text, id, claimed.text)};
  bool has_point = false;
  for (int x = low.x; x <= high.x; ++x) {
    for (int y = low.y; y <= high.y; ++y) {
      const Truth is_met = given.at({x, y});
      const Truth truth = is_met ? claimed.at({x, y}) : std::nullopt;
      has_point = has_point || is_met == true;
      if (is_met != false) {
        claim.verdicts[{x, y}] = !truth ? "undefined" : *truth ? "holds" : "fails";
      }
    }
  }
  return has_point ? std::optional(claim) : std::nullopt;
}

}  // namespace

TEST_CASE("verdicts, witnesses, certificates and queries follow three-valued logic") {
  Random random(2024);
  std::vector<DrawnClaim> claims;
  std::string file;
  while (claims.size() < 250) {
    if (const auto claim = draw_claim(random, claims.size())) {
      file += claims.emplace_back(*claim).text;
    }
  }
  const TemporaryFolder folder;
  const std::string path = folder.write("grid.cond", file);
  const std::vector<Json> conditions = certified_conditions(path);
  const std::string queries = run_proviso({"export", path, "--format", "smtlib"}).out;
  const Answers answers = solver_answers(z3_command, queries);
  std::map<std::string, int> counts;
  for (std::size_t i = 0; i < claims.size(); ++i) {
    const DrawnClaim& claim = claims[i];
    const std::string verdict = conditions.at(i).at("verdict").text();
    CAPTURE(claim.text, verdict);
    ++counts[verdict];
    CHECK((verdict == "holds") == claim.holds());
    CHECK(answers.at(std::to_string(i)) == (claim.holds() ? "unsat" : "sat"));
    const Json* witness = conditions[i].find("witness");
    if (witness != nullptr && witness->find("x") != nullptr) {
      CHECK(claim.verdicts.at({std::stoi(witness->at("x").text()),
                               std::stoi(witness->at("y").text())}) == verdict);
    }
  }
  CHECK(counts["unknown"] == 0);
  CHECK(std::min({counts["holds"], counts["fails"], counts["undefined"]}) >= 20);
}

}  // namespace proviso::testing
