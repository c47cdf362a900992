#include "export/certificate.hpp"

#include <algorithm>
#include <map>

#include "export/certificate_proof.hpp"
#include "export/certificate_statement.hpp"
#include "prove/caveats.hpp"
#include "support/json.hpp"
#include "support/text.hpp"
#include "verify/verify.hpp"

namespace proviso {
namespace {

// A step that the checker cannot confirm may only lack digits.
constexpr int max_precision_boost = 16;

/// One condition's part of a certificate. It has a proof or a reason for having none.
struct CertificateEntry {
  std::string id;
  Verdict verdict = Verdict::unknown;
  const Claim* claim = nullptr;
  std::shared_ptr<const Evidence> evidence{};
  std::shared_ptr<const Evidence> example{};
  int boost = 1;
  /// The members that prove the verdict.
  std::optional<Json> proof{};
  std::string reason{};

  void write_proof() { proof = proof_members(*claim, *evidence, example.get(), boost); }

  void drop_proof(const std::string& why) {
    proof.reset();
    reason = why;
  }

  [[nodiscard]] Json json() const {
    Json entry = Json::object({{"id", id}, {"verdict", name_of(verdict)}});
    if (!proof) {
      return entry.add("reason", reason);
    }
    for (std::size_t i = 0; i < proof->keys().size(); ++i) {
      entry.add(proof->keys()[i], proof->items()[i]);
    }
    return entry;
  }
};

/// What a certificate says before its proofs.
struct CertificateHead {
  std::vector<std::string> statement;
  std::vector<std::string> caveats;
};

void gather_evidence(CertificateEntry& entry, const Claim& decided, const ProveOptions& options) {
  if (entry.verdict == Verdict::unknown) {
    entry.drop_proof("its verdict is unknown");
    return;
  }
  // The statement may list variables or assumptions in another order than the file.
  if (!entry.evidence || !is_same_claim(decided, *entry.claim)) {
    const Decision again = decide(*entry.claim, options);
    entry.evidence = again.verdict == entry.verdict ? again.evidence : nullptr;
  }
  if (!entry.evidence) {
    entry.drop_proof("the provers found no proof of its verdict");
    return;
  }
  if (entry.verdict == Verdict::holds && !proof::goals_of(*entry.claim).back().facts.empty()) {
    Claim absurd = *entry.claim;
    absurd.links = {{1, Relation::equal, 0}};
    entry.example = decide(absurd, options).evidence;
    if (!entry.example) {
      entry.drop_proof("no point of its range was found");
      return;
    }
  }
  entry.write_proof();
}

std::string certificate_text(const CertificateHead& head,
                             const std::vector<CertificateEntry>& entries) {
  Json conditions = Json::array();
  for (const CertificateEntry& entry : entries) {
    conditions.push(entry.json());
  }
  return Json::object({{"format", "proviso-certificate"}, {"schema", 1}})
      .add("statement", Json::strings(head.statement))
      .add("caveats", Json::strings(head.caveats))
      .add("conditions", std::move(conditions))
      .dump_records();
}

// Changes each proof that the checker did not accept. False if there is none.
bool amend_entries(std::vector<CertificateEntry>& entries, const verify::Report& report,
                   bool is_late) {
  bool has_changed = false;
  std::map<std::string, const verify::Finding*> findings;
  for (const verify::Finding& finding : report.findings) {
    findings[finding.id] = &finding;
  }
  for (CertificateEntry& entry : entries) {
    const verify::Finding* finding = findings[entry.id];
    if (!entry.proof || (finding != nullptr ? finding->result < verify::Result::wrong : !is_late)) {
      continue;
    }
    has_changed = true;
    if (is_late) {
      entry.drop_proof("time ran out before its proof was replayed");
    } else if (finding->result == verify::Result::wrong && entry.boost < max_precision_boost) {
      entry.boost *= 4;
      entry.write_proof();
    } else {
      entry.drop_proof("the checker cannot replay its proof (" + finding->detail + ")");
    }
  }
  if (has_changed || is_late || report.refusal.empty()) {
    return has_changed;
  }
  // The file as a whole is past a limit.
  const auto largest = std::ranges::max_element(entries, {}, [](const CertificateEntry& entry) {
    return entry.proof ? entry.proof->line().size() : 0;
  });
  if (!largest->proof || !report.findings.empty()) {
    throw InputError("no certificate can be written, as the checker would refuse it: " +
                     report.refusal);
  }
  largest->drop_proof("with its proof, the checker would refuse the file (" + report.refusal + ")");
  return true;
}

}  // namespace

std::vector<std::string> certificate_caveats(const BoundSystem& bound) {
  std::vector<std::string> caveats = caveats_of(bound);
  std::vector<std::string> unchosen;
  for (const Condition& condition : bound.system->conditions) {
    if (!bound.options.only.empty() && std::ranges::count(bound.options.only, condition.id) == 0) {
      unchosen.push_back(condition.id);
    }
  }
  if (!unchosen.empty()) {
    caveats.push_back("Left out by --only: " + joined(unchosen, ", ") + ".");
  }
  std::ranges::transform(caveats, caveats.begin(), ascii_id);
  return caveats;
}

Certificate certificate_of(const SystemCheck& check, const ProveOptions& options) {
  const System system = certificate_statement(check.bound, check.withheld.empty());
  const std::string text = to_text(system);
  std::vector<std::string> statement;
  for (std::size_t start = 0; start < text.size(); start += statement.back().size() + 1) {
    statement.push_back(text.substr(start, text.find('\n', start) - start));
  }
  const CertificateHead head{statement, certificate_caveats(check.bound)};
  // A longer file is allowed more work, so only the whole certificate can pass that limit.
  if (const verify::Report read = verify::read_certificate(certificate_text(head, {}));
      !read.refusal.empty() && read.refusal.find("more work") == std::string::npos) {
    throw InputError("no certificate can be written, as the checker would refuse it: " +
                     read.refusal);
  }
  const BoundSystem stated = bind_statement(statement, check.bound.system->file);
  std::map<std::string, const Claim*> claims;
  for (const BoundCondition& condition : stated.conditions) {
    claims[condition.written->id] = &condition.claim;
  }

  // One hard condition may have used up all the time, and the others still deserve their proofs.
  const Deadline grace = Deadline::after(std::chrono::milliseconds(500));
  const auto is_late = [&] { return options.deadline.passed() && grace.passed(); };
  ProveOptions own = options;
  own.pointwise = own.margins = false;
  own.keep_evidence = true;
  std::vector<CertificateEntry> entries;
  for (std::size_t i = 0; i < system.conditions.size(); ++i) {
    const std::string& id = system.conditions[i].id;
    entries.push_back({id, check.decisions[i].verdict, claims.at(id), check.decisions[i].evidence});
    own.deadline = options.deadline.passed() ? grace.share(2) : options.deadline;
    gather_evidence(entries.back(), check.bound.conditions[i].claim, own);
  }

  Certificate certificate{certificate_text(head, entries), {}};
  for (bool is_settled = false; !is_settled;) {
    const verify::Report report = verify::verify_certificate(certificate.json, is_late);
    const bool is_last_round = is_late();
    const bool has_changed = amend_entries(entries, report, is_last_round);
    if (has_changed) {
      certificate.json = certificate_text(head, entries);
    }
    is_settled = !has_changed || is_last_round;
  }
  for (std::size_t i = 0; i < entries.size(); ++i) {
    if (!entries[i].proof) {
      certificate.gaps.push_back({check.bound.conditions[i].written->id, entries[i].reason});
    }
  }
  return certificate;
}

}  // namespace proviso
