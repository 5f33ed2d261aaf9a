#pragma once

#include <cstddef>
#include <cstdint>
#include <limits>
#include <span>
#include <string>
#include <vector>

namespace irops::learning {

/// A class, as its position in `Dataset::class_names`.
using Label = std::uint8_t;
inline constexpr std::size_t kMaxClasses = std::size_t{std::numeric_limits<Label>::max()} + 1;

/// The value of a feature that is not known.
inline constexpr double kMissing = std::numeric_limits<double>::quiet_NaN();

/// Examples to learn from: one row each, with numeric features and a class.
struct Dataset {
  std::vector<std::string> feature_names;
  std::vector<std::string> class_names;
  std::vector<double> values;  ///< Row after row. Finite, or `kMissing`.
  std::vector<Label> labels;
  std::vector<double> weights;  ///< One a row, or none for all 1. A row of weight 0 is ignored.

  [[nodiscard]] std::size_t rows() const { return labels.size(); }
  [[nodiscard]] std::size_t features() const { return feature_names.size(); }
  [[nodiscard]] std::size_t classes() const { return class_names.size(); }
  [[nodiscard]] std::span<const double> row(std::size_t index) const {
    return std::span(values).subspan(index * features(), features());
  }
  [[nodiscard]] double value(std::size_t row, std::size_t feature) const { return values[row * features() + feature]; }
  [[nodiscard]] double weight(std::size_t row) const { return weights.empty() ? 1.0 : weights[row]; }
};

/// Throws `std::invalid_argument` unless the sizes agree, every number is allowed and some row has weight.
void validate(const Dataset& data);

struct HoldOut {
  Dataset training;
  Dataset validation;
};

/// Sets aside `share` of each class at random. Every class keeps at least one row for training.
HoldOut hold_out(const Dataset& data, double share, std::uint64_t seed);

}  // namespace irops::learning
