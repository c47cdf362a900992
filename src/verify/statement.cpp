#include "verify/statement.hpp"

#include <set>

#include "verify/verify.hpp"

namespace proviso::verify {
namespace {

bool is_digit(char c) { return c >= '0' && c <= '9'; }
bool is_letter(char c) { return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z'); }

/// What a name stands for; a function's body is in terms of its arguments.
struct Definition {
  Expr body;
  std::vector<Expr> arguments{};
};

std::map<std::string, Definition> built_in_names() {
  const Expr x = variable("#0");
  const auto exp = [](Expr a) { return apply(Op::exp, a); };
  const auto log = [](Expr a) { return apply(Op::log, a); };
  std::map<std::string, Definition> names{{"pi", {pi_constant()}},
                                          {"e", {exp(1)}},
                                          {"sqrt", {pow(x, Rational(1, 2)), {x}}},
                                          {"ln", {log(x), {x}}},
                                          {"log2", {log(x) / log(2), {x}}},
                                          {"log10", {log(x) / log(10), {x}}},
                                          {"tan", {apply(Op::sin, x) / apply(Op::cos, x), {x}}},
                                          {"sinh", {(exp(x) - exp(-x)) / 2, {x}}},
                                          {"cosh", {(exp(x) + exp(-x)) / 2, {x}}},
                                          {"tanh", {1 - 2 / (exp(2 * x) + 1), {x}}}};
  for (auto i = static_cast<std::size_t>(Op::abs); i <= static_cast<std::size_t>(Op::atan); ++i) {
    names[std::string(op_names[i])] = {apply(static_cast<Op>(i), x), {x}};
  }
  return names;
}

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

bool always_has_value(const Fact& fact) {
  return std::ranges::none_of(parts_of({fact.expr}), [](Expr e) {
    const Rational& n = e->b->number;
    return e->op == Op::log || (e->op == Op::div && n == 0) ||
           (e->op == Op::pow && !(e->b->is_number() && n.is_integer() && n.sign() >= 0));
  });
}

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

class StatementReader {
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
  char peek() {
    rest_.remove_prefix(std::min(rest_.find_first_not_of(' '), rest_.size()));
    return rest_.empty() ? '\0' : rest_[0];
  }

  bool accept(std::string_view symbol) {
    peek();
    const bool found = rest_.starts_with(symbol);
    rest_.remove_prefix(found ? symbol.size() : 0);
    return found;
  }

  void skip(std::string_view symbol) {
    expect(accept(symbol), ("'" + std::string(symbol) + "' is missing").c_str());
  }

  template <typename Predicate>
  std::string take_while(Predicate belongs) {
    const std::string taken(rest_.begin(), std::ranges::find_if_not(rest_, belongs));
    rest_.remove_prefix(taken.size());
    return taken;
  }

  // A letter after a prime starts another name.
  std::string name() {
    expect(is_letter(peek()), "a name is missing");
    bool is_primed = false;
    return take_while([&](char c) {
      is_primed = c == '\'' || (is_primed && c != '_');
      return is_digit(c) || c == '\'' || c == '_' || (is_letter(c) && !is_primed);
    });
  }

  void skip_text() {
    skip("\"");
    expect(is_plain_text(take_while([](char c) { return c != '"'; })),
           "quoted text has a character that is not allowed");
    skip("\"");
  }

  Expr number() {
    const auto has_digit_at = [&](std::size_t i) { return i < rest_.size() && is_digit(rest_[i]); };
    const std::string whole = take_while(is_digit);
    const std::string part =
        has_digit_at(1) && rest_[0] == '.' && accept(".") ? take_while(is_digit) : "";
    const Rational value(read_digits(whole + part), raised(10, std::ssize(part)));
    const bool is_signed = rest_.size() > 1 && (rest_[1] == '-' || rest_[1] == '+');
    if (!has_digit_at(is_signed ? 2 : 1) || (rest_[0] != 'e' && rest_[0] != 'E')) {
      return value;
    }
    const bool is_negative = rest_[1] == '-';
    rest_.remove_prefix(is_signed ? 2 : 1);
    const Integer exponent = read_digits(take_while(is_digit));
    expect(exponent <= 100'000, "a number's exponent is past the limit of 100000");
    const Rational scale(raised(10, static_cast<int>(exponent)), 1);
    return is_negative ? value / scale : value * scale;
  }

  std::vector<Expr> list(std::string_view open, std::string_view close) {
    skip(open);
    std::vector<Expr> items{sum()};
    while (accept(", ")) {
      items.push_back(sum());
    }
    skip(close);
    return items;
  }

  Expr named() {
    const std::string word = name();
    const auto* table = arguments_.contains(word) ? &arguments_
                        : names_.contains(word)   ? &names_
                                                  : &built_ins_;
    if (table == &built_ins_) {
      built_ins_used_.insert(word);
    }
    if (!table->contains(word)) {
      expect(word == "min" || word == "max", "a name is not declared above");
      const std::vector<Expr> items = list("(", ")");
      expect(items.size() > 1, "min and max take two or more arguments");
      return balanced(word == "min" ? Op::min : Op::max, items);
    }
    const auto& [body, arguments] = table->at(word);
    const std::vector<Expr> values = arguments.empty() ? arguments : list("(", ")");
    expect(values.size() == arguments.size(), "a function has the wrong number of arguments");
    if (table == &built_ins_ && word.starts_with("log") && values[0] == 1) {
      return 0;
    }
    std::map<Expr, Expr> replacements;
    for (std::size_t i = 0; i < values.size(); ++i) {
      replacements[arguments[i]] = values[i];
    }
    Expr result = values.empty() ? body : substitute(body, replacements);
    // A call has no value where an argument has none, even one that the body ignores.
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool is_lost = values[i]->op >= Op::neg && !contains({body}, arguments[i]);
      result = is_lost ? result + 0 * values[i] : result;
    }
    return result;
  }

  Expr factor() {
    expect(++depth_ <= 200, "a formula is nested deeper than the limit of 200");
    Expr result;
    if (accept("-")) {
      result = -factor();
    } else {
      if (accept("(")) {
        result = sum();
        skip(")");
      } else {
        result = is_letter(peek()) ? named() : number();
      }
      result = accept("^") ? pow(result, factor()) : result;
    }
    --depth_;
    return result;
  }

  // Operands with the operation before each: from the left, but in halves if there are many.
  static Expr joined(Op op, const std::vector<std::pair<Op, Expr>>& items) {
    std::vector<Expr> operands;
    for (const auto& [joint, item] : items) {
      if (items.size() > 32 || operands.empty()) {
        operands.push_back(joint == Op::sub ? -item : joint == Op::div ? 1 / item : item);
      } else {
        operands[0] = apply(joint, operands[0], item);
      }
    }
    return balanced(op, operands);
  }

  Expr product() {
    std::vector<std::pair<Op, Expr>> factors{{Op::mul, factor()}};
    while (is_letter(peek()) || peek() == '(' || peek() == '*' || peek() == '/') {
      const Op joint = accept("/") ? Op::div : Op::mul;
      expect(joint == Op::div || accept("*") || factors.back().first != Op::div,
             "a product without '*' after '/' has two readings");
      factors.emplace_back(joint, factor());
    }
    return joined(Op::mul, factors);
  }

  Expr sum() {
    std::vector<std::pair<Op, Expr>> terms{{Op::add, product()}};
    while (peek() == '+' || peek() == '-') {
      const Op joint = !accept("+") && accept("-") ? Op::sub : Op::add;
      terms.emplace_back(joint, product());
    }
    return joined(Op::add, terms);
  }

  std::vector<Fact> chain() {
    std::vector<Fact> links;
    for (Expr left = sum(); links.empty() || peek() != 0;) {
      const auto signs = static_cast<Signs>(
          std::ranges::find(signs_names, take_while([](char c) { return c != ' '; })) -
          signs_names.begin());
      expect(signs > 0 && signs < any, "a relation between spaces is missing");
      const Expr right = sum();
      const bool is_less = (signs & nonzero) == negative;
      links.push_back(is_less ? Fact{right - left, opposite(signs)} : Fact{left - right, signs});
      left = right;
    }
    return links;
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

  using Names = std::map<std::string, Definition>;
  const Names built_ins_ = built_in_names();
  Names names_;
  Names arguments_;
  std::set<std::string> built_ins_used_;
  std::set<std::string> ids_;
  std::vector<Constraint> constraints_;
  /// The names and the number of constraints outside each open section.
  std::vector<std::pair<Names, std::size_t>> sections_;
  bool is_in_preamble_ = true;
  std::string_view rest_;
  int depth_ = 0;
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
