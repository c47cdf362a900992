#include "latex/layout.hpp"

#include <utility>

#include "latex/remarks.hpp"
#include "latex/spans.hpp"

namespace proviso::latex {
namespace {

template <typename T>
void append_all(std::vector<T>& list, const std::vector<T>& more) {
  list.insert(list.end(), more.begin(), more.end());
}

/// What is not read may be a relation, such as \approx.
bool may_have_relation(const Line& line) {
  return has_relation(line.symbols) ||
         std::any_of(line.symbols.begin(), line.symbols.end(),
                     [](const Symbol& symbol) { return symbol.may_be_relation; });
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
      if (symbol.note) {
        line.asides.push_back({Aside::Kind::reason, *symbol.note});
      }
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

/// Joins lines into passages.
class Joiner {
 public:
  Joiner(const Display& display, Purpose purpose)
      : is_multline_(display.environment == "multline"), for_steps_(purpose == Purpose::steps) {}

  void add(const Line& line, const Line& before) {
    const bool is_named = !line.tags.empty() || !line.labels.empty();
    const Joint joint = passages_.empty() ? Joint::separate : joint_of(line, before);
    if (joint == Joint::separate && (line.starts_row || passages_.empty())) {
      start(line, {});
    } else if (joint == Joint::step && !for_steps_ && is_named && is_named_ && has_relation_) {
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
    } else if (joint == Joint::alternative) {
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
    for (Aside aside : line.asides) {
      // Words on a line of their own are about the line before.
      aside.begin += line.symbols.empty() ? last_line_ : first;
      aside.end += first;
      passage.asides.push_back(std::move(aside));
    }
    last_line_ = line.symbols.empty() ? last_line_ : first;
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
  enum class Joint { separate, step, continues, alternative, unclear };

  void start(const Line& line, Symbols symbols) {
    passages_.push_back({.place = line.place, .symbols = std::move(symbols)});
    is_named_ = has_relation_ = is_list_ = has_own_range_ = false;
    depth_ = 0;
    last_line_ = 0;
  }

  [[nodiscard]] Joint joint_of(const Line& line, const Line& before) const {
    const Symbols& last = passages_.back().symbols;
    const bool is_named = !line.tags.empty() || !line.labels.empty();
    if (line.symbols.empty() || last.empty()) {
      return is_named_ && is_named ? Joint::separate : Joint::continues;
    }
    const Symbol& first = line.symbols[0];
    if (last.back().is_operator() || last.back().is_relation() ||
        (last.back().kind == Symbol::Kind::mark && last.back().may_be_relation)) {
      // Some styles print the sign on both lines.
      const bool has_two_signs = first.is_operator() && last.back().is_operator();
      return has_two_signs && !(first.is("+") && last.back().is("+")) ? Joint::unclear
                                                                      : Joint::continues;
    }
    if (first.is("or") || last.back().is("or")) {
      return Joint::alternative;
    }
    if (first.is_relation() || first.may_be_relation) {
      return Joint::step;
    }
    if (first.is_operator() && !first.is("-")) {
      return Joint::continues;
    }
    const bool are_both_named = is_named_ && is_named;
    // A chain may have a label on each row.
    const bool goes_on = for_steps_ && first.is("-") && first.after_tab && !may_have_relation(line);
    if (goes_on || (depth_ > 0 && !are_both_named)) {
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
  bool for_steps_;
  std::vector<Passage> passages_;
  /// Of the last passage.
  bool is_named_ = false;
  bool has_relation_ = false;
  bool is_list_ = false;
  bool has_own_range_ = false;
  int depth_ = 0;
  /// Where its last line starts.
  std::size_t last_line_ = 0;
};

}  // namespace

std::vector<Passage> passages_of(const Symbols& symbols, const Display& display, Purpose purpose) {
  std::vector<Line> lines = lines_of(symbols);
  std::erase_if(lines, [](const Line& line) {
    return line.symbols.empty() && line.tags.empty() && line.labels.empty();
  });
  for (std::size_t i = 0; i < lines.size(); ++i) {
    Line& line = lines[i];
    if (purpose == Purpose::steps) {
      set_aside_words(line, i > 0);
    } else {
      set_aside_remarks(line, i > 0 && line.tags.empty() && line.labels.empty());
    }
    if (!line.symbols.empty()) {
      line.leads_on = line.symbols.back().is_operator();
      if (i > 0 && (line.symbols[0].is_relation() || line.symbols[0].is_operator())) {
        lines[i - 1].leads_on = true;
      }
    }
  }
  if (purpose == Purpose::steps) {
    set_aside_side_columns(lines);
  }
  Joiner joiner(display, purpose);
  for (std::size_t i = 0; i < lines.size(); ++i) {
    joiner.add(lines[i], lines[i > 0 ? i - 1 : 0]);
  }
  return joiner.finish();
}

bool are_one_formula(SymbolSpan first, SymbolSpan second) {
  const Symbol* last = last_printed(first);
  const auto next = std::ranges::find_if(second, &Symbol::is_printed);
  if (last == nullptr || next == second.end()) {
    return false;
  }
  const bool may_be_negative = next->is("-") && has_sign(first) && has_sign(second);
  return last->is_operator() || last->is_relation() || next->is_relation() ||
         (next->is_operator() && !may_be_negative);
}

}  // namespace proviso::latex
