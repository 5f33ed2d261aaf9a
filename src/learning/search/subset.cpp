#include "learning/search/subset.hpp"

#include <algorithm>
#include <functional>
#include <numeric>

namespace irops::learning {

void Subset::add(std::uint32_t row, Label label, Cost weight) {
  rows.push_back(row);
  labels.push_back(label);
  weights.push_back(weight);
  class_totals[label] += weight;
  total += weight;
}

Subset Subset::part(Split split, Side side) const {
  const auto sorted = column(split.column);
  const auto left_size = static_cast<std::size_t>(
      std::partition_point(sorted.begin(), sorted.end(), [&](Entry entry) { return entry.rank <= split.rank; }) -
      sorted.begin());
  const auto kept = side == Side::left ? sorted.first(left_size) : sorted.subspan(left_size);

  constexpr std::uint32_t kDropped = std::numeric_limits<std::uint32_t>::max();
  std::vector<std::uint32_t> renumbered(size(), kDropped);
  for (const Entry entry : kept) {
    renumbered[entry.member] = 0;
  }
  Subset part;
  part.columns = columns;
  part.class_totals.resize(class_totals.size());
  part.rows.reserve(kept.size());
  part.labels.reserve(kept.size());
  part.weights.reserve(kept.size());
  for (std::size_t member = 0; member < size(); ++member) {
    if (renumbered[member] != kDropped) {
      renumbered[member] = static_cast<std::uint32_t>(part.size());
      part.add(rows[member], labels[member], weights[member]);
    }
  }

  // Every entry is written and only those kept are stepped over, which spares a branch that cannot be predicted.
  part.entries.resize(columns * kept.size() + 1);
  Entry* next = part.entries.data();
  for (const Entry entry : entries) {
    const std::uint32_t member = renumbered[entry.member];
    *next = {member, entry.rank};
    next += member != kDropped ? 1 : 0;
  }
  part.entries.pop_back();
  return part;
}

Cost Subset::least_error(std::size_t leaves) const {
  if (leaves >= class_totals.size()) {
    return 0;
  }
  std::vector<Cost> totals = class_totals;
  const auto lighter = totals.begin() + static_cast<std::ptrdiff_t>(leaves);
  std::nth_element(totals.begin(), lighter, totals.end(), std::greater());
  return std::accumulate(lighter, totals.end(), Cost{0});
}

}  // namespace irops::learning
