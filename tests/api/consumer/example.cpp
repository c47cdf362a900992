#include <iostream>
#include <proviso/proviso.hpp>

int main() {
  namespace api = proviso::api;
  const api::Report report = api::check_file("general", {.settings = {{"lambda", "1000"}}});
  for (const api::Condition& condition : report.conditions) {
    if (condition.verdict == api::Verdict::fails) {
      std::cout << condition.id << " fails at m = " << condition.witness.at("m") << '\n';
    }
  }
}
