#include "language/latex/layout.hpp"

#include <utility>

#include "language/latex/words.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

/// One printed line; a tagged row may have several.
struct Line : Passage {
  bool starts_row = true;
  bool is_unnumbered = false;
  bool ends_with_stop = false;
  bool starts_with_text = false;
  /// Whether the next line evidently belongs to it.
  bool leads_on = false;
};

template <typename T>
void append_all(std::vector<T>& list, const std::vector<T>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

bool has_relation(SymbolSpan symbols) {
  return std::any_of(symbols.begin(), symbols.end(),
                     [](const Symbol& symbol) { return symbol.is_relation() || symbol.is("in"); });
}

/// What is not read may be a relation, such as \approx.
bool may_have_relation(const Line& line) {
  return has_relation(line.symbols) ||
         std::any_of(line.symbols.begin(), line.symbols.end(), [](const Symbol& symbol) {
           return symbol.kind == Symbol::Kind::problem && symbol.may_be_relation;
         });
}

bool is_punctuation(const Symbol& symbol) { return symbol.is(",") || symbol.is("."); }

Symbol problem_at(const Symbol& symbol, std::string reason) {
  return {.kind = Symbol::Kind::problem,
          .text = std::move(reason),
          .place = symbol.place,
          .may_be_relation = true};
}

/// A remark for people to read.
std::string remark_text(SymbolSpan symbols) {
  std::string text;
  const Symbol* last = nullptr;
  for (const Symbol& symbol : symbols) {
    text += last != nullptr && last->kind == Symbol::Kind::name && symbol.is_atom() ? " " : "";
    last = &symbol;
    const std::string pair = symbol.text == "\\{" ? "{" : symbol.text;
    if (symbol.kind == Symbol::Kind::close) {
      text += pair == "(" ? ")" : pair == "[" ? "]" : pair == "{" ? "}" : pair;
    } else if (symbol.kind == Symbol::Kind::text || symbol.is_relation() || symbol.is("in") ||
               symbol.is("forall")) {
      text += (text.ends_with(' ') ? "" : " ") + symbol.text + " ";
    } else if (symbol.kind != Symbol::Kind::problem || !text.ends_with("...")) {
      text += symbol.kind == Symbol::Kind::problem ? "..." : pair;
    }
  }
  return std::string(trimmed(text));
}

std::vector<Line> lines_of(const Symbols& symbols) {
  std::vector<Line> lines(1);
  std::size_t row = 0;
  for (const Symbol& symbol : symbols) {
    if (symbol.kind == Symbol::Kind::row_break || symbol.kind == Symbol::Kind::line_break) {
      lines.emplace_back().starts_row = symbol.kind == Symbol::Kind::row_break;
      row = lines.back().starts_row ? lines.size() - 1 : row;
      continue;
    }
    Line& line = lines.back();
    if (symbol.kind == Symbol::Kind::tag) {
      lines[row].tags.push_back(symbol.text);
    } else if (symbol.kind == Symbol::Kind::label) {
      lines[row].labels.push_back(symbol.text);
    } else if (symbol.kind == Symbol::Kind::no_number) {
      line.is_unnumbered = true;
    } else {
      line.symbols.push_back(symbol);
    }
    if (line.symbols.size() == 1 || line.place.line == 0) {
      line.place = line.symbols.empty() ? symbol.place : line.symbols[0].place;
    }
  }
  return lines;
}

/// A word set as text may be a name, as in 2\text{OPT}, or a remark.
void tell_names_from_remarks(Symbols& symbols) {
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    Symbol& symbol = symbols[i];
    if (symbol.kind != Symbol::Kind::name || !symbol.from_text || !symbol.is_word) {
      continue;
    }
    const Symbol before = i > 0 ? symbols[i - 1] : Symbol{};
    const Symbol after = i + 1 < symbols.size() ? symbols[i + 1] : Symbol{};
    if (after.is_operator() || after.is_relation() || after.is("^")) {
      continue;
    }
    const bool follows = before.ends_operand() || is_punctuation(before);
    if (follows ? symbol.space >= Symbol::wide || before.text == "0"
                : i == 0 && (after.space >= Symbol::wide || after.is(":"))) {
      symbol.kind = Symbol::Kind::text;
    } else if (follows && symbol.space >= Symbol::medium) {
      symbol = problem_at(symbol, "'" + symbol.text + "' may be a factor or a remark");
    }
  }
}

void add_range(Line& line, SymbolSpan remark) {
  Symbols range(remark.begin() + 1, remark.end());
  if (remark[0].opens("(") && !range.empty()) {
    range.pop_back();
  }
  std::erase_if(range, [](const Symbol& symbol) {
    return symbol.is("forall") || (symbol.kind == Symbol::Kind::text &&
                                   is_one_of(symbol.text, {")", ").", "all", "every", "any"}));
  });
  for (Symbol& symbol : range) {
    if (symbol.kind == Symbol::Kind::text && symbol.text == "and") {
      symbol.kind = Symbol::Kind::mark;
    }
  }
  while (!range.empty() && is_punctuation(range.back())) {
    range.pop_back();
  }
  line.ranges.emplace_back(std::move(range), remark_text(remark));
}

bool trim_punctuation(Symbols& symbols) {
  const std::size_t size = symbols.size();
  while (!symbols.empty() && (is_punctuation(symbols.back()) || symbols.back().is("and"))) {
    symbols.pop_back();
  }
  return symbols.size() < size;
}

/// Whether `rest` is one pair of brackets far from the formula, with a number or a range in it.
bool is_bracketed_remark(SymbolSpan rest) {
  if (!rest[0].opens("(") || rest[0].space < Symbol::medium) {
    return false;
  }
  int depth = 0;
  const auto closer = std::find_if(rest.begin(), rest.end(), [&](const Symbol& symbol) {
    depth += symbol.nesting();
    return depth == 0;
  });
  return closer + 1 == rest.end() &&
         (has_relation(rest) || rest[1].kind == Symbol::Kind::text || rest[1].is("forall") ||
          (rest[0].space >= Symbol::wide && (rest.size() == 3 || rest[1].from_text)));
}

/// Deals with the text at the front of `rest`, and tells whether that settles all of `rest`.
bool set_aside_text(Line& line, SymbolSpan rest, bool may_continue) {
  const Symbol& text = rest[0];
  const Phrase phrase = text.is("forall") ? Phrase::range : phrase_of(text.text);
  const bool is_first = line.symbols.empty();
  const bool wants_operand =
      !is_first && (line.symbols.back().is_operator() || line.symbols.back().is_relation());
  const bool maths_goes_on = rest.size() > 1 && (rest[1].is_relation() || rest[1].is_operator());
  if (phrase == Phrase::conjunction && !wants_operand) {
    trim_punctuation(line.symbols);
    line.symbols.resize(line.symbols.size() + (is_first ? 0 : 1),
                        {Symbol::Kind::mark, "and", text.place});
    line.starts_with_text = line.starts_with_text || is_first;
    return false;
  }
  const bool is_remark = !is_first || (may_continue && phrase != Phrase::other);
  if (phrase != Phrase::logic && !wants_operand && (!maths_goes_on || phrase == Phrase::range)) {
    if (is_remark && phrase == Phrase::range) {
      add_range(line, rest);
      return true;
    }
    if (is_remark && (phrase == Phrase::aside || !has_relation(rest))) {
      line.remarks.push_back(remark_text(rest));
      return true;
    }
  }
  if (is_first && phrase != Phrase::logic && phrase != Phrase::range &&
      (!maths_goes_on || rest[1].is("-"))) {
    line.remarks.push_back(text.text);
    line.starts_with_text = true;
    return false;
  }
  line.symbols.push_back(
      problem_at(text, "the words '" + abbreviated(text.text, 40) + "' are part of what it says"));
  return true;
}

/// Takes a leading "\forall x \ge 1:" out of `symbols`.
void set_aside_quantifier(Line& line, Symbols& symbols) {
  if (symbols.size() < 2 || !symbols[0].is("forall")) {
    return;
  }
  const auto end = std::find_if(symbols.begin() + 2, symbols.end(), [](const Symbol& symbol) {
    return symbol.is(":") || symbol.space >= Symbol::wide;
  });
  if (end != symbols.end()) {
    add_range(line, {symbols.begin(), end});
    symbols.erase(symbols.begin(), end + (end->is(":") ? 1 : 0));
    line.starts_with_text = true;
  }
}

/// `may_continue` says whether the whole line may be a remark on the one before.
void set_aside_remarks(Line& line, bool may_continue) {
  Symbols symbols = std::exchange(line.symbols, {});
  line.ends_with_stop = trim_punctuation(symbols);
  tell_names_from_remarks(symbols);
  set_aside_quantifier(line, symbols);
  int depth = 0;
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const Symbol& symbol = symbols[i];
    const SymbolSpan rest = SymbolSpan(symbols).subspan(i);
    const bool follows_operand = !line.symbols.empty() && (line.symbols.back().ends_operand() ||
                                                           is_punctuation(line.symbols.back()));
    if (depth <= 0 && (symbol.kind == Symbol::Kind::text || symbol.is("forall"))) {
      if (set_aside_text(line, rest, may_continue)) {
        break;
      }
    } else if (depth <= 0 && follows_operand && is_bracketed_remark(rest)) {
      if (phrase_of(rest[1].text) == Phrase::logic && rest[1].kind == Symbol::Kind::text) {
        set_aside_text(line, rest.subspan(1), may_continue);
      } else {
        add_range(line, rest);
      }
      break;
    } else if (!symbol.is(":") || !line.symbols.empty()) {
      depth += symbol.nesting();
      line.symbols.push_back(symbol);
    }
  }
  line.ends_with_stop = trim_punctuation(line.symbols) || line.ends_with_stop;
}

/// Joins lines into passages.
class Joiner {
 public:
  explicit Joiner(const Display& display) : is_multline_(display.environment == "multline") {}

  void add(const Line& line, const Line& before) {
    const bool is_named = !line.tags.empty() || !line.labels.empty();
    const Joint joint = passages_.empty() ? Joint::separate : joint_of(line, before);
    if (joint == Joint::separate && (line.starts_row || passages_.empty())) {
      start(line, {});
    } else if (joint == Joint::step && is_named && is_named_ && has_relation_) {
      // Each step has a name, so each is a formula: its left side is the last right side.
      const Symbols& last = passages_.back().symbols;
      const auto side = std::find_if(last.rbegin(), last.rend(), [](const Symbol& symbol) {
        return symbol.is_relation() || symbol.is("and");
      });
      start(line, {side.base(), last.end()});
    } else if (joint == Joint::separate) {
      passages_.back().symbols.push_back({Symbol::Kind::mark, "and", line.place});
      has_relation_ = false;
      is_list_ = true;
    } else if (joint == Joint::unclear) {
      passages_.back().symbols.push_back(
          {Symbol::Kind::problem, "this line may go on from the last, or start anew", line.place});
    }
    Passage& passage = passages_.back();
    const std::size_t first = passage.symbols.size();
    append_all(passage.symbols, line.symbols);
    if (first < passage.symbols.size()) {
      passage.symbols[first].space = 0;
    }
    has_own_range_ = has_own_range_ || (!line.symbols.empty() && !line.ranges.empty());
    if (is_list_ && has_own_range_) {
      passage.symbols.push_back({Symbol::Kind::problem,
                                 "a remark may be about one of its lines, or about all",
                                 line.place});
    }
    append_all(passage.tags, line.tags);
    append_all(passage.labels, line.labels);
    append_all(passage.ranges, line.ranges);
    append_all(passage.remarks, line.remarks);
    is_named_ = is_named_ || is_named;
    has_relation_ = has_relation_ || may_have_relation(line);
    for (const Symbol& symbol : line.symbols) {
      depth_ += symbol.nesting();
    }
  }

  std::vector<Passage> finish() { return std::move(passages_); }

 private:
  enum class Joint { separate, step, continues, unclear };

  void start(const Line& line, Symbols symbols) {
    passages_.push_back({.place = line.place, .symbols = std::move(symbols)});
    is_named_ = has_relation_ = is_list_ = has_own_range_ = false;
    depth_ = 0;
  }

  [[nodiscard]] Joint joint_of(const Line& line, const Line& before) const {
    const Symbols& last = passages_.back().symbols;
    const bool is_named = !line.tags.empty() || !line.labels.empty();
    if (line.symbols.empty() || last.empty()) {
      return is_named_ && is_named ? Joint::separate : Joint::continues;
    }
    const Symbol& first = line.symbols[0];
    if (last.back().is_operator() || last.back().is_relation()) {
      // Some styles print the sign on both lines.
      const bool has_two_signs = first.is_operator() && last.back().is_operator();
      return has_two_signs && !(first.is("+") && last.back().is("+")) ? Joint::unclear
                                                                      : Joint::continues;
    }
    if (first.is_relation() || first.may_be_relation) {
      return Joint::step;
    }
    if (first.is_operator() && !first.is("-")) {
      return Joint::continues;
    }
    const bool are_both_named = is_named_ && is_named;
    if (depth_ > 0 && !are_both_named) {
      return Joint::continues;
    }
    if (are_both_named || before.ends_with_stop || line.starts_with_text) {
      return Joint::separate;
    }
    return joint_without_sign(line, before);
  }

  /// For a line that starts with a minus or a factor, after one that could be complete.
  [[nodiscard]] Joint joint_without_sign(const Line& line, const Line& before) const {
    const Symbol& first = line.symbols[0];
    const bool is_minus = first.is("-");
    if (!has_relation_) {
      // An objective, such as "maximize x + y", has no relation.
      return before.starts_with_text    ? Joint::separate
             : is_minus || is_multline_ ? Joint::continues
                                        : Joint::unclear;
    }
    const bool is_indented =
        first.after_tab && !before.symbols.empty() &&
        (!before.symbols[0].after_tab || first.space > before.symbols[0].space);
    if (!may_have_relation(line)) {
      if (is_multline_ || (is_minus && (first.after_tab || !line.leads_on))) {
        return Joint::continues;
      }
      return line.leads_on && !is_indented && (!is_minus || is_named_) ? Joint::separate
                                                                       : Joint::unclear;
    }
    const bool is_doubtful =
        is_multline_ || is_indented || (is_minus && before.is_unnumbered && first.after_tab);
    return is_doubtful ? Joint::unclear : Joint::separate;
  }

  bool is_multline_;
  std::vector<Passage> passages_;
  /// Of the last passage.
  bool is_named_ = false;
  bool has_relation_ = false;
  bool is_list_ = false;
  bool has_own_range_ = false;
  int depth_ = 0;
};

}  // namespace

std::vector<Passage> passages_of(const Symbols& symbols, const Display& display) {
  std::vector<Line> lines = lines_of(symbols);
  std::erase_if(lines, [](const Line& line) {
    return line.symbols.empty() && line.tags.empty() && line.labels.empty();
  });
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Line& line = lines[i];
    set_aside_remarks(line, i > 0 && line.tags.empty() && line.labels.empty());
    if (!line.symbols.empty()) {
      line.leads_on = line.symbols.back().is_operator();
      if (i > 0 && (line.symbols[0].is_relation() || line.symbols[0].is_operator())) {
        lines[i - 1].leads_on = true;
      }
    }
  }
  Joiner joiner(display);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    joiner.add(lines[i], lines[i > 0 ? i - 1 : 0]);
  }
  return joiner.finish();
}

}  // namespace proviso::latex
