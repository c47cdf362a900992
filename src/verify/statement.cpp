#include "verify/statement.hpp"

#include "verify/constraints.hpp"
#include "verify/formula.hpp"
#include "verify/logic.hpp"
#include "verify/verify.hpp"

namespace proviso::verify {
namespace {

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
      sections_.push_back({constraints_.size(), names_declared_});
      built_ins_used_.clear();
    } else if (keyword == "end" && !sections_.empty()) {
      for (const std::string& word : sections_.back().names) {
        names_.erase(word);
      }
      forget_calls();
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

  // The ends may be any expressions.
  Range read_range(bool is_integer) {
    skip("in ");
    auto [values, ends] = range();
    expect(is_integer || (!ends.is_integer && values.empty()), "a range of reals is missing");
    ends.is_integer = is_integer;
    if (values.empty()) {
      return ends;
    }
    std::vector<Rational> members;
    for (const Expr item : values) {
      expect(item->is_number() && item->number.is_integer() &&
                 (members.empty() || members.back() < item->number),
             "a list must hold increasing integers");
      members.push_back(item->number);
      limit_memory(bytes_ += 64 + item->number.bits() / 8);
    }
    ends.end = {values.front(), values.back()};
    ends.members = std::make_shared<const std::vector<Rational>>(std::move(members));
    return ends;
  }

  Expr add_variable(const std::string& word, const Range& written) {
    const Expr x = variable(word);
    Constraint constraint{x};
    std::optional<Range> box = Range{.is_integer = written.is_integer, .members = written.members};
    for (const Side side : {lower, upper}) {
      if (const std::optional<Expr>& end = written.end[side]; end && (*end)->is_number()) {
        box = cut(box, side, (*end)->number, written.is_open[side]);
      } else if (end) {
        constraint.facts.push_back(inside(side, x, *end, written.is_open[side]));
      }
    }
    expect(box.has_value(), "the range is empty");
    constraint.range = *box;
    constraints_.add(std::move(constraint));
    variable_spans_[x] = span_of(written, spans_);
    return x;
  }

  void read_values(Family& family, std::size_t place) {
    if (place == family.shape.rank()) {
      family.members.push_back({{}, skim_term()});
      return;
    }
    skip("[");
    for (std::size_t i = 0; i < family.shape.length(place); ++i) {
      skip(i == 0 ? "" : ", ");
      read_values(family, place + 1);
    }
    skip("]");
  }

  // Its values may use each other. They are read when they are needed, as later lines may replace
  // some.
  void read_family(const std::string& word, const std::optional<bool>& is_integer) {
    const auto family = std::make_shared<Family>(Family{Shape(index_ranges(), spans_, 100'000)});
    const Shape& shape = family->shape;
    expect((members_ += shape.size()) <= 100'000, "families are past the limit of 100000 members");
    if (is_integer) {
      const Range ends = read_range(*is_integer);
      for (std::size_t i = 0; i < shape.size(); ++i) {
        family->members.push_back(
            {add_variable(word + shape.suffix_of(i), where_present(ends, shape.presence_of(i)))});
      }
    }
    declare(word, {{}, family});
    if (!is_integer && accept("= ") && peek() == '[') {
      read_values(*family, 0);
    } else if (!is_integer) {
      family->members.assign(shape.size(), {{}, peek() == 0 ? Quoted() : skim_term()});
    }
  }

  // A line for one member replaces what its family says, so nothing above may have used it.
  void read_member(const std::string& word, const std::optional<bool>& is_integer) {
    const Definition& definition = names_.at(word);
    expect(definition.family != nullptr &&
               (!is_in_section() || definition.ordinal >= sections_.back().outer_names),
           "the name is already in use");
    const Shape& shape = definition.family->shape;
    const std::string_view start = rest_;
    std::vector<Expr> indices;
    while (accept(indices.empty() ? "[" : ",")) {
      indices.push_back(accept("-") ? -number() : number());
    }
    skip("]");
    std::size_t place = shape.size();
    std::ignore = shape.select(indices, spans_, [&](std::size_t found) {
      place = found;
      return Expr();
    });
    expect(place < shape.size() && start.starts_with(shape.suffix_of(place)),
           "the family has no such member");
    const Expr x = variable(word + shape.suffix_of(place));
    const std::optional<Range> ends =
        is_integer ? std::optional(read_range(*is_integer)) : std::nullopt;
    Member& member = definition.family->members[place];
    expect(!member.is_used && !member.has_own_line, "a member is declared after its use");
    constraints_.retire(x);
    if (ends) {
      member = {add_variable(x->name, where_present(*ends, shape.presence_of(place)))};
    } else {
      skip("=");
      member = {{}, skim_term()};
    }
    member.has_own_line = true;
  }

  void read_function(const std::string& word) {
    std::vector<std::string> arguments;
    while (accept(arguments.empty() ? "(" : ", ")) {
      arguments.push_back(new_name());
    }
    skip(")");
    skip("=");
    Definition& function = declare(word, {.arguments = arguments});
    function.body = skim_term(arguments);
  }

  Definition& declare(const std::string& word, Definition definition) {
    definition.ordinal = names_declared_++;
    const auto [entry, is_new] = names_.emplace(word, std::move(definition));
    // In the whole language, a declaration of `e` changes the meaning of the lines above it too.
    expect(is_new && !built_ins_used_.contains(word), "the name is already in use");
    if (is_in_section()) {
      sections_.back().names.push_back(word);
    }
    return entry->second;
  }

  void read_declaration(const std::string& keyword) {
    const bool is_variable = keyword == "integer" || keyword == "real";
    expect(is_variable || keyword == "param" || keyword == "let" || keyword == "result",
           "it is not a statement that may stand here");
    const std::optional<bool> is_integer =
        is_variable ? std::optional(keyword == "integer") : std::nullopt;
    const std::string word = new_name();
    if (rest_.starts_with('[') && keyword != "result") {
      names_.contains(word) ? read_member(word, is_integer) : read_family(word, is_integer);
    } else if (keyword == "let" && peek() == '(') {
      read_function(word);
    } else if (is_integer) {
      declare(word, {add_variable(word, read_range(*is_integer))});
    } else {
      skip("=");
      declare(word, {sum()});
    }
  }

  std::set<std::string> ids_;
  Constraints constraints_;
  struct OpenSection {
    std::size_t outer_constraints = 0;
    std::size_t outer_names = 0;
    std::vector<std::string> names{};
  };
  std::vector<OpenSection> sections_;
  bool is_in_preamble_ = true;
  std::size_t members_ = 0;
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
