#pragma once

// Random formulas with binders and families. Each comes with its meaning, worked out by plain loops
// over the definitions in the manual, which share nothing with lowering.

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "helpers/random.hpp"

namespace proviso::testing {

class RandomBinders {
 public:
  /// A truth is 1 or 0. Members are named like "p[2]", and one that is not there is missing.
  using Value = std::optional<Rational>;
  using Values = std::map<std::string, Rational>;
  struct Piece {
    std::string text;
    std::function<Value(const Values&)> at;
  };

  static constexpr const char* declarations =
      "param w[1..4] = [1, 1/2, 3, 2w[1]]\n"
      "param t[0..1, 1..2] = [[1, 2], [0, 4]]\n"
      "integer k in 0..3\ninteger one in 1\ninteger n in -1..4\ninteger p[1..k] in 0..k\n"
      "real x in [0, 3]\n"
      "let pick(u) = w[u] + 1\nlet total(u, v) = sum(i in 1..min(u, 3), i v)\n";

  explicit RandomBinders(std::uint64_t seed) : random_(seed) {}

  Values point() {
    const std::int64_t k = random_.integer(0, 3);
    Values values{{"k", k},
                  {"one", 1},
                  {"n", random_.integer(-1, 4)},
                  {"x", Rational(random_.integer(0, 6), 2)}};
    for (std::int64_t i = 1; i <= k; ++i) {
      values[member("p", i)] = random_.integer(0, k);
    }
    return values;
  }

  Piece formula(int depth) {
    switch (random_.integer(0, depth > 0 ? 7 : 0)) {
      case 1:
      case 2: return connective(random_.one_in(2), formula(depth - 1), depth);
      case 3: {
        const Piece a = formula(depth - 1);
        return {"not (" + a.text + ")",
                [a](const Values& v) { return with(a.at(v), 1, std::not_equal_to()); }};
      }
      case 4:
      case 5: return binder(random_.one_in(2) ? "forall" : "exists", depth);
      case 6:
      case 7: return over_family(random_.one_in(2), depth);
      default: return comparison(depth);
    }
  }

 private:
  static std::string member(const std::string& family, const Rational& index) {
    return family + "[" + index.to_string() + "]";
  }

  template <typename Operation>
  static Value with(const Value& a, const Value& b, Operation operation) {
    return a && b ? Value(Rational(0) + operation(*a, *b) * 1) : std::nullopt;
  }

  static Value weight(const Value& index) {
    const std::map<Rational, Rational> w{{1, 1}, {2, Rational(1, 2)}, {3, 3}, {4, 2}};
    return index && w.contains(*index) ? Value(w.at(*index)) : std::nullopt;
  }

  static Value joined(const std::string& word, const std::vector<Value>& terms) {
    const bool is_missing = std::ranges::count(terms, Value()) > 0;
    if (word == "forall" || word == "exists") {
      const Rational decisive = word == "exists" ? 1 : 0;
      return std::ranges::count(terms, Value(decisive)) > 0 ? decisive
             : is_missing                                   ? Value()
                                                            : 1 - decisive;
    }
    Value result = word == "sum" ? 0 : word == "prod" ? 1 : Value();
    for (const Value& term : terms) {
      const Rational a = term.value_or(0);
      const Rational b = result.value_or(a);
      result = word == "sum"    ? a + b
               : word == "prod" ? a * b
               : word == "min"  ? std::min(a, b)
                                : std::max(a, b);
    }
    return is_missing ? std::nullopt : result;
  }

  template <typename Item>
  Item one_of(const std::vector<Item>& items) {
    return items[random_.next() % items.size()];
  }

  static Piece name(const std::string& text) {
    return {text, [text](const Values& v) { return Value(v.at(text)); }};
  }

  Piece number(std::int64_t low, std::int64_t high) {
    const std::int64_t n = random_.integer(low, high);
    return {std::to_string(n), [n](const Values& /*v*/) { return Value(n); }};
  }

  /// An integer that always has a value.
  Piece small() { return random_.one_in(3) ? number(0, 3) : name(one_of(integers_)); }

  Piece comparison(int depth) {
    const Piece a = term(depth - 1);
    const Piece b = term(depth - 1);
    const auto relation = one_of<std::string>({"<", "<=", "=", "!=", ">="});
    return {a.text + " " + relation + " " + b.text, [=](const Values& v) {
              return with(a.at(v), b.at(v), [&](const Rational& l, const Rational& r) {
                return l == r  ? relation != "<" && relation != "!="
                       : l < r ? relation[0] == '<' || relation == "!="
                               : relation == ">=" || relation == "!=";
              });
            }};
  }

  Piece connective(bool is_and, const Piece& a, int depth) {
    const Piece b = formula(depth - 1);
    return {"(" + a.text + (is_and ? " and " : " or ") + b.text + ")", [=](const Values& v) {
              return joined(is_and ? "forall" : "exists", {a.at(v), b.at(v)});
            }};
  }

  Piece indexed(int depth) {
    const Piece a = random_.one_in(3) ? term(depth - 1) : small();
    const std::string family = one_of(families_);
    if (family == "w") {
      return {"w[" + a.text + "]", [a](const Values& v) { return weight(a.at(v)); }};
    }
    if (family == "t") {
      const Piece b = small();
      return {"t[" + a.text + ", " + b.text + "]", [=](const Values& v) {
                const std::map<std::pair<Value, Value>, Rational> t{
                    {{0, 1}, 1}, {{0, 2}, 2}, {{1, 1}, 0}, {{1, 2}, 4}};
                const auto found = t.find({a.at(v), b.at(v)});
                return found == t.end() ? Value() : found->second;
              }};
    }
    return {family + "[" + a.text + "]", [=](const Values& v) {
              const auto found = v.find(member(family, a.at(v).value_or(-1)));
              return found == v.end() ? Value() : found->second;
            }};
  }

  Piece call(int depth) {
    const Piece a = term(depth - 1);
    if (random_.one_in(2)) {
      return {"pick(" + a.text + ")",
              [a](const Values& v) { return with(weight(a.at(v)), 1, std::plus()); }};
    }
    const Piece b = small();
    return {"total(" + b.text + ", " + a.text + ")", [=](const Values& v) {
              return with(b.at(v), a.at(v), [](const Rational& last, const Rational& factor) {
                return (last < 1 ? 0 : last < 2 ? 1 : last < 3 ? 3 : 6) * factor;
              });
            }};
  }

  Piece term(int depth) {
    const std::int64_t kind = random_.integer(0, depth > 0 ? 9 : 3);
    if (kind <= 1) {
      return random_.one_in(5) ? name("x") : small();
    }
    if (kind <= 4) {
      return indexed(depth);
    }
    if (kind <= 6) {
      return kind == 5 ? call(depth)
                       : binder(one_of<std::string>({"sum", "prod", "min", "max"}), depth);
    }
    const Piece a = term(depth - 1);
    const Piece b = term(depth - 1);
    if (kind == 7) {
      const Piece test = formula(depth - 1);
      return {"if(" + test.text + ", " + a.text + ", " + b.text + ")", [=](const Values& v) {
                const Value truth = test.at(v);
                return !truth ? truth : *truth == 1 ? a.at(v) : b.at(v);
              }};
    }
    const auto sign = one_of<std::string>({" + ", " - ", "*", "/"});
    return {
        "(" + a.text + sign + b.text + ")", [=](const Values& v) {
          const Value second = b.at(v);
          return with(
              a.at(v), sign == "/" && second == Value(0) ? Value() : second,
              [&](const Rational& l, const Rational& r) {
                return sign == "*" ? l * r : sign == "/" ? l / r : sign == " + " ? l + r : l - r;
              });
        }};
  }

  // The bound name may hide one that is declared, or bound further out.
  Piece binder(const std::string& word, int depth) {
    const Piece low = small();
    const Piece high = small();
    const bool is_list = random_.one_in(4);
    const auto bound = one_of<std::string>({"i", "j", "n"});
    integers_.push_back(bound);
    const Piece body = word == "forall" || word == "exists" ? formula(depth - 1) : term(depth - 1);
    integers_.pop_back();
    const std::string range =
        is_list ? "{" + low.text + ", " + high.text + "}" : low.text + ".." + high.text;
    return {word + "(" + bound + " in " + range + ", " + body.text + ")", [=](Values v) {
              const Rational first = low.at(v).value_or(0);
              const Rational last = high.at(v).value_or(0);
              std::vector<Value> terms;
              for (int i = -1; i <= 4; ++i) {
                v[bound] = i;
                if (is_list ? i == first || i == last : first <= i && i <= last) {
                  terms.push_back(body.at(v));
                }
              }
              return joined(word, terms);
            }};
  }

  Piece over_family(bool is_forall, int depth) {
    const std::string word = is_forall ? "forall" : "exists";
    const Piece size = random_.one_in(3) ? name("k") : number(0, 2);
    const Piece high = random_.one_in(4) ? name("k") : number(0, 2);
    const std::string family = "b" + std::to_string(families_.size());
    families_.insert(families_.end(), 3, family);
    const Piece body = formula(depth - 1);
    families_.resize(families_.size() - 3);
    return {
        word + "(" + family + "[1.." + size.text + "] in 1.." + high.text + ", " + body.text + ")",
        [=](const Values& outer) {
          std::vector<Values> cases{outer};
          for (int i = 1; i <= size.at(outer).value_or(0); ++i) {
            for (Values one : std::exchange(cases, {})) {
              for (int value = 1; value <= high.at(outer).value_or(0); ++value) {
                one[member(family, i)] = value;
                cases.push_back(one);
              }
            }
          }
          std::vector<Value> terms;
          std::ranges::transform(cases, std::back_inserter(terms), body.at);
          return joined(word, terms);
        }};
  }

  Random random_;
  std::vector<std::string> integers_{"k", "n", "one"};
  std::vector<std::string> families_{"w", "w", "t", "p"};
};

}  // namespace proviso::testing
