#pragma once

#include <cmath>
#include <cstddef>
#include <cstdint>
#include <numeric>
#include <span>
#include <vector>

namespace irops::learning {

/// A binary tree of threshold tests, with `width` numbers at each node.
/// In a classification tree they are the training weight of each class; in an ensemble, one score.
struct Tree {
  struct Node {
    double threshold = 0;  ///< Values up to this go left. Infinite where the test only asks whether one is missing.
    std::uint32_t feature = 0;
    std::uint32_t left = 0;  ///< Children come after their parent, so 0 marks a leaf.
    std::uint32_t right = 0;
    bool missing_left = false;
    bool saw_missing = false;  ///< In a classification tree, whether any training row had to take that side.

    [[nodiscard]] bool is_leaf() const { return left == 0; }
    [[nodiscard]] bool goes_left(double value) const { return std::isnan(value) ? missing_left : value <= threshold; }
    bool operator==(const Node&) const = default;
  };

  std::vector<Node> nodes;  ///< The root is first.
  std::size_t width = 1;
  std::vector<double> outputs;  ///< Node after node.

  [[nodiscard]] std::span<const double> output(std::size_t node) const {
    return std::span(outputs).subspan(node * width, width);
  }
  /// The training weight at a node of a classification tree.
  [[nodiscard]] double weight(std::size_t node) const {
    return std::accumulate(output(node).begin(), output(node).end(), 0.0);
  }
  [[nodiscard]] std::size_t leaves() const { return (nodes.size() + 1) / 2; }
  [[nodiscard]] std::size_t leaf_of(std::span<const double> row) const {
    std::size_t index = 0;
    while (!nodes[index].is_leaf()) {
      const Node& node = nodes[index];
      index = node.goes_left(row[node.feature]) ? node.left : node.right;
    }
    return index;
  }
  bool operator==(const Tree&) const = default;
};

/// A threshold that `below` passes and `above` fails: about halfway, and with few digits, so that it prints in full.
double threshold_between(double below, double above);

/// A classification tree without the splits that save no more than `split_cost` each.
Tree prune(const Tree& tree, std::span<const double> class_weights, double split_cost);

/// By feature, how much the splits of a classification tree lower its Gini impurity.
std::vector<double> gini_gains(const Tree& tree, std::size_t features);

}  // namespace irops::learning
