#include "audit/steps/scopes.hpp"

#include <algorithm>
#include <map>

#include "audit/steps/trees.hpp"

namespace proviso::audit::steps {
namespace {

bool is_at_most_one(const syntax::Node& chain) {
  const std::optional<Rational> last = Rational::parse(to_text(chain.children.back()));
  const Relation relation = chain.relations.back();
  return last && (!last->is_integer() ||
                  (*last == 1 && (relation == Relation::less || (relation == Relation::less_equal &&
                                                                 chain.relations.size() > 1))));
}

}  // namespace

void add_counts(const Outline& outline, const std::vector<Stated>& counts,
                std::set<std::string> fractions, std::vector<Stated>& all) {
  for (const Stated& stated : all) {
    const syntax::Node& formula = stated.given.formula;
    if (stated.form == Stated::Form::relation && formula.kind == syntax::Kind::chain &&
        stated.role != Role::claim && is_at_most_one(formula)) {
      fractions.insert(stated.subject);
    }
  }
  std::set<std::pair<std::string, std::size_t>> added;
  for (const Stated& words : counts) {
    const std::string& name = words.names[0];
    const Span force = is_among(name, "k m n K M N T") ? Span{0, outline.places.size()}
                                                       : outline.places[words.at].section;
    if (fractions.contains(name) || name == "e" || !added.emplace(name, force.begin).second) {
      continue;
    }
    Stated count{.form = Stated::Form::integer,
                 .given = words.given,
                 .subject = name,
                 .force = force,
                 .role = Role::declaration,
                 .is_guess = true};
    count.given.formula = name_node(name);
    all.push_back(count);
    count.form = Stated::Form::relation;
    count.given.formula =
        comparison_node(name_node(name), Relation::greater_equal, number_node("1"));
    all.push_back(count);
  }
}

void extend_constants(const Outline& outline, std::vector<Stated>& all) {
  std::map<std::string, std::set<std::size_t>> introductions;
  for (const Stated& stated : all) {
    if (stated.introduces) {
      introductions[stated.subject].insert(outline.places[stated.at].sentence.begin);
    }
  }
  for (Stated& stated : all) {
    const Block::Kind kind = outline.block_at(stated.at).kind;
    // "We ran it with discount c = 0.95" sets no constant.
    const bool is_reported = stated.is_claimed && is_equality(stated.given.formula) &&
                             stated.given.formula.children[1].kind == syntax::Kind::number;
    if (!is_reported && stated.role == Role::declaration && stated.introduces &&
        stated.only_for == nullptr && !stated.is_local &&
        (kind == Block::Kind::paper || kind == Block::Kind::definition) &&
        introductions[stated.subject].size() == 1 &&
        (stated.names.size() == 1 || is_equality(stated.given.formula))) {
      stated.force.end = outline.places.size();
    }
  }
}

void confine_reused_functions(const Outline& outline, std::vector<Stated>& all) {
  const auto is_lasting = [&](const Stated& stated) {
    return stated.form == Stated::Form::function && stated.force.end == outline.places.size();
  };
  std::map<std::string, std::set<std::string>> definitions;
  for (const Stated& stated : all) {
    if (is_lasting(stated)) {
      definitions[stated.subject].insert(stated.given.text());
    }
  }
  for (Stated& stated : all) {
    if (is_lasting(stated) && definitions[stated.subject].size() > 1) {
      stated.force.end = outline.places[stated.at].section.end;
    }
  }
}

void carry_into_proofs(const Outline& outline, std::vector<Stated>& stated) {
  std::map<std::size_t, std::vector<Stated>> assumed;
  for (const Stated& one : stated) {
    if (one.force.end > one.force.begin && one.role != Role::reason && !one.is_guess &&
        !one.is_claimed && outline.block_at(one.at).kind == Block::Kind::statement) {
      assumed[outline.places[one.at].block].push_back(one);
    }
  }
  for (const Block& proof : outline.blocks) {
    if (proof.kind != Block::Kind::proof) {
      continue;
    }
    const std::vector<Stated>& all = assumed[proof.family];
    for (Stated copy : all) {
      // Of a statement in several parts, the proof may be at any.
      const bool has_rival = std::ranges::any_of(all, [&](const Stated& other) {
        return other.role == Role::condition && other.form == copy.form &&
               other.subject == copy.subject && other.force.begin != copy.force.begin;
      });
      if (copy.role != Role::condition || !has_rival) {
        copy.force = proof.span;
        copy.only_for = nullptr;
        copy.quantifies = copy.is_note;
        stated.push_back(std::move(copy));
      }
    }
  }
}

}  // namespace proviso::audit::steps
