#pragma once

#include <algorithm>
#include <vector>

#include "recovery/plan/indexed_plan.hpp"

namespace irops {

/// Some of the ids of one table, numbered anew from 0 in their old order.
template <typename Key>
class Numbering {
 public:
  Numbering() = default;
  /// They may repeat, and invalid ones are left out.
  explicit Numbering(std::vector<Key> keys) : originals_(std::move(keys)) {
    std::erase(originals_, Key{});
    std::ranges::sort(originals_);
    originals_.erase(std::unique(originals_.begin(), originals_.end()), originals_.end());
  }

  /// Not valid for one that is left out.
  [[nodiscard]] Key local(Key original) const {
    if (original.valid() && original.index() < std::ssize(originals_) && originals_[original.index()] == original) {
      return original;
    }
    const auto found = std::ranges::lower_bound(originals_, original);
    return found != originals_.end() && *found == original ? Key(found - originals_.begin()) : Key{};
  }
  [[nodiscard]] Key original(Key local) const { return local.valid() ? originals_[local.index()] : Key{}; }
  /// Less those that are left out.
  [[nodiscard]] std::vector<Key> local(const std::vector<Key>& originals) const {
    std::vector<Key> keys;
    keys.reserve(originals.size());
    for (const Key each : originals) {
      if (const Key key = local(each); key.valid()) {
        keys.push_back(key);
      }
    }
    return keys;
  }
  [[nodiscard]] std::vector<Key> original(std::vector<Key> keys) const {
    std::ranges::transform(keys, keys.begin(), [&](Key key) { return original(key); });
    return keys;
  }
  [[nodiscard]] const std::vector<Key>& originals() const { return originals_; }
  [[nodiscard]] std::size_t size() const { return originals_.size(); }

 private:
  std::vector<Key> originals_;
};

/// What a part of a day has of the whole.
struct Selections {
  Numbering<FlightId> flights;
  Numbering<CrewId> crews;
  Numbering<ItineraryId> itineraries;  ///< All their flights are selected.
  Numbering<AircraftId> aircraft;
  Numbering<AirportId> airports;

  /// Adds the aircraft and airports that the rest names.
  void close(const Day& day, const Plan& plan, std::vector<AircraftId> tails);
  [[nodiscard]] FlightPlan local(FlightPlan flight) const;
};

/// A copy of the selected part of a day and of its plan, in the part's own numbering. Its capacities are what the other
/// flights leave. It takes time in proportion to its own size.
struct PartOfDay {
  PartOfDay(const Day& whole, const IndexedPlan& whole_plan, const Selections& selected, bool steered);

  Network network;
  Disruption disruption;
  Day day;
  IndexedPlan plan;  ///< An aircraft's rotation has only its selected flights.
};

}  // namespace irops
