#include "export/coq/replay.hpp"

#include <algorithm>

#include "export/coq/calculus.hpp"
#include "export/coq/evident.hpp"
#include "export/coq/identity.hpp"
#include "export/coq/laws.hpp"
#include "export/coq/linear.hpp"
#include "export/coq/logarithms.hpp"
#include "export/coq/ranges.hpp"
#include "expr/function.hpp"
#include "support/text.hpp"

namespace proviso::coq {

using proof::Edge;
using proof::Goal;

/// One call operator for each rule. Each closes the Coq goal.
struct Replay::Rules {
  Replay& replay;
  Context& context;
  const Goal& goal;
  const proof::Tree& tree;
  const Target& target;
  std::vector<Goal> premises;

  [[nodiscard]] Term term(const Expr& expr) const { return term_of(context, expr); }
  [[nodiscard]] Term of(const Operation& op, const Term& a, const Term& b) const {
    return operation(context, op, {a, b});
  }

  void establish(Context& where, std::size_t index) const {
    replay.establish(where, premises.at(index), tree.premises.at(index));
  }
  void establish_all_but_last(std::size_t left = 1) const {
    for (std::size_t i = 0; i + left < premises.size(); ++i) {
      establish(context, i);
    }
  }
  void go_on(Context& where, std::size_t index) const {
    replay.close(where, premises.at(index), tree.premises.at(index), target);
  }

  void finish(const Context& where) const {
    std::vector<std::string> proofs;
    for (const Requirement& requirement : target) {
      proofs.push_back(requirement_proof(where, requirement));
    }
    where.script.line("exact " + conjunction_proof(proofs) + ".");
  }

  // Finishes, given that the claim is identical to a term's value and that its text has the signs.
  void finish_as(const Expr& form, const std::string& proof) const {
    require_value(context, goal.claim.expr);
    const Term same = with_value(context, term(goal.claim.expr), form);
    context.learn(goal.claim, sign_of_text(context, same, goal.claim.signs, proof));
    finish(context);
  }

  // Finishes by a premise that is the goal after `rewriting`.
  void finish_rewritten(Context& where, Rewriting& rewriting, std::size_t index,
                        bool facts_too = true) const {
    for (const Fact& fact : facts_too ? goal.facts : std::vector<Fact>()) {
      carry_forward(where, rewriting, fact);
    }
    establish(where, index);
    carry_back(where, rewriting, goal.claim);
    finish(where);
  }

  // Splits a disjunction, and has `each` close the case of an index with its hypothesis.
  template <class Each>
  void by_cases(const std::string& proof, std::size_t count, Each each) const {
    const std::string name = context.script.fresh("H");
    std::string pattern = name;
    for (std::size_t i = 1; i < count; ++i) {
      pattern = fmt::format("[{}|{}]", name, pattern);
    }
    context.script.line(fmt::format("pose proof {} as {}.", proof, pattern));
    for (std::size_t i = 0; i < count; ++i) {
      context.block([&](Context& inner) { each(inner, i, name); });
    }
  }

  void operator()(const proof::Bound& /*rule*/) const { finish(context); }

  void operator()(const proof::ByLaw& rule) const {
    establish_all_but_last(0);
    const auto [difference, proof] = law_instance(context, rule, goal.claim.signs);
    finish_as(difference, proof);
  }

  // Each premise adds facts to the goal's; `proof` is of the disjunction of their conjunctions.
  void by_added_facts(const std::string& proof) const {
    by_cases(proof, premises.size(), [&](Context& inner, std::size_t i, std::string hypothesis) {
      const std::vector<Fact>& facts = premises[i].facts;
      for (std::size_t k = goal.facts.size(); k + 1 < facts.size(); ++k) {
        inner.learn(facts[k], "(proj1 " + hypothesis + ")");
        hypothesis = fmt::format("(proj2 {})", hypothesis);
      }
      inner.learn(facts.back(), hypothesis);
      go_on(inner, i);
    });
  }

  void operator()(const proof::Alternatives& rule) const {
    by_added_facts(either_side_proof(context, goal.facts.at(rule.fact)));
  }

  void operator()(const proof::Pieces& rule) const {
    require_value(context, rule.node);
    by_added_facts(pieces_proof(context, rule.node));
  }

  void operator()(const proof::Linear& rule) const {
    establish_all_but_last(0);
    throw Absurd{contradiction_proof(context, goal, rule)};
  }

  void operator()(const proof::Cover& /*rule*/) const {
    throw Unsupported("its proof uses Taylor models");
  }
  void operator()(const proof::Cite& rule) const {
    throw Unsupported("its proof uses the principle '" + rule.name + "'");
  }
  void operator()(const proof::Points& /*rule*/) const {
    throw Unsupported("its proof goes through the points one by one");
  }

  void operator()(const proof::Taylor& rule) const {
    require_value(context, goal.claim.expr);
    prove_by_taylor(context, replay.kernel_, goal.claim, rule.order);
    finish(context);
  }

  void operator()(const proof::Coefficients& /*rule*/) const {
    require_value(context, goal.claim.expr);
    prove_by_coefficients(context, goal.claim);
    finish(context);
  }

  void operator()(const proof::Split& rule) const {
    std::vector<proof::Range> parts;
    for (const Goal& premise : premises) {
      parts.push_back(*premise.range_of(rule.variable));
    }
    by_cases(cover_proof(context, rule.variable, parts), parts.size(),
             [&](Context& inner, std::size_t i, const std::string& hypothesis) {
               set_range(inner, rule.variable, parts[i], hypothesis);
               go_on(inner, i);
             });
  }

  void operator()(const proof::Narrow& rule) const {
    establish(context, 0);
    const Inside end{rule.edge, rule.value, rule.open};
    if (premises.size() == 1) {
      throw Absurd{cover_proof(context, rule.variable, {}, {end})};
    }
    const proof::Range& part = *premises[1].range_of(rule.variable);
    set_range(context, rule.variable, part, cover_proof(context, rule.variable, {part}, {end}));
    go_on(context, 1);
  }

  void operator()(const proof::Pin& /*rule*/) const {
    Rewriting rewriting(context);
    for (const auto& [name, range] : goal.box) {
      if (range.is_point() && goal.mentions(name)) {
        Step step(context);
        const Rational value = range.lower.value_or(0);
        const std::string x = give_range(step, context, name);
        rewriting.add(Expr::variable(name), value, step.shows(x + " = " + number_text(value)));
      }
    }
    finish_rewritten(context, rewriting, 0);
  }

  // The class of `residue`, for which `hypothesis` says that variable - modulus*quotient is that.
  void residue_class(Context& inner, const proof::Residues& rule, int residue,
                     const std::string& hypothesis, std::size_t& next) const {
    const Expr variable = Expr::variable(rule.variable);
    const Expr quotient = Expr::variable(rule.quotient);
    std::optional<proof::Range> part = proof::Range{.integer = true};
    std::vector<Inside> ends = ends_of(*goal.range_of(rule.variable));
    const auto from_class = [&](const auto& conclusion) {
      Step step(inner);
      const std::string x = give_range(step, inner, rule.variable);
      step.given(fmt::format("{} - {} * {} = {}", x, rule.modulus, step(quotient), residue),
                 hypothesis);
      return step.shows(conclusion(x, step(quotient)));
    };
    proof::Range reals;
    for (Inside& end : ends) {
      end.end = (end.end - residue) / rule.modulus;
      (end.edge == Edge::lower ? reals.lower : reals.upper) = end.end;
      part = part ? part->cut(end.edge, end.end) : part;
    }
    set_range(inner, rule.quotient, reals,
              from_class([&](const auto& /*x*/, const auto& q) { return range_text(q, reals); }));
    if (!part) {
      Step step(inner);
      const std::string q = give_range(step, inner, rule.quotient);
      step.given("integer " + q, inner.variables.at(rule.quotient).is_integer);
      throw Absurd{step.shows("False", fmt::format("pose proof (integer_order H1 {}). lra",
                                                   number_text(floor(reals.lower.value_or(0)))))};
    }
    const std::size_t index = next++;
    set_range(inner, rule.quotient, *part, cover_proof(inner, rule.quotient, {*part}));
    const Term multiple =
        operation(inner, Op::mul, {term_of(inner, rule.modulus), term_of(inner, quotient)});
    const std::string equation = from_class([&](const auto& x, const auto& q) {
      return fmt::format("{} = {} * {} + {}", x, rule.modulus, q, residue);
    });
    Rewriting rewriting(inner);
    rewriting.add(variable,
                  restated(inner.text(variable), equation,
                           operation(inner, Op::add, {multiple, term_of(inner, residue)})));
    finish_rewritten(inner, rewriting, index);
  }

  void operator()(const proof::Residues& rule) const {
    Context::Variable& quotient = context.introduce(rule.quotient);
    quotient.is_integer = context.script.fresh("H");
    const std::string classes = context.script.fresh("H");
    context.script.line(fmt::format("destruct (residues {} {}) as ({} & {} & {}).",
                                    rule.modulus - 1,
                                    integer_proof(context, Expr::variable(rule.variable)),
                                    quotient.name, quotient.is_integer, classes));
    std::size_t next = 0;
    by_cases(classes, static_cast<std::size_t>(rule.modulus),
             [&](Context& inner, std::size_t i, const std::string& hypothesis) {
               residue_class(inner, rule, static_cast<int>(i), hypothesis, next);
             });
  }

  // Proves that `expr` has the signs, or else the others.
  [[nodiscard]] std::string either_sign(const Fact& fact) const {
    Step step(context);
    const std::string x = step(fact.expr);
    return step.shows(sign_text(x, fact.signs) + " \\/ " + sign_text(x, ~fact.signs));
  }

  void operator()(const proof::Cases& rule) const {
    require_value(context, rule.fact.expr);
    by_cases(either_sign(rule.fact), 2,
             [&](Context& inner, std::size_t i, const std::string& name) {
               inner.learn(premises[i].facts.back(), name);
               go_on(inner, i);
             });
  }

  void operator()(const proof::Lemma& /*rule*/) const {
    establish(context, 0);
    go_on(context, 1);
  }

  void operator()(const proof::Forget& /*rule*/) const { go_on(context, 0); }

  void operator()(const proof::Change& rule) const {
    establish_all_but_last();
    Rewriting unfolding(context);
    if (rule.fresh) {
      const auto& [side, definition] = *rule.fresh;
      const std::string integer = side.range.integer ? integer_proof(context, definition) : "";
      const std::string equation = context.script.fresh("H");
      Step step(context);
      const std::string value = step(definition);
      for (const Inside& end : ends_of(side.range)) {
        give_inside(step, context, definition, end);
      }
      const std::string text = context.text(definition);
      Context::Variable& fresh = context.introduce(side.name);
      context.script.line(
          fmt::format("destruct (named {}) as [{} {}].", text, fresh.name, equation));
      const std::string t = step.variable(fresh.name);
      step.given(t + " = " + value, equation);
      set_range(context, side.name, side.range, step.shows(range_text(t, side.range)));
      fresh.is_integer =
          integer.empty() ? "" : fmt::format("(integer_same {} {})", equation, integer);
      unfolding.add(Expr::variable(side.name), definition, equation);
      carry_back(context, unfolding, {rule.replacement});
    }
    Step step(context);
    const Term gap = of(Op::sub, unfolding(rule.replacement), term(rule.target));
    step.given(step(rule.replacement) + " - " + step(rule.target) + " = 0",
               sign_proof(context, gap, Signs::zero));
    Rewriting rewriting(context);
    rewriting.add(rule.target, rule.replacement,
                  step.shows(step(rule.target) + " = " + step(rule.replacement)));
    finish_rewritten(context, rewriting, premises.size() - 1);
  }

  void operator()(const proof::Between& rule) const {
    establish_all_but_last();
    const Term x = term(Expr::variable(rule.variable));
    const Term lower = term(rule.lower);
    const Term upper = term(rule.upper);
    const std::string above =
        sign_proof(context, of(Op::sub, x, lower), proof::inside(rule.lower_open));
    const std::string below =
        sign_proof(context, of(Op::sub, upper, x), proof::inside(rule.upper_open));
    const std::string name = context.introduce(rule.fraction).name;
    const std::string inside = context.script.fresh("H");
    const std::string equation = context.script.fresh("H");
    context.script.line(fmt::format("destruct (fraction_exists {} {} {} {}) as ({} & {} & {}).",
                                    rule.lower_open, rule.upper_open, above, below, name, inside,
                                    equation));
    set_range(context, rule.fraction, *premises[2].range_of(rule.fraction), inside);
    const Term value =
        of(Op::add, lower,
           of(Op::mul, term(Expr::variable(rule.fraction)), of(Op::sub, upper, lower)));
    Rewriting rewriting(context);
    rewriting.add(x.value, restated(x.text, equation, value));
    finish_rewritten(context, rewriting, 2);
  }

  void fractional_part(const proof::Corner& rule) const {
    const Term a = term(rule.node.operand());
    const std::string name = context.introduce(rule.fraction).name;
    const std::string inside = context.script.fresh("H");
    const std::string equation = context.script.fresh("H");
    context.script.line(fmt::format("destruct ({}_fraction {}) as ({} & {} & {}).",
                                    name_of(rule.node.operation()), a.text, name, inside,
                                    equation));
    set_range(context, rule.fraction, *premises[0].range_of(rule.fraction), inside);
    const Term value =
        of(rule.node.calls(fn::floor) ? Op::sub : Op::add, a, term(Expr::variable(rule.fraction)));
    Rewriting rewriting(context);
    rewriting.add(rule.node, restated(context.text(rule.node), equation, value));
    finish_rewritten(context, rewriting, 0);
  }

  void operator()(const proof::Corner& rule) const {
    require_value(context, rule.node);
    const Operation& op = rule.node.operation();
    if (op == fn::floor || op == fn::ceil) {
      fractional_part(rule);
      return;
    }
    const Term a = term(rule.node.operands().front());
    const Term b = op == fn::abs ? operation(context, Op::neg, {a}) : term(rule.node.operand(1));
    const Term gap = op == fn::abs ? a : of(Op::sub, a, b);
    by_cases(either_sign({gap.value, Signs::nonnegative}), 2,
             [&](Context& inner, std::size_t i, const std::string& hypothesis) {
               const Fact& side = premises[i].facts.back();
               inner.learn(side, hypothesis);
               const std::string equation =
                   fmt::format("({}_{} {})", name_of(op), i == 0 ? "above" : "below",
                               sign_of_text(inner, gap, side.signs, hypothesis));
               Rewriting rewriting(inner);
               rewriting.add(rule.node, restated(inner.text(rule.node), equation,
                                                 (i == 0) == (op == fn::min) ? b : a));
               finish_rewritten(inner, rewriting, i);
             });
  }

  void operator()(const proof::Round& rule) const {
    establish_all_but_last();
    const Term a = term(rule.node.operand());
    const Term value = term(rule.value);
    const Term gap = rule.node.calls(fn::floor) ? of(Op::sub, a, value) : of(Op::sub, value, a);
    Rewriting rewriting(context);
    rewriting.add(
        rule.node, rule.value,
        context.script.named(fmt::format(
            "({}_round {} {} {})", name_of(rule.node.operation()),
            integer_proof(context, rule.value), sign_proof(context, gap, Signs::nonnegative),
            sign_proof(context, of(Op::sub, term(1), gap), Signs::positive))));
    finish_rewritten(context, rewriting, 2);
  }

  void operator()(const proof::Series& rule) const {
    Rewriting rewriting(context);
    rewriting.add(rule.node, series_term(context, replay.kernel_, rule));
    finish_rewritten(context, rewriting, 0);
  }

  void operator()(const proof::Combine& rule) const {
    establish_all_but_last(0);
    require_value(context, rule.form);
    finish_as(rule.form, sign_proof(context, Fact{rule.form, goal.claim.signs}));
  }

  // Enters a block about any point from the end to the variable's value, as the mean value theorem
  // names them: the ends included, or not.
  void enter_segment(Context& inner, const proof::Monotone& rule, std::size_t index) const {
    const std::string name = inner.introduce(rule.variable).name;
    const std::string between = inner.script.fresh("H");
    inner.script.line(fmt::format("intros {} {}.", name, between));
    Step step(context);
    const std::string t = step.variable(name);
    step.given(fmt::format("{0} {3} {1} {3} {2} \\/ {2} {3} {1} {3} {0}",
                           number_text(goal.range_of(rule.variable)->end(rule.from).value_or(0)), t,
                           give_range(step, context, rule.variable), index == 0 ? "<=" : "<"),
               between);
    const proof::Range& range = *premises[index].range_of(rule.variable);
    set_range(inner, rule.variable, range, step.shows(range_text(t, range)));
    establish(inner, index);
  }

  void operator()(const proof::Monotone& rule) const {
    const Expr& claim = goal.claim.expr;
    const Expr& slope = premises[1].claim.expr;
    const std::string end = number_text(goal.range_of(rule.variable)->end(rule.from).value_or(0));
    const std::string x = context.variables.at(rule.variable).name;

    // The first premise is needed at the variable's value too, so it is proved for the whole range.
    Context along = context;
    const std::string name = along.introduce(rule.variable).name;
    const proof::Range& range = *premises[0].range_of(rule.variable);
    const std::vector<Requirement> needs = requirements_of(claim);
    std::vector<std::string> statements;
    statements.reserve(needs.size() + 1);
    for (const Requirement& need : needs) {
      statements.push_back(requirement_text(along, need));
    }
    statements.push_back(
        fmt::format("steady {} {}", function_text(along, claim, rule.variable), name));
    const std::string smooth = context.script.fresh("H");
    context.script.line(fmt::format("assert ({} : forall {} : R, {} -> {}).", smooth, name,
                                    range_text(name, range), conjunction_text(statements)));
    along.block([&](Context& inner) {
      const std::string inside = inner.script.fresh("H");
      inner.script.line(fmt::format("intros {} {}.", name, inside));
      set_range(inner, rule.variable, range, inside);
      establish(inner, 0);
      std::vector<std::string> proofs;
      proofs.reserve(needs.size() + 1);
      for (const Requirement& need : needs) {
        proofs.push_back(requirement_proof(inner, need));
      }
      proofs.push_back(continuity_proof(inner, claim, rule.variable));
      inner.script.line("exact " + conjunction_proof(proofs) + ".");
    });
    Step own(context);
    const std::string here = own.shows(range_text(give_range(own, context, rule.variable), range));
    unpack(context, fmt::format("({} {} {})", smooth, x, here), needs, true);

    const std::string theorem = context.script.fresh("H");
    context.script.line(
        fmt::format("unshelve epose proof (mean_value (fun d => {}) {} {} {} {} _ _) as {}.",
                    sign_text("d", rule.slope), function_text(context, claim, rule.variable),
                    function_text(context, slope, rule.variable), end, x, theorem));
    context.block([&](Context& inner) {
      inner.script.line("intros t between.");
      Step step(context);
      const std::string t = step.variable("t");
      step.given(fmt::format("{0} <= {1} <= {2} \\/ {2} <= {1} <= {0}", end, t,
                             give_range(step, context, rule.variable)),
                 "between");
      std::string proof = fmt::format("({} t {})", smooth, step.shows(range_text(t, range)));
      for (std::size_t i = 0; i < needs.size(); ++i) {
        proof = fmt::format("(proj2 {})", proof);
      }
      inner.script.line("exact " + proof + ".");
    });
    context.block([&](Context& inner) {
      enter_segment(inner, rule, 1);
      Step step(inner);
      const std::string point = inner.variables.at(rule.variable).name;
      const std::string inside =
          step.shows(range_text(give_range(step, inner, rule.variable), range));
      unpack(inner, fmt::format("({} {} {})", smooth, point, inside), needs, true);
      const std::string derivative = slope_proof(inner, claim, rule.variable, slope);
      inner.script.line(
          fmt::format("exact (conj {} {}).", derivative, sign_proof(inner, premises[1].claim)));
    });
    conclude_monotone(rule, theorem, end);
  }

  void conclude_monotone(const proof::Monotone& rule, const std::string& theorem,
                         const std::string& end) const {
    Context at_end = context;
    at_end.introduce(rule.variable).name = end;
    const std::string start = at_end.text(goal.claim.expr);
    const std::string name = at_end.introduce(rule.variable).name;
    const proof::Range& point = *premises[2].range_of(rule.variable);
    const std::string first = context.script.fresh("H");
    context.script.line(fmt::format("assert ({} : forall {} : R, {} -> {}).", first, name,
                                    range_text(name, point),
                                    sign_text(at_end.text(goal.claim.expr), rule.at_end)));
    at_end.block([&](Context& inner) {
      const std::string inside = inner.script.fresh("H");
      inner.script.line(fmt::format("intros {} {}.", name, inside));
      set_range(inner, rule.variable, point, inside);
      establish(inner, 2);
      inner.script.line("exact " + sign_proof(inner, premises[2].claim) + ".");
    });
    Step step(context);
    const std::string x = give_range(step, context, rule.variable);
    const std::string before = step.variable(start);
    const std::string after = step.variable(context.text(goal.claim.expr));
    step.given(sign_text(before, rule.at_end),
               fmt::format("({0} {1} (conj (Rle_refl {1}) (Rle_refl {1})))", first, end));
    const std::string cases = step.given(
        fmt::format("({0} = {1} /\\ {2} = {3}) \\/ exists d, {4} /\\ {2} = {3} + d * ({0} - {1})",
                    x, end, after, before, sign_text("d", rule.slope)),
        theorem);
    context.learn(
        goal.claim,
        step.shows(sign_text(after, goal.claim.signs),
                   fmt::format("destruct {} as [|[d ?]]; [| pose proof (mul_cases d ({} - "
                               "{}))]; signs",
                               cases, x, end)));
    finish(context);
  }

  void operator()(const proof::Integrality& /*rule*/) const {
    establish(context, 0);
    const Expr& claim = goal.claim.expr;
    context.learn(
        goal.claim,
        fmt::format("(integer_nonnegative {} {})", integer_proof(context, claim),
                    sign_proof(context, of(Op::add, term(claim), term(1)), Signs::positive)));
    finish(context);
  }

  // Finishes, given that larger - smaller is the claim, and that first - second has its sign, which
  // is that of the last premise, by `order`.
  void finish_by_order(const Expr& larger, const Expr& smaller, const Term& gap,
                       const std::string& order) const {
    const Term difference = of(Op::sub, term(larger), term(smaller));
    Step step(context);
    const std::string x = step.variable(difference.text);
    const std::string y = step.variable(gap.text);
    step.given(fmt::format("same_sign {} {}", x, y), order);
    step.given(sign_text(y, goal.claim.signs), sign_proof(context, gap, goal.claim.signs));
    finish_as(difference.value, sign_of_value(context, difference, goal.claim.signs,
                                              step.shows(sign_text(x, goal.claim.signs), "signs")));
  }

  void operator()(const proof::Raise& rule) const {
    establish_all_but_last(0);
    const auto raised = [&](const Expr& base) {
      return operation(context, Op::pow, {term(base), term(rule.exponent)}, true);
    };
    const Term gap = of(Op::sub, raised(rule.larger), raised(rule.smaller));
    finish_by_order(rule.larger, rule.smaller, gap,
                    fmt::format("(pow_order {} _ _ {} {})", rule.exponent - 1,
                                sign_proof(context, premises[0].claim),
                                sign_proof(context, premises[1].claim)));
  }

  void operator()(const proof::Logarithm& rule) const {
    establish_all_but_last(0);
    const Term gap =
        of(Op::sub, logarithm_term(context, rule.larger), logarithm_term(context, rule.smaller));
    finish_by_order(rule.larger, rule.smaller, gap,
                    fmt::format("(log_order _ _ {} {})",
                                sign_proof(context, Fact{rule.larger, Signs::positive}),
                                sign_proof(context, Fact{rule.smaller, Signs::positive})));
  }

  void operator()(const proof::Expand& rule) const {
    establish_all_but_last();
    require_value(context, rule.node);
    Rewriting rewriting(context);
    rewriting.add(rule.node, expanded_logarithm(context, rule));
    finish_rewritten(context, rewriting, premises.size() - 1, false);
  }

  // Records the parts of a conjunction; with `more`, it goes on after them.
  static void unpack(Context& where, const std::string& proof, const Target& parts, bool more) {
    std::vector<std::string> names;
    for (std::size_t i = 0; i < parts.size(); ++i) {
      names.push_back(where.script.fresh("H"));
    }
    if (more) {
      names.emplace_back("_");
    }
    if (names.size() == 1 && !more) {
      names.front() = proof;
    } else if (!parts.empty()) {
      where.script.line(fmt::format("pose proof {} as ({}).", proof, joined(names, " & ")));
    }
    for (std::size_t i = 0; i < parts.size(); ++i) {
      record(where, parts[i], names[i]);
    }
  }
};

void Replay::establish(Context& context, const Goal& goal, const proof::Derivation& proof) {
  Target target = requirements_of(goal.claim.expr);
  if (goal.claim.signs != Signs::any) {
    target.push_back({goal.claim.expr, goal.claim.signs});
  }
  std::erase_if(target, [&](const Requirement& part) { return is_recorded(context, part); });
  if (target.empty() || std::holds_alternative<proof::Bound>(proof->rule)) {
    for (const Requirement& part : target) {
      record(context, part, requirement_proof(context, part));
    }
    return;
  }
  std::vector<std::string> statements;
  for (const Requirement& part : target) {
    statements.push_back(requirement_text(context, part));
  }
  const std::string name = context.script.fresh("H");
  context.script.line(fmt::format("assert ({} : {}).", name, conjunction_text(statements)));
  context.block([&](Context& inner) { close(inner, goal, proof, target); });
  Rules::unpack(context, name, target, false);
}

void Replay::close(Context& context, const Goal& goal, const proof::Derivation& proof,
                   const Target& target) {
  auto premises = kernel_.premises(goal, proof->rule, proof->bits);
  if (!premises || premises->size() != proof->premises.size()) {
    throw Unsupported("its evidence does not replay");
  }
  std::visit(Rules{*this, context, goal, *proof, target, *std::move(premises)}, proof->rule);
}

}  // namespace proviso::coq
