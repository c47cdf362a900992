#pragma once

#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "language/bind.hpp"
#include "language/load.hpp"
#include "support/source.hpp"

namespace proviso::testing {

/// Every kind of character that means something to one of the formats.
inline const std::string hostile_conditions = R"cond(title "A_b & <i>50%</i> #1 \end{document}"
premise "x_1 \undefined $5 ~ {a"
integer m in 2..inf
param x_max = 3
param cost_per_item = 1/m
section "[*] 100% <script>alert(1)</script> }"
  condition a_1 "_ % & # \ < > $ { } ~ ^ | ` -- ^^M \input{missing} &amp;": cost_per_item < x_max
  condition b-2 "[Erdős, Rényi] α ≤ ½ × γ² → ∞, naïve ß ą ð «x» – 中文 Ж 🙂": abs(m) >= 1
end
condition c "=SUM(A1), \"quoted\"; *bold*": -m < 0
result ratio = x_max/7
)cond";

inline BoundSystem bound_text(const std::string& text, BindOptions options = {}) {
  return bind_system(parse_system(decode_source("test.cond", text)), std::move(options));
}

/// The output of a run that ends with `status`.
inline std::string output_of(const std::vector<std::string>& arguments,
                             const std::string& input = {}, int status = 0) {
  const RunResult run = run_proviso(arguments, {.input = input});
  INFO(run.err);
  REQUIRE(run.status == status);
  return run.out;
}

inline RunResult run_pdflatex(const TemporaryFolder& folder, const std::string& document) {
  folder.write("paper.tex", document);
  return run_process(
      {"pdflatex", "-halt-on-error", "-interaction=nonstopmode", "-no-shell-escape", "paper.tex"},
      {.folder = folder.path()});
}

/// The text of the PDF that pdflatex makes of `document`.
inline std::string printed_text(const std::string& document) {
  const TemporaryFolder folder;
  const RunResult latex = run_pdflatex(folder, document);
  INFO(latex.out);
  REQUIRE(latex.status == 0);
  CHECK_FALSE(has_text(read_file(folder.path("paper.log")), "Missing character"));
  const RunResult text = run_process({"pdftotext", "-layout", folder.path("paper.pdf"), "-"});
  REQUIRE(text.status == 0);
  return text.out;
}

inline std::string article(const std::string& preamble, const std::string& body) {
  return "\\documentclass{article}\n" + preamble + "\n\\begin{document}\n" + body +
         "\\end{document}\n";
}

}  // namespace proviso::testing
