#include "verify/verify.hpp"

#include "verify/binders.hpp"
#include "verify/logic.hpp"
#include "verify/point.hpp"
#include "verify/statement.hpp"

namespace proviso::verify {
namespace {

std::size_t count_members(const nlohmann::json& json) {
  std::size_t count = json.is_object() ? json.size() : 0;
  for (auto item = json.begin(); json.is_structured() && item != json.end(); ++item) {
    count += count_members(*item);
  }
  return count;
}

// The library would nest and allocate without limit, and keep the last of two equal keys.
nlohmann::json read_json(std::string_view bytes) {
  expect(bytes.size() <= max_certificate_bytes, "it is larger than the limit of 16 MiB");
  expect(bytes.find('\0') == std::string_view::npos, "it is not text in UTF-8");
  std::size_t colons = 0;
  std::size_t marks = 0;
  int depth = 0;
  bool is_in_string = false;
  for (std::size_t i = 0; i < bytes.size(); ++i) {
    const char c = bytes[i];
    is_in_string = is_in_string != (c == '"');
    i += is_in_string && c == '\\' ? 1 : 0;
    if (!is_in_string) {
      colons += c == ':' ? 1 : 0;
      marks += c == ':' || c == ',' || c == '[' || c == '{' ? 1 : 0;
      depth += c == '[' || c == '{' ? 1 : c == ']' || c == '}' ? -1 : 0;
      expect(depth <= 16, "its brackets are nested deeper than the limit of 16");
      expect(marks <= 1'500'000, "it has more than the limit of 1500000 keys and values");
    }
  }
  try {
    nlohmann::json json = nlohmann::json::parse(bytes);
    expect(count_members(json) == colons, "an object has the same key twice");
    return json;
  } catch (const nlohmann::json::parse_error& error) {
    expect(error.byte <= bytes.size(), "it ends too early: it is empty or was cut short");
    const auto line = std::ranges::count(bytes.substr(0, error.byte - 1), '\n') + 1;
    throw Unreadable("line " + std::to_string(line) + " is not valid JSON in UTF-8");
  } catch (const nlohmann::json::out_of_range&) {
    throw Unreadable("a JSON number is too large");
  }
}

Expr read_binder(const std::vector<Field>& items) {
  const Binder* binder = find_binder(items[0].text());
  items[0].check(binder != nullptr && binder->definition == nullptr, "a list of operations");
  const std::vector<Field> words = items[4].items(3);
  RangeForm form{words[0].choice(std::array<std::string_view, 2>{"real", "integer"}) == 1};
  for (const Side side : {lower, upper}) {
    constexpr std::array<std::string_view, 3> limits{"infinite", "open", "closed"};
    form.limit[side] = static_cast<RangeForm::Limit>(words[1 + side].choice(limits));
    items[0].check(form.limit[side] == RangeForm::infinite
                       ? items[1 + side].part() == 0
                       : form.limit[side] == RangeForm::closed || !form.is_integer,
                   "given 0 for an infinite end, and closed ends for integers");
  }
  // Functions are no numbers, so no arithmetic may give one.
  const Expr body = items[3].part();
  const bool is_function =
      body->op == Op::bound || body->binds("function-call") || body->binds("recursive-function");
  items[0].check(binder->name != "function-call" ||
                     (is_function && form == RangeForm{false, {RangeForm::closed}}),
                 "given one argument and a function to call");
  return apply({*binder, form}, items[1].part(), items[2].part(), body);
}

Expr read_expression(const Field& entry) {
  const std::vector<Field> items = entry.items();
  entry.check(!items.empty(), "a list of operations");
  if (items.size() == 5 && items[4].json.is_array()) {
    return read_binder(items);
  }
  Operation op = Operation::named(items[0].text());
  const std::size_t parts = op.part_count();
  const bool has_word =
      op.op == Op::number || op.op == Op::variable || op.op == Op::compare || op.op == Op::bound;
  entry.check(items.size() == 1 + parts + (has_word ? 1 : 0), "given their operands");
  if (parts == 0) {
    return op.op == Op::pi       ? pi_constant()
           : op.op == Op::bound  ? bound_variable(items[1].count(0, 2000))
           : op.op == Op::number ? items[1].number()
                                 : items[1].name();
  }
  op.signs = op.op == Op::compare ? items[2].signs() : 0;
  return apply(op, items[1].part(), items[std::min<std::size_t>(2, parts)].part(),
               items[parts].part());
}

// A step's premises are earlier steps, so no proof is circular.
void replay(std::vector<Goal> goals, const Field& entry) {
  const std::vector<Field> steps = entry["steps"].items();
  std::vector<std::pair<Goal, std::size_t>> pending;
  std::uint64_t pending_bytes = 0;
  const auto schedule = [&](const Field& proofs, std::size_t limit) {
    const std::vector<Field> indices = proofs.items();
    require(indices.size() == goals.size(), "the number of proofs is not the number of goals");
    for (std::size_t i = goals.size(); i-- > 0;) {
      limit_memory(pending_bytes += goals[i].bytes());
      pending.emplace_back(std::move(goals[i]), indices[i].count(0, static_cast<int>(limit) - 1));
    }
  };
  schedule(entry["proofs"], steps.size());
  while (!pending.empty()) {
    const auto [goal, index] = std::move(pending.back());
    pending.pop_back();
    pending_bytes -= goal.bytes();
    spend(2000);
    const std::string place = "step " + std::to_string(index) + ": ";
    try {
      goals = premises_of(goal, steps[index]);
      schedule(steps[index]["premises"], index);
    } catch (const Wrong& error) {
      throw Wrong(place + error.what());
    } catch (const Unreadable& error) {
      throw Unreadable(place + error.what());
    }
  }
}

// The facts that make the goal's claim false, or leave a part of it without a value.
std::vector<Fact> findings_against(const Goal& goal, const Field& entry, Result verdict) {
  if (verdict == Result::fails) {
    return {{goal.claim.expr, any ^ goal.claim.signs}};
  }
  const Expr e = entry["part"].expr();
  require(std::ranges::binary_search(needed_parts_of({goal.claim.expr}), e, std::less<Expr>()),
          "the part without a value is not in the condition");
  if (e->is_logic() || e->op == Op::binder) {
    return {{lacks_value(e), positive}};
  }
  const std::vector<std::vector<Fact>> ways = gaps_of(e);
  require(!ways.empty(), "the part always has a value");
  return entry.flag("zero_base") ? ways.back() : ways.front();
}

Finding check_condition(const Condition& condition, const Field& given) {
  const ExprScope scope;
  std::vector<Expr> table;
  const Field entry{given.json, given.label, table};
  constexpr std::array<std::string_view, 4> verdicts{"holds", "fails", "undefined", "unknown"};
  const auto verdict = static_cast<Result>(entry["verdict"].choice(verdicts));
  if (verdict == Result::no_certificate || !entry.has("proofs")) {
    return {condition.id};
  }
  for (const Field& item : entry["expressions"].items()) {
    table.push_back(read_expression(item));
  }
  std::vector<Goal> goals = condition.goals;
  if (verdict == Result::holds) {
    // A box always has a point. Where facts narrow it, one must be shown: nothing holds vacuously.
    if (const Goal& last = condition.goals.back(); !last.facts.empty()) {
      require(entry.has("point"), "no point is given to show that the range is not empty");
      std::ranges::move(goals_at(last, entry["point"], {}), std::back_inserter(goals));
    }
    replay(std::move(goals), entry);
    return {condition.id, verdict};
  }
  const auto index = static_cast<std::size_t>(entry["goal"].count(0, 1 << 30));
  require(index < goals.size(), "the condition has no such goal");
  const Goal& goal = goals[index];
  replay(goals_at(goal, entry["point"], findings_against(goal, entry, verdict)), entry);
  return {condition.id, verdict, shown_point(entry["point"])};
}

void check_certificate(const nlohmann::json& json, bool has_proofs, Report& report) {
  const ExprScope scope;
  const std::vector<Expr> none;
  const Field file{json, "", none};
  expect(file.has("format") && json["format"] == "proviso-certificate", "it is not a certificate");
  expect(file.has("schema") && json["schema"].is_number_unsigned() && json["schema"] == 1,
         "its \"schema\" is not 1, the only one that this version reads");
  std::vector<std::string> lines;
  for (const Field& line : file["statement"].items()) {
    lines.push_back(line.text());
  }
  const std::vector<Condition> conditions = read_statement(lines);
  report.statement = std::move(lines);
  if (file.has("caveats")) {
    report.caveats.emplace();
    for (const Field& caveat : file["caveats"].items()) {
      caveat.check(is_plain_text(caveat.text()), "plain text");
      report.caveats->push_back(caveat.text());
    }
  }
  std::map<std::string, Field> entries;
  for (const Field& entry : has_proofs ? file["conditions"].items() : std::vector<Field>()) {
    expect(entries.emplace(entry["id"].text(), entry).second, "two entries have the same id");
  }
  for (const Condition& condition : conditions) {
    Finding& finding = report.findings.emplace_back(Finding{condition.id});
    try {
      const auto entry = entries.extract(condition.id);
      finding = entry.empty() ? finding : check_condition(condition, entry.mapped());
    } catch (const Wrong& error) {
      finding = {condition.id, Result::wrong, error.what()};
    } catch (const Unreadable& error) {
      finding = {condition.id, Result::unreadable, error.what()};
      throw Unreadable("condition " + condition.id + ": " + error.what());
    }
  }
  expect(entries.empty(), "an entry is for no condition of the statement");
}

Report report_on(std::string_view bytes, bool has_proofs,
                 const std::function<bool()>& interrupted) {
  allow_work(600'000'000 + 20'000 * std::ssize(bytes), interrupted);
  forget_function_values();
  Report report;
  try {
    check_certificate(read_json(bytes), has_proofs, report);
  } catch (const Unreadable& error) {
    report.refusal = error.what();
  }
  return report;
}

}  // namespace

Report verify_certificate(std::string_view bytes, const std::function<bool()>& interrupted) {
  return report_on(bytes, true, interrupted);
}

Report read_certificate(std::string_view bytes) { return report_on(bytes, false, {}); }

int Report::exit_status() const {
  const auto has = [&](Result result) {
    return std::ranges::find(findings, result, &Finding::result) != findings.end();
  };
  if (!refusal.empty() || findings.empty()) {
    return 2;
  }
  return has(Result::wrong) || has(Result::fails) || has(Result::undefined) ? 1
         : has(Result::no_certificate)                                      ? 3
                                                                            : 0;
}

std::string Report::text() const {
  if (exit_status() == 2) {
    return "";
  }
  std::string out = "# The certificate's statement. Quoted text and results are not checked.\n";
  for (const std::string& line : statement) {
    out += line + "\n";
  }
  out += "\n";
  constexpr std::array words{"verified: holds", "verified: fails", "verified: undefined",
                             "not verified: no certificate", "not verified: the proof is wrong:"};
  for (const auto& [id, result, detail] : findings) {
    out += "# Condition " + id + ", " + words.at(static_cast<std::size_t>(result));
    out += (detail.empty() ? "" : " " + detail) + "\n";
  }
  const auto holding = std::ranges::count(findings, Result::holds, &Finding::result);
  out += "# In all, " + std::to_string(holding) + " of " + std::to_string(findings.size()) +
         " conditions are verified to hold.\n";
  for (const std::string& caveat : caveats.value_or(std::vector<std::string>())) {
    out += "# Its writer notes: " + caveat + "\n";
  }
  return out;
}

}  // namespace proviso::verify
