#include "report/page/page.hpp"

#include <unistd.h>

#include "helpers/paths.hpp"
#include "readers.hpp"
#include "report/escape.hpp"

namespace proviso::testing {
namespace {

/// Lays the page out in a narrow frame, and measures it from outside, since it allows no script.
constexpr const char* page_probe = R"html(<!DOCTYPE html><meta charset="utf-8"><body><script>
function probe(frame) {
  const page = frame.contentDocument;
  const all = (selector) => [...page.querySelectorAll(selector)];
  const [above, below] = [...all('.conditions mfrac')[0].children].map((e) => e.getBoundingClientRect());
  const figure = all('figure svg')[0].getBoundingClientRect();
  const facts = JSON.stringify({
    heading: all('h1')[0].textContent,
    verdicts: all('.conditions .badge').map((e) => e.textContent).join(),
    text: page.body.textContent,
    commands: all('pre.command').map((e) => e.textContent).join('\n'),
    fetches: all('script, link, img, iframe, object, [src], [href]:not([href^="#"])').length,
    stacked: above.height > 0 && above.bottom <= below.top,
    drawn: figure.width > 250 && figure.height > 150,
    fits: page.documentElement.scrollWidth <= page.documentElement.clientWidth});
  document.body.textContent = 'FACTS' + facts.replace(/[<>&\u00a0]/g,
      (c) => '\\u' + c.charCodeAt(0).toString(16).padStart(4, '0')) + 'FACTS';
}
</script><iframe width="375" onload="probe(this)" srcdoc=")html";

Json browser_facts(const std::string& page) {
  const TemporaryFolder folder;
  const std::string path =
      folder.write("probe.html", page_probe + report::xml_escaped(page) + "\"></iframe>");
  std::vector<std::string> words{"chromium",
                                 "--headless",
                                 "--disable-gpu",
                                 "--disable-quic",
                                 "--no-first-run",
                                 "--disable-background-networking",
                                 "--disable-component-update",
                                 "--disable-sync",
                                 "--user-data-dir=" + folder.path("profile"),
                                 "--dump-dom",
                                 "file://" + path};
  if (geteuid() == 0) {
    words.emplace_back("--no-sandbox");  // As root, it does not start otherwise.
  }
  const RunResult run = run_process(words);
  INFO(run.err);
  REQUIRE(run.status == 0);
  const std::size_t start = run.out.find("FACTS{");
  REQUIRE(start != std::string::npos);
  return Json::parse(run.out.substr(start + 5, run.out.rfind("FACTS") - start - 5));
}

}  // namespace

TEST_CASE("a browser shows the page, and its commands run") {
  const TemporaryFolder folder;
  const std::string file = folder.write(
      "my paper's.cond",
      hostile_conditions +
          "condition d: (m + 1)/m + (m + 2)/m + (m + 3)/m + (m + 4)/m + (m + 5)/m > 6");
  const std::string page = output_of({"report", file, "--x_max", "1 + 1"}, "", 1);
  const Json facts = browser_facts(page);
  CHECK(facts.at("heading").text() == "A_b & <i>50%</i> #1 \\end{document}");
  CHECK(facts.at("verdicts").text() == "✓ holds,✓ holds,✓ holds,✗ fails");
  for (const char* part : {"<script>alert(1)</script>", "中文", "at m = 15", "Result withheld",
                           "no disagreement", "not the proof around them"}) {
    CAPTURE(part);
    CHECK(has_text(facts.at("text").text(), part));
  }
  CHECK(facts.at("fetches").text() == "0");
  CHECK(facts.at("stacked").text() == "true");
  CHECK(facts.at("drawn").text() == "true");
  CHECK(facts.at("fits").text() == "true");

  const RunResult again =
      run_process({"sh", "-c", "PATH=\"$0:$PATH\"\n" + facts.at("commands").text(), build_path("")},
                  {.folder = folder.path()});
  CHECK(again.err.empty());
  CHECK(read_file(folder.path("report.html")) == page);
  for (const char* figure : {"figure-1.svg", "figure-2.svg", "figure-3.svg"}) {
    CHECK(has_text(page, read_file(folder.path(figure))));
  }
}

TEST_CASE("only the paper's algorithm is simulated") {
  const std::string page = output_of({"report", "m3"});
  CHECK(has_text(page, "✓ consistent"));
  CHECK(has_text(page, "near the chosen point"));
  const std::string other =
      output_of({"report", "-"},
                "integer m in 2..9\nparam alpha = 0\ncondition 1: m > alpha\nresult ratio = 1");
  CHECK_FALSE(has_text(other, "imulation"));
  CHECK(has_text(other, "no disagreement"));
}

TEST_CASE("the page owns up to a proof that evaluation contradicts") {
  const BoundSystem bound = bound_text("integer m in 1..inf\ncondition 1: m != 5000");
  report::Dossier dossier{{check_system(bound)}};
  dossier.first_points = survey::check_first_points(bound, {});
  CHECK(dossier.disputed().empty());
  dossier.conditions.check.decisions[0].verdict = Verdict::holds;
  CHECK(dossier.disputed() == std::vector<std::string>{"1"});
  CHECK(has_text(report::dossier_html(dossier), "evaluation contradicts the proof of 1"));
}

TEST_CASE("a report that runs out of time says what it left out") {
  const std::string page = output_of({"report", "general", "--timeout", "1e-9"}, "", 3);
  CHECK(has_text(page, "The simulation: out of time."));
  CHECK_FALSE(has_text(page, "Certified"));
}

}  // namespace proviso::testing
