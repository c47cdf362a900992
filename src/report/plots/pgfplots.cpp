#include <fmt/format.h>

#include <array>
#include <cmath>
#include <set>

#include "report/plots/figure.hpp"
#include "report/typeset/latex_text.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

class PgfCanvas {
 public:
  explicit PgfCanvas(const Figure& figure) : figure_(figure) {}

  std::string picture() {
    const std::string options = axis_options();
    const std::string body = legend() + content();
    std::string out = "\\begin{tikzpicture}\n";
    for (const std::string& colour : colours_) {
      out += fmt::format("\\definecolor{{proviso{0}}}{{HTML}}{{{0}}}\n", colour);
    }
    return out + "\\begin{axis}[\n" + options + "]\n" + body + "\\end{axis}\n\\end{tikzpicture}%\n";
  }

 private:
  /// The user's own value where TeX can work with it, so that more can be drawn by hand.
  static std::string value(const Figure::Axis& axis, double place) {
    if (!axis.ends) {
      return fmt::format("{:.4f}", place);
    }
    const auto [lower, upper] = *axis.ends;
    if (axis.logarithmic) {
      return fmt::format("{:.6g}", lower * std::pow(upper / lower, place));
    }
    const int decimals = std::max(0, 4 - static_cast<int>(std::floor(std::log10(upper - lower))));
    return fmt::format("{:.{}f}", lower + (upper - lower) * place, decimals);
  }

  [[nodiscard]] std::string pair(const Figure::Spot& spot) const {
    return value(figure_.x, spot.x) + "," + value(figure_.y, spot.y);
  }

  std::string colour(const std::string& digits) {
    colours_.insert(digits);
    return "proviso" + digits;
  }

  std::string style(const Figure::Pen& pen) {
    static constexpr std::array dashes{"solid", "dash pattern=on 4pt off 2pt",
                                       "dash pattern=on 1.2pt off 1.6pt",
                                       "dash pattern=on 5pt off 1.6pt on 1.2pt off 1.6pt"};
    return fmt::format("{}, line width={}pt, line join=round, {}", colour(pen.colour), pen.width,
                       dashes.at(static_cast<std::size_t>(pen.dash)));
  }

  std::string style(Figure::Shape shape, const std::string& digits) {
    static constexpr std::array marks{
        "mark=*, mark size=1.2pt",
        "mark=*, mark size=2.3pt, mark options={draw=white, line width=0.6pt}",
        "mark=x, mark size=2.8pt, line width=0.8pt"};
    return colour(digits) + ", only marks, " + marks.at(static_cast<std::size_t>(shape));
  }

  /// An empty line lifts the pen.
  [[nodiscard]] std::string plot(const std::string& options,
                                 const std::vector<Figure::Path>& paths) const {
    constexpr std::size_t per_line = 5;
    std::vector<std::string> pieces;
    for (const Figure::Path& path : paths) {
      std::string& piece = pieces.emplace_back();
      for (std::size_t i = 0; i < path.size(); ++i) {
        piece += (i % per_line == 0 ? "\n(" : " (") + pair(path[i]) + ")";
      }
    }
    return "\\addplot[forget plot, " + options + "] coordinates {" + joined(pieces, "\n") + "};\n";
  }

  static std::string options_of(const Figure::Axis& axis, char name) {
    std::vector<std::string> places;
    std::vector<std::string> labels;
    for (const Figure::Axis::Tick& tick : axis.ticks) {
      places.push_back(value(axis, tick.place));
      labels.push_back("{" + tick.label.latex() + "}");
    }
    std::vector<std::string> minor;
    for (const double place : axis.minor_ticks) {
      minor.push_back(value(axis, place));
    }
    return fmt::format(
        "  {0}mode={1}, {0}min={2}, {0}max={3}, {0}label={{{4}}},{5}\n"
        "  {0}tick={{{6}}},\n  {0}ticklabels={{{7}}},\n  minor {0}tick={{{8}}},\n",
        name, axis.ends && axis.logarithmic ? "log" : "normal", value(axis, 0), value(axis, 1),
        axis.label.latex(), axis.ends ? "" : " % Coordinates run from 0 to 1.", joined(places, ","),
        joined(labels, ","), joined(minor, ","));
  }

  std::string axis_options() {
    std::vector<std::string> heading;
    for (const Phrase& line : figure_.heading) {
      heading.push_back(line.latex());
    }
    return fmt::format(
               "  scale only axis, width={}pt, height={}pt, clip=false, scaled ticks=false,\n"
               "  tick align=outside, tick pos=left, tick style={{black}}, major tick length=3pt,\n"
               "  minor tick length=1.7pt, tick label style={{font=\\footnotesize}},\n"
               "  label style={{font=\\small}}, xlabel near ticks, ylabel near ticks,\n"
               "  empty line=jump, unbounded coords=jump, {},\n"
               "  title={{{}}}, title style={{font=\\footnotesize, align=center, yshift=-4pt}},\n",
               Figure::width, Figure::height,
               figure_.grid ? "grid=major, grid style={black!10}" : "axis on top",
               joined(heading, "\\\\")) +
           options_of(figure_.x, 'x') + options_of(figure_.y, 'y') +
           fmt::format(
               "  legend columns={}, legend cell align=left,\n"
               "  legend style={{draw=none, font=\\footnotesize, {},\n"
               "    /tikz/every even column/.append style={{column sep=8pt}}}}",
               figure_.legend_columns(),
               figure_.has_legend_beside()
                   ? "at={(1.02,1)}, anchor=north west, inner sep=0pt, nodes={inner ysep=1.1pt}"
                   : "at={(0.5,0)}, yshift=-32pt, anchor=north");
  }

  std::string legend() {
    std::string out;
    for (const Figure::Key& key : figure_.legend) {
      out += "\\addlegendimage{" +
             (key.pen     ? style(*key.pen)
              : key.shape ? style(*key.shape, Figure::ink)
                          : "area legend, draw=gray, very thin, fill=" + colour(key.fill)) +
             "}\\addlegendentry{" + key.text.latex() + "}\n";
    }
    return out;
  }

  std::string content() {
    std::string out;
    for (const Figure::Area& area : figure_.areas) {
      // A constant plot goes across and then up by itself, so every other corner is enough.
      std::vector<Figure::Path> corners;
      for (const Figure::Path& outline : area.outlines) {
        const std::size_t start = outline[0].y == outline[1].y ? 0 : 1;
        Figure::Path& path = corners.emplace_back();
        for (std::size_t i = 0; i <= outline.size(); i += 2) {
          path.push_back(outline[(start + i) % outline.size()]);
        }
      }
      out += plot("const plot, draw=none, even odd rule, fill=" + colour(area.colour), corners);
    }
    for (const Figure::Stroke& stroke : figure_.strokes) {
      out += plot(style(stroke.pen), stroke.paths);
    }
    for (const Figure::Markers& markers : figure_.markers) {
      out += plot(style(markers.shape, markers.colour), {markers.spots});
    }
    for (const Figure::Label& label : figure_.labels) {
      out += fmt::format(
          "\\node[text={}, fill=white, rounded corners=2pt, inner sep=1.6pt, font=\\footnotesize]\n"
          "  at (axis cs:{}) {{{}}};\n",
          colour(label.colour), pair(label.spot), label.text.latex());
    }
    // pgfplots draws no ticks for an axis without a plot.
    return out + plot("draw=none", {{{0, 0}, {1, 1}}});
  }

  const Figure& figure_;
  std::set<std::string> colours_;
};

}  // namespace

std::string figure_pgfplots(const Figure& figure, bool standalone) {
  const std::string picture = PgfCanvas(figure).picture();
  return standalone
             ? latex_document("\\usepackage{pgfplots}\n\\pgfplotsset{compat=1.15}\n", picture)
             : "% Written by proviso. Needs \\usepackage{pgfplots}.\n" + picture;
}

}  // namespace proviso::report
