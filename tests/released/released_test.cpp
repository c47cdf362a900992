// Today's programs, on files that the released ones wrote.

#include <algorithm>
#include <set>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

std::string released(const std::string& name) { return source_path("tests/released/data/" + name); }

RunResult run_on_released(const std::string& arguments) {
  return run_proviso(split_at(arguments + " --format json", ' '), {.folder = released("")});
}

/// Adds a line for each field under `path`, with its kind, and its value if that is `pinned`.
void list_fields(const Json& json, const std::string& path, bool pinned,
                 std::set<std::string>& fields) {
  // Any other value, such as a method, a bound or a witness, may get better.
  static const std::set<std::string> pinned_keys{"schema", "verdict", "id", "matches", "complete"};
  fields.insert(path + " of kind " + std::to_string(static_cast<int>(json.kind())) +
                (pinned ? ": " + json.text() : ""));
  for (std::size_t i = 0; i < json.items().size(); ++i) {
    const std::string key = json.keys().empty() ? std::to_string(i) : json.keys()[i];
    list_fields(json.items()[i], std::string(path).append("/").append(key),
                key != "statistics" && (pinned || pinned_keys.contains(key)), fields);
  }
}

/// The fields of a released report that `today` lacks. With `pinned`, values count too.
std::string lost_fields(const std::string& name, const Json& today, bool pinned) {
  std::set<std::string> before;
  std::set<std::string> now;
  list_fields(Json::parse(read_file(released("reports/" + name + ".json"))), "", pinned, before);
  list_fields(today, "", pinned, now);
  if (name == "check-verdicts") {
    // The release named a tightest condition even beside failures, which was misleading.
    std::erase_if(before, [](const std::string& field) { return field.starts_with("/tightest "); });
  }
  std::vector<std::string> lost;
  std::ranges::set_difference(before, now, std::back_inserter(lost));
  return joined(lost, "\n");
}

struct ReleasedRun {
  std::string name;
  int status = 0;
  std::string arguments;
};

std::vector<ReleasedRun> released_runs() {
  const std::vector<std::string> lines =
      split_at(trimmed(read_file(released("reports.tsv"))), '\n');
  std::vector<ReleasedRun> runs;
  for (std::size_t i = 1; i < lines.size(); ++i) {
    const std::vector<std::string> cells = split_at(lines[i], '\t');
    runs.push_back({cells.at(0), std::stoi(cells.at(1)), cells.at(2)});
  }
  return runs;
}

TEST_CASE("every released command keeps its status and its JSON fields") {
  const std::vector<ReleasedRun> runs = released_runs();
  REQUIRE(runs.size() == 27);
  for (const ReleasedRun& run : runs) {
    const RunResult today = run_on_released(run.arguments);
    CAPTURE(run.arguments, today.err);
    CHECK(today.status == run.status);
    // A schedule and an exhaustive search have one right answer.
    const bool is_unique = run.name.starts_with("simulate") || run.name.starts_with("merge") ||
                           (run.name.starts_with("search") && run.name != "search-adversary");
    const std::string lost = lost_fields(run.name, today.json(), is_unique);
    CAPTURE(lost);
    CHECK(lost.empty());
  }
}

TEST_CASE("a released checkpoint resumes to the released answer, with the work that it holds") {
  const std::string kind =
      GENERATE("grid", "lock", "continuous", "grid-unfinished", "continuous-unfinished");
  const std::vector<ReleasedRun> runs = released_runs();
  const auto run = std::ranges::find(runs, "search-" + kind, &ReleasedRun::name);
  REQUIRE(run != runs.end());
  const TemporaryFolder folder;
  const std::string arguments =
      run->arguments + " --checkpoint " +
      folder.write("state", read_file(released(kind + ".checkpoint.json")));
  CAPTURE(arguments);
  const RunResult at_once = run_on_released(arguments + " --timeout 1e-9");
  CHECK(at_once.status == (kind.ends_with("unfinished") ? 3 : 0));
  CHECK(std::stoi(at_once.json().at("statistics").at("pieces_done").text()) > 0);
  const std::string lost = lost_fields(run->name, run_on_released(arguments).json(), true);
  CAPTURE(lost);
  CHECK(lost.empty());
}

TEST_CASE("a released shard merges with one of today") {
  const std::string kind = GENERATE("grid", "continuous");
  const TemporaryFolder folder;
  const std::string second = folder.path("second");
  REQUIRE(run_on_released("search --m 3 --jobs 5 --alpha 0.1 --shard 2/2 --checkpoint " + second +
                          (kind == "grid" ? " --grid 2,4" : " --continuous"))
              .status == 0);
  const RunResult merged =
      run_on_released("search --merge " + kind + "-1-of-2.checkpoint.json " + second);
  const std::string lost = lost_fields("merge-" + kind, merged.json(), true);
  CAPTURE(lost);
  CHECK(lost.empty());
}

TEST_CASE("the released certificates use every released rule") {
  const std::string text = read_file(released("rules.certificate.json"));
  for (const std::string& rule : split_at(
           "between bound cases change coefficients combine corner expand forget integral lemma "
           "logarithm monotone narrow pin raise residues round series split taylor",
           ' ')) {
    CAPTURE(rule);
    CHECK(has_text(text, "\"rule\": \"" + rule + "\""));
  }
}

TEST_CASE("a released certificate verifies each of its verdicts, and still matches its file") {
  const auto [name, file, status] = GENERATE(table<std::string, std::string, int>({
      {"general", "general", 0},
      {"rules", "rules.cond", 0},
      {"verdicts", "verdicts.cond", 1},
      {"unknown", "unknown.cond", 3},
  }));
  const std::string path = released(name + ".certificate.json");
  const RunResult replay = run_process({build_path("proviso-verify"), path});
  CAPTURE(name, replay.out, replay.err);
  CHECK(replay.status == status);
  const Json certificate = Json::parse(read_file(path));
  for (const Json& entry : certificate.at("conditions").items()) {
    const std::string& verdict = entry.at("verdict").text();
    CHECK(has_text(replay.out, "# Condition " + entry.at("id").text() + ", verified: " + verdict) ==
          (verdict != "unknown"));
  }
  CHECK(run_on_released("check " + file + " --matches " + name + ".certificate.json").status == 0);
}

}  // namespace
}  // namespace proviso::testing
