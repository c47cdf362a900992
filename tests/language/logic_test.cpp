#include "expr/logic.hpp"

#include <array>

#include "expr/constant.hpp"
#include "helpers/catch.hpp"
#include "language/bound.hpp"
#include "language/connectives.hpp"
#include "language/errors.hpp"
#include "language/scope.hpp"

namespace proviso::testing {
namespace {

const std::string three_reals = "real a, b, c\n";

/// The tree of a formula, with brackets around each connective.
std::string shape_of(const syntax::Node& node) {
  if (node.kind != syntax::Kind::connective) {
    return node.kind == syntax::Kind::group ? shape_of(node.children[0]) : to_text(node);
  }
  std::string text = "[" + node.text;
  for (const syntax::Node& child : node.children) {
    text += " " + shape_of(child);
  }
  return text + "]";
}

std::string shape_of(const std::string& file) {
  return shape_of(bound_text(file).system->conditions.at(0).formula);
}

std::string text_of(const std::vector<Comparison>& links) {
  std::vector<std::string> parts;
  parts.reserve(links.size());
  for (const Comparison& link : links) {
    parts.push_back(link.left.is_opaque() && is_formula(link.left)
                        ? "formula"
                        : to_string(link.left) + symbol_of(link.relation) + to_string(link.right));
  }
  return joined(parts, " ");
}

TEST_CASE("connectives bind in their order, in every spelling") {
  const std::string start = three_reals + "condition 1: ";
  const std::string shape = "[<=> a < 1 [=> [or b < 2 [and c < 3 [not a < 4 < b]]] b < 5 c < 6]]";
  for (const char* formula :
       {"a<1 <=> b<2 or c<3 and not a<4<b => b<5 => c<6", "a<1⇔b<2∨c<3∧¬a<4<b⇒b<5⇒c<6",
        "a<1 ⟺ b<2 or c<3 and not a<4<b ⟹ b<5 ==> c<6",
        R"(a<1 \iff b<2 \lor c<3 \wedge \neg a<4<b \implies b<5 \Rightarrow c<6)",
        "a<1 <=>\n b<2 or # why\n\n c<3 and\n not\n a<4<b =>\n b<5 ⇒\n c<6",
        "((a<1) <=> ((b<2 or (c<3 and not (a<4<b))) => b<5 => c<6))"}) {
    CAPTURE(formula);
    CHECK(shape_of(start + formula) == shape);
  }
  CHECK(shape_of(start + "(a + 1)(b) > 0 and ((a) > 0 or (b)^2 > 0)") ==
        "[and (a + 1)(b) > 0 [or (a) > 0 (b)^2 > 0]]");
}

TEST_CASE("a declared name wins over a word of logic, and the signs still work") {
  const std::string names =
      "param or = 2; param and = 3; param not = 5; param vee = 7\nlet if(a, b, c) = a + b + c\n";
  const BoundSystem old =
      bound_text(names + "condition 1: not if(1, 2, 3) > 2 or and \\vee or\ncondition 2: 1 > 0");
  CHECK(text_of(old.conditions.at(0).claim.links) == "30>168");

  const std::string signs = names + three_reals + "condition 1: ¬ a > or ∨ b > 0 ∧ c > 0";
  CHECK(shape_of(signs) == "[∨ [¬ a > or] [∧ b > 0 c > 0]]");
  CHECK(shape_of(to_text(*bound_text(signs).system)) == shape_of(signs));
  CHECK(shape_of(three_reals + "condition 1: a > 0 or b > 0\nsection\nreal or\nend") ==
        "[or a > 0 b > 0]");
  CHECK(shape_of("integer n\ncondition 1: n!=0") == "n != 0");
}

TEST_CASE("a top-level and becomes several links, unless that would change the verdict") {
  const auto links = [](const std::string& formula) {
    return text_of(bound_text(three_reals + "condition 1: " + formula).conditions[0].claim.links);
  };
  CHECK(links("0 < a < 1 and (not b <= c and (a = 1 or b = 1))") == "0<a a<1 b>c formula");
  CHECK(links("not not a != b") == "a!=b");
  CHECK(links("not 0 < a < 1") == "formula");
  CHECK(links("0 < a < 1/a") == "0<a a<1/a");
  CHECK(links("a != 0 and 1/a > 0") == "formula");

  const auto assumed = [](const std::string& formula) {
    return text_of(bound_text(three_reals + "assume " + formula + "\ncondition 1: a > 0")
                       .conditions[0]
                       .claim.assumptions);
  };
  CHECK(assumed("1/a > 0 and b > 0") == "1/a>0 b>0");
  CHECK(assumed("1/a > 0 and b > 0 and 1/c > 0") == "b>0 formula");
}

TEST_CASE("assumptions have names and sources, which read back") {
  const std::string file = three_reals +
                           "assume fit \"n fits: \\\"so\\\"\": 0 < a < 1\nassume c > 0\n"
                           "assume \"Lemma 2\": a < b\nassume 3.1-b':\n b < 2 or a > 0\n"
                           "assume b-1 < 7\ncondition 1: a > 0";
  for (const std::string& text : {file, to_text(*bound_text(file).system)}) {
    const BoundSystem bound = bound_text(text);
    std::vector<std::string> headings;
    for (const Assumption* assumption : bound.assumed_by(bound.conditions[0])) {
      headings.push_back(assumption->name + "|" + assumption->source);
    }
    CHECK(headings == std::vector<std::string>{"fit|n fits: \"so\"", "fit|n fits: \"so\"",
                                               "|Lemma 2", "3.1-b'|", "|"});
  }
  CHECK_NOTHROW(bound_text(three_reals + repeated("section\nassume f: a > 0\nend\n", 2) +
                           "condition 1: a > 0"));
}

TEST_CASE("an if needs only its branch, but a call needs every argument") {
  const auto sign_at_zero = [](const std::string& term) {
    const BoundSystem bound =
        bound_text("real x\nlet safe(t) = if(x = 0, 1, t)\ncondition 1: " + term + " > 0");
    return sign_of(substitute(bound.conditions[0].claim.links[0].left, {{Expr::variable("x"), 0}}));
  };
  CHECK(sign_at_zero("if(x = 0, 1, 1/x)") == Signs::positive);
  CHECK(sign_at_zero("if(x = 0 or 1/x > 0, -1, 1/x)") == Signs::negative);
  CHECK(sign_at_zero("if(1/x > 0, 1, 1)") == Signs::none);
  CHECK(sign_at_zero("safe(x - 1)") == Signs::positive);
  CHECK(sign_at_zero("safe(1/x)") == Signs::none);
}

TEST_CASE("faulty logic is refused at the fault") {
  const std::array<const char*, 3> cases[] = {
      {"condition 1: a = 1 or 2", "f:2:23", "x = 1 or x = 2"},
      {"condition 1: a and b > 0", "f:2:14", "'and' needs a comparison"},
      {"condition 1: not a", "f:2:18", "'not' needs a comparison"},
      {"condition 1: 0 <= a => 1", "f:2:24", "the relations are"},
      {"condition 1: a > 0 or", "f:2:22", "ends here"},
      {"condition 1: a > 0 or\ncondition 2: a > 0", "f:2:22", "ends here"},
      {"condition 1: a > 0\n or b > 0", "f:3:2", "only after"},
      {"condition 1: a > 0 or or b > 0", "f:2:23", "not 'or'"},
      {"condition 1: a > 0 not b > 0", "f:2:20", "not 'not'"},
      {"condition 1: a > 0 <=> b > 0 <=> c > 0", "f:2:30", "two readings"},
      {"condition 1: (a > 0) + 1 > 0", "f:2:14", "if(F, 1, 0)"},
      {"condition 1: (a > 0) = (b > 0)", "f:2:14", "<=>"},
      {"condition 1: abs((a > 0)) > 0", "f:2:18", "a number is needed"},
      {"let f = (a > 0)", "f:2:9", "a number is needed"},
      {"let f = a > 0", "f:2:11", "only a condition"},
      {"real x in [0, (a > 0)]", "f:2:15", "a number is needed"},
      {"condition 1: if(a, 1, 2) > 0", "f:2:17", "'if' needs a comparison"},
      {"condition 1: if(a > 0, 1) > 0", "f:2:14", "3 arguments, not 2"},
      {"condition 1: if(a > 0, b > 0, c > 0)", "f:2:26", "only a condition"},
      {"condition 1: if a > 0 then b > 0", "f:2:14", "if(F, a, b)"},
      {"condition 1: a > 0 && b > 0", "f:2:20", "write 'and'"},
      {"condition 1: a > 0 || b > 0", "f:2:20", "'or'"},
      {"condition 1: !(a > 0)", "f:2:14", "write 'not'"},
      {"condition 1: a > 0 -> b > 0", "f:2:21", "write =>"},
      {"condition 1: a > 0 OR b > 0", "f:2:20", "the connectives are"},
      {"assume fit \"source\" a > 0", "f:2:21", "expected ':'"},
      {"assume fit: a > 0\nsection\nassume fit: b > 0\nend", "f:4:8", "already an assumption"}};
  for (const auto& entry : cases) {
    const std::string error = error_of([&] { bound_text(three_reals + entry[0]); });
    CAPTURE(entry[0], error);
    CHECK(error.starts_with(entry[1]));
    CHECK(error.find(entry[2]) != std::string::npos);
  }
}

TEST_CASE("logic may be long, and its nesting has a limit") {
  const std::string start = three_reals + "condition 1: ";
  CHECK_NOTHROW(bound_text(start + repeated("a > 0 => b > 0 or ", 3000) + "c > 0"));
  // Written with and, or and not, this has 2^150 comparisons.
  CHECK_NOTHROW(bound_text(start + repeated("a > 0 <=> (", 150) + "b > 0" + repeated(")", 150)));
  CHECK_THROWS_AS(bound_text(start + repeated("not ", 300) + "a > 0"), TooLarge);
  CHECK_THROWS_AS(bound_text(start + repeated("a > 0 or (", 300)), TooLarge);
  CHECK_THROWS_AS(bound_text(start + repeated("if(", 300)), TooLarge);
}

TEST_CASE("the antecedents of a formula are those of the implications that it asserts") {
  const BoundSystem bound = bound_text(
      three_reals + "condition 1: (a<1 => a<2 => (a<3 => b>0)) and not (a<4 => b>0) and " +
      "((a<5 => a<6) => b>0)");
  std::vector<std::string> texts;
  for (const syntax::Node* node : antecedents_of(bound.system->conditions[0].formula)) {
    texts.push_back(to_text(*node));
  }
  CHECK(texts == std::vector<std::string>{"a < 1", "a < 2", "a < 3", "a < 5 => a < 6"});
}

TEST_CASE("a binder is read, printed and lowered with its name in scope") {
  const BoundSystem bound =
      bound_text("param i = 100\ninteger n\nlet f(t) = t + i\ncondition 1: n > 0");
  const Scope scope(*bound.system);
  const syntax::KnownNames names = scope.known_names(top_level);
  const auto parsed = [&](const std::string& text) {
    return syntax::parse_expression(syntax::Lexer(text, {}).all(), names);
  };
  const std::pair<const char*, int> cases[] = {
      {"sum(i in 1..n, f(i)) + i", 406},
      {"sum(i in 1..n, sum(i in 1..i, i))", 10},
      {"prod(k in {2, 5, 2}, k + n)", 40},
      {"sum(k in (n + 1)..n, 1/0)", 0},
      {"if(forall(k in 1..n, exists(j in 0..n, j < k and j + 1 >= k)), 1, 2)", 1},
      {"if(not exists(k in 1..n, k^2 = 4), 1, 2)", 2}};
  for (const auto& entry : cases) {
    const syntax::Node node = parsed(entry.first);
    CHECK(to_text(node) == entry.first);
    CHECK(substitute(bound.lower(node), {{Expr::variable("n"), 3}}) == Expr(entry.second));
  }
  const syntax::Node open = parsed("sum(i in 1..i, sum(k in 1..n, k f(i)))");
  std::vector<std::string> free;
  for (const syntax::Node* name : free_names(open)) {
    free.push_back(name->text);
  }
  CHECK(free == std::vector<std::string>{"i", "n", "f"});
  CHECK_THROWS_AS(parsed("sum(k in 1..n, k) + k"), InputError);
}

}  // namespace
}  // namespace proviso::testing
