#include <algorithm>
#include <map>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/skip.hpp"
#include "helpers/text.hpp"
#include "language/read.hpp"
#include "support/random.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using testing::has_text;

/// Checks a system whose statements are separated by semicolons.
testing::RunResult explained(const std::string& system, const std::string& format = "text") {
  return testing::run_proviso({"check", "-", "--explain", "--format", format},
                              {.input = joined(split_at(system, ';'), "\n")});
}

Json first_condition(const std::string& system) {
  return explained(system, "json").json().at("conditions").items().at(0);
}

std::string words_in(const Json& list) {
  std::vector<std::string> words;
  words.reserve(list.items().size());
  for (const Json& item : list.items()) {
    words.push_back(item.text());
  }
  return joined(words, " ");
}

const std::string three_facts =
    "real a, b, c in [0, inf); assume one: a + 2b + c <= 7; assume two \"Lemma 2\": 3a + b + 2c <= "
    "11; assume three: a + b + 3c <= 13; assume idle: a <= 100; ";

TEST_CASE("a sum of inequalities is explained by its multipliers") {
  // 2 (1, 2, 1) + (3, 1, 2) + 3 (1, 1, 3), and the three rows are independent.
  const std::string system = three_facts + "condition 1: 8a + 8b + 13c <= 64";
  const Json explanation = first_condition(system).at("explanation");
  std::map<std::string, std::string> multipliers;
  for (const Json& line : explanation.at("steps").items().at(0).at("sum").items()) {
    multipliers[line.at("fact").text()] = line.at("multiplier").text();
  }
  CHECK(multipliers ==
        std::map<std::string, std::string>{{"one", "2"}, {"two", "1"}, {"three", "3"}});
  CHECK(words_in(explanation.at("used")) == "one two three");
  CHECK(words_in(explanation.at("not_needed")) == "idle");
  CHECK(has_text(explained(system).out, "two:    1 ×  [3a + b + 2c <= 11]  (Lemma 2)\n"));
}

/// The larger side less the smaller at a point, and the left less the right for an equation.
Rational margin_at(const std::string& formula, const Vocabulary& point) {
  const std::size_t start = formula.find_first_of("<>=");
  const auto value = [&](const std::string& text) {
    return read_expression(text, start_of("side", text), point).number();
  };
  const Rational gap =
      value(formula.substr(0, start)) - value(formula.substr(formula.find(' ', start)));
  return formula[start] == '<' ? -gap : gap;
}

TEST_CASE("the lines of a sum add up to the claim, and the facts used are enough") {
  const auto seed = GENERATE(range(0, 12));
  Random random(static_cast<std::uint64_t>(seed));
  const auto form = [&](int least) {
    std::string text = "0";
    for (const char* name : {"x", "y", "z"}) {
      text += " + (" + std::to_string(random.integer(least, 9)) + ")*" + name;
    }
    return text;
  };
  // The origin meets them all, and the first bounds the region.
  std::map<std::string, std::string> facts{{"f0", form(1) + " <= 50"}, {"f1", form(-9) + " = 0"}};
  for (const char* name : {"f2", "f3", "f4", "f5"}) {
    facts[name] = std::to_string(random.integer(1, 40)) + " >= " + form(-9);
  }
  const std::string claim = form(1) + " <= 451";
  const auto system_with = [&](const std::string& names) {
    std::string system = "real x, y, z in [0, inf);";
    for (const auto& [name, formula] : facts) {
      if (has_text(names, name)) {
        system.append("assume ").append(name).append(": ").append(formula).append(";");
      }
    }
    return system + "condition 1: " + claim;
  };
  CAPTURE(seed, system_with("f0 f1 f2 f3 f4 f5"));
  const Json explanation = first_condition(system_with("f0 f1 f2 f3 f4 f5")).at("explanation");
  CHECK(explained(system_with(words_in(explanation.at("used")))).status == 0);

  const auto left_over = [&](int x, int y, int z) {
    const Vocabulary point{{{"x", x}, {"y", y}, {"z", z}}, {}};
    Rational rest = margin_at(claim, point);
    for (const Json& line : explanation.at("steps").items().back().at("sum").items()) {
      rest -= Rational::parse(line.at("multiplier").text()).value() *
              margin_at(line.at("formula").text(), point);
    }
    return rest;
  };
  CHECK(left_over(0, 0, 0) >= 0);
  CHECK(left_over(1, 100, 10000) == left_over(0, 0, 0));
}

TEST_CASE("what is not needed is found for proofs that add nothing up") {
  const Json explanation =
      first_condition(
          "real x, y; assume big: x >= 2; assume wide: y^2 <= 9 + x; assume apart: sin(y) < 1;"
          "condition 1: exp(x - 2) >= 1")
          .at("explanation");
  CHECK(words_in(explanation.at("used")) == "big");
  CHECK(words_in(explanation.at("not_needed")) == "wide apart");
}

TEST_CASE("cases are named, and a long tree of them is summarised") {
  const std::string few =
      explained("real x, y in [0, 9]; assume either: x >= 5 or y >= 6; condition 1: x + y >= 5")
          .out;
  CHECK(has_text(few, "2 cases, by either"));
  CHECK(has_text(few, "Case 1: x >= 5."));
  CHECK(has_text(few, "Case 2: y >= 6."));

  // Nine numbers, each 0 or 2, have no sum of 9.
  std::string system;
  std::string sum = "0";
  for (const std::string name : {"a", "b", "c", "d", "f", "g", "h", "i", "j"}) {
    system.append("real ").append(name).append(" in [0, 2]; assume ").append(name);
    system.append(" <= 0 or ").append(name).append(" >= 2;");
    sum += " + " + name;
  }
  const std::string many = explained(system + "condition 1: " + sum + " != 9").out;
  CAPTURE(many);
  CHECK(has_text(many, "This takes "));
  CHECK(std::ranges::count(many, '\n') < 150);
}

TEST_CASE("a witness lists the facts that are tight at it") {
  // The facts leave one point.
  const std::string system =
      "real x, y in [0, 9]; assume low: x + y >= 3; assume left: x <= 1; assume top: y <= 2;"
      "assume loose: x <= y; condition 1: x > y";
  CHECK(words_in(first_condition(system).at("tight")) == "low left top");
  CHECK(has_text(explained(system).out, "tight there: low, left, top\n"));
}

TEST_CASE("a formula has a witness line, a margin, and a word if it says nothing") {
  const auto on = [](const std::string& formula) {
    return "real x in [0, 3]; condition 1: " + formula;
  };
  CHECK(has_text(explained(on("x >= 3 => x^2 < 3")).out,
                 "at x = 3: x >= 3 is true; x^2 < 3 gives 9 < 3, which is false\n"));
  CHECK(has_text(explained(on("x < 1 or x > 1")).out, "; x > 1 gives 1 > 1, which is false\n"));
  CHECK(!has_text(explained(on("2 < 1 or 3 < 2")).out, "0 > 0"));
  CHECK(first_condition(on("x < 1 or x > 1")).find("left") == nullptr);

  CHECK(first_condition(on("x >= 2 => x^2 >= 3")).at("margin").at("exact").text() == "1");
  CHECK(first_condition(on("x < 2 or x > 1")).at("margin").at("exact").text() == "1/2");
  for (const char* formula : {"2 < 1 or 3 > 2", "x = 0 or 1/x > 0", "x > 5 => x < 0"}) {
    CAPTURE(formula);
    const Json condition = first_condition(on(formula));
    CHECK(condition.at("verdict").text() == "holds");
    CHECK(condition.find("margin") == nullptr);
  }

  CHECK(has_text(explained(on("x > 5 => x < 0")).out, "because x > 5 is never true"));
  CHECK(words_in(first_condition(on("x >= 0 and (x > 2 => x < 1 => x = 7)")).at("never_true")) ==
        "x > 2 together with x < 1");
  CHECK(first_condition(on("x >= 3 => x > 2")).find("never_true") == nullptr);
}

TEST_CASE("a part of a condition may have a variable that the whole has lost") {
  const std::string start = "param k = 3; real x in [0, 1]; integer n in 2..3; condition 1: ";
  CHECK(first_condition(start + "x < 1 => k >= 1").at("verdict").text() == "holds");
  CHECK(words_in(first_condition(start + "x > 1 => k >= 1").at("never_true")) == "x > 1");
  CHECK(first_condition(start + "k < 1 => x >= 1").at("verdict").text() == "holds");
  CHECK(first_condition(start + "forall(n in 3..n, exists(p[1..2] in 0..1, k > 1))")
            .at("verdict")
            .text() == "holds");
}

TEST_CASE("the explanations of every kind of proof are LaTeX that compiles", "[optional]") {
  if (testing::run_process({"pdflatex", "--version"}).status != 0) {
    testing::skip_test("pdflatex is not installed");
  }
  const testing::TemporaryFolder folder;
  folder.write("sum.cond", joined(split_at(three_facts + "condition 1 \"5% & $_\": max(a, b) < 9;"
                                                         "condition 2: a > 1",
                                           ';'),
                                  "\n"));
  const testing::RunResult run = testing::run_proviso(
      {"check", "sum.cond", "general", testing::source_path("tests/export/rules.cond"), "--format",
       "latex", "--standalone", "--output", "a.tex"},
      {.folder = folder.path()});
  CHECK(run.status == 1);
  CHECK(has_text(testing::read_file(folder.path("a.tex")), "Not needed: "));
  const testing::RunResult latex =
      testing::run_process({"pdflatex", "-halt-on-error", "-interaction=nonstopmode", "a.tex"},
                           {.folder = folder.path()});
  CAPTURE(latex.out);
  CHECK(latex.status == 0);
}

}  // namespace
}  // namespace proviso
