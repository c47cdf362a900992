#pragma once

#include <string>
#include <vector>

#include "audit/check.hpp"
#include "report/ci.hpp"
#include "report/terminal.hpp"
#include "report/typeset/phrase.hpp"
#include "support/json.hpp"

/// The reports of `audit --check`; docs/audit.md describes them.
namespace proviso::report {

/// Without `lists_all`, the steps that are unread or plainly hypotheses are only counted.
std::string steps_text(const audit::PaperCheck& check, bool lists_all, bool colour);
Json steps_json(const audit::PaperCheck& check);
JunitSuite junit_suite(const audit::PaperCheck& check);
/// A case for each condition. One that only one side has is skipped.
JunitSuite junit_suite(const audit::Audit& audit);
std::string steps_junit(const audit::PaperCheck& check);
std::string steps_github(const audit::PaperCheck& check);
/// One page that needs no other file.
std::string steps_html(const audit::PaperCheck& check, const std::string& version);

// What the formats share.

Tone tone_of(audit::Status status);
/// A formula of a paper, with its quantities as they are printed.
Phrase paper_phrase(const syntax::Node& formula);
/// "paper.tex:12"
std::string line_text(const Position& position);
/// The steps of one status; of false ones, the surest slips first.
std::vector<const audit::Step*> steps_with(const audit::PaperCheck& check, audit::Status status);
/// Whether there is more to say of it than that it is a hypothesis or was not read.
bool is_notable(const audit::Step& step);
/// The witness, the ranges with their origins, the guesses and so on, one to a line.
std::vector<Phrase> findings_of(const audit::Step& step);
/// "Condition 10 differs at m = 4: it holds at a.tex:3, and fails at a.tex:9"
std::string difference_text(const audit::ConditionAudit& condition,
                            const audit::Difference& difference);
/// The counts of the steps.
std::string tally_text(const audit::PaperCheck& check);
/// "2 steps fail: a.tex:3, a.tex:9."
std::string conclusion_text(const audit::PaperCheck& check);

}  // namespace proviso::report
