// Random systems with logic, decided by Proviso and by z3. The queries are written here, not by the
// exporter, so the two share no code.

#include <fmt/format.h>

#include <array>

#include "export/certified.hpp"
#include "export/solvers.hpp"
#include "support/random.hpp"

namespace proviso::testing {
namespace {

/// A term or a formula in both languages.
struct Twin {
  std::string own;
  std::string smt;
};

Twin twin_of(const Twin& a, const std::string& sign, const Twin& b) {
  const std::string head = sign == "<=>" ? "=" : sign == "!=" ? "distinct" : sign;
  return {fmt::format("({} {} {})", a.own, sign, b.own),
          fmt::format("({} {} {})", head, a.smt, b.smt)};
}

Twin twin_of(std::int64_t number) {
  return {fmt::format("({})", number),
          number < 0 ? fmt::format("(- {}.0)", -number) : fmt::format("{}.0", number)};
}

const Twin hair{"10^-30", "0." + std::string(29, '0') + "1"};

/// Every assumption is true at a planted point, and tight there, so that ties are common.
class SystemDrawer {
 public:
  SystemDrawer(std::uint64_t seed, bool is_linear) : random_(seed), is_linear_(is_linear) {
    for (std::int64_t i = random_.integer(2, is_linear ? 5 : 3); i > 0; --i) {
      const std::string name = "x" + std::to_string(i);
      offsets_.push_back(twin_of({name, name}, "-", twin_of(random_.integer(-2, 2))));
      file += fmt::format("real {} in [-3, 3]\n", name);
      query += fmt::format("(declare-const {0} Real)\n(assert (<= (- 3.0) {0} 3.0))\n", name);
    }
    for (std::int64_t i = random_.integer(2, is_linear ? 5 : 3); i > 0; --i) {
      const Twin assumption = disguised(slacks_.emplace_back(vanishing()));
      file += "assume " + assumption.own + "\n";
      query += "(assert " + assumption.smt + ")\n";
    }
    const Twin claim = draw_claim();
    file += fmt::format("condition {}: {}\n", seed, claim.own);
    query += fmt::format("(assert (not {}))\n(echo \"condition {}\")\n(check-sat)\n(reset)\n",
                         claim.smt, seed);
  }

  std::string file;
  std::string query;
  bool is_false_by_a_hair = false;

 private:
  const Twin& one_of(const std::vector<Twin>& items) {
    return items[static_cast<std::size_t>(random_.integer(0, std::ssize(items) - 1))];
  }

  Twin combination(const std::vector<Twin>& terms, std::int64_t least_weight) {
    Twin sum = twin_of(0);
    for (const Twin& term : terms) {
      sum = twin_of(sum, "+", twin_of(twin_of(random_.integer(least_weight, 3)), "*", term));
    }
    return sum;
  }

  /// A term that is 0 at the planted point.
  Twin vanishing() {
    Twin linear = combination(offsets_, -3);
    if (is_linear_ || random_.one_in(2)) {
      return linear;
    }
    const Twin factor = one_of(offsets_);
    return twin_of(linear, "+", twin_of(factor, "*", one_of(offsets_)));
  }

  static Twin is(const Twin& term, const std::string& relation) {
    return twin_of(term, relation, twin_of(0));
  }

  /// A formula that implies slack >= 0, and is true at the planted point.
  Twin disguised(const Twin& slack) {
    const Twin other = vanishing();
    switch (random_.integer(0, 3)) {
      case 0: return is(slack, ">=");
      case 1:
        return twin_of(twin_of(twin_of(slack, ">=", other), "and", is(other, ">=")), "or",
                       twin_of(is(twin_of(slack, "+", other), ">="), "and", is(other, "<")));
      case 2: return twin_of(is(slack, "<"), "=>", twin_of(is(other, "<"), "<=>", is(other, ">=")));
      default: return twin_of(slack, ">=", chosen(is(other, ">"), other, twin_of(0)));
    }
  }

  static Twin chosen(const Twin& test, const Twin& a, const Twin& b) {
    return {fmt::format("if({}, {}, {})", test.own, a.own, b.own),
            fmt::format("(ite {} {} {})", test.smt, a.smt, b.smt)};
  }

  Twin any_formula(int depth) {
    if (depth == 0) {
      const std::array relations{"<", "<=", ">", ">=", "=", "!="};
      const Twin term = vanishing();
      const std::string relation = relations.at(static_cast<std::size_t>(random_.integer(0, 5)));
      return twin_of(term, relation, twin_of(random_.integer(-9, 9)));
    }
    const std::array words{"or", "or", "and", "=>", "<=>"};
    const Twin a = any_formula(depth - 1);
    const Twin b = any_formula(depth - 1);
    const Twin both = twin_of(a, words.at(static_cast<std::size_t>(random_.integer(0, 4))), b);
    return random_.one_in(5) ? Twin{"(not " + both.own + ")", "(not " + both.smt + ")"} : both;
  }

  Twin draw_claim() {
    Twin implied = combination(slacks_, 0);
    if (!is_linear_) {
      const Twin root = combination(offsets_, -1);
      const Twin factor = one_of(slacks_);
      implied = twin_of(
          implied, "+",
          random_.one_in(2) ? twin_of(root, "*", root) : twin_of(factor, "*", one_of(slacks_)));
    }
    switch (random_.integer(0, 6)) {
      case 0: return is(implied, ">=");
      case 1: return is(implied, ">");
      case 2: return is(twin_of(implied, "+", hair), ">");
      case 3: is_false_by_a_hair = true; return twin_of(implied, ">=", hair);
      case 4: {
        const Twin other = vanishing();
        return twin_of(twin_of(implied, ">=", other), "or", is(other, ">"));
      }
      case 5:
        is_false_by_a_hair = true;
        return twin_of(twin_of(implied, ">=", hair), "or", is(vanishing(), ">"));
      default: return any_formula(2);
    }
  }

  Random random_;
  bool is_linear_;
  /// Each variable less its planted value.
  std::vector<Twin> offsets_;
  /// The assumptions make these nonnegative.
  std::vector<Twin> slacks_;
};

/// Compares wherever both decide, and returns how many systems Proviso leaves unknown.
int unknowns_among(std::uint64_t count, bool is_linear) {
  std::vector<SystemDrawer> systems;
  systems.reserve(count);
  std::string file;
  std::string queries;
  for (std::uint64_t seed = 0; seed < count; ++seed) {
    file += "section\n" + systems.emplace_back(seed, is_linear).file + "end\n";
    queries += systems.back().query;
  }
  const Answers answers = solver_answers(z3_command, queries);
  const TemporaryFolder folder;
  const std::vector<Json> conditions = certified_conditions(folder.write("random.cond", file));
  std::map<std::string, int> compared;
  int unknowns = 0;
  for (std::size_t seed = 0; seed < count; ++seed) {
    const std::string verdict = conditions.at(seed).at("verdict").text();
    const std::string& answer = answers.at(std::to_string(seed));
    CAPTURE(systems[seed].file, verdict, answer);
    CHECK_FALSE((systems[seed].is_false_by_a_hair && verdict == "holds"));
    if (verdict == "unknown") {
      ++unknowns;
    } else if (answer != "unknown") {
      CHECK(verdict == (answer == "sat" ? "fails" : "holds"));
      ++compared[systems[seed].is_false_by_a_hair ? "hair" : verdict];
    }
  }
  CHECK(compared.size() == 3);
  return unknowns;
}

}  // namespace

TEST_CASE("every random linear system with logic is decided as z3 decides it") {
  need_program("z3");
  CHECK(unknowns_among(120, true) == 0);
}

TEST_CASE("random polynomial systems with logic agree with z3") {
  need_program("z3");
  CHECK(unknowns_among(24, false) <= 3);
}

}  // namespace proviso::testing
