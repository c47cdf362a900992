// Takes the words out of a line, for reading its steps.

#include <utility>

#include "latex/remarks.hpp"
#include "latex/spans.hpp"
#include "latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

bool is_words(const Symbol& symbol) { return symbol.kind == Symbol::Kind::text; }

/// In lower case, without the punctuation around them.
std::string bare_words(const Symbol& text) {
  std::string words = in_lower_case(text.text);
  words.erase(0, words.find_first_not_of("([,;. "));
  words.erase(words.find_last_not_of(")],;:. ") + 1);
  return words;
}

bool starts_with_any(const std::string& words, std::initializer_list<std::string_view> starts) {
  return std::ranges::any_of(starts, [&](std::string_view start) {
    return words.starts_with(start) &&
           (words.size() == start.size() || !is_ascii_letter(words[start.size()]));
  });
}

/// The mark that the words stand for between two formulas; empty if there is none.
std::string connective_in(const Symbol& text) {
  if (text.text.starts_with('(') || text.text.starts_with('[')) {
    return "";
  }
  std::string words = bare_words(text);
  if (is_one_of(words, {"iff", "if and only if", "is equivalent to", "which is equivalent to"})) {
    return "<=>";
  }
  if (is_one_of(words, {"implies", "implies that", "which implies"})) {
    return "=>";
  }
  if (words == "or") {
    return words;
  }
  return is_one_of(words, {"", "and", "but", "while", "whereas", "so", "and so", "thus", "and thus",
                           "hence", "and hence", "therefore", "and therefore", "i.e", "that is",
                           "so that", "and similarly"})
             ? "and"
             : "";
}

Aside::Kind kind_of_aside(const Symbol& first) {
  const std::string words = is_words(first) ? bare_words(first) : "";
  const Phrase phrase = phrase_of(words);
  if (starts_with_any(words,
                      {"subject to", "s.t", "maximize", "minimize", "maximise", "minimise"})) {
    return Aside::Kind::program;
  }
  if (phrase == Phrase::logic || starts_with_any(words, {"mod", "modulo", "almost", "a.s"})) {
    return Aside::Kind::caveat;
  }
  if (first.is("forall") || phrase == Phrase::range ||
      starts_with_any(words, {"where", "with", "as long as", "assuming", "given", "such that",
                              "holds for", "holds if", "holds whenever"})) {
    return Aside::Kind::range;
  }
  const bool is_reason = phrase == Phrase::aside || first.space >= Symbol::wide ||
                         first.text.starts_with('(') || first.text.starts_with('[');
  return is_reason ? Aside::Kind::reason : Aside::Kind::caveat;
}

bool starts_range(const Symbol& symbol) {
  return symbol.is("forall") || (is_words(symbol) && kind_of_aside(symbol) == Aside::Kind::range);
}

class WordSorter {
 public:
  WordSorter(Line& line, SymbolSpan symbols, bool may_continue)
      : line_(line), rest_(symbols), may_continue_(may_continue) {}

  void run() {
    const std::size_t tags = line_.asides.size();
    take_opening();
    const std::size_t openings = line_.asides.size();
    while (!rest_.empty()) {
      // The order of quantifiers matters, so none after \exists is set aside.
      keep(rest_[0].is("exists") ? rest_.size() : take_aside() ? 0 : operand_length());
    }
    line_.ends_with_stop = trim_punctuation(line_.symbols) || line_.ends_with_stop;
    line_.starts_with_text = line_.starts_with_text || openings > tags;
    for (std::size_t i = 0; i < line_.asides.size(); ++i) {
      Aside& aside = line_.asides[i];
      aside.end = i < openings ? line_.symbols.size() : std::min(aside.end, line_.symbols.size());
    }
  }

 private:
  [[nodiscard]] std::size_t operand_length() const {
    return std::min(after_brackets(rest_, 0), rest_.size());
  }

  void keep(std::size_t count) {
    const SymbolSpan kept = rest_.first(count);
    line_.symbols.insert(line_.symbols.end(), kept.begin(), kept.end());
    rest_ = rest_.subspan(count);
  }

  void set_aside(Aside::Kind kind, std::size_t count) {
    const SymbolSpan taken = rest_.first(count);
    Symbols symbols(taken.begin(), taken.end());
    trim_punctuation(symbols);
    if (is_bracketed(symbols)) {
      symbols = Symbols(symbols.begin() + 1, symbols.end() - 1);
    }
    line_.asides.push_back({kind, std::move(symbols), start_, line_.symbols.size()});
    rest_ = rest_.subspan(count);
  }

  /// The length of a range that stands before its formula; 0 if its end is not clear.
  [[nodiscard]] std::size_t opening_range() const {
    if (rest_.size() > 2 && rest_[0].opens("(") && starts_range(rest_[1])) {
      return operand_length();
    }
    if (!starts_range(rest_[0])) {
      return 0;
    }
    const auto first_end = [&](const SymbolTest& ends) -> std::size_t {
      const SymbolSpan tail = rest_.subspan(std::min<std::size_t>(2, rest_.size()));
      const std::size_t end = find_outside(tail, ends);
      return has_sign(tail.subspan(end)) ? end + 2 : 0;
    };
    std::size_t end = first_end([](const Symbol& symbol) {
      return symbol.is(":") || symbol.is("exists") ||
             (is_words(symbol) &&
              starts_with_any(bare_words(symbol), {"then", "we have", "it holds"}));
    });
    if (end == 0) {
      end = first_end(
          [](const Symbol& symbol) { return symbol.space >= Symbol::wide && !is_sign(symbol); });
    }
    const std::vector<SymbolSpan> items = items_of(rest_);
    if (end == 0 && !may_continue_ && items.size() > 1 && has_sign(items.back())) {
      end = rest_.size() - items.back().size();
    }
    return end;
  }

  void take_opening() {
    while (!rest_.empty()) {
      const std::size_t range = opening_range();
      if (range > 0) {
        set_aside(Aside::Kind::range, range);
      } else if (is_words(rest_[0]) && !starts_range(rest_[0]) && has_sign(rest_) &&
                 !is_one_of(connective_in(rest_[0]), {"or", "=>", "<=>"}) &&
                 !is_operand_in_words()) {
        const bool is_program = kind_of_aside(rest_[0]) == Aside::Kind::program;
        set_aside(is_program ? Aside::Kind::program : Aside::Kind::reason, 1);
      } else if (rest_.size() > 4 && printed(rest_.first(3)) == "s.t") {
        set_aside(Aside::Kind::program, rest_[3].is(".") ? 4 : 3);
      } else if (rest_[0].is(":") || rest_[0].is(",")) {
        rest_ = rest_.subspan(1);
      } else {
        return;
      }
    }
  }

  /// As in "\text{the cost} \le 3" and "\text{cost of } S \le 3".
  [[nodiscard]] bool is_operand_in_words() const {
    const Symbol& next = rest_[1];
    if (is_sign(next) || (next.is_operator() && !next.is("-"))) {
      return true;
    }
    return next.space < Symbol::wide && !rest_[0].text.ends_with(':') &&
           !rest_[0].text.ends_with(',') && !rest_[0].text.ends_with(')') &&
           connective_in(rest_[0]).empty() && kind_of_aside(rest_[0]) != Aside::Kind::program &&
           !starts_with_any(bare_words(rest_[0]), {"then", "we have", "it holds", "either", "let"});
  }

  /// In "A for x > 0, \quad B for x < 0", the first range ends before B.
  [[nodiscard]] std::size_t range_length() const {
    const SymbolSpan tail = rest_.subspan(1);
    const std::size_t next = find_outside(tail, starts_range);
    for (std::size_t i = next; next < tail.size() && i-- > 1;) {
      const bool parts = (tail[i].space >= Symbol::wide && tail[i].starts_operand()) ||
                         (is_words(tail[i - 1]) && bare_words(tail[i - 1]) == "and");
      if (parts && has_sign(tail.subspan(i, next - i))) {
        return i + 1;
      }
    }
    return rest_.size();
  }

  bool take_aside() {
    const Symbol& first = rest_[0];
    const Symbol* last = line_.symbols.empty() ? nullptr : &line_.symbols.back();
    if (last != nullptr && (last->is_operator() || is_sign(*last))) {
      return false;
    }
    if (first.nesting() > 0) {
      return last != nullptr && take_bracketed(*last);
    }
    if (!is_words(first) && !first.is("forall")) {
      return false;
    }
    if (const std::string mark = is_words(first) ? connective_in(first) : ""; !mark.empty()) {
      trim_punctuation(line_.symbols);
      line_.symbols.push_back({.kind = Symbol::Kind::mark,
                               .text = mark,
                               .place = first.place,
                               .may_be_relation = mark.ends_with('>')});
      rest_ = rest_.subspan(1);
      return true;
    }
    const Aside::Kind kind = kind_of_aside(first);
    if (kind != Aside::Kind::range && rest_.size() > 1 && kind != Aside::Kind::program &&
        (last == nullptr ? has_sign(rest_) : is_sign(rest_[1]) || rest_[1].is_operator()) &&
        phrase_of(first.text) == Phrase::other) {
      return false;
    }
    // In a \text{ xor } b, the word is an operator.
    if (kind == Aside::Kind::caveat && last != nullptr && phrase_of(first.text) == Phrase::other &&
        rest_.size() > 1 && rest_[1].starts_operand()) {
      return false;
    }
    const std::size_t length = kind == Aside::Kind::range ? range_length() : rest_.size();
    set_aside(kind, length);
    if (!rest_.empty()) {
      trim_punctuation(line_.symbols);
      line_.symbols.push_back({Symbol::Kind::mark, "and", rest_[0].place});
      start_ = line_.symbols.size();
    }
    return true;
  }

  /// A bracket at the end of the line, and far from the formula.
  bool take_bracketed(const Symbol& last) {
    const Symbol& open = rest_[0];
    if (!(open.opens("(") || open.opens("[")) ||
        !(last.ends_operand() || last.is(",") || last.is(".")) || rest_.size() < 3 ||
        !is_bracketed(rest_)) {
      return false;
    }
    const SymbolSpan content = inside(rest_);
    const bool has_words = std::ranges::any_of(content, is_words);
    const bool is_far = open.space >= Symbol::wide;
    if (is_words(content[0]) && (open.space > 0 || phrase_of(content[0].text) == Phrase::aside)) {
      const Aside::Kind kind = kind_of_aside(content[0]);
      const bool is_plain = kind == Aside::Kind::caveat &&
                            phrase_of(content[0].text) != Phrase::logic &&
                            !content[0].text.starts_with("mod");
      set_aside(is_plain ? Aside::Kind::reason : kind, rest_.size());
    } else if ((has_sign(content) || content[0].is("forall")) && open.space >= Symbol::medium) {
      set_aside(Aside::Kind::range, rest_.size());
    } else if (is_far && (has_words || content.size() == 1 || content[0].from_text)) {
      set_aside(Aside::Kind::reason, rest_.size());
    } else {
      return false;
    }
    return true;
  }

  Line& line_;
  SymbolSpan rest_;
  bool may_continue_;
  /// Where the formula starts that the next aside is about.
  std::size_t start_ = 0;
};

}  // namespace

void set_aside_words(Line& line, bool may_continue) {
  Symbols symbols = std::exchange(line.symbols, {});
  line.ends_with_stop = trim_punctuation(symbols);
  tell_names_from_remarks(symbols);
  WordSorter(line, symbols, may_continue).run();
}

}  // namespace proviso::latex
