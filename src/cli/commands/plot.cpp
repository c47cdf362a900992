#include <algorithm>
#include <cstdio>

#include "cli/documents.hpp"
#include "cli/systems.hpp"
#include "cli/watchdog.hpp"
#include "language/constants.hpp"
#include "report/plots/plots.hpp"
#include "report/plots/thinning.hpp"
#include "survey/choice.hpp"

namespace proviso::cli {
namespace {

using Axes = std::array<survey::AxisRequest, 2>;

Axes asked_axes(const Invocation& invocation) {
  Axes axes{survey::AxisRequest::read("--x", invocation.value("x")),
            survey::AxisRequest::read("--y", invocation.value("y"))};
  if (invocation.has("log")) {
    axes[0].logarithmic = invocation.value("log").starts_with('x');
    axes[1].logarithmic = invocation.value("log").ends_with('y');
  }
  if (axes[0].name.empty() && (invocation.has("x") || !axes[1].name.empty())) {
    throw InputError("--x needs a name", {}, "write --x NAME, or --x 'NAME=[A, B]'");
  }
  if (invocation.has("expr") && !axes[1].name.empty()) {
    throw InputError("with --expr, --y takes a range alone", {}, "write --y '[A, B]'");
  }
  return axes;
}

/// An axis that is not set is left free, so that it may be new, or a parameter without a default.
BoundSystem load_for_plot(const Invocation& invocation, const Axes& axes) {
  BindOptions options{.only = only_ids(invocation)};
  for (const survey::AxisRequest& axis : axes) {
    if (!axis.name.empty() &&
        std::ranges::count(invocation.settings(), axis.name, &Setting::name) == 0) {
      options.free.push_back(axis.name);
    }
  }
  if (!invocation.operands().empty()) {
    return load_bound(invocation, invocation.operand(), options);
  }
  if (!invocation.has("expr") || axes[0].name.empty()) {
    throw InputError("FILE is missing", {}, "only --expr with --x can do without one");
  }
  return bind_settings(invocation.settings());
}

void choose_axes(const BoundSystem& bound, bool has_formulas, Axes& axes) {
  if (const std::vector<std::string> ranging = survey::ranging_names(bound); !ranging.empty()) {
    axes[0].name = ranging[0];
    return;
  }
  const std::vector<std::string> parameters = survey::main_parameters(bound);
  if (parameters.empty() || has_formulas) {
    throw InputError("no variable has a range to plot against", {}, "write --x 'NAME=[A, B]'");
  }
  axes[0].name = parameters[0];
  axes[1].name = parameters.size() > 1 ? parameters[1] : "";
}

std::vector<report::Mark> asked_marks(const Invocation& invocation,
                                      const survey::AxisNames& names) {
  const std::vector<std::string>& axes = names.free.options.free;
  std::vector<report::Mark> marks;
  for (const std::string& text : invocation.values("mark")) {
    const survey::AxisRequest mark = survey::AxisRequest::read("--mark", text);
    if (std::ranges::count(axes, mark.name) == 0 || mark.range.empty()) {
      throw InputError("--mark needs the name of an axis and a value, not '" + text + "'", {},
                       "write --mark " + axes[0] + "=VALUE");
    }
    const syntax::Node written = names.fixed.parse(mark.range, "--mark");
    marks.push_back({mark.name, written, names.number(written)});
  }
  return marks;
}

struct Drawing {
  report::Sized sized;
  bool complete = true;
};

Drawing draw_region(const Invocation& invocation, const BoundSystem& bound, const Axes& axes,
                    bool is_svg) {
  constexpr std::int64_t finest = 1024;
  const survey::AxisNames names(bound, {axes[0].name, axes[1].name});
  const std::vector<report::Mark> marks = asked_marks(invocation, names);
  const Expr zoom = invocation.expression("zoom");
  if (!zoom.is_number() || zoom.number() < Rational(1, 100) ||
      zoom.number() > pow(Rational(10), 100)) {
    throw InputError("--zoom needs a number from 0.01 to 1e100, not '" + invocation.value("zoom") +
                     "'");
  }
  const survey::Region region = survey::map_region(
      names,
      {axes, zoom.number(),
       invocation.has("resolution") ? invocation.integer("resolution", 8, finest) : 0},
      prove_options(invocation));
  return {is_svg ? report::Sized{report::region_figure(region, names.fixed, marks)}
                 : report::region_for_pdflatex(region, names.fixed, marks),
          region.complete};
}

Drawing draw_curves(const Invocation& invocation, const BoundSystem& bound, const Axes& axes,
                    bool is_svg) {
  for (const std::string flag : {"zoom", "resolution"}) {
    if (invocation.has(flag)) {
      throw InputError("--" + flag + " is for a region", {}, "name its axes with --x and --y");
    }
  }
  const survey::AxisNames names(bound, {axes[0].name});
  const std::vector<report::Mark> marks = asked_marks(invocation, names);
  report::CurveView view;
  if (!axes[1].range.empty()) {
    view.y = names.extent(axes[1]);
  }
  const survey::Curves curves =
      invocation.has("expr")
          ? survey::formula_curves(names, axes[0], invocation.values("expr"), invocation.deadline())
          : survey::margin_curves(names, axes[0], prove_options(invocation));
  view.logarithmic = axes[1].logarithmic.value_or(curves.x.logarithmic && !invocation.has("expr"));
  if (view.y && view.y->lower.sign() > 0) {
    view.y->logarithmic = view.logarithmic;
  }
  const report::Figure figure = report::curves_figure(curves, names.fixed, view, marks);
  return {is_svg ? report::Sized{figure} : report::sized_for_pdflatex(figure), curves.complete};
}

Outcome write_plot(const Invocation& invocation) {
  const bool is_svg =
      document_format(invocation,
                      {{".tex", "pgfplots"}, {".tikz", "pgfplots"}, {".pgf", "pgfplots"}}) == "svg";
  if (is_svg && invocation.has("standalone")) {
    throw InputError("--standalone is for LaTeX", {}, "add --format pgfplots");
  }
  Axes axes = asked_axes(invocation);
  const BoundSystem bound = load_for_plot(invocation, axes);
  const Watchdog watchdog(invocation.deadline(), "plotting");
  if (axes[0].name.empty()) {
    choose_axes(bound, invocation.has("expr"), axes);
  }
  const auto [sized, complete] =
      (axes[1].name.empty() ? draw_curves : draw_region)(invocation, bound, axes, is_svg);
  if (!complete) {
    std::fprintf(stderr, "proviso: %s, so the figure is unfinished\n",
                 cancellation_requested() ? "interrupted" : "--timeout passed");
  }
  if (!sized.notice.empty()) {
    std::fprintf(stderr, "proviso: %s\n", sized.notice.c_str());
  }
  return {complete ? ExitStatus::success : ExitStatus::unknown,
          is_svg ? report::figure_svg(sized.figure)
                 : (sized.notice.empty() ? "" : "% proviso: " + sized.notice + "\n") +
                       report::figure_pgfplots(sized.figure, invocation.has("standalone"))};
}

}  // namespace

Command plot_command() {
  Operand file = system_operand();
  file.optional = true;
  return {
      .name = "plot",
      .summary = "Draw the feasible region, the margins or an expression",
      .description =
          "With two names for --x and --y, draws where the conditions are proved to hold, where "
          "one is proved to fail, and what is undecided. With --x alone, draws each condition's "
          "margin. With --expr, draws that expression.\n"
          "Without axes, draws the margins against the file's variable, or if it has none the "
          "region of its two main parameters. An --output that ends in .tex gets pgfplots.",
      .statuses = "0 drawn; 1 --check found the file stale; 2 bad input or usage; 3 time ran out.",
      .operand = file,
      .formats = {"svg", "pgfplots"},
      .takes_settings = true,
      .takes_effort = true,
      .flags = {{"x", "NAME[=RANGE]", "The horizontal axis: alpha, alpha=[0,0.1] or m=4..1000."},
                {"y", "NAME[=RANGE]", "The vertical axis of a region; for curves, a RANGE alone."},
                {.name = "expr",
                 .value = "EXPR",
                 .help = "Draw this expression against --x. FILE may then be left out.",
                 .repeatable = true},
                {.name = "log",
                 .value = "AXES",
                 .help = "Which axes are logarithmic. By default a long range of integers is, and "
                         "so are the margins over it.",
                 .choices = {"x", "y", "xy", "none"}},
                {"zoom", "FACTOR", "Magnify a region about the chosen point.", "1"},
                {.name = "mark",
                 .value = "NAME=VALUE",
                 .help = "Draw a line where an axis has this value.",
                 .repeatable = true},
                {"resolution", "N", "Cut a region into at least N by N cells."},
                only_flag(),
                standalone_flag(),
                staleness_flag()},
      .examples = {{"proviso plot m3 --x alpha --y gamma --output region.svg",
                    "The feasible region for three machines."},
                   {"proviso plot m3 --x alpha --y gamma --zoom 500 --output sliver.tex",
                    "Its tip, as pgfplots."},
                   {"proviso plot general --x m=4..10^6 --output margins.svg"},
                   {"proviso plot hard-instance --expr 'f(alpha)' --expr 3/2 --x 'alpha=[0,0.2]' "
                    "--mark alpha=0.1 --output f.svg"}},
      .run = [](const Invocation& invocation) {
        return written_or_checked(invocation, write_plot);
      }};
}

}  // namespace proviso::cli
