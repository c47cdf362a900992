#include "audit/check.hpp"

#include <algorithm>
#include <array>
#include <filesystem>

#include "audit/steps/judge.hpp"
#include "audit/steps/notes.hpp"
#include "audit/steps/scopes.hpp"
#include "latex/quantities.hpp"
#include "support/parallel.hpp"
#include "support/source.hpp"

namespace proviso::audit {
namespace {

void mention_base(Step& step, steps::LogBase base, const std::string& why) {
  step.guesses.push_back(
      (base == steps::LogBase::binary ? "\\log is read to base 2" : "\\log is read as ln") + why);
}

/// Where the paper names no base, a step fails only if it does with both.
void allow_for_base(Step& step, steps::LogBase base, const Step& other) {
  const bool is_doubtful = step.status == Status::fails ? other.status != Status::fails
                                                        : step.status == Status::needs_hypothesis &&
                                                              other.status == Status::holds;
  if (is_doubtful) {
    step = {
        step.position,
        step.display,
        step.printed,
        step.formula,
        Status::needs_hypothesis,
        std::string(other.status == Status::holds ? "it holds" : "it may hold") +
            (base == steps::LogBase::binary ? " if \\log is natural" : " if \\log is to base 2"),
        step.given,
        step.guesses};
    step.is_doubtful = true;
  }
  mention_base(step, base, "");
}

/// If the paper names no base of \log, it is the one with which more steps hold.
std::vector<Step> judge_all(const steps::Outline& outline, const steps::Context& context,
                            const ProveOptions& options) {
  using steps::LogBase;
  const steps::Library first(outline, context, context.log_base.value_or(LogBase::natural));
  const steps::Library binary(outline, context, LogBase::binary);
  std::vector<Step> all(context.occurrences.size());
  std::vector<std::optional<Step>> rivals(all.size());
  Threads(options.threads).for_each(all.size(), [&](std::size_t i) {
    steps::Judgement judgement = steps::judge(first, context.occurrences[i], options);
    all[i] = std::move(judgement.step);
    if (judgement.has_log && context.log_base) {
      mention_base(all[i], first.base, ", as the paper says");
    } else if (judgement.has_log) {
      rivals[i] = steps::judge(binary, context.occurrences[i], options).step;
    }
  });
  int lead = 0;
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (const std::optional<Step>& rival = rivals[i]) {
      lead += (rival->status == Status::holds ? 1 : 0) - (all[i].status == Status::holds ? 1 : 0);
    }
  }
  for (std::size_t i = 0; i < all.size(); ++i) {
    if (std::optional<Step>& rival = rivals[i]) {
      if (lead > 0) {
        std::swap(all[i], *rival);
      }
      allow_for_base(all[i], lead > 0 ? LogBase::binary : LogBase::natural, *rival);
    }
  }
  return all;
}

}  // namespace

const char* name_of(Status status) {
  constexpr std::array names{"fails", "unknown", "needs-hypothesis", "holds", "unread"};
  return names.at(static_cast<std::size_t>(status));
}

std::string Given::text() const {
  return (syntax::is_formula(formula) ? "" : "integer ") + latex::shown(formula);
}

std::string Step::text() const { return formula ? latex::shown(*formula) : printed; }

std::size_t PaperCheck::count(Status status) const {
  return static_cast<std::size_t>(std::ranges::count(steps, status, &Step::status));
}

Verdict PaperCheck::verdict() const {
  if (count(Status::fails) > 0 || audit.agreement == Agreement::differ) {
    return Verdict::fails;
  }
  return count(Status::unknown) > 0 || count(Status::holds) == 0 ? Verdict::unknown
                                                                 : Verdict::holds;
}

std::shared_ptr<const Source> notes_beside(const std::string& paper) {
  const std::filesystem::path path = std::filesystem::path(paper).replace_extension(".proviso");
  std::error_code error;
  return paper != "-" && path != paper && std::filesystem::exists(path, error)
             ? read_source(path.string())
             : nullptr;
}

PaperCheck check_paper(const std::shared_ptr<const Source>& paper, const CheckOptions& options) {
  latex::Options reading = options.reading;
  latex::Paper read = latex::read_paper(paper, reading);
  if (steps::declare_noted_names(read, options, reading)) {
    read = latex::read_paper(paper, reading);
  }
  const steps::Outline outline(read.pieces);
  steps::Context context = steps::context_of(outline);
  steps::add_notes(outline, options, context);
  steps::carry_into_proofs(outline, context.stated);

  reading.tolerates_missing_files = true;
  AuditOptions comparing = options.audit;
  comparing.has_other_names = true;
  PaperCheck check{audit_paper(paper->name, latex::read_document(paper, reading), comparing)};
  check.audit.warnings = read.warnings;
  check.steps = judge_all(outline, context, options.audit.prove);
  return check;
}

}  // namespace proviso::audit
