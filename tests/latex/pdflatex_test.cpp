// Random documents that define \K in every way and place, with pdflatex as the judge of its value.

#include <array>
#include <map>
#include <regex>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "helpers/skip.hpp"
#include "latex/paper.hpp"
#include "support/random.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

/// In these, # stands for a new number, and * for more random text.
constexpr std::array simple_parts{R"(\def\K{#})",
                                  R"(\renewcommand{\K}{#})",
                                  R"(\gdef\K{#})",
                                  R"(\global\long\def\K{#})",
                                  R"(\def\L{#})",
                                  R"(\let\K\L )",
                                  R"(\global\let\L=\K )",
                                  R"(\providecommand{\K}{#})",
                                  R"(\setK{#})",
                                  R"(\csdef{K}{#})",
                                  R"(\expandafter\def\csname K\endcsname{#})",
                                  R"(\expandafter\def\expandafter\L\expandafter{\K})",
                                  R"(\fulltrue )",
                                  R"(\fullfalse )",
                                  R"(\global\fulltrue )",
                                  R"(\global\fullfalse )",
                                  R"(\let\iffull\iftrue )",
                                  R"(\toggletrue{long})",
                                  R"(\togglefalse{long})",
                                  R"(\setboolean{full}{true})",
                                  R"($\def\K{#} y=\K$)",
                                  R"(\(\fulltrue\def\K{#} y\))",
                                  R"(\[\def\K{#} y=\K\])",
                                  R"($$\gdef\K{#} y$$)",
                                  R"(\begin{align*}\def\K{#} y&=1\\ x_{#}&=\K\end{align*})",
                                  R"(\begin{eqnarray*}\def\K{#} y&=&1\\ x_{#}&=&\K\end{eqnarray*})",
                                  R"(\begin{tabular}{ll}\def\K{#} a & $x_{#}=\K$\end{tabular})",
                                  R"($\left(\def\K{#} y\right)$ )",
                                  R"(\includecomment{extra})",
                                  R"(\excludecomment{extra})",
                                  "\n\\begin{extra}\n\\gdef\\K{#}\n\\end{extra}\n",
                                  "% \\def\\K{#}\n",
                                  R"(\verb|\def\K{#}|)",
                                  R"(\input{leaf})",
                                  R"(\input{sub/leaf})",
                                  R"(\input leaf )"};
constexpr std::array nesting_parts{R"(text{*})",
                                   R"(\begingroup *\endgroup )",
                                   R"(\bgroup *\egroup )",
                                   R"(\begin{sloppypar}*\end{sloppypar})",
                                   R"(\begin{own}*\end{own})",
                                   R"(\iffull *\else *\fi )",
                                   R"(\unless\iffull *\fi )",
                                   R"(\iffalse *\else *\fi )",
                                   R"(\ifnum 1<2 *\else *\fi )",
                                   R"(\ifodd 4 *\else *\fi )",
                                   R"(\ifcase 1 *\or *\or *\else *\fi )",
                                   R"(\ifx\K\undefined *\else *\fi )",
                                   R"(\iftoggle{long}{*}{*})",
                                   R"(\ifthenelse{\boolean{full}}{*}{*})",
                                   R"(\twice{*})"};
/// The reader cannot follow these, and has to know it.
constexpr std::array opaque_parts{R"(\ifdim 1pt>2pt \def\K{#}\fi )",
                                  R"(\edef\K{\L})",
                                  R"(\appto\K{1})",
                                  R"(\mbox{\def\K{#}})",
                                  R"(\mbox{{\gdef\K{#}}})",
                                  R"(\ifvmode\fulltrue\fi )",
                                  R"(\maybe )"};

class DocumentMaker {
 public:
  /// The packages comment, import and subfiles are not in every installation.
  DocumentMaker(std::uint64_t seed, bool has_packages)
      : random_(seed), has_packages_(has_packages) {}

  std::string write(const testing::TemporaryFolder& folder) {
    for (const std::string place : {"", "sub/", "app/", "app/sub/", "app/deep/"}) {
      folder.write(place + "leaf.tex", filled("\\def\\K{#}%\n", 0, false));
    }
    std::string body;
    for (int section = 0; section < 60; ++section) {
      const std::string name = "part" + std::to_string(section);
      body += filled(R"(\gdef\K{#}\gdef\L{#}\global\fullfalse)", 0, false) +
              (has_packages_ ? "\\includecomment{extra}\n" : "\n");
      const std::string text = random_text(3, false);
      switch (has_packages_ ? random_.integer(0, 5) : -1) {
        case 0:
          folder.write("app/" + name + ".tex", text);
          body += "\\import{app/}{" + name + "}";
          break;
        case 1:
          folder.write("app/deep/" + name + ".tex", text);
          folder.write("app/" + name + ".tex", "\\subimport{deep/}{" + name + "}");
          body += "\\subimport{app/}{" + name + "}";
          break;
        case 2:
          folder.write(
              "app/" + name + ".tex",
              filled(
                  "\\documentclass[../main]{subfiles}\n\\renewcommand{\\K}{#}\n\\begin{document}\n",
                  0, false) +
                  text + "\n\\end{document}\n");
          body += "\\subfile{app/" + name + "}";
          break;
        default: body += text;
      }
      body += probe() + "\n\n";
    }
    return folder.write("main.tex",
                        std::string("\\documentclass{article}") +
                            (has_packages_ ? "\\usepackage{comment,import,subfiles}" : "") + R"(
\usepackage{amsmath,ifthen,etoolbox}
\def\K{1}\def\L{2}\newif\iffull\newtoggle{long}\newcommand{\setK}[1]{\def\K{#1}}\newcommand{\twice}[1]{#1#1}
\newcommand{\maybe}{\ifdim 2pt>1pt \def\K{3}\fi}\newenvironment{own}{\def\L{4}}{\def\K{5}}
\begin{document}\raggedright
)" + body + "\\end{document}\n");
  }

 private:
  template <typename Parts>
  std::string one_of(const Parts& parts) {
    return parts[static_cast<std::size_t>(random_.integer(0, std::ssize(parts) - 1))];
  }

  std::string probe() { return filled(" $x_{#}=\\K$ ", 0, false); }

  std::string random_text(int depth, bool in_argument) {
    std::string text;
    for (auto count = random_.integer(1, 3); count > 0; --count) {
      const auto roll = random_.integer(0, 29);
      const std::string part = roll == 0                ? one_of(opaque_parts)
                               : roll < 12 && depth > 0 ? one_of(nesting_parts)
                                                        : one_of(simple_parts);
      // Verbatim text cannot be an argument, and TeX counts an \if even in a branch that it skips.
      const bool is_fragile = part.find("verb") != std::string::npos ||
                              part.find("{extra}\n") != std::string::npos ||
                              part.starts_with("\\let\\if");
      const bool is_missing = !has_packages_ && part.find("{extra}") != std::string::npos;
      text += is_missing || (is_fragile && (in_argument || depth < 3))
                  ? ""
                  : filled(part, depth - 1, in_argument || part.ends_with("*}"));
      text += random_.integer(0, 1) == 0 ? probe() : "";
    }
    return text;
  }

  std::string filled(std::string_view part, int depth, bool in_argument) {
    std::string text;
    for (std::size_t i = 0; i < part.size(); ++i) {
      const bool is_hole = part[i] == '*' && (i == 0 || !is_ascii_letter(part[i - 1]));
      text += part[i] == '#' ? std::to_string(++last_number_)
              : is_hole      ? random_text(depth, in_argument)
                             : std::string(1, part[i]);
    }
    return text;
  }

  Random random_;
  bool has_packages_;
  int last_number_ = 10;
};

/// For each N, the values in "x_N = value", in order.
using Probes = std::map<std::string, std::vector<std::string>>;

Probes printed_probes(const testing::TemporaryFolder& folder) {
  const testing::RunResult run = testing::run_process(
      {"pdflatex", "-interaction=batchmode", "-halt-on-error", "-no-shell-escape", "main.tex"},
      {.folder = folder.path()});
  const std::string log = run.status == 127 ? "" : testing::read_file(folder.path("main.log"));
  const testing::RunResult text =
      testing::run_process({"pdftotext", "-raw", folder.path("main.pdf"), "-"});
  if (run.status == 127 || text.status == 127 || log.find(".sty' not found") != std::string::npos) {
    testing::skip_test("pdflatex, one of its packages or pdftotext is missing");
  }
  INFO(log.substr(std::min(log.find("\n! "), log.size()), 600));
  REQUIRE(run.status == 0);
  Probes probes;
  const std::regex probe(R"(x\s*(\d+)\s*=\s*(\d+))");
  for (auto match = std::sregex_iterator(text.out.begin(), text.out.end(), probe);
       match != std::sregex_iterator(); ++match) {
    probes[(*match)[1]].push_back((*match)[2]);
  }
  return probes;
}

Probes read_probes(const std::string& main) {
  Probes probes;
  for (const latex::Piece& piece : latex::read_paper(read_source(main)).pieces) {
    for (const latex::Chain& chain :
         piece.maths ? piece.maths->chains : std::vector<latex::Chain>()) {
      const latex::Link& link = chain.links[0];
      if (link.text.starts_with("x_")) {
        probes[link.text.substr(2, link.text.find(' ') - 2)].push_back(
            link.formula ? link.formula->children[1].text : "?");
      }
    }
  }
  return probes;
}

void compare_with_pdflatex(std::uint64_t seed) {
  CAPTURE(seed);
  const testing::TemporaryFolder folder;
  const bool has_packages = testing::run_process({"kpsewhich", "subfiles.sty"}).status == 0;
  const std::string main = DocumentMaker(seed, has_packages).write(folder);
  const Probes printed = printed_probes(folder);
  Probes read = read_probes(main);
  std::size_t agreeing = 0;
  for (const auto& probe : printed) {
    const std::vector<std::string>& values = read[probe.first];
    CAPTURE(probe.first, probe.second, values);
    REQUIRE(values.size() >= probe.second.size());
    // Of a test that it cannot decide, the reader takes both branches, and so may have more.
    for (std::size_t i = 0; values.size() == probe.second.size() && i < values.size(); ++i) {
      CHECK((values[i] == "?" || values[i] == probe.second[i]));
    }
    agreeing += values == probe.second ? 1 : 0;
  }
  CHECK(printed.size() > 100);
  CHECK(agreeing * 10 > printed.size() * 8);
}

TEST_CASE("what is read is what pdflatex prints", "[optional]") {
  for (std::uint64_t seed = 1; seed <= 3; ++seed) {
    compare_with_pdflatex(seed);
  }
}

TEST_CASE("what is read is what pdflatex prints, on many documents", "[.slow][optional]") {
  for (std::uint64_t seed = 4; seed <= 40; ++seed) {
    compare_with_pdflatex(seed);
  }
}

}  // namespace
}  // namespace proviso
