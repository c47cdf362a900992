#include "verify/models.hpp"

#include <numeric>
#include <utility>

#include "verify/functions.hpp"

namespace proviso::verify {
namespace {

// Products of two such sizes are far from overflow.
constexpr double largest_size = 0x1p500;

void flatten(Model& model, Bounds values) {
  const bool is_known = values.size() < largest_size;
  model.terms.assign(1, is_known ? values.middle() : 0);
  model.degree = 0;
  model.size = std::abs(model.terms[0]);
  model.sizes = {model.size};
  model.error = is_known ? (values - Bounds{model.terms[0]}).size() : HUGE_VAL;
}

}  // namespace

Models::Models(const Cube& cube, std::vector<Expr> expanded, const Goal& goal, std::int64_t bits)
    : cube_(cube), expanded_(std::move(expanded)), whole_box_({goal.box}, bits), functions_(bits) {}

void Models::enter(const std::vector<Bounds>& box) {
  box_ = box;
  ++boxes_;
}

// Allows for the rounding of `error` itself.
void Models::finish(Model& result, double error) const {
  result.sizes = {};
  result.size = 0;
  for (std::size_t degree = 0; degree <= result.degree; ++degree) {
    double total = 0;
    for (std::size_t m = cube_.starts[degree]; m < cube_.starts[degree + 1]; ++m) {
      total += std::abs(result.terms[m]);
    }
    result.sizes[degree] = raised_bound(total);
    result.size += result.sizes[degree];
  }
  result.size = raised_bound(result.size);
  result.error = raised_bound(error);
  if (!(result.size + result.error < largest_size)) {
    flatten(result, all_reals);
  }
}

// The signs are -1, 0 or 1.
void Models::add(Model& result, double sign_a, const Model& a, double sign_b,
                 const Model& b) const {
  if (a.degree < b.degree) {
    add(result, sign_b, b, sign_a, a);
    return;
  }
  result.degree = a.degree;
  result.terms.resize(a.terms.size());
  spend(2 * a.terms.size());
  for (std::size_t m = 0; m < a.terms.size(); ++m) {
    result.terms[m] = sign_a * a.terms[m] + (m < b.terms.size() ? sign_b * b.terms[m] : 0);
  }
  finish(result,
         std::abs(sign_a) * a.error + std::abs(sign_b) * b.error + 0x1p-51 * (a.size + b.size));
}

// The terms past `order` go into the error.
void Models::multiply(Model& result, const Model& a, const Model& b, std::size_t order) const {
  if (a.degree > b.degree) {
    multiply(result, b, a, order);
    return;
  }
  result.degree = std::min(a.degree + b.degree, order);
  result.terms.assign(cube_.starts[result.degree + 1], 0);
  spend(8 * result.terms.size());
  double error = a.error * (b.size + b.error) + b.error * a.size + roundoff * a.size * b.size;
  for (std::size_t degree = 0; degree <= a.degree; ++degree) {
    const std::size_t kept = degree > order ? 0 : std::min(b.degree, order - degree) + 1;
    for (std::size_t other = kept; other <= b.degree; ++other) {
      error += a.sizes[degree] * b.sizes[other];
    }
    for (std::size_t m = cube_.starts[degree]; m < cube_.starts[degree + 1]; ++m) {
      const double factor = a.terms[m];
      const std::size_t count = factor == 0 ? 0 : cube_.starts[kept];
      const std::uint8_t* const products = cube_.products[m].data();
      for (std::size_t j = 0; j < count; ++j) {
        result.terms[products[j]] += factor * b.terms[j];
      }
    }
  }
  finish(result, error);
}

// Taylor's theorem for a unary `e` about c. The remainder of degree n is h^n times the mean of
// f^(n)/n! at c + s h, where the chance that s exceeds t is (1 - t)^n.
bool Models::compose(Model& result, Expr e, const Model& a) {
  const std::size_t n = cube_.starts.size() - 1;
  const Bounds c{coarsened(a.terms[0], (a.range.high - a.range.low) / 128, 1)};
  const Bounds range{std::min(a.range.low, c.low), std::max(a.range.high, c.low)};
  const std::optional<Bounds> value = functions_.values(e, c);
  std::optional<Series> series = value ? functions_.derivatives(e, c, n) : std::nullopt;
  if (!series || !functions_.values(e, range)) {
    return false;
  }
  (*series)[0] = *value;
  double mean = 0;
  double chance_beyond = 0;
  for (int halvings = 0; chance_beyond < 1; ++halvings) {
    const double s = std::ldexp(1, -halvings);
    const auto on_part = functions_.derivatives(e, s == 1 ? range : c + (range - c) * Bounds{s}, n);
    if (!on_part) {
      return false;
    }
    const double most = (*on_part)[n].size();
    const bool is_last = halvings == 3 || most <= 1.5 * (*series)[n].size();
    const double chance = is_last ? 1 : whole_power({1 - s / 2}, static_cast<int>(n)).low;
    mean += (chance - chance_beyond) * most;
    chance_beyond = chance;
  }
  Model step;
  Model product;
  Model coefficient;
  flatten(coefficient, c);
  add(step, 1, a, -1, coefficient);
  flatten(result, (*series)[n - 1]);
  for (std::size_t k = n - 1; k-- > 0;) {
    multiply(product, result, step, n - 1 - k);
    flatten(coefficient, (*series)[k]);
    add(result, 1, product, 1, coefficient);
  }
  finish(result,
         result.error + raised_bound(mean) * whole_power(range - c, static_cast<int>(n)).size());
  return true;
}

std::vector<Models::Form> Models::forms_of(Expr e) {
  const Expr a = e->a;
  const Expr b = e->b;
  const auto is_power = [](Expr x) { return x->op == Op::pow && x->b->is_number(); };
  if (e->op == Op::choice) {
    return {{b, {{a, positive}}}, {e->c, {{a, zero}}}};
  }
  if (e->op == Op::mul && a == b && a == sqrt(a->a)) {
    return {{a->a, {{a->a, nonnegative}}}};
  }
  if (e->op == Op::div && is_power(b)) {
    return {{a * pow(b->a, -b->b), {{b->a, positive}}}, {a * pow(b, -1)}};
  }
  if (e->op == Op::div || (e->op == Op::pow && !is_power(e))) {
    return {{e->op == Op::div ? a * pow(b, -1) : exp(b * log(a))}};
  }
  std::vector<Form> forms;
  if (e->op == Op::call && e->function->branches != nullptr) {
    const auto [gap, above, under] = e->function->branches(a, b);
    forms = {{above, {{gap, nonnegative}}}, {under, {{gap, any ^ positive}}}};
  } else if (e->op == Op::call && e->part_count() == 2 && e->function->laws != nullptr) {
    for (Law& law : e->function->laws(a, b)) {
      if (law.left == e && !law.right->same_as(*e)) {
        law.conditions.insert(law.conditions.end(), {{a}, {b}});
        forms.push_back({law.right, law.conditions});
      }
    }
  }
  return forms;
}

void Models::work_out(Expr e, Model& result) {
  const Model& a = of(e->a);
  const Model& b = of(e->b);
  const Model& c = of(e->c);
  if (!a.is_defined || !b.is_defined || !c.is_defined) {
    return;
  }
  std::optional<Bounds> range;
  bool has_model = a.degree > 0 || b.degree > 0;
  if (e->op == Op::mul) {
    range = e->a == e->b ? whole_power(a.range, 2) : a.range * b.range;
    multiply(result, a, b, cube_.starts.size() - 2);
  } else if (e->op == Op::add || e->op == Op::sub || e->op == Op::neg) {
    range = (e->op == Op::neg ? Bounds{} : a.range) + (e->op == Op::add ? b.range : -b.range);
    add(result, e->op == Op::neg ? 0 : 1, a, e->op == Op::add ? 1 : -1, b);
  } else {
    range = functions_.values(e, a.range, b.range, c.range);
    has_model = has_model && range && Functions::is_unary(e) && compose(result, e, a);
  }
  if (!range) {
    return;
  }
  result.is_defined = true;
  result.range = *range;
  if (has_model) {
    const double radius =
        raised_bound(std::accumulate(result.sizes.begin() + 1, result.sizes.end(), result.error));
    const Bounds near = Bounds{result.terms[0]} + Bounds{-radius, radius};
    const Bounds both{std::max(range->low, near.low), std::min(range->high, near.high)};
    // If they have no common value, no point of the box matters.
    result.range = both.low <= both.high ? both : *range;
  }
  if (!has_model || !(result.error < result.range.high - result.range.low)) {
    flatten(result, result.range);
  }
}

Model& Models::of(Expr e) {
  entries_.resize(std::max<std::size_t>(entries_.size(), e.place + 1));
  if (!entries_[e.place]) {
    limit_memory(++count_ * 8 * cube_.starts.back());
    entries_[e.place] = std::make_unique<Entry>();
  }
  Entry& entry = *entries_[e.place];
  Model& model = entry.model;
  if (std::exchange(entry.box, boxes_) == boxes_) {
    return model;
  }
  spend(100);
  model.is_defined = false;
  if (e->op == Op::variable || !e->has_variable) {
    const auto i = static_cast<std::size_t>(std::ranges::find(expanded_, e) - expanded_.begin());
    model.is_defined = i < box_.size() || whole_box_.value(e).is_defined;
    model.range = i < box_.size() ? box_[i] : bounds_of(whole_box_.value(e).interval);
    flatten(model, model.range);
    if (i < box_.size()) {
      model.degree = 1;
      model.terms.resize(cube_.starts[2]);
      model.terms[1 + i] = model.error;
      finish(model, 0);
    }
    return model;
  }
  if (e->op == Op::binder) {
    return model;
  }
  if (!entry.forms) {
    entry.forms = forms_of(e);
  }
  const auto is_true = [&](const Fact& fact) {
    return of(fact.expr).is_defined && within(signs_between(of(fact.expr).range), fact.signs);
  };
  for (const Form& form : *entry.forms) {
    if (std::ranges::all_of(form.conditions, is_true) && of(form.equal).is_defined) {
      return model = of(form.equal);
    }
  }
  work_out(e, model);
  return model;
}

}  // namespace proviso::verify
