#pragma once

#include <limits>
#include <memory>
#include <set>

#include "verify/binders.hpp"
#include "verify/family.hpp"
#include "verify/logic.hpp"
#include "verify/words.hpp"

namespace proviso::verify {

/// left - right has one of the `signs`. A formula F is carried as F > 0.
struct Link {
  Expr left;
  Signs signs = positive;
  Expr right{};

  [[nodiscard]] Fact fact() const {
    return (signs & nonzero) == negative ? Fact{right - left, opposite(signs)}
                                         : Fact{left - right, signs};
  }
};

/// True where all its links are. They are those of one chain, unless it is an `and`.
struct Formula {
  std::vector<Link> links;
  bool is_and = false;

  static Formula carrying(Expr truth) { return {{{truth}}}; }

  [[nodiscard]] Expr truth() const {
    std::vector<Expr> truths;
    std::ranges::transform(links, std::back_inserter(truths),
                           [](const Link& link) { return truth_of(link.fact()); });
    return balanced(Op::all, truths);
  }
};

/// A formula's text, which is read again each time that its value is needed.
struct Quoted {
  std::string_view text{};
  /// How many names were declared where it stands. Later ones mean nothing in it.
  std::size_t horizon = 0;
};

struct Member {
  /// Missing until `written` has been read.
  std::optional<Expr> value{};
  Quoted written{};
  bool is_used = false;
  bool has_own_line = false;
};

struct Family {
  Shape shape;
  std::vector<Member> members{};
};

/// What a name stands for: a value, a family, or a function with arguments and a body.
struct Definition {
  Expr value{};
  std::shared_ptr<Family> family{};
  std::vector<std::string> arguments{};
  Quoted body{};
  bool is_recursive = false;
  /// How many names were declared before it.
  std::size_t ordinal = 0;
};

/// A range as it is written: a list of `values`, or else `ends` that are any expressions.
struct WrittenRange {
  std::vector<Expr> values;
  Range ends;
};

/// Reads formulas from the front of `rest_`, with the names that are declared so far.
class FormulaReader : protected WordReader {
 protected:
  // In formula.cpp: the grammar.
  Formula formula();
  Expr sum();
  std::vector<Expr> list(std::string_view open, std::string_view close);
  WrittenRange range();
  /// The "[1..k, 1..k]" that may come next.
  std::vector<Range> index_ranges();

  // In formula_names.cpp.
  /// Passes over a term, in which these are names too, and only checks its form.
  Quoted skim_term(const std::vector<std::string>& arguments = {});
  void forget_calls() { calls_.clear(); }

  std::map<std::string, Definition> names_;
  std::size_t names_declared_ = 0;
  std::set<std::string> built_ins_used_;
  std::map<Expr, Span> variable_spans_;
  const Spans spans_ = [this](Expr x) { return span_of_variable(x); };

 private:
  struct Argument {
    Expr value;
    bool was_used = false;
    /// Whether it was used outside every `if` and binder.
    bool is_needed = false;
  };
  /// What stands around the formula in hand, within one definition.
  struct Context {
    std::size_t horizon = std::numeric_limits<std::size_t>::max();
    /// In a sketch, a quantifier over a family is not unfolded.
    bool is_sketch = false;
    /// In the body of a function that calls itself: its definition, and that function.
    std::pair<const Definition*, Expr> itself{};
    std::map<std::string, Argument> arguments{};
    /// The names that binders bind, the innermost last.
    std::vector<std::pair<std::string, Definition>> bound{};
    /// The variables of which one value is being unfolded.
    std::map<Expr, std::int64_t> pinned{};
    int open_choices = 0;
    int depth = 0;
    /// Whether only the form of the text matters, and not its value.
    bool is_skimming = false;
  };
  /// A binder, read up to its body.
  struct Head {
    const Binder& binder;
    /// From the bound name on.
    std::string_view text;
    std::string name{};
    std::vector<Range> indices{};
    WrittenRange range{};
    std::string_view body{};
  };
  class Deeper;

  Expr factor();
  Expr product();
  Signs relation();
  bool is_at(const std::string& word);
  bool accept_connective(const std::string& word, std::string_view sign);
  bool is_at_bracketed_formula();
  Formula chain();
  Formula literal();
  Formula conjunction();
  Formula disjunction();
  Formula implication();

  /// Null for an argument, and for a name that is not declared.
  Definition* definition_of(const std::string& word);
  bool is_declared(const std::string& word);
  void note_built_in(const std::string& word);
  Expr named();
  Expr built_in(const std::string& word);
  Expr member_of(Family& family, std::size_t place);
  Expr called(const std::string& word, const Definition& function, const std::vector<Expr>& values);
  /// Reads `text` in `context`, which it leaves as the text has changed it.
  Expr value_of(std::string_view text, Context& context);

  // In formula_binders.cpp.
  Formula bind(const Binder& binder);
  Head head_of(const Binder& binder);
  Formula body_of(const Head& head, Definition bound);
  /// Passes over the body, and tells whether it has a member of a family.
  bool skim_body(const Head& head);
  std::optional<std::vector<Expr>> points_of(const Head& head);
  Expr bind_listed(const Head& head);
  Expr placeholder(const Span& span = {});
  [[nodiscard]] Span span_of_variable(Expr x) const;

  // In formula_families.cpp.
  Expr bind_family(const Head& head);
  Expr split_on(Expr x, const Head& head);
  Expr cases_of(const Head& head, const std::vector<Expr>& values);

  Context context_;
  int whole_depth_ = 0;
  std::int64_t members_skimmed_ = 0;
  /// How many quantifiers have been left folded in sketches.
  std::int64_t sketched_ = 0;
  std::int64_t placeholders_ = 0;
  std::map<std::tuple<const Definition*, bool, std::vector<Expr>>, Expr> calls_;
};

/// One more level of nesting, for as long as it lives. Its `weight` is its share of the stack.
class FormulaReader::Deeper {
 public:
  explicit Deeper(FormulaReader& reader, int weight = 1) : reader_(reader), weight_(weight) {
    spend(100);
    expect(++reader.context_.depth <= 200, "a formula is nested deeper than the limit of 200");
    expect((reader.whole_depth_ += weight) <= 2200,
           "definitions are nested deeper than the limit of 2200");
  }
  Deeper(const Deeper&) = delete;
  Deeper& operator=(const Deeper&) = delete;
  ~Deeper() {
    --reader_.context_.depth;
    reader_.whole_depth_ -= weight_;
  }

 private:
  FormulaReader& reader_;
  int weight_;
};

}  // namespace proviso::verify
