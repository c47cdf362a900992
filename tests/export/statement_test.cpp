// The statement of a certificate, as the exporter writes it and the checker reads it.

#include "export/certified.hpp"
#include "export/check_has.hpp"

namespace proviso::testing {
namespace {

std::string verdicts_of(const std::vector<Json>& conditions) {
  std::string text;
  for (const Json& condition : conditions) {
    text.append(condition.at("id").text()).append(" ");
    text.append(condition.at("verdict").text()).append("; ");
  }
  return text;
}

std::string refusal_of(const std::vector<std::string>& statement) {
  const Json file = Json::object(
      {{"format", "proviso-certificate"}, {"schema", 1}, {"statement", Json::strings(statement)}});
  return verify::read_certificate(file.dump()).refusal;
}

}  // namespace

TEST_CASE("a lemma that is included twice is certified in each scope") {
  const TemporaryFolder folder;
  folder.write("lemma.cond", "assume positive \"given\": m > 0\ncondition 1: m >= 4");
  const std::string inside =
      "integer m in 1..inf\nsection\nassume m >= 4\ninclude \"lemma\"\nend\n";
  const std::string once = folder.write("once.cond", inside);
  const std::string twice = folder.write("twice.cond", inside + "include \"lemma\"");
  const std::vector<Json> conditions = certified_conditions(twice);
  CHECK(verdicts_of(conditions) == "1.1 holds; 1.2 fails; ");
  CHECK(conditions.at(1).at("witness").at("m").text() == "1");

  const std::string proofs = folder.path("proofs.json");
  REQUIRE(run_proviso({"check", once, "--certificate", proofs}).status == 0);
  CHECK(run_proviso({"check", twice, "--matches", proofs}).status == 1);
  REQUIRE(run_proviso({"check", twice, "--only", "1.1", "--certificate", proofs}).status == 0);
  CHECK(run_proviso({"check", twice, "--only", "1.1", "--matches", proofs}).status == 0);
  check_has(run_proviso({"check", twice, "--only", "1", "--matches", proofs}).out,
            "condition 1.2 is not in the certificate");
}

TEST_CASE("logic is certified under any names") {
  const TemporaryFolder folder;
  folder.write("other.cond", "assume α \"a: “b”\": x >= -1");
  const std::string file = folder.write("names.cond", R"(
    include "other"
    real x in [-2, 2]
    assume α: x <= 1
    let ramp(t) = if(t <= 0, 0, t)
    let safe(t) = if(x = 0, 1, t)
    condition calls: 0 <= ramp(x - 1/2) <= 1/2 and not ramp(1/(x + 3)) = 0
    condition argument: safe(1/x^2) > 0
    condition brackets: ((x) + 1 >= 0 and ((x)(x) <= 1)) or (x) > 5
    condition series: x > 0 => x < 1 => not not (not x = 1 <=> x != 0)
    section
      param or = 2; param not = 3; param andy = 1
      let if(a, b, c) = a + b + c
      condition declared: ¬ not x > if(1, 1, 1) ∨ x or andy > 9 and x > 0
      condition factor: 1 > or not
    end)");
  CHECK(verdicts_of(certified_conditions(file)) ==
        "calls holds; argument undefined; brackets holds; series holds; declared holds; "
        "factor fails; ");
}

TEST_CASE("the checker ties variables through a shared term as the language does") {
  const TemporaryFolder folder;
  const std::string file = folder.write("shared.cond", R"(
    real a, b, y in [0, 1]
    let s = a + b
    real z in [0, s]
    section
      assume s <= y
      assume s <= 1/2
      condition 1: b <= 1/2
      condition 2: y < 1
    end
    section
      assume s <= 1/4
      condition 3: a <= 1/4
      condition 4: b <= 1/4
    end
    condition 5: b <= 1/2)");
  CHECK(verdicts_of(certified_conditions(file)) == "1 holds; 2 fails; 3 holds; 4 holds; 5 fails; ");
}

TEST_CASE("a certificate matches a file only if the logic is the same") {
  const TemporaryFolder folder;
  const auto file_with = [&](const std::string& lines) {
    return folder.write("logic.cond", "real x, y in [0, 1]\n" + lines);
  };
  const std::string proofs = folder.path("proofs.json");
  REQUIRE(run_proviso({"check", file_with("assume x < y or x = 0\ncondition 1: x > 0 => y > 0"),
                       "--certificate", proofs})
              .status == 0);
  const auto status_of = [&](const std::string& lines) {
    return run_proviso({"check", file_with(lines), "--matches", proofs}).status;
  };
  CHECK(status_of("assume order: x < y ∨ x = 0\ncondition 1: (x > 0) ⇒ 0 < y") == 0);
  CHECK(status_of("assume x < y and x = 0\ncondition 1: x > 0 => y > 0") == 1);
  CHECK(status_of("assume x < y or x = 0\ncondition 1: x > 0 <=> y > 0") == 1);
  CHECK(status_of("assume x < y or x = 0\ncondition 1: x >= 0 => y > 0") == 1);
}

TEST_CASE("the checker refuses logic that the language reads otherwise, or not at all") {
  const std::string x = "real x in [0, 1]";
  const std::string claim = "condition 1: x >= 0";
  CHECK(refusal_of({x, "assume a \"b: c\": not (x < 0 or x > 1)", claim}).empty());
  // The declaration would turn the word above it into a factor.
  for (const std::string word : {"or", "and", "not", "if"}) {
    check_has(refusal_of({x, "assume x > 0 or not x > 1 and if(x > 0, 1, 2) > 0",
                          "param " + word + " = 0", claim}),
              "already in use");
  }
  for (const std::string formula :
       {"x > 0 <=> x > 0 <=> x > 0", "x or x > 0", "(x > 0) + 1 > 0", "(x > 0) = (x > 0)", "not x",
        "if(x, 1, 2) > 0", "if(x > 0, 1) > 0", "x > 0 or", "(x > 0", "x > 0 orx > 0", "x => 0"}) {
    CAPTURE(formula);
    CHECK_FALSE(refusal_of({x, "condition 1: " + formula}).empty());
  }
  check_has(
      refusal_of({x, "condition 1: " + std::string(300, '(') + "x > 0" + std::string(300, ')')}),
      "nested deeper");
  CHECK_FALSE(refusal_of({"section \"\"", x, "end", claim}).empty());
}

}  // namespace proviso::testing
