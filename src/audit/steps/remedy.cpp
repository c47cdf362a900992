#include <algorithm>
#include <array>
#include <set>

#include "audit/steps/inquiry.hpp"
#include "audit/steps/trees.hpp"
#include "expr/logic.hpp"

namespace proviso::audit::steps {
namespace {

using syntax::Node;

/// How many of the paper's other statements are tried, and how many ranges the provers are given.
constexpr std::size_t most_statements_tried = 12;
constexpr int most_proofs_tried = 3;
/// With more variables, no simple range is looked for.
constexpr std::size_t most_ranged_variables = 5;

constexpr std::string_view counting_letters = "i j k m n N";
constexpr std::string_view small_letters = "delta epsilon";

/// The simple ranges, the widest and the most usual first.
constexpr std::array<std::pair<Relation, const char*>, 15> simple_bounds{
    {{Relation::greater_equal, "1"},
     {Relation::less_equal, "1"},
     {Relation::greater, "1"},
     {Relation::less, "1"},
     {Relation::greater_equal, "2"},
     {Relation::less_equal, "1/2"},
     {Relation::greater_equal, "3"},
     {Relation::greater_equal, "4"},
     {Relation::greater_equal, "5"},
     {Relation::less_equal, "1/4"},
     {Relation::greater_equal, "10"},
     {Relation::less_equal, "1/10"},
     {Relation::greater_equal, "16"},
     {Relation::greater_equal, "100"},
     {Relation::greater_equal, "10000"}}};

class RemedySearch {
 public:
  explicit RemedySearch(Inquiry& inquiry)
      : inquiry_(inquiry), variables_(inquiry.free_variables()), positive_(inquiry.positivity()) {}

  std::optional<Remedy> run() {
    if (!positive_.empty() && attempt({}, false)) {
      return found_;
    }
    if (!try_statements() && variables_.size() <= most_ranged_variables && wants_range()) {
      try_ranges();
    }
    return found_;
  }

 private:
  /// Whether samples agree that `added` is enough; for a range, the provers must agree too.
  bool attempt(const Premises& added, bool is_stated) {
    // That a name is positive is only a guess, which a stated value such as 0 overrules.
    Premises positive = positive_;
    std::erase_if(positive, [&](const Premise* guess) {
      return std::ranges::any_of(added, [&](const Premise* one) {
        return one->is_equality() && one->meaning.variables == guess->meaning.variables;
      });
    });
    const Premises all = added + inquiry_.premises + positive;
    if ((proofs_left_ <= 0 && !is_stated) || !inquiry_.seems_true(all)) {
      return false;
    }
    --proofs_left_;
    Premises used = inquiry_.needed(all, inquiry_.premises + added + positive);
    Attempt proof = inquiry_.prove(inquiry_.claim(used), Thoroughness::quick);
    if (!proof.holds() && used.size() < all.size()) {
      used = all;
      proof = inquiry_.prove(inquiry_.claim(used), Thoroughness::quick);
    }
    if (proof.fails() || (found_ && !proof.holds())) {
      return false;
    }
    found_ = Remedy{.is_proved = proof.holds(), .is_stated = is_stated};
    for (const Premise* one : used) {
      (std::ranges::count(inquiry_.premises, one) > 0 ? found_->kept : found_->added)
          .push_back(one);
    }
    return proof.holds() || is_stated || added.empty();
  }

  /// Whether a statement that is not in force may still be what the author had in mind.
  [[nodiscard]] bool may_explain(const Premise& premise) const {
    const Outline& outline = inquiry_.library.outline;
    const Stated& stated = *premise.stated;
    const std::vector<std::string>& names = premise.meaning.variables;
    const auto is_known = [&](const std::string& name) {
      return std::ranges::count(variables_, name) > 0;
    };
    if (!premise.is_integer &&
        (is_calculation(premise.meaning.links[0]) ||
         truth_of(premise.meaning.links[0]) == truth_of(inquiry_.meaning.links[0]))) {
      return false;
    }
    const bool defines = premise.is_equality() && is_known(stated.subject);
    if (!defines && !std::ranges::all_of(names, is_known)) {
      return false;
    }
    const bool is_in_text = outline.places[stated.at].block == 0 ||
                            outline.block_at(stated.at).kind == Block::Kind::definition;
    const Place& place = outline.places[stated.at];
    const std::size_t at = inquiry_.step.at;
    if (premise.is_equality()) {
      // A value such as 1/(1 + ln 2) is a constant of the paper, and 3 is more likely a case.
      const Comparison& value = premise.meaning.links[0];
      return names.size() > 1 || (!value.left.is_number() && !value.right.is_number()) ||
             (stated.role == Role::declaration ? place.section : place.paragraph).contains(at);
    }
    // A range that was given for another claim, and a later result, are no reasons.
    const bool follows = outline.places[at].sentence.end < place.sentence.begin;
    if (stated.role == Role::condition ? has_own_range(stated.subject)
                                       : follows && stated.subject.empty()) {
      return false;
    }
    return outline.are_close(stated.at, at) ||
           (is_in_text && stated.role != Role::condition && place.section.contains(at));
  }

  [[nodiscard]] bool has_own_range(const std::string& name) const {
    return std::ranges::any_of(inquiry_.premises, [&](const Premise* one) {
      return one->stated != nullptr && one->stated->subject == name && one->stated->quantifies;
    });
  }

  /// Each alone, then the two nearest kinds together: all equalities, and all the rest.
  bool try_statements() {
    Premises stated;
    std::set<std::string> seen;
    for (const Premise* one : inquiry_.library.elsewhere(inquiry_.step, variables_)) {
      if (stated.size() < most_statements_tried && may_explain(*one) &&
          seen.insert(one->given.text()).second) {
        stated.push_back(one);
      }
    }
    if (std::ranges::any_of(stated, [&](const Premise* one) { return attempt({one}, true); })) {
      return true;
    }
    for (const bool takes_equalities : {false, true}) {
      Premises together;
      for (const Premise* one : stated) {
        const Premises more = together + Premises{one};
        const bool is_case = one->is_equality() && one->stated->role != Role::declaration &&
                             one->meaning.variables.size() == 1;
        if ((!one->is_equality() || (takes_equalities && !is_case)) &&
            survey_of(claim_from({}, more + inquiry_.premises + positive_), Until::first_point)
                    .points > 0) {
          together = more;
        }
      }
      if (together.size() > 1 && attempt(together, true)) {
        return true;
      }
    }
    return false;
  }

  /// A range is no help for a step that only bounds one unknown by others.
  [[nodiscard]] bool wants_range() const {
    const Comparison link = inquiry_.claim(inquiry_.premises).links[0];
    return variables_.size() == 1 || is_calculation(link) ||
           std::ranges::any_of(link.left.variables(),
                               [&](const std::string& name) { return link.right.mentions(name); });
  }

  const Premise* bound(const std::string& name, Relation relation, const char* limit) {
    return inquiry_.propose(comparison_node(inquiry_.term(name), relation, number_node(limit)));
  }

  /// No range is proposed against the habits of a letter, such as n <= 1 or epsilon >= 2.
  bool try_ranges() {
    std::vector<std::string> names = variables_;
    std::erase_if(names, [&](const std::string& name) {
      return inquiry_.meaning.quantities.contains(name) ||
             name.find_first_of("|([ ") != std::string::npos;
    });
    for (const auto& [relation, limit] : simple_bounds) {
      const bool is_upper = relation == Relation::less || relation == Relation::less_equal;
      for (const std::string& name : names) {
        if (!is_among(name, is_upper ? counting_letters : small_letters) &&
            attempt({bound(name, relation, limit)}, false)) {
          return true;
        }
      }
    }
    Premises usual;
    Premises safe;
    Premises integers;
    for (const std::string& name : names) {
      const bool is_small = is_among(name, small_letters) || is_among(name, "alpha beta gamma p q");
      usual.push_back(bound(name, is_small ? Relation::less : Relation::greater_equal, "1"));
      safe.push_back(is_small ? bound(name, Relation::less_equal, "1/2")
                              : bound(name, Relation::greater_equal, "2"));
      integers.push_back(inquiry_.propose(name_node(name)));
      for (const std::string& other : names) {
        const Node order = comparison_node(name_node(name), Relation::less_equal, name_node(other));
        if (name != other && attempt({inquiry_.propose(order)}, false)) {
          return true;
        }
      }
    }
    return !names.empty() &&
           (attempt(usual, false) || attempt(safe, false) || attempt(integers, false));
  }

  Inquiry& inquiry_;
  std::vector<std::string> variables_;
  Premises positive_;
  int proofs_left_ = most_proofs_tried;
  std::optional<Remedy> found_;
};

}  // namespace

std::optional<Remedy> remedy_for(Inquiry& inquiry) { return RemedySearch(inquiry).run(); }

}  // namespace proviso::audit::steps
