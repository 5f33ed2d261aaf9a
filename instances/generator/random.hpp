#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>
#include <vector>

#include "instances/time.hpp"

namespace irops::generator {

/// Each step has its own stream of numbers, so that a change to one leaves the others' draws alone.
enum class Stream : std::uint8_t { route_map, rotations, line_crews, reserves, passengers, storm, details };

/// SplitMix64 (Steele, Lea and Flood, 2014). The standard distributions differ between libraries, and these do not.
/// Draw at most once in an expression: the order in which operands are evaluated differs between compilers.
class Random {
 public:
  Random(std::uint64_t seed, Stream stream) : state_(seed) { state_ = next() + static_cast<std::uint64_t>(stream); }

  /// From `least` to `most`, both included.
  int between(int least, int most) { return least + static_cast<int>(below(most - least + 1)); }
  Minutes between(Minutes least, Minutes most) { return Minutes{between(least.count(), most.count())}; }

  bool chance(int percent) { return between(1, 100) <= percent; }

  template <typename Values>
  const auto& one_of(const Values& values) {
    return values[below(values.size())];
  }

  /// A position, drawn in proportion to the weights whose running totals are given.
  std::size_t weighted(const std::vector<std::uint64_t>& totals) {
    return static_cast<std::size_t>(std::upper_bound(totals.begin(), totals.end(), below(totals.back())) -
                                    totals.begin());
  }

  /// `count` of the values, or all where there are fewer.
  template <typename Value>
  std::vector<Value> some_of(std::vector<Value> values, std::size_t count) {
    count = std::min(count, values.size());
    for (std::size_t position = 0; position < count; ++position) {
      std::swap(values[position], values[position + below(values.size() - position)]);
    }
    values.resize(count);
    return values;
  }

 private:
  std::uint64_t below(std::uint64_t count) { return next() % count; }

  std::uint64_t next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30U)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27U)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31U);
  }

  std::uint64_t state_;
};

}  // namespace irops::generator
