#pragma once

#include <cstddef>
#include <cstdint>
#include <map>
#include <string>
#include <vector>

#include "latex/paper.hpp"

namespace proviso::audit::steps {

/// Some consecutive pieces of a paper.
struct Span {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] bool contains(std::size_t piece) const { return begin <= piece && piece < end; }
};

/// An environment that keeps its hypotheses to itself.
struct Block {
  enum class Kind : std::uint8_t { paper, statement, definition, proof, aside, code };
  Kind kind = Kind::paper;
  /// "lemma"
  std::string title{};
  Span span{};
  std::size_t parent = 0;
  /// The statement that it proves, or else itself.
  std::size_t family = 0;
};

/// What a piece is a part of.
struct Place {
  Span sentence{};
  Span paragraph{};
  Span section{};
  /// The end of the innermost item of a numbered list, or else of the paper.
  std::size_t item_end = 0;
  /// The innermost.
  std::size_t block = 0;
};

struct Outline {
  explicit Outline(const std::vector<latex::Piece>& all);

  [[nodiscard]] const Block& block_at(std::size_t piece) const {
    return blocks[places[piece].block];
  }
  /// Whether two pieces are in one paragraph, or in one statement with its proof.
  [[nodiscard]] bool are_close(std::size_t a, std::size_t b) const;

  const std::vector<latex::Piece>& pieces;
  std::vector<Place> places;
  /// The first is the whole paper.
  std::vector<Block> blocks;
  /// The piece that has each label.
  std::map<std::string, std::size_t> labels;
};

/// Whether `word` is in a list with a space between its words.
bool is_among(std::string_view word, std::string_view list);
/// A word in lower case, or a mark of punctuation. Empty for any other piece.
std::string word_of(const latex::Piece& piece);

}  // namespace proviso::audit::steps
