#include <filesystem>

#include "helpers/paths.hpp"
#include "readers.hpp"
#include "support/random.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

std::string line_starting(const std::string& text, const std::string& start) {
  for (const std::string& line : split_at(text, '\n')) {
    if (line.starts_with(start)) {
      return line;
    }
  }
  return "";
}

}  // namespace

TEST_CASE("a table has a column of margins for each chosen m") {
  // Worked out by other means: 4.709063e-14, 3.0138003e-14 and 7.5345008e-17.
  const std::string csv =
      output_of({"table", "general", "--columns", "m=4,5,100", "--format", "csv"});
  CHECK(line_starting(csv, "id,").ends_with("verdict m=5,margin m=5,verdict m=100,margin m=100"));
  CHECK(line_starting(csv, "6,").ends_with("holds,4.709e-14,holds,3.013e-14,holds,7.534e-17"));
  const std::string listed =
      output_of({"table", "general", "--m", "2,4", "--format", "markdown"}, "", 1);
  CHECK(line_starting(listed, "| 13 ").ends_with("| fails at $m = 2$ | -0.125 (fails) | 0.8125 |"));
  CHECK_FALSE(has_text(listed, "Certified"));
  const Json json =
      Json::parse(output_of({"table", "general", "--columns", "m=4..5", "--format", "json"}));
  CHECK(json.at("conditions").items()[0].at("latex").text() == R"(\frac{\gamma}{\alpha} > m)");
  CHECK(json.at("columns").items().at(1).at("at").at("m").text() == "5");
}

TEST_CASE("rounding never overstates a margin") {
  Random random(6);
  std::string text;
  std::vector<Rational> margins;
  for (int i = 0; i < 200; ++i) {
    margins.push_back(Rational(random.integer(-99'999, 99'999), random.integer(1, 999)) *
                      pow(Rational(10), random.integer(-20, 20)));
    text += "condition " + std::to_string(i) + ": " + margins.back().to_string() + " > 0\n";
  }
  const std::vector<std::string> lines =
      split_at(output_of({"table", "-", "--format", "csv", "--digits", "2"}, text, 1), '\n');
  for (std::size_t i = 0; i < margins.size(); ++i) {
    CAPTURE(lines.at(i + 1));
    const Rational shown = Rational::parse(split_at(lines[i + 1], ',').at(7)).value();
    CHECK(shown <= margins[i]);
    CHECK(margins[i] - shown <= abs(margins[i]) / 10);
  }
  // The square root of 8 is 2.8284…
  CHECK(has_text(output_of({"table", "-", "--digits", "3"}, "condition 1: sqrt(8) > 0"), "$2.82$"));
}

TEST_CASE("hostile text stays text in LaTeX") {
  const std::string fragment = output_of({"table", "-"}, hostile_conditions);
  const std::string text = printed_text(article("\\usepackage{booktabs}", fragment));
  for (const char* part :
       {"% & # \\ < > $ { }", "\\input{missing} &amp;", "<script>alert(1)</script>", "[Erd",
        "[U+4E2D]", "\\undefined $5", "=SUM(A1)"}) {
    CHECK(has_text(text, part));
  }
  CHECK(has_text(printed_text(output_of({"table", "-", "--standalone"}, hostile_conditions)),
                 "Verdict"));
  CHECK(has_text(
      printed_text(output_of({"table", "-", "--standalone", "--longtable"}, hostile_conditions)),
      "Verdict"));
  CHECK(has_text(printed_text(output_of({"table", "-", "--standalone", "--format", "align"},
                                        hostile_conditions)),
                 "(Condition b-2)"));
}

TEST_CASE("pdflatex takes every character of the common scripts") {
  need_program("pdflatex");
  need_program("pdftotext");
  std::string text;
  for (const auto& [first, last] : {std::pair(0x23, 0x4FF), {0x2010, 0x2027}, {0x2070, 0x22FF}}) {
    for (int c = first; c <= last; ++c) {
      if (c == first || c % 32 == 0) {
        text += (text.empty() ? "" : "\": 1 > 0\n") + ("condition " + std::to_string(c) + " \"");
      }
      append_character(text, c < 0x7F || c >= 0xA0 ? c : ' ');
    }
  }
  CHECK(has_text(printed_text(output_of({"table", "-", "--standalone"}, text + "\": 1 > 0\n")),
                 "holds"));
}

TEST_CASE("hostile text stays text in Markdown and CSV") {
  const std::string markdown =
      output_of({"table", "-", "--format", "markdown"}, hostile_conditions);
  CHECK(has_text(markdown, R"(\_ % &amp; \# \\ &lt; &gt; \$ { } \~ ^ \| \`)"));
  CHECK(has_text(markdown, R"($\left\vert m\right\vert \ge 1$)"));
  CHECK_FALSE(has_text(markdown, "<script>"));
  const std::string csv = output_of({"table", "-", "--format", "csv"}, hostile_conditions);
  CHECK(
      line_starting(csv, "c,").starts_with(R"(c,,"'=SUM(A1), ""quoted""; *bold*",'-m < 0,holds)"));
}

TEST_CASE("a wide table is scaled to the text if graphicx is loaded") {
  const TemporaryFolder folder;
  const RunResult latex = run_pdflatex(folder, article("\\usepackage{booktabs,graphicx}",
                                                       output_of({"table", "general", "--brief"})));
  CHECK(latex.status == 0);
  CHECK_FALSE(has_text(latex.out, "Overfull"));
}

TEST_CASE("macros print certified values, and refuse withheld ones") {
  need_program("pdflatex");
  need_program("pdftotext");
  const std::string macros =
      output_of({"table", "m3", "--format", "macros", "--prefix", "Three"}) +
      output_of({"table", "-", "--format", "macros"}, hostile_conditions) +
      output_of({"table", "m3", "--format", "macros", "--prefix", "Best", "--minimize", "gamma",
                 "--vary", "alpha", "--vary", "gamma"});
  // 3/7 is 0.428571…, and Condition 1m3 has the margin 3·0.4817 − 5·0.07066 − 1.
  CHECK(has_text(printed_text(article(
                     macros,
                     "\\ThreeValue{ratio}; $\\ThreeMargin{1m3}$; \\ThreeVerdict{12}; "
                     "\\ProvisoLower{ratio}; \\ProvisoUpper{ratio}; \\ProvisoMargin{a_1,m=2}. "
                     "\\section{\\ProvisoCondition{b-2}}")),
                 "1.4817; 0.0918; holds; 0.4285; 0.4286; 2.5."));
  const TemporaryFolder folder;
  const RunResult latex = run_pdflatex(
      folder, article(output_of({"table", "m3", "--gamma", "0.48", "--format", "macros"}, "", 1),
                      "\\ProvisoValue{ratio}"));
  CHECK(latex.status != 0);
  CHECK(has_text(latex.out, "The check gave no ProvisoValue for 'ratio'"));
}

TEST_CASE("the align block passes an audit against its own file") {
  const TemporaryFolder folder;
  for (const std::string system : {"general", "m3"}) {
    const std::string path = folder.write(
        "block.tex", output_of({"table", system, "--format", "align", "--standalone"}));
    CHECK(has_text(output_of({"audit", path, "--against", system}), "agree"));
  }
}

TEST_CASE("table writes what optimize finds") {
  // The least gamma is (5 + sqrt(177))/38 = 0.4816877551…
  const std::string text = printed_text(output_of({"table", "m3", "--minimize", "gamma", "--vary",
                                                   "alpha", "--vary", "gamma", "--standalone"}));
  CHECK(has_text(text, "0.481687"));
  CHECK(has_text(text, "2m3, 12"));
}

TEST_CASE("--check tells a stale file from a current one, and writes nothing") {
  const TemporaryFolder folder;
  const std::string path = folder.path("table.md");
  output_of({"table", "general", "--output", path, "--check"}, "", 1);
  CHECK_FALSE(std::filesystem::exists(path));
  output_of({"table", "general", "--output", path, "--threads", "1"});
  const std::string written = read_file(path);
  CHECK(written.starts_with("| No. |"));
  output_of({"table", "general", "--output", path, "--check", "--threads", "3"});
  output_of({"table", "general", "--output", path, "--check", "--alpha", "1/(4.1m^2)"}, "", 1);
  CHECK(read_file(path) == written);
  folder.write("table.md", joined(split_at(written, '\n'), "\r\n"));
  output_of({"table", "general", "--output", path, "--check"});
}

TEST_CASE("table refuses flags that do not fit") {
  const std::vector<std::string> flags =
      GENERATE(values<std::vector<std::string>>({{"--check"},
                                                 {"--columns", "4,5"},
                                                 {"--columns", "m=4..10^9"},
                                                 {"--columns", "k=1"},
                                                 {"--columns", "m=4,"},
                                                 {"--format", "csv", "--standalone"},
                                                 {"--digits", "0"},
                                                 {"--format", "macros", "--prefix", "m3"}}));
  std::vector<std::string> arguments{"table", "general"};
  arguments.insert(arguments.end(), flags.begin(), flags.end());
  CAPTURE(arguments);
  const RunResult run = run_proviso(arguments);
  CHECK(run.status == 2);
  CHECK_FALSE(has_text(run.err, "internal"));
}

TEST_CASE("the figure of the README is current") {
  output_of({"plot", "m3", "--x", "alpha", "--y", "gamma", "--output",
             source_path("docs/figures/m3-region.svg"), "--check"});
}

}  // namespace proviso::testing
