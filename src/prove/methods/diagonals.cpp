// Cases on which of two variables is further from its end. Writing the nearer as a fraction of the
// further blows up a corner, or infinity, into a face. Writing the further as the nearer plus a
// difference is the successive difference substitution of Yang Lu for forms on an orthant.

#include <algorithm>

#include "prove/methods/methods.hpp"
#include "prove/search/points.hpp"
#include "prove/search/symbolic.hpp"

namespace proviso::proof {
namespace {

// Each of the 2^n corners is evaluated.
constexpr std::size_t max_corner_sides = 6;

/// A variable, and how far it is from one of its ends.
struct Offset {
  std::string variable;
  Expr size;
};

Outcome by_comparing(Search& search, const Goal& goal, const Offset& a, const Offset& b,
                     bool rewrite_further) {
  const auto eliminating = [&](const Offset& offset) -> Search::Tactic {
    return [&](const Goal& part) {
      const Outcome seen = search.glance(part);
      return seen.settled() ? seen : by_eliminating(search, part, offset.variable);
    };
  };
  return search.guess([&] {
    return search.apply_each(
        goal, Cases{{a.size - b.size, Signs::nonnegative}},
        {eliminating(rewrite_further ? a : b), eliminating(rewrite_further ? b : a)});
  });
}

bool is_tight(Search& search, const Goal& goal, const Assignment& point) {
  const Enclosure value = value_at(search, goal.claim.expr, sample_at(point));
  return value.defined != Defined::everywhere || overlap(value.signs, Signs::zero);
}

// The variables that leave a tight corner of the box, if there is one that is not on a tight edge.
std::vector<Offset> around_tight_corner(Search& search, const Goal& goal, const Box& sides) {
  for (unsigned corner = 0; sides.size() <= max_corner_sides && corner < 1U << sides.size();
       ++corner) {
    Assignment point;
    std::vector<Offset> offsets;
    for (std::size_t i = 0; i < sides.size(); ++i) {
      const auto& [name, range] = sides[i];
      const Edge edge = ((corner >> i) & 1U) == 0 ? Edge::lower : Edge::upper;
      if (range.end(edge)) {
        point[name] = *range.end(edge);
        const Rational width = range.is_bounded() ? *range.upper - *range.lower : Rational(1);
        offsets.push_back({name, distance(edge, Expr::variable(name), *range.end(edge)) / width});
      }
    }
    point = completed(goal.box, point);
    if (offsets.size() < sides.size() || !is_tight(search, goal, point)) {
      continue;
    }
    std::erase_if(offsets, [&](const Offset& offset) {
      Assignment moved = point;
      moved[offset.variable] = typical_value(*goal.range_of(offset.variable));
      return is_tight(search, goal, moved);
    });
    if (offsets.size() >= 2) {
      return offsets;
    }
  }
  return {};
}

// The pair whose comparison leaves the fewest negative terms.
std::pair<Offset, Offset> best_pair(const Goal& goal, const std::vector<Offset>& endless) {
  Algebra algebra;
  Polynomial claim = algebra.expand(goal.claim.expr);
  std::vector<std::optional<std::size_t>> generators;
  for (const Offset& offset : endless) {
    const auto x = generators.emplace_back(algebra.generator_of(Expr::variable(offset.variable)));
    if (x) {
      claim = compose(claim, *x, *goal.range_of(offset.variable)->lower + Polynomial::generator(*x),
                      {1});
    }
  }
  const auto negatives = [&](std::size_t further, std::size_t nearer) {
    const auto terms =
        compose(claim, further, Polynomial::generator(further) + Polynomial::generator(nearer), {1})
            .terms();
    return std::count_if(terms.begin(), terms.end(),
                         [](const Polynomial::Term& term) { return term.coefficient.sign() < 0; });
  };
  std::pair best(endless[0], endless[1]);
  std::optional<std::ptrdiff_t> fewest;
  for (std::size_t i = 0; i < endless.size(); ++i) {
    for (std::size_t j = 0; j < i && generators[i]; ++j) {
      if (!generators[j]) {
        continue;
      }
      const auto count =
          negatives(*generators[i], *generators[j]) + negatives(*generators[j], *generators[i]);
      if (!fewest || count < *fewest) {
        fewest = count;
        best = {endless[j], endless[i]};
      }
    }
  }
  return best;
}

// Compares two variables, which resolves a zero that touches at a corner or at infinity.
Outcome by_diagonals(Search& search, const Goal& goal) {
  const Box sides = moving_sides(goal);
  if (sides.size() < 2 || is_constrained(goal)) {
    return {};
  }
  std::vector<Offset> endless;
  for (const auto& [name, range] : sides) {
    if (range.lower && !range.upper) {
      endless.push_back({name, Expr::variable(name) - *range.lower});
    }
  }
  if (endless.size() >= 2) {
    const std::pair<Offset, Offset> pair = best_pair(goal, endless);
    const auto comparing = [&](bool rewrite_further) {
      return by_comparing(search, goal, pair.first, pair.second, rewrite_further);
    };
    return search.shape(goal.claim.expr).polynomial
               ? search.any_of({[&] { return comparing(true); }, [&] { return comparing(false); }})
               : comparing(false);
  }
  const std::vector<Offset> offsets = around_tight_corner(search, goal, sides);
  if (offsets.empty()) {
    return {};
  }
  // A fraction of the other variable's range has to stay inside this one's.
  for (const Offset& offset : offsets) {
    const Range& range = *goal.range_of(offset.variable);
    if (!range.is_bounded()) {
      return search.guess([&] {
        return search.apply(goal, Split{offset.variable, splitting_point(range)});
      });
    }
  }
  return by_comparing(search, goal, offsets[0], offsets[1], false);
}

}  // namespace

Method diagonals_method() {
  return {.name = "diagonals",
          .meaning = "Cases on which of two variables is the larger.",
          .turns = {{.stage = Stage::structural,
                     .place = 100,
                     .run = by_diagonals,
                     .applies = is_polynomial_claim},
                    {.stage = Stage::structural,
                     .place = 130,
                     .run = by_diagonals,
                     .applies = has_functions}}};
}

}  // namespace proviso::proof
