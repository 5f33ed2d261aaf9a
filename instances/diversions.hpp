#pragma once

#include <algorithm>
#include <functional>
#include <map>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"

// A diversion splits a flight in two. The flight itself ends where it landed, and an onward leg takes its aircraft,
// crews and passengers from there to its destination. That leg keeps the STA, so that delays count from it. Once the
// network has been split in this way, a diverted day is like any other.

namespace irops {

inline constexpr std::string_view kOnwardSuffix = "-onward";

/// Whether it is split already.
[[nodiscard]] inline bool has_onward_legs(const Network& network) {
  return std::ranges::any_of(network.flights, &Flight::onward);
}

/// Nothing unless both have coordinates.
[[nodiscard]] std::optional<Minutes> block_by_distance(const Airport& one, const Airport& other);

/// As alternates.csv gives it, or else the shortest in the schedule, or else by the airports' coordinates.
[[nodiscard]] std::optional<Minutes> block_between(const Network& network, AirportId one, AirportId other);

/// Numbers the flights, which are given by name as an onward leg may be diverted too. One that lands at its own
/// destination is left out.
[[nodiscard]] std::vector<Diversion> list_diversions(const Network& network,
                                                     const std::map<std::string, Diversion, std::less<>>& landings);

/// The same plan, numbered for other diversions. A new onward leg follows its flight on the aircraft, in duties and in
/// trips, and has yet to be given its times: it lands when it leaves.
[[nodiscard]] Plan with_diversions(const Network& network, Plan plan, const std::vector<Diversion>& diversions);

/// A network with the diverted flights split. It copies nothing if there are none, or if they are split already.
class FlownNetwork {
 public:
  /// The network has to outlive it.
  FlownNetwork(const Network& network, std::span<const Diversion> diversions);
  /// With the flights that the plan adds too, as far as the network does not have them yet.
  FlownNetwork(const Network& network, const Plan& plan);

  [[nodiscard]] const Network& network() const { return split_ ? *split_ : given_; }
  [[nodiscard]] bool is_split() const { return split_.has_value(); }

 private:
  const Network& given_;
  std::optional<Network> split_;
};

/// The same with the disruption, in which each diverted flight has a movement.
class FlownDay {
 public:
  /// The network and the disruption have to outlive it.
  FlownDay(const Network& network, const Disruption& disruption, std::span<const Diversion> diversions);
  FlownDay(const Network& network, const Disruption& disruption, const Plan& plan);

  [[nodiscard]] const Network& network() const { return flown_.network(); }
  [[nodiscard]] const Disruption& disruption() const { return split_ ? *split_ : given_; }

 private:
  void split_disruption(const Network& network, std::span<const Diversion> diversions);

  FlownNetwork flown_;
  const Disruption& given_;
  std::optional<Disruption> split_;
};

}  // namespace irops
