#include "expr/binder_enclosure.hpp"

#include <algorithm>
#include <map>
#include <mutex>
#include <optional>
#include <unordered_map>
#include <utility>

#include "expr/binder.hpp"
#include "support/budget.hpp"

namespace proviso {
namespace {

// About two seconds. It grows with the square of the accuracy that is waited for.
constexpr std::int64_t usual_share = 8'000'000;
constexpr std::int64_t largest_share = 30 * usual_share;
// A search looks at many points before it asks how much work is left.
constexpr std::int64_t rough_share = usual_share / 24;
constexpr std::size_t max_remembered_binders = 4000;

struct BinderAccount {
  int most_accuracy = usual_accuracy;
  std::int64_t done = 0;
  /// Set within an enclosure.
  std::optional<std::int64_t> limit{};
};
thread_local BinderAccount binder_account;

/// Gives a binder a share of work of its own.
class OwnShare {
 public:
  OwnShare() : before_(binder_account.limit) {
    const std::int64_t times = std::clamp(binder_account.most_accuracy / usual_accuracy, 1, 100);
    binder_account.limit =
        binder_account.done + (binder_account.most_accuracy <= rough_accuracy
                                   ? rough_share
                                   : std::min(usual_share * times * times, largest_share));
  }
  OwnShare(const OwnShare&) = delete;
  OwnShare& operator=(const OwnShare&) = delete;
  ~OwnShare() { binder_account.limit = before_; }

 private:
  std::optional<std::int64_t> before_;
};

Enclosure enclose_constant_binder(const Expr& node, Precision bits) {
  using Entry = std::pair<Enclosure, std::int64_t>;
  static std::mutex mutex;
  static std::unordered_map<Expr, std::map<std::pair<Precision, int>, Entry>> remembered;
  const MostAccuracy usual(std::max(binder_account.most_accuracy, usual_accuracy));
  const std::pair key(bits, binder_account.most_accuracy);
  const std::int64_t before = binder_account.done;
  std::unique_lock lock(mutex);
  if (!remembered[node].contains(key)) {
    lock.unlock();
    const OwnShare share;
    Enclosure found = node.operation().binding.binder->enclose(node, {}, bits);
    lock.lock();
    if (remembered.size() > max_remembered_binders) {
      remembered.clear();
    }
    remembered[node].try_emplace(key, std::move(found), binder_account.done - before);
  }
  const Entry& entry = remembered[node].at(key);
  binder_account.done = before + entry.second / uses_of_a_constant;
  return entry.first;
}

}  // namespace

Enclosure enclose_binder(const Expr& node, std::span<const Enclosure> variables, Precision bits) {
  const Binder& binder = *node.operation().binding.binder;
  if (binder.enclose == nullptr) {
    return {Interval::whole(bits), Signs::any, Defined::perhaps};
  }
  if (node.is_constant()) {
    return enclose_constant_binder(node, bits);
  }
  std::optional<OwnShare> share;
  if (!binder_account.limit) {
    share.emplace();
  }
  return binder.enclose(node, variables, bits);
}

bool spend_on_binder(std::int64_t work) {
  binder_account.done += work;
  return binder_account.done <= binder_account.limit.value_or(binder_account.done) &&
         !cancellation_requested();
}

std::int64_t binder_work_done() { return binder_account.done; }

int binder_accuracy(Precision bits) {
  return std::min(std::max(16 + bits / 8, bits / 2 - 64), binder_account.most_accuracy);
}

Precision precision_for_accuracy(int accuracy) {
  return std::max(default_precision, std::min(8 * (accuracy - 16), 2 * (accuracy + 64)));
}

MostAccuracy::MostAccuracy(int accuracy)
    : before_(std::exchange(binder_account.most_accuracy, accuracy)) {}

MostAccuracy::~MostAccuracy() { binder_account.most_accuracy = before_; }

}  // namespace proviso
