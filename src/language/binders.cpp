// Lowering binders over one name. One over a few integers is unfolded here, where each index is a
// number, so that no tree of members is built only to be folded away.

#include <algorithm>
#include <charconv>
#include <unordered_set>

#include "expr/binder.hpp"
#include "expr/domain.hpp"
#include "expr/logic.hpp"
#include "language/formula.hpp"

namespace proviso {
namespace {

bool has_member(const syntax::Node& node) {
  return node.kind == syntax::Kind::member ||
         std::ranges::any_of(nodes_in(node), [](const auto* part) { return has_member(*part); });
}

/// Adds a link of one case. A case that is simply true adds none.
void add_case_link(std::vector<Comparison>& links, const Comparison& link) {
  if (link.relation != Relation::greater || link.right != 0 || link.left == 0 ||
      !is_formula(link.left)) {
    links.push_back(link);
    return;
  }
  for (const Fact& part : conjuncts_of(link.left)) {
    const Expr truth = truth_of(part);
    if (truth.op() == Op::truth) {
      links.push_back(comparison_in(truth));
    } else if (truth != 1) {
      links.push_back({truth, Relation::greater, 0});
    }
  }
}

}  // namespace

std::vector<Expr> FormulaLowering::placeholders(std::size_t count, const Span& span) {
  std::vector<Expr> variables;
  while (variables.size() < count) {
    variables.push_back(Expr::variable("@" + std::to_string(placeholder_spans_.size())));
    placeholder_spans_.push_back(span);
  }
  return variables;
}

Span FormulaLowering::span_of_variable(const Expr& variable) const {
  for (const auto& [pinned, value] : context_.pinned) {
    if (pinned == variable) {
      return Span::between(value, value);
    }
  }
  const std::string& name = variable.name();
  std::size_t number = 0;
  const bool is_placeholder =
      name[0] == '@' &&
      std::from_chars(name.data() + 1, name.data() + name.size(), number).ec == std::errc();
  return is_placeholder ? placeholder_spans_.at(number) : span_of_declared(name);
}

void FormulaLowering::count_unfolding_step() {
  if (++unfolding_steps_ > max_unfolding_steps) {
    throw TooLarge("unfolding this statement takes more than the limit of " +
                   std::to_string(max_unfolding_steps) + " steps");
  }
}

Expr FormulaLowering::pick(const FamilyShape& shape, std::span<const Expr> indices,
                           const FamilyShape::Members& members) {
  std::int64_t leaves = 0;
  return shape.select(indices, spans_, [&](std::size_t member) {
    if (++leaves * context_.cases > max_unfolded_cases) {
      throw TooLarge("with the binders around it, this chooses among more than the limit of " +
                     std::to_string(max_unfolded_cases) + " members");
    }
    return members(member);
  });
}

Variable FormulaLowering::range_from(const syntax::Range& range, const std::string& name) {
  const bool is_integer = range.form == syntax::Range::Form::steps;
  const auto end = [&](const std::optional<syntax::Node>& written,
                       bool is_open) -> std::optional<End> {
    if (!written) {
      return std::nullopt;
    }
    const Expr value = lower(*written);
    return End{is_integer ? settled(value, spans_) : value, is_open};
  };
  return {
      name, is_integer, end(range.lower, range.lower_open), end(range.upper, range.upper_open), {}};
}

Expr FormulaLowering::lower_body(const syntax::Node& node, BoundValue bound) {
  context_.bound.push_back(std::move(bound));
  const syntax::Node& body = node.children[0];
  Expr value;
  if (node.text == binders::root.name) {
    const std::vector<Expr> sides = lower_children(body);
    value = sides[0] - sides[1];
  } else {
    value = lower(body);
  }
  context_.bound.pop_back();
  return value;
}

std::optional<std::vector<Expr>> FormulaLowering::points_of(const Variable& range,
                                                            const syntax::Node& body) {
  if (!range.integer || !range.lower || !range.upper || !range.lower->value.is_number() ||
      !range.upper->value.is_number()) {
    return std::nullopt;
  }
  const Rational first = ceil(range.lower->value.number());
  const Rational count = floor(range.upper->value.number()) - first + 1;
  if (count > max_unfolded_terms && (count > max_members || !has_member(body))) {
    return std::nullopt;
  }
  std::vector<Expr> points;
  while (count > points.size()) {
    points.emplace_back(first + points.size());
  }
  return points;
}

// The last point is visited first. Inner ranges are mostly widest at one end, so a formula that is
// past the limit is refused at once.
template <typename Visit>
void FormulaLowering::unfold(const syntax::Node& node, const std::vector<Expr>& points,
                             Visit visit) {
  const std::int64_t outer = context_.cases;
  context_.cases *= std::ssize(points);
  if (context_.cases > max_unfolded_cases) {
    throw TooLarge("with the binders around it, this unfolds to more than the limit of " +
                       std::to_string(max_unfolded_cases) + " terms",
                   node.position);
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    count_unfolding_step();
    visit((i + points.size() - 1) % points.size());
  }
  context_.cases = outer;
}

// A value that is listed twice counts once, and one that is missing leaves the term without any.
Expr FormulaLowering::bind_listed(const syntax::Node& node) {
  const Binder& binder = *find_binder(node.text);
  const bool counts_repeats = &binder == &binders::sum || &binder == &binders::prod;
  std::vector<Expr> points;
  std::unordered_set<Expr> seen;
  for (const syntax::Node& item : node.over->range.values) {
    if (const Expr point = lower(item); seen.insert(point).second) {
      points.push_back(point);
    }
  }
  const bool are_numbers = std::ranges::all_of(points, &Expr::is_number);
  if (!are_numbers && points.size() > max_unfolded_terms) {
    throw TooLarge("a list that is not of numbers may have at most " +
                   std::to_string(max_unfolded_terms) + " values");
  }
  std::vector<Expr> terms(points.size());
  unfold(node, points, [&](std::size_t i) {
    std::vector<Expr> tests;
    if (!is_total(points[i])) {
      tests.push_back(truth_of({points[i], Relation::equal, points[i]}));
    }
    for (std::size_t j = 0; counts_repeats && !are_numbers && j < i; ++j) {
      tests.push_back(truth_of({points[i], Relation::not_equal, points[j]}));
    }
    terms[i] = choice(all_of(tests), lower_body(node, {node.over->name, points[i]}),
                      binder.combine({}).value_or(0));
  });
  return binder.combine(terms).value_or(no_value());
}

Expr FormulaLowering::bind_folded(const syntax::Node& node, Variable range) {
  const Expr bound = placeholders(1, span_of(range, spans_))[0];
  range.name = bound.name();
  return bind_variable(*find_binder(node.text), range, lower_body(node, {node.over->name, bound}));
}

Expr FormulaLowering::bind(const syntax::Node& node) {
  const Binder& binder = *find_binder(node.text);
  if (&binder == &binders::forall) {
    return conjunction_of(links_of_forall(node));
  }
  if (!node.over->indices.empty()) {
    return bind_family(node);
  }
  if (node.over->range.form == syntax::Range::Form::list) {
    return bind_listed(node);
  }
  const Variable range = range_from(node.over->range, node.over->name);
  const auto points = binder.combine != nullptr ? points_of(range, node.children[0]) : std::nullopt;
  if (!points) {
    return bind_folded(node, range);
  }
  std::vector<Expr> terms(points->size());
  unfold(node, *points, [&](std::size_t i) {
    terms[i] = lower_body(node, {node.over->name, (*points)[i]});
  });
  return binder.combine(terms).value_or(no_value());
}

std::vector<Comparison> FormulaLowering::links_of_forall(const syntax::Node& node) {
  std::vector<std::vector<Comparison>> cases;
  if (!node.over->indices.empty()) {
    cases = {{{bind_family(node), Relation::greater, 0}}};
  } else if (node.over->range.form == syntax::Range::Form::list) {
    cases = {{{bind_listed(node), Relation::greater, 0}}};
  } else {
    const Variable range = range_from(node.over->range, node.over->name);
    const std::optional<std::vector<Expr>> points = points_of(range, node.children[0]);
    if (!points) {
      return {{bind_folded(node, range), Relation::greater, 0}};
    }
    cases.resize(points->size());
    unfold(node, *points, [&](std::size_t i) {
      context_.bound.push_back({node.over->name, (*points)[i]});
      cases[i] = links_of(node.children[0]);
      context_.bound.pop_back();
    });
  }
  std::vector<Comparison> links;
  for (const std::vector<Comparison>& one_case : cases) {
    for (const Comparison& link : one_case) {
      add_case_link(links, link);
    }
  }
  if (links.empty()) {
    links.push_back({1, Relation::greater, 0});
  }
  return links;
}

}  // namespace proviso
