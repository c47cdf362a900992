#include <algorithm>

#include "cli/documents.hpp"
#include "cli/systems.hpp"
#include "cli/version.hpp"
#include "cli/watchdog.hpp"
#include "report/escape.hpp"
#include "report/page/page.hpp"
#include "report/plots/plots.hpp"
#include "support/text.hpp"
#include "survey/choice.hpp"

namespace proviso::cli {
namespace {

using report::Phrase;

/// Gathers the parts of the page. A part that cannot be made is listed as left out.
class DossierWork {
 public:
  DossierWork(const Invocation& invocation, const BoundSystem& bound)
      : invocation_(invocation), bound_(bound) {}

  report::Dossier gather() {
    dossier_.version = split_at(version_text(), '\n')[0];
    dossier_.conditions.check = check_system(bound_, options(1));
    dossier_.steps = {
        {"The verdicts:", command("check")},
        {"The same, with proofs that a separate program checks:",
         command("check") + " --certificate proofs.json\nproviso-verify proofs.json"}};
    attempt("The margins at single values", [&] {
      dossier_.conditions.columns =
          survey::check_columns(bound_, survey::default_columns(bound_), options(4));
    });
    attempt("The evaluation point by point",
            [&] { dossier_.first_points = survey::check_first_points(bound_, options(4)); });
    attempt("The plot of the parameters", [&] { add_plots(); });
    if (wants_simulation()) {
      attempt("The simulation", [&] {
        dossier_.simulation = crosscheck::cross_validate(bound_, {options(1)});
        dossier_.steps.push_back({"The simulation:", command("crosscheck")});
      });
    }
    dossier_.steps.push_back(
        {"This page:", command("report") + own_flags() + " --output report.html"});
    return std::move(dossier_);
  }

 private:
  [[nodiscard]] ProveOptions options(std::size_t shares) const {
    ProveOptions own = prove_options(invocation_);
    own.deadline = own.deadline.share(shares);
    return own;
  }

  [[nodiscard]] std::string command(const std::string& name,
                                    const std::vector<Setting>& more = {}) const {
    const std::string& file = invocation_.operand();
    std::string line = "proviso " + name + " " +
                       report::shell_quoted(file == "-"              ? "system.cond"
                                            : file.starts_with("--") ? "./" + file
                                                                     : file);
    for (const std::vector<Setting>* settings : {&invocation_.settings(), &more}) {
      for (const Setting& setting : *settings) {
        line += " --set " + report::shell_quoted(setting.name + "=" + setting.value);
      }
    }
    return invocation_.has("effort") ? line + " --effort " + std::to_string(invocation_.effort())
                                     : line;
  }

  [[nodiscard]] std::string own_flags() const {
    return invocation_.has("simulate") ? " --simulate " + invocation_.value("simulate") : "";
  }

  void attempt(const std::string& part, const std::function<void()>& make) {
    if (invocation_.deadline().passed()) {
      dossier_.omissions.push_back(part + ": out of time.");
      return;
    }
    try {
      make();
    } catch (const InputError& error) {
      dossier_.omissions.push_back(part + ": " + error.what() + ".");
    }
  }

  /// Any paper may have an m and an alpha, so it takes all five names to mean this algorithm.
  [[nodiscard]] bool wants_simulation() const {
    const std::string& wish = invocation_.value("simulate");
    const std::array names{"m", "alpha", "lambda", "gamma", "ratio"};
    return wish == "auto"
               ? std::ranges::all_of(names,
                                     [&](const char* name) { return bound_.find(name) != nullptr; })
               : wish == "yes";
  }

  void add_plot(report::Figure figure, const Phrase& caption, bool complete,
                const std::string& line) {
    const std::string number = std::to_string(dossier_.plots.size() + 1);
    dossier_.plots.push_back(
        {std::move(figure), "Figure " + number + ". " + caption +
                                (complete ? "" : " Time ran out before it was finished.")});
    dossier_.steps.push_back(
        {"Figure " + number + ":", line + " --output figure-" + number + ".svg"});
  }

  void add_margins(const BoundSystem& bound, const std::string& name, const std::string& scope) {
    constexpr std::size_t most_curves = 40;
    if (bound.conditions.size() > most_curves) {
      throw TooLarge("more than " + std::to_string(most_curves) +
                     " curves would crowd the plot; 'proviso plot --only' draws a selection");
    }
    const survey::AxisNames names(bound, {name});
    const survey::Curves curves = survey::margin_curves(names, {"--x", name}, options(3));
    const std::string ids = joined(bound.options.only, ",");
    add_plot(report::curves_figure(curves, names.fixed, {.logarithmic = curves.x.logarithmic}),
             "The margins that depend on " + Phrase::name(name) + scope +
                 ". The curves join computed points, and are no part of the proofs.",
             curves.complete,
             command("plot") + " --x " + report::shell_quoted(name) +
                 (ids.empty() ? "" : " --only " + report::shell_quoted(ids)));
  }

  /// Sections have ranges of their own, so each gets a plot.
  void add_margins_by_section() {
    constexpr std::size_t most_plots = 6;
    std::map<SectionId, BindOptions> parts;
    for (const BoundCondition& condition : bound_.conditions) {
      parts.try_emplace(condition.written->section, bound_.options)
          .first->second.only.push_back(condition.written->id);
    }
    for (const auto& [section, binding] : parts) {
      const BoundSystem part = parts.size() == 1 ? bound_ : bind_system(bound_.system, binding);
      const std::vector<std::string> names = survey::ranging_names(part);
      if (!names.empty() && dossier_.plots.size() == most_plots) {
        throw TooLarge("only the first " + std::to_string(most_plots) + " sections have one");
      }
      const std::string scope =
          section == top_level ? "" : ", in “" + bound_.system->sections[section].title + "”";
      if (!names.empty()) {
        attempt("The margins against " + names[0], [&] { add_margins(part, names[0], scope); });
      }
    }
  }

  void add_regions(const std::string& x, const std::string& y) {
    const std::vector<Setting> ends = survey::lower_end_settings(bound_);
    BindOptions binding = bound_.options;
    binding.settings.insert(binding.settings.end(), ends.begin(), ends.end());
    const survey::AxisNames names(bind_system(bound_.system, binding), {x, y});
    survey::RegionRequest request{{{{"--x", x}, {"--y", y}}}};
    const std::string line = command("plot", ends) + " --x " + report::shell_quoted(x) + " --y " +
                             report::shell_quoted(y);
    const survey::Region whole = survey::map_region(names, request, options(3));
    add_plot(report::region_figure(whole, names.fixed),
             "The choices of " + Phrase::name(x) + " and " + Phrase::name(y) +
                 " that meet all conditions, with the other names as shown. Each line is where "
                 "the condition on it turns false.",
             whole.complete, line);
    request.zoom = whole.needs_prover ? 1 : survey::telling_zoom(names, request, options(3));
    if (request.zoom != 1) {
      const survey::Region near = survey::map_region(names, request, options(2));
      add_plot(report::region_figure(near, names.fixed),
               "The same near the chosen point, magnified " + request.zoom.to_string() + " times.",
               near.complete, line + " --zoom " + request.zoom.to_string());
    }
  }

  void add_plots() {
    attempt("Some plots of margins", [&] { add_margins_by_section(); });
    const std::vector<std::string> parameters = survey::main_parameters(bound_);
    if (parameters.size() == 2) {
      add_regions(parameters[0], parameters[1]);
    } else if (parameters.size() == 1) {
      add_margins(bound_, parameters[0], "");
    }
  }

  const Invocation& invocation_;
  const BoundSystem& bound_;
  report::Dossier dossier_;
};

Outcome write_report(const Invocation& invocation) {
  const BoundSystem bound = load_bound(invocation, invocation.operand());
  const Watchdog watchdog(invocation.deadline(), "writing the report");
  const report::Dossier dossier = DossierWork(invocation, bound).gather();
  const bool is_contradicted = !dossier.disputed().empty() ||
                               (dossier.simulation && dossier.simulation->conclusion ==
                                                          crosscheck::Conclusion::contradiction);
  return {is_contradicted ? ExitStatus::failure : exit_status_of(dossier.conditions.check.verdict),
          report::dossier_html(dossier)};
}

}  // namespace

Command report_command() {
  return {
      .name = "report",
      .summary = "Write one HTML page for a referee",
      .description =
          "Checks a file, and writes a page with its conditions typeset, their verdicts, "
          "methods and margins, plots, cross-validation, and the commands that reproduce each "
          "part. The page needs no other file and no network.",
      .operand = system_operand(),
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{.name = "simulate",
                 .value = "WHEN",
                 .help = "Whether to run 'crosscheck', which simulates Generalized SLEEPY. With "
                         "auto, only if the file declares m, alpha, lambda, gamma and ratio.",
                 .fallback = "auto",
                 .choices = {"auto", "yes", "no"}},
                staleness_flag()},
      .examples = {{"proviso report general --output general.html"},
                   {"proviso report median-of-medians --c 10 --output failing.html",
                    "A page that shows a failure, and its witness."}},
      .run = [](const Invocation& invocation) {
        return written_or_checked(invocation, write_report);
      }};
}

}  // namespace proviso::cli
