#include "learning/trees/search/subset.hpp"

#include <algorithm>
#include <bit>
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

  // Which entries of a block stay is first noted in a mask, which spares a branch that cannot be predicted.
  constexpr std::size_t kBlock = 64;
  part.entries.resize(columns * kept.size());
  Entry* next = part.entries.data();
  for (std::size_t first = 0; first < entries.size(); first += kBlock) {
    const auto block = std::span(entries).subspan(first, std::min(kBlock, entries.size() - first));
    std::uint64_t staying = 0;
    for (std::size_t index = block.size(); index-- > 0;) {
      staying = 2 * staying + (renumbered[block[index].member] != kDropped ? 1 : 0);
    }
    for (; staying != 0; staying &= staying - 1, ++next) {
      const Entry& entry = block[std::countr_zero(staying)];
      next->member = renumbered[entry.member];
      next->rank = entry.rank;
    }
  }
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
