#include <fmt/format.h>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "helpers/random.hpp"
#include "judged.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

/// One formula, in the condition language and in SMT-LIB.
struct Bilingual {
  std::string ours;
  std::string theirs;
};

Bilingual bilingual_number(std::int64_t value) {
  return {fmt::format("({})", value),
          value < 0 ? fmt::format("(- {})", -value) : std::to_string(value)};
}

Bilingual bilingual(const std::string& op, const Bilingual& a, const Bilingual& b) {
  return {fmt::format("({} {} {})", a.ours, op, b.ours),
          fmt::format("({} {} {})", op, a.theirs, b.theirs)};
}

Bilingual random_polynomial(Random& random, std::int64_t variables, int depth) {
  if (depth == 0) {
    const std::string name = "x" + std::to_string(random.integer(1, variables));
    return random.one_in(3) ? bilingual_number(random.integer(-3, 3)) : Bilingual{name, name};
  }
  const Bilingual a = random_polynomial(random, variables, depth - 1);
  return bilingual(random.one_in(3)   ? "*"
                   : random.one_in(2) ? "+"
                                      : "-",
                   a, random_polynomial(random, variables, depth - 1));
}

/// Declarations and a claim, and a query that is satisfiable exactly if the claim fails.
struct Duel {
  std::string declarations;
  std::string claim;
  /// A limit on work: z3 4.8.12 can deadlock in the thread that serves :timeout.
  std::string query = "(reset)(set-option :rlimit 200000)";
};

// A square plus a little noise, so that many claims are true or nearly so.
Duel random_duel(Random& random) {
  Duel duel;
  const std::int64_t variables = random.integer(1, 3);
  const bool integer = random.one_in(4);
  for (std::int64_t i = 1; i <= variables; ++i) {
    const std::int64_t low = random.integer(-3, 1);
    const std::int64_t high = low + random.integer(1, 4);
    const bool open = !integer && random.one_in(3);
    const bool endless = random.one_in(4);
    const std::string top = endless ? "inf" : std::to_string(high);
    duel.declarations += integer ? fmt::format("integer x{} in {}..{};", i, low, top)
                                 : fmt::format("real x{} in {}{}, {}{};", i, open ? '(' : '[', low,
                                               top, endless ? ')' : ']');
    duel.query +=
        fmt::format("(declare-const x{0} {1})(assert ({2} x{0} {3}))", i, integer ? "Int" : "Real",
                    open ? ">" : ">=", bilingual_number(low).theirs);
    duel.query +=
        endless ? "" : fmt::format("(assert (<= x{} {}))", i, bilingual_number(high).theirs);
  }
  const Bilingual root = random_polynomial(random, variables, 2);
  const Bilingual left =
      bilingual("+", bilingual("*", root, root), bilingual_number(random.integer(0, 3)));
  const Bilingual right =
      random_polynomial(random, variables, static_cast<int>(random.integer(0, 2)));
  const std::string relation = random.one_in(2) ? ">" : ">=";
  duel.claim = left.ours + relation + right.ours;
  duel.query +=
      fmt::format("(assert (not {}))(check-sat)\n", bilingual(relation, left, right).theirs);
  return duel;
}

TEST_CASE("z3 never disagrees on a random polynomial claim") {
  std::vector<Duel> duels;
  std::string script;
  for (std::uint64_t seed = 0; seed < 200; ++seed) {
    Random random(seed);
    script += duels.emplace_back(random_duel(random)).query;
  }
  const RunResult run = run_process({"z3", "-in"}, {.input = script});
  const std::vector<std::string> answers = split_at(trimmed(run.out), '\n');
  CAPTURE(run.status, run.err);
  REQUIRE(answers.size() == duels.size());
  int both_hold = 0;
  int both_fail = 0;
  int unknown = 0;
  for (std::size_t i = 0; i < duels.size(); ++i) {
    CAPTURE(i, duels[i].declarations, duels[i].claim, answers[i]);
    const Verdict verdict = verdict_on(duels[i].declarations, duels[i].claim);
    CHECK(verdict != Verdict::undefined);
    CHECK(!(verdict == Verdict::holds && answers[i] == "sat"));
    CHECK(!(verdict == Verdict::fails && answers[i] == "unsat"));
    both_hold += verdict == Verdict::holds && answers[i] == "unsat" ? 1 : 0;
    both_fail += verdict == Verdict::fails && answers[i] == "sat" ? 1 : 0;
    if (verdict == Verdict::unknown) {
      ++unknown;
      WARN("unknown: " + duels[i].declarations + duels[i].claim);
    }
  }
  CHECK(both_hold >= 50);
  CHECK(both_fail >= 50);
  CHECK(unknown <= 4);
}

}  // namespace
}  // namespace proviso::testing
