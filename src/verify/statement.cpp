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

std::set<Expr> variables_in(const std::vector<Fact>& facts) {
  std::set<Expr> found;
  for (const Fact& fact : facts) {
    std::ranges::copy_if(parts_of({fact.expr}), std::inserter(found, found.end()),
                         [](Expr part) { return part->op == Op::variable; });
  }
  return found;
}

bool always_has_value(const Fact& fact) { return is_total(fact.expr); }

// A condition ranges over its own variables, and those tied to them by an end or an assumption.
// An end or assumption that may lack a value must have one wherever the earlier ones are true.
std::vector<Goal> goals_of(const std::vector<Fact>& links, const std::vector<Constraint>& all) {
  std::set<Expr> used = variables_in(links);
  const auto applies = [&](const Constraint& constraint) {
    spend(200);
    const auto own =
        constraint.variable ? std::set{*constraint.variable} : variables_in(constraint.facts);
    return own.empty() || std::ranges::any_of(own, [&](Expr x) { return used.contains(x); });
  };
  for (std::size_t before = 0; std::exchange(before, used.size()) != used.size();) {
    for (const Constraint& constraint : all) {
      used.merge(applies(constraint) ? variables_in(constraint.facts) : std::set<Expr>{});
    }
  }
  Goal region;
  std::vector<Fact> partial;
  for (const bool is_variable : {true, false}) {
    for (const Constraint& constraint : all) {
      if (constraint.variable.has_value() == is_variable && applies(constraint)) {
        for (const Fact& fact : constraint.facts) {
          (always_has_value(fact) ? region.facts : partial).push_back(fact);
        }
        if (is_variable) {
          region.box[*constraint.variable] = constraint.range;
        }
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
      sections_.emplace_back(names_, constraints_.size());
      spend(200 * names_.size());
      limit_memory(200 * names_.size() * sections_.size());
      built_ins_used_.clear();
    } else if (keyword == "end" && !sections_.empty()) {
      names_ = std::move(sections_.back().first);
      constraints_.resize(sections_.back().second);
      sections_.pop_back();
    } else if (keyword == "condition") {
      read_condition();
    } else {
      // In the whole language it would reach back to the conditions above it.
      expect(is_in_preamble_, "declarations and assumptions must precede conditions and sections");
      keyword == "assume" ? constraints_.push_back({{}, {}, chain()}) : read_declaration(keyword);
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

  void read_condition() {
    peek();
    const std::string id = take_while([](char c) {
      return is_letter(c) || is_digit(c) || c == '_' || c == '\'' || c == '.' || c == '-';
    });
    expect(!id.empty() && ids_.insert(id).second, "the id is missing or repeated");
    if (peek() == '"') {
      skip_text();
    }
    skip(":");
    conditions.push_back({id, goals_of(chain(), constraints_)});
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
      constraints_.push_back(read_range(definition.body, keyword == "integer"));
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
  }

  std::set<std::string> ids_;
  std::vector<Constraint> constraints_;
  /// The names and the number of constraints outside each open section.
  std::vector<std::pair<Names, std::size_t>> sections_;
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
