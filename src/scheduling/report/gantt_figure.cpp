// One layout of the two schedules, written as SVG or as TikZ.

#include <fmt/format.h>

#include <algorithm>

#include "report/escape.hpp"
#include "report/numbers.hpp"
#include "scheduling/report/gantt.hpp"
#include "scheduling/report/simulation_parts.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// Shapes in pixels from the top left. Colours are six hexadecimal digits.
struct GanttFigure {
  enum class Align { left, centre, right };
  struct Rectangle {
    double x, y, width, height;
    const char* fill;
    const char* edge;
  };
  struct Line {
    double x1, y1, x2, y2;
    bool dashed = false;
  };
  struct Label {
    double x, y;
    std::string text;
    Align align = Align::centre;
    bool bold = false;
  };

  static constexpr double width = 720;
  static constexpr double left = 48;
  static constexpr double span = 640;
  static constexpr double letter = 6.8;
  static constexpr const char* ink = "222222";
  static constexpr const char* lock_fill = "E9E2F3";
  static constexpr const char* lock_edge = "A08CC4";
  /// By Gantt::Role. They differ in lightness too, for grey print.
  static constexpr std::array fills{"F7F7F7", "A9D1F0", "5DBB9F", "F08A3C"};

  explicit GanttFigure(const Simulation& run) {
    const Gantt gantt(run);
    for (const Gantt::Panel& panel : gantt.panels) {
      add_panel(gantt, panel);
    }
    const std::string ratio = real_text(run.outcome.ratio());
    labels.push_back(
        {left + span, 16,
         equation_text(run.outcome.optimum.proved ? "ratio" : "lower bound on the ratio", ratio),
         Align::right, true});
    add_legend();
  }

  static double x_of(double place) { return left + span * place; }

  void add_panel(const Gantt& gantt, const Gantt::Panel& panel) {
    const double row = gantt.machines <= 12 ? 24 : 16;
    labels.push_back({left, height + 16, equation_text(panel.name + ": makespan", panel.makespan),
                      Align::left, true});
    const double top = height + (panel.locks.empty() ? 30 : 42);
    const double bottom = top + row * gantt.machines + 2;
    for (const Gantt::Stretch& lock : panel.locks) {
      const double length = std::max(span * (lock.to - lock.from), 0.5);
      boxes.push_back({x_of(lock.from), top - 4, length, bottom - top + 4, lock_fill, nullptr});
      boxes.push_back({x_of(lock.from), top - 12, length, 8, lock_fill, lock_edge});
    }
    if (!panel.locks.empty()) {
      labels.push_back({left - 6, top - 8, "locks", Align::right});
    }
    for (int machine = 0; machine < gantt.machines; ++machine) {
      labels.push_back(
          {left - 6, top + row * (machine + 0.5), fmt::format("M{}", machine + 1), Align::right});
    }
    for (const Gantt::Bar& bar : panel.bars) {
      const double length = std::max(span * (bar.span.to - bar.span.from), 0.5);
      const double y = top + row * bar.machine;
      boxes.push_back({x_of(bar.span.from), y + 2, length, row - 4,
                       fills.at(static_cast<std::size_t>(bar.role)), ink});
      const std::string number = std::to_string(bar.job + 1);
      if (length > letter * static_cast<double>(number.size()) + 2) {
        labels.push_back({x_of(bar.span.from) + length / 2, y + row / 2, number});
      }
    }
    lines.push_back({x_of(gantt.last_release), top - 2, x_of(gantt.last_release), bottom, true});
    lines.push_back({x_of(panel.end), top - 2, x_of(panel.end), bottom});
    lines.push_back({left, bottom, left + span, bottom});
    for (const Gantt::Tick& tick : gantt.ticks) {
      lines.push_back({x_of(tick.place), bottom, x_of(tick.place), bottom + 4});
      labels.push_back({x_of(tick.place), bottom + 13, tick.label});
    }
    height = bottom + 24;
  }

  void add_legend() {
    constexpr double column = span / 3;
    const auto entry = [&](int i, const std::string& text) {
      const int line = i / 3;
      labels.push_back({left + column * (i % 3) + 24, height + 14 + 18 * line, text, Align::left});
      return std::pair(labels.back().x - 24, labels.back().y);
    };
    for (int i = 0; i < 5; ++i) {
      constexpr std::array roles{Gantt::Role::chain, Gantt::Role::early, Gantt::Role::late,
                                 Gantt::Role::other};
      const auto [x, y] = entry(i, i < 4 ? name_of(roles.at(i)) : "all machines locked");
      boxes.push_back({x, y - 5, 18, 10,
                       i < 4 ? fills.at(static_cast<std::size_t>(roles.at(i))) : lock_fill,
                       i < 4 ? ink : lock_edge});
    }
    const auto [x, y] = entry(5, "release of the last job");
    lines.push_back({x + 9, y - 7, x + 9, y + 7, true});
    height += 48;
  }

  double height = 0;
  std::vector<Rectangle> boxes;
  std::vector<Line> lines;
  std::vector<Label> labels;
};

/// Labels are our own words and numbers, so ≈ is all that TeX would not take.
std::string gantt_label_in_tex(std::string text) {
  constexpr std::string_view about = "≈";
  if (const std::size_t at = text.find(about); at != std::string::npos) {
    text.replace(at, about.size(), "$\\approx$");
  }
  return text;
}

std::string figure_title(const Simulation& run) {
  return printable(run.name) + ", " + algorithm_text(run.parameters);
}

}  // namespace

std::string simulation_svg(const Simulation& run) {
  const GanttFigure figure(run);
  std::string svg = fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="0 0 {0} {1}" )"
      R"(role="img" font-family="sans-serif" font-size="12">)"
      "\n<title>{2}</title>\n<rect width=\"{0}\" height=\"{1}\" fill=\"#FFFFFF\"/>\n",
      GanttFigure::width, figure.height, xml_escaped(figure_title(run)));
  for (const GanttFigure::Rectangle& box : figure.boxes) {
    svg += fmt::format(R"(<rect x="{:.2f}" y="{}" width="{:.2f}" height="{}" fill="#{}")", box.x,
                       box.y, box.width, box.height, box.fill);
    svg += box.edge != nullptr ? fmt::format(" stroke=\"#{}\" stroke-width=\"0.7\"/>\n", box.edge)
                               : "/>\n";
  }
  for (const GanttFigure::Line& line : figure.lines) {
    svg += fmt::format("<path d=\"M{:.2f} {}L{:.2f} {}\" stroke=\"#{}\"{}/>\n", line.x1, line.y1,
                       line.x2, line.y2, GanttFigure::ink,
                       line.dashed ? R"( stroke-dasharray="3 3")" : "");
  }
  for (const GanttFigure::Label& label : figure.labels) {
    constexpr std::array anchors{"start", "middle", "end"};
    svg += fmt::format("<text x=\"{:.2f}\" y=\"{}\" text-anchor=\"{}\"{}>{}</text>\n", label.x,
                       label.y + 4, anchors.at(static_cast<std::size_t>(label.align)),
                       label.bold ? R"( font-weight="bold")" : "", xml_escaped(label.text));
  }
  return svg + "</svg>\n";
}

std::string simulation_tikz(const Simulation& run) {
  const GanttFigure figure(run);
  // ^^ would let a file's name end the comment in some engines.
  std::string title = abbreviated(figure_title(run), 200);
  for (std::size_t at = title.find("^^"); at != std::string::npos; at = title.find("^^", at)) {
    title.insert(at + 1, " ");
  }
  // 0.48pt to a pixel fits the 345pt line of the article class.
  std::string tikz =
      "% " + title +
      "\n\\begin{tikzpicture}[x=0.48pt, y=-0.48pt, font=\\scriptsize, inner sep=0pt]\n";
  std::vector<const char*> colours(GanttFigure::fills.begin(), GanttFigure::fills.end());
  colours.insert(colours.end(), {GanttFigure::ink, GanttFigure::lock_fill, GanttFigure::lock_edge});
  for (const char* colour : colours) {
    tikz += fmt::format("\\definecolor{{proviso{0}}}{{HTML}}{{{0}}}\n", colour);
  }
  for (const GanttFigure::Rectangle& box : figure.boxes) {
    tikz += fmt::format("\\path[fill=proviso{}{}] ({:.2f},{}) rectangle +({:.2f},{});\n", box.fill,
                        box.edge != nullptr ? fmt::format(", draw=proviso{}", box.edge) : "", box.x,
                        box.y, box.width, box.height);
  }
  for (const GanttFigure::Line& line : figure.lines) {
    tikz += fmt::format("\\draw{} ({:.2f},{}) -- ({:.2f},{});\n",
                        line.dashed ? "[densely dashed]" : "", line.x1, line.y1, line.x2, line.y2);
  }
  for (const GanttFigure::Label& label : figure.labels) {
    constexpr std::array anchors{"mid west", "mid", "mid east"};
    tikz += fmt::format("\\node[anchor={}] at ({:.2f},{}) {{{}{}}};\n",
                        anchors.at(static_cast<std::size_t>(label.align)), label.x, label.y,
                        label.bold ? "\\bfseries " : "", gantt_label_in_tex(label.text));
  }
  return tikz + "\\end{tikzpicture}\n";
}

}  // namespace proviso::report
