#include "latex/read.hpp"

#include <algorithm>
#include <utility>

#include "language/connectives.hpp"
#include "latex/formula_parser.hpp"
#include "latex/layout.hpp"
#include "latex/limits.hpp"
#include "latex/links.hpp"
#include "latex/quantities.hpp"
#include "support/source.hpp"

namespace proviso::latex {
namespace {

bool is_expression(const syntax::Node& node) {
  return node.kind == syntax::Kind::chain && node.relations.empty();
}

/// The chains of a passage, or the reason why there are none. A limit stops the whole reading.
Formula formula_of(SymbolSpan symbols, const Options& options, const Usage& usage,
                   const Sources& sources) {
  Formula formula;
  try {
    FormulaParser parser(symbols, options, usage, sources);
    formula.chains = parser.chains();
    formula.assumes_natural_log = parser.assumes_natural_log();
  } catch (const TooLarge&) {
    throw;
  } catch (const InputError& error) {
    formula.problem = {error.what(), error.position()};
  }
  return formula;
}

/// A passage, with the ranges of its display as they are read for steps.
struct FoundPassage : Passage {
  std::shared_ptr<const std::vector<Aside>> asides_of_display;
};

std::vector<Aside> asides_in(const Display& display, const Options& options,
                             const Sources& sources) {
  std::vector<Aside> asides;
  for (const Passage& passage : passages_of(symbols_of(display, options, sources, Purpose::steps),
                                            display, Purpose::steps)) {
    asides.insert(asides.end(), passage.asides.begin(), passage.asides.end());
  }
  return asides;
}

/// What a range with words or sets in it says: "for odd n", "for k = 1, 2, 3". `last` is its last
/// symbol. Empty if that cannot be said in a condition file.
std::vector<syntax::Node> worded_range(const Symbol& last, const std::vector<Aside>& asides,
                                       const Options& options, const Sources& sources) {
  const auto aside = std::ranges::find_if(asides, [&](const Aside& candidate) {
    return candidate.kind == Aside::Kind::range &&
           std::ranges::any_of(candidate.symbols,
                               [&](const Symbol& symbol) { return symbol.place == last.place; });
  });
  if (aside == asides.end()) {
    return {};
  }
  const Habits none;
  Link range;
  fill(range, [&](Guesses& guesses) {
    return conjunction_of(restrictions_in(aside->symbols, {options, sources, none, none}), {},
                          guesses);
  });
  if (!range.formula ||
      std::ranges::any_of(syntax::free_names(*range.formula),
                          [](const syntax::Node* name) { return is_quantity(*name); })) {
    return {};
  }
  return syntax::is_connective(*range.formula, "and") ? range.formula->children
                                                      : std::vector{*range.formula};
}

Formula formula_of(const FoundPassage& passage, const Options& options, const Usage& usage,
                   const Sources& sources) {
  const Position position = position_of(passage.place, sources);
  Formula formula;
  if (!passage.symbols.empty()) {
    formula = formula_of(passage.symbols, options, usage, sources);
  }
  if (!formula.problem && (formula.chains.empty() || is_expression(formula.chains[0]))) {
    formula.chains.clear();
    formula.problem = {"it has no relation", position};
  }
  formula.position = position;
  formula.display = passage.display;
  formula.tags = passage.tags;
  formula.labels = passage.labels;
  formula.remarks = passage.remarks;
  for (const auto& [symbols, text] : passage.ranges) {
    std::vector<syntax::Node> chains =
        symbols.empty() ? Formula().chains : formula_of(symbols, options, usage, sources).chains;
    if (!symbols.empty() && !formula.problem && (chains.empty() || is_expression(chains[0]))) {
      chains = worded_range(symbols.back(), *passage.asides_of_display, options, sources);
    }
    if (formula.problem || chains.empty()) {
      formula.remarks.push_back(text);
    } else {
      formula.given.insert(formula.given.end(), chains.begin(), chains.end());
    }
  }
  return formula;
}

}  // namespace

Document read_document(const std::shared_ptr<const Source>& source, const Options& options,
                       Files files) {
  Expander expander(source, options, files, Purpose::conditions);
  const Sources& sources = expander.input().sources();
  DisplayFinder finder(expander);
  std::vector<FoundPassage> passages;
  Usage usage;
  for (std::size_t count = 0; const std::optional<Display> display = finder.next(); ++count) {
    std::shared_ptr<const std::vector<Aside>> asides;
    for (Passage& passage : passages_of(symbols_of(*display, options, sources), *display)) {
      if (passages.size() == max_formulas) {
        throw TooLarge(
            "the document has more than the limit of " + std::to_string(max_formulas) + " formulas",
            position_of(display->place, sources));
      }
      passage.display = count;
      usage.note(passage.symbols);
      if (!asides && !passage.ranges.empty()) {
        asides = std::make_shared<const std::vector<Aside>>(asides_in(*display, options, sources));
      }
      passages.push_back({std::move(passage), asides});
    }
  }
  Document document{{}, std::move(expander.warnings)};
  document.formulas.reserve(passages.size());
  for (FoundPassage& passage : passages) {
    document.formulas.push_back(formula_of(passage, options, usage, sources));
    passage = {};
  }
  return document;
}

syntax::Node read_formula(std::string_view text, const Options& options) {
  const Sources sources{decode_source("formula", text)};
  const Display display{"equation", {1, 1}, tokens_of(sources[0]->text)};
  const std::vector<Passage> passages = passages_of(symbols_of(display, options, sources), display);
  const SymbolSpan symbols = passages.empty() ? SymbolSpan() : SymbolSpan(passages[0].symbols);
  Usage usage;
  usage.note(symbols);
  std::vector<syntax::Node> chains = FormulaParser(symbols, options, usage, sources).chains();
  if (chains.size() > 1) {
    throw InputError("it holds more than one formula", chains[1].children[0].position);
  }
  return std::move(chains[0]);
}

}  // namespace proviso::latex
