#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "number/rational.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

/// Runs `proviso simulate` on words separated by spaces.
RunResult simulate_on(const std::string& words, const std::string& input = "") {
  return run_proviso(split_at("simulate " + words, ' '), {.input = input});
}

Json simulation_of(const std::string& words, const std::string& input = "") {
  const RunResult result = simulate_on(words + " --format json", input);
  CAPTURE(words, result.err);
  REQUIRE(result.status == 0);
  return result.json();
}

Rational number_in(const Json& json) { return Rational::parse(json.text()).value(); }

/// Whether both ends are within 10^-18 of a decimal given to 20 digits.
bool encloses(const Json& enclosure, const std::string& decimal) {
  const Rational value = Rational::parse(decimal).value();
  const Rational slack = pow(Rational(10), -18);
  return abs(number_in(enclosure.at("lower")) - value) < slack &&
         abs(number_in(enclosure.at("upper")) - value) < slack;
}

std::size_t occurrences(const std::string& text, const std::string& part) {
  std::size_t count = 0;
  for (auto at = text.find(part); at != std::string::npos; at = text.find(part, at + 1)) {
    ++count;
  }
  return count;
}

TEST_CASE("the named instances have their known ratios") {
  const auto [words, ratio] = GENERATE(table<std::string, std::string>({
      {"one-one-two --m 2", "3/2"},
      {"one-one-two --m 50", "3/2"},
      {"case1 --m 4 --alpha 1/64", "67/64"},
      {"case2 --m 6 --alpha 1/10", "1208588/795245"},
      {"case2 --m 10 --alpha 1/20", "14412363/9460165"},
      {"m3-tight --m 3 --alpha 0.07066", "142934/96467"},
      // (1 + 2(1 + alpha)q^3)/(1 + q^3)
      {"four-chain --m 5 --alpha 0.1", "13019/8645"},
      {"four-chain --m 4 --alpha 0.155", "1914992879/1282680900"},
      // From the formula in conditions/four-machines.cond.
      {"nine-jobs --m 4 --alpha 0.155", "246632454451/164085162100"},
      {"nine-jobs --m 4 --alpha 0.16", "29502621/19527800"},
      {"ten-jobs --m 4 --alpha 0.152", "985926588/657233767"},
  }));
  const Json report = simulation_of(words);
  CHECK(report.at("schema").text() == "1");
  CHECK(report.at("ratio").at("exact").text() == ratio);
  CHECK(report.at("optimum_proved").text() == "true");
}

TEST_CASE("dynamic locking gives the known starts, in the order of the input") {
  const auto [words, input, starts, ratio] =
      GENERATE(table<std::string, std::string, std::string, std::string>({
          {"- --m 3 --alpha 1/4 --lambda 4", "release,size,count\n0,1,3\n",
           "0 0.25 0.42677669529663688110", "1.42677669529663688110"},
          {"one-one-two --m 4 --alpha 1/(4m^2) --lambda 4^(25/6)", "",
           "0 1 0.015625 0.045496134316467699493 0.072898281857513135676", "1.0364491409287565678"},
      }));
  const Json report = simulation_of(words, input);
  const std::vector<std::string> expected = split_at(starts, ' ');
  REQUIRE(report.at("jobs").items().size() == expected.size());
  for (std::size_t j = 0; j < expected.size(); ++j) {
    CAPTURE(words, j);
    CHECK(encloses(report.at("jobs").items()[j].at("start"), expected[j]));
  }
  CHECK(encloses(report.at("ratio"), ratio));
  CHECK(report.at("ratio").find("exact") == nullptr);
}

TEST_CASE("the end of a dynamic lock comes before a release at the same time plus eps") {
  const std::string input = GENERATE(as<std::string>(), "release,size\neps,4\neps,1\n1+eps,4\n",
                                     R"([["eps", 4], ["eps", 1], ["1+eps", 4]])");
  const std::string rule = GENERATE("--alpha 1/4 --lambda 4", "--lock size/4*4^(-start/size)");
  CHECK(simulation_of("- --m 2 " + rule, input).at("makespan").at("exact").text() == "6");
}

TEST_CASE("the text explains case2 as the paper does") {
  const RunResult result = simulate_on("case2 --m 6 --alpha 0.1");
  CHECK(result.status == 0);
  for (const char* line :
       {"Last locking chain:   7 -> 8 -> 9\n", "Early critical jobs:  1, 2, 3, 4, 5, 6\n",
        "Late critical jobs:   7, 8, 9\n", "Optimum: makespan = 1\n",
        "ratio    = 1208588/795245 ≈ 1.519768\n", " locks |..."}) {
    CAPTURE(line);
    CHECK(occurrences(result.out, line) == 1);
  }
  CHECK(occurrences(result.out, "M6 |") == 2);
}

TEST_CASE("a trace in the Standard Workload Format is simulated, and saved as CSV") {
  const TemporaryFolder folder;
  const std::string rest = " 1 -1 -1 1 60 -1 1 1 1 1 1 1 -1 -1\n";
  const std::string trace =
      folder.write("log.swf", "; Version: 2.2\n1 0 0 10" + rest + "2 0 0 10" + rest + "3 1 0 -1" +
                                  rest + "4 1 0 20" + rest);
  const Json report = simulation_of(trace + " --m 2 --save " + folder.path("log.csv"));
  CHECK(report.at("ratio").at("exact").text() == "10/7");
  CHECK(report.at("notes").items().size() == 1);
  CHECK(read_file(folder.path("log.csv")) == "release,size\n0,10\n0,10\n1,20\n");
  CHECK(simulate_on(trace + " --m 2 --save " + trace).status == 2);
}

TEST_CASE("where the optimum is out of reach there are bounds, and the report says so") {
  // 3,001 jobs of size 2 need 3,002 on two machines, and the work alone shows only 3,001.
  const std::string jobs = "release,size,count\n0,2,3001\n";
  const Json report = simulation_of("- --m 2", jobs);
  CHECK(report.at("optimum_proved").text() == "false");
  CHECK(number_in(report.at("optimum").at("lower")) <= 3002);
  CHECK(number_in(report.at("optimum").at("upper")) >= 3002);
  CHECK(occurrences(simulate_on("- --m 2", jobs).out, "out of reach") == 1);
}

TEST_CASE("the drawings are well formed, whatever the file is called") {
  const TemporaryFolder folder;
  const std::string file = folder.write("a&b<c>%_\\input{x}^^M.csv",
                                        "release,size,count\n0,1,3\nstart(2)+eps,sqrt(2),1\n");
  const auto draw = [&](const std::string& format, const std::string& name) {
    REQUIRE(run_proviso({"simulate", file, "--m", "2", "--alpha", "0.1", "--lambda", "2",
                         "--format", format, "--output", folder.path(name)})
                .status == 0);
    return read_file(folder.path(name));
  };
  // Each job is drawn once in each schedule.
  CHECK(occurrences(draw("svg", "figure.svg"), ">4</text>") == 2);
  CHECK(run_process({"xmllint", "--noout", folder.path("figure.svg")}).status == 0);

  CHECK(occurrences(draw("tikz", "figure.tex"), "{4};") == 2);
  folder.write("paper.tex",
               "\\documentclass{article}\\usepackage{tikz}\\begin{document}\n"
               "\\noindent\\input{figure}\\end{document}\n");
  const RunResult latex = run_process(
      {"pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "paper.tex"},
      {.folder = folder.path()});
  CAPTURE(latex.out);
  CHECK(latex.status == 0);
  CHECK(occurrences(latex.out, "Overfull") == 0);
}

TEST_CASE("a comparison that cannot be settled is unknown") {
  const RunResult result =
      simulate_on("- --m 1 --format json", "release,size\n0,1\n0,sin(1)^2+cos(1)^2\n");
  CHECK(result.status == 3);
  CHECK(result.json().at("verdict").text() == "unknown");
}

TEST_CASE("simulate refuses bad input with the cause") {
  const auto [words, input, cause] = GENERATE(table<std::string, std::string, std::string>({
      {"- --m 2", "release,size\n0,1\n-1,1\n", ":3:1: error: a release may not be negative"},
      {"- --m 2", "Size;Release\r\n0;1\r\n", ":2:1: error: a size must be greater than 0"},
      {"case2 --m 5", "", "needs m >= 6"},
      {"m3-tihgt --m 3", "", "did you mean 'm3-tight'?"},
      {"case1", "", "--m"},
      {"case1 --m 2 --lambda 1/2", "", "lambda must be at least 1"},
      {"case1 --m 2 --lock start-1", "", "negative"},
      {"case1 --m 101 --format svg", "", "at most"},
  }));
  const RunResult result = simulate_on(words, input);
  CAPTURE(words, result.err);
  CHECK(result.status == 2);
  CHECK(result.out.empty());
  CHECK(occurrences(result.err, cause) > 0);
}

}  // namespace
}  // namespace proviso::testing
