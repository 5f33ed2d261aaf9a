#pragma once

#include <cstddef>
#include <string>
#include <string_view>

#include "learning/classifier.hpp"

namespace irops::learning {

/// A single tree as nested rules, a logistic model as its coefficients, and an ensemble as its size.
[[nodiscard]] std::string describe(const Classifier& classifier);

/// What a value must be to take one branch of a split: "<= 65.5", "> 65.5 or missing", "is missing".
[[nodiscard]] std::string branch_condition(const Tree::Node& node, bool left);

/// A user's name for something, with blanks for control characters, which would steer a terminal or break a picture.
[[nodiscard]] std::string printable(std::string_view name);

}  // namespace irops::learning
