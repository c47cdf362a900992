#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "report/escape.hpp"
#include "report/plots/figure.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// Characters in one style. `size` and `rise` are shares of the font's size.
struct GlyphRun {
  std::string text;
  bool italic = false;
  double size = 1;
  double rise = 0;
};

void add_glyph_runs(std::vector<GlyphRun>& runs, const Math& math, double size, double rise) {
  const auto add = [&](const std::string& text, bool italic = false) {
    if (!runs.empty() && runs.back().italic == italic && runs.back().size == size &&
        runs.back().rise == rise) {
      runs.back().text += text;
    } else {
      runs.push_back({text, italic, size, rise});
    }
  };
  const auto add_bracketed = [&](const Math& part) {
    add_glyph_runs(runs, math_fenced("(", part, ")"), size, rise);
  };
  constexpr double script = 0.72;
  switch (math.kind) {
    case Math::Kind::row:
    case Math::Kind::fenced:
      for (const Math& part : math.parts) {
        const bool follows_factor = &part != math.parts.data() && math.kind == Math::Kind::row &&
                                    (&part - 1)->kind != Math::Kind::infix;
        if (follows_factor && part.is_named_call()) {
          add("\u2009");
        }
        add_glyph_runs(runs, part, size, rise);
      }
      return;
    case Math::Kind::subscript:
    case Math::Kind::superscript: {
      add_glyph_runs(runs, math.parts[0], size, rise);
      const bool is_prime = math.parts[1].text.starts_with("′");
      const double shift = math.kind == Math::Kind::subscript ? -0.2 : 0.4;
      return add_glyph_runs(runs, math.parts[1], is_prime ? size : size * script,
                            is_prime ? rise : rise + shift * size);
    }
    case Math::Kind::fraction:
      add_bracketed(math.parts[0]);
      add("/");
      return add_bracketed(math.parts[1]);
    case Math::Kind::root:
      add(math.parts.size() == 1 ? "√" : "∛");
      return add_bracketed(math.parts[0]);
    case Math::Kind::infix:
      return add(math.text == "⋅" ? "·" : size < 1 ? math.text : " " + math.text + " ");
    default:
      return add(math.text == ","   ? ", "
                 : math.text == "∣" ? "|"
                                    : math.text,
                 math.kind == Math::Kind::name);
  }
}

std::vector<GlyphRun> glyph_runs(const Phrase& phrase) {
  std::vector<GlyphRun> runs;
  for (const Phrase::Span& span : phrase.spans()) {
    if (span.math) {
      add_glyph_runs(runs, *span.math, 1, 0);
    } else {
      runs.push_back({printable(span.plain)});
    }
  }
  return runs;
}

/// Draws with the origin at the frame's upper left corner.
class SvgCanvas {
 public:
  static double x_of(double place) { return place * Figure::width; }
  static double y_of(double place) { return (1 - place) * Figure::height; }

  /// `y` is the middle of the line.
  void text(double x, double y, const Phrase& phrase, double size, const std::string& attributes) {
    out += fmt::format(R"(<text x="{:.1f}" y="{:.1f}" font-size="{}"{}>)", x, y + 0.35 * size, size,
                       attributes);
    double rise = 0;
    for (const GlyphRun& run : glyph_runs(phrase)) {
      std::string style = run.italic ? R"( font-style="italic")" : "";
      style += run.size == 1 ? "" : fmt::format(R"( font-size="{:.1f}")", run.size * size);
      style += run.rise == rise ? "" : fmt::format(R"( dy="{:.1f}")", (rise - run.rise) * size);
      rise = run.rise;
      out += style.empty() ? xml_escaped(run.text)
                           : "<tspan" + style + ">" + xml_escaped(run.text) + "</tspan>";
    }
    out += "</text>\n";
  }

  void stroke(const std::string& path, const Figure::Pen& pen) {
    static constexpr std::array dashes{"", "4 2", "1.2 1.6", "5 1.6 1.2 1.6"};
    const std::string dash = dashes.at(static_cast<std::size_t>(pen.dash));
    out += fmt::format(R"(<path d="{}" fill="none" stroke="#{}" stroke-width="{}"{}/>)", path,
                       pen.colour, pen.width,
                       dash.empty() ? "" : " stroke-dasharray=\"" + dash + "\"") +
           "\n";
  }

  void marker(double x, double y, Figure::Shape shape, const std::string& colour) {
    if (shape == Figure::Shape::cross) {
      stroke(fmt::format("M{:.2f} {:.2f}l4 4m0-4l-4 4", x - 2, y - 2), {colour, 0.8});
      return;
    }
    const bool is_ring = shape == Figure::Shape::ring;
    out += fmt::format(R"(<circle cx="{:.2f}" cy="{:.2f}" r="{}" fill="#{}"{}/>)", x, y,
                       is_ring ? 2.3 : 1.4, colour,
                       is_ring ? R"( stroke="#FFFFFF" stroke-width="0.6")" : "") +
           "\n";
  }

  void content(const Figure& figure) {
    for (const Figure::Area& area : figure.areas) {
      std::string path;
      for (const Figure::Path& outline : area.outlines) {
        path += fmt::format("M{:.2f} {:.2f}", x_of(outline[0].x), y_of(outline[0].y));
        for (std::size_t i = 1; i < outline.size(); ++i) {
          path += outline[i].y == outline[i - 1].y ? fmt::format("H{:.2f}", x_of(outline[i].x))
                                                   : fmt::format("V{:.2f}", y_of(outline[i].y));
        }
        path += "Z";
      }
      out +=
          fmt::format("<path d=\"{}\" fill=\"#{}\" fill-rule=\"evenodd\"/>\n", path, area.colour);
    }
    if (figure.grid) {
      stroke(ticks(figure, Figure::height, Figure::width, false), {"E4E4E4", 0.4});
    }
    for (const Figure::Stroke& line : figure.strokes) {
      std::string path;
      for (const Figure::Path& piece : line.paths) {
        for (const Figure::Spot& spot : piece) {
          path += fmt::format("{}{:.2f} {:.2f}", &spot == piece.data() ? 'M' : 'L', x_of(spot.x),
                              y_of(spot.y));
        }
      }
      stroke(path, line.pen);
    }
    for (const Figure::Markers& markers : figure.markers) {
      for (const Figure::Spot& spot : markers.spots) {
        marker(x_of(spot.x), y_of(spot.y), markers.shape, markers.colour);
      }
    }
    for (const Figure::Label& label : figure.labels) {
      const double width = phrase_width(label.text, Figure::small_font_size) + 3;
      out += fmt::format(
          R"(<rect x="{:.1f}" y="{:.1f}" width="{:.1f}" height="10" rx="2" fill="#FFFFFF"/>)",
          x_of(label.spot.x) - width / 2, y_of(label.spot.y) - 5, width);
      text(x_of(label.spot.x), y_of(label.spot.y), label.text, Figure::small_font_size,
           centred + " fill=\"#" + label.colour + "\"");
    }
  }

  /// Returns the room that it took to the left of the frame.
  double axes(const Figure& figure) {
    stroke(fmt::format("M0 0H{}V{}H0Z", Figure::width, Figure::height) +
               ticks(figure, -3, -3, false) + ticks(figure, -1.7, -1.7, true),
           {Figure::ink, 0.5});
    for (const Figure::Axis::Tick& tick : figure.x.ticks) {
      text(x_of(tick.place), Figure::height + 10.5, tick.label, Figure::small_font_size, centred);
    }
    double room = 0;
    for (const Figure::Axis::Tick& tick : figure.y.ticks) {
      text(-5.5, y_of(tick.place), tick.label, Figure::small_font_size, R"( text-anchor="end")");
      room = std::max(room, phrase_width(tick.label, Figure::small_font_size));
    }
    text(Figure::width / 2, Figure::height + 24, figure.x.label, Figure::font_size, centred);
    text(-Figure::height / 2, -room - 17, figure.y.label, Figure::font_size,
         centred + " transform=\"rotate(-90)\"");
    return room + 26;
  }

  /// Returns the lower right corner.
  Figure::Spot legend(const Figure& figure) {
    const std::size_t columns = figure.legend_columns();
    const bool is_beside = figure.has_legend_beside();
    const double step = is_beside ? 9.7 : 12;
    const double column_width = figure.widest_key() + 30;
    const double left =
        is_beside ? Figure::width + 8
                  : std::max(-20.0,
                             (Figure::width + 8 - column_width * static_cast<double>(columns)) / 2);
    const double top = is_beside ? 4 : Figure::height + 40;
    Figure::Spot corner;
    for (std::size_t i = 0; i < figure.legend.size(); ++i) {
      const Figure::Key& key = figure.legend[i];
      const std::size_t row = i / columns;
      const double x = left + column_width * static_cast<double>(i % columns);
      const double y = top + step * static_cast<double>(row);
      if (key.pen) {
        stroke(fmt::format("M{:.1f} {:.1f}h17", x, y), *key.pen);
      } else if (key.shape) {
        marker(x + 8.5, y, *key.shape, Figure::ink);
      } else {
        out += fmt::format(R"(<rect x="{:.1f}" y="{:.1f}" width="17" height="7" fill="#{}" )"
                           R"(stroke="#777777" stroke-width="0.3"/>)",
                           x, y - 3.5, key.fill);
      }
      text(x + 21, y, key.text, Figure::small_font_size, "");
      corner = {std::max(corner.x, x + column_width - 6), y + 8};
    }
    return corner;
  }

  const std::string centred = R"( text-anchor="middle")";
  std::string out;

 private:
  /// Lines from each axis into the frame, or out of it for a negative length.
  static std::string ticks(const Figure& figure, double up, double across, bool minor) {
    const auto places = [&](const Figure::Axis& axis) {
      std::vector<double> major;
      std::ranges::transform(axis.ticks, std::back_inserter(major), &Figure::Axis::Tick::place);
      return minor ? axis.minor_ticks : major;
    };
    std::string path;
    for (const double place : places(figure.x)) {
      path += fmt::format("M{:.2f} {}v{}", x_of(place), Figure::height, -up);
    }
    for (const double place : places(figure.y)) {
      path += fmt::format("M0 {:.2f}h{}", y_of(place), across);
    }
    return path;
  }
};

}  // namespace

double phrase_width(const Phrase& phrase, double font_size) {
  double ems = 0;
  for (const GlyphRun& run : glyph_runs(phrase)) {
    for (std::size_t offset = 0; offset < run.text.size();) {
      const char32_t c = next_character(run.text, offset);
      const auto is_one_of = [&](std::u32string_view list) {
        return list.find(c) != std::u32string_view::npos;
      };
      ems += run.size * (is_one_of(U" .,:;()/|ijlftr·")             ? 0.36
                         : is_one_of(U"mwMW+−=<>≤≥≈") || c > 0x2000 ? 0.9
                                                                    : 0.64);
    }
  }
  return ems * font_size;
}

std::string figure_svg(const Figure& figure) {
  SvgCanvas canvas;
  canvas.content(figure);
  double left = canvas.axes(figure);
  const Figure::Spot legend_end = canvas.legend(figure);
  double right = std::max(legend_end.x, Figure::width + 4);
  if (!figure.x.ticks.empty()) {
    const Figure::Axis::Tick& last = figure.x.ticks.back();
    right = std::max(right, SvgCanvas::x_of(last.place) + 3 +
                                phrase_width(last.label, Figure::small_font_size) / 2);
  }
  const double top = 8 + 11 * static_cast<double>(figure.heading.size());
  double y = 10 - top;
  for (const Phrase& line : figure.heading) {
    canvas.text(Figure::width / 2, y - 1, line, Figure::small_font_size, canvas.centred);
    const double overhang = (phrase_width(line, Figure::small_font_size) - Figure::width) / 2;
    left = std::max(left, overhang);
    right = std::max(right, Figure::width + overhang);
    y += 11;
  }
  left = std::ceil(left);
  const double width = std::ceil(left + right);
  const double height = std::ceil(top + std::max(legend_end.y, Figure::height + 33));
  constexpr double pixels_per_point = 2;
  return fmt::format(
      R"(<svg xmlns="http://www.w3.org/2000/svg" width="{0}" height="{1}" viewBox="{2} {3} {4} {5}" )"
      R"(role="img" font-family="Helvetica, Arial, sans-serif" stroke-linejoin="round" )"
      R"(xml:space="preserve">)"
      "\n<title>{6}</title>\n"
      R"(<rect x="{2}" y="{3}" width="{4}" height="{5}" fill="#FFFFFF"/>)"
      "\n{7}</svg>\n",
      pixels_per_point * width, pixels_per_point * height, -left, -top, width, height,
      xml_escaped(figure.description), canvas.out);
}

}  // namespace proviso::report
