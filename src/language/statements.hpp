#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "language/lexer.hpp"

namespace proviso::syntax {

/// The most statements in one file; a list of names or ids counts once for each.
inline constexpr std::size_t max_statements = 200'000;

/// A word of a statement, with its place.
struct Word {
  std::string text;
  Position position;
  /// The "[1..k]" after the name of a family; nullptr for any other word.
  std::shared_ptr<const Tokens> indices{};
};

/// A statement whose formula is not parsed yet, as that takes the names of the whole system.
struct Statement {
  Word keyword;
  /// The declared names, a condition's id, an assumption's name, or the ids after `except`.
  std::vector<Word> words{};
  /// A function's arguments.
  std::vector<std::string> arguments{};
  /// What stood in quotes.
  Word text{};
  /// The formula or range; nullptr if there is none.
  std::shared_ptr<const Tokens> tokens{};
};

/// "r[1,2]" for the name "r" and the tokens of "[1, 2]"; nothing unless they are plain integers.
std::optional<std::string> member_name(const std::string& family, const Tokens& indices);

/// Splits a condition file into statements. Throws InputError.
std::vector<Statement> read_statements(const std::shared_ptr<const Source>& source);

}  // namespace proviso::syntax
