// Input that would silently claim less than its author meant.

#include <array>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "language/bound.hpp"
#include "language/errors.hpp"

namespace proviso::testing {
namespace {

class Library {
 public:
  Library() {
    add("lemma", "condition 1: m >= 4");
    add("full",
        "integer k in 1..9\nparam a = 2\nlet b = a k\nassume k >= 3\ncondition 1: b >= 6\n"
        "section\nreal x in [0, 1]\ncondition 2: x <= a\nend");
    add("twice", "section\nassume m >= 4\ninclude \"lemma\"\nend\ninclude \"lemma\"");
  }

  void add(const std::string& name, const std::string& text) const {
    folder_.write(name + ".cond", text);
  }

  [[nodiscard]] BoundSystem bound(const std::string& text, BindOptions options = {}) const {
    return bind_system(load_system(folder_.write("top.cond", "integer m in 1..inf\n" + text), ""),
                       std::move(options));
  }

  /// Each condition's id, and how many assumptions it has.
  [[nodiscard]] std::string outline(const std::string& text, BindOptions options = {}) const {
    const BoundSystem system = bound(text, std::move(options));
    std::vector<std::string> parts;
    parts.reserve(system.conditions.size());
    for (const BoundCondition& condition : system.conditions) {
      parts.push_back(condition.written->id + ":" +
                      std::to_string(condition.claim.assumptions.size()));
    }
    const std::vector<std::string>& dropped = system.system->dropped;
    return joined(parts, " ") + (dropped.empty() ? "" : " without " + joined(dropped, " "));
  }

 private:
  TemporaryFolder folder_;
};

std::string assuming(const std::string& formula, const std::string& statements) {
  return "section\nassume " + formula + "\n" + statements + "\nend\n";
}

TEST_CASE("a file is checked in each scope that includes it") {
  const Library library;
  const std::string lemma = "include \"lemma\"\n";
  CHECK(library.outline(assuming("m >= 4", lemma) + lemma) == "1.1:1 1.2:0");
  CHECK(library.outline(lemma + assuming("m >= 4", lemma)) == "1.1:0 1.2:1");
  CHECK(library.outline(assuming("m >= 4", lemma) + assuming("1 <= m < 4", lemma)) ==
        "1.1:1 1.2:2");
  CHECK(library.outline(lemma + lemma) == "1:0");
  CHECK(library.outline(assuming("m >= 4", lemma + lemma)) == "1:1");
  CHECK(library.outline("include \"twice\"\n" + lemma) == "1.1:1 1.2:0");
  CHECK(library.outline(assuming("m < 9", "include \"twice\"") + "include \"twice\"") ==
        "1.1.1:2 1.2.1:1 1.1.2:1 1.2.2:0");
}

TEST_CASE("the ids of copies take no id that an author wrote") {
  const Library library;
  const std::string lemma = "include \"lemma\"\n";
  CHECK(library.outline(assuming("m >= 4", lemma) + lemma + "condition 1.1: m > 0") ==
        "1.2:1 1.3:0 1.1:0");
  CHECK(library.outline("include \"twice\"\ncondition 1.1: m > 0") == "1.1.1:1 1.2:0 1.1:0");
  CHECK(error_of([&] {
          (void)library.bound("include \"twice\"\ncondition 1: m > 0");
        }).find("duplicate id") != std::string::npos);
}

TEST_CASE("a written id stands for all its copies, and a copy that is left out is named") {
  const Library library;
  const std::string twice = "condition own: m > 0\ninclude \"twice\"";
  CHECK(library.outline(twice, {.only = {"1"}}) == "1.1:1 1.2:0");
  CHECK(library.outline(twice, {.only = {"1.2", "own"}}) == "own:0 1.2:0");
  CHECK(library.outline(twice + " except 1") == "own:0 without 1.1 1.2");
  CHECK(library.outline(twice + " except 1.2") == "own:0 1.1:1 without 1.2");
  CHECK(library.outline(twice + " except 1\ncondition 1: m > 0") == "own:0 1:0");
  CHECK(library.outline("include \"lemma\" except 1\n" + assuming("m >= 4", "include \"lemma\"")) ==
        "1.2:1 without 1.1");
}

TEST_CASE("each scope has the declarations and assumptions of a file once") {
  const Library library;
  const std::string full = "include \"full\"\n";
  CHECK(library.outline(full + assuming("k < 5", full)) == "1.1:1 2.1:0 1.2:2 2.2:0");
  CHECK(library.outline(assuming("k < 5", full) + full) == "1.1:2 2.1:0 1.2:1 2.2:0");

  const BoundSystem siblings =
      library.bound("section\nparam a = 7\n" + full + "end\nsection\n" + full + "end");
  const Expr k = Expr::variable("k");
  CHECK(siblings.conditions.at(0).claim.links.at(0).left == 7 * k);
  CHECK(siblings.conditions.at(2).claim.links.at(0).left == 2 * k);
  CHECK(siblings.conditions.at(2).claim.assumptions.size() == 1);
  CHECK(ids_of(*bound_text(to_text(*siblings.system)).system) == "1.1 2.1 1.2 2.2");
}

TEST_CASE("copies that double with each file stop at a limit") {
  const Library library;
  library.add("0", "condition 1: " + repeated("m + ", 200) + "1 > 0");
  for (int i = 1; i <= 40; ++i) {
    library.add(std::to_string(i),
                repeated("section\ninclude \"" + std::to_string(i - 1) + "\"\nend\n", 2));
  }
  CHECK(library.bound("include \"3\"").conditions.size() == 8);
  CHECK_THROWS_AS(library.bound("include \"40\""), TooLarge);
}

TEST_CASE("a dash between two numbers is not taken for a minus sign") {
  const std::array<const char*, 2> cases[] = {{"1-10", "1..10"},
                                              {"2–10", "2..10"},
                                              {"1 - 10", "1..10"},
                                              {"1−10", "1..10"},
                                              {"1--10", "1..10"},
                                              {"1—10", "1..10"},
                                              {"-5-5", "-5..5"},
                                              {"-10--1", "-10..-1"},
                                              {"10-1", "10..1"},
                                              {"1-10^6", "1..10^6"},
                                              {"1-1e6", "1..1e6"},
                                              {"0-2^8-1", "0..2^8 - 1"},
                                              {"{1-10}", "1..10"},
                                              {"(1-10)", "1..10"},
                                              {"[1-10]", "1..10"},
                                              {"1, 3-5, 8", "3..5"},
                                              {"1-inf", "1..inf"},
                                              {"0-2pi", "[0, 2pi]"},
                                              {"1:10", "1..10"},
                                              {"1-10-20", "1..10"},
                                              {"0.07-0.08", "[0.07, 0.08]"},
                                              {"1/4-1/2", "[1/4, 1/2]"},
                                              {"1e-3-1e-2", "[1e-3, 1e-2]"}};
  for (const auto& entry : cases) {
    const std::string range = entry[0];
    for (const std::string kind : {"integer n", "real n"}) {
      CAPTURE(range, kind);
      std::string text = "condition 1: n < 0\n";
      text.append(kind).append(" in ").append(range);
      CHECK(error_of([&] { bound_text(text); }).find(entry[1]) != std::string::npos);
    }
    for (const std::string declared : {"integer n", "real n", "param n = 1"}) {
      CAPTURE(range, declared);
      CHECK(error_of([&] {
              bound_text(declared + "\ncondition 1: n < 0", {{{"n", range}}});
            }).find(entry[1]) != std::string::npos);
    }
  }
  const std::string start = "integer m in 4..9\ncondition 1: n < 0\ninteger n";
  CHECK(error_of([&] { bound_text(start + " in 1-m"); }).find("1..m") != std::string::npos);
  CHECK(error_of([&] {
          bound_text(start, {{{"n", "0-m-1"}}});
        }).find("0..m - 1") != std::string::npos);
}

TEST_CASE("a difference that is no range keeps its value") {
  const auto value = [](const std::string& setting) {
    return bound_text("param a\nparam m = 5\ncondition 1: a < 0", {{{"a", setting}}})
        .find("a")
        ->value;
  };
  CHECK(value("2^10-1") == Expr(1023));
  CHECK(value("1/2-1/100") == Expr(Rational(49, 100)));
  CHECK(value("1-1e-3") == Expr(Rational(999, 1000)));
  CHECK(value("1-m") == Expr(-4));
  CHECK(value("1 - 2^(1/3)") == 1 - pow(Expr(2), Rational(1, 3)));
  CHECK(value("0 - pi") == 0 - Expr::pi());
  CHECK(value("-9") == Expr(-9));
  for (const std::string range : {"m-1", "(1-m)", "1-3..10-1", "[1-3, 10-1]"}) {
    CHECK_NOTHROW(bound_text("integer m in 4..9\ncondition 1: n < 0\ninteger n in " + range));
  }
}

}  // namespace
}  // namespace proviso::testing
