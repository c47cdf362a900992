#include "optimize/existence.hpp"

#include <algorithm>
#include <cmath>

namespace proviso::optimize {
namespace {

using Matrix = std::vector<std::vector<double>>;

/// For each equation an unknown to solve for, and about the inverse of the Jacobian in those.
struct Pivoting {
  std::vector<std::size_t> unknowns;
  Matrix inverse;
};

/// Gauss-Jordan elimination. An unknown is the more welcome as a pivot the larger its weight.
std::optional<Pivoting> pivoted(Matrix jacobian, const std::vector<double>& weights) {
  const std::size_t count = jacobian.size();
  for (std::size_t i = 0; i < count; ++i) {
    jacobian[i].resize(weights.size() + count);
    jacobian[i][weights.size() + i] = 1;
  }
  Pivoting pivoting;
  for (std::vector<double>& row : jacobian) {
    std::size_t best = 0;
    for (std::size_t j = 0; j < weights.size(); ++j) {
      best = std::abs(row[j]) * weights[j] > std::abs(row[best]) * weights[best] ? j : best;
    }
    const double pivot = row[best];
    if (pivot == 0 || weights[best] == 0) {
      return std::nullopt;
    }
    std::transform(row.begin(), row.end(), row.begin(), [&](double x) { return x / pivot; });
    for (std::vector<double>& other : jacobian) {
      const double factor = &other == &row ? 0 : other[best];
      std::transform(other.begin(), other.end(), row.begin(), other.begin(),
                     [&](double x, double y) { return x - factor * y; });
    }
    pivoting.unknowns.push_back(best);
  }
  for (const std::vector<double>& row : jacobian) {
    if (!std::all_of(row.begin(), row.end(), [](double x) { return std::isfinite(x); })) {
      return std::nullopt;
    }
    pivoting.inverse.emplace_back(row.begin() + std::ssize(weights), row.end());
  }
  return pivoting;
}

/// An unknown that rests on the edge of an inequality should stay there.
std::vector<double> pivot_weights(Model& model, const Guess& near, const std::vector<bool>& held) {
  std::vector<bool> on_edge(near.size());
  for (const Model::FactRow& row : model.rows()) {
    if (row.constraint && row.fact.signs != Signs::zero &&
        overlap(model.range(row.place).signs, Signs::zero)) {
      for (const std::size_t j : model.unknowns_at(row.place)) {
        on_edge[j] = true;
      }
    }
  }
  std::vector<double> weights;
  for (std::size_t j = 0; j < near.size(); ++j) {
    const double size = std::abs(near[j].approximate()) + 1e-30;
    weights.push_back(held[j] ? 0 : on_edge[j] ? 1e-60 * size : size);
  }
  return weights;
}

/// If x - C f(x) maps the box into its inside, then C is regular and f has a root there (Rump).
bool maps_inside(Model& model, const Root& root, const Sides& centre, const Pivoting& pivoting) {
  const Tape::Plan plan = model.plan(root.rows);
  model.enclose(root.box, plan);
  if (!model.linearise(centre, plan)) {
    return false;
  }
  std::vector<Form> forms;
  for (const std::size_t row : root.rows) {
    if (model.range(model.rows()[row].place).defined != Defined::everywhere) {
      return false;
    }
    forms.push_back(model.form(model.rows()[row].place));
  }
  for (std::size_t i = 0; i < forms.size(); ++i) {
    const std::size_t own = pivoting.unknowns[i];
    Form image{centre[own], std::vector(centre.size(), Interval(model.bits()))};
    image.slopes[own] = Interval(1, model.bits());
    for (std::size_t k = 0; k < forms.size(); ++k) {
      const Interval factor(Rational::from_double(pivoting.inverse[i][k]), model.bits());
      image.constant = image.constant - factor * forms[k].constant;
      for (std::size_t j = 0; j < centre.size(); ++j) {
        image.slopes[j] = image.slopes[j] - factor * forms[k].slopes[j];
      }
    }
    for (std::size_t j = 0; j < centre.size(); ++j) {
      image.constant = image.constant + image.slopes[j] * (root.box[j] - centre[j]);
    }
    const auto low = image.constant.lower();
    const auto high = image.constant.upper();
    if (!low || !high || *low <= root.box[own].lower() || *high >= root.box[own].upper()) {
      return false;
    }
  }
  return true;
}

}  // namespace

std::optional<Root> enclose_root(Model& model, const Guess& near, const std::vector<bool>& held) {
  Root root{box_at(near, model.bits()), std::vector<bool>(near.size()), model.constraint_rows()};
  root.box.emplace_back(model.bits());
  const Tape::Plan plan = model.plan(root.rows);
  std::erase_if(root.rows, [&](std::size_t index) {
    const Model::FactRow& row = model.rows()[index];
    return row.fact.signs != Signs::zero ||
           std::ranges::all_of(model.unknowns_at(row.place),
                               [&](std::size_t j) { return held[j]; });
  });
  if (root.rows.empty()) {
    return std::nullopt;
  }
  model.enclose(root.box, plan);
  model.differentiate(plan);
  Matrix jacobian;
  for (const std::size_t row : root.rows) {
    const Form form = model.form(model.rows()[row].place);
    std::transform(form.slopes.begin(), form.slopes.end() - 1,
                   std::back_inserter(jacobian.emplace_back()), middle_of);
  }
  const auto pivoting = pivoted(std::move(jacobian), pivot_weights(model, near, held));
  if (!pivoting) {
    return std::nullopt;
  }
  const Sides centre = root.box;
  for (const int spare_bits : {36, 70}) {
    for (const std::size_t j : pivoting->unknowns) {
      const Rational size = abs(near[j]) + (spare_bits == 36 ? 0 : 1);
      const Rational radius = size * pow(Rational(2), spare_bits - model.bits());
      root.box[j] = Interval(near[j] - radius, near[j] + radius, model.bits());
      root.moved[j] = true;
    }
    if (maps_inside(model, root, centre, *pivoting)) {
      root.box.pop_back();
      return root;
    }
  }
  return std::nullopt;
}

}  // namespace proviso::optimize
