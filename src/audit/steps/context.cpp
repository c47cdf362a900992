#include "audit/steps/context.hpp"

#include <algorithm>
#include <set>

#include "audit/steps/reach.hpp"
#include "audit/steps/scopes.hpp"
#include "audit/steps/trees.hpp"
#include "latex/quantities.hpp"

namespace proviso::audit::steps {
namespace {

using LinkForm = latex::Link::Form;
using syntax::Node;

class ContextReader {
 public:
  explicit ContextReader(const Outline& outline) : outline_(outline), reach_(outline) {}

  Context read() {
    for (std::size_t i = 0; i < outline_.places.size(); i = outline_.places[i].sentence.end) {
      if (outline_.places[i].section.begin == i) {
        seen_.clear();
      }
      read_sentence(outline_.places[i].sentence);
    }
    add_counts(outline_, counts_, std::move(fractions_), context_.stated);
    extend_constants(outline_, context_.stated);
    confine_reused_functions(outline_, context_.stated);
    for (Occurrence& step : context_.occurrences) {
      step.may_have_other_numbers = std::ranges::any_of(
          with_other_numbers_, [&](std::size_t at) { return outline_.are_close(at, step.at); });
    }
    return std::move(context_);
  }

 private:
  void read_sentence(Span sentence) {
    wording_ = wording_of(outline_.pieces, sentence);
    if (wording_.finds_contradiction) {
      for (std::size_t i = first_of_sentence_; i < context_.occurrences.size(); ++i) {
        context_.occurrences[i].is_absurd = true;
      }
    }
    if (wording_.turns) {
      for (const std::size_t i : std::exchange(suppositions_, {})) {
        context_.stated[i].force.end = std::min(context_.stated[i].force.end, sentence.begin);
      }
    }
    reach_.enter(wording_, sentence);
    if (wording_.has_other_numbers) {
      with_other_numbers_.insert(outline_.places[sentence.begin].paragraph.begin);
    }
    if (!context_.log_base) {
      context_.log_base = wording_.log_base;
    }
    first_of_sentence_ = context_.occurrences.size();
    first_stated_ = context_.stated.size();
    const std::size_t display_before = last_display_;
    for (Usage usage : wording_.usages) {
      if (outline_.block_at(usage.piece).kind == Block::Kind::code) {
        usage.role = Role::mention;
      }
      if (wording_.looks_back && usage.role == Role::reason &&
          display_before + 2 >= sentence.begin) {
        usage.clause = display_before;
      }
      read_maths(usage);
    }
    for (std::size_t i = first_stated_; i < context_.stated.size(); ++i) {
      if (context_.stated[i].form == Stated::Form::function) {
        restrict_function(context_.stated[i]);
      }
    }
  }

  void read_maths(const Usage& usage) {
    const latex::Maths& maths = *outline_.pieces[usage.piece].maths;
    if (maths.is_display) {
      ++displays_;
      last_display_ = usage.piece;
    }
    std::set<std::string> described;
    for (const Node& term : maths.terms) {
      if (is_bare(term)) {
        describe(term, usage);
      }
    }
    for (const latex::Chain& chain : maths.chains) {
      for (const latex::Link& link : chain.links) {
        const Node* subject = link.formula ? subject_of(*link.formula) : nullptr;
        if (subject != nullptr && described.insert(latex::shown(*subject)).second) {
          describe(*subject, usage);
        }
        read_link(link, chain, usage, maths.is_display);
      }
      for (const latex::Link& link : chain.given) {
        Stated range = blank({usage.piece, Role::condition, true, true, usage.piece});
        range.given.origin = "the display";
        range.force = {usage.piece, usage.piece + 1};
        range.only_for = &chain;
        state(link, range);
      }
    }
  }

  void read_link(const latex::Link& link, const latex::Chain& chain, Usage usage, bool is_display) {
    const bool is_claimed =
        (usage.role == Role::claim || usage.is_promised) && link.form != LinkForm::definition;
    const bool is_first = &link == &chain.links.front();
    const bool is_named = link.formula && is_equality(*link.formula) &&
                          link.form != LinkForm::rounded && is_bare(link.formula->children[0]);
    if (is_named && is_among(outline_.block_at(usage.piece).title, "table tabular")) {
      usage.role = Role::mention;  // The cells of a table are alternatives.
    }
    const bool is_new =
        is_named && is_first && link.formula->children[0].kind == syntax::Kind::name &&
        !seen_.contains(link.formula->children[0].text) &&
        !uses(link.formula->children[1], link.formula->children[0].text) && is_unconditional();
    const bool is_recurrence = is_named && is_first && chain.given.empty() && is_unconditional() &&
                               defines_recurrence(*link.formula);
    const bool is_function =
        is_recurrence || (is_named && is_first && defines_function(*link.formula) &&
                          (!usage.is_tested || link.form == LinkForm::definition ||
                           is_for_all(link.formula->children[0], chain)));
    const bool is_definition =
        link.form == LinkForm::definition || is_recurrence ||
        (usage.role == Role::claim && is_new) ||
        (is_named && (usage.role == Role::declaration || usage.role == Role::supposition));
    if (chain.is_constraint) {
      usage.role = Role::mention;
    } else if (is_definition && usage.role != Role::mention && usage.role != Role::supposition) {
      usage.role = Role::declaration;
    } else if (!is_first && !is_named && defines_first(chain) && link.formula &&
               subject_of(*link.formula) == nullptr) {
      // The rest of "let c = a + b <= d" is a calculation.
      usage.role = Role::claim;
    }
    usage.introduces |= is_named && usage.role != Role::claim && usage.role != Role::reason;
    Stated stated = blank(usage);
    stated.is_claimed = is_claimed;
    if (is_function && usage.role != Role::mention) {
      stated.form = Stated::Form::function;
      stated.is_recurrence = is_recurrence;
      stated.force = {usage.role == Role::claim ? usage.piece : usage.clause,
                      usage.is_tested && stated.force.end > 0 && !is_recurrence
                          ? stated.force.end
                          : reach_.end_of_function(usage.piece, link)};
    }
    state(link, stated);
    const bool is_hedged = std::ranges::any_of(
        chain.given, [](const latex::Link& range) { return range.problem.has_value(); });
    const Occurrence occurrence{.link = &link,
                                .chain = &chain,
                                .at = usage.piece,
                                .display = is_display ? displays_ : 0,
                                .role = usage.role,
                                .is_definition = is_definition,
                                .is_tentative = wording_.is_tentative || is_hedged,
                                .is_absurd = wording_.finds_contradiction,
                                .is_asymptotic = wording_.is_asymptotic};
    // A statement about sets is no step.
    if (link.form != LinkForm::other && (link.form != LinkForm::membership || !link.problem)) {
      context_.occurrences.push_back(occurrence);
    }
    for (const latex::Link& reason : link.reasons) {
      Stated used = blank({usage.piece, Role::reason, false, false, usage.piece});
      used.given.origin = "the display";
      used.force = {usage.piece, usage.piece + 1};
      used.only_for = &chain;
      state(reason, used);
      Occurrence& own = context_.occurrences.emplace_back(occurrence);
      own.link = &reason;
      own.role = Role::reason;
      own.is_definition = false;
    }
    seen_.insert(link.names.begin(), link.names.end());
  }

  static bool defines_first(const latex::Chain& chain) {
    const std::optional<Node>& first = chain.links.front().formula;
    return first && is_equality(*first) && is_bare(first->children[0]);
  }

  /// Whether the sentence or the display has a "for" for each argument of `call`.
  [[nodiscard]] bool is_for_all(const Node& call, const latex::Chain& chain) const {
    std::set<std::string> names;
    const auto add_names = [&](const std::vector<latex::Link>& links) {
      for (const latex::Link& link : links) {
        names.insert(link.names.begin(), link.names.end());
      }
    };
    add_names(chain.given);
    for (const Usage& usage : wording_.usages) {
      if (usage.quantifies) {
        const latex::Maths& maths = *outline_.pieces[usage.piece].maths;
        std::ranges::transform(maths.terms, std::inserter(names, names.end()), &Node::text);
        std::ranges::for_each(maths.chains, add_names, &latex::Chain::links);
      }
    }
    return std::ranges::all_of(call.children,
                               [&](const Node& argument) { return names.contains(argument.text); });
  }

  [[nodiscard]] bool is_unconditional() const {
    return std::ranges::none_of(wording_.usages, [&](const Usage& usage) {
      return usage.role == Role::condition && !outline_.pieces[usage.piece].maths->chains.empty();
    });
  }

  [[nodiscard]] Stated blank(const Usage& usage) const {
    const Block& block = outline_.block_at(usage.piece);
    const bool is_titled =
        block.kind == Block::Kind::statement || block.kind == Block::Kind::definition;
    return {.given = {.origin = is_titled                          ? "the " + block.title
                                : block.kind == Block::Kind::proof ? "the proof"
                                                                   : "the text",
                      .position = outline_.pieces[usage.piece].position},
            .at = usage.piece,
            .force = reach_.force_of(usage),
            .role = usage.role,
            .introduces = usage.introduces,
            .quantifies = usage.quantifies};
  }

  /// Adds what `link` says, with the rest as in `stated`.
  void state(const latex::Link& link, Stated stated) {
    stated.link = &link;
    stated.names = link.names;
    stated.given.position = link.position;
    for (const Node& term : link.integers) {
      add(stated, Stated::Form::integer, latex::shown(term), term);
    }
    if (link.problem || link.form == LinkForm::large) {
      add(stated, Stated::Form::unread, "", {});
    } else if (!link.formula) {
      for (const std::string& name : link.integers.empty() ? link.names : decltype(link.names)()) {
        add(stated, Stated::Form::real, name, {});
      }
    } else if (stated.form == Stated::Form::function) {
      add(stated, stated.form, link.formula->children[0].text, *link.formula);
    } else {
      const Node* subject = subject_of(*link.formula);
      add(stated, Stated::Form::relation, subject != nullptr ? latex::shown(*subject) : "",
          *link.formula);
    }
  }

  void add(Stated stated, Stated::Form form, const std::string& subject, Node formula) {
    stated.form = form;
    stated.subject = subject;
    stated.given.formula = std::move(formula);
    const std::size_t example_end = reach_.end_of_example(stated.at);
    stated.is_local = example_end < outline_.places.size();
    stated.force.end = std::min(stated.force.end, example_end);
    // In "A if x < 1, and B if x > 1", the first range ends where the second starts.
    for (std::size_t i = first_stated_; i < context_.stated.size(); ++i) {
      Stated& earlier = context_.stated[i];
      if (earlier.role == Role::condition && stated.role == Role::condition &&
          earlier.form == form && earlier.subject == subject && stated.only_for == nullptr &&
          earlier.force.begin < stated.force.begin) {
        earlier.force.end = std::min(earlier.force.end, stated.force.begin);
      }
    }
    if (stated.role == Role::supposition && !wording_.is_lasting &&
        outline_.block_at(stated.at).kind != Block::Kind::statement) {
      suppositions_.push_back(context_.stated.size());
    }
    context_.stated.push_back(std::move(stated));
  }

  /// Adds what the words say of `term`.
  void describe(const Node& term, const Usage& usage) {
    const Traits& traits = usage.traits;
    const std::string name = latex::shown(term);
    Stated stated = blank(usage);
    stated.names = {name};
    const auto bound = [&](const Node& left, Relation relation, const char* number) {
      add(stated, Stated::Form::relation, name,
          comparison_node(left, relation, number_node(number)));
    };
    if (usage.introduces || usage.quantifies) {
      add(stated, traits.real && !traits.positive ? Stated::Form::real : Stated::Form::name, name,
          {});
    }
    if (traits.is_special) {
      add(stated, Stated::Form::unread, "", {});
    }
    if (traits.integer) {
      add(stated, Stated::Form::integer, name, term);
    }
    if (traits.positive || traits.nonnegative) {
      bound(term, traits.positive ? Relation::greater : Relation::greater_equal, "0");
    }
    if (traits.odd != traits.even) {
      Node remainder{syntax::Kind::call, syntax::Joint::none, "mod", {term, number_node("2")}, {}};
      bound(remainder, Relation::equal, traits.odd ? "1" : "0");
    }
    if (traits.probability || traits.real) {
      fractions_.insert(name);
    }
    if (!traits.counted.empty() && name.size() == 1 &&
        outline_.pieces[usage.piece].maths->chains.empty()) {
      stated.given.origin =
          "\"" + name + (traits.counted.starts_with('-') ? "" : " ") + traits.counted + "\"";
      counts_.push_back(stated);
    }
  }

  /// "f(x) = x for x > 0" says nothing of f elsewhere.
  void restrict_function(Stated& function) const {
    Node& head = function.given.formula.children[0];
    std::vector<Node> conditions;
    for (std::size_t i = first_stated_; i < context_.stated.size(); ++i) {
      const Stated& range = context_.stated[i];
      if (range.form == Stated::Form::relation && range.role == Role::condition &&
          range.force.contains(function.at) && uses(head, range.subject)) {
        conditions.push_back(range.given.formula);
      }
    }
    if (!conditions.empty()) {
      Node& body = function.given.formula.children[1];
      body = {syntax::Kind::choice,
              syntax::Joint::none,
              "if",
              syntax::nodes_of(joined_by("and", std::move(conditions)), body, head),
              {}};
    }
  }

  const Outline& outline_;
  Reach reach_;
  Context context_;
  Wording wording_;
  /// Where the sentence's occurrences and statements start.
  std::size_t first_of_sentence_ = 0;
  std::size_t first_stated_ = 0;
  std::vector<std::size_t> suppositions_;
  /// The names in the relations of this section.
  std::set<std::string> seen_;
  std::vector<Stated> counts_;
  std::set<std::string> fractions_;
  /// The starts of the paragraphs that have Wording::has_other_numbers.
  std::set<std::size_t> with_other_numbers_;
  std::size_t displays_ = 0;
  std::size_t last_display_ = 0;
};

}  // namespace

Context context_of(const Outline& outline) { return ContextReader(outline).read(); }

}  // namespace proviso::audit::steps
