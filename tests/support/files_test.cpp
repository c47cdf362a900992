#include <fcntl.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <filesystem>

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "support/json.hpp"
#include "support/output.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso {
namespace {

using namespace std::string_literals;
using testing::read_file;
using testing::TemporaryFolder;

std::string decoded(const std::string& bytes) { return decode_source("f", bytes)->text; }

std::string json_error(const std::string& text) {
  try {
    Json::parse(text);
  } catch (const InputError& error) {
    return to_string(error.position()) + " " + error.what();
  }
  return "no error";
}

TEST_CASE("text reads the same however it was saved") {
  CHECK(decoded("\xEF\xBB\xBF"s + "a\r\nb\rc\n") == "a\nb\nc\n");
  CHECK(decoded("\xFF\xFE"s + "a\0\xB1\x03\r\0\n\0"s) == "aα\n");
  CHECK(decoded("\xFE\xFF\0a\xD8\x35\xDE\xFC"s) == "a𝛼");
  CHECK(decoded("a\0b\0"s) == "ab");
  CHECK(decoded("\0a\0b"s) == "ab");
  CHECK(decoded("x\xB2 \x93q\x94\xA0!") == "x² \"q\" !");
  CHECK(decoded("a\u00A0b\u202Fc\u200Bd ‘e’") == "a b cd 'e'");
  CHECK(decode_source("f", "“q”", Quotes::keep)->text == "“q”");
  CHECK(decoded("\xC0\xAF") == "À¯");  // An overlong '/' is not UTF-8.
  CHECK_THROWS_AS(decoded("PK\x03\x04\0\0\0"s), InputError);
}

TEST_CASE("reading a file reports why it cannot") {
  const TemporaryFolder folder;
  CHECK(read_source(folder.write("a", "abcd"), Quotes::keep, 4)->text == "abcd");
  CHECK_THROWS_AS(read_source(folder.path("a"), Quotes::keep, 3), TooLarge);
  CHECK_THROWS_AS(read_source("/dev/zero"), TooLarge);
  CHECK_THROWS_WITH(read_source(folder.path("b")),
                    "cannot read '" + folder.path("b") + "': No such file or directory");
  CHECK_THROWS_AS(read_source(folder.path()), InputError);
}

TEST_CASE("an error shows its line with a caret under the right character") {
  const auto source = decode_source("a.cond", "first\n\tα + betta\x1b[0m\n");
  CHECK(render_error(InputError("unknown", {source, 2, 6, 5}, "try beta")) ==
        "a.cond:2:6: error: unknown\n"
        " 2 |  α + betta\uFFFD[0m\n"
        "   |      ^~~~~\n"
        "hint: try beta\n");
  CHECK(render_error(InputError("bad")) == "proviso: error: bad\n");

  const auto wide = decode_source("w", std::string(5000, 'a') + "?" + std::string(5000, 'b'));
  const std::vector<std::string> lines =
      split_at(render_error(InputError("x", {wide, 1, 5001})), '\n');
  CHECK(lines[1].size() < 140);
  CHECK(lines[1].find('?') - lines[1].find('|') == lines[2].find('^'));
}

TEST_CASE("only a close name is suggested") {
  const std::vector<std::string> names{"m", "alpha", "gamma", "lambda"};
  CHECK(did_you_mean("lamdba", names) == "did you mean 'lambda'?");
  CHECK(did_you_mean("gama", names) == "did you mean 'gamma'?");
  CHECK(did_you_mean("M", names) == "did you mean 'm'?");
  CHECK(did_you_mean("x", names).empty());
  CHECK(did_you_mean("epsilon", names).empty());
}

TEST_CASE("a file is replaced through links, and keeps its permissions") {
  const TemporaryFolder folder;
  const std::string target = folder.write("real/out", "old");
  ::chmod(target.c_str(), 0640);
  std::filesystem::create_symlink("real/out", folder.path("link"));
  std::filesystem::create_symlink("real/new", folder.path("dangling"));
  write_file(folder.path("link"), "new");
  write_file(folder.path("dangling"), "made");
  CHECK(std::filesystem::is_symlink(folder.path("link")));
  CHECK(read_file(target) == "new");
  CHECK(static_cast<int>(std::filesystem::status(target).permissions()) == 0640);
  CHECK(read_file(folder.path("real/new")) == "made");
  CHECK_THROWS_AS(write_file(folder.path("missing/out"), "x"), OutputError);
  CHECK_THROWS_AS(write_file(folder.path("real"), "x"), OutputError);
  CHECK_THROWS_AS(write_file("/dev/full", "x"), OutputError);
}

TEST_CASE("a named pipe is written to, not replaced") {
  const TemporaryFolder folder;
  const std::string pipe = folder.path("pipe");
  REQUIRE(::mkfifo(pipe.c_str(), 0600) == 0);
  const int reader = ::open(pipe.c_str(), O_RDONLY | O_NONBLOCK);
  write_file(pipe, "abc");
  std::array<char, 8> received{};
  CHECK(::read(reader, received.data(), received.size()) == 3);
  CHECK(std::string(received.data()) == "abc");
  ::close(reader);
}

TEST_CASE("a write that runs out of room leaves the old file and no other") {
  const TemporaryFolder folder;
  const std::string path = folder.write("out", "old");
  rlimit usual{};
  ::getrlimit(RLIMIT_FSIZE, &usual);
  const rlimit small{100, usual.rlim_max};
  std::signal(SIGXFSZ, SIG_IGN);
  ::setrlimit(RLIMIT_FSIZE, &small);
  bool failed = false;
  try {
    write_file(path, std::string(1000, 'x'));
  } catch (const OutputError&) {
    failed = true;
  }
  ::setrlimit(RLIMIT_FSIZE, &usual);
  CHECK(failed);
  CHECK(read_file(path) == "old");
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path()), {}) == 1);
}

TEST_CASE("JSON keeps order, spelling and positions") {
  const std::string text =
      "{\"z\": [0.1000000000000000000001,7],\n \"a\": [123456789012345678901234567890, "
      "\"\\u03b1\"]}";
  const Json json = Json::parse(text);
  CHECK(json.keys() == std::vector<std::string>{"z", "a"});
  CHECK(json.at("z").items()[0].text() == "0.1000000000000000000001");
  CHECK(json.at("a").items()[0].text() == "123456789012345678901234567890");
  CHECK(json.at("a").items()[1].text() == "α");
  CHECK(json.at("z").items()[1].offset() == text.find('7'));
  CHECK(json.at("a").offset() == text.rfind('['));
  CHECK(json.find("b") == nullptr);
  CHECK(
      Json::object({{"b", true}, {"a", Json::array({1, "x\"\n"})}, {"c", Json::object()}}).dump() ==
      "{\n  \"b\": true,\n  \"a\": [\n    1,\n    \"x\\\"\\n\"\n  ],\n  \"c\": {}\n}\n");
}

TEST_CASE("bad JSON is refused with its place") {
  CHECK(json_error("[1,\n 2,]").starts_with("<json>:2:4 not valid JSON"));
  CHECK(json_error("[{\"a\": 1, \"a\": 2}]") == "<json>:1:2 this object has the key 'a' twice");
  CHECK(json_error(std::string(100'000, '[')).ends_with("limit of 200"));
  CHECK(json_error("").find("not valid JSON") != std::string::npos);
}

}  // namespace
}  // namespace proviso
