#include "audit/steps/outline.hpp"

#include <optional>

#include "latex/words.hpp"

namespace proviso::audit::steps {
namespace {

using PieceKind = latex::Piece::Kind;

/// Nothing for an environment that only changes the layout.
std::optional<Block::Kind> kind_of_environment(const latex::Piece& begin) {
  const auto is = [&](std::string_view list) {
    return is_among(begin.title, list) || is_among(begin.text, list);
  };
  if (begin.text.find("proof") != std::string::npos || is("proof pf solution")) {
    return Block::Kind::proof;
  }
  if (is("definition defn dfn notation assumption")) {
    return Block::Kind::definition;
  }
  if (begin.text.starts_with("algorithm") || is("procedure function pseudocode codebox")) {
    return Block::Kind::code;
  }
  if (is("theorem lemma proposition corollary claim fact observation conjecture thm lem prop cor "
         "restatable exercise problem")) {
    return Block::Kind::statement;
  }
  if (is("footnote figure table tabular abstract example remark frame tikzpicture")) {
    return Block::Kind::aside;
  }
  return begin.title != begin.text ? std::optional(Block::Kind::statement) : std::nullopt;
}

/// Sets one span of each place, given the pieces before which a new one starts.
void cut_into(std::vector<Place>& places, Span Place::*member, const std::vector<bool>& starts) {
  std::size_t begin = 0;
  for (std::size_t end = 1; end <= places.size(); ++end) {
    if (end == places.size() || starts[end]) {
      for (std::size_t i = begin; i < end; ++i) {
        places[i].*member = {begin, end};
      }
      begin = end;
    }
  }
}

void set_item_ends(const std::vector<latex::Piece>& pieces, std::vector<Place>& places) {
  struct Environment {
    bool is_numbered;
    std::size_t item_end;
  };
  // Going backwards, an item's end is met before its content.
  std::vector<Environment> open{{false, pieces.size()}};
  for (std::size_t i = pieces.size(); i-- > 0;) {
    const latex::Piece& piece = pieces[i];
    if (piece.kind == PieceKind::end) {
      const bool is_numbered = piece.text.find("enum") != std::string::npos ||
                               is_among(piece.text, "exercises problems questions");
      open.push_back({is_numbered, is_numbered ? i : open.back().item_end});
    }
    places[i].item_end = open.back().item_end;
    if (piece.kind == PieceKind::item && open.back().is_numbered) {
      open.back().item_end = i;
    } else if (piece.kind == PieceKind::begin && open.size() > 1) {
      open.pop_back();
    }
  }
}

/// The statement that the title of a proof refers to, or else the last one before it.
std::optional<std::size_t> statement_proved_by(const Outline& outline, std::size_t proof) {
  const Block& block = outline.blocks[proof];
  const std::size_t first = block.span.begin + 1;
  const bool has_title = first < block.span.end && word_of(outline.pieces[first]) == "[";
  for (std::size_t i = first; i < block.span.end; ++i) {
    const latex::Piece& piece = outline.pieces[i];
    if (const auto label = outline.labels.find(piece.text);
        piece.kind == PieceKind::reference && label != outline.labels.end()) {
      return outline.places[label->second].block;
    }
    if (!has_title || word_of(piece) == "]") {
      break;
    }
  }
  for (std::size_t before = proof - 1; before > block.parent; --before) {
    const Block& other = outline.blocks[before];
    if (other.parent == block.parent && other.kind != Block::Kind::aside &&
        other.kind != Block::Kind::code) {
      return outline.places[block.span.begin].section.contains(other.span.begin)
                 ? std::optional(before)
                 : std::nullopt;
    }
  }
  return std::nullopt;
}

/// A blank line between a display and the words that lead to it ends nothing.
bool leads_to_display(const std::vector<latex::Piece>& pieces, std::size_t gap) {
  return gap > 0 && pieces[gap - 1].kind != PieceKind::sentence_end && gap + 1 < pieces.size() &&
         pieces[gap + 1].maths && pieces[gap + 1].maths->is_display && !pieces[gap - 1].maths;
}

}  // namespace

Outline::Outline(const std::vector<latex::Piece>& all)
    : pieces(all), places(all.size()), blocks{{.span = {0, all.size()}}} {
  std::vector<bool> sentences(all.size() + 1);
  std::vector<bool> paragraphs(all.size() + 1);
  std::vector<bool> sections(all.size() + 1);
  const auto start_paragraph = [&](std::size_t i) { sentences[i] = paragraphs[i] = true; };
  // For each open environment, the block that its content is in.
  std::vector<std::size_t> open{0};
  for (std::size_t i = 0; i < all.size(); ++i) {
    const latex::Piece& piece = all[i];
    if (piece.kind == PieceKind::begin) {
      const std::optional<Block::Kind> kind = kind_of_environment(piece);
      if (kind) {
        blocks.push_back({*kind, piece.title, {i, all.size()}, open.back(), blocks.size()});
        piece.text == "footnote" ? void(sentences[i] = true) : start_paragraph(i);
      }
      open.push_back(kind ? blocks.size() - 1 : open.back());
    }
    places[i].block = open.back();
    if (piece.kind == PieceKind::end && open.size() > 1) {
      open.pop_back();
      if (open.back() != places[i].block) {
        blocks[places[i].block].span.end = i + 1;
        piece.text == "footnote" ? void(sentences[i + 1] = true) : start_paragraph(i + 1);
      }
    } else if (piece.kind == PieceKind::heading) {
      start_paragraph(i);
      sections[i] = is_among(piece.text, "part chapter section subsection");
    } else if (piece.kind == PieceKind::paragraph_end && !leads_to_display(all, i)) {
      start_paragraph(i + 1);
    } else if (piece.kind == PieceKind::sentence_end) {
      sentences[i + 1] = true;
    } else if (piece.kind == PieceKind::label) {
      labels.emplace(piece.text, i);
    } else if (piece.maths) {
      for (const std::string& label : piece.maths->labels) {
        labels.emplace(label, i);
      }
    }
  }
  cut_into(places, &Place::sentence, sentences);
  cut_into(places, &Place::paragraph, paragraphs);
  cut_into(places, &Place::section, sections);
  set_item_ends(all, places);
  for (std::size_t i = 1; i < blocks.size(); ++i) {
    const std::optional<std::size_t> proved =
        blocks[i].kind == Block::Kind::proof ? statement_proved_by(*this, i) : std::nullopt;
    if (proved && blocks[*proved].kind == Block::Kind::statement) {
      blocks[i].family = *proved;
    }
  }
}

bool Outline::are_close(std::size_t a, std::size_t b) const {
  return places[a].paragraph.contains(b) ||
         (places[a].block != 0 && block_at(a).family == block_at(b).family);
}

bool is_among(std::string_view word, std::string_view list) {
  for (std::size_t at = list.find(word); !word.empty() && at != std::string_view::npos;
       at = list.find(word, at + 1)) {
    const std::size_t end = at + word.size();
    if ((at == 0 || list[at - 1] == ' ') && (end == list.size() || list[end] == ' ')) {
      return true;
    }
  }
  return false;
}

std::string word_of(const latex::Piece& piece) {
  if (piece.kind != PieceKind::word && piece.kind != PieceKind::punctuation) {
    return "";
  }
  return latex::in_lower_case(piece.text);
}

}  // namespace proviso::audit::steps
