#include "recovery/routing/slot_ledger.hpp"

namespace irops::routing {

SlotLedger::SlotLedger(std::span<const Capacity> capacities, std::optional<int> Capacity::*side) {
  for (const Capacity& capacity : capacities) {
    if (capacity.*side) {
      starts_.insert(starts_.end(), {capacity.from, capacity.to});
    }
  }
  std::ranges::sort(starts_);
  starts_.erase(std::unique(starts_.begin(), starts_.end()), starts_.end());
  std::vector<std::vector<int>> covering(starts_.size());
  for (const Capacity& capacity : capacities) {
    if (const std::optional<int> most = capacity.*side) {
      for (std::size_t span = span_of(capacity.from); starts_[span] < capacity.to; ++span) {
        covering[span].push_back(static_cast<int>(left_.size()));
      }
      left_.push_back(*most);
    }
  }
  first_period_ = {0};
  for (const std::vector<int>& own : covering) {
    periods_.insert(periods_.end(), own.begin(), own.end());
    first_period_.push_back(static_cast<int>(periods_.size()));
  }
}

}  // namespace irops::routing
