#include "number/polynomial.hpp"

#include <algorithm>
#include <cstdlib>
#include <string>
#include <thread>

// FLINT declares its GMP conversions only if gmp.h came first.
#include "number/native.hpp"
#include "support/error.hpp"

// clang-format off
#include <flint/fmpq_mpoly.h>
#include <flint/fmpq_mpoly_factor.h>
// clang-format on

namespace proviso {

struct PolynomialAccess {
  static void* storage(Polynomial& a) { return a.storage_.data(); }
  static const void* storage(const Polynomial& a) { return a.storage_.data(); }
};

namespace {

static_assert(sizeof(fmpq_mpoly_struct) <= sizeof(Polynomial));

fmpq_mpoly_struct* poly(Polynomial& a) {
  return static_cast<fmpq_mpoly_struct*>(PolynomialAccess::storage(a));
}
const fmpq_mpoly_struct* poly(const Polynomial& a) {
  return static_cast<const fmpq_mpoly_struct*>(PolynomialAccess::storage(a));
}

// Never cleared: static polynomials may outlive it otherwise.
const fmpq_mpoly_ctx_struct* ring() {
  static const fmpq_mpoly_ctx_struct context = [] {
    fmpq_mpoly_ctx_struct fresh;
    fmpq_mpoly_ctx_init(&fresh, Polynomial::max_generators, ORD_LEX);
    return fresh;
  }();
  return &context;
}

const std::thread::id first_thread = std::this_thread::get_id();

/// Frees the integers that FLINT pools for each thread. The first thread's go with the process.
struct FlintThread {
  std::int64_t work = 0;
  ~FlintThread() {
    if (std::this_thread::get_id() != first_thread) {
      flint_cleanup();
    }
  }
};
thread_local FlintThread flint_thread;

class FlintFraction {
 public:
  FlintFraction() { fmpq_init(value_); }
  FlintFraction(const FlintFraction&) = delete;
  FlintFraction& operator=(const FlintFraction&) = delete;
  ~FlintFraction() { fmpq_clear(value_); }

  fmpq* get() { return value_; }

 private:
  fmpq_t value_;
};

Rational from_flint(const fmpq* value) {
  if (fmpz_fits_si(fmpq_numref(value)) != 0 && fmpz_fits_si(fmpq_denref(value)) != 0) {
    return {fmpz_get_si(fmpq_numref(value)), fmpz_get_si(fmpq_denref(value))};
  }
  Rational result;
  fmpq_get_mpq(native(result), value);
  return result;
}

std::int64_t length(const Polynomial& a) { return static_cast<std::int64_t>(a.size()); }

// The machine words in the largest coefficient.
std::int64_t words(const Polynomial& a) {
  const auto content = static_cast<std::int64_t>(fmpq_height_bits(poly(a)->content));
  return (std::abs(fmpz_mpoly_max_bits(poly(a)->zpoly)) + content) / 64 + 1;
}

void require_small(bool small) {
  if (!small) {
    throw TooLarge("a polynomial may have degree " + std::to_string(Polynomial::max_degree) +
                   " and " + std::to_string(Polynomial::max_terms) + " terms at most");
  }
}

// FLINT cannot be interrupted, so it gets only inputs that take a fraction of a second.
bool is_quick(const Polynomial& a, std::int64_t degree_limit) {
  return a.total_degree() <= degree_limit && length(a) * words(a) <= 3000 && words(a) <= 64;
}

}  // namespace

Polynomial::Polynomial() { fmpq_mpoly_init(poly(*this), ring()); }

Polynomial::Polynomial(const Rational& constant) : Polynomial() {
  FlintFraction value;
  fmpq_set_mpq(value.get(), native(constant));
  fmpq_mpoly_set_fmpq(poly(*this), value.get(), ring());
  ++flint_thread.work;
}

Polynomial Polynomial::generator(std::size_t index) {
  if (index >= max_generators) {
    throw TooLarge("a polynomial may have " + std::to_string(max_generators) + " unknowns at most");
  }
  Polynomial result;
  fmpq_mpoly_gen(poly(result), static_cast<slong>(index), ring());
  return result;
}

Polynomial::Polynomial(const Polynomial& other) : Polynomial() {
  fmpq_mpoly_set(poly(*this), poly(other), ring());
}

Polynomial::Polynomial(Polynomial&& other) noexcept : Polynomial() {
  fmpq_mpoly_swap(poly(*this), poly(other), ring());
}

Polynomial& Polynomial::operator=(Polynomial other) noexcept {
  fmpq_mpoly_swap(poly(*this), poly(other), ring());
  return *this;
}

Polynomial::~Polynomial() { fmpq_mpoly_clear(poly(*this), ring()); }

std::size_t Polynomial::size() const {
  return static_cast<std::size_t>(fmpq_mpoly_length(poly(*this), ring()));
}

std::optional<Rational> Polynomial::constant() const {
  if (fmpq_mpoly_is_fmpq(poly(*this), ring()) == 0) {
    return std::nullopt;
  }
  FlintFraction value;
  fmpq_mpoly_get_fmpq(value.get(), poly(*this), ring());
  return from_flint(value.get());
}

std::int64_t Polynomial::degree(std::size_t generator) const {
  return fmpq_mpoly_degree_si(poly(*this), static_cast<slong>(generator), ring());
}

std::int64_t Polynomial::total_degree() const {
  std::int64_t largest = -1;
  std::array<slong, max_generators> exponents{};
  for (slong i = 0; i < length(*this); ++i) {
    fmpq_mpoly_get_term_exp_si(exponents.data(), poly(*this), i, ring());
    std::int64_t total = 0;
    for (const slong exponent : exponents) {
      total += exponent;
    }
    largest = std::max(largest, total);
  }
  return largest;
}

Polynomial Polynomial::coefficient(std::size_t generator, std::int64_t power) const {
  const auto variable = static_cast<slong>(generator);
  const auto exponent = static_cast<ulong>(power);
  Polynomial result;
  fmpq_mpoly_get_coeff_vars_ui(poly(result), poly(*this), &variable, &exponent, 1, ring());
  flint_thread.work += 3 + length(*this) / 16;
  return result;
}

std::vector<Polynomial::Term> Polynomial::terms() const {
  std::vector<Term> result(size());
  FlintFraction value;
  for (slong i = 0; i < length(*this); ++i) {
    Term& term = result[static_cast<std::size_t>(i)];
    fmpq_mpoly_get_term_coeff_fmpq(value.get(), poly(*this), i, ring());
    term.coefficient = from_flint(value.get());
    fmpq_mpoly_get_term_exp_si(term.exponents.data(), poly(*this), i, ring());
  }
  flint_thread.work += length(*this) * (2 + words(*this));
  return result;
}

std::int64_t Polynomial::work_done() { return flint_thread.work; }

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
  Polynomial result;
  fmpq_mpoly_add(poly(result), poly(a), poly(b), ring());
  flint_thread.work += 2 + (length(a) + length(b)) * (2 + words(result)) / 6;
  require_small(result.size() <= Polynomial::max_terms);
  return result;
}

Polynomial operator-(const Polynomial& a) {
  Polynomial result;
  fmpq_mpoly_neg(poly(result), poly(a), ring());
  return result;
}

Polynomial operator-(const Polynomial& a, const Polynomial& b) { return a + -b; }

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
  const std::int64_t size = words(a) + words(b);
  const std::int64_t work = length(a) * length(b) * (2 + size) / 16;
  // Exponents that fit a byte are far from the limit, and reading the degrees costs more than the
  // product itself.
  const bool low = std::max(poly(a)->zpoly->bits, poly(b)->zpoly->bits) <= 8;
  require_small(work <= 500'000 && size <= 1 << 14 &&
                (low || a.total_degree() + b.total_degree() <= Polynomial::max_degree));
  Polynomial result;
  fmpq_mpoly_mul(poly(result), poly(a), poly(b), ring());
  flint_thread.work += 3 + work + (length(a) + length(b)) / 2;
  require_small(result.size() <= Polynomial::max_terms);
  return result;
}

bool operator==(const Polynomial& a, const Polynomial& b) {
  return fmpq_mpoly_equal(poly(a), poly(b), ring()) != 0;
}

Polynomial pow(const Polynomial& base, std::int64_t exponent) {
  if (exponent <= 1) {
    return exponent == 1 ? base : Polynomial(1);
  }
  const Polynomial half = pow(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

Polynomial compose(const Polynomial& a, std::size_t generator, const Polynomial& above,
                   const Polynomial& below) {
  const std::int64_t degree = a.degree(generator);
  // Horner's rule passes over the growing result once for each power.
  require_small(degree * degree * (degree / 32 + words(a)) <= 20'000'000);
  Polynomial result = a.coefficient(generator, std::max<std::int64_t>(degree, 0));
  Polynomial scale(1);
  for (std::int64_t power = degree - 1; power >= 0; --power) {
    scale = scale * below;
    result = result * above + a.coefficient(generator, power) * scale;
  }
  return result;
}

void cancel(Polynomial& a, Polynomial& b) {
  if (!b.constant() && (a.is_zero() || !a.constant()) && is_quick(a, 500) && is_quick(b, 500)) {
    Polynomial divisor;
    flint_thread.work += 20 + 4 * (length(a) * words(a) + length(b) * words(b));
    if (fmpq_mpoly_gcd(poly(divisor), poly(a), poly(b), ring()) != 0 && !divisor.constant()) {
      fmpq_mpoly_divides(poly(a), poly(a), poly(divisor), ring());
      fmpq_mpoly_divides(poly(b), poly(b), poly(divisor), ring());
    }
  }
  FlintFraction leading;
  fmpq_mpoly_get_term_coeff_fmpq(leading.get(), poly(b), 0, ring());
  fmpq_mpoly_scalar_div_fmpq(poly(a), poly(a), leading.get(), ring());
  fmpq_mpoly_scalar_div_fmpq(poly(b), poly(b), leading.get(), ring());
}

Factorization factorize(const Polynomial& a) {
  if (const auto constant = a.constant()) {
    return {*constant, {}};
  }
  Factorization result{1, {{a, 1}}};
  if (!is_quick(a, 120)) {
    return result;
  }
  flint_thread.work += 100 + length(a) * words(a) * (8 + a.total_degree());
  fmpq_mpoly_factor_t found;
  fmpq_mpoly_factor_init(found, ring());
  if (fmpq_mpoly_factor(found, poly(a), ring()) != 0 &&
      fmpq_mpoly_factor_make_integral(found, ring()) != 0) {
    fmpq_mpoly_factor_sort(found, ring());
    result = {from_flint(found->constant), {}};
    for (slong i = 0; i < found->num; ++i) {
      Polynomial base;
      fmpq_mpoly_swap(poly(base), found->poly + i, ring());
      result.factors.emplace_back(std::move(base), fmpz_get_si(found->exp + i));
    }
  }
  fmpq_mpoly_factor_clear(found, ring());
  return result;
}

}  // namespace proviso
