#include "expr/summation/expansion.hpp"

#include <algorithm>
#include <vector>

namespace proviso::summation {
namespace {

/// The Taylor terms for an operand that falls only like a power of log(i), and so gains little.
constexpr int logarithmic_terms = 4;
/// Unlike powers, such as i^(1/7) and i^(1/11), make many scales between two whole powers.
constexpr std::size_t max_scales_per_power = 12;

Scale scale_ratio(const Scale& a, const Scale& b) { return {a.power - b.power, a.logs - b.logs}; }

void add_term(Expansion& a, const Scale& scale, const Interval& coefficient) {
  const auto [entry, is_new] = a.try_emplace(scale, coefficient);
  if (!is_new) {
    entry->second = entry->second + coefficient;
  }
  if (entry->second.signs() == Signs::zero) {
    a.erase(entry);
  }
}

Interval take_term(Expansion& a, const Scale& scale, Precision bits) {
  auto node = a.extract(scale);
  return node ? std::move(node.mapped()) : Interval(bits);
}

}  // namespace

void require_expansion(bool exists) {
  if (!exists) {
    throw NoExpansion();
  }
}

Expansions::Expansions(const Rational& start, int order, Precision bits)
    : order_(order), bits_(bits), start_(start, bits), log_start_(log(start_)) {}

Expansion Expansions::term(const Interval& coefficient, const Scale& scale) {
  Expansion a;
  add_term(a, scale, coefficient);
  return a;
}

// A scale below 1 falls once log(i) >= logs/|power|, and is greatest there.
const Interval& Expansions::range(const Scale& scale) {
  if (const auto known = ranges_.find(scale); known != ranges_.end()) {
    return known->second;
  }
  Interval values = number(1);
  if (scale > Scale{}) {
    values = values / range(scale_ratio({}, scale));
  } else if (scale.logs.sign() > 0) {
    const Interval peak = max(log_start_, number(-scale.logs / scale.power));
    values = hull(number(0), exp(number(scale.power) * peak) * pow(peak, scale.logs));
  } else if (scale < Scale{}) {
    values = hull(number(0), pow(start_, scale.power) * pow(log_start_, scale.logs));
  }
  return ranges_.emplace(scale, std::move(values)).first->second;
}

Interval Expansions::over_leading_scale(const Expansion& a) {
  Interval total(bits_);
  for (const auto& [scale, coefficient] : a) {
    total = total + coefficient * range(scale_ratio(scale, a.begin()->first));
  }
  return total;
}

Interval Expansions::range(const Expansion& a) {
  return a.empty() ? Interval(bits_) : range(a.begin()->first) * over_leading_scale(a);
}

Expansion Expansions::shortened(Expansion a) {
  const Rational least = a.empty() ? Rational(0) : a.begin()->first.power - order_;
  while (!a.empty() && a.rbegin()->first.power < least) {
    const auto last = a.extract(std::prev(a.end()));
    add_term(a, {least, last.key().logs}, last.mapped() * range(Scale{last.key().power - least}));
  }
  require_expansion(a.size() <= max_scales_per_power * order_);
  return a;
}

Expansion Expansions::add(Expansion a, const Expansion& b) {
  for (const auto& [scale, coefficient] : b) {
    add_term(a, scale, coefficient);
  }
  return shortened(std::move(a));
}

Expansion Expansions::times(const Expansion& a, const Expansion& b) {
  Expansion result;
  work_ += std::ssize(a) * std::ssize(b);
  for (const auto& [one, x] : a) {
    for (const auto& [other, y] : b) {
      add_term(result, {one.power + other.power, one.logs + other.logs}, x * y);
    }
  }
  return shortened(std::move(result));
}

Expansion Expansions::composed(const Coefficient& f, Expansion a, int most_terms) {
  const Interval centre = take_term(a, {}, bits_);
  if (a.empty()) {
    return term(f(0, centre));
  }
  const Scale lead = a.begin()->first;
  require_expansion(lead < Scale{});
  const Rational wanted = lead.power.is_zero() ? logarithmic_terms : ceil(order_ / -lead.power);
  const int count = static_cast<int>(std::min(wanted, Rational(most_terms)).to_int64().value());
  Expansion result = term(f(count, centre + hull(number(0), range(a))));
  for (int k = count - 1; k >= 0; --k) {
    result = add(times(result, a), term(f(k, centre)));
  }
  return result;
}

Expansion Expansions::normalised(const Expansion& a) {
  require_expansion(!a.empty() && is_known(signs(a)) && is_known(a.begin()->second.signs()));
  Expansion result = term(number(1));
  for (auto next = std::next(a.begin()); next != a.end(); ++next) {
    add_term(result, scale_ratio(next->first, a.begin()->first), next->second / a.begin()->second);
  }
  require_expansion(range(result).signs() == Signs::positive);
  return result;
}

Expansion Expansions::power(const Expansion& a, const Rational& exponent) {
  const Expansion near_one = normalised(a);
  const auto& [lead, coefficient] = *a.begin();
  require_expansion(exponent.is_integer() || coefficient.signs() == Signs::positive);
  std::vector binomials{Rational(1)};
  const auto series = [&](int k, const Interval& at) {
    for (auto j = std::ssize(binomials); j <= k; ++j) {
      binomials.push_back(binomials.back() * (exponent - j + 1) / j);
    }
    return number(binomials[k]) * pow(at, exponent - k);
  };
  return times(term(pow(coefficient, exponent), {lead.power * exponent, lead.logs * exponent}),
               composed(series, near_one, 2 * order_));
}

Expansion Expansions::logarithm(const Expansion& a) {
  const Expansion near_one = normalised(a);
  const auto& [lead, coefficient] = *a.begin();
  require_expansion(coefficient.signs() == Signs::positive);
  const auto series = [&](int k, const Interval& at) {
    return k == 0 ? log(at) : pow(-at, Rational(-k)) / number(-k);
  };
  Expansion result = composed(series, near_one, 2 * order_);
  // log(log(i)) exceeds its value at the start by less than log(i)/log(start).
  const Interval logs = number(lead.logs);
  add_term(result, {}, log(coefficient) + logs * log(log_start_));
  add_term(result, {0, 1}, number(lead.power) + hull(number(0), logs / log_start_));
  return result;
}

Expansion Expansions::exponential(Expansion exponent, const Expansion& factor) {
  if (exponent.empty() || factor.empty()) {
    return factor;
  }
  const Scale logarithmic{0, 1};
  const auto is_odd_growth = [&](const auto& entry) {
    return entry.first > Scale{} && entry.first != logarithmic;
  };
  if (std::ranges::any_of(exponent, is_odd_growth)) {
    // It is at most a multiple of a power of i that leaves the product summable.
    const Rational fall = std::max(ceil(factor.begin()->first.power), Rational(0)) + 2;
    const Interval most = exp(range(add(exponent, term(number(fall), logarithmic))));
    require_expansion(most.is_bounded());
    return times(factor, term(hull(number(0), most), {-fall}));
  }
  // For 0 <= d <= w, i^(p - d) is i^p times a number of [0, 1] that is at least 1 - w log(i).
  const Interval powers = take_term(exponent, logarithmic, bits_);
  const std::optional<Rational> highest = powers.upper();
  require_expansion(highest.has_value());
  const Interval spread = min(powers - number(*highest), number(0));
  const Expansion lowered = (spread * log_start_ + number({1, 4})).signs() == Signs::positive
                                ? add(term(number(1)), term(hull(spread, number(0)), logarithmic))
                                : term(Interval(0, 1, bits_));
  std::vector reciprocals{number(1)};
  const auto series = [&](int k, const Interval& at) {
    for (auto j = std::ssize(reciprocals); j <= k; ++j) {
      reciprocals.push_back(reciprocals.back() / number(j));
    }
    return exp(at) * reciprocals[k];
  };
  return times(times(factor, term(number(1), {*highest})),
               times(lowered, composed(series, exponent, 2 * order_)));
}

}  // namespace proviso::summation
