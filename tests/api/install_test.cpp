#include <filesystem>

#include "helpers/catch.hpp"
#include "helpers/paths.hpp"
#include "helpers/process.hpp"
#include "helpers/text.hpp"
#include "support/text.hpp"

namespace proviso::testing {
namespace {

std::string output_of(const std::vector<std::string>& words, const std::string& folder = "/") {
  const RunResult run = run_process(words, {.folder = folder});
  CAPTURE(words, run.out, run.err);
  REQUIRE(run.status == 0);
  return run.out;
}

void check_installed_programs(const TemporaryFolder& scratch, const std::string& prefix) {
  const std::string certificate = scratch.path("certificate.json");
  const Json report = Json::parse(output_of({prefix + "/bin/proviso", "check", "general",
                                             "--format", "json", "--certificate", certificate}));
  CHECK(report.at("file").text() == prefix + "/share/proviso/conditions/general.cond");
  output_of({prefix + "/bin/proviso-verify", certificate});
}

TEST_CASE("an installed tree works after it is moved, and serves a CMake project") {
  const TemporaryFolder scratch;
  output_of({"cmake", "--install", build_path(""), "--prefix", scratch.path("first")});
  const std::string prefix = scratch.path("moved tree");
  std::filesystem::rename(scratch.path("first"), prefix);
  check_installed_programs(scratch, prefix);

  const std::string example = source_path("tests/api/consumer");
  output_of({"cmake", "-S", example, "-B", scratch.path("build"), "-G", "Ninja",
             "-DCMAKE_PREFIX_PATH=" + prefix});
  output_of({"cmake", "--build", scratch.path("build")});
  CHECK(output_of({scratch.path("build/example")}) == "6 fails at m = 4\n");
  CHECK(has_text(read_file(source_path("docs/library.md")), read_file(example + "/example.cpp")));
}

TEST_CASE("the tarball needs only the C library") {
  need_debian_libraries();
  need_program("patchelf");
  need_program("dpkg-query");
  const TemporaryFolder scratch;
  output_of({source_path("scripts/debian/tarball"), build_path(""), scratch.path()});
  output_of(
      {"bash", "-c", "mkdir 'any name' && tar -C 'any name' --strip-components=1 -xf *.tar.gz"},
      scratch.path());
  const std::string prefix = scratch.path("any name");
  check_installed_programs(scratch, prefix);
  CHECK(has_text(read_file(prefix + "/share/doc/proviso/notices/GPL-3"),
                 "GNU GENERAL PUBLIC LICENSE"));
  for (const std::string& line : split_at(output_of({"ldd", prefix + "/bin/proviso"}), '\n')) {
    CAPTURE(line);
    CHECK((!has_text(line, "=>") || has_text(line, prefix) || has_text(line, "libc.so") ||
           has_text(line, "libm.so")));
  }
}

TEST_CASE("the Debian package holds working programs, a man page and completion") {
  need_debian_libraries();
  need_program("lintian");
  const TemporaryFolder scratch;
  output_of({"cpack", "--config", build_path("CPackConfig.cmake"), "-B", scratch.path()});
  const std::string fields =
      output_of({"bash", "-c", "dpkg-deb -x proviso_*.deb root && dpkg-deb -f proviso_*.deb"},
                scratch.path());
  CHECK(has_text(fields, "Package: proviso\n"));
  CHECK(has_text(fields, "libmpfr"));
  CHECK_FALSE(has_text(fields, "mpi"));
  const std::string prefix = scratch.path("root/usr");
  check_installed_programs(scratch, prefix);

  CHECK_FALSE(has_text(
      output_of({"bash", "-c", "lintian --fail-on error proviso_*.deb"}, scratch.path()), "E: "));
  CHECK(has_text(read_file(prefix + "/share/doc/proviso/notices/libglpk-dev.txt"), "Makhorin"));
  CHECK(has_text(read_file(prefix + "/share/doc/proviso/notices/libcli11-dev.txt"), "Cincinnati"));

  const RunResult page =
      run_process({"groff", "-man", "-ww", "-Tutf8", "-P-cbou", "-rLL=200n"},
                  {.input = output_of({"gzip", "-dc", prefix + "/share/man/man1/proviso.1.gz"})});
  CHECK(page.err.empty());
  CHECK(has_text(page.out, "proviso eval '(4^(25/6))^0.24'"));

  const auto completed = [&](const std::string& words) {
    return output_of({"bash", "-c", "source \"$0\"; COMP_WORDS=(proviso " + words + R"()
                       COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
                       _proviso proviso "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"
                       echo "${COMPREPLY[*]}")",
                      prefix + "/share/bash-completion/completions/proviso"},
                     scratch.path());
  };
  scratch.write("generic.cond", "");
  CHECK(completed("ch") == "check\n");
  CHECK(completed("check gen") == "general generic.cond\n");
  CHECK(completed("check general --form") == "--format\n");
  CHECK(completed("check general --format j") == "json junit\n");
}

}  // namespace
}  // namespace proviso::testing
