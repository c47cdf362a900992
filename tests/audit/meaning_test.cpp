#include "audit/audit.hpp"
#include "audit/power_laws.hpp"
#include "expr/algebra.hpp"
#include "helpers/catch.hpp"
#include "language/load.hpp"
#include "support/random.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using audit::Agreement;

audit::Audit audited(const std::string& paper, const std::string& against = {}) {
  audit::AuditOptions options;
  if (!against.empty()) {
    options.against = parse_system(decode_source("paper.cond", against));
  }
  return audit::audit_paper(
      "paper.tex",
      latex::read_document(decode_source("paper.tex", paper), audit::reading_options(options),
                           latex::Files::none),
      options);
}

std::string stated(const std::string& formula, const std::string& id = "1") {
  return "\\[" + formula + "\\tag{Condition " + id + "}\\]\n";
}

std::string listed(const std::vector<std::string>& formulas) {
  std::string text = "\\begin{align}";
  for (std::size_t i = 0; i < formulas.size(); ++i) {
    text += formulas[i] + "\\tag{Condition " + std::to_string(i + 1) + "}\\\\";
  }
  return text + "\\end{align}";
}

Agreement agreement_of(const std::string& first, const std::string& second) {
  return audited(stated(first) + stated(second)).agreement;
}

Rational value_at(const Point& point, const std::string& name) {
  for (const Coordinate& coordinate : point) {
    if (coordinate.name == name && coordinate.exact && coordinate.exact->is_number()) {
      return coordinate.exact->number();
    }
  }
  throw std::out_of_range("the point has no rational " + name);
}

TEST_CASE("tags and labels name conditions, and prose does not") {
  const auto id_in = [](const std::optional<audit::ConditionName>& name) {
    return name ? name->id : "";
  };
  const audit::TagPattern standard;
  for (const auto& [tag, id] :
       std::map<std::string, std::string>{{"Condition 10", "10"},
                                          {"(condition 7b)", "7b"},
                                          {"Cond. (S1)", "S1"},
                                          {"Condition 1 for m=3", "1m3"},
                                          {"Condition 2 (m = 3, k = 2)", "2m3k2"},
                                          {"Condition 4: short chains", "4"},
                                          {"Condition 5'", "5'"},
                                          {"by Condition 3", ""},
                                          {"Conditions 3", ""},
                                          {"Condition 3 and 4", ""},
                                          {"since x=3", ""},
                                          {"Condition", ""}}) {
    CHECK(id_in(standard.in_tag(tag)) == id);
  }
  for (const auto& [label, id] :
       std::map<std::string, std::string>{{"cond:3", "3"},
                                          {"eq:cond3", "3"},
                                          {"condition:gamma'", "gamma'"},
                                          {"eq:conditional", ""},
                                          {"eq:second", ""},
                                          {"eq:boundary_condition", ""}}) {
    CHECK(id_in(standard.in_label(label)) == id);
  }
  CHECK(id_in(audit::TagPattern("C([0-9]+)").in_tag("C12")) == "12");
  CHECK(id_in(audit::TagPattern("C[0-9]+").in_tag("C12")) == "C12");
  CHECK(id_in(audit::TagPattern("Constraint").in_tag("Constraint 2 for m=3")) == "2m3");
  CHECK(id_in(audit::TagPattern("C([0-9]+)").in_tag("Condition 1")).empty());
  CHECK_THROWS_AS(audit::TagPattern("C("), InputError);

  const audit::Audit found =
      audited(R"(\[a<1\label{cond:x}\tag{Condition 1}\] \[b<1\label{cond:y}\tag{$*$}\])"
              R"(\[a<2\tag{\ref{cond:x}}\] \[c<1\tag{since $a<1$}\])");
  REQUIRE(found.conditions.size() == 2);
  CHECK((found.conditions[0].id == "1" && found.conditions[0].agreement == Agreement::differ));
  CHECK(found.conditions[1].id == "y");
  CHECK(found.others.size() == 1);
}

TEST_CASE("statements with one meaning agree") {
  for (const auto& example : std::vector<std::pair<std::string, std::string>>{
           {R"(\frac m2 - 1 \ge m\alpha)", R"(2 + 2\alpha m - m \le 0)"},
           {R"(\frac\gamma\alpha > m)", R"(\gamma > m\alpha)"},
           {R"(\frac{a}{1+x^2} \le b)", R"(a \le b + bx^2)"},
           {R"(\sqrt2 x \le \sqrt2 y)", R"(x \le y)"},
           {R"(kx \le ky)", R"(x \le y)"},
           {R"(0 < a \le b)", R"(b \ge a \text{ and } a > 0)"},
           {R"(x^2 \le 4)", R"(x \le 2)"},
           {R"(\sqrt x \le 2)", R"(x \le 4)"},
           {R"(\ln x \le 0)", R"(x \le 1)"},
           {R"(\ln(4xy) \le z)", R"(\ln x + \ln y + 2\ln 2 \le z)"},
           {R"(\lambda^{0.24}\lambda^{-4.5} a > 1)", R"(a > \lambda^{4.26})"},
           {R"(\sqrt{xy}\, x \le e^{a+b})", R"(x^{3/2} e^{-a} \le e^b/\sqrt y)"},
           {R"(4^k x \le 1)", R"(2^{2k+1} x \le 2)"},
           {R"(\ln(xy) \le z)", R"(xy \le e^z)"},
           {R"(2x < y \text{ or } e^z \ge z^5)", R"(z^5 \le e^z \lor x < y/2)"},
           {R"(\neg(x < 1 \land y < 1))", R"(y \ge 1 \lor x \ge 1)"},
           {R"(x \le 1 \lor x \le 2)", R"(x \le 2)"},
           {R"(x < 1 \lor \frac{1}{x-1} > 1)", R"(x < 2)"},
           {R"(2x = y)", R"(y - 2x = 0)"},
           {R"(\frac{x}{m-1} \le 1 \text{ for } m \ge 2)", R"(x \le m - 1)"}}) {
    CAPTURE(example.first, example.second);
    CHECK(agreement_of(example.first, example.second) == Agreement::agree);
  }
}

TEST_CASE("the slightest difference in meaning is found") {
  for (const auto& example : std::vector<std::pair<std::string, std::string>>{
           {R"(x \le 0.4817)", R"(x < 0.4817)"},
           {R"(x^2 \le 2)", R"(x^2 < 2)"},
           {R"(x \le y)", R"(-x \le -y)"},
           {R"(x \le y)", R"(x = y)"},
           {R"(x < 1 \lor y < 1)", R"(x < 1 \land y < 1)"},
           {R"(x < 1 \lor y < 1)", R"(x < 1 \lor y \le 1)"},
           {R"(0 < a \le b \le 1)", R"(0 < a \le b)"},
           {R"(\frac{x}{m-1} \le 1)", R"(x \le m - 1)"},
           {R"((2+4^{-17.75}\alpha)\gamma > 1)", R"((2+4^{-18.75}\alpha)\gamma > 1)"},
           {R"(x \le \pi)", R"(x \le 3.14159265358979)"},
           {R"(\lfloor x \rfloor \le y)", R"(\lceil x \rceil \le y)"},
           {R"(\alpha_f \le 1)", R"(\alpha_s \le 1)"},
           // A lost factor or term is not taken for the case m = 1 or y = 0.
           {R"(m\alpha \le 1)", R"(\alpha \le 1)"},
           {R"(x + y \le 1)", R"(x \le 1)"}}) {
    CAPTURE(example.first, example.second);
    CHECK(agreement_of(example.first, example.second) == Agreement::differ);
  }
}

TEST_CASE("the laws of powers are used only where the bases are positive") {
  const Expr x = Expr::variable("x");
  const auto is_same_from = [&](const End& lower) {
    const audit::Pair pair{{{"x", false, lower, {}, {}}},
                           {},
                           {{sqrt(x * x), Relation::less, 1}},
                           {{x, Relation::less, 1}}};
    const audit::Pair simpler = audit::with_power_laws(pair).value_or(pair);
    return Algebra().equal(simpler.first[0].left, simpler.second[0].left);
  };
  CHECK(is_same_from({0, true}));
  CHECK(!is_same_from({-2}));
}

TEST_CASE("a comparison that runs out of time is unknown") {
  audit::AuditOptions options;
  options.prove.deadline = Deadline::after({});
  const auto source = decode_source("paper.tex", stated(R"(x^2 \le 4)") + stated(R"(x \le 2)"));
  const audit::Audit found = audit::audit_paper("paper.tex", latex::read_document(source), options);
  CHECK(found.agreement == Agreement::unknown);
  CHECK(found.conditions[0].undecided.size() == 1);
}

TEST_CASE("a witness separates the statements, as exact arithmetic confirms") {
  const int seed = GENERATE(range(0, 40));
  Random random(static_cast<std::uint64_t>(seed));
  const std::int64_t a = random.integer(1, 50);
  const std::int64_t b = random.integer(1, 50);
  const std::int64_t c = random.integer(1, 1000);
  const std::int64_t scale = random.integer(2, 9);
  const auto text = [](std::int64_t p, std::int64_t q, std::int64_t r) {
    return std::to_string(p) + "xy + " + std::to_string(q) + "y^2 \\le " + std::to_string(r);
  };
  CAPTURE(seed);
  CHECK(agreement_of(text(a, b, c), text(scale * a, scale * b, scale * c)) == Agreement::agree);

  const audit::Audit found = audited(stated(text(a, b, c)) + stated(text(a, b, c + 1)));
  REQUIRE(found.conditions[0].differences.size() == 1);
  const audit::Difference& difference = found.conditions[0].differences[0];
  const Rational x = value_at(difference.point, "x");
  const Rational y = value_at(difference.point, "y");
  const Rational left = a * x * y + b * y * y;
  CHECK(difference.holds == 1);
  CHECK((x > 0 && y > 0 && left > c && left <= c + 1));
}

TEST_CASE("one value is inferred for a whole display") {
  const std::string general =
      stated(R"(\frac m2 - 1 - m(m-1)\alpha \ge 0)") + stated(R"(1 - (m-1)\alpha \ge 0)", "2");
  // The first row fits both m = 3 and m = 4.
  for (const int m : {3, 4}) {
    const audit::Audit found =
        audited(general +
                listed({R"(\frac12 - 6\alpha \ge 0)", std::to_string(m - 1) + R"(\alpha \le 1)"}));
    CHECK(found.agreement == Agreement::agree);
    CHECK(found.conditions[0].statements[1].special_case == audit::Values{{"m", m}});
  }
  CHECK(audited(general + listed({R"(\frac12 - 6\alpha \ge 0)", R"(4\alpha \le 1)"})).agreement ==
        Agreement::differ);
  CHECK(audited(general + stated(R"(999\alpha \le 1)", "2")).agreement == Agreement::agree);
  CHECK(audited(general + stated(R"(2.5\alpha \le 1)", "2")).agreement == Agreement::differ);
  CHECK(audited(general + R"(\begin{align}3\alpha \le 1\tag{Condition 2}\\)"
                          R"(\alpha < 1\tag{Condition 9 for m=3}\end{align})")
            .agreement == Agreement::differ);
  CHECK(agreement_of(R"(2^k x \le 1)", R"(8x \le 1)") == Agreement::agree);
}

TEST_CASE("a paper is compared with the logic of a condition file") {
  const std::string file = "real x, y in [0, 9]\ncondition 1: x > 1 => y <= if(x > 1, 2, 0)";
  CHECK(audited(stated(R"(x \le 1 \text{ or } y \le 2)"), file).agreement == Agreement::agree);
  CHECK(audited(stated(R"(x < 1 \text{ or } y \le 2)"), file).agreement == Agreement::differ);
}

TEST_CASE("a condition file gives ranges, defaults and definitions") {
  const std::string file =
      "integer m in 4..inf; param alpha = 1/(4m^2); param lambda = 16; let low = 1 - alpha\n"
      "condition 1: sqrt(lambda) alpha <= m - 1; condition 2: alpha <= 1; condition 3: m > 1";
  const audit::Audit found =
      audited(stated(R"(\frac{4\alpha}{m-1} \le 1)") + stated(R"(\mathit{low} \ge 0)", "2") +
                  stated("x < 1", "4"),
              file);
  CHECK(found.agreement == Agreement::agree);
  CHECK(found.conditions[0].statements[0].defaults == std::vector<std::string>{"lambda"});
  CHECK(found.only_in_paper == std::vector<std::string>{"4"});
  CHECK(found.only_in_against == std::vector<std::string>{"3"});

  // Both hold at the default alpha, and still they differ.
  const audit::Audit slip = audited(stated(R"(5\alpha \le m - 1)"), file);
  REQUIRE(slip.agreement == Agreement::differ);
  const Rational m = value_at(slip.conditions[0].differences[0].point, "m");
  CHECK((m.is_integer() && m >= 4));
  CHECK(audited(stated(R"(2\alpha \le 1)"), file).agreement == Agreement::agree);
}

TEST_CASE("the emitted file has every meaning, and reads back") {
  const std::string paper = stated(R"(\frac12 m\alpha \le e^{-\gamma'})") +
                            stated(R"(m\alpha \le 2e^{-\gamma'})") + stated("x < 1", "2") +
                            stated("x < 2", "2") + stated(R"(\sum x < 1)", "3") +
                            stated(R"(m x < 1)", "4 for m=3") +
                            stated(R"(x < y \text{ and } y < 2 \quad\text{for } x \ge 1)", "5");
  const std::string text = audit::condition_file(audited(paper));
  const auto system = parse_system(decode_source("emitted.cond", text));
  std::vector<std::string> conditions;
  for (const Condition& condition : system->conditions) {
    conditions.push_back(condition.id + ": " + to_text(condition.formula));
  }
  CHECK(joined(conditions, "; ") ==
        "1: (1/2)m alpha <= e^-gamma'; 2: x < 1; 2-2: x < 2; 4m3: 3x < 1; 5_1: x < y; 5_2: y < 2");
  CHECK(system->assumptions.size() == 1);
  CHECK(system->premises.size() == 1);
  for (const Declaration& declaration : system->declarations) {
    CHECK((declaration.kind == Declaration::Kind::param && !declaration.value));
  }
  const audit::Audit again = audited(paper, text);
  CHECK(again.only_in_paper == std::vector<std::string>{"3"});
  CHECK(again.conditions.back().agreement == Agreement::agree);
}

}  // namespace
}  // namespace proviso
