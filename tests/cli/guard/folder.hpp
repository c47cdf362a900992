#pragma once

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"

namespace proviso::testing {

/// A paper with one tagged condition, which is stated once, and one step.
inline constexpr const char* sample_paper = R"(\documentclass{article}
\usepackage{amsmath}
\begin{document}
The charge has to cover two writes:
\begin{equation} c \ge 2. \tag{Condition 1} \end{equation}
For every real $x > 0$,
\[ (x + 1)^2 = x^2 + 2x + 1 \ge 4x. \]
\end{document}
)";

/// An author's folder, with `proviso` on the PATH.
class PaperFolder : public TemporaryFolder {
 public:
  PaperFolder() { write("paper.tex", sample_paper); }

  RunResult shell(const std::string& line) const {
    return run_process(
        {"bash", "-eo", "pipefail", "-c", "PATH=\"$0:$PATH\"\n" + line, build_path("")},
        {.environment = {"GIT_CONFIG_GLOBAL=/dev/null", "GIT_AUTHOR_NAME=test",
                         "GIT_COMMITTER_NAME=test", "EMAIL=test@example.invalid"},
         .folder = path()});
  }

  /// Standard output and standard error of a line that has to end with this status.
  std::string expect(int status, const std::string& line) const {
    const RunResult run = shell(line);
    CAPTURE(line, run.out, run.err);
    REQUIRE(run.status == status);
    return run.out + run.err;
  }

  void replace(const std::string& file, const std::string& before, const std::string& after) const {
    std::string text = read_file(path(file));
    write(file, text.replace(text.find(before), before.size(), after));
  }
};

}  // namespace proviso::testing
