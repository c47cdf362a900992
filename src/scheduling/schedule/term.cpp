#include "scheduling/schedule/term.hpp"

#include <algorithm>
#include <array>

#include "support/error.hpp"

namespace proviso::schedule {
namespace {

/// Lets go of a term without recursion, since a chain may be a million terms deep.
void dispose(TermPointer term) {
  thread_local std::vector<TermPointer>* waiting = nullptr;
  if (term.use_count() != 1) {
    return;
  }
  if (waiting != nullptr) {
    waiting->push_back(std::move(term));
    return;
  }
  std::vector<TermPointer> queue;
  waiting = &queue;
  term.reset();
  while (!queue.empty()) {
    const TermPointer next = std::move(queue.back());
    queue.pop_back();
  }
  waiting = nullptr;
}

std::uint32_t height_of(const TermPointer& term) { return term ? term->height : 0; }

/// A term as a node of the tree of sums; one that is not a sum hangs from the root.
struct Rung {
  explicit Rung(const Term* term) {
    if (term != nullptr && term->kind == Term::Kind::sum) {
      const auto& sum = static_cast<const SumTerm&>(*term);
      depth = sum.depth;
      parent = sum.left.get();
      jump = sum.jump;
      since_parent = &sum.right->ball;
      since_jump = &sum.since_jump;
    } else if (term != nullptr) {
      depth = 1;
      since_parent = since_jump = &term->ball;
    }
  }

  static inline const ScaledBall nothing;
  std::uint32_t depth = 0;
  const Term* parent = nullptr;
  const Term* jump = nullptr;
  const ScaledBall* since_parent = &nothing;
  const ScaledBall* since_jump = &nothing;
};

/// Walks towards the root, adding up what it passes.
struct Climber {
  void climb(bool far) {
    const Rung rung(term);
    passed = passed + *(far ? rung.since_jump : rung.since_parent);
    term = far ? rung.jump : rung.parent;
  }
  void climb_to(std::uint32_t depth) {
    while (Rung(term).depth > depth) {
      climb(Rung(Rung(term).jump).depth >= depth);
    }
  }

  const Term* term;
  ScaledBall passed;
};

}  // namespace

Formula::Formula(const Expr& definition)
    : expr(definition), evaluator(std::array{definition}, {"x", "y"}) {}

SumTerm::~SumTerm() {
  dispose(std::move(left));
  dispose(std::move(right));
}

ScaledTerm::~ScaledTerm() { dispose(std::move(operand)); }

AppliedTerm::~AppliedTerm() {
  for (Real* value : {&x, &y}) {
    TermPointer term = value->term();
    *value = Real();
    dispose(std::move(term));
  }
}

TermPointer add_terms(const TermPointer& a, const TermPointer& b) {
  if (!a || !b) {
    return a ? a : b;
  }
  auto sum = std::make_shared<SumTerm>();
  sum->kind = Term::Kind::sum;
  sum->ball = a->ball + b->ball;
  sum->height = std::max(a->height, b->height) + 1;
  sum->positive = a->positive && b->positive;
  sum->left = a;
  sum->right = b;
  const Rung parent(a.get());
  const Rung above(parent.jump);
  sum->depth = parent.depth + 1;
  if (parent.depth - above.depth == above.depth - Rung(above.jump).depth) {
    sum->jump = above.jump;
    sum->since_jump = b->ball + *parent.since_jump + *above.since_jump;
  } else {
    sum->jump = a.get();
    sum->since_jump = b->ball;
  }
  return sum;
}

TermPointer scale_term(const Fraction& factor, const TermPointer& term) {
  if (!term || factor.is_zero()) {
    return nullptr;
  }
  if (factor.is_one()) {
    return term;
  }
  auto scaled = std::make_shared<ScaledTerm>();
  scaled->kind = Term::Kind::scaled;
  scaled->ball = ScaledBall(factor) * term->ball;
  scaled->height = term->height + 1;
  scaled->factor = factor;
  scaled->operand = term;
  return scaled;
}

Real apply_formula(std::shared_ptr<const Formula> formula, const Real& x, const Real& y,
                   const ScaledBall& ball, bool positive) {
  auto applied = std::make_shared<AppliedTerm>();
  applied->ball = ball;
  applied->height = std::max(height_of(x.term()), height_of(y.term())) + 1;
  applied->positive = positive;
  applied->formula = std::move(formula);
  applied->x = x;
  applied->y = y;
  return {Fraction(), std::move(applied)};
}

Real apply_formula(std::shared_ptr<const Formula> formula, const Real& x, const Real& y) {
  const std::array box{ball_of(x).interval(), ball_of(y).interval()};
  const Interval value = formula->evaluator(box, 2 * default_precision).front().value;
  return apply_formula(std::move(formula), x, y, ScaledBall(value),
                       value.signs() == Signs::positive);
}

ScaledBall ball_of(const Real& value) {
  return value.is_exact() ? ScaledBall(value.fraction())
                          : ScaledBall(value.fraction()) + value.term()->ball;
}

ScaledBall ball_of_difference(const Term* a, const Term* b) {
  Climber first{a, {}};
  Climber second{b, {}};
  first.climb_to(Rung(b).depth);
  second.climb_to(Rung(a).depth);
  while (first.term != second.term) {
    const bool far = Rung(first.term).jump != Rung(second.term).jump;
    first.climb(far);
    second.climb(far);
  }
  return first.passed - second.passed;
}

Encloser::Encloser(Precision bits) : bits_(bits) {
  const Rational slack = pow(Rational(2), -bits);
  nearly_one_ = Interval(1 - slack, 1 + slack, bits);
}

const Term* Encloser::shortcut(const Term& term) const {
  const Rung rung(&term);
  if (rung.jump != nullptr && rung.since_jump->is_negligible_beside(rung.jump->ball, bits_)) {
    return rung.jump;
  }
  if (rung.parent != nullptr && rung.since_parent->is_negligible_beside(rung.parent->ball, bits_)) {
    return rung.parent;
  }
  return nullptr;
}

bool Encloser::matters(const Real& value) const {
  return !value.is_exact() &&
         !value.term()->ball.is_negligible_beside(ScaledBall(value.fraction()), bits_);
}

Interval Encloser::known(const Real& value) const {
  Interval fraction(value.fraction().rational(), bits_);
  if (value.is_exact()) {
    return fraction;
  }
  return matters(value) ? fraction + known_.at(value.term().get()) : fraction * nearly_one_;
}

Interval Encloser::from_operands(const Term& term) const {
  if (const Term* near = shortcut(term)) {
    return known_.at(near) * nearly_one_;
  }
  if (term.kind == Term::Kind::sum) {
    const auto& sum = static_cast<const SumTerm&>(term);
    return known_.at(sum.left.get()) + known_.at(sum.right.get());
  }
  if (term.kind == Term::Kind::scaled) {
    const auto& scaled = static_cast<const ScaledTerm&>(term);
    return Interval(scaled.factor.rational(), bits_) * known_.at(scaled.operand.get());
  }
  const auto& applied = static_cast<const AppliedTerm&>(term);
  const std::array box{known(applied.x), known(applied.y)};
  return applied.formula->evaluator(box, bits_).front().value;
}

Interval Encloser::operator()(const Real& value) {
  if (matters(value)) {
    (*this)(*value.term());
  }
  return known(value);
}

const Interval& Encloser::operator()(const Term& root) {
  std::vector<const Term*> stack;
  const auto need = [&](const Term* term) {
    if (term != nullptr && !known_.contains(term)) {
      stack.push_back(term);
    }
  };
  need(&root);
  while (!stack.empty()) {
    const Term& term = *stack.back();
    const std::size_t size = stack.size();
    if (const Term* near = shortcut(term)) {
      need(near);
    } else if (term.kind == Term::Kind::sum) {
      need(static_cast<const SumTerm&>(term).left.get());
      need(static_cast<const SumTerm&>(term).right.get());
    } else if (term.kind == Term::Kind::scaled) {
      need(static_cast<const ScaledTerm&>(term).operand.get());
    } else {
      const auto& applied = static_cast<const AppliedTerm&>(term);
      need(matters(applied.x) ? applied.x.term().get() : nullptr);
      need(matters(applied.y) ? applied.y.term().get() : nullptr);
    }
    if (stack.size() == size) {
      if (!known_.contains(&term)) {
        known_.emplace(&term, from_operands(term));
      }
      stack.pop_back();
    }
  }
  return known_.at(&root);
}

Expr Spelling::operator()(const Real& value) {
  const Expr fraction = value.fraction().rational();
  return value.is_exact() ? fraction : fraction + (*this)(*value.term());
}

Expr Spelling::operator()(const Term& term) {
  if (const auto found = known_.find(&term); found != known_.end()) {
    return found->second;
  }
  if (term.height > 120 || known_.size() > 600) {
    throw TooLarge("a time took too many steps to be written as an expression");
  }
  Expr result;
  if (term.kind == Term::Kind::sum) {
    const auto& sum = static_cast<const SumTerm&>(term);
    result = (*this)(*sum.left) + (*this)(*sum.right);
  } else if (term.kind == Term::Kind::scaled) {
    const auto& scaled = static_cast<const ScaledTerm&>(term);
    result = Expr(scaled.factor.rational()) * (*this)(*scaled.operand);
  } else {
    const auto& applied = static_cast<const AppliedTerm&>(term);
    result = substitute(applied.formula->expr,
                        {{Formula::x(), (*this)(applied.x)}, {Formula::y(), (*this)(applied.y)}});
  }
  known_.emplace(&term, result);
  return result;
}

}  // namespace proviso::schedule
