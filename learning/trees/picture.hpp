#pragma once

#include <string>

#include "learning/classifier.hpp"

namespace irops::learning {

/// A classifier that is a single tree, as an SVG document. Each node shows its prediction, the probability of that,
/// and its share of the rows. Leaves take their class's colour, deeper as they are surer, and a line is as thick as
/// the share of its parent's rows that follow it.
[[nodiscard]] std::string draw_tree(const Classifier& classifier);

}  // namespace irops::learning
