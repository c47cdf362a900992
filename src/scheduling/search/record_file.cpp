#include "scheduling/search/record_file.hpp"

#include <sys/stat.h>

#include <algorithm>
#include <limits>

#include "language/read.hpp"
#include "support/source.hpp"

namespace proviso::search {
namespace {

constexpr const char* record_kind = "proviso search checkpoint";
constexpr std::int64_t any_count = std::numeric_limits<std::int64_t>::max();

Rational stored_number(const Json& json) {
  const std::optional<Rational> number = Rational::parse(json.text());
  if (!number || number->sign() < 0) {
    throw InputError("a number is missing or negative");
  }
  return *number;
}

template <typename Integer>
Integer stored_integer(const Json& json, Integer low, Integer high) {
  const std::optional<std::int64_t> number = stored_number(json).to_int64();
  if (!number || *number < low || *number > high) {
    throw InputError("a number is out of range");
  }
  return static_cast<Integer>(*number);
}

Json problem_json(const Problem& problem) {
  const schedule::Parameters& parameters = problem.parameters;
  Json json = Json::object({{"method", name_of(problem.method)},
                            {"m", parameters.machines},
                            {"jobs", problem.jobs},
                            {"alpha", to_string(parameters.alpha)},
                            {"lambda", to_string(parameters.lambda)},
                            {"lock", parameters.lock ? to_string(*parameters.lock) : "none"}});
  if (problem.method != Method::continuous) {
    json.set("last_release", problem.grid.last_release);
    json.set("largest_size", problem.grid.largest_size);
    json.set("epsilon", problem.grid.epsilon);
  }
  return json;
}

Problem stored_problem(const Json& json) {
  const auto expression = [&](const std::string& key, const Vocabulary& names) {
    return read_expression(json.at(key).text(), start_of(key, json.at(key).text()), names);
  };
  Problem problem = {{stored_integer(json.at("m"), 1, schedule::max_machines),
                      expression("alpha", {}), expression("lambda", {})},
                     stored_integer(json.at("jobs"), 1, max_grid_jobs)};
  if (json.at("lock").text() != "none") {
    problem.parameters.lock = expression(
        "lock", {{{"start", Expr::variable("start")}, {"size", Expr::variable("size")}}, {}});
  }
  for (const Method method : {Method::plain_grid, Method::continuous}) {
    if (json.at("method").text() == name_of(method)) {
      problem.method = method;
    }
  }
  if (problem.method != Method::continuous) {
    problem.grid = {stored_integer(json.at("last_release"), 0, max_grid_value),
                    stored_integer(json.at("largest_size"), 1, max_grid_value),
                    json.at("epsilon").text() == "true"};
  }
  return problem;
}

Json tally_json(const SearchTally& tally) {
  Json jobs = Json::array();
  for (const schedule::Job& job : tally.worst.jobs) {
    Json stored = Json::object({{"release", job.release.at.exact().value().to_string()},
                                {"eps", !job.release.eps.is_exactly_zero()},
                                {"size", job.size.at.exact().value().to_string()}});
    if (job.after) {
      stored.set("after", std::to_string(*job.after + 1));
    }
    jobs.push(std::move(stored));
  }
  Json json = Json::object({{"worst", std::move(jobs)},
                            {"rank", std::to_string(tally.worst.rank)},
                            {"ceiling", tally.ceiling.to_string()},
                            {"instances", tally.instances.to_string()},
                            {"visited", std::to_string(tally.visited)},
                            {"pruned_types", std::to_string(tally.pruned_types)}});
  if (!tally.worst.bound.is_zero()) {
    json.set("bound", tally.worst.bound.to_string());
  }
  return json;
}

SearchTally stored_tally(const Json& json, const schedule::Algorithm& algorithm) {
  schedule::Instance jobs;
  for (const Json& job : json.at("worst").items()) {
    jobs.push_back({{stored_number(job.at("release")), job.at("eps").text() == "true" ? 1 : 0},
                    {stored_number(job.at("size")), 0}});
    if (jobs.back().size.at.is_exactly_zero()) {
      throw InputError("a job has size 0");
    }
    if (const Json* after = job.find("after")) {
      jobs.back().after = stored_integer(*after, 1, static_cast<int>(jobs.size()) - 1) - 1;
    }
  }
  if (jobs.empty() || jobs.size() > max_grid_jobs) {
    throw InputError("the worst instance has no jobs, or too many");
  }
  SearchTally tally = {replay(std::move(jobs), algorithm), stored_number(json.at("ceiling")),
                       stored_number(json.at("instances")),
                       stored_integer<std::int64_t>(json.at("visited"), 0, any_count),
                       stored_integer<std::int64_t>(json.at("pruned_types"), 0, any_count)};
  tally.worst.rank = stored_integer<std::int64_t>(json.at("rank"), 0, any_count);
  if (const Json* bound = json.find("bound")) {
    tally.worst.bound = stored_number(*bound);
    if (tally.worst.bound > max_grid_jobs) {
      throw InputError("a number is out of range");
    }
  }
  return tally;
}

/// A sum of FNV-1a hashes, one for each value with its path, so that the order of keys is free.
std::uint64_t checksum_of(const Json& json, const std::string& path = {}) {
  std::uint64_t sum = 0xcbf29ce484222325U;
  for (const char byte : path + '=' + json.text()) {
    sum = (sum ^ static_cast<unsigned char>(byte)) * 0x100000001b3U;
  }
  for (std::size_t i = 0; i < json.items().size(); ++i) {
    const std::string key = json.keys().empty() ? std::to_string(i) : json.keys()[i];
    if (key != "checksum") {
      sum += checksum_of(json.items()[i], std::string(path).append("/").append(key));
    }
  }
  return sum;
}

std::string shard_text(const Shard& shard) {
  return std::to_string(shard.index) + "/" + std::to_string(shard.count);
}

/// How the problems of `a` differ from those of `b`; empty if they do not.
std::string difference(const Record& a, const Record& b) {
  if (a.entries.size() != b.entries.size()) {
    return "its values of alpha number " + std::to_string(a.entries.size()) + ", not " +
           std::to_string(b.entries.size());
  }
  for (std::size_t row = 0; row < a.entries.size(); ++row) {
    const Json ours = problem_json(a.entries[row].problem);
    const Json theirs = problem_json(b.entries[row].problem);
    for (const std::string& key : ours.keys()) {
      if (ours.at(key).text() != theirs.at(key).text()) {
        return "its " + key + " is " + ours.at(key).text() + ", not " + theirs.at(key).text();
      }
    }
  }
  return {};
}

}  // namespace

const char* name_of(Method method) {
  return method == Method::grid         ? "grid"
         : method == Method::continuous ? "continuous"
                                        : "plain-grid";
}

Json to_json(const Record& record) {
  Json entries = Json::array();
  for (const Entry& entry : record.entries) {
    Json done = Json::array();
    for (const auto& [begin, end] : entry.done.runs()) {
      done.push(Json::object({{"begin", begin}, {"end", end}}));
    }
    entries.push(Json::object({{"problem", problem_json(entry.problem)},
                               {"done", std::move(done)},
                               {"tally", tally_json(entry.tally)}}));
  }
  Json json = Json::object({{"kind", record_kind},
                            {"format", record_format},
                            {"shard", record.shard.index},
                            {"shards", record.shard.count},
                            {"entries", std::move(entries)}});
  return json.set("checksum", std::to_string(checksum_of(json)));
}

Record record_from_json(const Json& json) {
  if (json.find("kind") == nullptr || json.at("kind").text() != record_kind) {
    throw InputError("it holds something else");
  }
  if (json.at("format").text() != std::to_string(record_format)) {
    throw InputError("it has format " + json.at("format").text() +
                     ", and this version reads format " + std::to_string(record_format));
  }
  if (json.at("checksum").text() != std::to_string(checksum_of(json))) {
    throw InputError("it is damaged: its checksum is wrong");
  }
  Record record;
  record.shard.count = stored_integer(json.at("shards"), 1, max_shards);
  record.shard.index = stored_integer(json.at("shard"), 1, record.shard.count);
  for (const Json& stored : json.at("entries").items()) {
    Entry& entry = record.entries.emplace_back(Entry{stored_problem(stored.at("problem"))});
    entry.tally = stored_tally(stored.at("tally"), schedule::Algorithm(entry.problem.parameters));
    std::int64_t end = 0;
    for (const Json& run : stored.at("done").items()) {
      const auto begin = stored_integer(run.at("begin"), end, any_count - 1);
      end = stored_integer(run.at("end"), begin + 1, any_count);
      entry.done.insert(begin, end);
    }
  }
  if (record.entries.empty()) {
    throw InputError("it lists no search");
  }
  return record;
}

Json to_json(const Task& task) {
  return Json::object({{"row", task.row},
                       {"piece", task.piece},
                       {"tally", tally_json(task.tally)},
                       {"finished", task.finished}});
}

Task task_from_json(const Json& json, const Dispatcher& dispatcher) {
  const auto row =
      static_cast<std::size_t>(stored_integer<std::int64_t>(json.at("row"), 0, any_count));
  const Plan& plan = dispatcher.plan(row);
  return {row, stored_integer<std::int64_t>(json.at("piece"), 0, plan.pieces() - 1),
          stored_tally(json.at("tally"), plan.algorithm()), json.at("finished").text() == "true"};
}

Record read_record(const std::string& path) {
  const auto source = read_source(path);
  try {
    const Json json = Json::parse(source);
    const Json* statistics = json.find("statistics");
    const Json* inside = statistics != nullptr ? statistics->find("checkpoint") : nullptr;
    return record_from_json(inside != nullptr ? *inside : json);
  } catch (const InputError& error) {
    throw InputError(std::string("not a usable checkpoint: ") + error.what(),
                     error.position().source == source ? error.position() : Position{source},
                     "the file was left as it is");
  }
}

Record resume(const std::string& path, Record fresh) {
  struct stat status = {};
  const bool exists = stat(path.c_str(), &status) == 0;
  if (path == "-" || (exists && !S_ISREG(status.st_mode))) {
    throw InputError("a checkpoint must be a plain file, and '" + path + "' is not");
  }
  if (!exists || status.st_size == 0) {
    return fresh;
  }
  Record stored = read_record(path);
  // An expression may be spelt otherwise once it has been stored, so both sides go that way.
  std::string cause = difference(stored, record_from_json(to_json(fresh)));
  if (cause.empty() && stored.shard != fresh.shard) {
    cause = "its shard is " + shard_text(stored.shard) + ", not " + shard_text(fresh.shard);
  }
  if (!cause.empty()) {
    throw InputError("the checkpoint '" + path + "' is of another search: " + cause, {},
                     "name another file, or remove this one to start afresh");
  }
  for (std::size_t row = 0; row < stored.entries.size(); ++row) {
    stored.entries[row].problem = fresh.entries[row].problem;
  }
  return stored;
}

Record merge_shards(const std::vector<std::string>& paths) {
  Record whole;
  int count = 0;
  std::map<int, std::string> file_of;
  for (const std::string& path : paths) {
    const Record part = read_record(path);
    const std::string named = "'" + path + "' (shard " + shard_text(part.shard) + ")";
    if (whole.entries.empty()) {
      count = part.shard.count;
      for (const Entry& entry : part.entries) {
        whole.entries.push_back({entry.problem});
        whole.entries.back().done.insert(0, make_plan(entry.problem)->pieces());
      }
    }
    if (const std::string cause = difference(part, whole); !cause.empty()) {
      throw InputError(named + " is not of the same search as '" + paths[0] + "': " += cause);
    }
    if (part.shard.count != count) {
      throw InputError(named + " overlaps the others, which cut the search into " +
                       std::to_string(count));
    }
    if (const auto [first, is_new] = file_of.emplace(part.shard.index, path); !is_new) {
      throw InputError(named + " overlaps '" + first->second + "', which is the same shard");
    }
    if (!Ledger(part).finished()) {
      throw InputError(named + " is not finished", {}, "run it again with its checkpoint");
    }
    for (std::size_t row = 0; row < part.entries.size(); ++row) {
      whole.entries[row].tally.add(part.entries[row].tally);
    }
  }
  if (const int missing = count - static_cast<int>(file_of.size()); missing > 0) {
    int first = 1;
    while (file_of.contains(first)) {
      ++first;
    }
    throw InputError("shard " + shard_text({first, count}) + " is missing" +
                     (missing > 1 ? ", and " + std::to_string(missing - 1) + " more" : ""));
  }
  return whole;
}

}  // namespace proviso::search
