#pragma once

#include <array>
#include <cstdint>
#include <unordered_map>

#include "branching/node_view.hpp"

namespace irops::branching {

/// A tree's pseudo-costs: the mean gain for each unit by which a branch moved its candidate's value.
class History {
 public:
  void record(const Candidate& candidate, Sense sense, double gain);
  [[nodiscard]] Gains expected_gains(const Candidate& candidate) const;
  [[nodiscard]] int observations(const Candidate& candidate) const;

 private:
  struct Mean {
    double sum = 0;
    int count = 0;
  };
  using Means = std::array<Mean, 2>;  ///< By sense.

  [[nodiscard]] Means means(std::uint64_t key) const;

  std::unordered_map<std::uint64_t, Means> means_;
};

}  // namespace irops::branching
