#include "learning/dataset.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <random>
#include <stdexcept>

namespace irops::learning {

void validate(const Dataset& data) {
  if (data.values.size() != data.rows() * data.features() ||
      (!data.weights.empty() && data.weights.size() != data.rows())) {
    throw std::invalid_argument(fmt::format("{} values and {} weights do not fit {} rows of {} features",
                                            data.values.size(), data.weights.size(), data.rows(), data.features()));
  }
  if (data.classes() > kMaxClasses) {
    throw std::invalid_argument(fmt::format("{} classes are more than the {} allowed", data.classes(), kMaxClasses));
  }
  double total_weight = 0;
  for (std::size_t row = 0; row < data.rows(); ++row) {
    if (data.labels[row] >= data.classes()) {
      throw std::invalid_argument(fmt::format("row {} has class {}, which has no name", row, data.labels[row]));
    }
    if (!(data.weight(row) >= 0)) {
      throw std::invalid_argument(fmt::format("row {} has weight {}; it must be 0 or more", row, data.weight(row)));
    }
    if (std::ranges::any_of(data.row(row), [](double value) { return std::isinf(value); })) {
      throw std::invalid_argument(fmt::format("row {} has an infinite value; use a number or leave it missing", row));
    }
    total_weight += data.weight(row);
  }
  if (total_weight == 0 || std::isinf(total_weight)) {
    throw std::invalid_argument(fmt::format("the rows weigh {} in all; it must be finite and above 0", total_weight));
  }
}

HoldOut hold_out(const Dataset& data, double share, std::uint64_t seed) {
  validate(data);
  if (!(share > 0 && share < 1)) {
    throw std::invalid_argument(fmt::format("the share held out is {}; it must lie between 0 and 1", share));
  }
  std::vector<std::size_t> unseen(data.classes());
  for (std::size_t row = 0; row < data.rows(); ++row) {
    unseen[data.labels[row]] += data.weight(row) > 0 ? 1 : 0;
  }
  std::vector<std::size_t> wanted;
  wanted.reserve(data.classes());
  for (const std::size_t count : unseen) {
    const auto rounded = static_cast<std::size_t>(std::lround(share * static_cast<double>(count)));
    wanted.push_back(count == 0 ? 0 : std::min(rounded, count - 1));
  }

  const Dataset empty{data.feature_names, data.class_names, {}, {}, {}};
  HoldOut parts{empty, empty};
  std::mt19937_64 random(seed);
  for (std::size_t row = 0; row < data.rows(); ++row) {
    if (data.weight(row) == 0) {
      continue;
    }
    const Label label = data.labels[row];
    const bool held = random() % unseen[label]-- < wanted[label];
    wanted[label] -= held ? 1 : 0;
    Dataset& part = held ? parts.validation : parts.training;
    part.values.insert(part.values.end(), data.row(row).begin(), data.row(row).end());
    part.labels.push_back(label);
    part.weights.push_back(data.weight(row));
  }
  return parts;
}

}  // namespace irops::learning
