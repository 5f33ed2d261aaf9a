#pragma once

#include <cstddef>
#include <cstdint>
#include <utility>
#include <vector>

namespace irops::branching {

/// SplitMix64 (Steele, Lea and Flood, 2014). Seeding costs nothing, so every small task can have a stream of its own.
class Random {
 public:
  explicit Random(std::uint64_t seed) : state_(seed) {}

  std::uint64_t operator()() {
    std::uint64_t word = state_ += 0x9e3779b97f4a7c15U;
    word = (word ^ (word >> 30U)) * 0xbf58476d1ce4e5b9U;
    word = (word ^ (word >> 27U)) * 0x94d049bb133111ebU;
    return word ^ (word >> 31U);
  }

 private:
  std::uint64_t state_;
};

// The standard distributions differ between libraries, so these draw from the raw bits.

/// From 0 to count - 1.
[[nodiscard]] inline int draw_below(Random& random, std::size_t count) {
  return static_cast<int>(((random() >> 32U) * count) >> 32U);
}

/// From 0 up to 1.
[[nodiscard]] inline double draw_fraction(Random& random) {
  return static_cast<double>(random() >> 11U) * 0x1p-53;
}

template <typename Item>
void shuffle(std::vector<Item>& items, Random& random) {
  for (std::size_t count = items.size(); count > 1; --count) {
    std::swap(items[count - 1], items[draw_below(random, count)]);
  }
}

}  // namespace irops::branching
