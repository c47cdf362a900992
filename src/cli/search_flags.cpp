#include "cli/search_flags.hpp"

#include <algorithm>

#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

constexpr std::size_t max_alpha_values = 1001;

/// The pieces of `text` between the commas that no bracket encloses.
std::vector<std::string> outer_pieces(std::string_view text) {
  std::vector<std::string> pieces(1);
  int depth = 0;
  for (const char character : text) {
    depth += character == '(' ? 1 : character == ')' ? -1 : 0;
    if (character == ',' && depth == 0) {
      pieces.emplace_back();
    } else {
      pieces.back() += character;
    }
  }
  return pieces;
}

bool is_digits(std::string_view text) {
  return !text.empty() && text.find_first_not_of("0123456789") == std::string_view::npos;
}

std::vector<Expr> alpha_values(const Invocation& invocation, const Vocabulary& names) {
  const std::string text(trimmed(invocation.value("alpha")));
  const auto read = [&](const std::string& piece) {
    return read_expression(piece, start_of("--alpha", piece), names);
  };
  const bool is_range = text.starts_with('[') && text.ends_with(']');
  const auto pieces = outer_pieces(is_range ? text.substr(1, text.size() - 2) : text);
  if (text.find("..") != std::string::npos || (is_range && pieces.size() != 2)) {
    throw InputError("a range of --alpha is written [LOW,HIGH]", {}, "--alpha '[0,0.1]' --steps 5");
  }
  if (!is_range && invocation.has("steps")) {
    throw InputError("--steps needs a range of --alpha", {}, "--alpha '[0,0.1]' --steps 5");
  }
  if (!is_range && pieces.size() == 2 && is_digits(pieces[0]) && is_digits(pieces[1])) {
    throw InputError("--alpha " + text + " may be a decimal comma or a list of two", {},
                     "write " + pieces[0] + "." + pieces[1] + " for the number, or '" + pieces[0] +
                         ", " + pieces[1] + "' for the list");
  }
  if (pieces.size() > max_alpha_values) {
    throw InputError("--alpha takes at most " + std::to_string(max_alpha_values) + " values");
  }
  std::vector<Expr> values;
  std::transform(pieces.begin(), pieces.end(), std::back_inserter(values), read);
  if (is_range) {
    const Expr low = values[0];
    const Expr width = values[1] - low;
    if (compare(schedule::Real::of(width), 0) != Signs::positive) {
      throw InputError("the range " + text + " of --alpha must have its lower end first");
    }
    const std::int64_t steps = invocation.integer("steps", 1, max_alpha_values - 1);
    values.clear();
    for (std::int64_t step = 0; step <= steps; ++step) {
      values.push_back(low + width * Expr(Rational(step, steps)));
    }
  }
  return values;
}

/// A flag's value "A,B" or "A/B". Throws `wrong` for anything else.
std::pair<int, int> integer_pair(const std::string& text, char separator, const InputError& wrong) {
  const std::vector<std::string> parts = split_at(text, separator);
  const auto fits = [](const std::string& part) { return is_digits(part) && part.size() <= 9; };
  if (parts.size() != 2 || !std::all_of(parts.begin(), parts.end(), fits)) {
    throw InputError(wrong);
  }
  return {std::stoi(parts[0]), std::stoi(parts[1])};
}

search::Shard shard_asked_for(const Invocation& invocation) {
  if (!invocation.has("shard")) {
    return {};
  }
  const InputError wrong(
      "--shard takes I/K with 1 <= I <= K <= " + std::to_string(search::max_shards), {},
      "shards count from 1: --shard 1/4 to --shard 4/4");
  const auto [index, count] = integer_pair(invocation.value("shard"), '/', wrong);
  if (index < 1 || index > count || count > search::max_shards) {
    throw InputError(wrong);
  }
  if (count > 1 && !invocation.has("checkpoint") && invocation.format() != "json") {
    throw InputError("nothing of this shard would be kept for --merge", {},
                     "add --checkpoint FILE, or keep the output of --format json");
  }
  return {index, count};
}

}  // namespace

std::vector<Flag> search_flags() {
  return {
      {"m", "M", "The number of machines."},
      {"jobs", "N", "The most jobs in an instance."},
      {"alpha", "A", "The locking parameter; a list A,B,C or a range [A,B] gives a table.", "0"},
      {"steps", "K", "The number of equal steps across a range of --alpha.", "10"},
      {"lambda", "L", "The decay of locks; 1 is static locking.", "1"},
      {"lock", "EXPR", "Another rule for a lock's length, in the job's start and size."},
      {"grid", "R,P", "Try releases 0..R, each also as r+eps, and sizes 1..P."},
      {"no-epsilon", "", "Leave r+eps out of the grid."},
      {"plain", "", "Run every grid instance through the exact simulator; slow."},
      {"continuous", "", "Cover all real instances; needs an alpha of at most 1, and no --lock."},
      {"adversary", "", "Look for hard instances by local search; gives a lower bound."},
      {"seed", "S", "The seed of --adversary.", "1"},
      {"start", "INSTANCE", "Let --adversary start from this file or named instance."},
      {"save", "FILE", "Write the worst instance as CSV, for simulate."},
      {"checkpoint", "FILE", "Keep the state in FILE, and resume from it."},
      {"shard", "I/K", "Do the I-th of K parts, counting from 1."},
      {"merge", "", "Join the shards whose checkpoints or JSON reports are the FILEs."},
  };
}

void check_search_flags(const Invocation& invocation) {
  const std::vector<std::pair<std::string, std::vector<std::string>>> refusals = {
      {"grid", {"continuous", "adversary", "merge", "seed", "effort", "start"}},
      {"continuous", {"adversary", "merge", "no-epsilon", "plain", "seed", "effort", "start"}},
      {"adversary", {"merge", "no-epsilon", "plain", "checkpoint", "shard"}},
      {"merge",
       {"m", "jobs", "alpha", "steps", "lambda", "lock", "no-epsilon", "plain", "seed", "effort",
        "checkpoint", "shard", "start"}}};
  const auto kind = std::find_if(refusals.begin(), refusals.end(),
                                 [&](const auto& entry) { return invocation.has(entry.first); });
  if (kind == refusals.end()) {
    throw InputError("search needs one of --grid R,P, --continuous, --adversary and --merge", {},
                     "proviso search --m 3 --jobs 5 --alpha 0.07066 --grid 3,4");
  }
  for (const std::string& flag : kind->second) {
    if (invocation.has(flag)) {
      throw InputError("--" + flag + " does not go with --" + kind->first);
    }
  }
  const bool merging = kind->first == "merge";
  if (merging == invocation.operands().empty()) {
    throw InputError(merging ? "--merge needs the shards' files"
                             : "only --merge takes files, such as '" + invocation.operand() + "'");
  }
  for (const std::string flag : {"m", "jobs"}) {
    if (!merging && !invocation.has(flag) && !(flag == "jobs" && invocation.has("start"))) {
      throw InputError("search needs --" + flag);
    }
  }
}

std::vector<schedule::Parameters> searched_parameters(const Invocation& invocation) {
  const auto machines = static_cast<int>(invocation.integer("m", 1, schedule::max_machines));
  const Vocabulary names = {{{"m", Expr(machines)}}, {}};
  const Expr lambda = invocation.expression("lambda", names);
  std::vector<schedule::Parameters> all;
  for (const Expr& alpha : alpha_values(invocation, names)) {
    all.push_back({machines, alpha, lambda});
    if (invocation.has("lock")) {
      Vocabulary in_rule = names;
      in_rule.values.insert({{"alpha", alpha},
                             {"lambda", lambda},
                             {"start", Expr::variable("start")},
                             {"size", Expr::variable("size")}});
      all.back().lock = invocation.expression("lock", in_rule);
    }
  }
  return all;
}

search::Grid grid_asked_for(const Invocation& invocation) {
  const auto [last_release, largest_size] = integer_pair(
      invocation.value("grid"), ',',
      InputError("--grid takes R,P: the last release and the largest size, as whole numbers", {},
                 "--grid 3,4"));
  return {last_release, largest_size};
}

search::Record fresh_record(const Invocation& invocation) {
  search::Problem problem;
  problem.jobs = static_cast<int>(invocation.integer("jobs", 1, schedule::max_jobs));
  if (invocation.has("continuous")) {
    problem.method = search::Method::continuous;
  } else {
    problem.method = invocation.has("plain") ? search::Method::plain_grid : search::Method::grid;
    problem.grid = grid_asked_for(invocation);
    problem.grid.epsilon = !invocation.has("no-epsilon");
  }
  search::Record record = {{}, shard_asked_for(invocation)};
  for (schedule::Parameters& parameters : searched_parameters(invocation)) {
    problem.parameters = std::move(parameters);
    record.entries.push_back({problem});
  }
  return record;
}

}  // namespace proviso::cli
