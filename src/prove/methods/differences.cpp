// A polynomial is written in the distances to the faces of its region, which are not negative.
// Cases on which of two distances is the larger then replace it by their difference, until no
// coefficient is negative (numeric/cones.hpp). A zero at a rational point ends up in a corner, and
// does no harm.

#include <algorithm>

#include "numeric/cones.hpp"
#include "prove/methods/methods.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// The number of cases grows like the factorial of this.
constexpr std::size_t max_cone_variables = 6;

/// The claim as a form whose generator i stands for faces[i].
struct FormOnFaces {
  Polynomial form;
  std::vector<Expr> faces;
  std::vector<cones::Axis> axes{};
};

/// The cases that the kernel has confirmed, so that a later pass goes on from there.
struct ConfirmedCones {
  std::unordered_map<Goal, Proof, GoalHash> proofs;
};

// What is linear and not negative on the region: facts first, as they cut closest.
std::vector<Fact> faces_of(Search& search, const Goal& goal) {
  const std::vector<std::string>& variables = goal.claim.expr.variables();
  std::vector<Fact> faces;
  for (const auto& [expr, signs] : goal.facts) {
    const bool turned = within(signs, Signs::nonpositive);
    if ((turned || within(signs, Signs::nonnegative)) && signs != Signs::zero &&
        search.shape(expr).polynomial &&
        std::includes(variables.begin(), variables.end(), expr.variables().begin(),
                      expr.variables().end())) {
      faces.push_back({turned ? -expr : expr, turned ? negated(signs) : signs});
    }
  }
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    for (const std::string& name : variables) {
      if (const Range& range = *goal.range_of(name); range.end(edge)) {
        faces.push_back(
            {distance(edge, Expr::variable(name), *range.end(edge)), inside(range.is_open(edge))});
      }
    }
    faces.push_back({1, Signs::positive});
  }
  return faces;
}

// Exchanges the variables and the constant 1 for independent faces, one at a time.
std::optional<FormOnFaces> on_faces(Search& search, const Goal& goal) {
  Algebra algebra;
  const Ratio claim = algebra.ratio(goal.claim.expr);
  const std::size_t one = algebra.atoms().size();
  if (!claim.below.constant() || !has_only_variables(algebra) || one > max_cone_variables) {
    return std::nullopt;
  }
  const auto homogeneous = [&](const Polynomial& polynomial, std::int64_t degree) {
    Polynomial form;
    for (const auto& [own, part] : homogeneous_parts(polynomial, one)) {
      form = form + part * pow(Polynomial::generator(one), degree - own);
    }
    return form;
  };
  std::vector<std::pair<Fact, Polynomial>> candidates;
  for (const Fact& face : faces_of(search, goal)) {
    Algebra wider = algebra;
    const Polynomial linear = wider.ratio(face.expr).above;
    if (linear.total_degree() <= 1 && wider.atoms().size() == one) {
      candidates.emplace_back(face, homogeneous(linear, 1));
    }
  }
  FormOnFaces result{homogeneous(claim.above, claim.above.total_degree()),
                     std::vector<Expr>(one + 1)};
  std::vector<bool> exchanged(one + 1);
  for (const auto& candidate : candidates) {
    const Polynomial linear = candidate.second;
    std::size_t i = 0;
    while (i <= one && (exchanged[i] || linear.degree(i) < 1)) {
      ++i;
    }
    if (i > one) {
      continue;
    }
    const Polynomial solved = (Polynomial::generator(i) - linear.coefficient(i, 0)) *
                              Polynomial(1 / linear.coefficient(i, 1).constant().value());
    result.form = compose(result.form, i, solved, {1});
    for (auto& other : candidates) {
      other.second = compose(other.second, i, solved, {1});
    }
    exchanged[i] = true;
    result.faces[i] = candidate.first.expr;
    result.axes.push_back({i, candidate.first.signs == Signs::positive});
  }
  std::erase_if(result.axes,
                [&](const cones::Axis& axis) { return result.form.degree(axis.generator) < 1; });
  for (std::size_t i = 0; i <= one; ++i) {
    if (!exchanged[i] && result.form.degree(i) > 0) {
      return std::nullopt;
    }
  }
  return result;
}

// Horner's form, which is far cheaper to multiply out again than a sum of terms.
Expr nested_in(const Polynomial& form, const FormOnFaces& shape, std::size_t axis = 0) {
  if (const auto constant = form.constant()) {
    return *constant;
  }
  const std::size_t generator = shape.axes[axis].generator;
  const Expr& face = shape.faces[generator];
  if (axis + 1 == shape.axes.size()) {
    const std::int64_t degree = form.degree(generator);
    return form.coefficient(generator, degree).constant().value() * pow(face, degree);
  }
  Expr total = 0;
  for (std::int64_t power = form.degree(generator); power >= 0; --power) {
    total = (total == 0 ? total : total * face) +
            nested_in(form.coefficient(generator, power), shape, axis + 1);
  }
  return total;
}

Outcome by_cone(Search& search, const Goal& goal, const FormOnFaces& shape,
                const std::vector<cones::Cone>& all, std::size_t place) {
  const auto& confirmed = search.memory<ConfirmedCones>().proofs;
  if (const auto known = confirmed.find(goal); known != confirmed.end()) {
    return {known->second};
  }
  const cones::Cone& cone = all[place];
  const std::size_t larger = shape.axes[cone.larger].generator;
  const std::size_t smaller = shape.axes[cone.smaller].generator;
  const Expr gap = shape.faces[larger] - shape.faces[smaller];
  const auto in_case = [&](std::size_t which) -> Search::Tactic {
    return [&, which](const Goal& part) {
      const std::size_t replaced = which == 0 ? larger : smaller;
      FormOnFaces next = shape;
      next.form = compose(shape.form, replaced,
                          Polynomial::generator(larger) + Polynomial::generator(smaller), {1});
      next.faces[replaced] = which == 0 ? gap : -gap;
      return by_cone(search, part, next, all, cone.cases + which);
    };
  };
  Outcome outcome = cone.cases == 0 ? search.apply(goal, Combine{nested_in(shape.form, shape)})
                                    : search.apply_each(goal, Cases{{gap, Signs::nonnegative}},
                                                        {in_case(0), in_case(1)});
  if (outcome.proof) {
    search.memory<ConfirmedCones>().proofs.emplace(goal, outcome.proof);
  }
  return outcome;
}

Outcome by_differences(Search& search, const Goal& goal) {
  const std::optional<FormOnFaces> shape = on_faces(search, goal);
  if (!shape) {
    return {};
  }
  const cones::Partition partition = cones::partition_for(
      shape->form, shape->axes, goal.claim.signs == Signs::positive, search.work_left());
  search.spend(partition.work);
  if (partition.out_of_work) {
    search.ask_for_more_work();
  }
  return partition.cones.empty() ? Outcome{} : by_cone(search, goal, *shape, partition.cones, 0);
}

bool is_ratio_claim(Search& search, const Goal& goal) { return !has_functions(search, goal); }

}  // namespace

Method differences_method() {
  return {.name = "differences",
          .meaning =
              "In each of some cases, the margin has no negative coefficient when it is "
              "written in differences that are not negative.",
          .turns = {{.stage = Stage::reducing,
                     .place = 60,
                     .run = by_differences,
                     .applies = is_ratio_claim}}};
}

}  // namespace proviso::proof
