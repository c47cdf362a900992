#include "report/ci.hpp"

#include <map>

#include "report/escape.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

std::string xml_attribute(const char* name, const std::string& value) {
  return std::string(" ") + name + "=\"" + xml_escaped(value) + "\"";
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

}  // namespace

std::string junit_document(std::span<const JunitSuite> suites) {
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

}  // namespace proviso::report
