// forall and exists over a family.

#include "verify/formula.hpp"

namespace proviso::verify {
namespace {

// The first variable from the left that has more than one value, if it has at most 100.
std::optional<Expr> variable_to_split(Expr end, const Spans& spans) {
  Expr part = settled(end, spans);
  while (part->has_variable && part->is_strict()) {
    part = part->a->has_variable ? part->a : part->b;
  }
  const Span span = part->op == Op::variable ? spans(part) : Span{};
  return span.is_bounded && span.high - span.low < 100 ? std::optional(part) : std::nullopt;
}

Span span_of_values(const std::vector<Expr>& values, const Spans& spans) {
  Span hull = values.empty() ? Span{} : span_of(values[0], spans);
  for (const Expr value : values) {
    const Span one = span_of(value, spans);
    hull = {hull.is_integer && one.is_integer, hull.is_bounded && one.is_bounded,
            std::min(hull.low, one.low), std::max(hull.high, one.high)};
  }
  return hull;
}

// As `substitute`, but it leaves out whatever an `and`, an `or` or an `if` has made idle.
Expr assigned(Expr e, std::map<Expr, Expr>& done) {
  spend(40);
  if (const auto known = e->has_variable ? done.find(e) : done.end(); known != done.end()) {
    return known->second;
  }
  if (!e->has_variable || e->is_leaf()) {
    return e;
  }
  const Expr a = assigned(e->a, done);
  if (a->is_number() && e->is_logic() && e->op != Op::compare) {
    const bool is_true = a != Expr();
    return done[e] = e->op == Op::choice             ? assigned(is_true ? e->b : e->c, done)
                     : is_true == (e->op == Op::any) ? a
                                                     : assigned(e->b, done);
  }
  const Expr b = e->b == e->a ? a : assigned(e->b, done);
  const Expr c = e->c == e->b ? b : assigned(e->c, done);
  return done[e] = a == e->a && b == e->b && c == e->c ? e : apply(*e, a, b, c);
}

constexpr std::size_t max_bound_members = 1000;

}  // namespace

// The body is first sketched, with a variable for each member. They get their values one after the
// other, and a choice is dropped once the sketch is idle (true for forall, false for exists)
// whatever the rest are. A quantifier over a family inside a sketch stands as its body: if that has
// one truth value for all members, so has the quantifier. Then each case that is left is read anew.
Expr FormulaReader::cases_of(const Head& head, const std::vector<Expr>& values) {
  const Span hull = span_of_values(values, spans_);
  const auto family =
      std::make_shared<Family>(Family{Shape(head.indices, spans_, max_bound_members)});
  const Deeper deeper(*this, static_cast<int>(family->shape.size()));
  std::vector<Expr> variables;
  while (variables.size() < family->shape.size()) {
    family->members.push_back({variables.emplace_back(placeholder(hull))});
  }
  const bool was_sketch = std::exchange(context_.is_sketch, true);
  const std::int64_t before = sketched_;
  const Expr sketch = body_of(head, {{}, family}).truth();
  const bool is_exact = std::exchange(sketched_, before) == before;
  context_.is_sketch = was_sketch;
  if (was_sketch) {
    return sketch;
  }
  const bool is_forall = head.binder.name == "forall";
  const Expr idle = is_forall ? 1 : 0;
  std::set<Expr> seen{idle};
  std::vector<Expr> cases;
  const std::function<void(std::size_t, Expr)> descend = [&](std::size_t member, Expr formula) {
    if (formula != idle && member == variables.size()) {
      const Expr one = is_exact ? formula : body_of(head, {{}, family}).truth();
      if (seen.insert(one).second) {
        cases.push_back(one);
      }
    }
    for (std::size_t i = 0; formula != idle && member < variables.size() && i < values.size();
         ++i) {
      const Expr x = variables[member];
      variable_spans_[x] = span_of(values[i], spans_);
      const bool is_idle = truth_by_spans(formula, spans_) == is_forall;
      variable_spans_[x] = hull;
      std::map<Expr, Expr> done{{x, values[i]}};
      const Expr rest = is_idle ? idle : assigned(formula, done);
      family->members[member].value = values[i];
      descend(member + 1, rest);
      if (is_exact && rest == formula) {
        break;
      }
    }
  };
  descend(0, sketch);
  return head.binder.combine(cases).value_or(idle);
}

Expr FormulaReader::split_on(Expr x, const Head& head) {
  const bool is_forall = head.binder.name == "forall";
  const Span span = spans_(x);
  expect(context_.pinned.size() < 20, "a family's ends have more variables than the limit of 20");
  std::vector<Expr> cases;
  for (std::int64_t value = span.low; value <= span.high; ++value) {
    context_.pinned[x] = value;
    rest_ = head.text;
    cases.push_back(apply(is_forall ? Op::any : Op::all,
                          truth_of({x - Rational(value), is_forall ? nonzero : zero}),
                          bind_family(head_of(head.binder))));
  }
  context_.pinned.erase(x);
  return head.binder.combine(cases).value_or(0);
}

Expr FormulaReader::bind_family(const Head& head) {
  const auto is_number = [](Expr e) { return e->is_number(); };
  std::vector<Expr> sizes;
  for (const Range& index : head.indices) {
    for (const std::optional<Expr>& end : index.end) {
      sizes.push_back(settled(end.value_or(0), spans_));
    }
  }
  std::vector<Expr> listed;
  for (const Expr value : head.range.values) {
    listed.push_back(settled(value, spans_));
  }
  const std::optional<std::vector<Expr>> values = listed.empty() ? points_of(head) : listed;
  const bool is_finite =
      std::ranges::all_of(sizes, is_number) && values && std::ranges::all_of(*values, is_number);
  if (context_.is_sketch) {
    ++sketched_;
    if (is_finite && !values->empty()) {
      return cases_of(head, *values);
    }
    skim_body(head);
    return truth_of({placeholder(), positive});
  }
  if (is_finite) {
    return cases_of(head, *values);
  }
  const Range& range = head.range.ends;
  std::vector<Expr> ends = sizes;
  std::ranges::copy(listed, std::back_inserter(ends));
  for (const std::optional<Expr>& end : range.end) {
    ends.push_back(range.is_integer ? end.value_or(0) : 0);
  }
  for (const Expr end : ends) {
    if (const std::optional<Expr> x = variable_to_split(end, spans_)) {
      return split_on(*x, head);
    }
  }
  expect(std::ranges::all_of(sizes, is_number) && listed.empty(),
         "the size or the values of a bound family are not numbers");
  const auto family =
      std::make_shared<Family>(Family{Shape(head.indices, spans_, max_bound_members)});
  while (family->members.size() < family->shape.size()) {
    family->members.push_back({placeholder(span_of(range, spans_))});
  }
  Expr formula = body_of(head, {{}, family}).truth();
  for (std::size_t i = family->members.size(); i-- > 0;) {
    formula =
        bind_variable(head.binder.name, {family->members[i].value.value_or(0), range}, formula);
  }
  return formula;
}

}  // namespace proviso::verify
