#include "cli/audit_run.hpp"

#include "cli/systems.hpp"
#include "expr/constant.hpp"
#include "language/constants.hpp"
#include "language/load.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {
namespace {

syntax::Node log_base_of(const Invocation& invocation) {
  const Expr base = invocation.expression("log-base");
  if (sign_of(base - 1) != Signs::positive) {
    throw InputError("--log-base needs a number above 1, not '" + invocation.value("log-base") +
                     "'");
  }
  return bind_settings({}).parse(invocation.value("log-base"), "--log-base");
}

audit::CheckOptions options_of_audit(const Invocation& invocation) {
  audit::AuditOptions options{.pattern = invocation.has("tag")
                                             ? audit::TagPattern(invocation.value("tag"))
                                             : audit::TagPattern(),
                              .all = invocation.has("all"),
                              .settings = invocation.settings(),
                              .prove = prove_options(invocation)};
  if (invocation.has("against")) {
    options.against = load_system(invocation.value("against"), shipped_folder());
  }
  latex::Options reading = audit::reading_options(options);
  if (invocation.has("log-base")) {
    reading.log_base = log_base_of(invocation);
  }
  for (const std::string& list : invocation.values("numbers")) {
    for (const std::string& name : split_at(list, ',')) {
      reading.numbers.insert(canonical_name(name));
    }
  }
  if (invocation.has("preamble")) {
    reading.preamble = read_source(invocation.value("preamble"));
  }
  return {std::move(options), std::move(reading)};
}

}  // namespace

audit::Audit audit_of(const Invocation& invocation) {
  const audit::CheckOptions options = options_of_audit(invocation);
  const std::shared_ptr<const Source> source = read_source(invocation.operand());
  return audit::audit_paper(source->name, latex::read_document(source, options.reading),
                            options.audit);
}

audit::PaperCheck checked_paper(const Invocation& invocation) {
  audit::CheckOptions options = options_of_audit(invocation);
  const std::shared_ptr<const Source> paper = read_source(invocation.operand());
  options.notes = invocation.has("notes") ? read_source(invocation.value("notes"))
                                          : audit::notes_beside(invocation.operand());
  return audit::check_paper(paper, options);
}

}  // namespace proviso::cli
