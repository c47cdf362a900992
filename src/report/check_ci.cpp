#include <algorithm>

#include "report/check.hpp"
#include "report/escape.hpp"
#include "report/findings.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

/// "Condition 6 fails at m = 4: 0.98 > 1 is false"
std::string headline_of(const SystemCheck& check, std::size_t index) {
  const Verdict verdict = check.decisions[index].verdict;
  const std::string finding = finding_text(check, index);
  return "Condition " + check.bound.conditions[index].written->id +
         (verdict == Verdict::fails ? " " : " is ") + name_of(verdict) +
         (verdict != Verdict::unknown && finding.starts_with("at ") ? " " : ": ") + finding;
}

std::string details_of(const SystemCheck& check, std::size_t index) {
  const Condition& condition = *check.bound.conditions[index].written;
  std::vector<std::string> lines{condition.description, to_text(condition.formula),
                                 holds_on_text(check, index)};
  std::erase(lines, "");
  return joined(lines, "\n");
}

std::string xml_attribute(const char* name, const std::string& value) {
  return std::string(" ") + name + "=\"" + xml_escaped(value) + "\"";
}

/// A condition that fails or is undefined is a failure, and one that is unknown an error.
std::string junit_counts(std::span<const SystemCheck> checks) {
  std::size_t tests = 0;
  std::size_t failures = 0;
  std::size_t errors = 0;
  for (const SystemCheck& check : checks) {
    for (const Decision& decision : check.decisions) {
      ++tests;
      failures += decision.verdict < Verdict::unknown ? 1 : 0;
      errors += decision.verdict == Verdict::unknown ? 1 : 0;
    }
  }
  return xml_attribute("tests", std::to_string(tests)) +
         xml_attribute("failures", std::to_string(failures)) +
         xml_attribute("errors", std::to_string(errors));
}

std::string junit_case(const SystemCheck& check, std::size_t index) {
  const Condition& condition = *check.bound.conditions[index].written;
  const Verdict verdict = check.decisions[index].verdict;
  std::string xml = "    <testcase" + xml_attribute("name", condition.id) +
                    xml_attribute("classname", check.bound.system->file);
  if (condition.position.source) {
    xml += xml_attribute("file", condition.position.source->name) +
           xml_attribute("line", std::to_string(condition.position.line));
  }
  if (verdict == Verdict::holds) {
    return xml + "/>\n";
  }
  const std::string element = verdict == Verdict::unknown ? "error" : "failure";
  return xml + ">\n      <" + element + xml_attribute("type", name_of(verdict)) +
         xml_attribute("message", headline_of(check, index)) + ">" +
         xml_escaped(details_of(check, index)) + "</" + element + ">\n    </testcase>\n";
}

/// GitHub's escapes: a property needs two more than the message.
std::string github_escaped(const std::string& text, bool is_property) {
  std::string result;
  for (const char c : text) {
    switch (c) {
      case '%': result += "%25"; break;
      case '\n': result += "%0A"; break;
      case ':': result += is_property ? "%3A" : ":"; break;
      case ',': result += is_property ? "%2C" : ","; break;
      default: result += c;
    }
  }
  return printable(result);
}

std::string github_annotation(const Position& position, const std::string& title,
                              const std::string& message) {
  std::string line = "::error ";
  if (position.source) {
    const std::string& file = position.source->name;
    line += "file=" + github_escaped(file.starts_with("./") ? file.substr(2) : file, true) + ",";
    line += position.line > 0 ? "line=" + std::to_string(position.line) + "," : "";
    line += position.column > 0 ? "col=" + std::to_string(position.column) + "," : "";
  }
  return line + "title=" + github_escaped(title, true) + "::" + github_escaped(message, false) +
         "\n";
}

}  // namespace

std::string checks_junit(std::span<const SystemCheck> checks) {
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"proviso\"" +
                    junit_counts(checks) + ">\n";
  for (const SystemCheck& check : checks) {
    xml += "  <testsuite" + xml_attribute("name", check.bound.system->file) +
           junit_counts({&check, 1}) + ">\n";
    for (std::size_t i = 0; i < check.decisions.size(); ++i) {
      xml += junit_case(check, i);
    }
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

std::string checks_github(std::span<const SystemCheck> checks) {
  std::string text;
  for (const SystemCheck& check : checks) {
    for (std::size_t i = 0; i < check.decisions.size(); ++i) {
      const Condition& condition = *check.bound.conditions[i].written;
      if (check.decisions[i].verdict != Verdict::holds) {
        text += github_annotation(condition.position, "Condition " + condition.id,
                                  headline_of(check, i) + "\n" + details_of(check, i));
      }
    }
    // The line starts with words of ours, so that no file's name can be read as a command.
    text += printable(summary_text(check) + " in " + check.bound.system->file) + "\n";
  }
  return text;
}

std::string error_github(const InputError& error) {
  return github_annotation(error.position(), "Proviso",
                           error.what() + (error.hint().empty() ? "" : "\n" + error.hint()));
}

}  // namespace proviso::report
