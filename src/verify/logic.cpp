#include "verify/logic.hpp"

#include <set>

#include "verify/binders.hpp"
#include "verify/functions.hpp"

namespace proviso::verify {
namespace {

Expr both(Expr a, Expr b) { return apply(Op::all, a, b); }
Expr either(Expr a, Expr b) { return apply(Op::any, a, b); }
Expr as_formula(Expr e) { return is_formula(e) ? e : apply({Op::compare, positive}, e); }
Signs sign_of_number(Expr e) { return e->number.sign() < 0 ? negative : e == 0 ? zero : positive; }

// De Morgan's laws hold in Kleene's logic too.
Expr negated(Expr e, std::map<Expr, Expr>& done) {
  if (e->is_number() || e->op == Op::compare) {
    return e->is_number() ? 1 - e : apply({Op::compare, any ^ e->signs}, e->a);
  }
  if (!done.contains(e) && e->op == Op::binder) {
    const Expr whole =
        apply({*find_binder(e->binder->dual), e->form}, e->a, e->b, negated(e->c, done));
    done[e] = whole;
  } else if (!done.contains(e)) {
    const Expr first = negated(e->a, done);
    const Expr whole = apply(e->op == Op::all ? Op::any : Op::all, first, negated(e->b, done));
    done[e] = whole;
  }
  return done[e];
}

}  // namespace

bool is_formula(Expr e) {
  return e == 0 || e == 1 || (e->is_logic() && e->op != Op::choice) ||
         (e->op == Op::binder && e->binder->is_formula);
}

Expr truth_of(Fact fact) {
  const std::optional<Expr> formula = formula_in(fact);
  return formula ? *formula : apply({Op::compare, fact.signs}, fact.expr);
}

Expr negation(Expr formula) {
  std::map<Expr, Expr> done;
  return negated(as_formula(formula), done);
}

std::optional<Expr> formula_in(Fact fact) {
  const Signs signs = fact.signs & nonnegative;
  if (fact.expr->is_number() || !is_formula(fact.expr) || (signs != zero && signs != positive)) {
    return std::nullopt;
  }
  return signs == positive ? fact.expr : negation(fact.expr);
}

std::vector<Expr> joined_in(Expr formula, Op connective) {
  std::vector<Expr> leaves;
  std::set<Expr> seen;
  for (std::vector<Expr> open{formula}; !open.empty();) {
    spend(100);
    const Expr e = open.back();
    open.pop_back();
    if (!seen.insert(e).second) {
      continue;
    }
    if (e->op == connective) {
      open.insert(open.end(), {e->b, e->a});
    } else {
      leaves.push_back(e);
    }
  }
  return leaves;
}

std::optional<Expr> fold_logic(const Operation& op, Expr a, Expr b, Expr c) {
  if (op.op == Op::compare) {
    return a->is_number() ? std::optional<Expr>(within(sign_of_number(a), op.signs) ? 1 : 0)
                          : std::nullopt;
  }
  if (op.op == Op::choice) {
    return !is_formula(a)   ? apply(op, as_formula(a), b, c)
           : a->is_number() ? std::optional<Expr>(a == 1 ? b : c)
                            : std::nullopt;
  }
  if (!is_formula(a) || !is_formula(b)) {
    return apply(op, as_formula(a), as_formula(b));
  }
  const Expr decisive = op.op == Op::any ? 1 : 0;
  return a == decisive || b == decisive ? decisive
         : a->is_number()               ? b
         : b->is_number()               ? std::optional<Expr>(a)
                                        : std::nullopt;
}

std::vector<std::vector<Fact>> gaps_of(Expr e) {
  std::vector<std::vector<Fact>> ways;
  if (e->op == Op::call) {
    const Fact domain = e->function->domain(e->a, e->b);
    ways.resize(domain.signs == any ? 0 : 1, {{domain.expr, any ^ domain.signs}});
  } else if (e->op == Op::div) {
    ways = {{{e->b, zero}}};
  } else if (e->op == Op::pow) {
    ways = {{{e->a, negative}, {e->b - call("floor", e->b), positive}},
            {{e->a, zero}, {e->b, negative}}};
  }
  std::erase_if(ways, [](const std::vector<Fact>& way) {
    return std::ranges::any_of(way, [](Fact fact) {
      return fact.expr->is_number() && !within(sign_of_number(fact.expr), fact.signs);
    });
  });
  return ways;
}

bool is_total_operation(Expr e) {
  const Rational& n = e->b->number;
  return !(e->op == Op::binder ||
           (e->op == Op::call && e->function->domain(e->a, e->b).signs != any) ||
           (e->op == Op::div && n == 0) ||
           (e->op == Op::pow && !(e->b->is_number() && n.is_integer() && n.sign() >= 0)));
}

bool is_total(Expr e) { return std::ranges::all_of(parts_of({e}), is_total_operation); }

Expr lacks_value(Expr e) {
  std::map<Expr, Expr> lacks;
  for (const Expr part : parts_of({e})) {
    if (part->reach > 0) {
      continue;
    }
    const Expr a = part->a;
    const Expr b = part->b;
    Expr lack = part->is_leaf() ? 0 : a == b ? lacks[a] : either(lacks[a], lacks[b]);
    if (part->op == Op::binder) {
      lack = either(either(lacks[a], lacks[b]),
                    part->binder->lacks != nullptr ? part->binder->lacks(part) : 0);
    } else if (part->op == Op::choice) {
      lack = either(lacks[a], either(both(a, lacks[b]), both(negation(a), lacks[part->c])));
    } else if ((part->op == Op::all || part->op == Op::any) && lack != 0) {
      const auto leaves_open = [&](Expr x) {
        return either(lacks[x], part->op == Op::all ? x : negation(x));
      };
      lack = both(lack, both(leaves_open(a), leaves_open(b)));
    }
    for (const std::vector<Fact>& way : gaps_of(part)) {
      lack = either(lack,
                    way.size() == 1 ? truth_of(way[0]) : both(truth_of(way[0]), truth_of(way[1])));
    }
    lacks[part] = lack;
  }
  return lacks[e];
}

}  // namespace proviso::verify
