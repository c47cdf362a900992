#include "cli/optimize_flags.hpp"

#include <set>
#include <utility>

#include "cli/systems.hpp"
#include "language/family.hpp"
#include "language/lexer.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

optimize::Varied varied_of(const std::string& text, std::string_view range) {
  const std::string name = canonical_name(text);
  syntax::Lexer lexer(name, {});
  if (!lexer.name() || !(lexer.at_end_of_statement() || name.ends_with(']'))) {
    throw InputError("--vary takes NAME or NAME=[LO,HI], and '" + text + "' is not a name");
  }
  return {name, std::string(trimmed(range))};
}

/// Puts in the place of each family those of its members that binding has left free.
void vary_members(optimize::Request& request, const BoundSystem& bound) {
  for (const optimize::Varied& varied : std::exchange(request.varied, {})) {
    std::set<std::string> seen;
    for (const std::string& name : bound.options.free) {
      if ((name == varied.name || family_of(name) == varied.name) && seen.insert(name).second) {
        request.varied.push_back({name, varied.range});
      }
    }
  }
}

optimize::Request optimize_request(const Invocation& invocation) {
  if (invocation.has("minimize") == invocation.has("maximize")) {
    throw InputError("give exactly one of --minimize EXPR and --maximize EXPR");
  }
  if (!invocation.has("vary")) {
    throw InputError("nothing is varied", {}, "name each parameter to choose, as in --vary alpha");
  }
  optimize::Request request;
  request.maximize = invocation.has("maximize");
  request.objective = invocation.value(request.maximize ? "maximize" : "minimize");
  request.for_all = invocation.has("for-all");
  if (invocation.has("digits")) {
    request.digits = static_cast<int>(invocation.integer("digits", 1, optimize::max_digits));
  }
  for (const std::string& text : invocation.values("vary")) {
    const std::size_t equals = text.find('=');
    const std::string range = equals == std::string::npos ? "" : text.substr(equals + 1);
    if (equals != std::string::npos && trimmed(range).empty()) {
      throw InputError("--vary " + text + " has no range after '='", {}, "write NAME=[LO,HI]");
    }
    for (const std::string& name : syntax::split_outside_brackets(text.substr(0, equals))) {
      request.varied.push_back(varied_of(name, range));
    }
  }
  return request;
}

}  // namespace

std::vector<Flag> optimize_flags() {
  return {{.name = "minimize", .value = "EXPR", .help = "Seek the least value of this."},
          {.name = "maximize", .value = "EXPR", .help = "Seek the greatest value of this."},
          {.name = "vary",
           .value = "NAME[=RANGE]",
           .help = "A name to choose, within a range such as [0,1] or 1..100. Without one, its "
                   "declared range or else all the reals. It may be a new name that settings use, "
                   "a member such as w[3], or a family, for its members that are not set.",
           .repeatable = true},
          {.name = "for-all",
           .help = "Seek one point for all values of the integer variables, not a row for each."},
          {.name = "digits", .value = "N", .help = "Significant digits.", .fallback = "6"}};
}

bool asks_to_optimize(const Invocation& invocation) {
  return invocation.has("minimize") || invocation.has("maximize") || invocation.has("vary") ||
         invocation.has("for-all");
}

report::OptimumReport run_optimization(const Invocation& invocation, const std::string& file,
                                       bool explain) {
  optimize::Request request = optimize_request(invocation);
  request.explain = explain;
  BindOptions binding = optimize::binding_for(request);
  binding.frees_families = true;
  BoundSystem bound = load_bound(invocation, file, std::move(binding));
  vary_members(request, bound);
  std::vector<std::string> words{"proviso", "check",
                                 file.size() > 1 && file.starts_with('-') ? "./" + file : file};
  if (invocation.effort() > 1) {
    words.insert(words.end(), {"--effort", std::to_string(invocation.effort())});
  }
  return {optimize::find_optimum(std::move(bound), std::move(request), prove_options(invocation),
                                 Invocation::progress("optimizing")),
          std::move(words)};
}

ExitStatus exit_status_of(optimize::Status status) {
  if (status == optimize::Status::optimal) {
    return ExitStatus::success;
  }
  return status == optimize::Status::infeasible ? ExitStatus::failure : ExitStatus::unknown;
}

}  // namespace proviso::cli
