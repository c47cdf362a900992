#include "export/coq/laws.hpp"

#include <algorithm>

#include "export/coq/domain.hpp"
#include "export/coq/evident.hpp"
#include "export/coq/library.hpp"
#include "expr/function.hpp"

namespace proviso::coq {

LawInstance law_instance(Context& context, const proof::ByLaw& rule, Signs signs) {
  std::string use = "law_" + rule.name;
  std::ranges::replace(use, '-', '_');
  if (law_lemmas.find("Lemma " + use + " ") == std::string_view::npos) {
    throw Unsupported("its proof uses the law " + rule.name);
  }
  // No condition file can name a variable so.
  const std::vector pattern{Expr::variable("#a"), Expr::variable("#b")};
  Rewriting instance(context);
  for (std::size_t i = 0; i < rule.terms.size(); ++i) {
    require_value(context, rule.terms[i]);
    instance.add(pattern.at(i), term_of(context, rule.terms[i]));
    use += " " + context.text(rule.terms[i]);
  }
  const Identity law = find_law(rule.name)->state(pattern[0], pattern[1]);
  for (const Fact& condition : law.conditions) {
    use += " " + sign_proof(context, instance(condition.expr), condition.signs);
  }
  const Term left = instance(law.left);
  const Term right = instance(law.right);
  Step step(context);
  const std::string x = step.variable(left.text);
  const std::string y = step.variable(right.text);
  step.given(x + " = " + y, "(" + use + ")");
  const Term difference = operation(context, Op::sub, {right, left});
  return {difference.value,
          sign_of_value(context, difference, signs, step.shows(sign_text(y + " - " + x, signs)))};
}

}  // namespace proviso::coq
