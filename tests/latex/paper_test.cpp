#include "latex/paper.hpp"

#include <map>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "latex/quantities.hpp"
#include "outline.hpp"
#include "support/random.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using latex::Piece;
using testing::paper_of;

std::vector<std::pair<std::string, std::string>> step_examples() {
  std::vector<std::pair<std::string, std::string>> examples;
  for (const std::string& line :
       split_at(testing::read_file(testing::source_path("tests/latex/steps.tsv")), '\n')) {
    if (const std::vector<std::string> cells = split_at(line, '\t'); cells.size() == 2) {
      examples.emplace_back(cells[0], cells[1]);
    }
  }
  return examples;
}

std::string prose_of(const latex::Paper& paper) {
  std::vector<std::string> items;
  for (const Piece& piece : paper.pieces) {
    switch (piece.kind) {
      case Piece::Kind::word:
      case Piece::Kind::punctuation: items.push_back(piece.text); break;
      case Piece::Kind::sentence_end: items.emplace_back("."); break;
      case Piece::Kind::paragraph_end: items.emplace_back("/"); break;
      case Piece::Kind::item: items.emplace_back("-"); break;
      case Piece::Kind::begin: items.push_back("<" + piece.title + ">"); break;
      case Piece::Kind::end: items.push_back("</" + piece.text + ">"); break;
      case Piece::Kind::heading: items.push_back("#" + piece.text); break;
      case Piece::Kind::label: items.push_back("@" + piece.text); break;
      case Piece::Kind::reference: items.push_back("->" + piece.text); break;
      case Piece::Kind::comment: items.push_back("%(" + piece.text + ")"); break;
      case Piece::Kind::maths: items.emplace_back(piece.maths->is_display ? "$$" : "$"); break;
    }
  }
  return joined(items, " ");
}

std::vector<latex::Link> links_of(const std::string& text) {
  return paper_of(text).pieces.at(0).maths->chains.at(0).links;
}

syntax::Node left_side_of(const std::string& formula) {
  return links_of("$" + formula + " = 1$").at(0).formula.value_or(syntax::Node{}).children.at(0);
}

TEST_CASE("the steps of each example are read as it says") {
  const auto examples = step_examples();
  REQUIRE(examples.size() > 80);
  for (const auto& example : examples) {
    CAPTURE(example.first);
    CHECK(testing::steps_in(example.first) == example.second);
  }
}

TEST_CASE("words, sentences and environments come in the order of printing") {
  CHECK(
      prose_of(paper_of(R"(\newtheorem{lem}[thm]{Lemma}\title{Not $this$}
% proviso: integer n in 1..inf
\newenvironment{pf}{\emph{Proof.}}{}\begin{document}\section*{One}
\begin{lem}[Tail]\label{a} Let~$k$ be non-negative, i.e., at least 0.5\footnote{See \cite[p. 3]{x}.}
\[k>1.\] By \eqref{b} it holds.\end{lem}

\iffalse
% proviso: hidden
\fi\begin{pf}\item Erd\H{o}s \[a< %% Proviso: skip
b\]\end{pf}\end{document})")) ==
      "%(integer n in 1..inf) / #section <lemma> [ Tail ] @a Let $ be non-negative , i.e. , at "
      "least "
      "0.5 <footnote> See -> . </footnote> $$ . By ->b it holds . </lem> / <pf> Proof . / - Erd os "
      "%(skip) $$ </pf>");
  CHECK(prose_of(paper_of("\\def\\both#1{#1}\\both{a\n% proviso: x\nb} \\begin{proof} c")) ==
        "a %(x) b <proof> c </proof>");
}

TEST_CASE("a link knows its place, its reasons and its guesses") {
  const std::vector<latex::Link> links = links_of(R"(\begin{align}c &\overset{(a)}{=} \log n \\
  &\le c(x+1) \tag{as $x > 0$}\\
  &< O(y) && \text{by Lemma 2}\end{align})");
  REQUIRE(links.size() == 3);
  CHECK(links[0].remarks == std::vector<std::string>{"(a)"});
  CHECK(links[0].assumes_natural_log);
  CHECK(to_string(links[1].position) == "paper.tex:2:4");
  CHECK(links[1].guesses == std::vector<std::string>{"c(...) is read as a product"});
  REQUIRE(links[1].reasons.size() == 1);
  CHECK(links[1].reasons[0].text == "x > 0");
  CHECK(links[2].text == "c(x + 1) < O(y)");
  CHECK(links[2].remarks == std::vector<std::string>{"by Lemma 2"});
  CHECK(links[2].names == std::vector<std::string>{"c", "x", "O", "y"});
  CHECK(links[2].problem.value_or(latex::Note{}).text == "it has asymptotic notation (O)");

  CHECK(to_text(links_of("$x = 0.25$")[0].tolerated.value_or(syntax::Node{})) == "0.24 < x < 0.26");
  const latex::Paper program = paper_of(R"(\begin{align}\text{s.t. }&x\le1\\&y\le2\end{align})");
  CHECK(program.pieces[0].maths->chains.at(1).is_constraint);
}

TEST_CASE("a quantity has a sort, and becomes a name") {
  using enum latex::Sort;
  for (const auto& example :
       std::map<std::string, latex::Sort>{{"f(x, 2)", value},
                                          {"T_i(n)", indexed},
                                          {"H_{n+1}", indexed},
                                          {R"(\Pr_{x}[A \cap B])", probability},
                                          {R"(\mathbf{1}[x > 0])", probability},
                                          {"|S|", size},
                                          {R"(\|x\|)", size},
                                          {R"(\mathbb E[X])", other},
                                          {R"(\sum_j p_j)", other},
                                          {R"(f(S \cup T))", other}}) {
    CAPTURE(example.first);
    CHECK(latex::sort_of(left_side_of(example.first)) == example.second);
  }
  CHECK(latex::function_of(left_side_of("f(x)")) == "f");

  // What depends on the variable of a sum cannot be taken out of it.
  for (const auto& example : std::map<std::string, std::string>{
           {R"(\sum_{i=1}^n i \Pr[A])", "Pr[A]"},
           {R"(\sum_{i=1}^n \Pr[X_i > 1])", "sum(i in 1..n, Pr[X_i > 1])"},
           {R"(\sum_{i=1}^n x_{ikt})", "sum(i in 1..n, x_{i, k, t})"},
           {R"(\sum_{i=1}^n \Pr[\text{job i is late}])", "sum(i in 1..n, Pr[job i is late]_i)"},
           {R"(\sum_{u=1}^n \sum_{(u,v) \in E} 1)", "sum(u in 1..n, (sum_{(u, v) in E} 1))"}}) {
    CAPTURE(example.first);
    std::map<std::string, syntax::Node> replaced;
    latex::with_names_for_quantities(left_side_of(example.first), replaced);
    REQUIRE(replaced.size() == 1);
    CHECK(replaced.begin()->first == example.second);
  }
}

TEST_CASE("a formula without an end is a warning, but the dollars of a column are not") {
  CHECK(paper_of(R"({$1 < 2} and so on)").warnings.size() == 1);
  CHECK(paper_of(R"(\begin{tabular}{>{$}c<{$}} x \end{tabular})").warnings.empty());
}

TEST_CASE("a missing file is a warning, and a preamble can be loaded") {
  const latex::Paper paper = paper_of(R"(\input{made-by-make} \[ 1 + x \le e^x \])");
  REQUIRE(paper.warnings.size() == 1);
  CHECK(paper.warnings[0].text == "cannot find the file 'made-by-make', so it is left out");
  CHECK(prose_of(paper) == "$$");

  const testing::TemporaryFolder folder;
  folder.write("book/macros.tex", "\\def\\K{2}\\newtheorem{lem}{Lemma}");
  const latex::Options options{
      .preamble = read_source(
          folder.write("book/main.tex",
                       "\\input{macros}Text $1<2$\\begin{document}\\def\\K{3}\\end{document}"))};
  const auto chapter =
      read_source(folder.write("chapter.tex", "\\begin{lem}\\[x<\\K\\]\\end{lem}"));
  const latex::Paper with_preamble = latex::read_paper(chapter, options);
  REQUIRE(prose_of(with_preamble) == "<lemma> $$ </lem>");
  CHECK(testing::outline_of(*with_preamble.pieces[1].maths) == "x < 2");
  CHECK(to_text(latex::read_document(chapter, options).formulas.at(0).chains.at(0)) == "x < 2");

  const auto part = read_source(
      folder.write("book/part.tex",
                   "\\documentclass[main]{subfiles}\\begin{document}\\[x<\\K\\]\\end{document}"));
  CHECK(testing::outline_of(*latex::read_paper(part).pieces.at(0).maths) == "x < 2");
}

TEST_CASE("a damaged example is read or refused, and its links stay whole") {
  const auto examples = step_examples();
  Random random(16);
  const auto slice = [&] {
    const std::string& text =
        examples[static_cast<std::size_t>(random.integer(0, std::ssize(examples) - 1))].first;
    return std::pair(text, static_cast<std::size_t>(random.integer(0, std::ssize(text))));
  };
  for (int round = 0; round < 3000; ++round) {
    const auto first = slice();
    const auto second = slice();
    const std::string text =
        first.first.substr(0, first.second) +
        second.first.substr(second.second, round % 2 == 0 ? 0 : 12) +
        first.first.substr(std::min(first.first.size(), first.second + second.second % 7));
    CAPTURE(text);
    try {
      for (const Piece& piece : paper_of(text).pieces) {
        for (const latex::Chain& chain :
             piece.maths ? piece.maths->chains : std::vector<latex::Chain>()) {
          REQUIRE(!chain.links.empty());
          for (const latex::Link& link : chain.links) {
            REQUIRE(!(link.problem && link.formula));
            REQUIRE((!link.formula || syntax::is_formula(*link.formula)));
          }
        }
      }
    } catch (const InputError& error) {
      REQUIRE(error.position().line > 0);
    }
  }
}

TEST_CASE("deep nesting in a step is refused") {
  const auto nested = [](const std::string& before, const std::string& after) {
    std::string text = "x";
    for (int level = 0; level < 1000; ++level) {
      text.insert(0, before).append(after);
    }
    return "\\[" + text + " < 1\\]";
  };
  for (const std::string& text :
       {nested("f(", ")"), nested("\\sum_i ", ""), nested("\\left|", "\\right|"),
        nested("x_{", "}"), nested("\\overset{", "}{=}"), nested("\\mathbb{E}", "")}) {
    CAPTURE(text.substr(0, 40));
    CHECK_THROWS_AS(paper_of(text), TooLarge);
  }
}

}  // namespace
}  // namespace proviso
