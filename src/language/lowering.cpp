#include "language/lowering.hpp"

#include <algorithm>
#include <utility>

#include "expr/domain.hpp"
#include "expr/recurrence.hpp"
#include "language/ranges.hpp"

namespace proviso {

Lowering::Entered::Entered(Lowering& lowering, Frame frame, Context context)
    : lowering_(lowering), outer_(std::exchange(lowering.context_, std::move(context))) {
  if (lowering.frames_.empty()) {
    lowering.unfolding_steps_ = 0;
  }
  lowering.frames_.push_back(std::move(frame));
}

Lowering::Entered::~Entered() {
  lowering_.frames_.pop_back();
  lowering_.context_ = std::move(outer_);
}

Lowering::Lowering(std::shared_ptr<const System> system, const std::vector<std::string>& free)
    : system_(std::move(system)),
      scope_(*system_, free),
      values_(system_->declarations.size()),
      variable_indices_(system_->sections.size()) {
  for (const Declaration& declaration : system_->declarations) {
    is_recursive_.push_back(declaration.is_recursive());
  }
}

Expr Lowering::lower(const syntax::Node& node, SectionId section, const Bindings& bindings) {
  const Entered entered(*this, {section, section}, context_with(bindings));
  return FormulaLowering::lower(node);
}

std::vector<Comparison> Lowering::links_of(const syntax::Node& formula, SectionId section,
                                           const Bindings& bindings) {
  const Entered entered(*this, {section, section}, context_with(bindings));
  return FormulaLowering::links_of(formula);
}

Variable Lowering::range_of(const syntax::Node& binder, SectionId section,
                            const Bindings& bindings) {
  const Entered entered(*this, {section, section}, context_with(bindings));
  return range_from(binder.over->range, binder.over->name);
}

int Lowering::height_of(const syntax::Node& node) {
  int height = 0;
  for (const syntax::Node* part : nodes_in(node)) {
    height = std::max(height, height_of(*part));
  }
  // Unfolding a binder takes as much of the stack as several operations do.
  return height + (node.over ? 4 : 1);
}

Lowering::Frame Lowering::frame_for(std::size_t declaration) {
  const Declaration& entered = system_->declarations[declaration];
  int height = 0;
  for (const syntax::Node* formula : entered.formulas()) {
    height = std::max(height, height_of(*formula));
  }
  return frame_for(declaration, entered.name, height + (entered.value ? 0 : 2));
}

Lowering::Frame Lowering::frame_for(std::size_t declaration, const std::string& name, int height) {
  const auto first = std::ranges::find_if(frames_, [&](const Frame& frame) {
    return frame.declaration == declaration && frame.name == name;
  });
  if (first != frames_.end()) {
    std::string cycle;
    for (auto frame = first; frame != frames_.end(); ++frame) {
      cycle += frame->name + " -> ";
    }
    const bool is_function = !system_->declarations[declaration].arguments.empty();
    throw InputError("the definitions form a cycle: " + cycle + name, {},
                     is_function ? "a function may call itself, but not through another name" : "");
  }
  const int depth = (frames_.empty() ? 0 : frames_.back().depth) + height;
  if (depth > max_definition_depth) {
    throw TooLarge("definitions are nested deeper than the limit of " +
                   std::to_string(max_definition_depth));
  }
  const SectionId section = system_->declarations[declaration].section;
  return {section, section, {}, declaration, name, depth};
}

Variable Lowering::declared_variable(std::size_t declaration) {
  return variable_of(system_->declarations[declaration],
                     [this](const syntax::Node& end) { return FormulaLowering::lower(end); });
}

void Lowering::add_variable(const Variable& variable, SectionId section, const Expr& presence) {
  variables_.push_back(where_present(variable, presence));
  variable_spans_.push_back(span_of(variables_.back(), spans_));
  presences_.push_back(presence);
  variable_indices_[section][variable.name] = variables_.size() - 1;
}

Expr Lowering::value_of(std::size_t declaration) {
  if (const std::optional<Expr>& known = values_[declaration]) {
    return *known;
  }
  const Declaration& declared = system_->declarations[declaration];
  Expr value = Expr::variable(declared.name);
  if (!declared.arguments.empty()) {
    std::vector<Expr> arguments;
    std::ranges::transform(declared.arguments, std::back_inserter(arguments), Expr::variable);
    // An argument may be the size of a bound family, which cannot be unfolded without it.
    const Entered entered(*this, {declared.section, declared.section},
                          {.is_sketch = true, .is_trial = true});
    value = call(declaration, arguments);
  } else if (declared.is_family()) {
    value = value_of_family(declaration);
  } else if (!scope_.is_extra(declared.name)) {
    const Expr presence = declared.is_member() ? presence_of_member(declared) : 1;
    const Entered entered(*this, frame_for(declaration));
    if (declared.value) {
      value = FormulaLowering::lower(*declared.value);
    } else {
      add_variable(declared_variable(declaration), declared.section, presence);
    }
  }
  values_[declaration] = value;
  return value;
}

Expr Lowering::recurrence_of(std::size_t declaration) {
  if (const auto known = recurrences_.find(declaration); known != recurrences_.end()) {
    return known->second;
  }
  const Declaration& function = system_->declarations[declaration];
  const auto body = [&](const Expr& itself, std::span<const Expr> arguments) {
    Frame frame = frame_for(declaration);
    frame.itself = itself;
    for (std::size_t i = 0; i < arguments.size(); ++i) {
      frame.arguments[function.arguments[i]] = {arguments[i]};
    }
    const Entered entered(*this, std::move(frame));
    return function.value ? FormulaLowering::lower(*function.value) : Expr();
  };
  const Expr value = recursive_function(function.name, function.arguments.size(), body);
  return recurrences_[declaration] = value;
}

Expr Lowering::call(std::size_t declaration, std::span<const Expr> arguments) {
  const Frame& caller = frames_.back();
  if (is_recursive_[declaration]) {
    const bool is_inside = caller.declaration == declaration && caller.itself;
    return function_call(is_inside ? *caller.itself : recurrence_of(declaration), arguments);
  }
  if (!context_.bound.empty()) {
    steps_left_ += expansion_steps_per_unfolded_call;
  } else if (caller.arguments.empty()) {
    steps_left_ += expansion_steps_per_call;
  }
  Call made{declaration,
            caller.viewpoint,
            context_.is_sketch,
            context_.is_trial,
            {arguments.begin(), arguments.end()},
            {}};
  std::size_t key = declaration * 31 + made.viewpoint;
  for (const Expr& argument : arguments) {
    key = key * 31 + argument.hash();
  }
  for (auto [known, end] = calls_.equal_range(key); known != end; ++known) {
    const Call& earlier = known->second;
    if (earlier.declaration == declaration && earlier.viewpoint == made.viewpoint &&
        earlier.is_sketch == made.is_sketch && earlier.is_trial == made.is_trial &&
        earlier.arguments == made.arguments) {
      return earlier.value;
    }
  }

  const Declaration& function = system_->declarations[declaration];
  Frame frame = frame_for(declaration);
  frame.viewpoint = made.viewpoint;
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    frame.arguments[function.arguments[i]] = {arguments[i]};
  }
  const std::int64_t sketched = sketched_;
  const Entered entered(*this, std::move(frame), context_.of_callee());
  made.value = function.value ? FormulaLowering::lower(*function.value) : Expr();
  for (const auto& [name, argument] : frames_.back().arguments) {
    // The call has no value where an argument has none, even one that the body ignores.
    if (argument.was_used ? !argument.is_needed && !is_total(argument.value)
                          : !argument.value.parts().empty()) {
      made.value = made.value + Expr(0) * argument.value;
    }
  }
  if (sketched_ == sketched) {
    calls_.emplace(key, made);
  }
  return made.value;
}

Expr Lowering::apply(const syntax::Node& node, std::span<const Expr> arguments) {
  Frame& frame = frames_.back();
  if (const auto argument = frame.arguments.find(node.text); argument != frame.arguments.end()) {
    argument->second.was_used = true;
    argument->second.is_needed |= context_.open_choices == 0 && context_.bound.empty();
    return argument->second.value;
  }
  const std::optional<std::size_t> index = scope_.find(node.text, frame.section);
  if (!index) {
    return scope_.is_extra(node.text) ? Expr::variable(node.text)
                                      : FormulaLowering::apply(node, arguments);
  }
  const Declaration& declared = system_->declarations[*index];
  if (declared.arguments.size() != arguments.size() || declared.is_family()) {
    throw InputError("'" + node.text + "' has the wrong number of arguments");
  }
  return arguments.empty() ? value_of(*index) : call(*index, arguments);
}

void Lowering::lowered(const syntax::Node& node, const Expr& value) {
  if (!frames_.back().arguments.empty() && context_.bound.empty() && --steps_left_ < 0) {
    throw TooLarge("expanding functions takes more than the limit of " +
                   std::to_string(max_expansion_steps) + " steps");
  }
  if (listener && !context_.is_dead && !context_.is_sketch) {
    listener(node, value);
  }
}

Span Lowering::span_of_declared(const std::string& variable) const {
  const std::optional<std::size_t> index = variable_index(variable, frames_.back().viewpoint);
  return index ? variable_spans_[*index] : Span{};
}

std::optional<std::size_t> Lowering::variable_index(const std::string& name,
                                                    SectionId section) const {
  for (;; section = system_->sections[section].parent) {
    if (const auto found = variable_indices_[section].find(name);
        found != variable_indices_[section].end()) {
      return found->second;
    }
    if (section == top_level) {
      return std::nullopt;
    }
  }
}

}  // namespace proviso
