#include "learning/trees/search/draft.hpp"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>

namespace irops::learning {
namespace {

using Positions = std::span<std::uint32_t>;

/// Moves those that go left to the front. Both halves keep their order, so that ranks are read in one direction.
template <typename Test>
std::pair<Positions, Positions> divide(Positions positions, const Test& goes_left) {
  std::vector<std::uint32_t> right(positions.size());
  std::size_t left_size = 0;
  std::size_t right_size = 0;
  for (const std::uint32_t position : positions) {
    const std::size_t left = goes_left(position) ? 1 : 0;
    positions[left_size] = position;
    right[right_size] = position;
    left_size += left;
    right_size += 1 - left;
  }
  std::copy_n(right.begin(), right_size, positions.subspan(left_size).begin());
  return {positions.first(left_size), positions.subspan(left_size)};
}

/// Returns the cost of the node, and adds the weight of its members to `class_totals`.
Cost settle_node(const RankedData& ranked, const Subset& subset, Draft& node, Positions members,
                 std::vector<Cost>& class_totals) {
  std::vector<Cost> totals(class_totals.size());
  Cost cost = kInfiniteCost;
  if (node.is_leaf()) {
    for (const std::uint32_t member : members) {
      totals[subset.labels[member]] += subset.weights[member];
    }
  } else {
    const auto [left, right] =
        divide(members, [&](std::uint32_t member) { return ranked.goes_left(subset.rows[member], node.split); });
    if (std::min(left.size(), right.size()) < ranked.min_leaf_rows) {
      Draft larger = std::move(node.children[left.size() < right.size() ? 1 : 0]);
      node = std::move(larger);
      return settle_node(ranked, subset, node, members, class_totals);
    }
    cost = ranked.split_cost + settle_node(ranked, subset, node.children[0], left, totals);
    cost += settle_node(ranked, subset, node.children[1], right, totals);
  }
  const auto heaviest = std::ranges::max_element(totals);
  const Cost leaf_cost = std::accumulate(totals.begin(), totals.end(), Cost{0}) - *heaviest;
  if (leaf_cost <= cost) {
    node = Draft{{}, {}, static_cast<Label>(heaviest - totals.begin())};
  }
  for (std::size_t label = 0; label < totals.size(); ++label) {
    class_totals[label] += totals[label];
  }
  return std::min(cost, leaf_cost);
}

/// The test on values that parts the rows as the column did.
Tree::Node test_between(const Dataset& data, const RankedColumn& column, Positions left, Positions right) {
  constexpr double kInfinity = std::numeric_limits<double>::infinity();
  double below = -kInfinity;
  double above = kInfinity;
  bool any_missing = false;
  for (const std::uint32_t row : left) {
    below = std::fmax(below, data.value(row, column.feature));
    any_missing |= std::isnan(data.value(row, column.feature));
  }
  for (const std::uint32_t row : right) {
    above = std::fmin(above, data.value(row, column.feature));
    any_missing |= std::isnan(data.value(row, column.feature));
  }
  Tree::Node node;
  node.feature = column.feature;
  node.saw_missing = any_missing;
  node.missing_left = any_missing ? column.missing_first : left.size() >= right.size();
  if (std::isinf(below)) {
    node.threshold = below;
  } else {
    node.threshold = std::isinf(above) ? above : threshold_between(below, above);
  }
  return node;
}

std::uint32_t finish_node(const RankedData& ranked, const Dataset& data, const Draft& draft, Positions rows,
                          Tree& tree) {
  const auto index = static_cast<std::uint32_t>(tree.nodes.size());
  tree.nodes.emplace_back();
  tree.outputs.resize(tree.nodes.size() * tree.width);
  for (const std::uint32_t row : rows) {
    tree.outputs[index * tree.width + data.labels[row]] += data.weight(row);
  }
  if (!draft.is_leaf()) {
    const auto [left, right] = divide(rows, [&](std::uint32_t row) { return ranked.goes_left(row, draft.split); });
    Tree::Node node = test_between(data, ranked.columns[draft.split.column], left, right);
    node.left = finish_node(ranked, data, draft.children[0], left, tree);
    node.right = finish_node(ranked, data, draft.children[1], right, tree);
    tree.nodes[index] = node;
  }
  return index;
}

}  // namespace

ScoredDraft settle(const RankedData& ranked, const Subset& subset, Draft draft) {
  std::vector<std::uint32_t> members(subset.size());
  std::iota(members.begin(), members.end(), 0U);
  std::vector<Cost> class_totals(subset.class_totals.size());
  const Cost cost = settle_node(ranked, subset, draft, members, class_totals);
  return {std::move(draft), cost};
}

Tree finish(const RankedData& ranked, const Dataset& data, const Draft& draft) {
  Tree tree;
  tree.width = data.classes();
  std::vector<std::uint32_t> rows = ranked.all.rows;
  finish_node(ranked, data, draft, rows, tree);
  return tree;
}

}  // namespace irops::learning
