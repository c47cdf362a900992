#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "latex/read.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

/// "tag: chain and chain for range" for each formula, with "?" for one that was not read.
std::string outline_of(const latex::Document& document) {
  std::vector<std::string> formulas;
  for (const latex::Formula& formula : document.formulas) {
    std::string text = formula.tags.empty() ? "" : joined(formula.tags, "/") + ": ";
    text += formula.problem ? "?" : "";
    for (const syntax::Node& chain : formula.chains) {
      text += (&chain == formula.chains.data() ? "" : " and ") + to_text(chain);
    }
    for (const syntax::Node& chain : formula.given) {
      text += " for " + to_text(chain);
    }
    formulas.push_back(text);
  }
  return joined(formulas, " | ");
}

latex::Document document_of(const std::string& text) {
  return latex::read_document(decode_source("paper.tex", text), {}, latex::Files::none);
}

void check_outlines(std::initializer_list<std::pair<const char*, const char*>> examples) {
  for (const auto& example : examples) {
    CAPTURE(example.first);
    CHECK(outline_of(document_of(example.first)) == example.second);
  }
}

std::string repeated(const std::string& text, int count) {
  std::string result;
  for (int i = 0; i < count; ++i) {
    result += text;
  }
  return result;
}

TEST_CASE("every kind of display is found, and nothing else") {
  check_outlines({
      {R"($$a<1$$ \[b<2.\] \begin{equation*}c<3,\end{equation*})", "a < 1 | b < 2 | c < 3"},
      {R"(\begin{eqnarray}a&<&1\\b&<&2\end{eqnarray})", "a < 1 | b < 2"},
      {R"(\begin{gather}a<1\\[2pt]b<2\\\end{gather})", "a < 1 | b < 2"},
      {R"(\begin{alignat}{2}a&<1&\quad b&<2\end{alignat})", "a < 1 and b < 2"},
      {R"(\begin{empheq}[box={\fbox}]{align}a<1\tag{A}\\b<2\tag*{B}\end{empheq})",
       "A: a < 1 | B: b < 2"},
      {R"($$a<1 \eqno(A)$$)", "(A): a < 1"},
      {R"($a$$b$ \(c<1\) $\text{$d$}$ \\[2pt] \$\$ $$e<1$$)", "e < 1"},
      {"% \\[a<1\\]\n5\\% \\[b< % 7\n 2\\]", "b < 2"},
      {R"(\verb|\[| \url{a%b} \begin{verbatim}\[a<1\]\end{verbatim} \[b<2\])", "b < 2"},
      {R"(\begin{comment}\[a<1\]\end{comment}\[b<2\]\end{document}\[c<3\])", "b < 2"},
      {R"(\begin{mystery}a<1\tag{A}\end{mystery})", "A: ?"},
  });
}

TEST_CASE("rows are joined into chains, or kept apart") {
  check_outlines({
      {R"(\begin{align}a&\le b\nonumber\\&<c\tag{A}\\d&<1\tag{B}\end{align})",
       "A: a <= b < c | B: d < 1"},
      {R"(\begin{align}a&\le b\tag{A}\\&<c\tag{B}\end{align})", "A: a <= b | B: b < c"},
      {R"(\begin{align}a&\le b\tag{A}\\&\quad-c\\&\quad\cdot d\end{align})", "A: a <= b - c*d"},
      {R"(\begin{align}&a+b\tag{A}\\&-c\le0\notag\end{align})", "A: a + b - c <= 0"},
      {R"(\begin{align}a<1\tag{A}\\-b<2\tag{B}\end{align})", "A: a < 1 | B: -b < 2"},
      {R"(\begin{align*}a&<1\\-b&<2\\c+d\\&<3\end{align*})", "a < 1 | -b < 2 | c + d < 3"},
      {R"(\begin{multline}\tag{A}a+\left(b\right.\\\left.-c\right)\\(d+1)<1\end{multline})",
       "A: a + (b - c)(d + 1) < 1"},
      {R"(\[\begin{split}a&\le b+\\&c\\&<d\end{split}\tag{A}\])", "A: a <= b + c < d"},
      {R"(\[\tag{A}\begin{aligned}a&<1,\\b&<2\end{aligned}\])", "A: a < 1 and b < 2"},
      {R"(\begin{align}a&\le\sum_{\substack{i\\j}}x\tag{A}\\b&<2\tag{B}\end{align})",
       "A: ? | B: b < 2"},
      {R"(\begin{align}a&\approx1\\b&<2\end{align})", "? | b < 2"},
      {R"(\begin{align}a&<1\\\intertext{and so $x$}b&<2\end{align})", "a < 1 | b < 2"},
      {R"(\[\left\{\begin{array}{l}a<1\\b<2\end{array}\right.\tag{A}\])", "A: a < 1 and b < 2"},
      {R"(\[\begin{cases}a<1\\b<2\end{cases}\]\[a<\begin{cases}1\\2\end{cases}\])",
       "a < 1 and b < 2 | ?"},
      {R"(\[\begin{cases}a<1&\text{if }x>0\\b<2\end{cases}\])", "?"},
      {R"(\begin{multline}a+\\+b<1\end{multline})", "a + b < 1"},
      {R"(\begin{align}a&<1\tag{A}\\\text{or}\quad b&<2\end{align})", "A: a < 1 or b < 2"},
      {R"(\begin{align}a&<1\lor{}\\b&<2\tag{A}\end{align})", "A: a < 1 or b < 2"},
      {R"(\[\begin{aligned}a&<1\lor c<1\\b&<2\end{aligned}\])", "?"},
      {R"(\begin{align}a&<1\quad(\text{or } c<1)\\b&<2\end{align})", "? | b < 2"},
      // These may go on, or start anew.
      {R"(\begin{align}a&\le b\tag{A}\\&\quad(1+c)\end{align})", "A: ?"},
      {R"(\begin{align}a&\le b\tag{A}\\&\quad-c\le d\end{align})", "A: ?"},
      {R"(\begin{align}a&\le b-\\&-c\end{align})", "?"},
  });
}

TEST_CASE("remarks are set aside, and ranges are kept") {
  check_outlines({
      {R"(\[a\ge0\ \text{(always holds)}\])", "a >= 0"},
      {R"(\[a\le b,\qquad\text{since $\sum x<1$.}\])", "a <= b"},
      {R"(\[a\le b\quad\text{trivially}\])", "a <= b"},
      {R"(\[a\le m\quad\text{for all } m\ge4.\])", "a <= m for m >= 4"},
      {R"(\[a\le m\quad\mbox{if $m\ge4$ and $a>0$}\])", "a <= m for m >= 4 for a > 0"},
      {R"(\[a\le x\qquad(0<x<1)\])", "a <= x for 0 < x < 1"},
      {R"(\[\forall x\in[0,1]:\ a\le x\])", "a <= x for 0 <= x <= 1"},
      {R"(\[a\le x,\quad\forall x\in S\])", "a <= x"},
      {R"(\[a\le k\quad\text{for each }k\in\{1,\dots,3\}\])",
       "a <= k for k = floor(k) for 1 <= k <= 3"},
      {R"(\[a\le n\quad\text{for odd }n\])", "a <= n for n = floor(n) for mod(n, 2) = 1"},
      {R"(\[a<1\quad\text{and}\quad b<2\])", "a < 1 and b < 2"},
      {R"(\begin{align*}\text{maximize } & x+y\\\text{s.t. } & x\le1\\&y\le2\end{align*})",
       "? | x <= 1 | y <= 2"},
      {R"(\begin{align}a&\le b&&\text{by Lemma 2}\\&\le c&&(3)\end{align})", "a <= b <= c"},
      {R"(\[\text{if } a<1\text{ then } b<2\])", "?"},
  });
}

TEST_CASE("macros are expanded as TeX expands them") {
  check_outlines({
      {R"(\newcommand{\low}[2][1]{\frac{#1}{#2}}\[\low m<\low[2]{m+1}\])", "1/m < 2/(m + 1)"},
      {R"(\newcommand\low{m-1}\[2\low<\frac\low2+\frac1\low\])", "2m - 1 < (m - 1)/2 + 1/(m - 1)"},
      {R"(\def\be{\begin{equation}}\def\ee{\end{equation}}\be a<1\ee)", "a < 1"},
      {R"(\def\bal#1\eal{\begin{align}#1\end{align}}\bal a&<1\\b&<2\eal)", "a < 1 | b < 2"},
      {R"(\def\({\left(}\def\){\right)}\[2\(a+1\)<1\])", "2(a + 1) < 1"},
      {R"(\newenvironment{cond}[1]{\begin{equation}\tag{C #1}}{\end{equation}}
          \begin{cond}{7}a<1\end{cond})",
       "C 7: a < 1"},
      {R"(\newenvironment{rows}{\align}{\endalign}\begin{rows}a<1\\b<2\end{rows})",
       "a < 1 | b < 2"},
      {R"(\let\old\log\renewcommand{\log}{\old_2}\[\log n<1\])", "log2(n) < 1"},
      {R"(\DeclareMathOperator{\opt}{OPT}\DeclarePairedDelimiter\abs{\lvert}{\rvert}
          \[\abs*{a}+\abs[\big]{b}<2\opt\])",
       "abs(a) + abs(b) < 2OPT"},
      {R"(\NewDocumentCommand{\p}{O{2} m}{#2^{#1}}\[\p a<\p[3]b\])", "a^2 < b^3"},
      {R"(\def\c{1}\providecommand{\c}{2}{\def\c{3}\[a<\c\]}\[a<\c\]
          \begin{proof}\renewcommand{\c}{4}\[a<\c\]\end{proof}\[a<\c\])",
       "a < 3 | a < 1 | a < 4 | a < 1"},
      {R"(\newcommand{\ignore}[1]{}\ignore{\[a<1\]}\newcommand{\unused}{\[b<2\]}\[c<3\])", "c < 3"},
      {R"(\newcounter{c}\def\next{\refstepcounter{c}\tag{C\thec}}\[a<1\next\]\[b<2\next\])",
       "C1: a < 1 | C2: b < 2"},
      {R"(\makeatletter\def\c{\@ifstar{1}{2}}\makeatother\[a<\c\]\c)", "?"},
      {R"(\def\low{m-1}\[\sqrt[3]\low<\sqrt\low\])", "cbrt(m - 1) < sqrt(m) - 1"},
      {R"(\def\c{1}$\def\c{2}y$\[\def\c{3}y<1\]\bgroup\def\c{4}\egroup\[a<\c\])", "y < 1 | a < 1"},
      {R"(\def\c{1}\AtBeginDocument{\def\c{2}}\def\c{3}\begin{document}\[a<\c\])", "a < 2"},
      {R"(\[\Delta\Phi+\phi(x+1)<3\])", "DeltaPhi + phi*(x + 1) < 3"},
      {R"(\ifthenelse{\x}{\def\c{1}}{\def\c{2}}\[a<\c\])", "?"},
  });
}

TEST_CASE("only the branches that TeX prints are read") {
  check_outlines({
      {R"(\iffalse\[a<1\]\iftrue\fi\else\[b<2\]\fi)", "b < 2"},
      {R"(\newif\iffull\fulltrue\iffull\[a<1\]\else\[b<2\]\fi\fullfalse\[c<\iffull3\else4\fi\])",
       "a < 1 | c < 4"},
      {R"(\iftrue\ifanon\[a<1\]\else\[b<2\]\fi\else\ifanon\fi\[c<3\]\fi)", "a < 1 | b < 2"},
      {R"(\newif\iffull{\fulltrue}\unless\iffull\[a<1\]\else\[b<2\]\fi)", "a < 1"},
      {R"(\excludecomment{full}\includecomment{full}\begin{full}\[a<1\]\end{full})", "a < 1"},
      {R"({\excludecomment{full}}\begin{full}\[a<1\]\end{full})", "a < 1"},
      {R"(\includeonly{}\include{gone}\[a<1\])", "a < 1"},
      {R"(\def\full{0}\ifnum\full=1 \[a<1\]\else\[b<2\]\fi)", "b < 2"},
      {R"(\def\e{\ifmmode\epsilon\else$\epsilon$\fi}\e\[\e<1\])", "epsilon < 1"},
      {R"(\ifx\a\b\[a<1\]\else\[b<2\]\fi\[c<\ifx\a\b1\else2\fi\])", "a < 1 | b < 2 | ?"},
  });
}

TEST_CASE("files and packages are followed, and formulas know their place") {
  const testing::TemporaryFolder folder;
  folder.write("mine.sty",
               "\\def\\my@half{\\frac12}\\let\\nc\\newcommand\\nc{\\half}{\\my@half}\\[x<1\\]");
  folder.write("parts/one.tex", "\n\\[\n  \\half<a\\]\\input parts/two\n\\endinput\n\\[y<1\\]");
  folder.write("parts/two.tex", "\\[b<2\\]");
  folder.write("three.tex", "\\documentclass{subfiles}\\begin{document}\\[c<3\\]\\end{document}");
  const latex::Document document = latex::read_document(read_source(folder.write(
      "paper.tex",
      "\\usepackage[x]{amsmath, mine}\\input{glyphtounicode}\\def\\dir{parts}\\begin{document}\n"
      "\\include{\\dir/one}%\\input{missing}\n\\subfile{three.tex}\\[d<4\\]\\end{document}")));
  REQUIRE(outline_of(document) == "1/2 < a | b < 2 | c < 3 | d < 4");
  CHECK(to_string(document.formulas[0].position) == folder.path("parts/one.tex") + ":3:3");
  CHECK(to_string(document.formulas[3].position) == folder.path("paper.tex") + ":3:22");
  CHECK(document.warnings.size() == 1);

  folder.write("b.tex", "\\input{./a}");
  const std::string first = folder.write("a.tex", "\\input{b}");
  CHECK_THROWS_WITH(latex::read_document(read_source(first)),
                    "the files input each other in a cycle: " + first + " -> " +
                        folder.path("b.tex") + " -> " + first);
  CHECK_THROWS_WITH(document_of("\\input{" + folder.path("three") + "}"),
                    "cannot find the file '" + folder.path("three") + "'");
}

TEST_CASE("what never ends is an error, since it would hide formulas") {
  for (const char* text : {R"(\[a<1)", R"(\begin{align}a<1\end{equation})", R"(\iffalse\[a<1\])",
                           R"(\def\f#1{}\f{\[a<1\])", R"(\begin{comment}\[a<1\])"}) {
    CAPTURE(text);
    CHECK_THROWS_AS(document_of(text), InputError);
  }
}

TEST_CASE("macro bombs and deep nesting are refused") {
  std::string doubling = R"(\def\a{x})";
  for (char name = 'b'; name <= 'z'; ++name) {
    const std::string last{'\\', static_cast<char>(name - 1)};
    doubling += std::string("\\def\\") + name + "{" + repeated(last, 4) + "}";
  }
  for (const std::string& text :
       {doubling + "\\z", doubling + "\\[\\z\\]", std::string(R"(\def\a{\a}\a)"),
        std::string(R"(\def\a#1{\a{#1#1}}\a x)"), std::string(R"(\def\a{\a\a}\input{\a})"),
        repeated("{", 5000), "\\[" + repeated("(", 5000) + "\\]",
        "\\[" + repeated("-", 5000) + "1\\]",
        "\\[" + repeated("\\sqrt{", 300) + "x" + repeated("}", 300) + "\\]",
        "\\[" + repeated("\\log", 5000) + " x\\]", "\\[" + repeated("\\rm ", 5000) + "+\\]"}) {
    CAPTURE(text.substr(0, 40));
    CHECK_THROWS_AS(document_of(text), TooLarge);
  }

  const testing::TemporaryFolder folder;
  for (int i = 0; i < 30; ++i) {
    folder.write(std::to_string(i) + ".tex", repeated("\\input{" + std::to_string(i + 1) + "}", 2));
  }
  folder.write("30.tex", "");
  CHECK_THROWS_AS(latex::read_document(read_source(folder.path("0.tex"))), TooLarge);
}

}  // namespace
}  // namespace proviso
