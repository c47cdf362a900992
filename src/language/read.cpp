#include "language/read.hpp"

#include "language/formula.hpp"
#include "language/parser.hpp"
#include "support/source.hpp"

namespace proviso {
namespace {

class VocabularyLowering : public FormulaLowering {
 public:
  explicit VocabularyLowering(const Vocabulary& names) : names_(names) {}

 private:
  Expr apply(const syntax::Node& node, std::span<const Expr> arguments) override {
    if (const auto value = names_.values.find(node.text); value != names_.values.end()) {
      return value->second;
    }
    if (const auto function = names_.functions.find(node.text);
        function != names_.functions.end()) {
      return function->second(arguments[0]);
    }
    return FormulaLowering::apply(node, arguments);
  }

  const Vocabulary& names_;
};

}  // namespace

Expr read_expression(std::string_view text, const Position& start, const Vocabulary& names) {
  const auto arity = [&](const std::string& name) -> std::optional<syntax::Arity> {
    if (names.values.contains(name)) {
      return syntax::Arity{};
    }
    return names.functions.contains(name) ? std::optional(syntax::Arity{1}) : std::nullopt;
  };
  const auto list = [&] {
    std::vector<std::string> all;
    all.reserve(names.values.size() + names.functions.size());
    for (const auto& value : names.values) {
      all.push_back(value.first);
    }
    for (const auto& function : names.functions) {
      all.push_back(function.first);
    }
    return all;
  };
  const auto decoded = decode_source("", text);
  const syntax::Tokens tokens = syntax::Lexer(decoded->text, start).all();
  return VocabularyLowering(names).lower(syntax::parse_expression(tokens, {arity, list}));
}

}  // namespace proviso
