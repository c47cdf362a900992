#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "verify/certify.hpp"

namespace proviso::testing {
namespace {

TEST_CASE("each bad certificate is turned down for the flaw that it names") {
  const std::vector<std::string> paths = files_under("tests/verify/bad", ".json");
  REQUIRE(paths.size() > 80);
  for (const std::string& path : paths) {
    const std::string text = read_file(path);
    // The rest of the file need not be valid.
    const Json head = Json::parse(text.substr(0, text.find(",\n  \"format\"")) + "}");
    const verify::Report report = verify::verify_certificate(text);
    const std::string said = report.refusal + report.text();
    CAPTURE(path, head.at("flaw").text(), said);
    CHECK(std::to_string(report.exit_status()) == head.at("expect").at("status").text());
    CHECK(said.find(head.at("expect").at("message").text()) != std::string::npos);
    CHECK(said.find("verified: fails") == std::string::npos);
    CHECK(said.find("verified: undefined") == std::string::npos);
  }
}

TEST_CASE("a certificate that is cut short is refused") {
  const std::string text = read_file(source_path("tests/verify/certificates/general-6.json"));
  for (std::size_t size = 0; size <= text.rfind('}'); ++size) {
    CAPTURE(size);
    REQUIRE(verify::verify_certificate(text.substr(0, size)).refusal.find("cut short") !=
            std::string::npos);
  }
}

std::string repeated(const std::string& text, std::size_t count) {
  std::string all;
  while (count-- > 0) {
    all += text;
  }
  return all;
}

// About x in [1, 2]; the last step is the proof.
std::string bomb_of(const std::string& formula, const std::string& steps, int last = 0,
                    const std::string& expressions = R"(["variable", "x"])") {
  return R"({"format": "proviso-certificate", "schema": 1, "statement": ["real x in [1, 2]", "condition c: )" +
         formula + R"("], "conditions": [{"id": "c", "verdict": "holds", "expressions": [)" +
         expressions + R"(], "steps": [)" + steps + R"(], "proofs": [)" + std::to_string(last) +
         "]}]}";
}

TEST_CASE("a certificate past a limit is refused") {
  const std::string bound = R"({"rule": "bound", "bits": 96, "premises": []})";
  std::string doubling = bound;
  std::string tower = R"(["variable", "x"])";
  for (int i = 0; i < 2100; ++i) {
    const std::string place = std::to_string(i);
    tower.append(R"(, ["sin", )").append(place).append("]");
    if (i < 80) {
      doubling.append(R"(, {"rule": "lemma", "fact": [0, ">"], "premises": [)");
      doubling.append(place).append(", ").append(place).append("]}");
    }
  }
  const std::vector<std::pair<std::string, std::string>> bombs{
      {std::string(verify::max_certificate_bytes + 1, ' '), "limit of 16 MiB"},
      {std::string(1'000'000, '['), "limit of 16"},
      {"[" + std::string(2'000'000, ','), "keys and values"},
      {"[1e999]", "too large"},
      {bomb_of("x > 0", doubling, 80), "more work"},
      {bomb_of("x > 0", bound, 0, tower), "limit of 2000"},
      {bomb_of(repeated("(", 10'000) + "x" + repeated(")", 10'000) + " > 0", bound),
       "limit of 200"},
      {bomb_of(repeated("9", 100'001) + " > 0", bound), "more digits"},
      {bomb_of("1e9999999999999999999999 > 0", bound), "exponent"},
      {bomb_of("x > 0", R"({"rule": "bound", "bits": 4294967392, "premises": []})"), "8 to 32768"},
      {bomb_of("x^(1/63) > 0", R"({"rule": "bound", "bits": 32768, "premises": []})"), "more work"},
      {bomb_of("((x + 1/3)^1000)^1000 > 0",
               R"({"rule": "coefficients", "bits": 96, "premises": []})"),
       "more work"}};
  for (const auto& [text, complaint] : bombs) {
    const verify::Report report = verify::verify_certificate(text);
    CAPTURE(complaint, report.refusal);
    CHECK(report.exit_status() == 2);
    CHECK(report.refusal.find(complaint) != std::string::npos);
  }
  CHECK(verify::verify_certificate(bomb_of("x > 0", bound)).exit_status() == 0);
  CHECK(verify::verify_certificate(bomb_of("x > 0", doubling, 80), [] {
          return true;
        }).refusal.ends_with("time ran out"));
}

}  // namespace
}  // namespace proviso::testing
