#pragma once

#include <cstddef>
#include <cstdint>
#include <random>
#include <string>

#include "learning/dataset.hpp"

namespace irops::learning::test {

/// A dataset with names and no rows.
inline Dataset named(std::size_t features, std::size_t classes) {
  Dataset data;
  for (std::size_t feature = 0; feature < features; ++feature) {
    data.feature_names.push_back("x" + std::to_string(feature));
  }
  for (std::size_t label = 0; label < classes; ++label) {
    data.class_names.push_back("c" + std::to_string(label));
  }
  return data;
}

struct Shape {
  std::size_t rows;
  std::size_t features;
  std::size_t classes;
  std::size_t levels;  ///< Values are whole numbers below this.
  std::size_t noise_percent;
  std::size_t missing_percent = 0;
};

/// The class rises with the sum of the first two features, except in the noisy rows.
inline Dataset diagonal(const Shape& shape, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  Dataset data = named(shape.features, shape.classes);
  for (std::size_t row = 0; row < shape.rows; ++row) {
    std::size_t sum = 0;
    for (std::size_t feature = 0; feature < shape.features; ++feature) {
      const std::size_t value = random() % shape.levels;
      sum += feature < 2 ? value : 0;
      data.values.push_back(random() % 100 < shape.missing_percent ? kMissing : static_cast<double>(value));
    }
    const bool noisy = random() % 100 < shape.noise_percent;
    data.labels.push_back(
        static_cast<Label>(noisy ? random() % shape.classes : sum * shape.classes / (2 * shape.levels)));
  }
  return data;
}

}  // namespace irops::learning::test
