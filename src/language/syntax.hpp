#pragma once

#include <memory>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "expr/claim.hpp"
#include "support/error.hpp"

/// Formulas as their author wrote them. Only the spelling of symbols and Greek letters is lost.
namespace proviso::syntax {

enum class Kind {
  // Terms, which stand for numbers.
  number,     ///< `text` is the literal: "0.40", "1e-3".
  name,       ///< `text` is the name in ASCII: "alpha_f", "gamma'", "pi".
  call,       ///< `text` is the function, the children are its arguments.
  group,      ///< Brackets around one child.
  negate,     ///< A minus sign before one child.
  sum,        ///< Two or more terms, read from the left.
  product,    ///< Two or more factors, read from the left: a/b*c is (a/b)*c.
  power,      ///< The base and the exponent.
  choice,     ///< if(F, a, b): a formula and two terms.
  factorial,  ///< One child, and "!" after it.
  member,     ///< `text` is a family, the children are the indices: r[i, j].
  list,       ///< The values of a family: [0, 1/2]. With several indices, each child is a list.
  // Formulas, which are true or false.
  chain,       ///< The sides, with `relations` between them.
  connective,  ///< `text` spells a row of connectives(); the children are formulas.
  // A term or a formula, as its record says. The child of `root` is a chain with one "=".
  binder,  ///< `text` names a row of expr/binder.hpp. The name of `over` is known in the one child.
};

/// What stands before a term or a factor; `adjacent` is a product without a sign, as in 4m.
enum class Joint { none, plus, minus, times, divide, adjacent };

struct BinderRange;

struct Node {
  Kind kind = Kind::number;
  /// Set on every child of a sum or a product but the first.
  Joint joint = Joint::none;
  std::string text;
  std::vector<Node> children;
  Position position;
  std::vector<Relation> relations{};
  std::shared_ptr<const BinderRange> over{};
};

struct Range {
  enum class Form {
    steps,     ///< A..B
    interval,  ///< [A, B], (A, B] and so on
    list,      ///< A, B, C, or one value
  };
  Form form = Form::interval;
  /// A missing end is infinite.
  std::optional<Node> lower;
  std::optional<Node> upper;
  bool lower_open = false;
  bool upper_open = false;
  std::vector<Node> values;
  Position position;
};

/// The "i in 1..n" of a binder.
struct BinderRange {
  std::string name;
  Range range;
  /// Not empty if a family is bound, as in "a[1..k] in 0..n". Each is Form::steps, with both ends.
  std::vector<Range> indices{};
};

/// A chain without sides, to be filled.
inline Node empty_chain() { return {Kind::chain, Joint::none, "", {}, {}}; }

/// Moves nodes into a list; braces would copy them.
template <typename... Nodes>
std::vector<Node> nodes_of(Nodes&&... nodes) {
  std::vector<Node> list;
  (list.push_back(std::forward<Nodes>(nodes)), ...);
  return list;
}

/// What is inside all the brackets around `node`.
const Node& ungrouped(const Node& node);
/// Whether it is true or false, and not a number.
bool is_formula(const Node& node);
/// The names, calls and members in `node` that no binder in it binds, each after its children.
std::vector<const Node*> free_names(const Node& node);
/// The ends or the values.
std::vector<const Node*> nodes_in(const Range& range);
std::vector<const Node*> nodes_in(const std::vector<Range>& ranges);
/// The children, after what stands in a binder's ranges.
std::vector<const Node*> nodes_in(const Node& node);

/// Text that the condition language reads back with the same meaning. A parsed tree is printed as
/// it was written; one built otherwise gets the brackets and signs that it needs.
std::string to_text(const Node& node);
std::string to_text(const Range& range);
/// "[1..k, 1..k]"; empty if there are no indices.
std::string to_text(const std::vector<Range>& indices);

}  // namespace proviso::syntax
