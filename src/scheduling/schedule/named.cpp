#include "scheduling/schedule/named.hpp"

#include "support/error.hpp"

namespace proviso::schedule {
namespace {

/// What the instance needs, if the algorithm does not meet it.
std::optional<std::string> unmet_need(const std::string& name, const Algorithm& algorithm) {
  const int m = algorithm.machines();
  const bool below_one = compare(algorithm.alpha(), 1) == Signs::negative;
  const auto unless = [](bool met, const char* need) {
    return met ? std::nullopt : std::optional<std::string>(need);
  };
  if (name == "one-one-two") {
    return unless(m >= 2, "m >= 2");
  }
  if (name == "case2") {
    return unless(m >= 6 && below_one, "m >= 6 and alpha < 1");
  }
  if (name == "m3-tight") {
    return unless(m == 3 && below_one, "m = 3 and alpha < 1");
  }
  if (name == "four-chain") {
    return unless((m == 4 || m == 5) && below_one, "m = 4 or 5, and alpha < 1");
  }
  if (name == "nine-jobs") {
    return unless(m == 4 && within(compare(algorithm.alpha(), Rational(1, 3)), Signs::nonpositive),
                  "m = 4 and alpha <= 1/3");
  }
  if (name == "ten-jobs") {
    return unless(m == 4 &&
                      within(compare(algorithm.alpha(), Rational(1, 8)), Signs::nonnegative) &&
                      within(compare(algorithm.alpha(), Rational(1, 6)), Signs::nonpositive),
                  "m = 4 and 1/8 <= alpha <= 1/6");
  }
  return unless(name == "case1", "to be the name of an instance");
}

/// `links` jobs at time 0 which static locking makes end together, then `late` long ones released
/// just after the last of those starts. The optimum is 1.
Instance chain_then_long_jobs(const Expr& alpha, int links, int late) {
  const Expr last_share = pow(1 - alpha, links - 1);
  const Expr first = 1 / (1 + last_share);
  Instance jobs;
  for (int i = 0; i < links; ++i) {
    jobs.push_back({{}, {Real::of(i == 0 ? first : pow(1 - alpha, i) * first)}});
  }
  const Real release = Real::of((1 - last_share) * first);
  jobs.insert(jobs.end(), late, Job{{release, 1}, {1 - release}});
  return jobs;
}

/// Four jobs that static locking makes end together, then five of which the shortest has to wait
/// for a machine. The optimum is 1. conditions/four-machines.cond proves the ratio.
Instance nine_jobs(const Expr& alpha) {
  const Expr q = 1 - alpha;
  const Expr p = (2 * q - 1) / (2 * pow(q, 4) + pow(q, 3) + 2 * pow(q, 2) - 1);
  const Expr release = p * (1 - pow(q, 3));
  Instance jobs;
  for (const Expr& size : {p, p * q, p * pow(q, 2), p * pow(q, 3)}) {
    jobs.push_back({{}, {Real::of(size)}});
  }
  const Expr half = (1 - release) / 2;
  for (const Expr& size : {1 - p * pow(q, 2), 1 - p, 1 - p * (q + pow(q, 3)), half, half}) {
    jobs.push_back({{Real::of(release), 1}, {Real::of(size)}});
  }
  return jobs;
}

/// The same after a short job, which lets one more start late. The optimum is 1.
Instance ten_jobs(const Expr& alpha) {
  const Expr q = 1 - alpha;
  const Expr divisor = 2 * pow(q, 4) + 2 * pow(q, 3) + 2 * pow(q, 2) - 1;
  const Expr u = (6 * pow(q, 2) + 2 * q - 1 - 4 * pow(q, 4) - 4 * pow(q, 3)) / divisor;
  const Expr w = (2 * pow(q, 2) - 3 * q + 2) / divisor;
  const Expr v = q * u / alpha - (1 + q) * w;
  Instance jobs = {{{}, {Real::of(u)}}};
  for (const Expr& size : {v, w, w * q, w * pow(q, 2)}) {
    jobs.push_back({{0, 1}, {Real::of(size)}});
  }
  const Expr half = (1 - u) / 2;
  for (const Expr& size : {1 - w, 1 - v, 1 - w * (q + pow(q, 2)), half, half}) {
    jobs.push_back({{0, 1}, {Real::of(size)}, 4});
  }
  return jobs;
}

}  // namespace

const std::vector<std::string>& instance_names() {
  static const std::vector<std::string> names{"one-one-two", "case1",     "case2",   "m3-tight",
                                              "four-chain",  "nine-jobs", "ten-jobs"};
  return names;
}

bool allows(const std::string& name, const Algorithm& algorithm) {
  return !unmet_need(name, algorithm);
}

InstanceFile named_instance(const std::string& name, const Algorithm& algorithm) {
  if (const auto need = unmet_need(name, algorithm)) {
    throw InputError("'" + name + "' needs " + *need);
  }
  const int m = algorithm.machines();
  const Expr& alpha = algorithm.parameters().alpha;
  InstanceFile file;
  const auto made_for = [&](bool met, const std::string& locking) {
    if (!met || !algorithm.is_static()) {
      file.notes.push_back(name + " is made to be hard for " + locking + ".");
    }
  };
  if (name == "one-one-two") {
    file.jobs.assign(2, Job{{}, {1}});
    file.jobs.insert(file.jobs.end(), m - 1, Job{{0, 1}, {2}});
    made_for(algorithm.alpha().is_exactly_zero(), "LPT, which is alpha = 0");
  } else if (name == "case1") {
    file.jobs.assign(m, Job{{}, {1}});
    made_for(true, "static locking");
  } else if (name == "case2") {
    file.jobs = chain_then_long_jobs(alpha, 6, m - 3);
    made_for(compare(algorithm.alpha(), Rational(1, 2 * m - 2)) != Signs::positive,
             "static locking with alpha up to 1/(2(m-1))");
  } else if (name == "m3-tight") {
    file.jobs = chain_then_long_jobs(alpha, 2, 2);
    made_for(compare(algorithm.alpha(), Rational(1, 3)) != Signs::positive,
             "static locking with alpha up to 1/3");
  } else if (name == "nine-jobs") {
    file.jobs = nine_jobs(alpha);
    made_for(within(compare(algorithm.alpha(), Rational(3, 20)), Signs::nonnegative),
             "static locking with alpha from 0.15 on");
  } else if (name == "ten-jobs") {
    file.jobs = ten_jobs(alpha);
    made_for(true, "static locking");
  } else {
    file.jobs = chain_then_long_jobs(alpha, 4, m - 2);
    made_for(true, "static locking");
  }
  return file;
}

}  // namespace proviso::schedule
