#include <algorithm>
#include <set>

#include "audit/steps/premises.hpp"
#include "audit/steps/trees.hpp"
#include "expr/claim_parts.hpp"
#include "language/builtins.hpp"
#include "language/lowering.hpp"
#include "latex/quantities.hpp"
#include "latex/words.hpp"

namespace proviso::audit::steps {
namespace {

using syntax::Kind;
using syntax::Node;

/// The most nodes that writing out a formula's functions may make.
constexpr int most_written_nodes = 20'000;

/// `node` with terms in the place of names. A bound name that would capture one gets a prime.
Node with_arguments(const Node& node, const std::map<std::string, Node>& arguments) {
  if (const auto found = arguments.find(node.text);
      node.kind == Kind::name && found != arguments.end()) {
    return {Kind::group, node.joint, "", {found->second}, node.position};
  }
  Node changed =
      latex::with_parts(node, [&](const Node& part) { return with_arguments(part, arguments); });
  if (node.over) {
    syntax::BinderRange over = *changed.over;
    const auto is_taken = [&](const auto& argument) { return uses(argument.second, over.name); };
    while (std::ranges::any_of(arguments, is_taken) || uses(node, over.name)) {
      over.name += "'";
    }
    std::map<std::string, Node> inner = arguments;
    inner.insert_or_assign(node.over->name, name_node(over.name));
    changed.children[0] = with_arguments(node.children[0], inner);
    changed.over = std::make_shared<const syntax::BinderRange>(std::move(over));
  }
  return changed;
}

/// Writes out the calls of the functions that `definition_of` knows. A recurrence is declared.
class FunctionWriter {
 public:
  explicit FunctionWriter(std::function<const Stated*(const Node&)> definition_of)
      : definition_of_(std::move(definition_of)) {}

  Node write(const Node& node) {
    if (--nodes_left_ < 0) {
      throw TooLarge("its functions are too large to write out");
    }
    Node call = as_quantity(latex::with_parts(node, [&](const Node& part) { return write(part); }));
    const Stated* function = latex::is_quantity(call) ? definition_of_(call) : nullptr;
    if (function == nullptr || (open_.contains(call.text) && !function->is_recurrence)) {
      return call;
    }
    const std::vector<Node>& sides = function->given.formula.children;
    const bool is_new = std::ranges::count(used, function) == 0;
    if (is_new) {
      used.push_back(function);
    }
    if (function->is_recurrence) {
      call.text = latex::function_of(call);
      if (is_new) {
        declare(call.text, sides[0], sides[1]);
      }
      return call;
    }
    std::map<std::string, Node> arguments;
    for (std::size_t i = 0; i < call.children.size(); ++i) {
      arguments.emplace(sides[0].children.at(i).text, call.children[i]);
    }
    open_.insert(call.text);
    Node body = write(with_arguments(sides[1], arguments));
    open_.erase(call.text);
    return {Kind::group, node.joint, "", syntax::nodes_of(std::move(body)), node.position};
  }

  std::vector<const Stated*> used;
  System recurrences;

 private:
  void declare(const std::string& name, const Node& head, const Node& body) {
    Declaration declaration;
    declaration.kind = Declaration::Kind::let;
    declaration.name = name;
    for (const Node& argument : head.children) {
      declaration.arguments.push_back(argument.text);
    }
    declaration.value = write(body);
    recurrences.declarations.push_back(std::move(declaration));
  }

  std::function<const Stated*(const Node&)> definition_of_;
  std::set<std::string> open_;
  int nodes_left_ = most_written_nodes;
};

/// "c_A(x) = x" says nothing of c_B: a name that the value does not depend on may be a mere label.
/// So may a capital below the function, as the Z of R_Z(t). And "then v(i_2) = i_2" is about
/// one point.
bool is_about(const Stated& function, const Node& call) {
  if (function.form != Stated::Form::function || function.is_note) {
    return true;
  }
  const std::vector<Node>& sides = function.given.formula.children;
  const bool has_subscript = call.text.find("_{#") != std::string::npos;
  const auto is_label = [&](const Node& parameter, const std::string& argument) {
    const bool is_particular = latex::is_capital(parameter.text[0]) ||
                               parameter.text.find_first_of("_'") != std::string::npos;
    return !uses(sides[1], parameter.text) || (function.is_claimed && is_particular) ||
           (has_subscript && &parameter == sides[0].children.data() &&
            latex::is_capital(parameter.text[0]) && latex::is_capital(argument[0]));
  };
  return std::ranges::equal(sides[0].children, call.children,
                            [&](const Node& parameter, const Node& argument) {
                              const std::string text = latex::shown(syntax::ungrouped(argument));
                              return text == parameter.text || !is_label(parameter, text);
                            });
}

/// A binomial over a small number is a polynomial, whatever stands above.
Comparison with_polynomials(const Comparison& link) {
  constexpr int most_factors = 4;
  Substitution polynomials;
  for (const Expr& node : subexpressions(link.margin())) {
    if (node.op() == Op::call && node.function().name == std::string_view("binomial") &&
        node.operand(1).is_number()) {
      Expr product = 1;
      for (int k = 1; k <= most_factors; ++k) {
        product = product * (node.operand(0) - (k - 1)) / k;
        if (node.operand(1) == k) {
          polynomials.emplace_back(node, product);
        }
      }
    }
  }
  return substituted(link, polynomials);
}

/// A term gives its variables, and no links.
Meaning lowered_meaning(const Node& formula, System functions = {}) {
  Meaning meaning;
  meaning.tree = latex::with_names_for_quantities(formula, meaning.quantities);
  std::set<std::string> names;
  for (const Node* name : syntax::free_names(meaning.tree)) {
    if (name->kind == Kind::name && name->text != "e" && name->text != "pi") {
      names.insert(name->text);
    }
  }
  meaning.variables.assign(names.begin(), names.end());
  if (syntax::is_formula(meaning.tree)) {
    Lowering lowering(std::make_shared<const System>(std::move(functions)), meaning.variables);
    meaning.links = lowering.links_of(meaning.tree, top_level);
    std::ranges::transform(meaning.links, meaning.links.begin(), with_polynomials);
  }
  return meaning;
}

/// A function that is left after writing out, and that the language lacks, is a recurrence.
bool takes_integers(const std::string& function) {
  return is_among(function, "factorial binomial") || syntax::find_builtin(function) == nullptr;
}

/// Whether its names are likely to be integers if it is one. Of n/2, log n, a n and n^a, only the
/// value is.
bool has_integer_names(const Node& term) {
  if (term.kind == Kind::sum || term.kind == Kind::negate || term.kind == Kind::name) {
    return std::ranges::all_of(term.children, has_integer_names);
  }
  const std::vector<const Node*> names = syntax::free_names(term);
  return to_text(term).find_first_of("/.(") == std::string::npos &&
         (names.empty() ||
          (names.size() == 1 &&
           names[0]->text.substr(0, names[0]->text.find_first_of("_'")).size() == 1));
}

/// Adds what the sums, factorials and binomials in `node` need of its free names.
void add_implied(const Node& node, const Meaning& step, std::map<std::string, Given>& implied) {
  const auto add = [&](const Node& formula, const std::string& origin) {
    const bool is_free = std::ranges::all_of(syntax::free_names(formula), [&](const Node* name) {
      return name->kind != Kind::name || std::ranges::binary_search(step.variables, name->text);
    });
    if (is_free && !syntax::free_names(formula).empty()) {
      implied.emplace(to_text(formula), Given{formula, origin});
    }
  };
  const auto add_integers = [&](const Node& term, const std::string& origin) {
    if (has_integer_names(term)) {
      for (const Node* name : syntax::free_names(term)) {
        add(name_node(name->text), origin);
      }
    }
  };
  if (node.over && node.over->range.form == syntax::Range::Form::steps) {
    const syntax::Range& range = node.over->range;
    for (const Node* end : nodes_in(range)) {
      add_integers(*end, "the limits");
    }
    if (range.lower && range.upper) {
      add(comparison_node(*range.upper, Relation::greater_equal, *range.lower), "the limits");
    }
  } else if (node.kind == Kind::factorial ||
             (node.kind == Kind::call && takes_integers(node.text))) {
    const std::string origin = "the " + (is_among(node.text, "binomial factorial") ? node.text
                                         : node.text.empty()                       ? "factorial"
                                                                                   : "recurrence");
    for (const Node& argument : node.children) {
      add_integers(argument, origin);
    }
  }
  for (const Node& child : node.children) {
    add_implied(child, step, implied);
  }
}

}  // namespace

Node with_log_base(const Node& node, LogBase base) {
  Node changed =
      latex::with_parts(node, [&](const Node& part) { return with_log_base(part, base); });
  if (node.kind == Kind::call && node.text == "log") {
    changed.text = base == LogBase::binary ? "log2" : "ln";
  }
  return changed;
}

Meaning Library::meaning_of(const Node& formula, std::size_t at, const latex::Link* link) const {
  FunctionWriter writer([&](const Node& call) {
    const Stated* latest = nullptr;
    if (const auto found = functions_.find(call.text); found != functions_.end()) {
      for (const Stated* one : found->second) {
        if (one->force.contains(at) && (link == nullptr || one->link != link) &&
            is_about(*one, call) &&
            (latest == nullptr ||
             std::pair(one->is_note, one->at) >= std::pair(latest->is_note, latest->at))) {
          latest = one;
        }
      }
    }
    return latest != nullptr && latest->form == Stated::Form::function ? latest : nullptr;
  });
  const Node written = writer.write(formula);
  Meaning meaning = lowered_meaning(with_log_base(written, base), std::move(writer.recurrences));
  meaning.has_log = uses(written, "log");
  meaning.functions = std::move(writer.used);
  return meaning;
}

Premise plain_premise(Given given) {
  Meaning meaning = lowered_meaning(given.formula);
  const bool is_integer = meaning.links.empty();
  return {std::move(given), std::move(meaning), is_integer};
}

std::vector<Premise> implied_premises(const Meaning& step) {
  std::map<std::string, Given> implied;
  add_implied(step.tree, step, implied);
  for (const auto& [name, quantity] : step.quantities) {
    const latex::Sort sort =
        latex::is_quantity(quantity) ? latex::sort_of(quantity) : latex::Sort::other;
    if (sort == latex::Sort::probability || sort == latex::Sort::size) {
      Node range = comparison_node(number_node("0"), Relation::less_equal, quantity);
      if (sort == latex::Sort::probability) {
        range.children.push_back(number_node("1"));
        range.relations.push_back(Relation::less_equal);
      }
      implied.emplace(to_text(range), Given{range, "its meaning"});
    }
  }
  std::vector<Premise> premises;
  premises.reserve(implied.size());
  for (const auto& entry : implied) {
    premises.push_back(plain_premise(entry.second));
  }
  return premises;
}

}  // namespace proviso::audit::steps
