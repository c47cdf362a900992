#include "report/page/gather.hpp"

#include <map>

#include "report/escape.hpp"
#include "report/plots/plots.hpp"
#include "support/text.hpp"
#include "survey/choice.hpp"

namespace proviso::report {
namespace {

class DossierWork {
 public:
  DossierWork(const BoundSystem& bound, const DossierRequest& request)
      : bound_(bound), request_(request) {}

  Dossier gather() {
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
    if (const std::optional<ExperimentPlan>& plan = request_.experiment) {
      attempt(plan->name, [&] {
        dossier_.experiment = plan->run(bound_, options(1));
        dossier_.steps.push_back({plan->name + ":", command(plan->command)});
      });
    }
    return std::move(dossier_);
  }

 private:
  [[nodiscard]] ProveOptions options(std::size_t shares) const {
    ProveOptions own = request_.options;
    own.deadline = own.deadline.share(shares);
    return own;
  }

  [[nodiscard]] std::string command(const std::string& name,
                                    const std::vector<Setting>& more = {}) const {
    return request_.command(name, more);
  }

  void attempt(const std::string& part, const std::function<void()>& make) {
    if (request_.options.deadline.passed()) {
      dossier_.omissions.push_back(part + ": out of time.");
      return;
    }
    try {
      make();
    } catch (const InputError& error) {
      dossier_.omissions.push_back(part + ": " + error.what() + ".");
    }
  }

  void add_plot(Figure figure, const Phrase& caption, bool complete, const std::string& line) {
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
    add_plot(curves_figure(curves, names.fixed, {.logarithmic = curves.x.logarithmic}),
             "The margins that depend on " + Phrase::name(name) + scope +
                 ". The curves join computed points, and are no part of the proofs.",
             curves.complete,
             command("plot") + " --x " + shell_quoted(name) +
                 (ids.empty() ? "" : " --only " + shell_quoted(ids)));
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
    const std::string line =
        command("plot", ends) + " --x " + shell_quoted(x) + " --y " + shell_quoted(y);
    const survey::Region whole = survey::map_region(names, request, options(3));
    add_plot(region_figure(whole, names.fixed),
             "The choices of " + Phrase::name(x) + " and " + Phrase::name(y) +
                 " that meet all conditions, with the other names as shown. Each line is where "
                 "the condition on it turns false.",
             whole.complete, line);
    request.zoom = whole.needs_prover ? 1 : survey::telling_zoom(names, request, options(3));
    if (request.zoom != 1) {
      const survey::Region near = survey::map_region(names, request, options(2));
      add_plot(region_figure(near, names.fixed),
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

  const BoundSystem& bound_;
  const DossierRequest& request_;
  Dossier dossier_;
};

}  // namespace

Dossier gather_dossier(const BoundSystem& bound, const DossierRequest& request) {
  return DossierWork(bound, request).gather();
}

}  // namespace proviso::report
