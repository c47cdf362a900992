#include "export/coq/theorem.hpp"

#include <algorithm>

#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "export/coq/ranges.hpp"
#include "export/coq/replay.hpp"
#include "support/text.hpp"

namespace proviso::coq {
namespace {

using proof::Edge;

constexpr std::size_t max_members = 200;

/// A comparison, as written and as the prover has it.
struct Link {
  Formula left;
  Formula right;
  Comparison lowered;

  [[nodiscard]] std::string between(const std::string& a, const std::string& b) const {
    const bool differs = lowered.relation == Relation::not_equal;
    return fmt::format("{} {} {}", a, differs ? "<>" : symbol_of(lowered.relation), b);
  }
  [[nodiscard]] std::string shown() const { return between(left.shown, right.shown); }
  [[nodiscard]] std::string unfolded() const {
    return between(left.unfolded->text, right.unfolded->text);
  }
  [[nodiscard]] Fact fact() const { return {lowered.margin(), lowered.wanted()}; }
  [[nodiscard]] bool is_reversed() const {
    return lowered.relation == Relation::less || lowered.relation == Relation::less_equal;
  }
};

class TheoremWriter {
 public:
  TheoremWriter(const BoundSystem& bound, const BoundCondition& condition, const Evidence& evidence,
                Formulas& formulas, Script& script)
      : bound_(bound),
        claim_(condition.claim),
        written_(*condition.written),
        evidence_(evidence),
        formulas_(formulas),
        context_{script},
        goals_(proof::goals_of(claim_)) {}

  Theorem write() {
    read_hypotheses();
    for (std::size_t i = 0; i < claim_.links.size(); ++i) {
      links_.push_back(link_of(written_.formula, i, written_.section, claim_.links[i]));
    }
    Theorem theorem;
    theorem.shown = statement(true);
    theorem.unfolded = statement(false);
    theorem.definitions = used_.definitions;
    try {
      prove();
    } catch (const Absurd& absurd) {
      context_.script.line("exfalso; exact " + absurd.proof + ".");
    }
    theorem.proof = context_.script.text();
    return theorem;
  }

 private:
  Formula read(const syntax::Node& node, SectionId section) {
    Formula formula = formulas_.read(node, section);
    used_.absorb(formula);
    return formula;
  }

  Link link_of(const syntax::Node& chain, std::size_t i, SectionId section,
               const Comparison& lowered) {
    if (chain.kind != syntax::Kind::chain) {
      throw Unsupported("it or an assumption is not one chain of comparisons");
    }
    return {read(chain.children[i], section), read(chain.children[i + 1], section), lowered};
  }

  [[nodiscard]] std::size_t declaration_of(const Variable& variable) const {
    return formulas_.scope().find(variable.name, written_.section).value_or(0);
  }

  void read_ends(const Variable& variable) {
    const std::size_t index = declaration_of(variable);
    const Declaration& declared = formulas_.system().declarations[index];
    const syntax::Range range = declared.range.value_or(syntax::Range{});
    const Formula x = formulas_.read_name(index);
    used_.absorb(x);
    if (variable.values.size() > max_members) {
      throw Unsupported(
          fmt::format("{} has a list of more than {} values", variable.name, max_members));
    }
    for (const Edge edge : {Edge::lower, Edge::upper}) {
      const std::optional<End>& end = edge == Edge::lower ? variable.lower : variable.upper;
      if (!end || !variable.values.empty()) {
        continue;
      }
      const auto& written = edge == Edge::lower ? range.lower : range.upper;
      const Formula limit = read(written ? *written : range.values.at(0), declared.section);
      const Relation below = end->open ? Relation::less : Relation::less_equal;
      const Expr value = Expr::variable(variable.name);
      const Link link = edge == Edge::lower ? Link{limit, x, {end->value, below, value}}
                                            : Link{x, limit, {value, below, end->value}};
      if (end->value.is_number()) {
        given_.push_back(link);
      } else {
        add_fact(link);
      }
    }
  }

  // As in goals_of, the facts that always have a value come first.
  void add_fact(const Link& link) {
    const std::vector<Fact>& total = goals_.front().facts;
    const bool is_total = std::find(total.begin(), total.end(), link.fact()) != total.end();
    (is_total ? given_ : guarded_).push_back(link);
  }

  void read_hypotheses() {
    for (const Variable& variable : claim_.variables) {
      read_ends(variable);
    }
    std::size_t next = 0;
    for (const Assumption& assumption : bound_.system->assumptions) {
      if (!formulas_.scope().encloses(assumption.section, written_.section)) {
        continue;
      }
      const std::vector<Comparison> lowered = bound_.links_of(assumption);
      const auto rest = std::span(claim_.assumptions).subspan(next);
      const auto same = [](const Comparison& a, const Comparison& b) {
        return a.left == b.left && a.relation == b.relation && a.right == b.right;
      };
      if (lowered.size() <= rest.size() &&
          std::equal(lowered.begin(), lowered.end(), rest.begin(), same)) {
        for (std::size_t i = 0; i < lowered.size(); ++i) {
          add_fact(link_of(assumption.formula, i, assumption.section, lowered[i]));
        }
        next += lowered.size();
      }
    }
  }

  static std::vector<Need> needs_of(std::span<const Link> links) {
    Formula all;
    for (const Link& link : links) {
      all.absorb(link.left);
      all.absorb(link.right);
    }
    return all.needs;
  }

  [[nodiscard]] std::string statement(bool shown) const {
    const auto name = [&](std::size_t variable) {
      return shown ? formulas_.name_of(variable) : Formulas::unfolded_name(variable);
    };
    const auto needed = [&](std::span<const Link> links) {
      std::vector<std::string> parts;
      for (const Need& need : needs_of(links)) {
        parts.push_back(shown ? need.shown : need.unfolded());
      }
      return parts;
    };
    std::string text;
    for (const std::size_t variable : used_.variables) {
      text += (text.empty() ? "forall " : " ") + name(variable);
    }
    text += text.empty() ? "" : " : R,";
    for (const Variable& variable : claim_.variables) {
      std::vector<std::string> members;
      for (const Rational& value : variable.values) {
        members.push_back(name(declaration_of(variable)) + " = " + number_text(value));
      }
      text += !members.empty()   ? " " + joined(members, " \\/ ") + " ->"
              : variable.integer ? " integer " + name(declaration_of(variable)) + " ->"
                                 : "";
    }
    std::string closing;
    for (const std::vector<Link>* links : {&given_, &guarded_}) {
      for (const Link& link : *links) {
        if (const auto needs = needed({&link, 1}); !needs.empty()) {
          text += "\n  " + conjunction_text(needs) + " /\\ (";
          closing += ")";
        } else {
          text += " ";
        }
        text += (shown ? link.shown() : link.unfolded()) + " ->";
      }
    }
    std::vector<std::string> conclusions;
    for (const Link& link : links_) {
      conclusions.push_back(shown ? link.shown() : link.unfolded());
    }
    text += (text.empty() ? "" : "\n  ") + conjunction_text(conclusions);
    const auto needs = needed(links_);
    return std::string(trimmed(text)) +
           (needs.empty() ? "" : " /\\\n  " + conjunction_text(needs)) + closing;
  }

  [[nodiscard]] Term margin_term(const Link& link) const {
    std::vector sides{
        with_value(context_, term_of(context_, *link.left.unfolded), link.lowered.left),
        with_value(context_, term_of(context_, *link.right.unfolded), link.lowered.right)};
    if (link.is_reversed()) {
      std::swap(sides.front(), sides.back());
    }
    return operation(context_, Op::sub, sides);
  }

  // Proves the comparison from the sign of its margin, or the reverse.
  [[nodiscard]] std::string converted(const Link& link, const std::string& proof,
                                      bool to_margin) const {
    Step step(context_);
    const std::string a = step.variable("_");
    const std::string b = step.variable("_");
    const std::string margin =
        sign_text(link.is_reversed() ? b + " - " + a : a + " - " + b, link.lowered.wanted());
    step.given(to_margin ? link.between(a, b) : margin, proof);
    return step.shows(to_margin ? margin : link.between(a, b));
  }

  std::string introduced() {
    std::string name = context_.script.fresh("H");
    context_.script.line("intros " + name + ".");
    return name;
  }

  void assume(const Link& link) {
    for (const Need& need : needs_of({&link, 1})) {
      context_.script.line(fmt::format("refine (conj {} _).", need_proof(context_, need)));
    }
    const std::string margin = converted(link, introduced(), true);
    require_value(context_, link.fact().expr);
    context_.learn(link.fact(),
                   sign_of_value(context_, margin_term(link), link.lowered.wanted(), margin));
  }

  void enter_box() {
    for (const Variable& variable : claim_.variables) {
      std::vector<Inside> ends;
      for (const Edge edge : {Edge::lower, Edge::upper}) {
        const std::optional<End>& end = edge == Edge::lower ? variable.lower : variable.upper;
        if (end && end->value.is_number() && variable.values.empty()) {
          ends.push_back({edge, end->value.number(), end->open});
        }
      }
      const proof::Range& range = *goals_.front().range_of(variable.name);
      if (range.lower || range.upper) {
        set_range(context_, variable.name, range,
                  cover_proof(context_, variable.name, {range}, ends));
      }
    }
  }

  void introduce_variables() {
    for (const std::size_t variable : used_.variables) {
      const std::string name = Formulas::unfolded_name(variable);
      context_.variables[formulas_.system().declarations[variable].name].name = name;
      context_.script.line("intros " + name + ".");
    }
    for (const Variable& variable : claim_.variables) {
      Context::Variable& known = context_.variables.at(variable.name);
      if (!variable.values.empty()) {
        known.is_member = introduced();
        known.range.members = goals_.front().range_of(variable.name)->members;
        known.is_integer = context_.script.fresh("H");
        context_.script.line(
            fmt::format("assert ({0} : integer {1}) by (repeat destruct {2} as [{2}|{2}]; rewrite "
                        "{2}; apply integer_number).",
                        known.is_integer, known.name, known.is_member));
      } else if (variable.integer) {
        known.is_integer = introduced();
      }
    }
  }

  void prove() {
    introduce_variables();
    for (const Link& link : given_) {
      assume(link);
    }
    enter_box();
    Replay replay;
    for (std::size_t i = 0; i < goals_.size(); ++i) {
      replay.establish(context_, goals_[i], evidence_.proofs.at(i)->derivation());
      if (i < guarded_.size()) {
        assume(guarded_[i]);
      }
    }
    std::vector<std::string> proofs;
    for (const Link& link : links_) {
      proofs.push_back(
          converted(link, sign_proof(context_, margin_term(link), link.lowered.wanted()), false));
    }
    for (const Need& need : needs_of(links_)) {
      proofs.push_back(need_proof(context_, need));
    }
    context_.script.line("exact " + conjunction_proof(proofs) + ".");
  }

  const BoundSystem& bound_;
  const Claim& claim_;
  const Condition& written_;
  const Evidence& evidence_;
  Formulas& formulas_;
  Context context_;
  std::vector<proof::Goal> goals_;
  /// The hypotheses that need no proof of having a value, and those that have a goal for it.
  std::vector<Link> given_;
  std::vector<Link> guarded_;
  std::vector<Link> links_;
  Formula used_;
};

}  // namespace

Theorem theorem_of(const BoundSystem& bound, const BoundCondition& condition,
                   const Evidence& evidence, Formulas& formulas, Script& script) {
  return TheoremWriter(bound, condition, evidence, formulas, script).write();
}

}  // namespace proviso::coq
