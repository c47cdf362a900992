#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "latex/paper.hpp"
#include "latex/symbols.hpp"

namespace proviso::latex {

/// How a paper uses its names, which settles what print leaves open.
class Habits {
 public:
  struct Use {
    /// How often it is an operand, and how often it stands before (x) or (a, b).
    int as_number = 0;
    int applied = 0;
    /// Whether it stands where a set cannot: in 2B, B/2 or B < C.
    bool is_numeric = false;
    /// Whether it stands before \in, or words such as "let ... be" introduce it.
    bool is_chosen = false;
    /// Whether it has a superscript that is no exponent, as in x^0 or x^{(t)}.
    bool has_upper_index = false;
    /// Whether a formula starts "H_n =".
    bool is_defined_family = false;
  };

  void note(SymbolSpan symbols);
  /// What the words around the formula at `pieces[at]` show, if it is one name.
  void note_introduction(SymbolSpan symbols, const std::vector<Piece>& pieces, std::size_t at);
  void note_words(const std::vector<Piece>& pieces);
  /// A name with a subscript is asked for as "x_".
  [[nodiscard]] Use of(const std::string& key) const;

  /// Whether there is no power, quotient, function or decimal, with which e is Euler's number.
  [[nodiscard]] bool has_only_sums() const { return has_only_sums_; }
  /// Whether it names the Legendre symbol or its kin, which are printed as bracketed fractions.
  [[nodiscard]] bool has_residue_symbols() const { return has_residue_symbols_; }

  /// Makes one name of letters that the paper has only together, as in LP, and of \Delta k.
  /// Returns, for each old index and for the end, the new one.
  std::vector<std::size_t> join_names(Symbols& symbols) const;

  /// Adds its variant to a name that the paper also prints in another way, as in x^* and x_*.
  void tell_apart(Symbols& symbols) const;

 private:
  void note_name(SymbolSpan symbols, std::size_t at);
  [[nodiscard]] bool is_one_name(const std::string& letters, bool is_applied) const;

  std::map<std::string, Use> uses_;
  bool has_only_sums_ = true;
  bool has_residue_symbols_ = false;
  /// For each letter, the runs of letters that have it.
  std::map<char, std::set<std::string>> runs_;
  std::map<std::string, std::set<std::string>> variants_;
};

/// Whether a word before it may be a function without brackets, as in \operatorname{Var} X.
bool may_be_argument(const Symbol& symbol);

/// What Habits knows the name at `at` by.
std::string key_of(SymbolSpan symbols, std::size_t at);

}  // namespace proviso::latex
