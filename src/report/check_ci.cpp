#include <algorithm>
#include <map>

#include "prove/caveats.hpp"
#include "report/check.hpp"
#include "report/escape.hpp"
#include "report/findings.hpp"
#include "support/source.hpp"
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
                                 holds_on_text(check, index), tight_text(check, index)};
  std::erase(lines, "");
  return joined(lines, "\n");
}

std::string xml_attribute(const char* name, const std::string& value) {
  return std::string(" ") + name + "=\"" + xml_escaped(value) + "\"";
}

struct JunitCase {
  std::string name;
  Position position;
  /// "failure", "error" or "skipped"; empty for a case that passes.
  std::string element{};
  std::string type{};
  std::string message{};
  std::string details{};
};

struct JunitSuite {
  std::string file;
  std::vector<JunitCase> cases;
  std::vector<std::string> remarks{};
};

/// A condition that fails or is undefined is a failure, and one that is unknown an error.
JunitSuite junit_suite(const SystemCheck& check) {
  JunitSuite suite{check.bound.system->file, {}, reservations_of(check)};
  for (std::size_t i = 0; i < check.decisions.size(); ++i) {
    const Condition& condition = *check.bound.conditions[i].written;
    const Verdict verdict = check.decisions[i].verdict;
    suite.cases.push_back(verdict == Verdict::holds
                              ? JunitCase{condition.id, condition.position}
                              : JunitCase{condition.id, condition.position,
                                          verdict == Verdict::unknown ? "error" : "failure",
                                          name_of(verdict), headline_of(check, i),
                                          details_of(check, i)});
  }
  for (const std::string& id : check.bound.system->dropped) {
    suite.cases.push_back({id, {}, "skipped", "", "Condition " + id + " is left out by 'except'"});
  }
  return suite;
}

JunitSuite junit_suite(const UncheckedFile& file) {
  const InputError& error = file.error;
  return {file.name,
          {{"input", error.position(), "error", "input", error.what(), render_error(error)}}};
}

std::string junit_counts(std::span<const JunitSuite> suites) {
  std::size_t tests = 0;
  std::map<std::string, std::size_t> counts;
  for (const JunitSuite& suite : suites) {
    tests += suite.cases.size();
    for (const JunitCase& one : suite.cases) {
      ++counts[one.element];
    }
  }
  return xml_attribute("tests", std::to_string(tests)) +
         xml_attribute("failures", std::to_string(counts["failure"])) +
         xml_attribute("errors", std::to_string(counts["error"])) +
         xml_attribute("skipped", std::to_string(counts["skipped"]));
}

std::string junit_xml(const JunitCase& one, const std::string& file) {
  std::string xml =
      "    <testcase" + xml_attribute("name", one.name) + xml_attribute("classname", file);
  if (one.position.source) {
    xml += xml_attribute("file", one.position.source->name) +
           xml_attribute("line", std::to_string(one.position.line));
  }
  if (one.element.empty()) {
    return xml + "/>\n";
  }
  return xml + ">\n      <" + one.element +
         (one.type.empty() ? "" : xml_attribute("type", one.type)) +
         xml_attribute("message", one.message) + ">" + xml_escaped(one.details) + "</" +
         one.element + ">\n    </testcase>\n";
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

std::string github_annotation(const std::string& level, const Position& position,
                              const std::string& title, const std::string& message) {
  std::string line = "::" + level + " ";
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

std::string checks_junit(const Checks& run) {
  std::vector<JunitSuite> suites;
  const auto suite_of = [](const auto& file) { return junit_suite(file); };
  std::ranges::transform(run.checks, std::back_inserter(suites), suite_of);
  std::ranges::transform(run.unchecked, std::back_inserter(suites), suite_of);
  std::string xml = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"proviso\"" +
                    junit_counts(suites) + ">\n";
  for (const JunitSuite& suite : suites) {
    xml += "  <testsuite" + xml_attribute("name", suite.file) + junit_counts({&suite, 1}) + ">\n";
    for (const JunitCase& one : suite.cases) {
      xml += junit_xml(one, suite.file);
    }
    if (!suite.remarks.empty()) {
      xml += "    <system-out>" + xml_escaped(joined(suite.remarks, "\n")) + "</system-out>\n";
    }
    xml += "  </testsuite>\n";
  }
  return xml + "</testsuites>\n";
}

std::string checks_github(const Checks& run) {
  std::string text;
  for (const auto& [name, error] : run.unchecked) {
    text += github_annotation("error", error.position(), "Proviso",
                              error.what() + (error.hint().empty() ? "" : "\n" + error.hint()));
  }
  for (const SystemCheck& check : run.checks) {
    for (std::size_t i = 0; i < check.decisions.size(); ++i) {
      const Condition& condition = *check.bound.conditions[i].written;
      if (check.decisions[i].verdict != Verdict::holds) {
        text += github_annotation("error", condition.position, "Condition " + condition.id,
                                  headline_of(check, i) + "\n" + details_of(check, i));
      }
    }
    const std::string& file = check.bound.system->file;
    // A failure is reason enough for a result to be withheld.
    for (const std::string& sentence :
         check.verdict == Verdict::holds ? reservations_of(check) : caveats_of(check.bound)) {
      text += github_annotation("warning", {std::make_shared<const Source>(Source{file, ""})},
                                "Proviso", sentence);
    }
    // The line starts with words of ours, so that no file's name can be read as a command.
    text += printable(summary_text(check) + " in " + file) + "\n";
  }
  return text;
}

}  // namespace proviso::report
