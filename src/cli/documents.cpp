#include "cli/documents.hpp"

#include <algorithm>
#include <cstdio>
#include <filesystem>

#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::cli {

std::string staleness_of(const std::string& path, const std::shared_ptr<const Source>& found,
                         const std::string& wanted) {
  if (!found) {
    return path + " is missing";
  }
  const std::shared_ptr<const Source> fresh = decode_source(path, wanted, Quotes::keep);
  if (found->text == fresh->text) {
    return "";
  }
  const auto difference = std::ranges::mismatch(found->text, fresh->text).in1;
  return path + " is stale: it differs first on line " +
         std::to_string(std::count(found->text.begin(), difference, '\n') + 1);
}

Flag only_flag() {
  return {.name = "only",
          .value = "ID,...",
          .help = "Show these conditions alone.",
          .repeatable = true};
}

Flag staleness_flag() {
  return {.name = "check",
          .help =
              "Write nothing, and exit with 1 if the file at --output is not what would be "
              "written, with 0 if it is."};
}

Flag standalone_flag() {
  return {.name = "standalone", .help = "Write a whole LaTeX document, not a fragment to \\input."};
}

std::string document_format(const Invocation& invocation,
                            const std::map<std::string, std::string>& endings) {
  const auto found = endings.find(std::filesystem::path(invocation.value("output")).extension());
  return invocation.has("format") || found == endings.end() ? invocation.format() : found->second;
}

Outcome written_or_checked(const Invocation& invocation, Outcome (*write)(const Invocation&)) {
  if (!invocation.has("check")) {
    return write(invocation);
  }
  const std::string& path = invocation.value("output");
  if (path.empty() || path == "-") {
    throw InputError("--check needs the file to compare with", {}, "write --output PATH --check");
  }
  const Outcome outcome = write(invocation);
  if (outcome.status == ExitStatus::unknown && invocation.deadline().passed()) {
    std::fputs(("out of time before " + printable(path) + " could be compared\n").c_str(), stderr);
    return {ExitStatus::unknown};
  }
  std::error_code ignored;
  const std::string staleness = staleness_of(
      path, std::filesystem::exists(path, ignored) ? read_source(path, Quotes::keep) : nullptr,
      outcome.output);
  if (staleness.empty()) {
    return {};
  }
  std::fputs((printable(staleness) + "; run this without --check to write it\n").c_str(), stderr);
  return {ExitStatus::failure};
}

}  // namespace proviso::cli
