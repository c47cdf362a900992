#include "optimize/runs.hpp"

#include "expr/constant.hpp"
#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "language/read.hpp"
#include "support/text.hpp"

namespace proviso::testing {

std::string small_system(const std::string& lines) {
  std::string text;
  std::string declared;
  int count = 0;
  for (const std::string& line : split_at(lines, ';')) {
    const bool declares = line.starts_with("real ") || line.starts_with("integer ");
    declared += declares ? line.substr(0, line.find(" in ")) : "";
    text += declares || line.starts_with("assume ") ? ""
                                                    : "condition " + std::to_string(++count) + ": ";
    text.append(line).append("\n");
  }
  for (const std::string name : {"x", "y", "z"}) {
    text += declared.find(" " + name) == std::string::npos ? "param " + name + " = 0\n" : "";
  }
  return text;
}

Json optimized(const std::string& file, const std::string& flags, int status,
               const std::string& input) {
  std::vector<std::string> words = split_at(flags, ' ');
  words.insert(words.begin(), {"optimize", file, "--format", "json"});
  const RunResult run = run_proviso(words, {.input = input});
  CAPTURE(input, flags, run.out, run.err);
  REQUIRE(run.status == status);
  Json report = run.json();
  const Json* rows = report.find("rows");
  for (const Json& row : rows != nullptr ? rows->items() : std::vector{report}) {
    if (const Json* command = row.find("check")) {
      const std::string script = R"(proviso() { "$0" "$@"; }; )" + command->text();
      CHECK(run_process({"sh", "-c", script, build_path("proviso")}, {.input = input}).status == 0);
    }
  }
  return report;
}

void check_encloses(const Json& enclosure, const std::string& value, int digits) {
  CAPTURE(enclosure.dump(), value);
  const auto lower = Rational::parse(enclosure.at("lower").text());
  const auto upper = Rational::parse(enclosure.at("upper").text());
  REQUIRE((lower && upper));
  const Expr exact = read_expression(value, {});
  CHECK(within(sign_of(exact - Expr(*lower)), Signs::nonnegative));
  CHECK(within(sign_of(Expr(*upper) - exact), Signs::nonnegative));
  const Expr size = exact == Expr(0) ? 1 : abs(exact);
  CHECK(within(sign_of(size * pow(Rational(10), -digits) - Expr(*upper - *lower)),
               Signs::nonnegative));
}

std::string words_in(const Json& array) {
  std::vector<std::string> words;
  for (const Json& item : array.items()) {
    words.push_back(item.text());
  }
  return joined(words, " ");
}

}  // namespace proviso::testing
