#include "audit/steps/reach.hpp"

#include "latex/quantities.hpp"

namespace proviso::audit::steps {

void Reach::enter(const Wording& wording, Span sentence) {
  is_lasting_ = wording.is_lasting;
  if (wording.starts_example) {
    example_end_ = outline_.places[sentence.begin].paragraph.end;
  }
}

Span Reach::force_of(const Usage& usage) const {
  const Place& place = outline_.places[usage.piece];
  const bool is_statement = outline_.block_at(usage.piece).kind == Block::Kind::statement;
  switch (usage.role) {
    case Role::reason:
    case Role::condition: return {usage.clause, usage.contrast.value_or(place.sentence.end)};
    case Role::supposition:
      if (!is_statement && !is_lasting_) {
        return {usage.clause, place.paragraph.end};
      }
      [[fallthrough]];
    case Role::declaration: return {usage.clause, end_of_names(usage.piece)};
    case Role::claim:
    case Role::mention: break;
  }
  return {};
}

// Names with an index are used for many things in one paper, and functions less so.
std::size_t Reach::end_of_function(std::size_t piece, const latex::Link& link) const {
  const Block::Kind kind = outline_.block_at(piece).kind;
  const bool is_public = kind == Block::Kind::paper || kind == Block::Kind::definition;
  const syntax::Node& head = link.formula->children[0];
  return is_public && (latex::sort_of(head) == latex::Sort::value || head.text.starts_with("H_") ||
                       link.form == latex::Link::Form::definition)
             ? outline_.places.size()
             : end_of_names(piece);
}

std::size_t Reach::end_of_example(std::size_t piece) const {
  const Block::Kind kind = outline_.block_at(piece).kind;
  if (kind == Block::Kind::statement || kind == Block::Kind::definition) {
    return outline_.places.size();
  }
  const bool is_example = kind == Block::Kind::paper && piece < example_end_;
  return is_example ? example_end_ : outline_.places[piece].item_end;
}

std::size_t Reach::end_of_names(std::size_t piece) const {
  const Block& block = outline_.block_at(piece);
  if (block.kind != Block::Kind::paper && block.kind != Block::Kind::definition) {
    return block.span.end;
  }
  return is_lasting_ ? outline_.places.size() : outline_.places[piece].section.end;
}

}  // namespace proviso::audit::steps
