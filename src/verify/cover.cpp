// Rule `cover`: the box is cut into parts, on each of which Taylor models show the goal.

#include "verify/models.hpp"
#include "verify/rules.hpp"

namespace proviso::verify {
namespace {

// How hard the checker tries on one part. Its models round unlike the prover's, so it may have to
// cut a part further by itself.
constexpr int boxes_for_a_part = 4000;
constexpr int further_cuts = 12;
// Two bytes stand for a whole part, so only this share of its work counts against the file's limit.
constexpr int share_of_work = 16;

// Adds terms such that, wherever one of them is positive, `e` has a value with one of `signs`.
void add_terms(Expr e, Signs signs, std::vector<Expr>& terms) {
  spend(100);
  if ((e->op == Op::any && (signs & positive) != 0) || (e->op == Op::all && (signs & zero) != 0)) {
    for (const Expr part : {e->a, e->b}) {
      add_terms(part, e->op == Op::any ? positive : zero, terms);
    }
  } else if (e->op == Op::compare) {
    add_terms(e->a, if_any(signs, positive, e->signs) | if_any(signs, zero, any ^ e->signs), terms);
  } else if (signs == any) {
    terms.push_back(0 * e + 1);
  } else {
    for (const Signs sign : {positive, negative}) {
      if ((signs & sign) != 0) {
        terms.push_back(sign == positive ? e : -e);
      }
    }
  }
}

class Parts {
 public:
  Parts(const Goal& goal, const std::vector<Expr>& variables, std::size_t order, std::int64_t bits)
      : cube_(variables.size(), order), models_(cube_, variables, goal, bits) {
    std::vector<Expr> terms;
    add_terms(goal.claim.expr, goal.claim.signs, terms);
    for (const Fact& fact : goal.facts) {
      add_terms(fact.expr, any ^ fact.signs, terms);
    }
    for (const Expr term : terms) {
      terms_.emplace_back(term->op == Op::neg ? term->a : term, term->op == Op::neg ? -1 : 1);
    }
    // Each after those that are a part of it.
    std::ranges::sort(terms_, {},
                      [](const auto& term) { return std::pair(term.first->depth, term); });
    Evaluator sides({goal.box}, bits);
    for (const Expr x : variables) {
      whole.push_back(bounds_of(sides.value(x).interval));
      require(whole.back().size() < HUGE_VAL, "the box is not bounded");
    }
  }

  bool shows(const std::vector<Bounds>& box, int cuts_left) {
    if (has_positive_term(box)) {
      return true;
    }
    // The sides take turns.
    const std::size_t side = static_cast<std::size_t>(cuts_left) % box.size();
    return cuts_left > 0 && shows(half(box, side, lower), cuts_left - 1) &&
           shows(half(box, side, upper), cuts_left - 1);
  }

  static std::vector<Bounds> half(std::vector<Bounds> box, std::size_t side, Side which) {
    (which == lower ? box[side].high : box[side].low) = box[side].middle();
    return box;
  }

  std::vector<Bounds> whole;

 private:
  // Suppose that at some point no term is positive. Then each term's range may be cut off at 0 for
  // the terms that follow, and none of their polynomials is positive there.
  bool has_positive_term(const std::vector<Bounds>& box) {
    models_.enter(box);
    std::vector<Terms> polynomials;
    for (const auto& [e, sign] : terms_) {
      Model& model = models_.of(e);
      const Bounds values = model.range * Bounds{sign};
      if (model.is_defined && values.low > 0) {
        return true;
      }
      if (model.is_defined && values.high > 0) {
        model.range = Bounds{values.low, 0} * Bounds{sign};
        if (model.error < HUGE_VAL) {
          Terms& p = polynomials.emplace_back(cube_.starts.back());
          std::ranges::transform(model.terms, p.begin(), [s = sign](double x) { return s * x; });
          p[0] -= raised_bound(model.error) + roundoff * model.size;
        }
      }
    }
    int boxes_left = boxes_for_a_part;
    return cube_.is_covered(std::move(polynomials), boxes_left);
  }

  Cube cube_;
  Models models_;
  /// Expressions, each with a sign.
  std::vector<std::pair<Expr, double>> terms_;
};

}  // namespace

Goals by_cover(const Goal& goal, const Field& step) {
  const ExprScope scope;
  std::vector<Expr> variables;
  for (const Field& name : step["variables"].items()) {
    variables.push_back(name.name());
  }
  step["variables"].check(!variables.empty() && variables.size() <= 26, "a list of 1 to 26 names");
  Parts parts(goal, variables, static_cast<std::size_t>(step["order"].count(1, max_model_order)),
              step["bits"].count(8, max_bits));
  std::vector<std::vector<Bounds>> open{parts.whole};
  for (const char cut : step["cuts"].text()) {
    const auto side = static_cast<std::size_t>(cut - 'a');
    require(!open.empty() && (cut == '.' || side < variables.size()), "the cuts are not a tree");
    limit_memory(open.size() * 16 * variables.size());
    const std::vector<Bounds> box = std::move(open.back());
    open.pop_back();
    const std::int64_t before = work_left;
    if (cut == '.') {
      require(parts.shows(box, further_cuts), "the models do not show the claim on a part");
    } else {
      open.insert(open.end(), {Parts::half(box, side, upper), Parts::half(box, side, lower)});
    }
    work_left = before - (before - work_left) / share_of_work;
    spend(50);
  }
  require(open.empty(), "the cuts are not a tree");
  return {};
}

}  // namespace proviso::verify
