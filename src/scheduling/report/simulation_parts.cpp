#include "scheduling/report/simulation_parts.hpp"

#include "number/decimal.hpp"
#include "report/numbers.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "support/text.hpp"

namespace proviso::report {

std::string real_text(const schedule::Real& value) {
  const Quantity quantity = value.quantity();
  return number_text(quantity.enclosure, quantity.exact);
}

std::string equals_text(const schedule::Real& value) {
  const Quantity quantity = value.quantity();
  if (!quantity.exact || quantity.exact->bits() > 64) {
    return equation_text("", number_text(quantity.enclosure, quantity.exact)).substr(1);
  }
  const std::string exact = to_exact_text(*quantity.exact);
  if (exact.find('/') == std::string::npos) {
    return "= " + exact;
  }
  return "= " + exact + " ≈ " + to_decimal(*quantity.exact, 7, Rounding::nearest);
}

Json real_json(const schedule::Real& value) {
  const Quantity quantity = value.quantity();
  return enclosure_json(quantity.enclosure, quantity.exact);
}

std::string parameter_text(const Expr& value) {
  return value.is_number() ? to_exact_text(value.number()) : to_string(value);
}

std::string algorithm_text(const schedule::Parameters& parameters) {
  const std::string machines = "m = " + std::to_string(parameters.machines);
  if (parameters.lock) {
    return machines + ", lock = " + to_string(*parameters.lock);
  }
  return machines + ", alpha = " + parameter_text(parameters.alpha) +
         ", lambda = " + parameter_text(parameters.lambda);
}

Json algorithm_json(const schedule::Parameters& parameters) {
  Json json = Json::object({{"m", std::to_string(parameters.machines)},
                            {"alpha", parameter_text(parameters.alpha)},
                            {"lambda", parameter_text(parameters.lambda)}});
  if (parameters.lock) {
    json.set("lock", to_string(*parameters.lock));
  }
  return json;
}

Json instance_json(const schedule::Instance& instance) {
  Json jobs = Json::array();
  for (const schedule::Job& job : instance) {
    jobs.push(Json::object({{"release", release_text(job)}, {"size", size_text(job)}}));
  }
  return jobs;
}

std::string instance_text(const schedule::Instance& instance) {
  std::vector<std::pair<int, std::string>> runs;
  for (const schedule::Job& job : instance) {
    const std::string text = "(" + release_text(job) + ", " + size_text(job) + ")";
    if (runs.empty() || runs.back().second != text) {
      runs.emplace_back(0, text);
    }
    ++runs.back().first;
  }
  std::vector<std::string> pieces;
  pieces.reserve(runs.size());
  for (const auto& [count, text] : runs) {
    pieces.push_back(count == 1 ? text : std::to_string(count) + " of " + text);
  }
  return joined(pieces, "; ");
}

std::string with_commas(const Rational& count) {
  std::string digits = count.to_string();
  for (std::size_t end = digits.size(); end > 3; end -= 3) {
    digits.insert(end - 3, ",");
  }
  return digits;
}

std::string counted(const Rational& count, const std::string& noun) {
  return with_commas(count) + " " + noun + (count == 1 ? "" : "s");
}

}  // namespace proviso::report
