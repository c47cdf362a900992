#include "latex/maths.hpp"

#include <algorithm>
#include <memory>
#include <utility>

#include "language/lexer.hpp"
#include "latex/limits.hpp"
#include "latex/links.hpp"
#include "latex/sets.hpp"
#include "latex/spans.hpp"
#include "support/text.hpp"

namespace proviso::latex {
namespace {

using syntax::Kind;
using syntax::Node;

bool is_arrow(const Symbol& symbol) {
  return symbol.is("=>") || symbol.is("<=>") || symbol.is("<==");
}

bool is_quantifier(const Symbol& symbol) { return symbol.is("exists") || symbol.is("forall"); }

/// Whether it is more than chains that are all claimed.
bool has_logic(SymbolSpan symbols) {
  const auto is_logical = [](const Symbol& symbol) {
    return symbol.is("or") || symbol.is("not") || symbol.is("exists");
  };
  return find_outside(symbols, is_logical) < symbols.size();
}

Node claim_of(SymbolSpan symbols, const Symbol& owner, Setting setting, Guesses& guesses);

/// \exists x > 0: F
Node quantified(SymbolSpan symbols, Setting setting, Guesses& guesses) {
  const Symbol& sign = symbols[0];
  const SymbolSpan rest = symbols.subspan(1);
  const std::size_t end = find_outside(rest, [&](const Symbol& symbol) {
    return symbol.is(":") || symbol.is(",") || symbol.is(".") ||
           symbol.kind == Symbol::Kind::text || is_quantifier(symbol) ||
           (&symbol != rest.data() && symbol.space >= Symbol::wide);
  });
  std::optional<syntax::BinderRange> over =
      binding_of(rest.first(end), std::nullopt, false, setting, guesses);
  const bool has_separator =
      end < rest.size() && !rest[end].starts_operand() && !is_quantifier(rest[end]);
  const bool has_other_words = has_separator && rest[end].kind == Symbol::Kind::text &&
                               !is_one_of(rest[end].text, {"such that", "s.t.", "with"});
  if (!over || has_other_words || setting.depth > syntax::max_nesting) {
    throw InputError("the range of its quantifier is not read", setting.position(sign));
  }
  setting.bound.push_back(over->name);
  ++setting.depth;
  Node binder = node_at(
      setting.position(sign), Kind::binder, sign.text,
      nodes_of(claim_of(rest.subspan(end + (has_separator ? 1 : 0)), sign, setting, guesses)));
  binder.over = std::make_shared<const syntax::BinderRange>(*std::move(over));
  return binder;
}

/// All of `symbols` as one formula.
Node claim_of(SymbolSpan symbols, const Symbol& owner, Setting setting, Guesses& guesses) {
  while (is_bracketed(symbols) && has_sign(inside(symbols))) {
    symbols = inside(symbols);
  }
  if (!symbols.empty() && is_quantifier(symbols[0])) {
    return quantified(symbols, std::move(setting), guesses);
  }
  if (!symbols.empty() && (has_logic(symbols) || !has_sign(symbols))) {
    return logic_of(symbols, setting, guesses);
  }
  std::vector<Link> links;
  for (const SymbolSpan statement : statements_in(symbols)) {
    const Chain chain = chain_of(statement, setting);
    if (chain.links.empty() || !chain.given.empty()) {
      throw InputError("a part of its logic is not read", setting.position(statement[0]));
    }
    links.insert(links.end(), chain.links.begin(), chain.links.end());
  }
  return conjunction_of(links, setting.position(owner), guesses);
}

/// Whether it only bounds names that `earlier` has, as the second of x^2 > y, x > 1 does.
bool reads_as_range(SymbolSpan statement, SymbolSpan earlier) {
  const auto subject_of = [](SymbolSpan symbols) {
    const std::vector<SymbolSpan> sides = split_outside(symbols, is_sign);
    const SymbolSpan subject = items_of(sides[sides.size() == 3 ? 1 : 0])[0];
    const bool is_short = sides.size() <= 3 && std::ranges::all_of(sides, [&](SymbolSpan side) {
                            constexpr std::size_t longest_bound = 7;
                            return side.size() <= longest_bound ||
                                   symbols[sides[0].size()].is("in") || items_of(side).size() > 1;
                          });
    return sides.size() > 1 && is_short && subject.size() == 1 ? subject[0].text : "";
  };
  return mentions(earlier, subject_of(statement)) && subject_of(earlier) != subject_of(statement) &&
         !statement.data()[-1].is("and");
}

std::size_t relations_in(const Passage& passage) {
  auto count = std::ranges::count_if(passage.symbols, is_sign);
  for (const Aside& aside : passage.asides) {
    count += std::ranges::count_if(aside.symbols, is_sign);
  }
  return static_cast<std::size_t>(count);
}

bool has_residues(SymbolSpan symbols) {
  for (std::size_t i = 0; i < symbols.size(); ++i) {
    const SymbolSpan rest = symbols.subspan(i + 1);
    const bool has_modulus =
        (!rest.empty() && rest[0].is("/")) ||
        (rest.size() > 2 && rest[0].is("_") && rest[2].is_atom() && rest[2].text != "0");
    if (is_one_of(symbols[i].spelling, {"\\pmod", "\\mod"}) ||
        is_one_of(symbols[i].text, {"Fbb", "GF"}) || (symbols[i].text == "Zbb" && has_modulus)) {
      return true;
    }
  }
  return false;
}

class PassageReader {
 public:
  PassageReader(const Passage& passage, const Setting& setting, Maths& maths)
      : passage_(passage), setting_(setting), maths_(maths) {}

  void run() {
    if (relations_in(passage_) > max_relations && !passage_.symbols.empty()) {
      return maths_.chains.push_back({{unread_link(
          SymbolSpan(passage_.symbols).first(1),
          "it has more than the limit of " + std::to_string(max_relations) + " relations")}});
    }
    std::vector<SymbolSpan> parts = split_outside(passage_.symbols, is_arrow);
    std::erase_if(parts, [](SymbolSpan part) { return part.empty(); });
    if (!parts.empty() && parts[0][0].is("exists")) {
      parts = {passage_.symbols};
    }
    if (parts.size() == 1) {
      return add_claims(parts[0]);
    }
    for (std::size_t i = 1; i < parts.size(); ++i) {
      const bool is_read = add_arrow(parts[i - 1], parts[i]);
      if (i == 1) {
        add_part_of_logic(parts[0], is_read);
      }
      add_part_of_logic(parts[i], is_read);
    }
  }

 private:
  void add_claims(SymbolSpan symbols) {
    if (has_logic(symbols)) {
      Link link = link_for(Link::Form::logic, symbols, setting_);
      fill(link,
           [&](Guesses& guesses) { return claim_of(symbols, symbols[0], setting_, guesses); });
      return add_chain({{std::move(link)}}, symbols);
    }
    SymbolSpan claims;
    std::size_t first_claim = maths_.chains.size();
    for (const SymbolSpan statement : statements_in(symbols)) {
      Chain chain = chain_of(statement, setting_);
      if (chain.links.empty()) {
        add_terms(statement);
      } else if (maths_.is_display && !claims.empty() && reads_as_range(statement, claims)) {
        for (Link& link : chain.links) {
          link.guesses.push_back("'" + link.text + "' is read as a range, not as a claim");
          for (std::size_t i = first_claim; i < maths_.chains.size(); ++i) {
            maths_.chains[i].given.push_back(link);
          }
        }
      } else if (maths_.is_display || !(is_sign(statement.front()) || is_sign(statement.back())) ||
                 chain.links.size() > 1) {
        first_claim = maths_.chains.size();
        claims = statement;
        add_chain(std::move(chain), statement);
      }
    }
  }

  void add_terms(SymbolSpan list) {
    for (const SymbolSpan item : items_of(list)) {
      Link reading;
      fill(reading, [&](Guesses& guesses) {
        return item.empty() ? std::nullopt : std::optional(term_of(item, setting_, guesses));
      });
      if (reading.formula) {
        maths_.terms.push_back(*std::move(reading.formula));
      }
    }
  }

  /// Tells whether it was read.
  bool add_arrow(SymbolSpan left, SymbolSpan right) {
    const Symbol& arrow = right.data()[-1];
    const SymbolSpan whole(left.data(), right.data() + right.size());
    Link link = link_for(Link::Form::logic, whole, setting_);
    link.position = setting_.position(arrow);
    fill(link, [&](Guesses& guesses) {
      std::vector<Node> sides = nodes_of(claim_of(left, arrow, setting_, guesses));
      sides.insert(arrow.is("<==") ? sides.begin() : sides.end(),
                   claim_of(right, arrow, setting_, guesses));
      return joined_by(arrow.is("<=>") ? "<=>" : "=>", std::move(sides));
    });
    const bool is_read = link.formula.has_value();
    add_chain({{std::move(link)}}, whole);
    return is_read;
  }

  /// A calculation beside an arrow has steps of its own, though they need not hold without the
  /// rest.
  void add_part_of_logic(SymbolSpan part, bool arrow_is_read) {
    if (arrow_is_read || has_logic(part)) {
      return;
    }
    for (const SymbolSpan statement : statements_in(part)) {
      Chain chain = chain_of(statement, setting_);
      if (chain.links.size() > 1) {
        chain.given.push_back(
            unread_link(passage_.symbols, "it stands beside an arrow that was not read"));
        add_chain(std::move(chain), statement);
      }
    }
  }

  [[nodiscard]] Link unread_link(SymbolSpan symbols, const std::string& reason) const {
    Link link = link_for(Link::Form::other, symbols, setting_);
    link.problem = {reason, link.position};
    return link;
  }

  void add_chain(Chain chain, SymbolSpan symbols) {
    const auto begin = static_cast<std::size_t>(symbols.data() - passage_.symbols.data());
    for (const Aside& aside : passage_.asides) {
      if (aside.symbols.empty() || aside.end <= begin || aside.begin >= begin + symbols.size()) {
        continue;
      }
      if (aside.kind == Aside::Kind::range) {
        const std::vector<Link> given = restrictions_in(aside.symbols, setting_);
        chain.given.insert(chain.given.end(), given.begin(), given.end());
      } else if (aside.kind == Aside::Kind::caveat) {
        chain.given.push_back(unread_link(
            aside.symbols,
            "the words '" + abbreviated(printed(aside.symbols), 60) + "' were not read"));
      } else if (aside.kind == Aside::Kind::reason) {
        add_reason(chain, aside);
      }
    }
    maths_.chains.push_back(std::move(chain));
  }

  /// To the links whose sign is on the line of `aside`, or else to the last one before that line.
  void add_reason(Chain& chain, const Aside& aside) const {
    const auto links_before = [&](std::size_t end) {
      const SymbolSpan earlier = SymbolSpan(passage_.symbols).first(end);
      return std::ranges::count_if(chain.links, [&](const Link& link) {
        return std::ranges::any_of(earlier, [&](const Symbol& symbol) {
          return static_cast<int>(symbol.place.column) == link.position.column &&
                 static_cast<int>(symbol.place.line) == link.position.line;
        });
      });
    };
    const auto end = std::max<std::ptrdiff_t>(links_before(aside.end), 1);
    for (auto i = std::min(links_before(aside.begin), end - 1); i < end; ++i) {
      Link& link = chain.links[static_cast<std::size_t>(i)];
      link.remarks.push_back(printed(aside.symbols));
      const std::vector<Link> reasons = formulas_among(aside.symbols, setting_);
      link.reasons.insert(link.reasons.end(), reasons.begin(), reasons.end());
    }
  }

  const Passage& passage_;
  const Setting& setting_;
  Maths& maths_;
};

}  // namespace

Maths maths_of(const std::vector<Passage>& passages, bool is_display, const Setting& setting) {
  Maths maths{is_display};
  bool is_program = false;
  for (const Passage& passage : passages) {
    const std::size_t first = maths.chains.size();
    PassageReader(passage, setting, maths).run();
    is_program = is_program || std::ranges::any_of(passage.asides, [](const Aside& aside) {
                   return aside.kind == Aside::Kind::program;
                 });
    for (std::size_t i = first; i < maths.chains.size(); ++i) {
      maths.chains[i].is_constraint = is_program;
    }
    maths.has_residues = maths.has_residues || has_residues(passage.symbols);
    maths.tags.insert(maths.tags.end(), passage.tags.begin(), passage.tags.end());
    maths.labels.insert(maths.labels.end(), passage.labels.begin(), passage.labels.end());
  }
  return maths;
}

}  // namespace proviso::latex
