#include "scheduling/crosscheck/subject.hpp"

#include <algorithm>
#include <array>
#include <cctype>

#include "language/constants.hpp"

namespace proviso::crosscheck {
namespace {

const BoundName& required_name(const BoundSystem& bound, const std::string& name,
                               const std::string& example) {
  const BoundName* found = bound.find(name);
  if (found == nullptr || (name == "ratio" && found->declared->kind != Declaration::Kind::result)) {
    throw InputError("cross-validation needs " + std::string(name == "ratio" ? "a result '" : "'") +
                         name + "', which " + bound.system->file + " does not declare",
                     {}, "declare it outside any section, such as: " + example);
  }
  return *found;
}

Expr single_value_of(const BoundSystem& bound, const BoundName& name) {
  Expr value = substitute(name.value, single_values(bound.variables));
  if (!value.is_constant()) {
    const std::string& variable = value.variables().front();
    throw InputError("'" + variable + "' has a range, and a simulation needs one value for it",
                     name.declared->position, "write --set " + variable + "=VALUE");
  }
  return value;
}

/// Whether the range and the assumptions of m have a point with m <= `limit` for certain.
bool reaches_down_to(const BoundSystem& bound, const Expr& m, int limit,
                     const ProveOptions& options) {
  Claim claim = bound.claim_of({{m, Relation::greater, limit}});
  claim.assumptions.push_back({m, Relation::greater_equal, 1});
  ProveOptions plain = options;
  plain.pointwise = plain.margins = plain.keep_evidence = false;
  try {
    return decide(claim, plain).verdict == Verdict::fails;
  } catch (const EmptyRange&) {
    return false;
  }
}

int machines_in(const Expr& value, const BoundName& m) {
  if (!value.is_number() || !value.number().is_integer() || value.number() < 1 ||
      value.number() > max_machines) {
    throw InputError("cross-validation needs a whole number m from 1 to " +
                         std::to_string(max_machines) + ", not " + to_string(value),
                     m.was_set ? Position{} : m.declared->position);
  }
  return static_cast<int>(value.number().to_int64().value());
}

int least_machines(const BoundSystem& bound, const BoundName& m, ProveOptions options) {
  if (m.written.kind != Declaration::Kind::integer) {
    return machines_in(single_value_of(bound, m), m);
  }
  // Without m there is nothing to report, and these claims are tiny.
  options.deadline = {};
  if (!reaches_down_to(bound, m.value, max_machines, options)) {
    throw InputError("cross-validation needs an m from 1 to " + std::to_string(max_machines) +
                         ", and found none in the range of m",
                     m.was_set ? Position{} : m.declared->position);
  }
  int low = 1;
  for (int high = max_machines; low < high;) {
    const int middle = (low + high) / 2;
    if (reaches_down_to(bound, m.value, middle, options)) {
      high = middle;
    } else {
      low = middle + 1;
    }
  }
  return low;
}

bool speaks_of_sleepy(std::string text) {
  if (text == "The paper's lemmas on critical jobs" ||
      text == "The paper's lemmas on wasted work") {
    return true;
  }
  std::ranges::transform(text, text.begin(), [](unsigned char letter) {
    return static_cast<char>(std::toupper(letter));
  });
  return text.find("SLEEPY") != std::string::npos;
}

}  // namespace

bool is_about_sleepy(const BoundSystem& bound) {
  const System& system = *bound.system;
  return (speaks_of_sleepy(system.title) ||
          std::ranges::any_of(system.premises, speaks_of_sleepy)) &&
         std::ranges::all_of(std::array{"m", "alpha", "ratio"},
                             [&](const char* name) { return bound.find(name) != nullptr; });
}

Subject subject_of(const BoundSystem& bound, const ProveOptions& options) {
  const BoundName& m = required_name(bound, "m", "integer m in 2..inf");
  required_name(bound, "alpha", "param alpha = 0");
  required_name(bound, "ratio", "result ratio = 1 + gamma");
  const int machines = least_machines(bound, m, options);

  BindOptions binding = bound.options;
  if (m.written.is_variable()) {
    binding.settings.push_back({"m", std::to_string(machines)});
  }
  Subject subject{bind_system(bound.system, std::move(binding)), {machines}, {}};
  const auto value = [&](const char* name) {
    const BoundName* found = subject.bound.find(name);
    return found == nullptr ? Expr(1) : single_value_of(subject.bound, *found);
  };
  subject.parameters.alpha = value("alpha");
  subject.parameters.lambda = value("lambda");
  subject.ratio = value("ratio");
  return subject;
}

}  // namespace proviso::crosscheck
