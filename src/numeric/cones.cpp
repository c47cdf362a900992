#include "numeric/cones.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <deque>
#include <limits>
#include <map>
#include <utility>

namespace proviso::cones {
namespace {

// Past these, confirming the cases would cost more than any pass can pay.
constexpr double max_monomials = 6000;
constexpr std::size_t max_cones = 600;
// Cases this deep are closing in on a zero that no corner will ever reach.
constexpr int max_cone_depth = 30;
// A sum this small beside its summands is taken for an exact 0.
constexpr double rounding_noise = 1e-13;
constexpr std::int64_t additions_per_work = 100;

using Exponents = std::vector<std::int64_t>;

struct Coefficient {
  double value = 0;
  /// What the value would be if nothing had cancelled.
  double size = 0;
};

/// The form on one cone.
struct Piece {
  std::vector<Coefficient> coefficients;
  std::vector<bool> positive;
  std::size_t place = 0;
  int depth = 0;
};

/// The monomials that differ in two exponents only, by the rising power of the first.
struct Pair {
  std::size_t first = 0;
  std::size_t second = 0;
  std::vector<std::vector<std::size_t>> lines{};
};

void add_monomials(Exponents& exponents, std::size_t axis, std::int64_t degree,
                   std::map<Exponents, std::size_t>& places) {
  if (axis + 1 == exponents.size()) {
    exponents[axis] = degree;
    places.emplace(exponents, places.size());
    return;
  }
  for (exponents[axis] = 0; exponents[axis] <= degree; ++exponents[axis]) {
    add_monomials(exponents, axis + 1, degree - exponents[axis], places);
  }
}

class Partitioner {
 public:
  Partitioner(std::size_t axes, std::int64_t degree, bool strict) : strict_(strict) {
    Exponents exponents(axes);
    add_monomials(exponents, 0, degree, places_);
    for (std::size_t i = 0; i < axes; ++i) {
      for (std::size_t j = 0; j < i; ++j) {
        pairs_.push_back(pair_of(i, j));
      }
      exponents.assign(axes, 0);
      exponents[i] = degree;
      corners_.push_back(places_.at(exponents));
    }
    result_.work = static_cast<std::int64_t>(places_.size() * (1 + pairs_.size()));
  }

  [[nodiscard]] Piece whole(const Polynomial& form, const std::vector<Axis>& axes) const {
    Piece piece{std::vector<Coefficient>(places_.size()), {}};
    const std::vector<Polynomial::Term> terms = form.terms();
    for (const Polynomial::Term& term : terms) {
      Exponents exponents;
      for (const Axis& axis : axes) {
        exponents.push_back(term.exponents.at(axis.generator));
      }
      const double value = (term.coefficient / abs(terms.front().coefficient)).approximate();
      piece.coefficients[places_.at(exponents)] = {value, std::abs(value)};
    }
    for (const Axis& axis : axes) {
      piece.positive.push_back(axis.positive);
    }
    return piece;
  }

  // Breadth first, so that a false claim is seen to be so early.
  Partition run(Piece orthant, std::int64_t max_work) && {
    std::vector<Cone> cones(1);
    std::deque<Piece> queue{std::move(orthant)};
    for (; !queue.empty(); queue.pop_front()) {
      const Piece& piece = queue.front();
      if (trouble_of(piece) == 0) {
        continue;
      }
      const auto is_negative = [&](std::size_t i) { return piece.coefficients[i].value < 0; };
      if (std::any_of(corners_.begin(), corners_.end(), is_negative) || pairs_.empty() ||
          piece.depth == max_cone_depth || cones.size() > max_cones) {
        return std::move(result_);
      }
      if (result_.work > max_work) {
        result_.out_of_work = true;
        return std::move(result_);
      }
      Cone& cone = cones[piece.place];
      for (Piece& part : best_cases(piece, cone)) {
        part.place = cones.size();
        queue.push_back(std::move(part));
        cones.emplace_back();
      }
      cones[piece.place].cases = cones.size() - 2;
    }
    result_.cones = std::move(cones);
    return std::move(result_);
  }

 private:
  [[nodiscard]] Pair pair_of(std::size_t first, std::size_t second) const {
    Pair pair{first, second};
    for (const auto& start : places_) {
      if (start.first[first] == 0 && start.first[second] > 0) {
        std::vector<std::size_t>& line = pair.lines.emplace_back();
        for (Exponents at = start.first; at[second] >= 0; ++at[first], --at[second]) {
          line.push_back(places_.at(at));
        }
      }
    }
    return pair;
  }

  // 0 for a piece that needs no cases, and larger the more it is likely to need.
  [[nodiscard]] double trouble_of(const Piece& piece) const {
    double count = 0;
    double debt = 0;
    double total = 0;
    for (const Coefficient& coefficient : piece.coefficients) {
      count += coefficient.value < 0 ? 1 : 0;
      debt -= std::min(coefficient.value, 0.0);
      total += std::abs(coefficient.value);
    }
    if (count > 0) {
      return count + debt / total;
    }
    const auto is_positive = [&](const auto& monomial) {
      for (std::size_t i = 0; i < piece.positive.size(); ++i) {
        if (monomial.first[i] > 0 && !piece.positive[i]) {
          return false;
        }
      }
      return piece.coefficients[monomial.second].value > 0;
    };
    return !strict_ || std::any_of(places_.begin(), places_.end(), is_positive) ? 0 : 1;
  }

  // The case in which `axis` of the pair is the larger: a Taylor shift by 1 along each line.
  Piece shifted(const Piece& piece, const Pair& pair, std::size_t axis, bool strictly) {
    Piece part = piece;
    part.positive[axis] = strictly;
    ++part.depth;
    std::int64_t additions = 0;
    std::vector<Coefficient> row;
    for (const std::vector<std::size_t>& line : pair.lines) {
      const std::size_t last = line.size() - 1;
      const auto at = [&](std::size_t power) -> Coefficient& {
        return part.coefficients[line[axis == pair.first ? power : last - power]];
      };
      row.resize(line.size());
      for (std::size_t power = 0; power <= last; ++power) {
        row[power] = at(power);
      }
      for (std::size_t done = 0; done <= last; ++done) {
        for (std::size_t power = last; power > done; --power) {
          row[power - 1].value += row[power].value;
          row[power - 1].size += row[power].size;
        }
        const bool vanishes = std::abs(row[done].value) <= rounding_noise * row[done].size;
        at(done) = vanishes ? Coefficient{} : row[done];
      }
      additions += static_cast<std::int64_t>(line.size() * (line.size() + 8));
    }
    result_.work += 2 + additions / additions_per_work;
    return part;
  }

  std::array<Piece, 2> best_cases(const Piece& piece, Cone& cone) {
    std::array<Piece, 2> best;
    double least = std::numeric_limits<double>::infinity();
    for (const Pair& pair : pairs_) {
      // The axis that the first case keeps should be positive, so that both cases have one.
      const bool turned = piece.positive[pair.first];
      const Cone split{turned ? pair.second : pair.first, turned ? pair.first : pair.second};
      std::array cases{shifted(piece, pair, split.larger, false),
                       shifted(piece, pair, split.smaller, true)};
      if (const double trouble = trouble_of(cases[0]) + trouble_of(cases[1]);
          trouble < least || &pair == &pairs_.front()) {
        least = trouble;
        best = std::move(cases);
        cone = split;
      }
    }
    return best;
  }

  bool strict_;
  std::map<Exponents, std::size_t> places_;
  std::vector<std::size_t> corners_;
  std::vector<Pair> pairs_;
  Partition result_;
};

}  // namespace

Partition partition_for(const Polynomial& form, const std::vector<Axis>& axes, bool strict,
                        std::int64_t max_work) {
  const std::int64_t degree = form.total_degree();
  double monomials = 1;
  for (std::size_t i = 1; i < axes.size(); ++i) {
    monomials *= 1 + static_cast<double>(degree) / static_cast<double>(i);
  }
  if (axes.empty() || form.is_zero() || monomials > max_monomials) {
    return {};
  }
  Partitioner partitioner(axes.size(), degree, strict);
  Piece orthant = partitioner.whole(form, axes);
  return std::move(partitioner).run(std::move(orthant), max_work);
}

}  // namespace proviso::cones
