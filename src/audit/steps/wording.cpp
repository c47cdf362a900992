#include "audit/steps/wording.hpp"

#include <algorithm>
#include <array>
#include <span>

#include "audit/steps/trees.hpp"

namespace proviso::audit::steps {
namespace {

struct Cue {
  Role role;
  /// How many other words may stand between it and its formula.
  int reach;
  std::string_view words;
};

constexpr std::array cues{
    Cue{Role::declaration, 6, "let letting fix fixing define defining defined denote write put"},
    Cue{Role::supposition, 7, "suppose supposing assume assuming case"},
    Cue{Role::supposition, 3,
        "set setting choose choosing chose take taking pick picking consider select substituting "
        "plugging"},
    Cue{Role::condition, 4, "if when whenever for where provided given"},
    Cue{Role::condition, 0, "with at once"},
    Cue{Role::reason, 4, "since because using use uses used recall recalling"},
    Cue{Role::reason, 0, "as by from"},
    Cue{Role::mention, 4, "whether unless until either iff"},
};
constexpr std::string_view concluding_words =
    "then have has get gets obtain hence thus therefore so gives yields implies follows holds "
    "conclude see find becomes equals show shows prove";
constexpr std::string_view restricting_words = "such satisfying satisfy satisfies with where";
constexpr std::string_view testing_words =
    "if when whenever provided suppose supposing assume assuming case such satisfying satisfy "
    "satisfies";
constexpr std::string_view universal_words = "all any every each arbitrary general";
/// They cost a cue none of its reach.
constexpr std::string_view light_words =
    "a an the that all any every each some arbitrary fixed given positive nonnegative non-negative "
    "real reals natural integer integers integral number numbers constant constants parameter "
    "parameters value values valued odd even two fact inequality ( )";
constexpr std::string_view naming_words =
    "parameter parameters constant constants integer integers real reals";
constexpr std::string_view special_words =
    "large small enough sufficiently suitable suitably appropriate prime power powers multiple "
    "divisible divides solution root smallest largest least greatest minimal maximal minimum "
    "maximum unique optimal some certain square";
constexpr std::string_view counted_words =
    "agents arms balls bidders bins bits blocks buckets children clauses coins colors colours "
    "columns copies cups edges elements experts items iterations jobs keys leaves machines nodes "
    "pages phases players points processors queries requests rounds rows samples servers sets "
    "states steps tasks trials variables vertices -bit -vertex -element -node";

/// Whether all of it has the form of a range or of a definition.
bool looks_like_range(const latex::Maths& maths) {
  return std::ranges::all_of(maths.chains, [](const latex::Chain& chain) {
    return std::ranges::all_of(chain.links, [](const latex::Link& link) {
      const syntax::Node* subject = link.formula ? subject_of(*link.formula) : nullptr;
      return !link.formula || (subject != nullptr && subject->kind == syntax::Kind::name &&
                               std::ranges::count(syntax::free_names(*link.formula), subject->text,
                                                  &syntax::Node::text) == 1);
    });
  });
}

void add_trait(Traits& traits, const std::string& word) {
  traits.integer |= is_among(word, "integer integers integral natural odd even");
  traits.real |= is_among(word, "real reals");
  traits.positive |= is_among(word, "positive natural");
  traits.nonnegative |= is_among(word, "nonnegative non-negative");
  traits.odd |= word == "odd";
  traits.even |= word == "even";
  traits.probability |= is_among(word, "probability fraction");
  traits.is_special |= is_among(word, special_words);
}

class SentenceReader {
 public:
  SentenceReader(const std::vector<latex::Piece>& pieces, Span sentence) {
    for (std::size_t i = sentence.begin; i < sentence.end; ++i) {
      if (std::string word = word_of(pieces[i]); !word.empty() || pieces[i].maths) {
        items_.push_back({i, std::move(word), pieces[i].maths.get()});
      }
    }
    state_.clause = sentence.begin;
  }

  Wording read() {
    for (std::size_t i = 0; i < items_.size(); ++i) {
      items_[i].maths != nullptr ? meet_formula(i) : meet_word(i);
    }
    wording_.finds_contradiction =
        has("contradiction contradicts contradicting contradict absurd impossible");
    wording_.is_tentative = is_tentative();
    wording_.is_asymptotic = has("sufficiently enough asymptotically eventually large small");
    wording_.turns = has("otherwise case conversely finally remains general") ||
                     (has("now next instead hand") && has("suppose assume consider if"));
    wording_.is_lasting = has("throughout henceforth generality wlog w.l.o.g. w.l.o.g");
    wording_.starts_example =
        has("example counterexample exercise e.g. tight sharp experiment experiments") ||
        has_phrase("for", "instance");
    wording_.has_other_numbers =
        has("modulo mod congruent unity") || std::ranges::any_of(items_, [](const Item& item) {
          return item.maths != nullptr && item.maths->has_residues;
        });
    wording_.looks_back = has("inequality inequalities equality step line here") &&
                          has("last first second third final above here this");
    wording_.log_base = log_base();
    return std::move(wording_);
  }

 private:
  struct Item {
    std::size_t piece = 0;
    std::string word;
    const latex::Maths* maths = nullptr;
  };

  /// Empty for a formula, and outside the sentence.
  [[nodiscard]] const std::string& word(std::size_t i) const {
    static const std::string none;
    return i < items_.size() ? items_[i].word : none;
  }
  [[nodiscard]] bool is_maths(std::size_t i) const {
    return i < items_.size() && items_[i].maths != nullptr;
  }
  [[nodiscard]] bool has(std::string_view list, std::size_t from = 0) const {
    return std::ranges::any_of(std::span(items_).subspan(from),
                               [&](const Item& item) { return is_among(item.word, list); });
  }
  [[nodiscard]] bool has_phrase(std::string_view first, std::string_view second) const {
    return std::ranges::adjacent_find(items_, [&](const Item& a, const Item& b) {
             return a.word == first && b.word == second;
           }) != items_.end();
  }

  [[nodiscard]] bool is_tentative() const {
    for (std::size_t i = 0; i < items_.size(); ++i) {
      if (is_among(word(i), "not cannot never") && !is_among(word(i + 1), "hard difficult")) {
        return true;
      }
    }
    return has(
        "want wish need needs require requires required must solve solving solution solutions "
        "equation equivalent equivalently suffices false wrong incorrect fails violated would "
        "roughly approximately ignoring condition conditions constraint constraints modulo mod "
        "mistake mistaken mistakenly erroneous erroneously incorrectly wrongly falsely fallacy "
        "nonsense tempting");
  }

  [[nodiscard]] std::optional<LogBase> log_base() const {
    if (!has("logarithm logarithms logs") || !has("all throughout denote denotes use write are")) {
      return std::nullopt;
    }
    const bool has_two = has("2 two") || std::ranges::any_of(items_, [](const Item& item) {
                           return item.maths != nullptr && item.maths->terms.size() == 1 &&
                                  item.maths->terms[0].text == "2";
                         });
    if (has("binary base-2 base-two") || (has("base base-") && has_two)) {
      return LogBase::binary;
    }
    return has("natural") && has("all logarithms logs") ? std::optional(LogBase::natural)
                                                        : std::nullopt;
  }

  void meet_word(std::size_t i) {
    const std::string& text = word(i);
    if (has_claim_ && is_among(text, "and but while whereas ; so hence thus otherwise")) {
      has_claim_ = false;
      state_.clause = items_[i].piece;
    }
    if (is_among(text, "otherwise else while whereas") ||
        (is_among(text, "but ;") && has("if when whenever for", i))) {
      turn_at(items_[i].piece);
    }
    has_promise_ |= is_among(text, "exists exist return returns output outputs finds") ||
                    (word(i - 1) == "there" && is_among(text, "is are"));
    const auto* cue =
        std::ranges::find_if(cues, [&](const Cue& one) { return is_among(text, one.words); });
    const bool is_assuming = last_role_ != Role::claim && last_role_ != Role::reason;
    if (cue != cues.end() || is_among(text, restricting_words)) {
      state_.is_tested = is_among(text, testing_words);
    }
    if (is_among(text, restricting_words) ||
        (text == "so" && word(i + 1) == "that" && is_assuming)) {
      start(is_assuming ? last_role_ : Role::condition, text == "with" ? 0 : 3);
      state_.is_promised = has_promise_ && text != "where";
    } else if (text == "if" && word(i - 1) == "only") {
      start(Role::mention, cue->reach);
    } else if (text == "as" && word(i - 1) == "long") {
      start(Role::condition, 1);
    } else if (cue != cues.end() && !continues_cue(i)) {
      start(cue->role, cue->reach);
      state_.is_promised = has_promise_ = false;
      state_.introduces = cue->role == Role::declaration;
      state_.quantifies = text == "for";
    } else if (is_among(text, concluding_words) || text == ";") {
      start(Role::claim, 0);
      last_role_ = Role::claim;
    } else if (is_among(text, universal_words)) {
      state_.introduces |= state_.quantifies && reach_ >= 0;
    } else if (!is_among(text, light_words)) {
      reach_ = text == "," && state_.role != Role::supposition ? -1 : reach_ - 1;
    }
  }

  void turn_at(std::size_t piece) {
    state_.clause = piece;
    // "For all x, A if x < 1, and otherwise B" is about all x throughout.
    for (Usage& usage : wording_.usages) {
      if (!usage.contrast && !usage.introduces) {
        usage.contrast = piece;
      }
    }
  }

  /// "defined by", "given by", "written as" and "the set" start nothing.
  [[nodiscard]] bool continues_cue(std::size_t i) const {
    return (reach_ >= 0 && state_.role != Role::claim && is_among(word(i), "by as set case")) ||
           (word(i) == "as" && (word(i - 1).ends_with("written") ||
                                is_among(word(i - 1), "expressed restated stated same")));
  }

  void start(Role role, int reach) {
    state_.introduces &= role == state_.role;
    state_.quantifies &= role == state_.role;
    state_.role = role;
    reach_ = reach;
  }

  /// The formula before item `i` in a list such as "A, B and C".
  [[nodiscard]] std::optional<std::size_t> listed_before(std::size_t i) const {
    std::size_t before = i - 1;
    while (is_among(word(before), ", and or") || is_among(word(before), light_words)) {
      --before;
    }
    return before + 1 < i && is_maths(before) ? std::optional(before) : std::nullopt;
  }

  /// In "for x > 0, A" the last formula is the claim.
  [[nodiscard]] bool goes_on_assuming(std::size_t i) const {
    const std::optional<std::size_t> before = listed_before(i);
    if (!before || last_role_ == Role::claim) {
      return false;
    }
    const auto says = [&](std::string_view list) {
      return std::any_of(items_.begin() + static_cast<std::ptrdiff_t>(*before),
                         items_.begin() + static_cast<std::ptrdiff_t>(i),
                         [&](const Item& item) { return is_among(item.word, list); });
    };
    const bool is_last = i + 1 == items_.size() && !has_claim_ && last_role_ != Role::declaration;
    return (says("and or") &&
            (looks_like_range(*items_[i].maths) || !is_among(word(i + 1), "for if when"))) ||
           (looks_like_range(*items_[i].maths) && !is_last && !items_[i].maths->is_display);
  }

  /// Whether a claim of one link is in a list such as "A, B, or C" or "A (respectively, B)".
  [[nodiscard]] bool is_one_of_several(std::size_t i) const {
    const std::vector<latex::Chain>& chains = items_[i].maths->chains;
    std::size_t after = i + 1;
    while (word(after) == "," || is_maths(after)) {
      ++after;
    }
    return chains.size() == 1 && chains[0].links.size() == 1 && !has("equivalently") &&
           (word(after) == "or" || word(i - 1) == "or" ||
            is_among(word(word(i - 1) == "," ? i - 2 : i - 1), "respectively resp."));
  }

  void meet_formula(std::size_t i) {
    const latex::Maths& maths = *items_[i].maths;
    Usage usage = state_;
    usage.piece = items_[i].piece;
    usage.traits = traits_at(i);
    if (reach_ < 0 || state_.role == Role::claim) {
      if (goes_on_assuming(i)) {
        usage.role = last_role_;
      } else {
        const bool is_named = is_among(word(i - 1), naming_words) && looks_like_range(maths);
        usage.role = is_named ? Role::declaration : Role::claim;
        usage.introduces = is_named;
        usage.quantifies = false;
      }
    }
    if (usage.role != Role::claim && !maths.chains.empty() &&
        (word(i - 1) == "or" || word(i + 1) == "or" || word(i - 1) == "not")) {
      usage.role = Role::mention;
    }
    usage.is_tested = (usage.is_tested && usage.role != Role::claim) ||
                      has("exists exist equation solve solves solving solution solutions");
    has_claim_ |= usage.role == Role::claim && !maths.chains.empty();
    last_role_ = usage.role;
    if (usage.role == Role::claim && is_one_of_several(i)) {
      usage.role = Role::mention;
    }
    // "Let $n$ be an integer with" and "let $f$ be the function" keep the cue for a few words.
    reach_ = maths.chains.empty() && usage.role == Role::declaration ? 2 : -1;
    wording_.usages.push_back(std::move(usage));
  }

  /// From the words before the formula and after its verb. A plural reaches all of a list.
  [[nodiscard]] Traits traits_at(std::size_t i) const {
    Traits traits;
    std::size_t first = i;
    while (!is_among(word(first - 1), light_words) && listed_before(first)) {
      first = listed_before(first).value_or(0);
    }
    const bool is_plural = word(first - 1).ends_with('s');
    for (std::size_t k = (is_plural ? first : i) - 1;
         is_among(word(k), light_words) || is_among(word(k), special_words) ||
         word(k) == "probability";
         --k) {
      add_trait(traits, word(k));
    }
    // In "an even sized $p$", the adjective may not be about p itself.
    traits.is_special |= !word(i - 1).empty() && !is_among(word(i - 1), light_words) &&
                         is_among(word(i - 2), "odd even");
    std::size_t last = i;
    while (is_among(word(last + 1), ", and") && is_maths(last + 2)) {
      last += 2;
    }
    bool are_several = word(last + 1) == "are";
    const bool has_verb = is_among(word(last + 1), "be is are denote denotes");
    for (std::size_t k = last + (has_verb ? 2 : 1);
         is_among(word(k), light_words) || is_among(word(k), special_words); ++k) {
      are_several |= word(k).ends_with('s') || is_among(word(k), "positive nonnegative");
      if (word(k) == "number" && word(k + 1) == "of" && has_verb && last == i) {
        traits.counted = word(k + 2);
      }
      if ((last == i || are_several) && (has_verb || is_among(word(k), special_words))) {
        add_trait(traits, word(k));
      }
    }
    if (is_among(word(i + 1), counted_words)) {
      traits.counted = word(i + 1);
    }
    return traits;
  }

  std::vector<Item> items_;
  Wording wording_;
  /// What the last cue would make of a formula, if `reach_` is not negative.
  Usage state_;
  int reach_ = -1;
  Role last_role_ = Role::claim;
  /// Whether the clause has made its claim.
  bool has_claim_ = false;
  /// Whether words such as "there is" have come since the last cue.
  bool has_promise_ = false;
};

}  // namespace

Wording wording_of(const std::vector<latex::Piece>& pieces, Span sentence) {
  return SentenceReader(pieces, sentence).read();
}

}  // namespace proviso::audit::steps
