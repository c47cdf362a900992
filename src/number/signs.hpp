#pragma once

#include <cstdint>

namespace proviso {

/// The signs that a value may have. Asking `within` is how a comparison gets its three answers:
/// yes if within(wanted), no if within(~wanted), and otherwise cannot tell.
enum class Signs : std::uint8_t {
  none = 0,
  negative = 1,
  zero = 2,
  nonpositive = 3,
  positive = 4,
  nonzero = 5,
  nonnegative = 6,
  any = 7,
};

constexpr Signs operator|(Signs a, Signs b) {
  return static_cast<Signs>(static_cast<unsigned>(a) | static_cast<unsigned>(b));
}
constexpr Signs operator&(Signs a, Signs b) {
  return static_cast<Signs>(static_cast<unsigned>(a) & static_cast<unsigned>(b));
}
constexpr Signs operator~(Signs a) { return static_cast<Signs>(7U ^ static_cast<unsigned>(a)); }

constexpr bool within(Signs a, Signs b) { return (a & b) == a; }
constexpr bool overlap(Signs a, Signs b) { return (a & b) != Signs::none; }

/// Whether exactly one sign is possible.
constexpr bool is_known(Signs a) {
  return a == Signs::negative || a == Signs::zero || a == Signs::positive;
}

constexpr Signs signs_of(int sign) {
  return sign < 0 ? Signs::negative : sign > 0 ? Signs::positive : Signs::zero;
}

/// `then` if `a` may have one of the signs `when`, otherwise none.
constexpr Signs if_possible(Signs a, Signs when, Signs then) {
  return overlap(a, when) ? then : Signs::none;
}

constexpr Signs negated(Signs a) {
  return (a & Signs::zero) | if_possible(a, Signs::negative, Signs::positive) |
         if_possible(a, Signs::positive, Signs::negative);
}

constexpr Signs magnitude_signs(Signs a) {
  return (a & Signs::zero) | if_possible(a, Signs::nonzero, Signs::positive);
}

constexpr Signs product_signs(Signs a, Signs b) {
  return if_possible(a, Signs::positive, b) | if_possible(a, Signs::negative, negated(b)) |
         if_possible(a, Signs::zero, if_possible(b, Signs::any, Signs::zero));
}

constexpr Signs sum_signs(Signs a, Signs b) {
  const Signs opposite = a & negated(b) & Signs::nonzero;
  return if_possible(a, Signs::zero, b) | if_possible(b, Signs::zero, a) | (a & b) |
         if_possible(opposite, Signs::any, Signs::any);
}

constexpr Signs max_signs(Signs a, Signs b) {
  return if_possible(a, Signs::negative, b) | if_possible(b, Signs::negative, a) | (a & b) |
         ((a | b) & Signs::positive);
}

}  // namespace proviso
