// Alters every field of real certificates in turn. The oracle is the prover, which shares no code
// with the checker: it reads the statement that the checker printed, and decides it afresh.

#include <map>
#include <set>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "support/text.hpp"
#include "verify/certify.hpp"

namespace proviso::testing {
namespace {

using Words = std::vector<std::string>;

/// Each word may be swapped for the others of its group.
Words rivals_of(const std::string& word) {
  static const std::vector<Words> groups{{"<", "<=", "=", "!=", ">=", ">"},
                                         {"+", "-"},
                                         {"*", "/", "^"},
                                         {"[", "("},
                                         {"]", ")"},
                                         {"integer", "real"},
                                         {"inf", "9"},
                                         {"true", "false"},
                                         {"lower", "upper"},
                                         {"holds", "fails", "undefined", "unknown"},
                                         {"add", "sub", "mul", "div", "pow"},
                                         {"min", "max"},
                                         {"floor", "ceil", "abs"},
                                         {"sin", "cos", "tan"},
                                         {"sqrt", "log", "exp"},
                                         {"bound", "coefficients", "pin", "integral"},
                                         {"lemma", "cases"},
                                         {"raise", "logarithm"},
                                         {"x", "y", "t1"},
                                         {"m", "n"},
                                         {"alpha", "gamma"}};
  for (Words group : groups) {
    if (std::erase(group, word) > 0) {
      return group;
    }
  }
  const auto number = word[0] >= '0' && word[0] <= '9' ? Rational::parse(word) : std::nullopt;
  if (!number) {
    return {};
  }
  return {(*number + 1).to_string(), (*number - 1).to_string(), "-" + word, word + "0", "0"};
}

// The end of the word, number or relation that starts at `start`.
std::size_t end_of_word(const std::string& text, std::size_t start) {
  for (const char* kind : {"0123456789", "abcdefghijklmnopqrstuvwxyz_0123456789", "<>=!"}) {
    if (const std::size_t end = text.find_first_not_of(kind, start); end > start) {
      return end;
    }
  }
  return start + 1;
}

// The end of the JSON member or item that starts at `start`.
std::size_t end_of_item(const std::string& text, std::size_t start) {
  bool is_quoted = false;
  for (int depth = 0; start < text.size(); ++start) {
    const char c = text[start];
    is_quoted = is_quoted != (c == '"' && text[start - 1] != '\\');
    depth += is_quoted ? 0 : c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
    if (depth < 0 || (depth == 0 && c == ',' && !is_quoted)) {
      break;
    }
  }
  return start;
}

/// Every word changed; every member and item dropped, doubled or given another type.
template <typename Visit>
void for_each_mutant(const std::string& text, Visit visit) {
  const auto put = [&](std::size_t from, std::size_t to, const std::string& other) {
    visit(text.substr(0, from) + other + text.substr(to));
  };
  bool is_quoted = false;
  for (std::size_t i = 0; i + 1 < text.size(); i = end_of_word(text, i)) {
    const char c = text[i];
    is_quoted = is_quoted != (c == '"' && text[i - 1] != '\\');
    if (is_quoted || (c != '[' && c != ']')) {
      for (const std::string& rival : rivals_of(text.substr(i, end_of_word(text, i) - i))) {
        put(i, end_of_word(text, i), rival);
      }
    }
    if (is_quoted || std::string_view("[{,:").find(c) == std::string_view::npos) {
      continue;
    }
    const std::size_t end = end_of_item(text, i + 1);
    if (c == ':') {
      put(i + 1, end, "null");
      put(i + 1, end, "[]");
    } else {
      put(c == ',' ? i : i + 1, c != ',' && text[end] == ',' ? end + 1 : end, "");
      put(end, end, "," + text.substr(i + 1, end - i - 1));
    }
  }
}

class MutationTrial {
 public:
  std::size_t mutants = 0;
  /// Mutants whose statement is another one, and which were verified, or turned down as wrong.
  std::size_t restated_and_verified = 0;
  std::size_t restated_and_wrong = 0;

  void run(const std::string& certificate) {
    const verify::Report original = verify::verify_certificate(certificate);
    REQUIRE(original.findings.size() == 1);
    REQUIRE(original.findings[0].result < verify::Result::no_certificate);
    for_each_mutant(certificate, [&](const std::string& mutant) {
      ++mutants;
      const verify::Report report = verify::verify_certificate(mutant);
      if (report.exit_status() == 2) {
        return;
      }
      const verify::Result result = report.findings[0].result;
      const bool is_restated = report.statement != original.statement;
      restated_and_wrong += is_restated && result == verify::Result::wrong ? 1 : 0;
      if (result < verify::Result::no_certificate) {
        restated_and_verified += is_restated ? 1 : 0;
        INFO(mutant);
        const Verdict truth = verdict_on(report);
        // A claim may be false at one point and have no value at another.
        REQUIRE((truth == Verdict::unknown ||
                 (truth == Verdict::holds) == (result == verify::Result::holds)));
        REQUIRE((is_restated || result == original.findings[0].result));
      }
    });
  }

 private:
  Verdict verdict_on(const verify::Report& report) {
    const auto [known, is_new] = verdicts_.try_emplace(report.statement);
    if (is_new) {
      known->second =
          decide(bound_text(report.text()).conditions[0].claim, {.deadline = {}, .margins = false})
              .verdict;
    }
    return known->second;
  }

  std::map<Words, Verdict> verdicts_;
};

TEST_CASE("no mutant of a stored certificate that states something false is accepted") {
  MutationTrial trial;
  std::set<std::string> rules;
  for (const std::string& path : files_under("tests/verify/certificates", ".json")) {
    CAPTURE(path);
    trial.run(read_file(path));
    const Json json = Json::parse(read_file(path));
    for (const Json& step : json.at("conditions").items()[0].at("steps").items()) {
      rules.insert(step.at("rule").text());
    }
  }
  CHECK(rules.size() == 24);
  CHECK(trial.mutants > 10'000);
  CHECK(trial.restated_and_verified > 100);
  CHECK(trial.restated_and_wrong > 300);
}

// This would double the suite's time, so it runs on request: test_verify '[shipped]'.
TEST_CASE("nor is one of the shipped systems' certificates", "[.][shipped]") {
  MutationTrial trial;
  for (const std::string name : {"general", "m3", "hard-instance"}) {
    const auto system = load_system(name, source_path("conditions"));
    for (const Condition& condition : system->conditions) {
      CAPTURE(name, condition.id);
      trial.run(
          certificate_of(checked_with_evidence(bind_system(system, {.only = {condition.id}})), {})
              .json);
    }
  }
  WARN(trial.mutants << " mutants; with another statement, " << trial.restated_and_verified
                     << " verified and " << trial.restated_and_wrong << " wrong");
}

}  // namespace
}  // namespace proviso::testing
