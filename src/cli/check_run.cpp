#include "cli/check_run.hpp"

#include <algorithm>

#include "cli/program.hpp"
#include "cli/systems.hpp"
#include "cli/watchdog.hpp"

namespace proviso::cli {
namespace {

constexpr std::chrono::milliseconds explanation_grace(100);

}  // namespace

bool explains(const Invocation& invocation) {
  return invocation.has("explain") || invocation.format() == "latex";
}

CheckRun::CheckRun(const Invocation& invocation) : invocation_(invocation) {
  files_.reserve(invocation.operands().size());
  for (const std::string& name : invocation.operands()) {
    files_.push_back({name});
  }
}

template <typename Work>
void CheckRun::record(File& file, const Work& work) {
  File done{file.name};
  try {
    done.check = work();
  } catch (const std::exception&) {
    done.error = error_in_hand();
  }
  const std::lock_guard lock(mutex_);
  file = std::move(done);
}

void CheckRun::load() {
  for (File& file : files_) {
    record(file, [&] {
      return unstarted_check(
          load_unwatched(invocation_, file.name, {.only = only_ids(invocation_)}));
    });
  }
}

void CheckRun::check() {
  ProveOptions options = prove_options(invocation_);
  options.pointwise = invocation_.value("method") == "pointwise";
  options.margins = !invocation_.has("no-margins");
  options.keep_evidence = invocation_.has("certificate") || explains(invocation_);
  options.statistics = invocation_.has("statistics") ? &statistics_ : nullptr;
  auto files_left = static_cast<std::size_t>(
      std::ranges::count_if(files_, [](const File& file) { return file.check.has_value(); }));
  for (File& file : files_) {
    if (!file.check) {
      continue;
    }
    options.deadline = invocation_.deadline().share(files_left--);
    options.on_decision = [&](std::size_t index, const Decision& decision) {
      const std::lock_guard lock(mutex_);
      file.check->decisions[index] = decision;
    };
    record(file, [&] {
      SystemCheck check = check_system(file.check->bound, options);
      if (explains(invocation_)) {
        // One hard condition may have used up all the time, and the others' proofs are at hand.
        add_explanations(check, options.deadline.passed() ? Deadline::after(explanation_grace)
                                                          : options.deadline);
      }
      return check;
    });
  }
}

report::Checks CheckRun::known() const {
  const std::lock_guard lock(mutex_);
  report::Checks run;
  for (const File& file : files_) {
    if (file.check) {
      SystemCheck& check = run.checks.emplace_back(*file.check);
      check.verdict = verdict_of(check.decisions);
    } else {
      run.unchecked.push_back({file.name, file.error.value_or(InputError(
                                              overrun_text("reading '" + file.name + "'")))});
    }
  }
  return run;
}

std::string CheckRun::status() const {
  const std::lock_guard lock(mutex_);
  std::ptrdiff_t all = 0;
  std::ptrdiff_t open = 0;
  for (const File& file : files_) {
    if (file.check) {
      all += std::ssize(file.check->decisions);
      open += std::ranges::count(file.check->decisions, Verdict::unknown, &Decision::verdict);
    }
  }
  return "checking: " + std::to_string(all - open) + " of " + std::to_string(all) +
         " conditions settled";
}

}  // namespace proviso::cli
