#include "report/typeset/latex_text.hpp"

#include <fmt/format.h>

#include <map>

#include "language/spelling.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// At the start of a row, a bare [ or * would be an argument of the line break before it.
std::string_view latex_text_special(char32_t character) {
  // clang-format off
  static const std::map<char32_t, std::string_view> specials{
      {'\\', "\\textbackslash{}"}, {'{', "\\{"}, {'}', "\\}"}, {'_', "\\_"}, {'%', "\\%"},
      {'&', "\\&"}, {'#', "\\#"}, {'$', "\\$"}, {'^', "\\textasciicircum{}"},
      {'~', "\\textasciitilde{}"}, {'<', "\\textless{}"}, {'>', "\\textgreater{}"},
      {'|', "\\textbar{}"}, {'"', "{''}"}, {'`', "{`}"}, {'[', "{[}"}, {']', "{]}"}, {'*', "{*}"},
      {U'–', "{--}"}, {U'—', "{---}"}, {U'‘', "{`}"}, {U'’', "{'}"}, {U'“', "{``}"}, {U'”', "{''}"},
      {U'…', "\\dots{}"}, {U'\u00A0', "~"}};
  // clang-format on
  const auto found = specials.find(character);
  return found == specials.end() ? "" : found->second;
}

bool is_among(char32_t character, std::u32string_view list) {
  return list.find(character) != std::u32string_view::npos;
}

std::string latex_character(char32_t c) {
  if (const std::string_view special = latex_text_special(c); !special.empty()) {
    return std::string(special);
  }
  if (const std::string_view symbol = latex_math_symbol(c); !symbol.empty()) {
    return fmt::format("\\ensuremath{{{}}}", symbol);
  }
  if (const auto raised = syntax::superscript_spelling(c)) {
    return fmt::format("\\ensuremath{{{{}}^{{{}}}}}", *raised);
  }
  if (c >= U'₀' && c <= U'₉') {
    return fmt::format("\\ensuremath{{{{}}_{{{}}}}}", static_cast<unsigned>(c - U'₀'));
  }
  if (c < ' ' || (c >= 0x7F && c < 0xA0)) {
    return " ";
  }
  std::string text;
  append_character(text, c);
  if (is_among(c, U"ÐðÞþĐđŊŋĄąĘęĮįŲų«»‹›„‚")) {
    return "{\\fontencoding{T1}\\selectfont " + text + "}";
  }
  if ((c <= U'ž' && !is_among(c, U"ĦħĸĿŀŉŦŧ")) || is_among(c, U"ȘșȚț€†‡•™")) {
    return text;
  }
  // Only the engines that read Unicode define \Umathchar.
  return fmt::format("{{\\ifdefined\\Umathchar {}\\else[U+{:04X}]\\fi}}", text,
                     static_cast<unsigned>(c));
}

}  // namespace

std::string_view latex_math_symbol(char32_t character) {
  // clang-format off
  static const std::map<char32_t, std::string_view> symbols{
      {U'α', "\\alpha"}, {U'β', "\\beta"}, {U'γ', "\\gamma"}, {U'δ', "\\delta"},
      {U'ε', "\\varepsilon"}, {U'ϵ', "\\epsilon"}, {U'ζ', "\\zeta"}, {U'η', "\\eta"},
      {U'θ', "\\theta"}, {U'ϑ', "\\vartheta"}, {U'ι', "\\iota"}, {U'κ', "\\kappa"},
      {U'λ', "\\lambda"}, {U'μ', "\\mu"}, {U'µ', "\\mu"}, {U'ν', "\\nu"}, {U'ξ', "\\xi"},
      {U'π', "\\pi"}, {U'ρ', "\\rho"}, {U'ϱ', "\\varrho"}, {U'σ', "\\sigma"}, {U'ς', "\\varsigma"},
      {U'τ', "\\tau"}, {U'υ', "\\upsilon"}, {U'φ', "\\varphi"}, {U'ϕ', "\\phi"}, {U'χ', "\\chi"},
      {U'ψ', "\\psi"}, {U'ω', "\\omega"}, {U'Γ', "\\Gamma"}, {U'Δ', "\\Delta"}, {U'∆', "\\Delta"},
      {U'Θ', "\\Theta"}, {U'Λ', "\\Lambda"}, {U'Ξ', "\\Xi"}, {U'Π', "\\Pi"}, {U'Σ', "\\Sigma"},
      {U'Υ', "\\Upsilon"}, {U'Φ', "\\Phi"}, {U'Ψ', "\\Psi"}, {U'Ω', "\\Omega"}, {U'ℓ', "\\ell"},
      {U'≤', "\\le"}, {U'⩽', "\\le"}, {U'≥', "\\ge"}, {U'⩾', "\\ge"}, {U'≠', "\\ne"},
      {U'≈', "\\approx"}, {U'∼', "\\sim"}, {U'≡', "\\equiv"}, {U'≪', "\\ll"}, {U'≫', "\\gg"},
      {U'∝', "\\propto"}, {U'⋅', "\\cdot"}, {U'·', "\\cdot"}, {U'×', "\\times"}, {U'÷', "\\div"},
      {U'±', "\\pm"}, {U'∓', "\\mp"}, {U'∞', "\\infty"}, {U'∈', "\\in"}, {U'∉', "\\notin"},
      {U'⊂', "\\subset"}, {U'⊆', "\\subseteq"}, {U'⊃', "\\supset"}, {U'⊇', "\\supseteq"},
      {U'∪', "\\cup"}, {U'∩', "\\cap"}, {U'∅', "\\emptyset"}, {U'∀', "\\forall"},
      {U'∃', "\\exists"}, {U'¬', "\\neg"}, {U'∧', "\\wedge"}, {U'∨', "\\vee"}, {U'→', "\\to"},
      {U'←', "\\leftarrow"}, {U'↔', "\\leftrightarrow"}, {U'⇒', "\\Rightarrow"},
      {U'⇐', "\\Leftarrow"}, {U'⇔', "\\Leftrightarrow"}, {U'↦', "\\mapsto"}, {U'∑', "\\sum"},
      {U'∏', "\\prod"}, {U'∫', "\\int"}, {U'∂', "\\partial"}, {U'∇', "\\nabla"}, {U'√', "\\surd"},
      {U'∘', "\\circ"}, {U'∣', "\\vert"}, {U'⌊', "\\lfloor"}, {U'⌋', "\\rfloor"}, {U'⌈', "\\lceil"},
      {U'⌉', "\\rceil"}, {U'⟨', "\\langle"}, {U'⟩', "\\rangle"}, {U'ℕ', "\\mathbf{N}"},
      {U'ℤ', "\\mathbf{Z}"}, {U'ℚ', "\\mathbf{Q}"}, {U'ℝ', "\\mathbf{R}"}, {U'−', "-"},
      {U'′', "{}'"}, {U'ο', "o"}};
  // clang-format on
  const auto found = symbols.find(character);
  return found == symbols.end() ? "" : found->second;
}

std::string latex_escaped(std::string_view text) {
  std::string result;
  for (std::size_t offset = 0; offset < text.size();) {
    const char32_t c = next_character(text, offset);
    // Two of these in a row would print as one dash or quotation mark.
    if (is_among(c, U"-,'") && result.ends_with(static_cast<char>(c))) {
      result += "{}";
    }
    const bool opens_quotation = c == '"' && (result.empty() || result.back() == ' ');
    result += latex_character(opens_quotation ? U'“' : c);
  }
  return result;
}

std::string latex_document(const std::string& preamble, const std::string& box) {
  return "\\documentclass{article}\n" + preamble + R"(\newsavebox\content
\begin{document}
\begin{lrbox}{\content}%
)" + box +
         R"(\end{lrbox}
\ifdefined\pdfpagewidth\else\let\pdfpagewidth\pagewidth\let\pdfpageheight\pageheight\fi
\pdfpagewidth=\dimexpr\wd\content+12pt\relax
\pdfpageheight=\dimexpr\ht\content+\dp\content+12pt\relax
\hoffset=\dimexpr6pt-1in\relax
\voffset=\hoffset
\shipout\vbox{\box\content}
\end{document}
)";
}

}  // namespace proviso::report
