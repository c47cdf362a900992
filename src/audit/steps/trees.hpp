#pragma once

#include <string>
#include <vector>

#include "language/syntax.hpp"

/// Small operations on the syntax trees of a paper.
namespace proviso::audit::steps {

syntax::Node name_node(const std::string& name);
syntax::Node number_node(const std::string& digits);
syntax::Node comparison_node(syntax::Node left, Relation relation, syntax::Node right);
/// Requires at least one formula.
syntax::Node joined_by(const std::string& connective, std::vector<syntax::Node> formulas);

/// A call of a function that the language lacks as the quantity "f(#)"; anything else as it is.
syntax::Node as_quantity(syntax::Node node);

/// Whether it is a name or a quantity, and nothing else.
bool is_bare(const syntax::Node& term);
/// What a formula bounds or defines: the k of k <= n, 2 <= k and 1 <= k <= n. May be null.
const syntax::Node* subject_of(const syntax::Node& formula);
bool is_equality(const syntax::Node& formula);
/// Whether it is "f(x, y) = a term in x or y, without f", or the same with indices.
bool defines_function(const syntax::Node& formula);
/// Whether it gives f(n) by cases, with no unknown but f itself.
bool defines_recurrence(const syntax::Node& formula);
/// Whether a name or a call in `node` is spelt so.
bool uses(const syntax::Node& node, const std::string& text);

}  // namespace proviso::audit::steps
