#include "report/plots/parts.hpp"

#include <utility>

#include "prove/caveats.hpp"
#include "report/tables/statements.hpp"
#include "support/text.hpp"

namespace proviso::report {

std::vector<Phrase> heading_items(const BoundSystem& bound, const std::vector<std::string>& axes) {
  std::vector<Phrase> items;
  for (const Declaration& declaration : declarations_in(bound, top_level, axes)) {
    if (declaration.kind != Declaration::Kind::let) {
      items.push_back(declaration_phrase(declaration, Quotients::slashed));
    }
  }
  return items;
}

void add_caveats(Figure& figure, const BoundSystem& bound, bool complete) {
  for (const std::string& caveat : caveats_of(bound)) {
    add_note(figure, caveat);
  }
  if (!complete) {
    add_note(figure, "Unfinished: the time ran out.");
  }
}

void add_note(Figure& figure, const std::string& sentence) {
  std::string line;
  for (const std::string& word : split_at(sentence, ' ')) {
    if (!line.empty() && phrase_width(line + word, Figure::small_font_size) > Figure::width) {
      figure.heading.emplace_back(std::exchange(line, {}));
    }
    line.append(line.empty() ? "" : " ").append(word);
  }
  figure.heading.emplace_back(line);
}

void add_marks(Figure& figure, const std::vector<Mark>& marks, const std::string& name,
               const survey::Extent& extent, Direction direction) {
  std::vector<Phrase> values;
  Figure::Stroke lines{{Figure::ink, 0.6, Figure::Dash::dotted}, {}};
  for (const Mark& mark : marks) {
    if (mark.name == name && extent.lower <= mark.value && mark.value <= extent.upper) {
      const double at = extent.place(mark.value);
      lines.paths.push_back(direction == Direction::across ? Figure::Path{{at, 0}, {at, 1}}
                                                           : Figure::Path{{0, at}, {1, at}});
      values.emplace_back(mark.written, Quotients::slashed);
    }
  }
  if (!values.empty()) {
    figure.legend.push_back(
        {.text = Phrase::name(name) + Phrase::infix("=") + phrase_list(values, ", "),
         .pen = lines.pen});
    figure.strokes.push_back(std::move(lines));
  }
}

}  // namespace proviso::report
