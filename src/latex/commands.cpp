#include "latex/commands.hpp"

#include <algorithm>
#include <deque>
#include <string>
#include <unordered_map>

#include "expr/function.hpp"
#include "language/spelling.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

struct CommandRow {
  Role role;
  /// If empty for a letter or a function, each command's own name.
  std::string_view value;
  /// Separated by spaces.
  std::string_view commands;
  std::string_view mark{};
};

constexpr CommandRow command_rows[] = {
    {Role::letter, "",
     R"(\alpha \beta \gamma \delta \epsilon \varepsilon \zeta \eta \theta \vartheta \iota \kappa )"
     R"(\lambda \mu \nu \xi \omicron \pi \varpi \rho \varrho \sigma \varsigma \tau \upsilon \phi )"
     R"(\varphi \chi \psi \omega \varkappa \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Upsilon )"
     R"(\Phi \Psi \Omega \varGamma \varDelta \varTheta \varLambda \varPhi \varPsi \varOmega \ell )"
     R"(\hbar)"},
    {Role::function, "", R"(\ln \lg)"},
    {Role::symbol, "+", "+"},
    {Role::symbol, "-", "-"},
    {Role::symbol, "*", R"(* \ast \cdotp \centerdot)"},
    {Role::symbol, "/", R"(/ \div \slash)"},
    {Role::symbol, "<", "<"},
    {Role::symbol, ">", ">"},
    {Role::symbol, "=", "="},
    {Role::symbol, "<=", R"(\leqq \eqslantless)"},
    {Role::symbol, ">=", R"(\geqq \eqslantgtr)"},
    {Role::symbol, ",", ", ;"},
    {Role::symbol, ".", "."},
    {Role::symbol, ":", R"(: \colon \vcentcolon)"},
    {Role::symbol, "and", R"(\land)"},
    {Role::symbol, "or", R"(\lor)"},
    {Role::symbol, "not", R"(\lnot \neg)"},
    {Role::symbol, "in", R"(\in ∈)"},
    {Role::symbol, "inf", R"(\infty ∞)"},
    {Role::symbol, "forall", R"(\forall ∀)"},
    {Role::symbol, "|", R"(| \vert)"},
    {Role::open, "(", R"(( \lparen)"},
    {Role::close, "(", R"() \rparen)"},
    {Role::open, "[", R"([ \lbrack \llbracket)"},
    {Role::close, "[", R"(] \rbrack \rrbracket)"},
    {Role::open, "\\{", R"(\{ \lbrace)"},
    {Role::close, "\\{", R"(\} \rbrace)"},
    {Role::open, "|", R"(\lvert)"},
    {Role::close, "|", R"(\rvert)"},
    {Role::open, "floor", R"(\lfloor ⌊)"},
    {Role::close, "floor", R"(\rfloor ⌋)"},
    {Role::open, "ceil", R"(\lceil ⌈)"},
    {Role::close, "ceil", R"(\rceil ⌉)"},
    {Role::size, "open", R"(\left \mleft \bigl \Bigl \biggl \Biggl)"},
    {Role::size, "close", R"(\right \mright \bigr \Bigr \biggr \Biggr)"},
    {Role::size, "", R"(\big \Big \bigg \Bigg \bigm \Bigm \biggm \Biggm \middle)"},
    {Role::ignored, "",
     R"($ \( \) \! \/ \- \displaystyle \textstyle \scriptstyle \scriptscriptstyle \limits )"
     R"(\nolimits \relax \protect \xspace \ensuremath \boxed \Aboxed \smash \lefteqn \shoveleft )"
     R"(\shoveright \mathclap \mathllap \mathrlap \mathop \mathrel \mathbin \mathord \mathopen )"
     R"(\mathclose \mathinner \mathpunct \allowbreak \nobreak \qedhere \qed \strut \mathstrut )"
     R"(\small \footnotesize \scriptsize \tiny \normalsize \large \Large \boldmath \unboldmath )"
     R"(\negthinspace \negmedspace \negthickspace \begingroup \endgroup \ignorespaces \centering )"
     R"(\ignorespacesafterend \unskip \noindent \allowdisplaybreaks \footnotemark \normalfont )"
     R"(\upshape \bfseries \itshape \IEEEyesnumber \IEEEyessubnumber \leavevmode \medskip )"
     R"(\smallskip \bigskip \underbrace \overbrace \displaybreak \MoveEqLeft )"
     R"(\mathlarger \mathsmaller \bgroup \egroup \nolinebreak \linebreak \hline)"},
    {Role::space, "", R"(~ \; \: \> \enspace \enskip \thickspace \medspace \space)"},
    {Role::gap, "", R"(& \quad \qquad \hfill \hfil)"},
    {Role::hidden, "",
     R"(\color \vphantom \vspace \footnote \index \marginpar \noalign \raisetag \intertext )"
     R"(\shortintertext)"},
    {Role::hidden, "gap", R"(\hspace \mspace \phantom \hphantom)"},
    {Role::second_argument, "", R"(\textcolor \mathcolor \colorbox \scalebox \raisebox)"},
    {Role::font, "", R"(\mathrm \mathit \mathsf \mathtt \mathnormal \mathsc \operatorname)"},
    {Role::font, "bold", R"(\mathbf \boldsymbol \bm \pmb)"},
    {Role::font, "cal", R"(\mathcal)"},
    {Role::font, "scr", R"(\mathscr)"},
    {Role::font, "frak", R"(\mathfrak)"},
    {Role::font_switch, "", R"(\rm \it \sf \tt \sc)"},
    {Role::font_switch, "bold", R"(\bf)"},
    {Role::font_switch, "cal", R"(\cal)"},
    {Role::text, "",
     R"(\text \mbox \hbox \fbox \textrm \textit \textbf \textsf \texttt \textsc \textup \textsl )"
     R"(\textnormal \emph)"},
    {Role::accent, "hat", R"(\hat \widehat)"},
    {Role::accent, "bar", R"(\bar \overline)"},
    {Role::accent, "tilde", R"(\tilde \widetilde)"},
    {Role::accent, "check", R"(\check)"},
    {Role::accent, "under", R"(\underline)"},
    {Role::fraction, "", R"(\frac \dfrac \tfrac \cfrac \nicefrac \sfrac)"},
    {Role::refused, "a sum", R"(\sum ∑)", "sum"},
    {Role::refused, "a product over a range", R"(\prod ∏)", "prod"},
    {Role::refused, "an integral", R"(\int ∫)", "integral"},
    {Role::refused, "an integral", R"(\iint \iiint \oint)"},
    {Role::refused, "a limit", R"(\lim)", "lim"},
    {Role::refused, "a limit", R"(\limsup)", "limsup"},
    {Role::refused, "a limit", R"(\liminf)", "liminf"},
    {Role::refused, "an extremum over a range", R"(\sup)", "sup"},
    {Role::refused, "an extremum over a range", R"(\inf)", "infimum"},
    {Role::refused, "an extremum over a range", R"(\arg)"},
    {Role::refused, "a probability", R"(\Pr)", "word"},
    {Role::refused, "a probability, an expectation or a set", R"(\mathbb \mathbbm \mathds \Bbb)",
     "blackboard"},
    {Role::refused, "a derivative", R"(\partial \nabla \dot \ddot)"},
    {Role::refused, "a binomial coefficient", R"(\binom \dbinom \tbinom)", "binomial"},
    {Role::refused, "a binomial coefficient", R"(\choose)"},
    {Role::refused, "a factorial", "!", "!"},
    {Role::refused, "an ellipsis", R"(\dots \ldots \cdots \dotsc \dotsb \dotsm \hdots …)", "..."},
    {Role::refused, "an ellipsis", R"(\vdots \ddots)"},
    {Role::refused, "a norm", R"(\| \Vert \lVert \rVert)", "||"},
    {Role::refused, "a vector or an inner product", R"(\langle \rangle)", "angle"},
    {Role::refused, "a vector or an inner product", R"(\vec)", "vector"},
    {Role::refused, "a vector or an inner product", R"(\top \intercal \otimes)"},
    {Role::other_relation, "an approximate or asymptotic relation", R"(\approx \simeq ≈)", "~"},
    {Role::other_relation, "an approximate or asymptotic relation",
     R"(\sim \ll \gg \lesssim \gtrsim \asymp \propto \lessapprox \gtrapprox)"},
    {Role::other_relation, "a relation other than < <= > >= = and !=",
     R"(\equiv \cong \prec \succ \preceq \succeq \mid \nmid \nleq \ngeq \nless \ngtr \perp)"},
    {Role::other_relation, "an arrow or a logical connective",
     R"(\to \gets \mapsto \rightarrow \leftarrow \longrightarrow \vee \wedge)"},
    {Role::other_relation, "an arrow or a logical connective",
     R"(\Rightarrow \implies \Longrightarrow)", "=>"},
    {Role::other_relation, "an arrow or a logical connective",
     R"(\Leftarrow \impliedby \Longleftarrow)", "<=="},
    {Role::other_relation, "an arrow or a logical connective",
     R"(\iff \Leftrightarrow \Longleftrightarrow)", "<=>"},
    {Role::other_relation, "an arrow or a logical connective", R"(\exists ∃)", "exists"},
    {Role::other_relation, "a set", R"(\notin \ni \subset \subseteq \subsetneq \supset \supseteq)"},
    {Role::refused, "a set", R"(\cup \cap \bigcup \bigcap \setminus \emptyset \varnothing)"},
    {Role::other_relation, "a definition", R"(\coloneqq \coloneq \triangleq \doteq ≔)", ":="},
    {Role::other_relation, "a definition", R"(\eqqcolon)", "=:"},
    {Role::refused, "two signs at once", R"(\pm \mp ±)"},
    {Role::refused, "a remainder", R"(\mod \bmod \pmod)"},
    {Role::refused, "a function that the condition language lacks",
     R"(\cot \sec \csc \coth \det \gcd \deg \dim)", "word"},
};

std::unordered_map<std::string_view, Meaning> command_table() {
  std::unordered_map<std::string_view, Meaning> table{{"\\ ", {Role::space}}};
  for (const CommandRow& row : command_rows) {
    const bool is_named = row.role == Role::letter || row.role == Role::function;
    for (std::size_t start = 0; start < row.commands.size();) {
      const std::string_view command =
          row.commands.substr(start, row.commands.find(' ', start) - start);
      table[command] = {row.role, is_named ? syntax::command_name(command.substr(1)) : row.value,
                        row.mark};
      start += command.size() + 1;
    }
  }
  static std::deque<std::string> spellings;
  for (const Function* function : all_functions()) {
    if (!function->latex.empty()) {
      table[spellings.emplace_back("\\" + std::string(function->latex))] = {Role::function,
                                                                            function->name};
    }
  }
  return table;
}

}  // namespace

Meaning meaning_of(std::string_view token) {
  static const std::unordered_map<std::string_view, Meaning> table = command_table();
  if (const auto found = table.find(token); found != table.end()) {
    return found->second;
  }
  if (token.size() < 2) {
    return {};
  }
  std::size_t offset = 0;
  const char32_t first = next_character(token, offset);
  if (const auto letter = syntax::letter_name(first)) {
    return {Role::letter, *letter};
  }
  const auto symbol =
      first == '\\' ? syntax::command_symbol(token.substr(1)) : syntax::symbol_spelling(first);
  return symbol && symbol != "√" ? Meaning{Role::symbol, *symbol} : Meaning{};
}

}  // namespace proviso::latex
