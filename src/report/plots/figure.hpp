#pragma once

#include <optional>
#include <string>
#include <vector>

#include "report/typeset/phrase.hpp"
#include "survey/region.hpp"

namespace proviso::report {

/// A plot laid out once, for SVG and for pgfplots. Lengths are in points, and colours are six
/// hexadecimal digits.
struct Figure {
  using Spot = survey::Spot;
  using Path = survey::Path;
  static constexpr double width = 250;
  static constexpr double height = 185;
  static constexpr double font_size = 9;
  static constexpr double small_font_size = 8;
  static constexpr const char* ink = "000000";

  struct Axis {
    struct Tick {
      double place = 0;
      Phrase label;
    };
    Phrase label{};
    std::vector<Tick> ticks{};
    std::vector<double> minor_ticks{};
    /// The values at the ends, if TeX's arithmetic can tell all between them apart.
    std::optional<std::pair<double, double>> ends{};
    bool logarithmic = false;
  };
  enum class Dash { solid, dashed, dotted, dash_dotted };
  struct Pen {
    std::string colour = ink;
    double width = 1;
    Dash dash = Dash::solid;
  };
  enum class Shape { dot, ring, cross };

  /// Outlines of level and upright edges in turn, filled by the even-odd rule.
  struct Area {
    std::string colour;
    std::vector<Path> outlines;
  };
  struct Stroke {
    Pen pen;
    std::vector<Path> paths;
  };
  struct Markers {
    Shape shape = Shape::dot;
    std::string colour;
    std::vector<Spot> spots;
  };
  /// Centred on its spot, on a white ground.
  struct Label {
    Spot spot;
    Phrase text;
    std::string colour;
  };
  /// An entry of the legend shows a fill, a pen or a shape.
  struct Key {
    Phrase text;
    std::string fill{};
    std::optional<Pen> pen{};
    std::optional<Shape> shape{};
  };

  /// For those who cannot see the figure.
  std::string description{};
  /// Lines of small print above the frame.
  std::vector<Phrase> heading{};
  Axis x{};
  Axis y{};
  bool grid = false;
  std::vector<Area> areas{};
  std::vector<Stroke> strokes{};
  std::vector<Label> labels{};
  std::vector<Markers> markers{};
  std::vector<Key> legend{};

  /// Many short entries stand beside the frame, and others below it.
  [[nodiscard]] bool has_legend_beside() const;
  [[nodiscard]] std::size_t legend_columns() const;
  [[nodiscard]] double widest_key() const;
};

/// About how wide a phrase is, erring on the wide side.
double phrase_width(const Phrase& phrase, double font_size);

/// An <svg> element, which is a whole file too.
std::string figure_svg(const Figure& figure);
/// A tikzpicture, or a whole document. It needs the package pgfplots.
std::string figure_pgfplots(const Figure& figure, bool standalone);

}  // namespace proviso::report
