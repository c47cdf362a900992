// Binders and families: all that binds a name, or stands in square brackets after one.

#include <algorithm>
#include <memory>
#include <utility>

#include "expr/binder.hpp"
#include "language/expression_parser.hpp"

namespace proviso::syntax {
namespace {

bool is_quantifier(const std::string& word) { return word == "forall" || word == "exists"; }
bool is_series(const std::string& word) { return word == "sum" || word == "prod"; }

std::string usage_of(const std::string& word) {
  const std::string inside = word == "root"                                ? "x in [1, 2], x^2 = 2"
                             : word == "integral"                          ? "x in [0, 1], x^2"
                             : is_quantifier(word) || word == "eventually" ? "n in 1..inf, n^2 >= n"
                             : is_series(word)                             ? "i in 1..n, i^2"
                                                                           : "x in [0, 1], x^2";
  return "for example: " + word + "(" + inside + ")";
}

void require_fitting_range(const std::string& word, const Range& range) {
  if (is_series(word) && range.form == Range::Form::interval) {
    throw InputError("'" + word + "' ranges over integers, and this is a range of reals",
                     range.position, "write A..B for the integers from A to B");
  }
  if (word == "integral" && range.form != Range::Form::interval) {
    throw InputError("'integral' ranges over reals, and this is a range of integers",
                     range.position, "write [A, B] for the reals from A to B");
  }
  if (range.form == Range::Form::list && find_binder(word)->combine == nullptr) {
    throw InputError("'" + word + "' cannot range over a list", range.position, usage_of(word));
  }
}

/// The names stand for nested binders, in which the range is read once for each.
void require_shared_range(const std::vector<BinderRange>& bound, const Range& range) {
  for (const Node* end : nodes_in(range)) {
    for (const Node* name : free_names(*end)) {
      if (std::ranges::count(bound, name->text, &BinderRange::name) > 0) {
        throw InputError("'" + name->text + "' is bound here, and also stands in the range",
                         name->position, "give each name a binder of its own");
      }
    }
  }
}

}  // namespace

bool ExpressionParser::starts_binder(const Token& word) const {
  if (find_binder(word.text) == nullptr) {
    return false;
  }
  // min and max are functions too.
  std::size_t ahead = 1;
  while (peek(ahead).type == Token::Type::name && peek(ahead + 1).is(",")) {
    ahead += 2;
  }
  return find_builtin(word.text) == nullptr || peek(ahead + 1).is_word("in");
}

std::vector<BinderRange> ExpressionParser::bound_names(const Token& word) {
  std::vector<BinderRange> bound;
  do {
    const Token& name = peek();
    if (name.type != Token::Type::name || name.text == "in" || name.text == "inf" ||
        std::ranges::count(keywords(), name.text) > 0) {
      throw InputError("expected the name that '" + word.text + "' binds", tokens_.position(name),
                       usage_of(word.text));
    }
    if (std::ranges::count(bound, name.text, &BinderRange::name) > 0) {
      throw InputError("'" + name.text + "' is bound twice", tokens_.position(name));
    }
    take();
    if (peek().is("[") && !is_quantifier(word.text)) {
      throw InputError("only 'forall' and 'exists' can bind a family", tokens_.position(name),
                       usage_of(word.text));
    }
    bound.push_back({name.text, {}, peek().is("[") ? index_ranges() : std::vector<Range>()});
    descend();
  } while (find_binder(word.text)->combine != nullptr && accept(","));
  if (!peek().is_word("in")) {
    throw InputError("expected 'in' and a range", tokens_.position(peek()), usage_of(word.text));
  }
  take();
  const Range shared = range(true);
  require_fitting_range(word.text, shared);
  if (bound.size() > 1) {
    require_shared_range(bound, shared);
    for (const BinderRange& one : bound) {
      for (const Range& index : one.indices) {
        require_shared_range(bound, index);
      }
    }
  }
  for (BinderRange& one : bound) {
    one.range = shared;
  }
  return bound;
}

Node ExpressionParser::binder_body(const Token& word, const std::vector<BinderRange>& bound) {
  const KnownNames outer = names_;
  names_.arity = [&](const std::string& name) {
    const auto found = std::ranges::find(bound, name, &BinderRange::name);
    return found != bound.end() ? std::optional(Arity{.indices = found->indices.size()})
                                : outer.arity(name);
  };
  const bool takes_formula = find_binder(word.text)->takes_formula;
  Node body = connected(0);
  const bool is_equation = ungrouped(body).relations == std::vector{Relation::equal};
  if (word.text == "root" ? !is_equation : takes_formula != is_formula(body)) {
    const std::string needed = word.text == "root" ? "one equation"
                               : takes_formula     ? "a comparison"
                                                   : "a number";
    throw InputError("'" + word.text + "' needs " + needed + " here", body.position,
                     usage_of(word.text));
  }
  names_ = outer;
  return word.text == "root" ? Node(ungrouped(body)) : std::move(body);
}

Node ExpressionParser::binder(const Token& word) {
  const Token& open = peek();
  if (!accept("(")) {
    throw InputError("'" + word.text + "' needs a name, a range and a formula in brackets",
                     tokens_.position(word), usage_of(word.text));
  }
  const int depth = depth_;
  std::vector<BinderRange> bound = bound_names(word);
  if (!accept(",")) {
    throw InputError("expected ',' and a formula after the range", tokens_.position(peek()),
                     usage_of(word.text));
  }
  if (peek(1).is_word("in")) {
    throw InputError("'" + word.text + "' takes one range", tokens_.position(peek()),
                     "nest them: " + word.text + "(i in 1..n, " + word.text + "(j in 1..i, ...))");
  }
  Node node = binder_body(word, bound);
  if (peek().is(",") && !may_be_decimal_comma(tokens_, next_)) {
    throw InputError("'" + word.text + "' takes one range and one formula",
                     tokens_.position(peek()), usage_of(word.text));
  }
  close_bracket(open);
  depth_ = depth;
  for (; !bound.empty(); bound.pop_back()) {
    node = make(Kind::binder, word, nodes_of(std::move(node)), word.text);
    node.over = std::make_shared<const BinderRange>(std::move(bound.back()));
  }
  return node;
}

std::vector<Range> ExpressionParser::index_ranges() {
  const Token& open = take();
  std::vector<Range> indices;
  do {
    const Token& first = peek();
    Range& index = indices.emplace_back();
    index.form = Range::Form::steps;
    index.lower = term();
    if (!accept("..")) {
      throw InputError("an index ranges over integers, as in 1..5", span_from(first),
                       "write a[1..k] for a family, or r[1..k, 1..k] for one with two indices");
    }
    if (peek().is_word("inf")) {
      throw InputError("a family has finitely many members", tokens_.position(peek()),
                       "define an endless sequence as a function: let a(i) = ...");
    }
    index.upper = term();
    index.position = span_from(first);
  } while (accept(","));
  close_bracket(open);
  return indices;
}

Node ExpressionParser::member(const Token& name, std::size_t indices) {
  const std::string form = name.text + (indices == 1   ? "[i]"
                                        : indices == 2 ? "[i, j]"
                                                       : "[i, j, ...]");
  if (!peek().is("[")) {
    throw InputError("'" + name.text + "' is a family, and needs an index in square brackets",
                     tokens_.position(name), "write " + form);
  }
  const Token& open = take();
  std::vector<Node> items = nodes_of(term());
  while (accept(",")) {
    items.push_back(term());
  }
  close_bracket(open);
  if (items.size() != indices) {
    throw InputError("'" + name.text + "' takes " + std::to_string(indices) +
                         (indices == 1 ? " index" : " indices") + ", not " +
                         std::to_string(items.size()),
                     span_from(name), "write " + form);
  }
  return make(Kind::member, name, std::move(items), name.text);
}

Node ExpressionParser::values(std::size_t depth) {
  const Token& open = peek();
  if (!accept("[")) {
    throw InputError("expected a list in square brackets", tokens_.position(open),
                     "with two indices, write a list of rows: [[1, 2], [3, 4]]");
  }
  descend();
  std::vector<Node> items;
  if (depth > 1) {
    do {
      items.push_back(values(depth - 1));
    } while (accept(","));
    close_bracket(open);
  } else if (!accept("]")) {
    items = arguments(open, term(), true);
  }
  --depth_;
  return make(Kind::list, open, std::move(items));
}

}  // namespace proviso::syntax
