#include "scheduling/schedule/instance_file.hpp"

#include "helpers/catch.hpp"
#include "helpers/process.hpp"
#include "scheduling/schedule/gzip.hpp"
#include "support/source.hpp"
#include "support/text.hpp"

namespace proviso::schedule {
namespace {

InstanceFile read_text(const std::string& text, const std::string& name = "jobs") {
  return read_instance(decode_source(name, text), {4, Rational(1, 8), 2});
}

std::string cleaned(const std::string& text) { return to_csv(read_text(text).jobs); }

/// "line: cause", or "accepted".
std::string refusal(const std::string& text, const std::string& name = "jobs") {
  try {
    read_text(text, name);
  } catch (const InputError& error) {
    return std::to_string(error.position().line) + ": " + error.what();
  }
  return "accepted";
}

TEST_CASE("an instance reads the same however it was saved") {
  const std::string text = GENERATE(
      as<std::string>(), "release,size,count\n0,1.5,2\n0+eps,2,1\n",
      "\xEF\xBB\xBFRelease;Size;Count\r\n0;1,5;2\r\n;;\r\n0 + eps;2;\r\n",
      "sep=;\nJobs by release and size\n\nSIZE;RELEASE\n1,5;0\n3/2;0\n2;eps",
      "size\trelease\n1.5\t0\n1.50\t0\n2\t0+\xCE\xB5\n",
      "\"Release time (s)\",\"p_j\",\"count\"\n\"0\",\"1,5\",\"m-2\"\n\"eps\",\"2\",\"1\"\n",
      ",job,r,p,note\n0,a,0,max(1, 1.5),\"one, "
      "\"\"two\"\"\nthree\"\n1,b,0,12alpha\n2,c,=0+eps,lambda\n",
      "# a comment\nrelease size\n0   1.5\n0 15e-1\n  eps 2\n", "0,1.5\n0,1.5\n0+eps,2\n",
      "#,release,size\n1,0,1.5\n2,0,1.5\n#,release,size\n3,eps,2\n",
      "```csv\nrelease,size\n0,1.5\n#7,7\n####\n#old, 7\n0,1.5\neps,2\n```\n",
      "release,size,count\n0,1.5,2\n7,7,0\neps,2\n",
      R"([{"release": 0, "size": 1.5, "count": 2}, {"Size": "2", "release": "0+eps"}])",
      R"({"worst": {"jobs": [[0, "3/2", 2], ["eps", 2]]}})");
  CAPTURE(text);
  REQUIRE(cleaned(text) == "release,size\n0,1.5\n0,1.5\n0+eps,2\n");
}

TEST_CASE("what is written is read back") {
  const std::string text =
      "release,size\n1/3-eps,1+2*eps\nstart(1)+eps,0.07066\nstart(2)+0.5,1/7\n1+1/3*eps,1\n";
  REQUIRE(cleaned(text) == text);
  const Instance roots = read_text("release,size\nsqrt(2)+pi*eps,\"min(sqrt(3), pi)\"\n").jobs;
  const Instance again = read_text(to_csv(roots)).jobs;
  REQUIRE(order(again[0].release, {Real::of(sqrt(Expr(2))), Real::of(Expr::pi())}) == 0);
  REQUIRE(order(again[0].size, roots[0].size) == 0);
}

TEST_CASE("marks between thousands are read only where they can mean nothing else") {
  REQUIRE(cleaned("release;size\n1.234;0,5\n1,234;1.000,5\n") ==
          "release,size\n1234,0.5\n1.234,1000.5\n");
  REQUIRE(cleaned("release,size\n\"1,234\",0.5\n\"1,234,567\",1 000\n") ==
          "release,size\n1234,0.5\n1234567,1000\n");
  REQUIRE_THAT(refusal("release;size\n0;1,234\n"), Catch::Matchers::StartsWith("2: '1,234' may"));
}

TEST_CASE("a bad instance is refused with its line and cause") {
  const auto [text, start] = GENERATE(table<std::string, std::string>({
      {"release,size\n0,1\n-1,1\n", "3: a release may not be negative"},
      {"release,size\n0-eps,1\n", "2: a release may not be negative"},
      {"release,size\n\n0,0\n", "3: a size must be greater than 0"},
      {"release,size\n0,eps\n", "2: a size must be greater than 0"},
      {"release,size\n0,1-sqrt(2)\n", "2: a size must be greater than 0"},
      {"release,size\n0,1\n#DIV/0!,1\n", "3: bad release '#DIV/0!': it marks a missing value"},
      {"size;release\n1;0\n#NV;#NV\n", "3: bad release '#NV': it marks a missing value"},
      {"release,size\n0,1\n#####,1\n", "3: bad release '#####': it marks a missing value"},
      {"release,size\n0,NaN\n", "2: bad size 'NaN': it marks a missing value"},
      {"release,size\n0\n", "2: this job has no size"},
      {"release,size\n0,1,5\n", "2: this row has more values"},
      {"release,size\n0,1/0\n", "2: bad size '1/0'"},
      {"release,size\neps^2,1\n", "2: bad release"},
      {"release,size\neps*eps,1\n", "2: bad release"},
      {"release,size\n2024-01-02,1\n", "2: bad release '2024-01-02': it looks like a date"},
      {"release,size\n0,1\nstart(1),1\n", "3: a release that is tied to a start must come after"},
      {"release,size\n0,1\n2*start(1)+eps,1\n", "3: bad release"},
      {"release,size,count\n0,1,2\nstart(4)+eps,1\n", "3: there is no job 4"},
      {"release,size\nstart(2)+eps,1\nstart(1)+eps,1\n", "3: job 2 would never be released"},
      {"release,size,count\n0,1,1.5\n", "2: a count must be a whole number"},
      {"release,size,count\n0,1,10^30\n", "2: an instance may have at most"},
      {"release,size,cuont\n0,1,2\n", "1: unknown column 'cuont'"},
      {"release,size,p\n0,1,2\n", "1: 'p' repeats"},
      {"1,0,2\n2,0,3\n", "1: found no header"},
      {"release,size\n", "0: there is no job"},
      {"", "0: there is no job"},
      {"[\n{\"release\": 0, \"size\": 1},\n{\"release\": 0, \"size\": -1}]", "3: a size must"},
      {"[{\"release\": 0}]", "1: this job has no size"},
      {"[{\"release\": 0, \"size\": true}]", "1: expected a number"},
      {"{\"tasks\": []}", "1: expected a list of jobs"},
  }));
  REQUIRE_THAT(refusal(text), Catch::Matchers::StartsWith(start));
}

TEST_CASE("a JSON file with a comment gets an error about JSON") {
  REQUIRE_THAT(refusal("// jobs\n[[0, 1]]", "a.json"),
               Catch::Matchers::StartsWith("1: not valid JSON"));
}

TEST_CASE("a trace gives submit and run times, and says what it left out") {
  const std::string rest = " -1 -1 1 60 -1 1 1 1 1 1 1 -1 -1\n";
  const InstanceFile trace = read_text("; Version: 2.2\n;\n1 0 5 30 1" + rest + "2 7 0 -1 1" +
                                       rest + "  3\t9 1 12.5 8" + rest + "4 9 0 0 1" + rest);
  REQUIRE(to_csv(trace.jobs) == "release,size\n0,30\n9,12.5\n");
  REQUIRE(trace.notes.size() == 2);
  REQUIRE_THAT(trace.notes[0], Catch::Matchers::EndsWith("2 of the trace's jobs."));
  REQUIRE_THAT(refusal("1 0 5 30 1" + rest + "2 7 0\n"),
               Catch::Matchers::StartsWith("2: a job in"));
  REQUIRE_THAT(refusal("1 0 5 -7 1" + rest), Catch::Matchers::StartsWith("1: a size must"));
  REQUIRE_THAT(refusal("1 0 5\n", "a.swf"), Catch::Matchers::EndsWith("this line has 3"));
}

TEST_CASE("a row of totals is left out, and a note gives its line") {
  const std::string head = "name,release,size,count\n";
  const std::string jobs = "a,0,3.5,1\nb,0.75,250,2\nc,1000,1000,1\n";
  const auto [text, lines] = GENERATE_COPY(table<std::string, std::string>({
      {head + jobs + "Total,1000.75,1253.5,4", "line 5"},
      {head + jobs + "\nGRAND TOTAL:,,1503.5,4\n", "line 6"},
      {head + jobs + "Sum,1001,1254,", "line 5"},
      {head + jobs + "Total,7,2000,9", "line 5"},
      {head + jobs + "Total,,,4", "line 5"},
      {head + jobs + "Итого,1000.75,1253.5,4", "line 5"},
      {head + jobs + "Total (3 rows),1000.75,1253.5,4", "line 5"},
      {head + jobs + ",1000.75,1253.5,4", "line 5"},
      {head + jobs + "Yhteensä,1000.75,1253.5,4", "line 5"},
      {head + jobs + ",,1253.5,4", "line 5"},
      {head + jobs + ",=SUM(B2:B4),=SUM(C2:C4),=SUM(D2:D4)", "line 5"},
      {head + "Total,1000.75,1253.5,4\n" + jobs, "line 2"},
      {head + jobs + "Average,333.58,417.83,1.33\nMax,1000,1000,2\nMedian,0.75,250,1",
       "lines 5, 6, 7"},
      {head + "a,0,3.5,1\nb,0.75,250,2\nNight total,0.75,253.5,3\nc,1000,1000,1\n"
              "Subtotal,1000,1000,1\nTotal,1000.75,1253.5,4",
       "lines 4, 6, 7"},
      {"release;size;count\n0;3,5\n0,75;250;2\n1000;1000\nSumme;1253,5;4", "line 5"},
      {R"([[0, 3.5], [0.75, 250, 2], [1000, 1000],
           {"name": "total", "release": 1000.75, "size": 1253.5, "count": 4}])",
       "line 2"},
  }));
  CAPTURE(text);
  const InstanceFile file = read_text(text);
  CHECK(to_csv(file.jobs) == "release,size\n0,3.5\n0.75,250\n0.75,250\n1000,1000\n");
  CHECK(file.notes.at(0) == "Left out as a row of totals or statistics, not a job: " + lines + ".");
}

TEST_CASE("a job is not taken for a row of totals") {
  const auto [text, is_doubtful] = GENERATE(table<std::string, bool>({
      {"release,size\n0,1\n0,1\n0,2", false},
      {"name,release,size\na,0,1\nb,0,1\nc,0,2", false},
      {"name,release,size\na,0,1\nb,1,1\nsum_rows,5,2", false},
      {"name,release,size\na,0,1\nb,1,1\n,5,2", false},
      {"release,size\n0,1\n0,1\n\"min(1, 2)\",max(1, 2)", false},
      {"name,release,size\na,0,5\ntotal,1,2\nb,2,1", true},
      {"name,release,size\na,0,5\nb,2,1\nTotal,3,2", true},
      {"name,release,size\nAnn,0,5\nBob,2,1\nMax,3,7", true},
      {"release,size\n1,1\n2,3\n3,4", true},
  }));
  CAPTURE(text);
  const InstanceFile file = read_text(text);
  CHECK(file.jobs.size() == 3);
  CHECK(joined(file.notes, " ").starts_with("Read as a job, though") == is_doubtful);
  CHECK(refusal("release,size\n0,1\n,5\n0,2") == "3: this job has no release");
}

TEST_CASE("a job's partial runs are one job") {
  const auto line = [](const std::string& start, int status) {
    return start + " 1 -1 -1 1 60 -1 " + std::to_string(status) + " 1 1 1 1 1 -1 -1\n";
  };
  const InstanceFile trace =
      read_text(line("1 0 0 30", 1) + line("1 0 0 10", 2) + line("1 5 2 20", 3) +  //
                line("2 3 0 4", 2) + line("2 -1 1 2.5", 4) +                       //
                line("3 4 0 1", 2) + line("3 -1 0 6", 4) + line("3 4 0 7", 0) +    //
                line("4 8 0 2", 5) + line("5 9 3 -1", 5) + line("6 9 0 1", -1));
  CHECK(to_csv(trace.jobs) == "release,size\n0,30\n3,6.5\n4,7\n8,2\n9,1\n");
  REQUIRE(trace.notes.size() == 3);
  CHECK(trace.notes[0].ends_with(": 1 of the trace's jobs."));
  CHECK(trace.notes[1].ends_with(": 6 of the trace's lines."));
  CHECK(trace.notes[2].ends_with(": 1 of the trace's jobs."));
}

TEST_CASE("a trace is read as the archive serves it") {
  const testing::TemporaryFolder folder;
  const std::string trace = "; Version: 2.2\n1 7 5 30 1 -1 -1 1 60 -1 1 1 1 1 1 1 -1 -1\n";
  const std::string path =
      folder.write("log.swf.gz", testing::run_process({"gzip"}, {.input = trace}).out);
  CHECK(to_csv(read_instance_file(path, {}).jobs) == "release,size\n7,30\n");
}

TEST_CASE("what gzip packs is unpacked, up to a limit") {
  const std::string text = std::string(200'000, 'a') + "end";
  const std::string packed = testing::run_process({"gzip"}, {.input = text}).out;
  CHECK(unpacked(packed, "f", text.size()) == text);
  CHECK(unpacked(packed + packed + std::string(9, '\0'), "f", 2 * text.size()) == text + text);
  CHECK(unpacked("0,1", "f", 9) == "0,1");
  CHECK_THROWS_AS(unpacked(packed, "f", text.size() - 1), TooLarge);
  CHECK_THROWS_WITH(unpacked(packed.substr(0, packed.size() - 3), "f", text.size()),
                    Catch::Matchers::EndsWith("cut short"));
  std::string spoilt = packed;
  ++spoilt[packed.size() - 6];
  CHECK_THROWS_WITH(unpacked(spoilt, "f", text.size()), Catch::Matchers::EndsWith("damaged"));
}

}  // namespace
}  // namespace proviso::schedule
