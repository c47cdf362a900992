#include "outline.hpp"

#include <vector>

#include "latex/quantities.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

std::string outline_of(const latex::Link& link) {
  std::vector<std::string> parts;
  parts.reserve(link.integers.size() + 1);
  for (const syntax::Node& integer : link.integers) {
    parts.push_back("integer " + latex::shown(integer));
  }
  if (link.formula) {
    const char* word = link.form == latex::Link::Form::definition ? "let "
                       : link.form == latex::Link::Form::large    ? "large "
                                                                  : "";
    parts.push_back(word + latex::shown(*link.formula));
  }
  return link.problem ? "?" : joined(parts, ", ");
}

}  // namespace

std::string outline_of(const latex::Maths& maths) {
  std::vector<std::string> chains;
  for (const latex::Chain& chain : maths.chains) {
    std::string& text = chains.emplace_back();
    for (const latex::Link& link : chain.links) {
      text += (text.empty() ? "" : "; ") + outline_of(link);
    }
    for (const latex::Link& link : chain.given) {
      text += " for " + outline_of(link);
    }
  }
  return joined(chains, " | ");
}

latex::Paper paper_of(const std::string& text) {
  return latex::read_paper(decode_source("paper.tex", text), {}, latex::Files::none);
}

std::string steps_in(const std::string& text) {
  std::vector<std::string> formulas;
  for (const latex::Piece& piece : paper_of(text).pieces) {
    if (piece.maths && !piece.maths->chains.empty()) {
      formulas.push_back(outline_of(*piece.maths));
    }
  }
  return joined(formulas, " | ");
}

}  // namespace proviso::testing
