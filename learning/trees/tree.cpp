#include "learning/tree.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <limits>
#include <string>

namespace irops::learning {
namespace {

/// Appends the pruned subtree at `source`, and returns its cost.
double append_pruned(const Tree& tree, std::size_t source, std::span<const double> class_weights, double split_cost,
                     Tree& pruned) {
  const std::size_t index = pruned.nodes.size();
  pruned.nodes.emplace_back();
  double total = 0;
  double heaviest = 0;
  for (std::size_t label = 0; label < tree.width; ++label) {
    const double weight = pruned.outputs.emplace_back(tree.output(source)[label]) * class_weights[label];
    total += weight;
    heaviest = std::max(heaviest, weight);
  }
  if (Tree::Node node = tree.nodes[source]; !node.is_leaf()) {
    double cost = split_cost;
    for (std::uint32_t* child : {&node.left, &node.right}) {
      const std::uint32_t original = *child;
      *child = static_cast<std::uint32_t>(pruned.nodes.size());
      cost += append_pruned(tree, original, class_weights, split_cost, pruned);
    }
    if (cost < total - heaviest) {
      pruned.nodes[index] = node;
      return cost;
    }
    pruned.nodes.resize(index + 1);
    pruned.outputs.resize(pruned.nodes.size() * pruned.width);
  }
  return total - heaviest;
}

double gini_impurity(const Tree& tree, std::size_t node) {
  const double total = tree.weight(node);
  double impurity = 0;
  for (const double weight : tree.output(node)) {
    impurity += weight * (1 - weight / total);
  }
  return impurity;
}

}  // namespace

double threshold_between(double below, double above) {
  constexpr double kLeeway = 0.1;  // Of the distance between them, on either side of the middle.
  const double middle = std::midpoint(below, above);
  for (int digits = 1; digits <= std::numeric_limits<double>::max_digits10; ++digits) {
    const std::string text = fmt::format("{:.{}g}", middle, digits);
    double rounded = middle;
    std::from_chars(text.data(), text.data() + text.size(), rounded);
    if (below <= rounded && rounded < above && std::abs(rounded - middle) <= kLeeway * above - kLeeway * below) {
      return rounded;
    }
  }
  return below;  // They are neighbours in floating point.
}

Tree prune(const Tree& tree, std::span<const double> class_weights, double split_cost) {
  Tree pruned;
  pruned.width = tree.width;
  append_pruned(tree, 0, class_weights, split_cost, pruned);
  return pruned;
}

std::vector<double> gini_gains(const Tree& tree, std::size_t features) {
  std::vector<double> gains(features);
  for (std::size_t index = 0; index < tree.nodes.size(); ++index) {
    if (const Tree::Node& node = tree.nodes[index]; !node.is_leaf()) {
      const double gain = gini_impurity(tree, index) - gini_impurity(tree, node.left) - gini_impurity(tree, node.right);
      gains[node.feature] += std::max(0.0, gain);
    }
  }
  return gains;
}

}  // namespace irops::learning
