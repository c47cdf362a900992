// Random claims whose answer is known by their construction.

#include <fmt/format.h>

#include <map>

#include "helpers/catch.hpp"
#include "helpers/random.hpp"
#include "judged.hpp"

namespace proviso::testing {
namespace {

struct Trap {
  std::string kind;
  std::string declarations;
  std::string claim;
  Verdict truth;
};

std::string any_text(Random& random, const std::vector<std::string>& texts) {
  return texts[static_cast<std::size_t>(
      random.integer(0, static_cast<std::int64_t>(texts.size()) - 1))];
}

// A function that is positive for every real u.
std::string positive_in(Random& random, const std::string& u) {
  const std::string form =
      any_text(random, {"{1}", "({0}^2 + {1})", "exp({0}/{1})", "(2 + sin({1}*{0}))",
                        "1/({0}^2 + {1})", "sqrt({0}^2 + {1})", "(abs({0}) + {1})"});
  return fmt::format(fmt::runtime(form), u, random.integer(1, 9));
}

// A function that is 0 at u = 0 and positive at every other u in [-1, 1].
std::string touching_in(Random& random, const std::string& u) {
  const std::string form = any_text(
      random, {"{0}^2", "{0}^4", "(exp({0}) - 1 - {0})", "(1 - cos({0}))", "(sqrt(1 + {0}^2) - 1)",
               "({0}/2 - log(1 + {0}/2))", "abs({0})", "({0}*atan({0}))"});
  return fmt::format(fmt::runtime(form), u);
}

void add_real_traps(Random& random, std::vector<Trap>& traps) {
  const std::string unit = "real x in [0, 1]";
  const std::string u = fmt::format("(x - {}/1009)", random.integer(1, 1008));
  const std::string positive = positive_in(random, "x");
  const std::string touching = touching_in(random, u) + "*" + positive;
  traps.push_back({"touching", unit, touching + " >= 0", Verdict::holds});
  traps.push_back({"false at one point", unit, touching + " > 0", Verdict::fails});
  traps.push_back({"off by 1e-40", unit, touching + " >= 1e-40", Verdict::fails});
  traps.push_back({"off by 1e-40", unit, touching + " > -1e-40", Verdict::holds});
  const std::string spike = fmt::format(
      fmt::runtime(any_text(
          random, {"1/(1 + 1e60*{0}^2)", "exp(-1e60*{0}^2)", "max(0, 1 - 1e30*abs({0}))"})),
      u);
  traps.push_back({"spike 1e-30 wide", unit, fmt::format("{0} > 1.001*{0}*{1}", positive, spike),
                   Verdict::fails});
  traps.push_back({"spike 1e-30 wide", unit, fmt::format("{0} > 0.999*{0}*{1}", positive, spike),
                   Verdict::holds});
  const std::string zero = any_text(random, {u, fmt::format("(x^2 - {}/11)", random.integer(1, 10)),
                                             "(exp(x) - 2)", "(x^5 + x - 1)", "(cos(x) - x)"});
  traps.push_back(
      {"pole", unit, fmt::format("{} + 1e-50/{}^2 > 0", positive, zero), Verdict::undefined});
  traps.push_back({"removable singularity", unit, fmt::format("{0}*{1}/{1} > 0", positive, zero),
                   Verdict::undefined});

  const std::string square = unit + "; real y in [0, 1]";
  const std::string v = fmt::format("(y - {}/7)", random.integer(0, 7));
  const std::string bowl = touching_in(random, u) + " + " + touching_in(random, v);
  traps.push_back({"touching", square, bowl + " >= 0", Verdict::holds});
  traps.push_back({"off by 1e-40", square, bowl + " >= 1e-40", Verdict::fails});
}

void add_integer_traps(Random& random, std::vector<Trap>& traps) {
  const std::string all = "integer m in 1..inf";
  const std::string u = fmt::format("(m - {}*10^{} - {})", random.integer(1, 999),
                                    random.integer(10, 40), random.integer(0, 999));
  const std::string weight =
      any_text(random, {"1", "m", "1/m^3", "sqrt(m)", "log(m + 1)", "(1 + 1/m)^m"});
  traps.push_back(
      {"one huge integer", all, fmt::format("{}*({}^2 - 1/4) > 0", weight, u), Verdict::fails});
  traps.push_back({"one huge integer", all, fmt::format("{}*(({} - 1/2)^2 - 1/5) > 0", weight, u),
                   Verdict::holds});
  traps.push_back(
      {"one huge integer", all, fmt::format("{0}*{1}/{1} > 0", weight, u), Verdict::undefined});
}

// Returns a line for each kind, with how many were left unknown.
std::string spring_traps(int seeds) {
  std::map<std::string, std::pair<int, int>> counts;
  for (int seed = 0; seed < seeds; ++seed) {
    Random random(static_cast<std::uint64_t>(seed));
    std::vector<Trap> traps;
    add_real_traps(random, traps);
    add_integer_traps(random, traps);
    for (const Trap& trap : traps) {
      CAPTURE(seed, trap.declarations, trap.claim);
      const Verdict verdict = verdict_on(trap.declarations, trap.claim);
      CHECK((verdict == trap.truth || verdict == Verdict::unknown));
      if (verdict == Verdict::unknown) {
        WARN("unknown: " + trap.claim);
      }
      counts[trap.kind].first += verdict == Verdict::unknown ? 1 : 0;
      ++counts[trap.kind].second;
    }
  }
  std::string table;
  for (const auto& [kind, count] : counts) {
    table += fmt::format("{}: {} of {} unknown\n", kind, count.first, count.second);
    CHECK(4 * count.first <= count.second);
  }
  return table;
}

TEST_CASE("no trap gets a wrong verdict") { spring_traps(12); }

TEST_CASE("the share of traps left unknown", "[.share]") { WARN(spring_traps(100)); }

}  // namespace
}  // namespace proviso::testing
