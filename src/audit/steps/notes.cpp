#include "audit/steps/notes.hpp"

#include <algorithm>
#include <map>

#include "audit/steps/trees.hpp"
#include "language/parser.hpp"
#include "language/statements.hpp"
#include "latex/quantities.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::audit::steps {
namespace {

using syntax::Node;

constexpr std::string_view trusting_note = "trust";

/// Runs `read` on the text of a comment, and points its errors into the paper.
template <typename Read>
void read_comment(const latex::Piece& comment, Read read) {
  try {
    if (trimmed(comment.text) != trusting_note) {
      read(syntax::read_statements(start_of("comment", comment.text).source));
    }
  } catch (const InputError& error) {
    Position position = comment.position;
    position.column += std::max(error.position().column - 1, 0);
    position.length = error.position().length;
    throw InputError(error.what(), position,
                     error.hint().starts_with("did you")
                         ? error.hint()
                         : "a comment says 'integer k in 2..inf', 'real x in (0, 1)', "
                           "'assume k <= n', 'let f(x) = x^2' or 'trust'");
  }
}

class NoteReader {
 public:
  NoteReader(const Outline& outline, Context& context) : outline_(outline), context_(context) {
    for (const Stated& stated : context.stated) {
      for (const std::string& name : stated.names) {
        arities_.emplace(name, 0);
      }
    }
    for (const Stated& stated : context.stated) {
      for (const Node* name : syntax::free_names(stated.given.formula)) {
        if (name->kind == syntax::Kind::name) {
          arities_.emplace(name->text, 0);
        } else if (latex::is_quantity(*name) && !latex::function_of(*name).empty()) {
          arities_[latex::function_of(*name)] = name->children.size();
        }
      }
    }
  }

  void read_setting(const Setting& setting) {
    const Position start = start_of("--set " + setting.name, setting.value);
    const std::string name = canonical_name(setting.name);
    if (!arities_.contains(name)) {
      throw InputError("the paper has no name '" + name + "'", {}, did_you_mean(name, names()));
    }
    note_ = everywhere("--set");
    add_range(name, syntax::parse_range(syntax::Lexer(start.source->text, start).all(), known({})),
              false);
  }

  void read_file(const std::shared_ptr<const Source>& source) {
    note_ = everywhere("the notes");
    for (const syntax::Statement& statement : syntax::read_statements(source)) {
      note_.given.position = statement.keyword.position;
      if (statement.keyword.text == "section") {
        confine_to(statement.text);
      } else if (statement.keyword.text == "end") {
        note_ = everywhere("the notes");
      } else {
        read(statement);
      }
    }
  }

  void read_comment_at(std::size_t piece) {
    const latex::Piece& comment = outline_.pieces[piece];
    note_ = everywhere("a comment");
    note_.given.position = comment.position;
    note_.at = piece;
    note_.force = {piece, outline_.block_at(piece).span.end};
    // A comment at the end of a line is about the formulas of that line too.
    for (std::size_t i = piece; i-- > 0 && is_on_line(i, comment.position);) {
      note_.force.begin = outline_.pieces[i].maths ? i : note_.force.begin;
    }
    if (trimmed(comment.text) == trusting_note) {
      trust(note_.force.begin);
    }
    read_comment(comment, [&](const std::vector<syntax::Statement>& statements) {
      std::ranges::for_each(statements, [&](const syntax::Statement& one) { read(one); });
    });
  }

 private:
  [[nodiscard]] bool is_on_line(std::size_t piece, const Position& line) const {
    const Position& position = outline_.pieces[piece].position;
    return position.source == line.source && position.line == line.line;
  }

  [[nodiscard]] Stated everywhere(const std::string& origin) const {
    return {.given = {.origin = origin},
            .force = {0, outline_.pieces.size()},
            .role = Role::declaration,
            .quantifies = true,
            .is_note = true};
  }

  void confine_to(const syntax::Word& label) {
    const auto found = outline_.labels.find(label.text);
    if (found == outline_.labels.end()) {
      throw InputError("the paper has no label '" + label.text + "'", label.position,
                       "the title of a section is the label of a lemma, a display or a section");
    }
    const std::size_t at = found->second;
    note_.at = at;
    note_.force = outline_.pieces[at].maths        ? Span{at, at + 1}
                  : outline_.places[at].block != 0 ? outline_.block_at(at).span
                                                   : outline_.places[at].section;
  }

  /// Marks the first formula with a relation at or after `piece`.
  void trust(std::size_t piece) {
    auto& all = context_.occurrences;
    const auto first = std::ranges::lower_bound(all, piece, {}, &Occurrence::at);
    for (auto one = first; one != all.end() && one->at == first->at; ++one) {
      one->is_trusted = true;
    }
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> all;
    all.reserve(arities_.size());
    for (const auto& entry : arities_) {
      all.push_back(entry.first);
    }
    return all;
  }

  [[nodiscard]] syntax::KnownNames known(const std::vector<std::string>& arguments) const {
    return {[this, arguments](const std::string& name) -> std::optional<syntax::Arity> {
              const auto found = arities_.find(name);
              if (std::ranges::count(arguments, name) > 0) {
                return syntax::Arity{};
              }
              return found == arities_.end() || syntax::find_builtin(name) != nullptr
                         ? std::nullopt
                         : std::optional(syntax::Arity{found->second});
            },
            [this] { return names(); }};
  }

  void read(const syntax::Statement& statement) {
    const std::string& keyword = statement.keyword.text;
    if (keyword == "integer" || keyword == "real") {
      const syntax::Range range =
          statement.tokens ? syntax::parse_range(*statement.tokens, known({})) : syntax::Range{};
      for (const syntax::Word& name : statement.words) {
        arities_[name.text] = 0;
        add_range(name.text, range, keyword == "integer");
      }
    } else if (keyword == "assume") {
      add(Stated::Form::relation, "", syntax::parse_formula(*statement.tokens, known({})));
    } else if ((keyword == "let" || keyword == "param") && statement.tokens) {
      add_definition(statement);
    } else {
      throw InputError("'" + keyword + "' has no meaning in a note on a paper",
                       statement.keyword.position,
                       "a note starts with integer, real, assume or let");
    }
  }

  void add_definition(const syntax::Statement& statement) {
    Node head = name_node(statement.words[0].text);
    arities_[head.text] = statement.arguments.size();
    Node body = syntax::parse_expression(*statement.tokens, known(statement.arguments));
    for (const std::string& argument : statement.arguments) {
      head.kind = syntax::Kind::call;
      head.children.push_back(name_node(argument));
    }
    head = as_in_paper(head);
    add(head.children.empty() ? Stated::Form::relation : Stated::Form::function, head.text,
        comparison_node(head, Relation::equal, std::move(body)));
  }

  void add_range(const std::string& name, const syntax::Range& range, bool is_integer) {
    const Node variable = name_node(name);
    is_integer |= range.form == syntax::Range::Form::steps;
    add(is_integer ? Stated::Form::integer : Stated::Form::real, name, variable);
    std::vector<Node> values;
    values.reserve(range.values.size());
    for (const Node& value : range.values) {
      values.push_back(comparison_node(variable, Relation::equal, value));
    }
    if (!values.empty()) {
      add(Stated::Form::relation, name, joined_by("or", std::move(values)));
    }
    if (range.lower) {
      add(Stated::Form::relation, name,
          comparison_node(variable, range.lower_open ? Relation::greater : Relation::greater_equal,
                          *range.lower));
    }
    if (range.upper) {
      add(Stated::Form::relation, name,
          comparison_node(variable, range.upper_open ? Relation::less : Relation::less_equal,
                          *range.upper));
    }
  }

  /// The paper's own functions become quantities, and log is natural as in any condition file.
  static Node as_in_paper(const Node& node) {
    Node changed = latex::with_parts(node, as_in_paper);
    if (node.kind == syntax::Kind::call && node.text == "log") {
      changed.text = "ln";
    }
    return as_quantity(std::move(changed));
  }

  void add(Stated::Form form, const std::string& subject, const Node& formula) {
    Stated& stated = context_.stated.emplace_back(note_);
    stated.form = form;
    stated.subject = subject;
    stated.introduces = !subject.empty();
    stated.given.formula = as_in_paper(formula);
    stated.is_recurrence =
        form == Stated::Form::function && defines_recurrence(stated.given.formula);
  }

  const Outline& outline_;
  Context& context_;
  std::map<std::string, std::size_t> arities_;
  /// The place and the reach of the note in hand.
  Stated note_;
};

}  // namespace

bool declare_noted_names(const latex::Paper& paper, const CheckOptions& options,
                         latex::Options& reading) {
  bool is_news = false;
  const auto declare = [&](const std::vector<syntax::Statement>& statements) {
    for (const syntax::Statement& statement : statements) {
      if (is_among(statement.keyword.text, "integer real let param")) {
        for (const syntax::Word& name : statement.words) {
          is_news |= statement.arguments.empty()
                         ? reading.numbers.insert(name.text).second
                         : reading.functions.emplace(name.text, statement.arguments.size()).second;
        }
      }
    }
  };
  if (options.notes) {
    declare(syntax::read_statements(options.notes));
  }
  for (const latex::Piece& piece : paper.pieces) {
    if (piece.kind == latex::Piece::Kind::comment) {
      read_comment(piece, declare);
    }
  }
  return is_news;
}

void add_notes(const Outline& outline, const CheckOptions& options, Context& context) {
  if (outline.pieces.empty()) {
    return;
  }
  NoteReader reader(outline, context);
  if (options.notes) {
    reader.read_file(options.notes);
  }
  for (std::size_t i = 0; i < outline.pieces.size(); ++i) {
    if (outline.pieces[i].kind == latex::Piece::Kind::comment) {
      reader.read_comment_at(i);
    }
  }
  for (const Setting& setting : options.audit.settings) {
    reader.read_setting(setting);
  }
}

}  // namespace proviso::audit::steps
