#include <filesystem>
#include <tuple>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

/// Runs `proviso search` on words separated by spaces.
RunResult search_in(const TemporaryFolder& folder, const std::string& flags) {
  return run_proviso(split_at("search " + flags, ' '), {.folder = folder.path()});
}

/// The JSON report of a run that succeeds, without the part that may vary.
Json search_answer(const TemporaryFolder& folder, const std::string& flags) {
  const RunResult result = search_in(folder, flags + " --format json");
  CAPTURE(flags, result.err);
  REQUIRE(result.status == 0);
  return result.json().set("statistics", {});
}

void check_search_refuses(const TemporaryFolder& folder, const std::string& flags,
                          const std::string& cause) {
  const RunResult result = search_in(folder, flags);
  CAPTURE(flags, cause, result.err);
  CHECK(result.status == 2);
  CHECK(result.out.empty());
  CHECK(result.err.find(cause) != std::string::npos);
}

std::string exact_ratio_in(const Json& report) {
  return report.at("worst").at("ratio").at("exact").text();
}

TEST_CASE("search counts a grid and gives LPT's first worst instance") {
  const TemporaryFolder folder;
  const Json report = search_answer(folder, "--m 2 --jobs 3 --grid 1,2");
  CHECK(report.at("schema").text() == "1");
  CHECK(report.at("instances").text() == "164");
  CHECK(report.at("complete").text() == "true");
  CHECK(exact_ratio_in(report) == "3/2");
  CHECK(report.at("worst").at("jobs").dump() ==
        Json::parse(R"([{"release": "0", "size": "1"}, {"release": "0", "size": "1"},
                        {"release": "0+eps", "size": "2"}])")
            .dump());
  CHECK(search_answer(folder, "--m 2 --jobs 3 --grid 1,2 --plain").dump() == report.dump());

  const Json coarse = search_answer(folder, "--m 2 --jobs 3 --grid 1,2 --no-epsilon");
  CHECK(coarse.at("instances").text() == "34");
  CHECK(exact_ratio_in(coarse) == "1");
  CHECK(search_in(folder, "--m 2 --jobs 3 --grid 1,2").out.find("Worst ratio = 1.5\n") !=
        std::string::npos);
}

TEST_CASE("a locking rule of one's own is searched like the built-in one") {
  const TemporaryFolder folder;
  const std::string grid = "--m 2 --jobs 3 --grid 1,3 ";
  CHECK(search_answer(folder, grid + "--lock size/4*2^(-start/size)").at("worst").dump() ==
        search_answer(folder, grid + "--alpha 1/4 --lambda 2").at("worst").dump());
}

TEST_CASE("simulate replays what search saved, and what it printed") {
  const TemporaryFolder folder;
  const std::string method = GENERATE("--grid 2,4", "--continuous", "--adversary");
  const Json report =
      search_answer(folder, "--m 3 --jobs 4 --alpha 0.07066 --save worst.csv " + method);
  for (const std::string& path :
       {folder.path("worst.csv"), folder.write("r.json", report.dump())}) {
    const RunResult replayed =
        run_proviso({"simulate", path, "--m", "3", "--alpha", "0.07066", "--format", "json"});
    CHECK(replayed.json().at("ratio").at("exact").text() == exact_ratio_in(report));
  }
  CHECK(report.at("complete").text() == (method == "--adversary" ? "false" : "true"));
}

TEST_CASE("the adversary starts from a file, which it does not overwrite") {
  const TemporaryFolder folder;
  // LPT's worst case, but for its sizes.
  const std::string rough = "release,size\n0,1\n0,0.9\n0.1,1.7\n";
  std::ignore = folder.write("rough.csv", rough);
  const std::string flags = "--m 2 --adversary --start rough.csv";
  CHECK(exact_ratio_in(search_answer(folder, flags)) == "3/2");
  check_search_refuses(folder, flags + " --save rough.csv", "same file");
  CHECK(read_file(folder.path("rough.csv")) == rough);
}

TEST_CASE("search tabulates the worst ratio against alpha") {
  const TemporaryFolder folder;
  const std::string flags = "--m 3 --jobs 4 --continuous --alpha ";
  const Json report = search_answer(folder, flags + "[0,0.5] --steps 2");
  // LPT's 3/2, and then 1 + 2 alpha from three equal jobs.
  const std::vector<Json>& rows = report.at("rows").items();
  REQUIRE(rows.size() == 3);
  CHECK(rows[1].at("alpha").text() == "0.25");
  CHECK(exact_ratio_in(rows[0]) == "3/2");
  CHECK(exact_ratio_in(rows[2]) == "2");
  CHECK(exact_ratio_in(report) == "2");
  CHECK(search_answer(folder, flags + "0,1/4,min(1,1/2)").dump() == report.dump());
  CHECK(search_in(folder, flags + "0,0.5 --format csv").out ==
        "alpha,ratio_lower,ratio_upper,ratio_exact,jobs,complete\n"
        "0,1.5,1.5,3/2,4,true\n0.5,2,2,2,3,true\n");
}

TEST_CASE("shards merge to the whole answer, and only if each is there once") {
  const TemporaryFolder folder;
  const std::string method =
      GENERATE("--grid 2,4 --lambda 4", "--continuous", "--continuous --lambda 4");
  const std::string flags = "--m 3 --jobs 5 --alpha 0.1 " + method;
  CHECK(search_answer(folder, flags + " --shard 1/3 --checkpoint a").at("complete").text() ==
        "false");
  search_answer(folder, flags + " --shard 2/3 --checkpoint b");
  CHECK(search_in(folder, flags + " --shard 3/3 --format json --output c").status == 0);
  CHECK(search_answer(folder, "--merge c a b").dump() == search_answer(folder, flags).dump());

  search_answer(folder, flags + " --shard 1/2 --checkpoint half");
  search_answer(folder, "--m 2 --jobs 5 --alpha 0.1 --shard 3/3 --checkpoint other " + method);
  CHECK(search_in(folder, flags + " --shard 3/3 --checkpoint early --timeout 1e-9").status == 3);
  check_search_refuses(folder, "--merge a c", "shard 2/3 is missing");
  check_search_refuses(folder, "--merge a b c b", "overlaps");
  check_search_refuses(folder, "--merge a b c half", "overlaps");
  check_search_refuses(folder, "--merge a b other", "its m is 2, not 3");
  check_search_refuses(folder, "--merge a b early", "not finished");
  check_search_refuses(folder, "--merge a b c --output a", "same file");
}

TEST_CASE("a search that is interrupted or killed resumes to the same answer") {
  const TemporaryFolder folder;
  const std::string flags =
      GENERATE("--m 3 --jobs 7 --alpha 0.1 --continuous", "--m 3 --jobs 7 --alpha 0.1 --grid 4,6",
               "--m 3 --jobs 6 --alpha 0.1 --lambda 2 --continuous");
  for (const int signal : {SIGKILL, SIGINT}) {
    const std::string path = folder.path("state");
    const std::string before = signal == SIGKILL ? "" : read_file(path);
    const auto has_saved_work = [&](int /*process*/) {
      const std::string now = std::filesystem::exists(path) ? read_file(path) : "";
      return now != before && now.find("\"begin\"") != std::string::npos;
    };
    const RunResult result =
        run_proviso(split_at("search --threads 1 --checkpoint state " + flags, ' '),
                    {.folder = folder.path(), .signal_when = has_saved_work, .signal = signal});
    // A fast enough machine finishes first.
    if (result.status == 3) {
      CHECK(result.out.find("lower bound") != std::string::npos);
    }
  }
  const std::string resumed = search_answer(folder, flags + " --checkpoint state").dump();
  CHECK(resumed == search_answer(folder, flags).dump());
  // The finished checkpoint stays, and answers with no time to work.
  CHECK(search_answer(folder, flags + " --checkpoint state --timeout 1e-9").dump() == resumed);
}

TEST_CASE("a checkpoint of another search, or a damaged one, is refused and kept") {
  const TemporaryFolder folder;
  const std::string flags = "--m 2 --jobs 3 --checkpoint state ";
  search_answer(folder, flags + "--grid 1,2 --alpha 0.25");
  search_answer(folder, flags + "--grid 1,2 --alpha 1/4");
  const std::string good = read_file(folder.path("state"));
  check_search_refuses(folder, flags + "--grid 1,2 --alpha 0.3", "its alpha is");
  check_search_refuses(folder, flags + "--grid 1,3 --alpha 0.25", "its largest_size is 2, not 3");
  check_search_refuses(folder, flags + "--continuous --alpha 0.25", "its method is grid");
  check_search_refuses(folder, flags + "--grid 1,2 --alpha 0.25 --shard 1/2", "its shard is 1/1");
  CHECK(read_file(folder.path("state")) == good);

  std::string miscounted = good;
  miscounted.replace(good.find("\"164\""), 5, "\"165\"");
  for (const auto& [content, cause] : std::vector<std::pair<std::string, std::string>>{
           {miscounted, "damaged"},
           {good.substr(0, good.size() / 2), "not a usable checkpoint"},
           {Json::parse(good).set("format", 99).dump(), "format 99"},
           {"{\"my\": \"notes\"}", "something else"}}) {
    folder.write("state", content);
    check_search_refuses(folder, flags + "--grid 1,2 --alpha 0.25", cause);
    CHECK(read_file(folder.path("state")) == content);
  }
}

TEST_CASE("a checkpoint takes back parameters that are expressions") {
  const TemporaryFolder folder;
  const std::string flags = "--m 2 --jobs 3 --grid 1,2 --checkpoint state " +
                            std::string(GENERATE("--alpha (3-sqrt(5))/2 --lambda 4^(25/6)",
                                                 "--lock tanh(size/3)/(1+start)"));
  const std::string first = search_answer(folder, flags).dump();
  CHECK(search_answer(folder, flags).dump() == first);
  CHECK(search_answer(folder, flags + " --timeout 1e-9").dump() == first);
}

TEST_CASE("a search that would take days says so, and stops at its timeout") {
  const TemporaryFolder folder;
  const std::string size = GENERATE("--jobs 12 --grid 20,20", "--jobs 16 --continuous");
  const RunResult result =
      search_in(folder, "--m 3 --alpha 0.1 --threads 1 --timeout 1e-9 --format json " + size);
  CHECK(result.status == 3);
  CHECK(result.json().at("complete").text() == "false");
  CAPTURE(result.err);
  CHECK((result.err.find("days") != std::string::npos ||
         result.err.find("years") != std::string::npos));
  CHECK(search_in(folder, "--m 3 --jobs 4 --grid 2,2").err.empty());
}

TEST_CASE("search names what is wrong with its flags") {
  const TemporaryFolder folder;
  for (const auto& [flags, cause] : std::vector<std::pair<std::string, std::string>>{
           {"--jobs 3", "needs one of"},
           {"--grid 1,2", "needs --jobs"},
           {"--jobs 3 --grid 1,2 --continuous", "does not go with"},
           {"--jobs 3 --grid 1", "R,P"},
           {"--jobs 3 --grid 1,0", "1 <= P"},
           {"--jobs 65 --grid 1,2", "1 to 64"},
           {"--jobs 60 --grid 1000,1000", "years"},
           {"--jobs 17 --continuous", "1 to 16"},
           {"--jobs 3 --continuous --alpha 1.5 --lambda 2", "at most 1"},
           {"--jobs 3 --continuous --lock size/9", "no --lock"},
           {"--jobs 3 --continuous --start case1", "does not go with"},
           {"--jobs 2 --adversary --start one-one-two", "has 3 jobs"},
           {"--adversary --start nine-job", "nine-jobs"},
           {"--jobs 3 --continuous --alpha sqrt(1/8)", "rational"},
           {"--jobs 3 --grid 1,2 --alpha 0,07066", "decimal comma"},
           {"--jobs 3 --grid 1,2 --alpha [1,0]", "lower end first"},
           {"--jobs 3 --grid 1,2 --shard 0/2", "count from 1"},
           {"--jobs 3 --grid 1,2 --shard 1/2", "--checkpoint"},
           {"--jobs 3 --grid 1,2 --save no/such.csv", "folder"},
           {"--jobs 3 --grid 1,2 --save x --checkpoint ./x", "same file"},
           {"--jobs 3 --adversary --checkpoint x", "does not go with"}}) {
    check_search_refuses(folder, "--m 2 " + flags, cause);
  }
}

}  // namespace
}  // namespace proviso::testing
