// Binders over one name. One over a few integers is unfolded by reading its body for each.

#include "verify/formula.hpp"

namespace proviso::verify {
namespace {

// A comparison as a link. No relation has all signs or none, so those compare a term with itself.
Link link_of(Expr comparison) {
  const Expr margin = comparison->a;
  const Signs signs = comparison->signs;
  if (signs == any || signs == 0) {
    return {margin, signs == any ? zero : nonzero, margin};
  }
  return margin->op == Op::sub ? Link{margin->a, signs, margin->b} : Link{margin, signs};
}

// The links of the cases of a `forall`. A case that is simply true has none.
Formula all_cases(const std::vector<Link>& cases) {
  Formula all;
  for (const Link& link : cases) {
    if (link.signs != positive || link.right != Expr() || link.left == Expr() ||
        !is_formula(link.left)) {
      all.links.push_back(link);
      continue;
    }
    for (const Expr part : joined_in(link.left, Op::all)) {
      if (part->op == Op::compare) {
        all.links.push_back(link_of(part));
      } else if (!part->is_number()) {
        all.links.push_back({part});
      }
    }
  }
  all.is_and = all.links.size() > 1;
  return all.links.empty() ? Formula::carrying(1) : all;
}

}  // namespace

Span FormulaReader::span_of_variable(Expr x) const {
  if (const auto pin = context_.pinned.find(x); pin != context_.pinned.end()) {
    return Span::between(pin->second, pin->second);
  }
  const auto found = variable_spans_.find(x);
  return found == variable_spans_.end() ? Span{} : found->second;
}

// No statement can spell its name, and none is used twice.
Expr FormulaReader::placeholder(const Span& span) {
  const Expr x = variable("@" + std::to_string(placeholders_++));
  variable_spans_[x] = span;
  return x;
}

FormulaReader::Head FormulaReader::head_of(const Binder& binder) {
  Head head{binder, rest_};
  head.name = new_name();
  head.indices = index_ranges();
  skip("in ");
  const bool is_braced = peek() == '{';
  head.range = range();
  Range& ends = head.range.ends;
  const bool is_list = !head.range.values.empty();
  expect(is_list == is_braced && (!is_list || binder.combine != nullptr) &&
             (head.indices.empty() || !binder.dual.empty()) &&
             (binder.name == "integral"
                  ? !ends.is_integer
                  : is_list || ends.is_integer || (binder.name != "sum" && binder.name != "prod")),
         "a binder cannot have this range");
  for (std::optional<Expr>& end : ends.end) {
    end = end && ends.is_integer ? settled(*end, spans_) : end;
  }
  skip(", ");
  head.body = rest_;
  return head;
}

// A body that is a term is the left side of the one link.
Formula FormulaReader::body_of(const Head& head, Definition bound) {
  rest_ = head.body;
  context_.bound.emplace_back(head.name, std::move(bound));
  Formula body = head.binder.takes_formula ? formula() : Formula::carrying(sum());
  if (head.binder.name == "root") {
    skip("= ");
    body.links[0].left = body.links[0].left - sum();
  }
  context_.bound.pop_back();
  skip(")");
  return body;
}

bool FormulaReader::skim_body(const Head& head) {
  const bool was_skimming = std::exchange(context_.is_skimming, true);
  const std::int64_t before = members_skimmed_;
  body_of(head, {variable("@"), head.indices.empty()
                                    ? nullptr
                                    : std::make_shared<Family>(Family{Shape({}, spans_, 1)})});
  context_.is_skimming = was_skimming;
  return members_skimmed_ > before;
}

std::optional<std::vector<Expr>> FormulaReader::points_of(const Head& head) {
  const Range& ends = head.range.ends;
  const auto& [first, last] = ends.end;
  if (head.binder.combine == nullptr || !ends.is_integer || !first || !last ||
      !(*first)->is_number() || !(*last)->is_number()) {
    return std::nullopt;
  }
  const Rational start = ceil((*first)->number);
  const Rational count = floor((*last)->number) - start + 1;
  if (1000 < count && (100'000 < count || !head.indices.empty() || !skim_body(head))) {
    return std::nullopt;
  }
  std::vector<Expr> points;
  while (std::ssize(points) < count) {
    points.emplace_back(start + std::ssize(points));
  }
  return points;
}

// A value that is listed twice counts once, and one that is missing leaves the term without any.
Expr FormulaReader::bind_listed(const Head& head) {
  const Binder& binder = head.binder;
  const bool tests_repeats =
      (binder.name == "sum" || binder.name == "prod") &&
      !std::ranges::all_of(head.range.values, [](Expr value) { return value->is_number(); });
  std::set<Expr> seen;
  std::vector<Expr> points;
  std::vector<Expr> terms;
  for (const Expr point : head.range.values) {
    if (!seen.insert(point).second) {
      continue;
    }
    std::vector<Expr> tests;
    if (!is_total(point)) {
      tests.push_back(truth_of({point - point, zero}));
    }
    for (std::size_t i = 0; tests_repeats && i < points.size(); ++i) {
      tests.push_back(truth_of({point - points[i], nonzero}));
    }
    const Formula body = body_of(head, {point});
    const Expr term =
        apply(Op::choice, all_of(tests), binder.takes_formula ? body.truth() : body.links[0].left,
              binder.combine({}).value_or(0));
    terms.push_back(binder.takes_formula ? truth_of({term, positive}) : term);
    points.push_back(point);
  }
  return binder.combine(terms).value_or(no_value());
}

Formula FormulaReader::bind(const Binder& binder) {
  skip("(");
  const Head head = head_of(binder);
  if (context_.is_skimming) {
    skim_body(head);
    return Formula::carrying(variable("@"));
  }
  const bool is_forall = binder.name == "forall";
  if (!head.indices.empty() || !head.range.values.empty()) {
    const Expr value = head.indices.empty() ? bind_listed(head) : bind_family(head);
    return is_forall ? all_cases({{value}}) : Formula::carrying(value);
  }
  const auto value_at = [&](Expr point) {
    const Formula body = body_of(head, {point});
    return binder.takes_formula ? body.truth() : body.links[0].left;
  };
  const std::optional<std::vector<Expr>> points = points_of(head);
  if (!points) {
    const Expr x = placeholder(span_of(head.range.ends, spans_));
    return Formula::carrying(bind_variable(binder.name, {x, head.range.ends}, value_at(x)));
  }
  if (points->empty()) {
    skim_body(head);
  }
  std::vector<Expr> terms;
  std::vector<Link> links;
  for (const Expr point : *points) {
    if (is_forall) {
      std::ranges::copy(body_of(head, {point}).links, std::back_inserter(links));
      limit_memory(sizeof(Link) * links.size());
    } else {
      terms.push_back(value_at(point));
    }
  }
  return is_forall ? all_cases(links)
                   : Formula::carrying(binder.combine(terms).value_or(no_value()));
}

}  // namespace proviso::verify
