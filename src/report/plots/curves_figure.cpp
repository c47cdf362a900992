#include <algorithm>
#include <array>

#include "report/plots/parts.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// Okabe and Ito's palette for colour-blind readers, without the yellow that white paper hides.
Figure::Pen curve_pen(std::size_t index, std::size_t count) {
  static constexpr std::array colours{"0072B2", "D55E00", "009E73", "CC79A7",
                                      "E69F00", "56B4E9", "000000"};
  // Seven colours and four dashes give 28 pens, and neighbours differ in both, for grey print.
  constexpr std::size_t dashes = 4;
  return {colours.at(index % colours.size()), count > colours.size() ? 0.9 : 1.2,
          static_cast<Figure::Dash>(index % dashes)};
}

survey::Extent fitted_extent(const survey::Curves& all, bool logarithmic) {
  std::vector<Rational> values;
  bool is_broken = false;
  for (const survey::Curve& curve : all.curves) {
    is_broken = is_broken || curve.pieces.size() > 1;
    for (const std::vector<survey::CurvePoint>& piece : curve.pieces) {
      for (const survey::CurvePoint& sample : piece) {
        if (!logarithmic || !sample.y.is_zero()) {
          values.push_back(logarithmic ? abs(sample.y) : sample.y);
        }
      }
    }
  }
  if (values.empty()) {
    return {logarithmic ? 1 : -1, logarithmic ? 10 : 1, logarithmic};
  }
  std::ranges::sort(values);
  Rational lower = values.front();
  Rational upper = values.back();
  if (logarithmic) {
    return survey::Extent{lower * Rational(4, 5), upper * Rational(5, 4), true}.rounded();
  }
  // The values beside a pole would flatten all the rest.
  const std::size_t tail = values.size() / 25;
  const Rational bulk = values[values.size() - 1 - tail] - values[tail];
  if (is_broken && bulk.sign() > 0 && upper - lower > 4 * bulk) {
    lower = values[tail];
    upper = lower + bulk;
  }
  const Rational room = lower != upper    ? (upper - lower) / 25
                        : lower.is_zero() ? 1
                                          : abs(lower) / 2;
  return survey::Extent{lower - room, upper + room}.rounded();
}

Phrase curve_name(const survey::Curve& curve) {
  if (!curve.formula) {
    return abbreviated(curve.id, 24);
  }
  const Phrase formula(*curve.formula, Quotients::slashed);
  return phrase_width(formula, Figure::small_font_size) < Figure::width
             ? formula
             : abbreviated(formula.plain(), 40);
}

/// Returns whether some value is negative on a logarithmic axis, which then shows its size.
bool add_curve(Figure& figure, const survey::Curve& curve, const survey::Extent& x,
               const survey::Extent& y, const Figure::Pen& pen) {
  constexpr std::size_t few = 40;
  struct Run {
    int sign = 0;
    Figure::Path path{};
  };
  std::vector<Run> runs;
  std::size_t count = 0;
  for (const std::vector<survey::CurvePoint>& piece : curve.pieces) {
    runs.emplace_back();
    for (const survey::CurvePoint& sample : piece) {
      const int sign = y.logarithmic ? sample.y.sign() : 1;
      if (sign != runs.back().sign) {
        runs.push_back({sign});
      }
      if (sign != 0) {
        runs.back().path.push_back({x.place(sample.x), y.place(sample.y * sign)});
      }
      ++count;
    }
  }
  Figure::Stroke stroke{pen, {}};
  Figure::Markers dots{Figure::Shape::dot, pen.colour, {}};
  Figure::Markers crosses{Figure::Shape::cross, pen.colour, {}};
  for (const Run& run : runs) {
    const std::vector<Figure::Path> parts = visible_parts(run.path);
    std::ranges::copy(parts, std::back_inserter(stroke.paths));
    if (run.path.size() == 1 || (x.integer && count <= few)) {
      std::ranges::copy_if(run.path, std::back_inserter((run.sign < 0 ? crosses : dots).spots),
                           [](const Figure::Spot& spot) { return spot.y >= 0 && spot.y <= 1; });
    } else if (run.sign < 0) {
      std::ranges::copy(spots_along(parts, 12), std::back_inserter(crosses.spots));
    }
  }
  figure.strokes.push_back(std::move(stroke));
  for (const Figure::Markers* markers : {&dots, &crosses}) {
    if (!markers->spots.empty()) {
      figure.markers.push_back(*markers);
    }
  }
  return !crosses.spots.empty();
}

/// Curves that run together in the right part of the plot get one label there.
void label_curves(Figure& figure, const survey::Curves& all, std::size_t first_stroke) {
  constexpr double together = 4;
  constexpr std::size_t most_labelled = 60;
  std::vector<LabelWish> wishes;
  for (std::size_t i = 0; all.curves.size() <= most_labelled && i < all.curves.size(); ++i) {
    std::vector<Figure::Spot> spots = spots_along(figure.strokes[first_stroke + i].paths, 3);
    const auto is_left = [](const Figure::Spot& spot) { return spot.x < 0.5; };
    if (!std::ranges::all_of(spots, is_left)) {
      std::erase_if(spots, is_left);
    }
    const auto companion = std::ranges::find_if(wishes, [&](const LabelWish& wish) {
      return !spots.empty() && std::ranges::all_of(spots, [&](const Figure::Spot& spot) {
        return std::ranges::any_of(wish.candidates, [&](const Figure::Spot& other) {
          return points_between(spot, other) < together;
        });
      });
    });
    if (companion == wishes.end()) {
      wishes.push_back({curve_name(all.curves[i]), spots, {first_stroke + i}});
    } else {
      companion->text += ", " + curve_name(all.curves[i]);
      companion->strokes.push_back(first_stroke + i);
    }
  }
  for (const LabelWish& wish : wishes) {
    if (phrase_width(wish.text, Figure::small_font_size) < Figure::width / 3) {
      place_label(figure, wish);
    }
  }
}

bool is_level(const survey::Curve& curve) {
  return curve.pieces.size() == 1 && std::ranges::all_of(curve.pieces[0], [&](const auto& sample) {
           return sample.y == curve.pieces[0][0].y;
         });
}

/// Why a curve cannot be seen, if it cannot.
std::string absence_of(const survey::Curve& curve, bool logarithmic) {
  const bool is_zero = std::ranges::all_of(curve.pieces, [](const auto& piece) {
    return std::ranges::all_of(piece, [](const auto& sample) { return sample.y.is_zero(); });
  });
  return curve.pieces.empty() ? " (none)" : is_zero && logarithmic ? " (0)" : "";
}

}  // namespace

Figure curves_figure(const survey::Curves& all, const BoundSystem& bound, const CurveView& view,
                     const std::vector<Mark>& marks) {
  const survey::Extent y = view.y ? *view.y : fitted_extent(all, view.logarithmic);
  const bool are_margins = !all.curves[0].formula;
  const Phrase first = curve_name(all.curves[0]);
  const bool names_axis = !are_margins &&
                          phrase_width(first, Figure::font_size) < Figure::height - 40 &&
                          std::all_of(all.curves.begin() + 1, all.curves.end(), is_level);
  const bool is_alone = names_axis && all.curves.size() == 1;
  const Phrase quantity = are_margins ? "margin" : names_axis ? first : "value";
  Figure figure{.description = (are_margins ? "The margin of each condition" : first.plain()) +
                               " against " + all.name,
                .x = axis_for(all.x, Phrase::name(all.name), Direction::across),
                .y = axis_for(y, quantity, Direction::up),
                .grid = true};
  if (are_margins) {
    figure.heading = heading_lines(heading_items(bound, {all.name}));
  }
  add_caveats(figure, bound, all.complete);
  if (const BoundName* axis = bound.find(all.name);
      all.x.integer && axis != nullptr && axis->written.kind == Declaration::Kind::real) {
    add_note(figure, "Left out: the values of the real " + all.name + " that are not integers.");
  }
  if (!y.logarithmic && y.lower.sign() < 0 && y.upper.sign() > 0) {
    figure.strokes.push_back({{"808080", 0.5}, {{{0, y.place(0)}, {1, y.place(0)}}}});
  }
  const std::size_t first_stroke = figure.strokes.size();
  bool has_crosses = false;
  for (std::size_t i = 0; i < all.curves.size(); ++i) {
    const survey::Curve& curve = all.curves[i];
    const Figure::Pen pen = curve_pen(i, all.curves.size());
    has_crosses = add_curve(figure, curve, all.x, y, pen) || has_crosses;
    if (!is_alone) {
      figure.legend.push_back(
          {.text = curve_name(curve) + absence_of(curve, y.logarithmic), .pen = pen});
    }
  }
  if (has_crosses) {
    figure.legend.push_back({.text = "negative", .shape = Figure::Shape::cross});
  }
  add_marks(figure, marks, all.name, all.x, Direction::across);
  if (are_margins && all.curves.size() > 1) {
    label_curves(figure, all, first_stroke);
  }
  // A solid line would hide a dashed one under it.
  std::ranges::stable_sort(figure.strokes, std::less(),
                           [](const Figure::Stroke& stroke) { return stroke.pen.dash; });
  std::erase_if(figure.strokes, [](const Figure::Stroke& stroke) { return stroke.paths.empty(); });
  return figure;
}

}  // namespace proviso::report
