#include <algorithm>
#include <cmath>

#include "helpers/paths.hpp"
#include "readers.hpp"
#include "report/plots/layout.hpp"
#include "report/plots/plots.hpp"
#include "survey/curves.hpp"

namespace proviso::testing {
namespace {

/// The text of an SVG file, as an XML parser finds it.
std::string svg_text(const std::string& svg) {
  const RunResult run =
      run_process({"xmllint", "--nonet", "--xpath", "string(/*)", "-"}, {.input = svg});
  INFO(run.err);
  REQUIRE(run.status == 0);
  return run.out;
}

std::string tick_labels(const report::Figure::Axis& axis) {
  std::string text;
  for (const report::Figure::Axis::Tick& tick : axis.ticks) {
    text += tick.label.plain() + " ";
  }
  return text + "| " + axis.label.plain();
}

}  // namespace

TEST_CASE("ticks are round and short") {
  const auto labels = [](const survey::Extent& extent) {
    return tick_labels(report::axis_for(extent, report::Phrase::name("x"), report::Direction::up));
  };
  CHECK(labels({0, Rational(1, 5)}) == "0 0.05 0.10 0.15 0.20 | x");
  CHECK(labels({1, 4, false, true}) == "1 2 3 4 | x");
  CHECK(labels({4, 1'000'000, true, true}) == "4 10 1e2 1e3 1e4 1e5 1e6 | x");
  CHECK(labels({Rational(1, 2) - 2 * pow(Rational(10), -13), Rational(1, 2)}) ==
        "-2.0 -1.5 -1.0 -0.5 0 | x − 0.5, in units of 1e-13");
}

TEST_CASE("margins are drawn far below what a double can subtract") {
  const survey::AxisNames names(
      bind_system(load_system("general", source_path("conditions")), {.only = {"6"}}), {"m"});
  const survey::Curves all = survey::margin_curves(names, {"--x", "m"}, {});
  CHECK(all.x.logarithmic);
  const std::vector<survey::CurvePoint>& samples = all.curves.at(0).pieces.at(0);
  CHECK(samples.back().x == 1'000'000);
  CHECK(std::abs(samples.front().y.approximate() / 4.709063e-14 - 1) < 1e-6);
  CHECK(std::abs(samples.back().y.approximate() / 7.5345008e-25 - 1) < 1e-6);
}

TEST_CASE("a margin is the least over the other variables") {
  const survey::AxisNames names(
      bound_text("integer k in 1..5\nreal t in [0, k]\ncondition 1: k^2 >= t"), {"k"});
  const survey::Curves all = survey::margin_curves(names, {"--x", "k"}, {});
  REQUIRE(all.curves.at(0).pieces.at(0).size() == 5);
  for (const survey::CurvePoint& sample : all.curves[0].pieces[0]) {
    CHECK(sample.y == sample.x * sample.x - sample.x);
  }
}

TEST_CASE("a curve breaks at a pole between samples, and may use a section's function") {
  const survey::AxisNames names(
      bind_system(load_system("hard-instance", source_path("conditions"))), {"alpha"});
  const survey::Curves all = survey::formula_curves(names, {"--x", "alpha", "[0, 0.1]"},
                                                    {"f(alpha)", "1/(alpha - pi/100)"}, {});
  REQUIRE(all.curves.at(0).pieces.size() == 1);
  CHECK(all.curves[0].pieces[0].back().y == Rational(1'208'588, 795'245));
  CHECK(all.curves.at(1).pieces.size() == 2);
}

TEST_CASE("the paper's two figures are one command each, in both formats") {
  const auto both = [](std::vector<std::string> arguments, const std::vector<std::string>& words) {
    const std::string svg = output_of(arguments);
    CHECK(svg.size() < 30'000);
    arguments.insert(arguments.end(), {"--format", "pgfplots", "--standalone"});
    for (const std::string& text : {svg_text(svg), printed_text(output_of(arguments))}) {
      for (const std::string& word : words) {
        CAPTURE(word, text);
        CHECK(has_text(text, word));
      }
    }
  };
  both({"plot", "m3", "--zoom", "500"},
       {"2m3", "12", "0.48170", "proved feasible", "chosen point", "α"});
  both({"plot", "hard-instance", "--expr", "f(alpha)", "--expr", "3/2", "--x", "alpha=[0,0.2]",
        "--mark", "alpha=0.1"},
       {"(α)", "1.50", "α = 0.1"});
}

TEST_CASE("a pgfplots fragment on log axes needs only its package") {
  const std::string fragment =
      output_of({"plot", "-", "--m", "1..1000", "--x_max", "1/2", "--format", "pgfplots"},
                hostile_conditions);
  const std::string text = printed_text(article("\\usepackage{pgfplots}", fragment));
  CHECK(has_text(text, "b-2"));
  CHECK(has_text(text, "negative"));
}

TEST_CASE("the outlines of a figure enclose exactly the cells") {
  using survey::Feasibility;
  const BoundSystem bound = bound_text("condition 1: sin(9a)sin(9b) > 0\nparam a = 1\nparam b = 1");
  const survey::Region region = survey::map_region(
      survey::AxisNames(bound, {"a", "b"}),
      {{survey::AxisRequest::read("--x", "a=[0,2]"), survey::AxisRequest::read("--y", "b=[0,2]")},
       1,
       32},
      {});
  const report::Figure figure = report::region_figure(region, bound);
  REQUIRE(figure.areas.size() == 3);
  const std::array kinds{Feasibility::feasible, Feasibility::infeasible, Feasibility::undecided};
  for (std::int64_t cell = 0; cell < 1024; ++cell) {
    const std::int64_t row = cell / 32;
    const double x = (static_cast<double>(cell % 32) + 0.5) / 32;
    const double y = (static_cast<double>(row) + 0.5) / 32;
    for (std::size_t area = 0; area < 3; ++area) {
      bool is_inside = false;
      for (const survey::Path& outline : figure.areas[area].outlines) {
        for (std::size_t i = 0; i < outline.size(); ++i) {
          const survey::Spot& next = outline[(i + 1) % outline.size()];
          is_inside = is_inside != (outline[i].x > x && (outline[i].y < y) != (next.y < y));
        }
      }
      REQUIRE(is_inside == (region.at(cell % 32, row) == kinds[area]));
    }
  }
}

TEST_CASE("a figure says what it leaves out") {
  const std::string file =
      "include \"m3\" except 2m3, 12\nreal t in [0, 1]\ncondition c: t < 9gamma\n";
  for (const std::string& svg :
       {output_of({"plot", "-", "--x", "alpha", "--y", "gamma", "--t", "0..1", "--resolution", "8"},
                  file),
        output_of({"plot", "-", "--x", "alpha", "--t", "0..1"}, file)}) {
    CHECK(has_text(svg, ": 2m3, 12."));
    CHECK(has_text(svg, "the values of the real t"));
  }
  CHECK(has_text(output_of({"plot", "-", "--x", "t=0..1"}, file), "the values of the real t"));
  CHECK_FALSE(has_text(output_of({"plot", "m3", "--x", "alpha"}), "Left out"));
}

TEST_CASE("a plot that runs out of time says so") {
  std::vector<std::string> words{"plot", "m3", "--timeout", "1e-9", "--x", "alpha"};
  if (GENERATE(false, true)) {
    words.insert(words.end(), {"--y", "gamma", "--resolution", "8"});
  }
  const RunResult run = run_proviso(words);
  CHECK(run.status == 3);
  CHECK(has_text(run.err, "--timeout passed"));
  // A machine may be so busy that the run is ended before it has drawn anything.
  CHECK((run.out.empty() || has_text(run.out, "Unfinished: the time ran out.")));
}

TEST_CASE("a region too large for pdflatex is thinned until it compiles") {
  need_program("pdflatex");
  // In full it has some 45,000 points, and pdflatex stops at about 22,000.
  const RunResult run =
      run_proviso({"plot", "-", "--x", "a=[0,10]", "--y", "b=[0,10]", "--resolution", "1024",
                   "--format", "pgfplots", "--standalone"},
                  {.input = "param a = 1\nparam b = 1\ncondition 1: sin(a*b) >= 0"});
  CHECK(run.status == 0);
  CHECK(has_text(run.err, "the region was thinned to"));
  const TemporaryFolder folder;
  CHECK(run_pdflatex(folder, run.out).status == 0);
}

TEST_CASE("curves that cannot be thinned enough for pdflatex are named as too large") {
  std::vector<std::string> words{"plot", "--x", "x=0..600", "--format", "pgfplots"};
  for (int k = 0; k < 40; ++k) {
    words.insert(words.end(), {"--expr", "(-1)^x + " + std::to_string(k) + "/100"});
  }
  const RunResult run = run_proviso(words);
  CHECK(run.status == 0);
  CHECK(has_text(run.err, "too large for pdflatex's memory"));
  CHECK(run.out.starts_with("% proviso: with some "));
}

TEST_CASE("plot explains what it cannot draw") {
  using Case = std::pair<std::vector<std::string>, std::string>;
  const Case refusal = GENERATE(
      values<Case>({{{"general", "--x", "alpha", "--y", "gamma"}, "its axis needs one"},
                    {{"m3", "--x", "alhpa", "--y", "gamma"}, "did you mean 'alpha'"},
                    {{"m3", "--x", "alpha", "--y", "alpha"}, "two different names"},
                    {{"m3", "--x", "alpha", "--y", "k=[0,1]"}, "no condition depends on 'k'"},
                    {{"m3", "--x", "alpha=[1,0]"}, "lower end"},
                    {{"m3", "--x", "alpha=[0,1]", "--log", "x"}, "positive"},
                    {{"m3", "--zoom", "0"}, "--zoom needs"},
                    {{"general", "--zoom", "2"}, "is for a region"},
                    {{"general", "--mark", "k=1"}, "name of an axis"},
                    {{"general", "--expr", "m*lambda", "--x", "lambda"}, "--set m=VALUE"},
                    {{"--expr", "log(x)", "--x", "x=[-2,-1]"}, "no value"},
                    {{"--x", "x=[0,1]"}, "FILE is missing"}}));
  std::vector<std::string> arguments = refusal.first;
  arguments.insert(arguments.begin(), "plot");
  const RunResult run = run_proviso(arguments);
  CAPTURE(arguments, run.err);
  CHECK(run.status == 2);
  CHECK(has_text(run.err, refusal.second));
}

}  // namespace proviso::testing
