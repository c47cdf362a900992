// Random bytes seldom leave a file that parses. So half of the mutations are slips that a person
// could make: one word or digit for another. They reach the provers and the checker's rules.

#include <algorithm>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "support/random.hpp"

extern "C" std::size_t LLVMFuzzerMutate(std::uint8_t* data, std::size_t size, std::size_t capacity);

namespace proviso {
namespace {

using Kin = std::vector<std::string_view>;

const std::vector<Kin>& confusable_words() {
  static const std::vector<Kin> words{{"0", "1", "2", "3", "4", "5", "6", "7", "8", "9"},
                                      {"0", "1", "-1", "2"},
                                      {"<=", ">=", "!=", "<", ">", "="},
                                      {"+", "-", "*", "/"},
                                      {"in (", "in ["},
                                      {"real", "integer"},
                                      {"min", "max"},
                                      {"floor", "ceil"},
                                      {"sum", "prod"},
                                      {"exp", "log", "sqrt", "abs", "sin", "atan"},
                                      {"forall", "exists"},
                                      {"increasing", "decreasing", "convex", "concave"},
                                      {" and ", " or ", " => "},
                                      {"holds", "fails", "undefined"}};
  return words;
}

template <class Items>
const auto& any_of(const Items& items, Random& random) {
  return items[random.next() % items.size()];
}

/// Replaces one word that starts before `end`, if there is any of the kind that was drawn.
bool make_slip(std::string& text, std::size_t end, Random& random) {
  const Kin& kin = any_of(confusable_words(), random);
  const std::string_view word = any_of(kin, random);
  std::vector<std::size_t> places;
  for (std::size_t at = text.find(word); at < end; at = text.find(word, at + 1)) {
    places.push_back(at);
  }
  const std::string_view other = any_of(kin, random);
  if (places.empty() || other == word) {
    return false;
  }
  text.replace(any_of(places, random), word.size(), other);
  return true;
}

}  // namespace
}  // namespace proviso

extern "C" std::size_t LLVMFuzzerCustomMutator(std::uint8_t* data, std::size_t size,
                                               std::size_t capacity, unsigned seed) {
  proviso::Random random(seed);
  if (random.one_in(2)) {
    std::string text(data, data + size);
    // A certificate's statement comes first. A slip there leaves a sound proof of something else.
    const std::size_t end = random.one_in(2) ? text.find("\"conditions\"") : std::string::npos;
    for (int tries = 0; tries < 32; ++tries) {
      if (proviso::make_slip(text, end, random) && text.size() <= capacity) {
        std::ranges::copy(text, data);
        return text.size();
      }
    }
  }
  return LLVMFuzzerMutate(data, size, capacity);
}
