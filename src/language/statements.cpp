#include "language/statements.hpp"

#include <algorithm>
#include <set>

#include "language/connectives.hpp"
#include "number/rational.hpp"
#include "support/text.hpp"

namespace proviso::syntax {
namespace {

bool is_keyword(const std::string& name) {
  return std::find(keywords().begin(), keywords().end(), name) != keywords().end();
}

class StatementReader {
 public:
  explicit StatementReader(const std::shared_ptr<const Source>& source)
      : lexer_(source->text, {source, 1, 1}) {}

  std::vector<Statement> read_all() {
    std::vector<Statement> statements;
    while (lexer_.next_statement()) {
      count_one();
      Statement& statement = statements.emplace_back(Statement{keyword()});
      read_body(statement);
      if (!lexer_.at_end_of_statement()) {
        fail("the end of the line");
      }
    }
    return statements;
  }

 private:
  [[noreturn]] void fail(const std::string& expected, const std::string& hint = {}) {
    throw InputError("expected " + expected, lexer_.position(), hint);
  }

  void count_one() {
    if (++count_ > max_statements) {
      throw TooLarge(
          "the file has more than the limit of " + std::to_string(max_statements) + " statements",
          lexer_.position());
    }
  }

  /// Takes the comma before another item of a list, which may go on in the next line.
  bool list_goes_on() {
    if (!lexer_.accept(',')) {
      return false;
    }
    count_one();
    lexer_.skip_lines();
    return true;
  }

  /// Reads one piece with a function of the lexer, and notes its place.
  Word piece(std::optional<std::string> (Lexer::*read)(), const std::string& expected,
             const std::string& hint = {}) {
    Position position = lexer_.position();
    const std::optional<std::string> text = (lexer_.*read)();
    if (!text) {
      fail(expected, hint);
    }
    position.length = count_characters(*text);
    return {*text, position};
  }

  Word keyword() {
    const std::string expected = "a statement, such as 'condition', 'param' or 'let'";
    Word word = piece(
        &Lexer::name, expected,
        "a statement goes on to the next line only after an operator, a relation or a connective; "
        "a comment starts with #");
    if (!is_keyword(word.text)) {
      const std::string close =
          find_connective(word.text) != nullptr
              ? "a statement goes on only after a connective, so put it at the end of the last line"
              : did_you_mean(word.text, keywords());
      throw InputError("expected " + expected + ", not '" + word.text + "'", word.position,
                       close.empty() ? "the statements are " + joined(keywords(), ", ") : close);
    }
    return word;
  }

  Word new_name() {
    Word word = piece(&Lexer::name, "a name");
    if (is_keyword(word.text) || word.text == "in" || word.text == "inf") {
      throw InputError("'" + word.text + "' is a word of the language, and cannot be a name",
                       word.position);
    }
    return word;
  }

  /// A name, a family with the ranges of its indices, or one member.
  Word declared_name(const Statement& statement) {
    Word word = new_name();
    std::optional<Tokens> indices = lexer_.indices();
    if (indices && statement.keyword.text == "result") {
      throw InputError("a result is one number, and cannot be a family", word.position);
    }
    if (const auto member = indices ? member_name(word.text, *indices) : std::nullopt) {
      word.text = *member;
    } else if (indices) {
      word.indices = std::make_shared<const Tokens>(*std::move(indices));
    }
    return word;
  }

  void expect_word(const std::string& word, const std::string& hint) {
    const Position position = lexer_.position();
    if (lexer_.name() != word) {
      throw InputError("expected '" + word + "'", position, hint);
    }
  }

  void read_formula(Statement& statement) {
    statement.tokens = std::make_shared<const Tokens>(lexer_.rest_of_statement());
  }

  void read_body(Statement& statement) {
    const std::string& kind = statement.keyword.text;
    if (kind == "condition") {
      read_condition(statement);
    } else if (kind == "assume") {
      read_assumption(statement);
    } else if (kind == "integer" || kind == "real") {
      read_variables(statement);
    } else if (kind == "param" || kind == "let" || kind == "result") {
      read_definition(statement);
    } else if (kind != "end" && !(kind == "section" && lexer_.at_end_of_statement())) {
      statement.text = piece(&Lexer::quoted, "text in double quotes after '" + kind + "'");
      if (kind == "include" && !lexer_.at_end_of_statement()) {
        read_exceptions(statement);
      }
    }
  }

  void read_condition(Statement& statement) {
    const std::string form = "write condition ID \"description\": formula; the description may go";
    statement.words.push_back(piece(&Lexer::word, "the condition's id, such as 1 or S1", form));
    statement.text.text = lexer_.quoted().value_or("");
    if (!lexer_.accept(':')) {
      fail("':' before the condition's formula", form);
    }
    read_formula(statement);
  }

  /// No formula has a colon or a quote, so either shows that there is a heading.
  void read_assumption(Statement& statement) {
    Lexer ahead = lexer_;
    const bool has_name = ahead.word().has_value();
    if (ahead.quoted() || ahead.accept(':')) {
      if (has_name) {
        statement.words.push_back(piece(&Lexer::word, "a name"));
      }
      statement.text.text = lexer_.quoted().value_or("");
      if (!lexer_.accept(':')) {
        fail("':' before the assumption's formula",
             "write assume NAME \"source\": formula; the name or the source may go");
      }
    }
    read_formula(statement);
  }

  void read_variables(Statement& statement) {
    do {
      statement.words.push_back(declared_name(statement));
    } while (list_goes_on());
    if (!lexer_.at_end_of_statement()) {
      expect_word("in", statement.keyword.text == "integer" ? "for example: integer m in 4..inf"
                                                            : "for example: real x in [0, 1]");
      read_formula(statement);
    }
  }

  void read_definition(Statement& statement) {
    const std::string& kind = statement.keyword.text;
    const Word& name = statement.words.emplace_back(declared_name(statement));
    if (kind == "let" && !name.indices && !name.text.ends_with(']') && lexer_.accept('(')) {
      read_arguments(statement);
    }
    if (kind == "param" && lexer_.at_end_of_statement()) {
      return;
    }
    if (!lexer_.accept('=')) {
      fail("'=' and a formula",
           kind == "let" ? ""
                         : "a function is declared with 'let', a range with 'integer' or 'real'");
    }
    read_formula(statement);
  }

  void read_arguments(Statement& statement) {
    std::set<std::string> seen;
    lexer_.skip_lines();
    do {
      const Word argument = new_name();
      if (!seen.insert(argument.text).second) {
        throw InputError("two arguments are named '" + argument.text + "'", argument.position);
      }
      statement.arguments.push_back(argument.text);
      lexer_.skip_lines();
    } while (list_goes_on());
    if (!lexer_.accept(')')) {
      fail("',' or ')'");
    }
  }

  void read_exceptions(Statement& statement) {
    expect_word("except", "for example: include \"general\" except 4, 5, 6");
    do {
      statement.words.push_back(piece(&Lexer::word, "a condition's id"));
    } while (list_goes_on());
  }

  Lexer lexer_;
  std::size_t count_ = 0;
};

}  // namespace

std::optional<std::string> member_name(const std::string& family, const Tokens& indices) {
  std::string name = family + "[";
  for (auto token = indices.list.begin() + 1;; ++token) {
    const bool is_negative = token->is("-");
    token += is_negative ? 1 : 0;
    if (token->type != Token::Type::number || !std::ranges::all_of(token->text, is_ascii_digit)) {
      return std::nullopt;
    }
    const Rational index = Rational::parse(token->text).value_or(0);
    name += (is_negative ? -index : index).to_string();
    if (!(++token)->is(",")) {
      return token->is("]") ? std::optional(name + "]") : std::nullopt;
    }
    name += ",";
  }
}

std::vector<Statement> read_statements(const std::shared_ptr<const Source>& source) {
  return StatementReader(source).read_all();
}

}  // namespace proviso::syntax
