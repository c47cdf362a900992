#include "latex/habits.hpp"

#include <algorithm>
#include <utility>

#include "latex/formula_parser.hpp"
#include "latex/spans.hpp"
#include "latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

/// The letters typed side by side from `at` on.
std::string run_at(SymbolSpan symbols, std::size_t at) {
  std::string letters;
  for (std::size_t i = at; i < symbols.size() && symbols[i].kind == Symbol::Kind::name &&
                           symbols[i].touches_letter == (i > at) && stem_of(symbols[i]).size() == 1;
       ++i) {
    letters += symbols[i].text[0];
  }
  return letters;
}

bool is_applied_at(SymbolSpan symbols, std::size_t at) {
  if (at >= symbols.size() || !opens_arguments(symbols[at])) {
    return false;
  }
  const Content content = content_at(symbols.subspan(at));
  const std::size_t end = std::min(after_brackets(symbols, at), symbols.size());
  return content == Content::atom || content == Content::list ||
         is_lone_name(inside(symbols.subspan(at, end - at)));
}

/// In lower case. Empty for any other piece, and outside the paper.
std::string word_at(const std::vector<Piece>& pieces, std::size_t at) {
  return at < pieces.size() && pieces[at].kind == Piece::Kind::word ? in_lower_case(pieces[at].text)
                                                                    : "";
}

}  // namespace

bool may_be_argument(const Symbol& symbol) {
  return symbol.starts_operand() && symbol.kind != Symbol::Kind::function && !symbol.is("sqrt") &&
         symbol.space < Symbol::wide;
}

std::string key_of(SymbolSpan symbols, std::size_t at) {
  const SymbolSpan scripts = symbols.subspan(at + 1, after_scripts(symbols, at + 1) - at - 1);
  const bool has_index =
      find_outside(scripts, [](const Symbol& symbol) { return symbol.is("_"); }) < scripts.size();
  return symbols[at].text + (has_index ? "_" : "");
}

void Habits::note(SymbolSpan symbols) {
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    has_only_sums_ =
        has_only_sums_ && symbols[i].kind != Symbol::Kind::function &&
        !is_one_of(symbols[i].text, {"^", "/", "frac", "sqrt"}) &&
        (symbols[i].kind != Symbol::Kind::number || symbols[i].text.find('.') == std::string::npos);
    if (symbols[i].kind == Symbol::Kind::name) {
      note_name(symbols, i);
      variants_[symbols[i].text].insert(symbols[i].variant);
      const std::string letters = run_at(symbols, i);
      for (const char letter : letters) {
        runs_[letter].insert(letters);
      }
    }
  }
}

void Habits::note_introduction(SymbolSpan symbols, const std::vector<Piece>& pieces,
                               std::size_t at) {
  const bool follows_noun =
      is_one_of(word_at(pieces, at - 2), {"a", "an", "any", "each", "every", "some"}) &&
      !is_one_of(word_at(pieces, at - 1), {"", "factor", "ratio", "base", "angle", "period"});
  if (symbols.size() == 1 &&
      (follows_noun || is_one_of(word_at(pieces, at + 1), {"be", "denote"}))) {
    uses_[symbols[0].text].is_chosen = true;
  }
}

void Habits::note_words(const std::vector<Piece>& pieces) {
  for (std::size_t i = 0; i < pieces.size() && !has_residue_symbols_; ++i) {
    has_residue_symbols_ = is_one_of(word_at(pieces, i), {"legendre", "jacobi", "kronecker"}) &&
                           word_at(pieces, i + 1).starts_with("symbol");
  }
}

void Habits::note_name(SymbolSpan symbols, std::size_t at) {
  static const Symbol nothing;
  const auto symbol_at = [&](std::size_t i) -> const Symbol& {
    return i < symbols.size() ? symbols[i] : nothing;
  };
  Use& use = uses_[key_of(symbols, at)];
  const std::size_t end = after_scripts(symbols, at + 1);
  const Symbol& before = symbol_at(at - 1);
  const Symbol& after = symbol_at(end);
  const SymbolSpan scripts = symbols.subspan(at + 1, end - at - 1);
  const std::size_t raised =
      find_outside(scripts, [](const Symbol& symbol) { return symbol.is("^"); });
  if (raised + 3 < scripts.size()) {
    const SymbolSpan exponent =
        scripts.subspan(raised + 1, after_brackets(scripts, raised + 1) - raised - 2).subspan(1);
    const std::string text = printed(exponent);
    use.has_upper_index = use.has_upper_index || text == "0" ||
                          (text == "1" && !symbol_at(end).is("/")) ||
                          (text == "t + 1" && at == 0 && (after.is("=") || after.is(":=")));
  }
  use.is_defined_family = use.is_defined_family || (at == 0 && end == 5 && symbols[1].is("_") &&
                                                    symbols[3].kind == Symbol::Kind::name &&
                                                    (after.is("=") || after.is(":=")));
  use.is_chosen = use.is_chosen || after.is("in");
  if (opens_arguments(after)) {
    use.applied += is_applied_at(symbols, end) && !symbols[at].touches_letter ? 1 : 0;
    return;
  }
  const bool may_be_prefix = symbols[at].is_word || symbols[at].text == "Delta";
  const bool is_operand =
      before.is_operator() || before.is_relation() || before.is_atom() || before.opens("{") ||
      before.kind == Symbol::Kind::function || after.is_operator() || after.is_relation() ||
      after.starts_operand() || after.is("!") || after.is(":=") || raised < scripts.size() ||
      (after.is("in") && (symbol_at(end + 1).opens("(") || symbol_at(end + 1).opens("[") ||
                          is_one_of(stem_of(symbol_at(end + 1)), {"Nbb", "Zbb", "Rbb"})));
  use.as_number += is_operand && !(may_be_prefix && may_be_argument(after)) ? 1 : 0;
  const auto is_numeric_sign = [](const Symbol& sign) {
    return sign.is("/") || (sign.is_relation() && !sign.is("=") && !sign.is("!="));
  };
  use.is_numeric = use.is_numeric || before.kind == Symbol::Kind::number ||
                   is_numeric_sign(before) || is_numeric_sign(after) ||
                   (before.opens("{") && symbol_at(at - 2).is("frac"));
}

Habits::Use Habits::of(const std::string& key) const {
  const auto found = uses_.find(key);
  return found == uses_.end() ? Use{} : found->second;
}

bool Habits::is_one_name(const std::string& letters, bool is_applied) const {
  if (letters.size() < 2 || (follows_the_alphabet(letters) && !is_applied)) {
    return false;
  }
  const bool has_own_letter = std::ranges::any_of(letters, [&](char letter) {
    const auto runs = runs_.find(letter);
    return runs != runs_.end() && runs->second.size() == 1;
  });
  if (is_applied) {
    // Not in cf(n), where f is a function of its own.
    const std::string last(1, letters.back());
    const bool is_function =
        of(last).applied + of(last + "_").applied > 0 || is_one_of(last, {"f", "g", "T"});
    return !is_function ||
           (letters.size() > 2 && !is_one_of(last, {"f", "g", "T"}) && !is_capital(last[0]));
  }
  const bool are_capitals = std::ranges::all_of(letters, is_capital);
  return letters == "LP" || (has_own_letter && (are_capitals || letters.size() > 2));
}

void Habits::tell_apart(Symbols& symbols) const {
  for (Symbol& symbol : symbols) {
    const auto known = variants_.find(symbol.text);
    if (!symbol.variant.empty() && known != variants_.end() &&
        known->second != std::set{symbol.variant}) {
      symbol.text.insert(std::min(symbol.text.find('\''), symbol.text.size()),
                         "_" + symbol.variant);
    }
    if (symbol.note) {
      Symbols note = *symbol.note;
      tell_apart(note);
      symbol.note = std::make_shared<const Symbols>(std::move(note));
    }
  }
}

std::vector<std::size_t> Habits::join_names(Symbols& symbols) const {
  std::vector<std::size_t> moved_to;
  Symbols joined;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    moved_to.resize(i + 1, joined.size());
    const std::string letters = run_at(symbols, i);
    const bool is_change = symbols[i].kind == Symbol::Kind::name && symbols[i].text == "Delta" &&
                           i + 1 < symbols.size() && symbols[i + 1].kind == Symbol::Kind::name &&
                           symbols[i + 1].space == 0 && of("Delta").as_number == 0;
    const bool is_index = i >= 2 && symbols[i - 2].is("_");
    if (!is_change &&
        (is_index ||
         !is_one_name(letters,
                      is_applied_at(symbols, after_scripts(symbols, i + letters.size()))))) {
      joined.push_back(symbols[i]);
      continue;
    }
    Symbol& name = joined.emplace_back(symbols[i]);
    for (std::size_t left = is_change ? 1 : letters.size() - 1; left > 0; --left) {
      name.text += symbols[++i].text;
    }
    name.is_joined = true;
    name.is_word = !is_change;
  }
  moved_to.resize(symbols.size() + 1, joined.size());
  symbols = std::move(joined);
  return moved_to;
}

}  // namespace proviso::latex
