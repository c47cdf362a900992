#include <algorithm>
#include <map>

#include "export/certificate.hpp"
#include "export/certificate_statement.hpp"
#include "language/family.hpp"
#include "support/text.hpp"
#include "verify/verify.hpp"

namespace proviso {
namespace {

/// Two statements that are being compared, and the differences found so far.
struct StatementPair {
  const BoundSystem& file;
  const BoundSystem& certificate;
  std::vector<std::string> differences{};

  void differs(const std::string& subject, const std::string& here, const std::string& there) {
    differences.push_back(subject + " is " + abbreviated(here, 200) + " in the file, but " +
                          abbreviated(there, 200) + " in the certificate");
  }

  static std::string definition_of(const Declaration& declaration) {
    if (declaration.is_family()) {
      Declaration member = declaration;
      member.indices.clear();
      return definition_of(member) + " for " + to_text(declaration.indices);
    }
    if (declaration.range) {
      return (declaration.kind == Declaration::Kind::integer ? "an integer in " : "a real in ") +
             to_text(*declaration.range);
    }
    return declaration.value ? to_text(*declaration.value) : "";
  }

  // Names matter through the conditions, but a change is easier to find by its name.
  void compare_names() {
    std::map<std::string, const Variable*> variables;
    for (const Variable& variable : certificate.variables) {
      variables[variable.name] = &variable;
    }
    const auto has_other_range = [&](const Variable& variable) {
      const auto other = variables.find(variable.name);
      return other != variables.end() && variable != *other->second;
    };
    std::map<std::string, bool> moved;
    for (const Variable& variable : file.variables) {
      moved[variable.name] = has_other_range(variable);
      moved[family_of(variable.name)] |= has_other_range(variable);
    }
    std::map<std::string, const BoundName*> theirs;
    for (const BoundName& name : certificate.names) {
      if (name.written.section == top_level) {
        theirs[name.written.name] = &name;
      }
    }
    for (const BoundName& name : file.names) {
      const auto other = theirs.find(name.written.name);
      if (name.written.section == top_level && other != theirs.end() &&
          (name.value != other->second->value || name.members != other->second->members ||
           moved[other->first]) &&
          definition_of(name.written) != definition_of(other->second->written)) {
        differs(other->first, definition_of(name.written), definition_of(other->second->written));
      }
    }
  }

  // A result that was withheld is a `let` in the certificate.
  void compare_results(const BoundSystem& from, const BoundSystem& other, bool may_be_let) {
    for (const BoundName& result : from.names) {
      const auto is_its_match = [&](const BoundName& name) {
        return name.written.name == result.written.name && name.value == result.value &&
               (may_be_let || name.written.kind == Declaration::Kind::result);
      };
      if (result.written.kind == Declaration::Kind::result &&
          std::ranges::none_of(other.names, is_its_match)) {
        const std::string text = "the result " + result.written.name + " differs";
        if (std::ranges::find(differences, text) == differences.end()) {
          differences.push_back(text);
        }
      }
    }
  }

  void compare_conditions() {
    const auto sorted = [](Claim claim) {
      std::ranges::sort(claim.variables, {}, &Variable::name);
      return claim;
    };
    std::map<std::string, const BoundCondition*> left;
    for (const BoundCondition& condition : certificate.conditions) {
      left[condition.written->id] = &condition;
    }
    std::vector<std::string> changed;
    for (const BoundCondition& condition : file.conditions) {
      const std::string& id = condition.written->id;
      const auto other = left.extract(id);
      if (other.empty()) {
        differences.push_back("condition " + id + " is not in the certificate");
      } else if (!is_same_claim(sorted(condition.claim), sorted(other.mapped()->claim))) {
        const std::string here = to_text(condition.written->formula);
        const std::string there = to_text(other.mapped()->written->formula);
        here == there ? changed.push_back(id) : differs("condition " + id, here, there);
      }
    }
    if (!changed.empty()) {
      differences.push_back("a name, a range or an assumption has changed the meaning of " +
                            std::string(changed.size() == 1 ? "condition " : "conditions ") +
                            joined(changed, ", "));
    }
    for (const auto& entry : left) {
      differences.push_back("condition " + entry.first + " is not in the file");
    }
  }
};

}  // namespace

std::vector<std::string> differences_from_certificate(
    const BoundSystem& bound, const std::shared_ptr<const Source>& certificate) {
  const verify::Report read = verify::read_certificate(certificate->text);
  if (!read.refusal.empty()) {
    throw InputError("not a readable certificate: " + read.refusal, {certificate});
  }
  // Both go through the same spelling, so that only a difference in meaning shows.
  const BoundSystem file = bind_statement(
      split_at(to_text(certificate_statement(bound, true)), '\n'), bound.system->file);
  const BoundSystem stated =
      bind_statement(read.statement, "the statement in " + certificate->name);
  StatementPair pair{file, stated};
  pair.compare_names();
  pair.compare_conditions();
  pair.compare_results(file, stated, true);
  pair.compare_results(stated, file, false);
  if (!std::ranges::is_permutation(file.system->premises, stated.system->premises)) {
    pair.differences.emplace_back("the premises differ");
  }
  // The first release wrote no caveats.
  for (const std::string& caveat : certificate_caveats(bound)) {
    if (read.caveats && std::ranges::count(*read.caveats, caveat) == 0 &&
        pair.differences.empty()) {
      pair.differences.push_back("the certificate does not say: " + caveat);
    }
  }
  return std::move(pair.differences);
}

}  // namespace proviso
