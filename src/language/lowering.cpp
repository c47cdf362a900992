#include "language/lowering.hpp"

#include <algorithm>

#include "expr/domain.hpp"
#include "language/ranges.hpp"

namespace proviso {
namespace {

int height_of(const syntax::Node& node) {
  int height = 0;
  for (const syntax::Node& child : node.children) {
    height = std::max(height, height_of(child));
  }
  return height + 1;
}

int height_of(const Declaration& declaration) {
  int height = declaration.value ? height_of(*declaration.value) : 1;
  if (const auto& range = declaration.range) {
    height += (range->lower ? height_of(*range->lower) : 0) +
              (range->upper ? height_of(*range->upper) : 0);
    for (const syntax::Node& item : range->values) {
      height = std::max(height, height_of(item));
    }
  }
  return height;
}

}  // namespace

/// Keeps a frame on the stack for as long as it lives.
class Lowering::Entered {
 public:
  Entered(Lowering& lowering, Frame frame) : frames_(lowering.frames_) {
    frames_.push_back(std::move(frame));
  }
  Entered(const Entered&) = delete;
  Entered& operator=(const Entered&) = delete;
  ~Entered() { frames_.pop_back(); }

 private:
  std::vector<Frame>& frames_;
};

Lowering::Lowering(std::shared_ptr<const System> system, const std::vector<std::string>& free)
    : system_(std::move(system)), scope_(*system_, free), values_(system_->declarations.size()) {}

Expr Lowering::lower(const syntax::Node& node, SectionId section) {
  const Entered entered(*this, {section});
  return FormulaLowering::lower(node);
}

std::vector<Comparison> Lowering::links_of(const syntax::Node& formula, SectionId section) {
  const Entered entered(*this, {section});
  return FormulaLowering::links_of(formula);
}

Lowering::Frame Lowering::frame_for(std::size_t declaration) {
  const Declaration& entered = system_->declarations[declaration];
  const auto first = std::find_if(frames_.begin(), frames_.end(), [&](const Frame& frame) {
    return frame.declaration == declaration;
  });
  if (first != frames_.end()) {
    std::string cycle;
    for (auto frame = first; frame != frames_.end(); ++frame) {
      cycle += system_->declarations[frame->declaration.value_or(declaration)].name + " -> ";
    }
    throw InputError("the definitions form a cycle: " + cycle + entered.name);
  }
  const int depth = (frames_.empty() ? 0 : frames_.back().depth) + height_of(entered);
  if (depth > max_definition_depth) {
    throw TooLarge("definitions are nested deeper than the limit of " +
                   std::to_string(max_definition_depth));
  }
  return {entered.section, {}, declaration, depth};
}

Expr Lowering::value_of(std::size_t declaration) {
  if (const std::optional<Expr>& known = values_[declaration]) {
    return *known;
  }
  const Declaration& declared = system_->declarations[declaration];
  Expr value = Expr::variable(declared.name);
  if (!declared.arguments.empty()) {
    std::vector<Expr> arguments;
    std::transform(declared.arguments.begin(), declared.arguments.end(),
                   std::back_inserter(arguments), Expr::variable);
    value = call(declaration, arguments);
  } else if (!scope_.is_extra(declared.name)) {
    const Entered entered(*this, frame_for(declaration));
    if (declared.value) {
      value = FormulaLowering::lower(*declared.value);
    } else {
      Variable variable = variable_of(
          declared, [this](const syntax::Node& end) { return FormulaLowering::lower(end); });
      variable_of_declaration_[declaration] = variables_.size();
      variables_.push_back(std::move(variable));
    }
  }
  values_[declaration] = value;
  return value;
}

Expr Lowering::call(std::size_t declaration, std::span<const Expr> arguments) {
  if (frames_.empty() || frames_.back().arguments.empty()) {
    steps_left_ += expansion_steps_per_call;
  }
  std::size_t key = declaration;
  for (const Expr& argument : arguments) {
    key = key * 31 + argument.hash();
  }
  for (auto [known, end] = calls_.equal_range(key); known != end; ++known) {
    const Call& earlier = known->second;
    if (earlier.declaration == declaration &&
        std::equal(arguments.begin(), arguments.end(), earlier.arguments.begin())) {
      return earlier.value;
    }
  }

  const Declaration& function = system_->declarations[declaration];
  Frame frame = frame_for(declaration);
  for (std::size_t i = 0; i < arguments.size(); ++i) {
    frame.arguments[function.arguments[i]] = {arguments[i]};
  }
  const Entered entered(*this, std::move(frame));
  Expr value = function.value ? FormulaLowering::lower(*function.value) : Expr();
  for (const auto& [name, argument] : frames_.back().arguments) {
    // The call has no value where an argument has none, even one that the body ignores.
    if (argument.was_used ? !argument.is_needed && !is_total(argument.value)
                          : !argument.value.parts().empty()) {
      value = value + Expr(0) * argument.value;
    }
  }
  calls_.emplace(key, Call{declaration, {arguments.begin(), arguments.end()}, value});
  return value;
}

Expr Lowering::apply(const syntax::Node& node, std::span<const Expr> arguments) {
  Frame& frame = frames_.back();
  for (auto bound = frame.bound.rbegin(); bound != frame.bound.rend(); ++bound) {
    if (bound->first == node.text) {
      return bound->second;
    }
  }
  if (const auto argument = frame.arguments.find(node.text); argument != frame.arguments.end()) {
    argument->second.was_used = true;
    argument->second.is_needed |= frame.open_choices == 0 && frame.bound.empty();
    return argument->second.value;
  }
  const std::optional<std::size_t> index = scope_.find(node.text, frame.section);
  if (!index) {
    return scope_.is_extra(node.text) ? Expr::variable(node.text)
                                      : FormulaLowering::apply(node, arguments);
  }
  if (system_->declarations[*index].arguments.size() != arguments.size()) {
    throw InputError("'" + node.text + "' has the wrong number of arguments");
  }
  return arguments.empty() ? value_of(*index) : call(*index, arguments);
}

Expr Lowering::choose(const syntax::Node& node) {
  ++frames_.back().open_choices;
  Expr value = FormulaLowering::choose(node);
  --frames_.back().open_choices;
  return value;
}

Expr Lowering::lower_with(const std::string& name, const Expr& value, const syntax::Node& body) {
  frames_.back().bound.emplace_back(name, value);
  Expr result = FormulaLowering::lower(body);
  frames_.back().bound.pop_back();
  return result;
}

void Lowering::lowered(const syntax::Node& node, const Expr& value) {
  if (!frames_.back().arguments.empty() && --steps_left_ < 0) {
    throw TooLarge("expanding functions takes more than the limit of " +
                   std::to_string(max_expansion_steps) + " steps");
  }
  if (listener) {
    listener(node, value);
  }
}

std::optional<std::size_t> Lowering::variable_index(const std::string& name,
                                                    SectionId section) const {
  const std::optional<std::size_t> declaration = scope_.find(name, section);
  const auto found =
      declaration ? variable_of_declaration_.find(*declaration) : variable_of_declaration_.end();
  return found == variable_of_declaration_.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace proviso
