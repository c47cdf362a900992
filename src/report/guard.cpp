#include "report/guard.hpp"

#include <algorithm>
#include <array>

#include "report/terminal.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::report {
namespace {

Standing standing_of_case(const JunitCase& one) {
  if (one.element == "error") {
    return one.type == "input" ? Standing::error : Standing::unknown;
  }
  return one.element == "failure" ? Standing::fails : Standing::passes;
}

const char* word_for(Standing standing) {
  constexpr std::array words{"passes", "unknown", "fails", "error"};
  return words.at(static_cast<std::size_t>(standing));
}

Tone tone_for(Standing standing) {
  return standing == Standing::passes    ? Tone::good
         : standing == Standing::unknown ? Tone::doubtful
                                         : Tone::bad;
}

std::vector<JunitCase> problems_of(const GuardedFile& file) {
  std::vector<JunitCase> problems = file.suite.cases;
  std::erase_if(problems,
                [](const JunitCase& one) { return standing_of_case(one) == Standing::passes; });
  return problems;
}

std::string guard_summary(std::span<const GuardedFile> files) {
  std::vector<std::string> parts;
  constexpr std::array verbs{"pass", "unknown", "fail", "with an error"};
  for (const Standing standing :
       {Standing::error, Standing::fails, Standing::unknown, Standing::passes}) {
    if (const auto count = std::ranges::count(files, standing, &GuardedFile::standing); count > 0) {
      const bool takes_s =
          count == 1 && (standing == Standing::fails || standing == Standing::passes);
      parts.push_back(
          std::to_string(count) + " " +
          (takes_s ? word_for(standing) : verbs.at(static_cast<std::size_t>(standing))));
    }
  }
  return "Guarded " + std::to_string(files.size()) + (files.size() == 1 ? " file: " : " files: ") +
         joined(parts, ", ") + ".";
}

std::string problem_text(const JunitCase& one) {
  if (one.type == "input") {
    return one.details;
  }
  std::string text =
      printable((one.position.source ? to_string(one.position) + ": " : "") + one.message) + "\n";
  for (const std::string& line : split_at(one.details, '\n')) {
    text += one.message.ends_with(line) ? "" : wrapped("    " + printable(line), 6);
  }
  return text;
}

Json problem_json(const JunitCase& one) {
  Json json = Json::object({{"name", one.name}, {"kind", one.type}, {"message", one.message}});
  if (one.position.source) {
    json.set("file", one.position.source->name).set("line", one.position.line);
  }
  return json.set("details", one.details);
}

}  // namespace

Standing GuardedFile::standing() const {
  Standing worst = Standing::passes;
  for (const JunitCase& one : suite.cases) {
    worst = std::max(worst, standing_of_case(one));
  }
  return worst;
}

Standing standing_of(std::span<const GuardedFile> files) {
  Standing worst = Standing::passes;
  for (const GuardedFile& file : files) {
    worst = std::max(worst, file.standing());
  }
  return worst;
}

std::string guard_text(std::span<const GuardedFile> files, bool colour) {
  constexpr std::size_t margin = 9;
  std::string text;
  for (const GuardedFile& file : files) {
    const std::string word = word_for(file.standing());
    text += painted(word, tone_for(file.standing()), colour) +
            std::string(margin - word.size(), ' ') +
            printable(file.suite.file + ". " + file.summary + ".") + "\n";
    for (const std::string& remark : file.suite.remarks) {
      text += wrapped(std::string(margin, ' ') + printable(remark), margin + 2);
    }
    // These start their lines, so that an editor can follow them.
    for (const JunitCase& one : problems_of(file)) {
      text += problem_text(one);
    }
  }
  return text + "\n" + painted(guard_summary(files), Tone::strong, colour) + "\n";
}

Json guard_json(std::span<const GuardedFile> files) {
  constexpr std::array roles{"project", "paper", "conditions", "output"};
  Json items = Json::array();
  for (const GuardedFile& file : files) {
    Json problems = Json::array();
    for (const JunitCase& one : problems_of(file)) {
      problems.push(problem_json(one));
    }
    items.push(Json::object({{"file", file.suite.file},
                             {"role", roles.at(static_cast<std::size_t>(file.role))},
                             {"status", word_for(file.standing())},
                             {"summary", file.summary},
                             {"written", file.was_written},
                             {"remarks", Json::strings(file.suite.remarks)},
                             {"problems", problems}}));
  }
  return Json::object({{"schema", 1}, {"status", word_for(standing_of(files))}, {"files", items}});
}

std::string guard_junit(std::span<const GuardedFile> files) {
  std::vector<JunitSuite> suites;
  std::ranges::transform(files, std::back_inserter(suites), &GuardedFile::suite);
  return junit_document(suites);
}

std::string guard_github(std::span<const GuardedFile> files) {
  std::string text;
  for (const GuardedFile& file : files) {
    for (const JunitCase& one : problems_of(file)) {
      text += github_annotation("error", one.position, "Proviso: " + file.suite.file,
                                one.message + (one.details.empty() ? "" : "\n" + one.details));
    }
    // The line starts with words of ours, so that no file's name can be read as a command.
    text += printable(std::string(word_for(file.standing())) + ": " + file.suite.file + ". " +
                      file.summary + ".") +
            "\n";
    for (const std::string& remark : file.suite.remarks) {
      text += "note: " + printable(remark) + "\n";
    }
  }
  return text + guard_summary(files) + "\n";
}

}  // namespace proviso::report
