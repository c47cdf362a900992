#include "export/coq/ranges.hpp"

#include <set>

#include "export/coq/evident.hpp"
#include "kernel/kernel.hpp"
#include "support/text.hpp"

namespace proviso::coq {

using proof::Edge;

std::vector<Inside> ends_of(const proof::Range& range) {
  std::vector<Inside> ends;
  for (const Edge edge : {Edge::lower, Edge::upper}) {
    if (const auto& end = range.end(edge)) {
      ends.push_back({edge, *end, range.is_open(edge)});
    }
  }
  return ends;
}

std::string give_range(Step& step, const Context& context, const std::string& name) {
  const Context::Variable& variable = context.variables.at(name);
  std::string x = step(Expr::variable(name));
  if (variable.range.lower || variable.range.upper) {
    step.given(range_text(x, variable.range), variable.in_range);
  }
  return x;
}

void give_inside(Step& step, const Context& context, const Expr& value, const Inside& inside) {
  const bool lower = inside.edge == Edge::lower;
  const Expr first = lower ? value : inside.end;
  const Expr second = lower ? inside.end : value;
  const Signs signs = proof::inside(inside.open);
  const Term gap = operation(context, Op::sub, {term_of(context, first), term_of(context, second)});
  step.given(sign_text(step(first) + " - " + step(second), signs), sign_proof(context, gap, signs));
}

std::string cover_proof(const Context& context, const std::string& name,
                        const std::vector<proof::Range>& parts, const std::vector<Inside>& ends) {
  const Context::Variable& variable = context.variables.at(name);
  Step step(context);
  const std::string x = give_range(step, context, name);
  std::set<Rational> cuts;
  for (const Inside& inside : ends) {
    give_inside(step, context, Expr::variable(name), inside);
    cuts.insert({floor(inside.end), ceil(inside.end)});
  }
  std::vector<std::string> cases;
  for (const proof::Range& part : parts) {
    cases.push_back("(" + range_text(x, part) + ")");
    for (const Inside& inside : ends_of(part)) {
      if (inside.end != variable.range.end(inside.edge)) {
        cuts.insert(floor(inside.end));
      }
    }
  }
  std::string tactic;
  if (!variable.is_member.empty() && variable.range.members) {
    std::vector<std::string> members;
    for (const Rational& member : *variable.range.members) {
      members.push_back(x + " = " + number_text(member));
    }
    const std::string premise = step.given(joined(members, " \\/ "), variable.is_member);
    tactic = fmt::format("repeat destruct {0} as [{0}|{0}]; ", premise);
  } else if (!variable.is_integer.empty()) {
    const std::string premise = step.given("integer " + x, variable.is_integer);
    for (const Rational& cut : cuts) {
      tactic += fmt::format("pose proof (integer_order {} {}). ", premise, number_text(cut));
    }
  }
  return step.shows(cases.empty() ? "False" : joined(cases, " \\/ "), tactic + "lra");
}

void set_range(Context& context, const std::string& name, const proof::Range& range,
               const std::string& proof) {
  Context::Variable& variable = context.variables.at(name);
  const auto members = variable.range.members;
  variable.range = range;
  variable.range.members = members;
  variable.in_range = proof;
}

}  // namespace proviso::coq
