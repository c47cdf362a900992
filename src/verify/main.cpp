#include <array>
#include <cerrno>
#include <cstdio>
#include <cstring>
#include <string>

#include "verify/verify.hpp"

namespace {

constexpr const char* help = R"(Usage: proviso-verify CERTIFICATE

Replays a certificate, with no code of the prover. Prints its statement as a condition file, then
what was verified about each condition. CERTIFICATE may be - for standard input.

Options:
  --help     Show this help.
  --version  Show the version.

Exit status:
  0  every condition is verified to hold
  1  a step is wrong, or a condition is verified to fail or to be undefined
  2  the file is unreadable, or past a limit
  3  a condition has no certificate

Example:
  proviso check general --certificate general.json
  proviso-verify general.json
  proviso check general --matches general.json
)";

int refuse(const std::string& subject, const std::string& cause) {
  std::fprintf(stderr, "%s: error: %s\n", subject.c_str(), cause.c_str());
  return 2;
}

int print(const std::string& text, int status) {
  const bool is_written = std::fputs(text.c_str(), stdout) >= 0 && std::fflush(stdout) == 0;
  return is_written ? status : refuse("standard output", std::strerror(errno));
}

}  // namespace

int main(int count, char** words) try {
  const std::string path = count == 2 ? words[1] : "";
  if (path == "--help" || path == "-h" || path == "--version") {
    return print(path == "--version" ? "proviso-verify " PROVISO_VERSION "\n" : help, 0);
  }
  if (path.empty() || (path[0] == '-' && path != "-")) {
    return refuse("proviso-verify", "give one certificate; see --help");
  }
  std::FILE* file = path == "-" ? stdin : std::fopen(path.c_str(), "rb");
  std::string bytes;
  std::array<char, 1 << 16> block{};
  while (file != nullptr && bytes.size() <= proviso::verify::max_certificate_bytes &&
         std::feof(file) == 0 && std::ferror(file) == 0) {
    bytes.append(block.data(), std::fread(block.data(), 1, block.size(), file));
  }
  if (file == nullptr || std::ferror(file) != 0) {
    return refuse(path, std::string("cannot read it: ") + std::strerror(errno));
  }
  const proviso::verify::Report report = proviso::verify::verify_certificate(bytes);
  return report.refusal.empty() ? print(report.text(), report.exit_status())
                                : refuse(path, "not a readable certificate: " + report.refusal);
} catch (const std::exception& error) {
  return refuse("proviso-verify", error.what());
}
