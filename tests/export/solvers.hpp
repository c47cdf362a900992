#pragma once

#include <map>
#include <sstream>
#include <string>
#include <vector>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"

namespace proviso::testing {

/// "sat", "unsat" or "unknown", by the id of a condition.
using Answers = std::map<std::string, std::string>;

inline const std::vector<std::string> z3_command{"z3", "rlimit=3000000"};
inline const std::vector<std::string> cvc5_command{"cvc5", "--rlimit-per=20000"};

/// `script` echoes "condition ID" before each answer.
inline Answers solver_answers(std::vector<std::string> command, const std::string& script) {
  const TemporaryFolder folder;
  command.push_back(folder.write("queries.smt2", script));
  RunResult run = run_process(command);
  INFO(run.out);
  CHECK(run.err.empty());
  CHECK(run.status == 0);
  std::erase(run.out, '"');
  Answers answers;
  std::istringstream words(run.out);
  for (std::string label, id, answer; words >> label >> id >> answer;) {
    REQUIRE(label == "condition");
    answers[id] = answer;
  }
  return answers;
}

}  // namespace proviso::testing
