// The interval test vectors of ITF1788 (Nehmeier and Kiesner, Apache 2.0), which give the
// narrowest result in doubles. They are not shipped.

#include <cmath>
#include <cstdlib>
#include <fstream>
#include <map>
#include <sstream>

#include "expr/evaluate.hpp"
#include "expr/function.hpp"
#include "helpers/catch.hpp"
#include "helpers/paths.hpp"

namespace proviso {
namespace {

// Enough for sums of doubles to be exact, so that only the last rounding counts.
constexpr Precision vector_precision = 2200;

/// Nothing stands for the empty set.
std::optional<Interval> read_interval(const std::string& text) {
  if (text.find(',') == std::string::npos) {
    return text == "entire" ? std::optional(Interval::whole(vector_precision)) : std::nullopt;
  }
  const auto end = [](const char* digits) {
    const double value = std::strtod(digits, nullptr);
    return std::isinf(value) ? std::nullopt : std::optional(Rational::from_double(value));
  };
  return Interval(end(text.c_str()), end(text.c_str() + text.find(',') + 1), vector_precision);
}

std::optional<Expr> formula_of(const std::string& name, const std::string& line) {
  const Expr a = Expr::variable("a");
  const Expr b = Expr::variable("b");
  if (name == "pown") {
    return pow(a, std::stoi(line.substr(line.find(']') + 1)));
  }
  if (const Function* function = find_function(name)) {
    return function->arity == 1 ? (*function)(a) : (*function)(a, b);
  }
  static const std::map<std::string, Expr> formulas{
      {"neg", -a},          {"add", a + b},
      {"sub", a - b},       {"mul", a * b},
      {"div", a / b},       {"recip", 1 / a},
      {"sqr", a * a},       {"fma", a * b + Expr::variable("c")},
      {"pow", pow(a, b)},   {"exp2", pow(2, a)},
      {"exp10", pow(10, a)}};
  const auto found = formulas.find(name);
  return found == formulas.end() ? std::nullopt : std::optional(found->second);
}

// Whether the line was a vector for an operation that Proviso has.
bool check_vector(const std::string& line) {
  std::string name;
  std::istringstream(line) >> name;
  const bool is_bare =
      line.find("]_") == std::string::npos && line.find("nai") == std::string::npos;
  const auto formula =
      is_bare && line.find('=') != std::string::npos ? formula_of(name, line) : std::nullopt;
  if (!formula) {
    return false;
  }
  std::vector<Interval> box;
  std::optional<Interval> expected;
  for (auto open = line.find('['); open != std::string::npos; open = line.find('[', open + 1)) {
    expected = read_interval(line.substr(open + 1, line.find(']', open) - open - 1));
    if (open < line.find('=')) {
      if (!expected) {
        return false;
      }
      box.push_back(*expected);
    }
  }
  const Enclosure result = Evaluator({&*formula, 1}, {"a", "b", "c"})(box, vector_precision)[0];
  CAPTURE(line, result.value);
  // The standard's pow leaves out 0^0 and every negative base.
  const bool wider_domain = name == "pow" && box[0].signs() != Signs::positive;
  if (!expected) {
    CHECK((wider_domain || result.defined == Defined::nowhere));
    return true;
  }
  const double low = result.value.lower_double();
  const double high = result.value.upper_double();
  CHECK(result.defined != Defined::nowhere);
  CHECK((low <= expected->lower_double() && expected->upper_double() <= high));
  // These two mention their argument twice, in opposite directions.
  const bool overestimates = (name == "tan" || name == "cosh") && !box[0].is_point();
  if (!wider_domain && !overestimates) {
    CHECK(low >= std::nextafter(expected->lower_double(), -INFINITY));
    CHECK(high <= std::nextafter(expected->upper_double(), INFINITY));
  }
  return true;
}

TEST_CASE("enclosures contain the results of ITF1788, and are as narrow", "[optional]") {
  std::ifstream file(testing::shared_path("ieee1788/libieeep1788_elem.itl"));
  int vectors = 0;
  for (std::string line; std::getline(file, line);) {
    vectors += check_vector(line) ? 1 : 0;
  }
  WARN(vectors << " vectors checked");
  CHECK(vectors > 2000);
}

}  // namespace
}  // namespace proviso
