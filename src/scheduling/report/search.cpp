#include "scheduling/report/search.hpp"

#include <fmt/format.h>

#include "report/escape.hpp"
#include "report/numbers.hpp"
#include "report/table.hpp"
#include "scheduling/report/simulation_parts.hpp"
#include "scheduling/schedule/instance_file.hpp"
#include "scheduling/search/record_file.hpp"

namespace proviso::report {
namespace {

using search::Finding;
using search::Method;

std::optional<Rational> exact_worst_ratio(const search::SearchTally& tally) {
  return tally.is_sharp() ? tally.worst.ratio.quantity().exact : std::nullopt;
}

/// As equals_text.
std::string worst_ratio_text(const search::SearchTally& tally) {
  return tally.is_sharp() ? equals_text(tally.worst.ratio)
                          : equation_text("", number_text(tally.ratio_enclosure())).substr(1);
}

std::string worst_jobs_text(const schedule::Instance& jobs, bool colour) {
  Table table = Table::headed({"job", "release", "size"});
  for (std::size_t job = 0; job < jobs.size(); ++job) {
    table.add_row({std::to_string(job + 1), release_text(jobs[job]), size_text(jobs[job])});
  }
  return table_text(table, colour, 2);
}

Json searched_parameters_json(const schedule::Parameters& parameters, int jobs) {
  return algorithm_json(parameters).set("jobs", std::to_string(jobs));
}

/// The findings' counts, added up over the values of α.
struct SearchTotals {
  Rational instances;
  std::int64_t visited = 0;
  Rational pruned;
  std::int64_t pieces_done = 0;
  std::int64_t pieces = 0;
  bool complete = true;
};

SearchTotals totals_of(const SearchRun& run) {
  SearchTotals totals;
  for (const Finding& finding : run.findings) {
    const search::SearchTally& tally = finding.tally;
    totals.instances += tally.instances;
    totals.visited += tally.visited;
    totals.pruned += std::max(Rational(tally.pruned_types), tally.instances - tally.visited);
    totals.pieces_done += finding.pieces_done;
    totals.pieces += finding.pieces;
    totals.complete = totals.complete && finding.complete;
  }
  return totals;
}

std::string search_heading(const SearchRun& run) {
  const search::Problem& problem = run.record.entries.front().problem;
  std::string algorithm = algorithm_text(problem.parameters);
  if (run.findings.size() > 1) {
    algorithm = fmt::format("m = {}, {}", problem.parameters.machines,
                            problem.parameters.lock
                                ? "locks by --lock"
                                : "lambda = " + parameter_text(problem.parameters.lambda));
  }
  if (problem.method == Method::continuous) {
    return fmt::format("Continuous search, {}: all real instances of at most {}", algorithm,
                       counted(problem.jobs, "job"));
  }
  return fmt::format("Grid search, {}: at most {}, releases 0..{}{}, sizes 1..{}", algorithm,
                     counted(problem.jobs, "job"), problem.grid.last_release,
                     problem.grid.epsilon ? " and +eps" : "", problem.grid.largest_size);
}

std::string alpha_table(const SearchRun& run, bool colour) {
  Table table = Table::headed({"alpha", "worst ratio", "jobs", ""});
  for (std::size_t row = 0; row < run.findings.size(); ++row) {
    const Finding& finding = run.findings[row];
    const std::string ratio = worst_ratio_text(finding.tally);
    table.add_row({parameter_text(run.record.entries[row].problem.parameters.alpha),
                   ratio.starts_with("= ") ? ratio.substr(2) : ratio,
                   std::to_string(finding.tally.worst.jobs.size()),
                   {finding.complete ? "" : "lower bound", Tone::doubtful}});
  }
  return table_text(table, colour, 2);
}

std::string search_scope(const SearchRun& run, const SearchTotals& totals) {
  const search::Shard& shard = run.record.shard;
  if (totals.pieces_done < totals.pieces) {
    return fmt::format("Incomplete, so only a lower bound: stopped after {} of {} pieces.",
                       totals.pieces_done, totals.pieces);
  }
  if (shard.count > 1) {
    return fmt::format(
        "Shard {}/{} is finished. Its ratio is only a lower bound until "
        "`proviso search --merge` has all {} checkpoints.",
        shard.index, shard.count, shard.count);
  }
  return run.record.entries.front().problem.method == Method::continuous
             ? "Complete. Instances of more jobs may be worse."
             : "Complete. Instances off the grid or of more jobs may be worse.";
}

}  // namespace

Json worst_json(const search::SearchTally& tally) {
  return Json::object({{"ratio", enclosure_json(tally.ratio_enclosure(), exact_worst_ratio(tally))},
                       {"jobs", instance_json(tally.worst.jobs)}});
}

std::string grid_text(const search::Grid& grid) {
  return fmt::format("{},{}", grid.last_release, grid.largest_size);
}

std::string search_text(const SearchRun& run, bool colour) {
  const SearchTotals totals = totals_of(run);
  const search::Entry& entry = run.record.entries[run.worst_row];
  std::string text = wrapped(search_heading(run), 2) + "\n";
  std::string where;
  if (run.findings.size() > 1) {
    text += alpha_table(run, colour) + "\n";
    where = " at alpha = " + parameter_text(entry.problem.parameters.alpha);
  }
  text += painted(fmt::format("Worst ratio{} {}{}", totals.complete ? "" : " found",
                              worst_ratio_text(entry.tally), where),
                  Tone::strong, colour);
  text += "\n" + worst_jobs_text(entry.tally.worst.jobs, colour) + "\n";
  if (entry.problem.method == Method::continuous) {
    text += fmt::format("{} solved, {} pruned", counted(totals.visited, "linear program"),
                        counted(totals.pruned, "type"));
  } else {
    text += fmt::format("{} covered: {} visited, {} pruned", counted(totals.instances, "instance"),
                        with_commas(totals.visited), with_commas(totals.pruned));
  }
  return text + fmt::format(", in {:.2f} s.\n", run.seconds) + wrapped(search_scope(run, totals));
}

Json search_json(const SearchRun& run) {
  const SearchTotals totals = totals_of(run);
  const search::Problem& problem = run.record.entries[run.worst_row].problem;
  const bool continuous = problem.method == Method::continuous;
  const auto instances = [&](const Rational& count) {
    return continuous ? "inf" : count.to_string();
  };
  Json parameters = searched_parameters_json(problem.parameters, problem.jobs);
  if (!continuous) {
    parameters.set("grid", grid_text(problem.grid));
    parameters.set("epsilon", problem.grid.epsilon);
  }
  Json json = Json::object({{"schema", json_schema},
                            {"method", continuous ? "continuous" : "grid"},
                            {"parameters", std::move(parameters)},
                            {"instances", instances(totals.instances)},
                            {"complete", totals.complete},
                            {"worst", worst_json(run.findings[run.worst_row].tally)}});
  if (run.findings.size() > 1) {
    Json rows = Json::array();
    for (std::size_t row = 0; row < run.findings.size(); ++row) {
      const Finding& finding = run.findings[row];
      const Expr& alpha = run.record.entries[row].problem.parameters.alpha;
      rows.push(Json::object({{"alpha", parameter_text(alpha)},
                              {"instances", instances(finding.tally.instances)},
                              {"complete", finding.complete},
                              {"worst", worst_json(finding.tally)}}));
    }
    json.set("rows", std::move(rows));
  }
  Json statistics = Json::object({{"visited", std::to_string(totals.visited)},
                                  {"pruned", totals.pruned.to_string()},
                                  {"pieces", std::to_string(totals.pieces)},
                                  {"pieces_done", std::to_string(totals.pieces_done)},
                                  {"seconds", fmt::format("{:.3f}", run.seconds)}});
  if (const search::Shard& shard = run.record.shard; shard.count > 1) {
    json.set("shard", fmt::format("{}/{}", shard.index, shard.count));
    statistics.set("checkpoint", to_json(run.record));
  }
  return json.set("statistics", std::move(statistics));
}

std::string search_csv(const SearchRun& run) {
  std::string text = "alpha,ratio_lower,ratio_upper,ratio_exact,jobs,complete\n";
  for (std::size_t row = 0; row < run.findings.size(); ++row) {
    const search::SearchTally& tally = run.findings[row].tally;
    const std::optional<Rational> exact = exact_worst_ratio(tally);
    const Json ratio = enclosure_json(tally.ratio_enclosure(), exact);
    const std::string alpha = parameter_text(run.record.entries[row].problem.parameters.alpha);
    text += fmt::format(
        "{},{},{},{},{},{}\n", alpha.find(',') == std::string::npos ? alpha : '"' + alpha + '"',
        ratio.at("lower").text(), ratio.at("upper").text(), exact ? exact->to_string() : "",
        tally.worst.jobs.size(), run.findings[row].complete);
  }
  return text;
}

std::string adversary_text(const AdversaryRun& run, bool colour) {
  const std::string heading =
      fmt::format("Adversarial search, {}: at most {}, seed {}", algorithm_text(run.parameters),
                  counted(run.jobs, "job"), run.seed);
  return wrapped(heading, 2) + "\n" +
         painted("Worst ratio found " + worst_ratio_text({run.worst}), Tone::strong, colour) +
         "\n" + worst_jobs_text(run.worst.jobs, colour) + "\n" +
         fmt::format("{} tried, in {:.2f} s{}.\n", counted(run.tried, "instance"), run.seconds,
                     run.finished ? "" : "; stopped early") +
         (run.optimum_proved ? "" : "Its optimum was only bounded, so its ratio may be higher.\n") +
         "This is a lower bound on the competitive ratio: the search is not exhaustive.\n";
}

Json adversary_json(const AdversaryRun& run) {
  return Json::object(
      {{"schema", json_schema},
       {"method", "adversary"},
       {"parameters",
        searched_parameters_json(run.parameters, run.jobs).set("seed", std::to_string(run.seed))},
       {"instances", std::to_string(run.tried)},
       {"complete", false},
       {"finished", run.finished},
       {"worst", worst_json({run.worst}).set("optimum_proved", run.optimum_proved)},
       {"statistics", Json::object({{"seconds", fmt::format("{:.3f}", run.seconds)}})}});
}

std::string replay_command(const std::string& path, const schedule::Parameters& parameters) {
  std::string text =
      fmt::format("proviso simulate {} --m {}", shell_quoted(path), parameters.machines);
  if (parameters.lock) {
    return text + " --lock " + shell_quoted(to_string(*parameters.lock));
  }
  text += " --alpha " + shell_quoted(parameter_text(parameters.alpha));
  if (parameters.lambda != Expr(1)) {
    text += " --lambda " + shell_quoted(parameter_text(parameters.lambda));
  }
  return text;
}

}  // namespace proviso::report
