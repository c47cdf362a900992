#include "expr/constant.hpp"
#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "language/bind.hpp"
#include "language/bound.hpp"
#include "language/errors.hpp"
#include "language/load.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using testing::bound_text;
using testing::error_of;
using testing::ids_of;
using testing::shipped;
using testing::TemporaryFolder;

/// "m:int[4,inf) x:real(0,1]", for the variables of a claim.
std::string ranges_of(const BoundSystem& bound, std::size_t condition = 0) {
  std::vector<std::string> parts;
  for (const Variable& v : bound.conditions.at(condition).claim.variables) {
    parts.push_back(v.name + (v.integer ? ":int" : ":real") +
                    (v.lower ? (v.lower->open ? "(" : "[") + to_string(v.lower->value) : "(-inf") +
                    "," +
                    (v.upper ? to_string(v.upper->value) + (v.upper->open ? ")" : "]") : "inf)"));
  }
  return joined(parts, " ");
}

Expr left_of(const BoundSystem& bound) { return bound.conditions.at(0).claim.links.at(0).left; }

TEST_CASE("statements end with their line unless they have to go on") {
  const BoundSystem bound = bound_text(
      "condition 5′ “it’s # here”:  # a comment\n"
      "\n  1 +   # another\n  (2\n  * f(3,\n 4)) ≥\n  x \\leq 99\n"
      "let f(a, b) = a - b; param x =\n 7\n"
      "condition b \"a \\\"b\\\" “c” \\d\\\": 1 == 1");
  const System& system = *bound.system;
  CHECK(ids_of(system) == "5' b");
  CHECK(system.conditions[0].description == "it’s # here");
  CHECK(system.conditions[1].description == "a \"b\" “c” \\d\\");
  CHECK(to_text(system.conditions[0].formula) == "1 + (2*f(3, 4)) >= x <= 99");
  CHECK(system.conditions[0].formula.children[1].position.line == 7);
  CHECK(left_of(bound) == Expr(-1));
  CHECK(bound.conditions[0].claim.links[1].left == Expr(7));
}

TEST_CASE("a condition ranges over what it uses and what is tied to that") {
  const BoundSystem bound = bound_text(
      "real x in (0, m]\ninteger m in (2+2)..inf\nreal y, z in [0, 1)\nreal w\nassume y <= w\n"
      "condition a: x > 0\ncondition b: m > 0\ncondition c: y > 0\ncondition d: 1 > 0\n"
      "section\n integer k in 3, 1, 3\n assume k < m\n condition e: m > 0\nend\n"
      "section \"again\"\n real k in (-inf, 2]\n condition f: k < 3\nend\n");
  CHECK(ranges_of(bound, 0) == "m:int[4,inf) x:real(0,m]");
  CHECK(ranges_of(bound, 1) == "m:int[4,inf)");
  CHECK(ranges_of(bound, 2) == "y:real[0,1) w:real(-inf,inf)");
  CHECK(ranges_of(bound, 3).empty());
  CHECK(ranges_of(bound, 4) == "m:int[4,inf) k:int[1,3]");
  CHECK(ranges_of(bound, 5) == "k:real(-inf,2]");
  CHECK(bound.conditions[1].claim.assumptions.empty());
  CHECK(bound.conditions[4].claim.assumptions.size() == 1);
  CHECK(bound.conditions[4].claim.variables[1].values == std::vector<Rational>{1, 3});
}

TEST_CASE("assumptions that share a long sum reach one another through any of its variables") {
  std::string text = "real y, z, w\n";
  std::string terms = "0";
  for (int i = 0; i < 100; ++i) {
    text += "real x" + std::to_string(i) + "\n";
    terms += " + x" + std::to_string(i);
  }
  const BoundSystem bound =
      bound_text(text + "let s = " + terms + "\ncondition none: x57 > 0\n" +
                 "section\nassume s < y\nassume z < s or s > 1\ncondition a: x57 > 0\ncondition b: "
                 "z > 0\nend\n" +
                 "section\nassume s < w\ncondition c: x57 > 0\ncondition d: y > 0\nend");
  std::vector<std::pair<std::size_t, std::size_t>> sizes;
  sizes.reserve(bound.conditions.size());
  for (const BoundCondition& condition : bound.conditions) {
    sizes.emplace_back(condition.claim.variables.size(), condition.claim.assumptions.size());
  }
  CHECK(sizes == decltype(sizes){{1, 0}, {102, 2}, {102, 2}, {101, 1}, {1, 0}});
}

TEST_CASE("settings give values and ranges, and free names stay symbolic") {
  const std::string text =
      "integer m in 4..inf\nparam alpha = 1/m\nlet b = 2alpha\ncondition 1: b > 0";
  const auto with = [&](const std::string& name, const std::string& value) {
    return bound_text(text, {{{name, value}}});
  };
  CHECK(left_of(with("α", "3")) == Expr(6));
  CHECK(ranges_of(with("m", "7")) == "m:int[7,7]");
  CHECK(ranges_of(with("m", "4,5,10")) == "m:int[4,10]");
  CHECK(ranges_of(with("m", "2..10^3")) == "m:int[2,1000]");
  CHECK(ranges_of(with("m", "[4,5)")) == "m:real[4,5)");
  CHECK(ranges_of(with("alpha", "(0,m]")) == "m:int[4,inf) alpha:real(0,m]");
  CHECK(ranges_of(with("alpha", "1..3")) == "alpha:int[1,3]");

  const BoundSystem open = bound_text(text, {{{"alpha", "a m"}}, {"a"}});
  CHECK(left_of(open).variables() == std::vector<std::string>{"a", "m"});
  CHECK(ranges_of(open) == "m:int[4,inf)");
  CHECK(left_of(bound_text(text, {{}, {"alpha"}})).variables() ==
        std::vector<std::string>{"alpha"});

  const std::array<const char*, 3> refusals[] = {{"alpah", "1", "did you mean 'alpha'?"},
                                                 {"alpha", "0,4817", "decimal comma"},
                                                 {"alpha", "0.1,0.2", "lists are for integers"},
                                                 {"alpha", "0..0.1", "[A, B]"},
                                                 {"alpha", "[0,0,5]", "decimal comma"},
                                                 {"alpha", "b", "alpha -> b -> alpha"},
                                                 {"alpha", "(1,1]", "empty"},
                                                 {"m", "4.5", "takes integers"},
                                                 {"m", "10..4", "empty"},
                                                 {"m", "inf..4", "empty"},
                                                 {"m", "1,000", "1000"},
                                                 {"m", "4..10,000", "comma"},
                                                 {"m", "[4..10]", "without brackets"},
                                                 {"m", "1..1/alpha", "cycle"}};
  for (const auto& entry : refusals) {
    const std::string error = error_of([&] { with(entry[0], entry[1]); });
    CAPTURE(entry[1], error);
    CHECK(error.find(entry[2]) != std::string::npos);
  }
}

TEST_CASE("a function sees its own arguments, and hides no missing value") {
  CHECK(left_of(bound_text(
            "param a = 1\nlet b = a\nlet f(a) = a + b\ncondition 1: f(f(10)) > 0")) == Expr(12));
  for (const std::string formula : {"f(1/m)", "g(1/m)", "0h", "h^0", "h - h", "min(1, h)"}) {
    const BoundSystem bound = bound_text(
        "integer m in 0..1\nlet f(a) = 1\nlet g(a) = f(a)\nlet h = 1/m\ncondition 1: " + formula +
        " > 0");
    CAPTURE(formula);
    CHECK(sign_of(substitute(left_of(bound), {{Expr::variable("m"), 0}})) == Signs::none);
    CHECK(sign_of(substitute(left_of(bound), {{Expr::variable("m"), 1}})) != Signs::none);
  }
}

TEST_CASE("a subexpression is traced to the text that gave rise to it") {
  const BoundSystem bound =
      bound_text("real x\nlet f(a) = 1 + log2(a)\ncondition 1: 2f(x - 1) > 0");
  const Excerpt excerpt = bound.locate(bound.system->conditions[0], log(Expr::variable("x") - 1));
  CHECK(excerpt.text == "log2(a)");
  CHECK(to_string(excerpt.position) == "f:2:16");
}

TEST_CASE("a faulty file is refused at the fault") {
  const std::array<const char*, 3> cases[] = {
      {"param a = 1", "f: ", "no condition"},
      {"condition 1: 1 > 0\ncondition 1: 2 > 0", "f:2:11", "duplicate id"},
      {"param a = 1\nlet a = 2\ncondition 1: a > 0", "f:2:5", "already declared, at f:1:7"},
      {"let a = b\nlet b = 1 + a\ncondition 1: 1 > 0", "f:2:13", "a -> b -> a"},
      {"let f(x) = g(x - 1)\nlet g(x) = f(x)\ncondition 1: 1 > 0", "f:2:12", "f -> g -> f"},
      {"param a\ncondition 1: a > 0", "f:1:7", "--set a=VALUE"},
      {"conditon 1: 1 > 0", "f:1:1", "did you mean 'condition'?"},
      {"condition 1 1 > 0", "f:1:13", "expected ':'"},
      {"condition 1 \"open: 1 > 0", "f:1:13", "closing quote"},
      {"condition 1: 1 + 2  # none", "f:1:19", "expected a relation"},
      {"condition 1: 1 => 0", "f:1:14", "the relations are"},
      {"condition 1: 1 > 0\n  + 2", "f:2:3", "only after an operator"},
      {"condition 1: (1 > 0\ncondition 2: 1 > 0", "f:1:14", "never closed"},
      {"let a = (1\ncondition 2: 1 > 0", "f:1:9", "never closed"},
      {"let a = 1 +\ncondition 2: 1 > 0", "f:1:12", "ends here"},
      {"real x in 0..1\ncondition 1: x > 0", "f:1:11", "[A, B]"},
      {"integer m >= 4", "f:1:11", "integer m in 4..inf"},
      {"integer m in (0, 1)\ncondition 1: 1 > 0", "f:1:14", "empty"},
      {"param end = 1", "f:1:7", "word of the language"},
      {"section \"a\"\ncondition 1: 1 > 0", "f:1:1", "no 'end'"},
      {"end", "f:1:1", "closes no section"},
      {"section\nreal x\nend\ncondition 1: x > 0", "f:4:14", "unknown name 'x'"},
      {"real x\nsection\nreal x\nend\ncondition 1: x > 0", "f:3:6", "already declared"},
      {"include \"generl\"", "f:1:9", "did you mean 'general'?"},
      {"include \"general\" except 4, 44", "f:1:29", "no condition '44'"},
      {"include \"general\"\ncondition 4: 1 > 0", "f:2:11", "except 4"},
      {"include \"general\"\nlet alpha = 1", "f:2:5", "already declared"}};
  for (const auto& entry : cases) {
    const std::string error = error_of([&] { bound_text(entry[0]); });
    CAPTURE(entry[0], error);
    CHECK(error.starts_with(entry[1]));
    CHECK(error.find(entry[2]) != std::string::npos);
  }
}

TEST_CASE("an including file replaces, drops and shares") {
  const TemporaryFolder folder;
  folder.write("lib/base.cond",
               "title \"base\"\nparam a = 1\nresult r = a\ncondition 1: a > 0\ncondition 2: a > 1");
  folder.write("lib/left.cond", "include \"base\" except 2\nparam b = 1\ncondition l: b > 0");
  folder.write("lib/right.cond", "param b = 2\ninclude \"./base.cond\"\ncondition r: b > 0");
  const auto load = [&](const std::string& text) {
    return load_system(folder.write("top.cond", text), shipped());
  };
  const std::string both = "include \"lib/left\"\ninclude \"lib/right\"\n";

  const auto system = load("param a = 5\nresult r = 2a\n" + both + "param b = 3");
  CHECK(ids_of(*system) == "1 2 l r");
  CHECK(system->title == "base");
  CHECK(left_of(bind_system(system)) == Expr(5));
  CHECK(bind_system(system).find("r")->value == Expr(10));
  CHECK(left_of(bind_system(system, {{{"a", "6"}}})) == Expr(6));
  CHECK(error_of([&] { load(both); }).find("'b' is already declared") != std::string::npos);
  CHECK(load("include \"lib/left\"")->dropped == std::vector<std::string>{"2"});

  const auto sharp =
      load("title \"mine\"\ninclude \"general\" except 4, 5,\n 6\ncondition 6: 1 > 0");
  CHECK(ids_of(*sharp) == "1 2 3 7 7b 8 9 10 11 12 13 14 15 S1 S2 S3 6");
  CHECK(sharp->dropped == std::vector<std::string>{"4", "5"});
  CHECK(sharp->title == "mine");

  folder.write("loop.cond", "include \"top\"");
  CHECK(error_of([&] { load("include \"loop\""); }).find("cycle") != std::string::npos);
  CHECK(error_of([&] { load("include \"top\""); }).find("cycle") != std::string::npos);
  CHECK(load_system(folder.write("m3.cond", "include \"m3\""), shipped())->conditions.size() == 14);
}

TEST_CASE("expansion and nesting stop at their limits") {
  const auto chain = [](int length, const std::string& pattern) {
    std::string text;
    for (int i = 1; i <= length; ++i) {
      for (const char c : pattern) {
        text += c == '@' ? std::to_string(i) : c == '$' ? std::to_string(i - 1) : std::string(1, c);
      }
    }
    return text;
  };
  const std::string start = "real x\nlet f0(t) = t\ncondition 1: x > 0\n";
  CHECK_THROWS_AS(bound_text(start + chain(60, "let f@(t) = f$(t + 1) + f$(2t)\n")), TooLarge);
  CHECK_THROWS_AS(bound_text(start + "let a5000 = 1\n" + chain(5000, "let a$ = a@\n")), TooLarge);
  CHECK_THROWS_AS(bound_text(start + chain(300, "section\n")), TooLarge);
  CHECK_THROWS_AS(bound_text(testing::repeated("end\n", 200'001)), TooLarge);
  // Sharing keeps these small, though written out they have 2^60 terms.
  CHECK_NOTHROW(bound_text(start + chain(60, "let f@(t) = f$(t) + f$(t)\n")));
  CHECK_NOTHROW(bound_text(start + "let a0 = x\n" + chain(60, "let a@ = a$ + a$\n")));

  const TemporaryFolder folder;
  folder.write("0.cond", start);
  for (int i = 1; i <= max_include_depth + 1; ++i) {
    folder.write(std::to_string(i) + ".cond",
                 testing::repeated("include \"" + std::to_string(i - 1) + "\"\n", 2));
  }
  CHECK(load_system(folder.path(std::to_string(max_include_depth)), "")->conditions.size() == 1);
  CHECK_THROWS_AS(load_system(folder.path(std::to_string(max_include_depth + 1)), ""), TooLarge);
}

TEST_CASE("every shipped system reads back from its printed form") {
  std::vector<std::string> names = shipped_systems(shipped());
  // These have only assumptions, about the names of the file that includes them.
  std::erase_if(names, [](const std::string& name) { return name.starts_with("facts/"); });
  REQUIRE(names.size() >= 10);
  for (const std::string& name : names) {
    CAPTURE(name);
    const BoundSystem original = bind_system(load_system(name, shipped()));
    const BoundSystem copy = bound_text(to_text(*original.system));
    REQUIRE(ids_of(*copy.system) == ids_of(*original.system));
    for (std::size_t i = 0; i < copy.conditions.size(); ++i) {
      CHECK(ranges_of(copy, i) == ranges_of(original, i));
      CHECK(copy.conditions[i].claim.links.back().margin() ==
            original.conditions[i].claim.links.back().margin());
      CHECK(copy.conditions[i].written->description == original.conditions[i].written->description);
    }
  }
}

}  // namespace
}  // namespace proviso
