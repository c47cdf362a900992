// What the names in a formula stand for.

#include "verify/formula.hpp"
#include "verify/functions.hpp"
#include "verify/recurrence.hpp"

namespace proviso::verify {

Definition* FormulaReader::definition_of(const std::string& word) {
  for (auto bound = context_.bound.rbegin(); bound != context_.bound.rend(); ++bound) {
    if (bound->first == word) {
      return &bound->second;
    }
  }
  const auto found = context_.arguments.contains(word) ? names_.end() : names_.find(word);
  return found != names_.end() && found->second.ordinal < context_.horizon ? &found->second
                                                                           : nullptr;
}

bool FormulaReader::is_declared(const std::string& word) {
  return definition_of(word) != nullptr || context_.arguments.contains(word);
}

// Text that is read again was noted where it stands.
void FormulaReader::note_built_in(const std::string& word) {
  if (context_.horizon > names_declared_) {
    built_ins_used_.insert(word);
  }
}

Expr FormulaReader::value_of(std::string_view text, Context& context) {
  const std::string_view rest = std::exchange(rest_, text);
  std::swap(context_, context);
  const Expr value = sum();
  std::swap(context_, context);
  rest_ = rest;
  return value;
}

Quoted FormulaReader::skim_term(const std::vector<std::string>& arguments) {
  context_.is_skimming = true;
  for (const std::string& argument : arguments) {
    expect(context_.arguments.try_emplace(argument).second, "two arguments have one name");
  }
  const std::string_view start = rest_;
  sum();
  context_ = {};
  return {start.substr(0, start.size() - rest_.size()), names_declared_};
}

Expr FormulaReader::built_in(const std::string& word) {
  note_built_in(word);
  if (word == "pi" || word == "e") {
    return word == "pi" ? pi_constant() : exp(Expr(1));
  }
  if (word == "if") {
    skip("(");
    ++context_.open_choices;
    const Expr test = formula().truth();
    const std::vector<Expr> branches = list(", ", ")");
    --context_.open_choices;
    expect(branches.size() == 2, "'if' takes three arguments");
    return apply(Op::choice, test, branches[0], branches[1]);
  }
  const std::string_view start = rest_;
  const bool binds = accept("(") && accept(name_ahead()) && name_ahead() == "in";
  rest_ = start;
  if (const Binder* binder = find_binder(word); binds && binder != nullptr && !binder->is_formula) {
    return bind(*binder).links[0].left;
  }
  const auto function = std::ranges::find(functions(), word, &Function::name);
  expect(function != functions().end(), "a name is not declared above");
  const std::vector<Expr> items = list("(", ")");
  expect(items.size() == function->arity || (function->is_associative && items.size() > 1),
         "a function has the wrong number of arguments");
  return function->arity == 1 ? apply(*function, items[0]) : balanced(*function, items);
}

Expr FormulaReader::member_of(Family& family, std::size_t place) {
  Member& member = family.members[place];
  member.is_used = true;
  if (!member.value) {
    Context context{member.written.horizon};
    // Without its text, a member that depends on itself is refused.
    const Deeper deeper(*this, 4);
    member.value = value_of(std::exchange(member.written.text, {}), context);
  }
  return *member.value;
}

Expr FormulaReader::called(const std::string& word, const Definition& function,
                           const std::vector<Expr>& values) {
  const auto body = [&](Context& context, std::span<const Expr> arguments) {
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      context.arguments[function.arguments[i]] = {arguments[i]};
    }
    return value_of(function.body.text, context);
  };
  if (context_.itself.first == &function) {
    return function_call(context_.itself.second, values);
  }
  const std::tuple key(&function, context_.is_sketch,
                       function.is_recursive ? std::vector<Expr>() : values);
  if (function.is_recursive && !calls_.contains(key)) {
    const Expr whole =
        recursive_function(word, values.size(), [&](Expr itself, std::span<const Expr> arguments) {
          Context context{function.body.horizon, false, {&function, itself}};
          return body(context, arguments);
        });
    calls_[key] = whole;
  }
  if (const auto known = calls_.find(key); known != calls_.end()) {
    return function.is_recursive ? function_call(known->second, values) : known->second;
  }
  const std::int64_t sketched = sketched_;
  Context context{function.body.horizon, context_.is_sketch};
  Expr result = body(context, values);
  // A call has no value where an argument has none, even one that the body ignores.
  for (const auto& entry : context.arguments) {
    const auto& [value, was_used, is_needed] = entry.second;
    result = (was_used ? !is_needed && !is_total(value) : !value->is_leaf()) ? result + 0 * value
                                                                             : result;
  }
  if (sketched_ == sketched) {
    limit_memory(128 * calls_.size());
    calls_[key] = result;
  }
  return result;
}

Expr FormulaReader::named() {
  const std::string word = name();
  Definition* definition = definition_of(word);
  if (definition == nullptr && !context_.arguments.contains(word)) {
    return built_in(word);
  }
  if (definition == nullptr) {
    Argument& argument = context_.arguments[word];
    if (context_.is_skimming) {
      return variable("@");
    }
    argument.was_used = true;
    argument.is_needed |= context_.open_choices == 0 && context_.bound.empty();
    return argument.value;
  }
  if (const std::shared_ptr<Family> family = definition->family) {
    const std::vector<Expr> indices = list("[", "]");
    members_skimmed_ += context_.is_skimming ? 1 : 0;
    return context_.is_skimming ? variable("@")
                                : family->shape.select(indices, spans_, [&](std::size_t place) {
                                    return member_of(*family, place);
                                  });
  }
  if (definition->arguments.empty()) {
    return definition->value;
  }
  const std::vector<Expr> values = list("(", ")");
  expect(values.size() == definition->arguments.size(),
         "a function has the wrong number of arguments");
  // Only the function that is being declared has no body yet.
  definition->is_recursive |= definition->body.text.empty();
  return context_.is_skimming ? variable("@") : called(word, *definition, values);
}

}  // namespace proviso::verify
