#include "report/value.hpp"

#include "number/decimal.hpp"
#include "report/numbers.hpp"
#include "support/text.hpp"

namespace proviso::report {

std::string value_text(const Evaluation& evaluation, int digits) {
  const Value& value = evaluation.value;
  const std::string culprit =
      printable(evaluation.culprit ? evaluation.culprit->text : "the expression");
  if (value.enclosure.defined == Defined::nowhere) {
    return "undefined: " + culprit + " has no value\n";
  }
  if (value.enclosure.defined == Defined::perhaps) {
    return "unknown: it was not settled whether " + culprit + " has a value\n";
  }
  if (!value.exact) {
    return number_text(value.enclosure.value, std::nullopt, digits) + "\n";
  }
  constexpr std::int64_t longest_exact_bits = 4000;
  const std::string decimal = to_decimal(*value.exact, digits, Rounding::nearest);
  const bool ends = round_to_digits(*value.exact, digits, Rounding::nearest) == *value.exact;
  if (value.exact->bits() > longest_exact_bits + 4 * std::int64_t{digits}) {
    return (ends ? "" : "≈") + decimal + "\n";
  }
  const std::string exact = to_exact_text(*value.exact);
  const bool is_fraction = exact.find('/') != std::string::npos;
  return exact + (!is_fraction ? "" : (ends ? " = " : " ≈ ") + decimal) + "\n";
}

Json value_json(const Evaluation& evaluation, int digits) {
  const Value& value = evaluation.value;
  Json json = Json::object({{"schema", json_schema}});
  if (value.enclosure.defined == Defined::everywhere) {
    return json.set("value", enclosure_json(value.enclosure.value, value.exact, digits));
  }
  json.set("verdict", value.enclosure.defined == Defined::nowhere ? "undefined" : "unknown");
  if (evaluation.culprit) {
    json.set("subexpression", evaluation.culprit->text);
  }
  return json;
}

}  // namespace proviso::report
