// The walk through a whole paper.

#include <algorithm>
#include <deque>
#include <utility>

#include "latex/commands.hpp"
#include "latex/limits.hpp"
#include "latex/maths.hpp"
#include "latex/paper.hpp"
#include "latex/spans.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

using PieceKind = Piece::Kind;

bool is_abbreviation(const std::string& word) {
  return word.find('.') != std::string::npos ||
         is_one_of(in_lower_case(word),
                   {"cf", "resp", "eq", "eqs", "eqn", "fig", "thm", "lem", "sec", "def", "prop",
                    "cor", "ineq", "al", "vs", "viz", "approx", "wlog", "wrt"});
}

/// After a display, such a word shows that the author left out the full stop.
bool starts_sentence(const std::string& word) {
  return is_one_of(word, {"Also", "As",        "Assume", "But",  "By",    "Consider", "Finally",
                          "For",  "Hence",     "If",     "In",   "It",    "Let",      "Moreover",
                          "Next", "Note",      "Now",    "On",   "Since", "So",       "Suppose",
                          "The",  "Therefore", "This",   "Thus", "To",    "We",       "When"});
}

/// How many arguments of the command print no words of the text.
int silent_arguments(std::string_view command) {
  if (is_one_of(command, {"\\setlength", "\\addtolength", "\\rule"})) {
    return 2;
  }
  return is_one_of(command, {"\\vspace", "\\hspace", "\\color", "\\textcolor", "\\index",
                             "\\includegraphics", "\\bibliography", "\\bibliographystyle",
                             "\\bibitem", "\\pagestyle", "\\thispagestyle", "\\phantom",
                             "\\hphantom", "\\vphantom", "\\hypersetup", "\\tikzset"})
             ? 1
             : 0;
}

/// A formula as it is scanned. It is read once the habits of the whole paper are known.
struct ScannedMaths {
  std::size_t piece = 0;
  /// Without its tokens.
  Display display;
  Symbols symbols;
  std::vector<Passage> passages{};
};

void settle_names(Passage& passage, const Habits& habits) {
  habits.tell_apart(passage.symbols);
  const std::vector<std::size_t> moved_to = habits.join_names(passage.symbols);
  for (Aside& aside : passage.asides) {
    habits.tell_apart(aside.symbols);
    habits.join_names(aside.symbols);
    aside.begin = moved_to[std::min(aside.begin, moved_to.size() - 1)];
    aside.end = moved_to[std::min(aside.end, moved_to.size() - 1)];
  }
}

class PaperWalker {
 public:
  PaperWalker(const std::shared_ptr<const Source>& source, const Options& options, Files files)
      : options_(options), expander_(source, options, files, Purpose::steps), finder_(expander_) {}

  Paper run() {
    for (Token token = expander_.next(); !token.is_end(); token = expander_.next()) {
      take_events(true);
      take_comments(&token);
      if (std::optional<Display> display = finder_.maths_at(token)) {
        add_maths(*std::move(display), token);
        follows_maths_ = true;
      } else {
        follows_maths_ = follows_maths_ && token.is_blank();
        token.is_command() ? add_command(token) : add_character(token);
      }
    }
    take_events(true);
    take_comments(nullptr);
    while (!open_.empty()) {
      end_environment(open_.back().name, {});
    }
    end_word();
    read_maths();
    return {std::move(pieces_), std::move(expander_.warnings)};
  }

 private:
  struct Environment {
    std::string name;
    /// For a footnote, the depth of braces at which it ends.
    int depth = -1;
  };

  [[nodiscard]] const Sources& sources() { return expander_.input().sources(); }

  Piece& add(PieceKind kind, std::string text, const Place& place) {
    end_word();
    if (pieces_.size() >= max_pieces) {
      throw TooLarge(
          "the document has more than the limit of " + std::to_string(max_pieces) + " words",
          position_of(place, sources()));
    }
    return pieces_.emplace_back(Piece{kind, std::move(text), position_of(place, sources())});
  }

  void end_word() {
    std::string word = std::exchange(word_, {});
    word.erase(word.find_last_not_of("-'") + 1);
    if (!maths_.empty() && !maths_.back().display.is_inline &&
        maths_.back().piece + 1 == pieces_.size() && starts_sentence(word)) {
      add(PieceKind::sentence_end, "", word_place_);
    }
    if (!word.empty()) {
      add(PieceKind::word, std::move(word), word_place_);
    }
  }

  void add_end(PieceKind kind, const Place& place) {
    end_word();
    if (!pieces_.empty() && pieces_.back().kind != kind &&
        pieces_.back().kind != PieceKind::paragraph_end) {
      add(kind, "", place);
    }
  }

  void add_character(const Token& token) {
    const std::string_view text = token.text;
    depth_ += token.nesting();
    if (token.kind == Token::Kind::paragraph) {
      add_end(PieceKind::paragraph_end, token.place);
    } else if (token.is("}") && !open_.empty() && open_.back().depth == depth_) {
      end_environment("footnote", token.place);
    } else if (is_one_of(text, {".", "?", "!"})) {
      add_stop(token);
    } else if (is_one_of(text, {",", ";", ":", "(", ")", "[", "]"})) {
      add(PieceKind::punctuation, std::string(text), token.place);
    } else if (token.is_letter() || token.is_digit() || text.size() > 1 ||
               (!word_.empty() && is_one_of(text, {"-", "'"}) && !word_.ends_with('-'))) {
      word_place_ = word_.empty() ? token.place : word_place_;
      word_ += text;
    } else if (token.nesting() == 0) {
      end_word();
    }
  }

  void add_stop(const Token& stop) {
    const Token after = expander_.input().next();
    expander_.input().put_back(after);
    const bool is_decimal = word_.find_first_not_of("0123456789.") == std::string::npos;
    const bool stays_in_word =
        after.is_letter() || after.is_digit() || (is_abbreviation(word_) && !is_decimal);
    if (stop.is(".") && !word_.empty() && stays_in_word) {
      word_ += '.';
    } else {
      add_end(PieceKind::sentence_end, stop.place);
    }
  }

  void add_command(const Token& command) {
    Input& input = expander_.input();
    const std::string_view word = command.text;
    const auto argument = [&] {
      input.accept("*");
      while (input.optional_argument(command)) {
      }
      return text_of(input.argument(command));
    };
    if (word == "\\label") {
      add(PieceKind::label, argument(), command.place);
    } else if (is_one_of(word, {"\\ref", "\\eqref", "\\cref", "\\Cref", "\\autoref", "\\pageref",
                                "\\vref"})) {
      for (const std::string& label : split_at(argument(), ',')) {
        add(PieceKind::reference, label, command.place);
      }
    } else if (is_one_of(word, {"\\cite", "\\citep", "\\citet", "\\citealp", "\\parencite",
                                "\\textcite"})) {
      argument();
      add(PieceKind::reference, "", command.place);
    } else if (is_one_of(word, {"\\part", "\\chapter", "\\section", "\\subsection",
                                "\\subsubsection", "\\paragraph", "\\subparagraph"})) {
      add_end(PieceKind::paragraph_end, command.place);
      add(PieceKind::heading, std::string(word.substr(1)), command.place);
      argument();
    } else if (is_one_of(word, {"\\item", "\\par", "\\State", "\\STATE"}) ||
               (word == "\\\\" && !open_.empty() && open_.back().name.starts_with("tab"))) {
      add_end(PieceKind::paragraph_end, command.place);
      if (word == "\\item") {
        add(PieceKind::item, "", command.place);
      }
    } else if (word == "\\footnote") {
      add(PieceKind::begin, "footnote", command.place).title = "footnote";
      open_.push_back({"footnote", depth_});
    } else if (is_ascii_letter(word.back()) || is_one_of(word, {"\\ ", "\\,", "\\;", "\\\\"})) {
      end_word();
      for (int left = silent_arguments(word); left > 0; --left) {
        argument();
      }
    }
  }

  void add_maths(Display display, const Token& opener) {
    end_word();
    // What began and ended inside the formula is not of the text.
    take_events(false);
    take_comments(display.tokens.empty() ? &opener : &display.tokens.back());
    const Symbols symbols = symbols_of(display, options_, sources(), Purpose::steps);
    if (continues_last(display, symbols)) {
      Symbols& whole = maths_.back().symbols;
      whole.push_back({Symbol::Kind::row_break, "", display.place});
      whole.insert(whole.end(), symbols.begin(), symbols.end());
    } else {
      display.tokens = Tokens();
      add(PieceKind::maths, "", display.place);
      maths_.push_back({pieces_.size() - 1, std::move(display), symbols});
    }
    const Symbol* last = last_printed(symbols);
    if (last != nullptr && last->is(".")) {
      add_end(PieceKind::sentence_end, last->place);
    } else if (last != nullptr && last->is(",")) {
      add(PieceKind::punctuation, ",", last->place);
    }
  }

  /// Authors break a long formula into several, as in \[ a + b \] \[ + c = d \].
  [[nodiscard]] bool continues_last(const Display& display, const Symbols& symbols) const {
    if (!follows_maths_ || maths_.empty()) {
      return false;
    }
    const ScannedMaths& last = maths_.back();
    const bool has_blank_line =
        !display.is_inline && pieces_.back().kind == PieceKind::paragraph_end;
    return last.piece + (has_blank_line ? 2 : 1) == pieces_.size() &&
           last.display.is_inline == display.is_inline &&
           last.symbols.size() + symbols.size() < max_display_tokens &&
           are_one_formula(last.symbols, symbols);
  }

  void take_events(bool are_of_text) {
    for (const Expander::Event& event : std::exchange(expander_.events, {})) {
      const std::string name = event.environment.substr(0, event.environment.find('*'));
      if (!are_of_text || is_display_environment(name) || name == "math") {
        continue;
      }
      if (!event.begins) {
        end_environment(name, event.place);
      } else if (name == "document") {
        leave_preamble();
      } else {
        add(PieceKind::begin, name, event.place).title = in_lower_case(expander_.title_of(name));
        open_.push_back({name});
      }
    }
  }

  void end_environment(std::string name, const Place& place) {
    while (std::ranges::find(open_, name, &Environment::name) != open_.end()) {
      const std::string innermost = open_.back().name;
      open_.pop_back();
      add(PieceKind::end, innermost, place);
      name = innermost == name ? "\\" : name;
    }
  }

  void leave_preamble() {
    word_.clear();
    std::erase_if(pieces_, [](const Piece& piece) { return piece.kind != PieceKind::comment; });
    maths_.clear();
    open_.clear();
  }

  /// Takes those that stand before `next`: a macro's argument is read before any of it is printed.
  void take_comments(const Token* next) {
    std::deque<Token>& comments = expander_.input().comments;
    for (; !comments.empty(); comments.pop_front()) {
      const Token& comment = comments.front();
      if (next != nullptr && next->place.file == comment.place.file &&
          next->place.line <= comment.place.line) {
        break;
      }
      add(PieceKind::comment, std::string(comment.text), comment.place);
    }
  }

  [[nodiscard]] Habits habits() const {
    Habits found;
    for (const ScannedMaths& maths : maths_) {
      note_all(maths, found);
      if (maths.passages.size() == 1) {
        found.note_introduction(maths.passages[0].symbols, pieces_, maths.piece);
      }
    }
    return found;
  }

  static void note_all(const ScannedMaths& maths, Habits& habits) {
    for (const Passage& passage : maths.passages) {
      habits.note(passage.symbols);
      for (const Aside& aside : passage.asides) {
        habits.note(aside.symbols);
      }
    }
  }

  void read_maths() {
    for (ScannedMaths& maths : maths_) {
      maths.passages = passages_of(std::exchange(maths.symbols, {}), maths.display, Purpose::steps);
    }
    const Habits of_letters = habits();
    for (ScannedMaths& maths : maths_) {
      for (Passage& passage : maths.passages) {
        settle_names(passage, of_letters);
      }
    }
    Habits of_paper = habits();
    of_paper.note_words(pieces_);
    for (ScannedMaths& maths : maths_) {
      Habits own;
      note_all(maths, own);
      pieces_[maths.piece].maths = std::make_shared<const Maths>(
          maths_of(std::exchange(maths.passages, {}), !maths.display.is_inline,
                   {options_, sources(), of_paper, own}));
    }
  }

  const Options& options_;
  Expander expander_;
  DisplayFinder finder_;
  std::vector<Piece> pieces_;
  std::vector<ScannedMaths> maths_;
  std::vector<Environment> open_;
  std::string word_;
  Place word_place_;
  int depth_ = 0;
  /// Whether only blanks have come since the last formula.
  bool follows_maths_ = false;
};

}  // namespace

Paper read_paper(const std::shared_ptr<const Source>& source, const Options& options, Files files) {
  return PaperWalker(source, options, files).run();
}

}  // namespace proviso::latex
