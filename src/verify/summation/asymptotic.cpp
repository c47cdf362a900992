#include "verify/summation/asymptotic.hpp"

#include "verify/counting.hpp"

namespace proviso::verify::summation {
namespace {

Scale over_scale(const Scale& a, const Scale& b) {
  return {a.first - b.first, a.second - b.second};
}

void put(Asymptotic& a, const Scale& scale, const Interval& coefficient) {
  Interval& entry = a[scale];
  entry = entry + coefficient;
  if (signs_in(entry) == zero) {
    a.erase(scale);
  }
}

Interval take(Asymptotic& a, const Scale& scale, std::int64_t bits) {
  const auto entry = a.extract(scale);
  return entry ? entry.mapped() : point({}, bits);
}

}  // namespace

Rational fraction_at(const Dyadic& end) {
  need(end.sign() == 0 || std::abs(end.exponent) < 1 << 16);
  const std::int64_t places = end.sign() == 0 ? 0 : std::max<std::int64_t>(-end.exponent, 0);
  return {integer_at({end.mantissa, end.exponent + places}), Integer(1) << places};
}

Asymptotic Asymptotics::term(const Interval& coefficient, const Scale& scale) {
  Asymptotic a;
  put(a, scale, coefficient);
  return a;
}

// A scale below 1 falls once log(i) >= m/|p|, and is greatest there.
const Interval& Asymptotics::range(const Scale& scale) {
  if (!ranges.contains(scale)) {
    const auto& [p, m] = scale;
    Interval values = number(1);
    if (Scale{} < scale) {
      values = values / range(over_scale({}, scale));
    } else if (m.sign() > 0) {
      const Interval peak = max(log_start, number(-m / p));
      values = hull(number(0), exp(number(p) * peak) * power(peak, m));
    } else if (scale < Scale{}) {
      values = hull(number(0), power(start, p) * power(log_start, m));
    }
    ranges[scale] = values;
  }
  return ranges[scale];
}

Interval Asymptotics::range(const Asymptotic& a, const Scale& unit) {
  Interval total = number(0);
  for (const auto& [scale, coefficient] : a) {
    total = total + coefficient * range(over_scale(scale, unit));
  }
  return total;
}

Interval Asymptotics::range(const Asymptotic& a) {
  return a.empty() ? number(0) : range(a.rbegin()->first) * range(a, a.rbegin()->first);
}

Signs Asymptotics::signs(const Asymptotic& a) {
  return a.empty() ? zero : signs_in(range(a, a.rbegin()->first));
}

Asymptotic Asymptotics::add(Asymptotic a, const Asymptotic& b) {
  for (const auto& [scale, coefficient] : b) {
    put(a, scale, coefficient);
  }
  const Rational least = a.empty() ? 0 : a.rbegin()->first.first - order;
  while (!a.empty() && a.begin()->first.first < least) {
    const auto [scale, coefficient] = *a.begin();
    a.erase(scale);
    put(a, {least, scale.second}, coefficient * range(Scale{scale.first - least, 0}));
  }
  need(std::ssize(a) <= 12 * std::int64_t{order});
  return a;
}

Asymptotic Asymptotics::times(const Asymptotic& a, const Asymptotic& b) {
  Asymptotic all;
  for (const auto& [one, x] : a) {
    for (const auto& [other, y] : b) {
      put(all, {one.first + other.first, one.second + other.second}, x * y);
    }
  }
  return add(std::move(all), {});
}

Asymptotic Asymptotics::composed(const Coefficient& f, Asymptotic a, int most_terms) {
  const Interval centre = take(a, {}, start.bits);
  if (a.empty()) {
    return term(f(0, centre));
  }
  const Scale lead = a.rbegin()->first;
  need(lead < Scale{});
  const Rational wanted = lead.first == 0 ? 4 : ceil(Rational(order) / -lead.first);
  const int count = static_cast<int>(std::min(wanted, Rational(most_terms)).above);
  Asymptotic result = term(f(count, centre + hull({}, range(a))));
  for (int k = count - 1; k >= 0; --k) {
    result = add(times(result, a), term(f(k, centre)));
  }
  return result;
}

Asymptotic Asymptotics::near_one(const Asymptotic& a) {
  need(!a.empty() && within(signs_in(a.rbegin()->second), nonzero));
  const auto& [lead, divisor] = *a.rbegin();
  Asymptotic result;
  for (const auto& [scale, coefficient] : a) {
    put(result, over_scale(scale, lead), scale == lead ? number(1) : coefficient / divisor);
  }
  need(signs(result) == positive);
  return result;
}

Asymptotic Asymptotics::raise(const Asymptotic& a, const Rational& exponent) {
  const Asymptotic rest = near_one(a);
  const auto& [lead, coefficient] = *a.rbegin();
  need(exponent.is_integer() || signs_in(coefficient) == positive);
  std::vector binomials{number(1)};
  const auto series = [&](int k, const Interval& at) {
    for (auto j = std::ssize(binomials); j <= k; ++j) {
      binomials.push_back(binomials.back() * number(exponent - j + 1) / constant(j));
    }
    return binomials[k] * power(at, exponent - k);
  };
  return times(term(power(coefficient, exponent), {lead.first * exponent, lead.second * exponent}),
               composed(series, rest, 2 * order));
}

Asymptotic Asymptotics::logarithm(const Asymptotic& a) {
  const auto series = [](int k, const Interval& at) {
    return k == 0 ? log(at) : power(-at, Rational(-k)) / constant(-k);
  };
  Asymptotic result = composed(series, near_one(a), 2 * order);
  const auto& [lead, coefficient] = *a.rbegin();
  need(signs_in(coefficient) == positive);
  // log(log(i)) exceeds its value at the start by less than log(i)/log(start).
  const Interval m = number(lead.second);
  put(result, {}, log(coefficient) + m * log(log_start));
  put(result, {0, 1}, number(lead.first) + hull({}, m / log_start));
  return result;
}

Asymptotic Asymptotics::exponential(Asymptotic exponent, const Asymptotic& factor) {
  if (exponent.empty() || factor.empty()) {
    return factor;
  }
  const Scale logarithmic{0, 1};
  if (std::ranges::any_of(exponent, [&](const auto& entry) {
        return Scale{} < entry.first && entry.first != logarithmic;
      })) {
    // It is at most a multiple of a power of i that leaves the product summable.
    const Rational fall = std::max(ceil(factor.rbegin()->first.first), Rational(0)) + 2;
    const Interval most = exp(range(add(exponent, term(number(fall), logarithmic))));
    need(has_finite_ends(most));
    return times(factor, term(hull(number(0), most), {-fall, 0}));
  }
  // For 0 <= d <= w, i^(p - d) is i^p times a number of [0, 1] that is at least 1 - w log(i).
  const Interval powers = take(exponent, logarithmic, start.bits);
  const Rational highest = fraction_at(powers.high);
  const Interval spread = hull(min(powers - point(powers.high, start.bits), {}), {});
  const Asymptotic lowered = signs_in(spread * log_start + number({1, 4})) == positive
                                 ? add(term(number(1)), term(spread, logarithmic))
                                 : term(hull(number(0), number(1)));
  const auto series = [](int k, const Interval& at) {
    return exp(at) / factorials(point({k}, at.bits), at);
  };
  return times(times(factor, term(number(1), {highest, 0})),
               times(lowered, composed(series, exponent, 2 * order)));
}

}  // namespace proviso::verify::summation
