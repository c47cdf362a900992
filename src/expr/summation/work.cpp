// How much work a sum gets, and what is remembered of it.

#include <algorithm>
#include <unordered_map>
#include <utility>
#include <vector>

#include "expr/binder_enclosure.hpp"
#include "expr/summation/summation.hpp"

namespace proviso::summation {
namespace {

// A search encloses a sum with variables on many boxes. A constant one may take seconds, but not
// again at each precision.
constexpr std::int64_t work_on_a_box = 120'000;
constexpr std::int64_t work_on_doubles = 300'000'000;
constexpr std::int64_t work_beyond_doubles = 30'000'000;
constexpr std::int64_t units_of_binder_work = 5;
/// A cheap enclosure is mostly on a box that many goals have, and they share its cost.
constexpr std::int64_t uses_of_a_box = 8;
constexpr std::int64_t shared_on_a_box = 60'000;
/// A higher precision than this is used only for digits that are waited for, and some to spare.
constexpr Precision useful_precision = 1024;
constexpr int spare_digits = 96;
/// Each time that many binary digits are waited for, the work grows by its usual amount.
constexpr int patient_accuracy = 200;
constexpr int max_patience = 20;
constexpr std::size_t max_remembered = 200;

thread_local bool is_in_constant_sum = false;

/// Gives a sum, and all those inside it, an amount of work.
class SharedWork {
 public:
  SharedWork(const Expr& node, std::int64_t work)
      : left_(work),
        given_(work),
        before_(std::exchange(shared_work, &left_)),
        was_constant_(std::exchange(is_in_constant_sum, node.is_constant())) {}
  SharedWork(const SharedWork&) = delete;
  SharedWork& operator=(const SharedWork&) = delete;
  ~SharedWork() {
    shared_work = before_;
    is_in_constant_sum = was_constant_;
  }

  [[nodiscard]] std::int64_t used() const { return given_ - left_; }

 private:
  std::int64_t left_;
  std::int64_t given_;
  std::int64_t* before_;
  bool was_constant_;
};

// A search for proofs raises the precision until it gives up, but `eval` waits for its digits.
Enclosure constant_total(const Expr& node, Precision bits) {
  const int accuracy = binder_accuracy(max_precision);
  if (const Precision enough = std::max(accuracy + spare_digits, useful_precision); bits > enough) {
    return enclose_binder(node, {}, enough);
  }
  bool ran_out = false;
  Enclosure total = [&] {
    const std::int64_t patience = std::clamp(accuracy / patient_accuracy, 1, max_patience);
    const SharedWork work(
        node, bits <= default_precision ? work_on_doubles : patience * work_beyond_doubles);
    Enclosure found = total_of(node, {}, bits, ran_out);
    spend_on_binder(work.used() / units_of_binder_work);
    return found;
  }();
  if (!ran_out || bits <= default_precision || total.defined == Defined::nowhere) {
    return total;
  }
  const Enclosure rough = enclose_binder(node, {}, std::max(bits / 4, default_precision));
  return {intersect(total.value, rough.value).value_or(total.value), total.signs & rough.signs,
          rough.defined == Defined::perhaps ? total.defined : rough.defined,
          total.integer || rough.integer};
}

/// A search meets the same sum on the same box in many goals.
struct RememberedTotal {
  std::vector<Enclosure> variables;
  Precision bits;
  Enclosure total;
  std::int64_t work;
  /// What its terms counted by themselves.
  std::int64_t work_of_terms;

  [[nodiscard]] bool is_for(std::span<const Enclosure> others, Precision wanted) const {
    return bits == wanted &&
           std::ranges::equal(variables, others, [](const Enclosure& a, const Enclosure& b) {
             return a.value.contains(b.value) && b.value.contains(a.value) && a.signs == b.signs &&
                    a.defined == b.defined && a.integer == b.integer &&
                    a.value.precision() == b.value.precision();
           });
  }
};

}  // namespace

bool spend_on_constant_sum(std::int64_t work) {
  if (is_in_constant_sum) {
    *shared_work -= work * units_of_binder_work;
  }
  return is_in_constant_sum;
}

Enclosure enclose_terms(const Expr& node, std::span<const Enclosure> variables, Precision bits) {
  bool ran_out = false;
  if (node.is_constant()) {
    return constant_total(node, bits);
  }
  if (shared_work != nullptr) {
    return total_of(node, variables, bits, ran_out);
  }
  thread_local std::unordered_map<Expr, std::vector<RememberedTotal>> remembered;
  if (remembered.size() > max_remembered || remembered[node].size() > max_remembered) {
    remembered.clear();
  }
  auto known = std::ranges::find_if(remembered[node], [&](const RememberedTotal& entry) {
    return entry.is_for(variables, bits);
  });
  if (known == remembered[node].end()) {
    const SharedWork work(node, work_on_a_box);
    const std::int64_t before = binder_work_done();
    Enclosure total = total_of(node, variables, bits, ran_out);
    known = remembered[node].insert(remembered[node].end(), {{variables.begin(), variables.end()},
                                                             bits,
                                                             std::move(total),
                                                             work.used(),
                                                             binder_work_done() - before});
  } else {
    spend_on_binder(known->work_of_terms);
  }
  // The charge may not depend on what this thread happens to remember.
  const std::int64_t shared = std::min(known->work, shared_on_a_box);
  spend_on_binder((shared / uses_of_a_box + known->work - shared) / units_of_binder_work);
  return known->total;
}

}  // namespace proviso::summation
