#pragma once

#include <span>

#include "learning/classifier.hpp"

namespace irops::learning {

/// Multinomial logistic regression on standardised features, with a ridge penalty. A missing value counts as the mean.
/// Adds the size of each feature's standardised coefficients to `sizes`.
Logistic fit_logistic(const Dataset& data, const TrainingOptions& options, std::span<double> sizes);

}  // namespace irops::learning
