#include "verify/statement.hpp"

#include "verify/formula.hpp"
#include "verify/logic.hpp"
#include "verify/verify.hpp"

namespace proviso::verify {
namespace {

/// A declared variable with its range, or an assumption.
struct Constraint {
  std::optional<Expr> variable;
  Range range{};
  /// For a variable, the ends that are not numbers.
  std::vector<Fact> facts{};
};

std::vector<Expr> variables_in(const std::vector<Fact>& facts) {
  std::vector<Expr> roots;
  std::ranges::transform(facts, std::back_inserter(roots), &Fact::expr);
  std::vector<Expr> found = parts_of(std::move(roots));
  std::erase_if(found, [](Expr part) { return part->op != Op::variable; });
  return found;
}

bool has_value(const Link& link) { return is_total(link.fact().expr); }

std::vector<Fact> facts_of(const std::vector<Link>& links) {
  std::vector<Fact> facts;
  std::ranges::transform(links, std::back_inserter(facts), &Link::fact);
  return facts;
}

// An `and` is false where one part is, even if another has no value. So it falls into its links
// only if they all have one.
std::vector<Fact> claimed_facts(const Formula& formula) {
  const bool is_whole = formula.is_and && !std::ranges::all_of(formula.links, has_value);
  return is_whole ? std::vector<Fact>{{formula.truth(), positive}} : facts_of(formula.links);
}

// Assumptions that may lack a value are looked at last and in order, so two of them stay together.
std::vector<Fact> assumed_facts(const Formula& formula) {
  std::vector<Link> total;
  Formula partial;
  if (formula.is_and) {
    std::ranges::partition_copy(formula.links, std::back_inserter(total),
                                std::back_inserter(partial.links), has_value);
  }
  if (partial.links.size() < 2) {
    return facts_of(formula.links);
  }
  total.push_back({partial.truth()});
  return facts_of(total);
}

/// The constraints that can be seen from the line in hand.
class Constraints {
 public:
  [[nodiscard]] std::size_t size() const { return entries_.size(); }

  void add(Constraint constraint) {
    Entry entry;
    // An end ties its variables one way only, so it cannot stand in for a later term.
    if (constraint.variable) {
      entry.tied = variables_in(constraint.facts);
    } else {
      for (const Fact& fact : constraint.facts) {
        tie(fact.expr, entry.tied);
      }
    }
    entry.keys = constraint.variable  ? std::vector{*constraint.variable}
                 : entry.tied.empty() ? std::vector{every_condition}
                                      : entry.tied;
    limit_memory(bytes_ += 16 * entry.tied.size());
    for (const Fact& fact : constraint.facts) {
      (always_has_value(fact.expr) ? entry.total : entry.partial).push_back(fact);
    }
    for (const Expr key : entry.keys) {
      by_key_[key].push_back(entries_.size());
    }
    entry.constraint = std::move(constraint);
    entries_.push_back(std::move(entry));
  }

  void forget_from(std::size_t count) {
    delegates_.clear();
    for (; entries_.size() > count; entries_.pop_back()) {
      for (const Expr key : entries_.back().keys) {
        by_key_[key].pop_back();
      }
    }
  }

  // An end or assumption that may lack a value must have one wherever the earlier ones are true.
  std::vector<Goal> goals_of(const std::vector<Fact>& links) {
    const std::set<std::size_t> applying = reached_from(variables_in(links));
    Goal region;
    std::vector<Fact> partial;
    for (const bool is_variable : {true, false}) {
      for (const std::size_t index : applying) {
        const Entry& entry = entries_[index];
        if (entry.constraint.variable.has_value() != is_variable) {
          continue;
        }
        spend(200 + 8 * entry.constraint.facts.size());
        std::ranges::copy(entry.total, std::back_inserter(region.facts));
        std::ranges::copy(entry.partial, std::back_inserter(partial));
        if (is_variable) {
          region.box[*entry.constraint.variable] = entry.constraint.range;
        }
      }
    }
    limit_memory((region.bytes() + 8 * partial.size()) * (partial.size() + links.size()));
    std::vector<Goal> goals;
    for (const Fact& fact : partial) {
      goals.push_back(region.claiming({fact.expr, any}));
      region.facts.push_back(fact);
    }
    for (const Fact& link : links) {
      goals.push_back(region.claiming(link));
    }
    return goals;
  }

 private:
  struct Entry {
    Constraint constraint{};
    /// It applies if one of its `keys` is in use, and then those `tied` to it are in use too.
    std::vector<Expr> keys{};
    std::vector<Expr> tied{};
    std::vector<Fact> total{};
    std::vector<Fact> partial{};
  };
  /// The key of an assumption without variables.
  static constexpr Expr every_condition{};

  // Once an assumption has tied the variables of a term together, one of them stands for all.
  void tie(Expr e, std::vector<Expr>& tied) {
    spend(100);
    if (const auto known = delegates_.find(e); known != delegates_.end()) {
      tied.push_back(known->second);
    } else if (e->op == Op::variable) {
      tied.push_back(e);
    } else if (e->has_variable) {
      const std::size_t first = tied.size();
      for (const Expr part : std::set{e->a, e->b, e->c}) {
        tie(part, tied);
      }
      delegates_[e] = tied[first];
    }
  }

  bool always_has_value(Expr e) {
    spend(100);
    if (const auto known = totality_.find(e); known != totality_.end()) {
      return known->second;
    }
    return totality_[e] = e->is_leaf() || (is_total_operation(e) && always_has_value(e->a) &&
                                           always_has_value(e->b) && always_has_value(e->c));
  }

  // A condition ranges over its own variables, and those tied to them by an end or an assumption.
  std::set<std::size_t> reached_from(std::vector<Expr> pending) {
    std::set<std::size_t> reached;
    std::set<Expr> used;
    for (pending.push_back(every_condition); !pending.empty();) {
      const Expr next = pending.back();
      pending.pop_back();
      spend(100);
      if (!used.insert(next).second) {
        continue;
      }
      for (const std::size_t index : by_key_[next]) {
        spend(100);
        if (reached.insert(index).second) {
          std::ranges::copy(entries_[index].tied, std::back_inserter(pending));
        }
      }
    }
    return reached;
  }

  std::vector<Entry> entries_;
  std::map<Expr, std::vector<std::size_t>> by_key_;
  std::map<Expr, Expr> delegates_;
  std::map<Expr, bool> totality_;
  std::uint64_t bytes_ = 0;
};

class StatementReader : FormulaReader {
 public:
  std::vector<Condition> conditions;

  void read(std::string_view line, bool is_first) {
    rest_ = line;
    const std::string keyword = name();
    expect(keyword == "end" || rest_.starts_with(' '), "a space must follow the first word");
    if (keyword == "premise" || (keyword == "title" && is_first)) {
      skip_text();
    } else if (keyword == "section") {
      skip_text();
      expect(sections_.size() < 200, "sections are nested deeper than the limit of 200");
      sections_.push_back({constraints_.size()});
      built_ins_used_.clear();
    } else if (keyword == "end" && !sections_.empty()) {
      for (const std::string& word : sections_.back().names) {
        names_.erase(word);
      }
      constraints_.forget_from(sections_.back().outer_constraints);
      sections_.pop_back();
    } else if (keyword == "condition") {
      read_condition();
    } else {
      // In the whole language it would reach back to the conditions above it.
      expect(is_in_preamble_, "declarations and assumptions must precede conditions and sections");
      keyword == "assume" ? read_assumption() : read_declaration(keyword);
    }
    is_in_preamble_ =
        keyword == "section" || (is_in_preamble_ && keyword != "end" && keyword != "condition");
    expect(peek() == 0 && rest_.empty(), "something is left over at its end");
  }

  [[nodiscard]] bool is_in_section() const { return !sections_.empty(); }

 private:
  void skip_text() {
    skip("\"");
    expect(is_plain_text(take_while([](char c) { return c != '"'; })),
           "quoted text has a character that is not allowed");
    skip("\"");
  }

  // An id, which may be empty, perhaps a text, and the colon.
  std::string heading() {
    peek();
    std::string id = take_while([](char c) {
      return is_letter(c) || is_digit(c) || c == '_' || c == '\'' || c == '.' || c == '-';
    });
    if (peek() == '"') {
      skip_text();
    }
    skip(":");
    return id;
  }

  void read_assumption() {
    if (rest_.find(':') != std::string_view::npos) {
      heading();
    }
    constraints_.add({{}, {}, assumed_facts(formula())});
  }

  void read_condition() {
    const std::string id = heading();
    expect(!id.empty() && ids_.insert(id).second, "the id is missing or repeated");
    conditions.push_back({id, constraints_.goals_of(claimed_facts(formula()))});
    limit_memory(bytes_ += conditions.back().goals.size() * conditions.back().goals.back().bytes());
  }

  Constraint read_range(Expr x, bool is_integer) {
    Constraint result{x};
    std::optional<Range> range = Range{.is_integer = is_integer};
    std::array<std::optional<Expr>, 2> ends;
    std::array<bool, 2> is_open{};
    const bool has_steps = is_integer && rest_.find("..") != std::string_view::npos;
    expect(rest_.find("...") == std::string_view::npos, "'...' has two readings");
    if (is_integer && !has_steps && peek() != '[' && peek() != '(') {
      std::vector<Rational> members;
      for (const Expr item : list("", "")) {
        expect(item->is_number() && item->number.is_integer() &&
                   (members.empty() || members.back() < item->number),
               "a list must hold increasing integers");
        members.push_back(item->number);
        limit_memory(bytes_ += 64 + item->number.bits() / 8);
      }
      ends = {members.front(), members.back()};
      range->members = std::make_shared<const std::vector<Rational>>(std::move(members));
    } else {
      is_open[lower] = !has_steps && accept("(");
      expect(has_steps || is_open[lower] || accept("["), "a range is missing");
      ends[lower] = accept(has_steps ? "-inf.." : "-inf, ") ? std::nullopt : std::optional(sum());
      if (ends[lower]) {
        skip(has_steps ? ".." : ", ");
      }
      const bool is_endless = peek() != 0 && rest_ == (has_steps ? "inf" : "inf)") && accept("inf");
      ends[upper] = is_endless ? std::nullopt : std::optional(sum());
      is_open[upper] = !has_steps && accept(")");
      expect(has_steps || is_open[upper] || accept("]"), "the range is not closed");
    }
    for (const Side side : {lower, upper}) {
      if (ends[side] && (*ends[side])->is_number()) {
        range = cut(range, side, (*ends[side])->number, is_open[side]);
      } else if (ends[side]) {
        result.facts.push_back(inside(side, x, *ends[side], is_open[side]));
      }
    }
    expect(range.has_value(), "the range is empty");
    result.range = *range;
    return result;
  }

  std::string new_name() {
    static const std::set<std::string> reserved{
        "condition", "integer", "real",  "param",   "let", "assume", "include",
        "premise",   "result",  "title", "section", "end", "in",     "inf"};
    std::string word = name();
    expect(!reserved.contains(word), "a word of the language is used as a name");
    return word;
  }

  void read_declaration(const std::string& keyword) {
    const bool is_variable = keyword == "integer" || keyword == "real";
    expect(is_variable || keyword == "param" || keyword == "let" || keyword == "result",
           "it is not a statement that may stand here");
    const std::string word = new_name();
    Definition definition{variable(word)};
    if (is_variable) {
      skip("in ");
      constraints_.add(read_range(definition.body, keyword == "integer"));
    } else {
      if (keyword == "let" && accept("(")) {
        do {
          definition.arguments.push_back(variable("#" + std::to_string(arguments_.size())));
          expect(arguments_.emplace(new_name(), Definition{definition.arguments.back()}).second,
                 "two arguments have one name");
        } while (accept(", "));
        skip(")");
      }
      skip("=");
      definition.body = sum();
      arguments_.clear();
    }
    // In the whole language, a declaration of `e` changes the meaning of the lines above it too.
    expect(!built_ins_used_.contains(word) && names_.emplace(word, definition).second,
           "the name is already in use");
    if (is_in_section()) {
      sections_.back().names.push_back(word);
    }
  }

  std::set<std::string> ids_;
  Constraints constraints_;
  struct OpenSection {
    std::size_t outer_constraints = 0;
    std::vector<std::string> names{};
  };
  std::vector<OpenSection> sections_;
  bool is_in_preamble_ = true;
  std::uint64_t bytes_ = 0;
};

}  // namespace

// Letters and mathematical signs. Left out are quotes, which would end the text, and whatever can
// break a line, steer a terminal, hide or change the direction of writing.
bool is_plain_text(std::string_view text) {
  for (std::size_t i = 0; i < text.size(); ++i) {
    const auto first = static_cast<unsigned char>(text[i]);
    const int second = i + 1 < text.size() ? static_cast<unsigned char>(text[i + 1]) : 0;
    const int lead = first * 256 + second;
    if (!((first >= ' ' && first <= '~' && first != '"') || (first >= 0x80 && first < 0xC0) ||
          (lead >= 0xC2B0 && lead < 0xD400) || (lead >= 0xE282 && lead < 0xE28C) ||
          (lead >= 0xE381 && lead < 0xEE00))) {
      return false;
    }
  }
  return true;
}

std::vector<Condition> read_statement(const std::vector<std::string>& lines) {
  StatementReader reader;
  for (std::size_t i = 0; i < lines.size(); ++i) {
    try {
      reader.read(lines[i], i == 0);
    } catch (const Unreadable& error) {
      throw Unreadable("line " + std::to_string(i + 1) + " of the statement: " + error.what());
    }
  }
  expect(!reader.is_in_section(), "a section of the statement has no end");
  expect(!reader.conditions.empty(), "the statement has no condition");
  return std::move(reader.conditions);
}

}  // namespace proviso::verify
