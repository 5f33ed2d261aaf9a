#pragma once

#include <array>
#include <cstdint>

#include "learning/prediction/database.hpp"
#include "learning/prediction/recovery_model.hpp"

// What the training of follow-ons and of delay limits shares.

namespace irops::learning {

/// Follow-ons with a frequency in this band get classifiers. Above it the frequency is the confidence.
inline constexpr double kLeastFrequencyInBand = 0.1;
inline constexpr double kMostFrequencyInBand = 0.98;

/// Laplace's rule, which keeps a few lucky trials from looking certain.
[[nodiscard]] inline double smoothed_share(double hits, double trials) {
  return (hits + 1) / (trials + 2);
}

/// Rows split by day, since those of one day are far from independent: half to train, a quarter to tune, and a quarter
/// to measure precision.
struct Examples {
  explicit Examples(const std::vector<std::string>& feature_names);

  /// Takes as many of the row's first values as there are features.
  void add(std::size_t day, std::span<const double> row, bool holds);
  [[nodiscard]] bool complete() const;

  HoldOut fitting;
  Dataset test;
};

/// Trees of depth 5 and 10, a forest and boosted trees, each tuned for precision. Only the first and those that are
/// more precise are kept, and only if they ever say to fix. `trees` is the size of an ensemble.
[[nodiscard]] Panel train_panel(const Examples& examples, int trees, std::uint64_t seed);

/// Every so many of `rows` are enough for a classifier that is shared between flights.
[[nodiscard]] std::size_t pooling_stride(std::size_t rows);

inline constexpr int kTreesInSharedEnsemble = 40;

}  // namespace irops::learning
