#include "language/spelling.hpp"

#include <array>
#include <map>

#include "expr/function.hpp"

namespace proviso::syntax {
namespace {

template <typename Key>
std::optional<std::string_view> look_up(const std::map<Key, std::string_view>& table, Key key) {
  const auto found = table.find(key);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

}  // namespace

std::optional<std::string_view> letter_name(char32_t character) {
  static constexpr std::array<std::string_view, 25> small{
      "alpha", "beta",   "gamma",   "delta", "epsilon", "zeta",    "eta",  "theta", "iota",
      "kappa", "lambda", "mu",      "nu",    "xi",      "omicron", "pi",   "rho",   "sigma",
      "sigma", "tau",    "upsilon", "phi",   "chi",     "psi",     "omega"};
  static const std::map<char32_t, std::string_view> others{
      {U'Γ', "Gamma"}, {U'Δ', "Delta"}, {U'∆', "Delta"},   {U'Θ', "Theta"},   {U'Λ', "Lambda"},
      {U'Ξ', "Xi"},    {U'Π', "Pi"},    {U'Σ', "Sigma"},   {U'Υ', "Upsilon"}, {U'Φ', "Phi"},
      {U'Ψ', "Psi"},   {U'Ω', "Omega"}, {U'ϵ', "epsilon"}, {U'ϑ', "theta"},   {U'ϕ', "phi"},
      {U'ϱ', "rho"},   {U'µ', "mu"},    {U'ℓ', "ell"},     {U'∞', "inf"},     {U'∈', "in"}};
  // Copying from a PDF gives the mathematical italic letters.
  for (const char32_t alpha : {U'α', U'𝛼'}) {
    if (character >= alpha && character - alpha < small.size()) {
      return small[character - alpha];
    }
  }
  return look_up(others, character);
}

std::optional<std::string_view> symbol_spelling(char32_t character) {
  static const std::map<char32_t, std::string_view> symbols{
      {U'≤', "<="}, {U'⩽', "<="}, {U'≦', "<="}, {U'≥', ">="}, {U'⩾', ">="},  {U'≧', ">="},
      {U'≠', "!="}, {U'−', "-"},  {U'–', "-"},  {U'‐', "-"},  {U'‑', "-"},   {U'·', "*"},
      {U'⋅', "*"},  {U'∙', "*"},  {U'×', "*"},  {U'∗', "*"},  {U'÷', "/"},   {U'∕', "/"},
      {U'⁄', "/"},  {U'…', ".."}, {U'√', "√"},  {U'∧', "∧"},  {U'⋀', "∧"},   {U'∨', "∨"},
      {U'⋁', "∨"},  {U'¬', "¬"},  {U'⇒', "=>"}, {U'⟹', "=>"}, {U'⇔', "<=>"}, {U'⟺', "<=>"}};
  return look_up(symbols, character);
}

std::optional<std::string_view> command_symbol(std::string_view command) {
  static const std::map<std::string_view, std::string_view> symbols{
      {"le", "<="},  {"leq", "<="},      {"leqslant", "<="}, {"ge", ">="},
      {"geq", ">="}, {"geqslant", ">="}, {"ne", "!="},       {"neq", "!="},
      {"lt", "<"},   {"gt", ">"},        {"cdot", "*"},      {"times", "*"}};
  return look_up(symbols, command);
}

std::optional<char> superscript_spelling(char32_t character) {
  const std::size_t index = std::u32string_view(U"⁰¹²³⁴⁵⁶⁷⁸⁹⁻").find(character);
  return index == std::u32string_view::npos ? std::nullopt : std::optional("0123456789-"[index]);
}

std::string_view command_name(std::string_view command) {
  static const std::map<std::string_view, std::string_view> names{{"varepsilon", "epsilon"},
                                                                  {"varphi", "phi"},
                                                                  {"vartheta", "theta"},
                                                                  {"varrho", "rho"},
                                                                  {"infty", "inf"}};
  for (const Function* function : all_functions()) {
    if (!command.empty() && function->latex == command) {
      return function->name;
    }
  }
  return look_up(names, command).value_or(command);
}

}  // namespace proviso::syntax
