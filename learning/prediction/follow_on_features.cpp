#include "learning/prediction/follow_on_features.hpp"

#include <algorithm>

#include "learning/dataset.hpp"

namespace irops::learning {
namespace {

/// Longer sits are legal but rarely chosen, and would make every flight at a hub look alike.
constexpr Minutes kLongestCountedSit{120};

}  // namespace

const FeatureNames& follow_on_feature_names() {
  static const FeatureNames all{{"first flight's block time", kScheduleGroup},
                                {"second flight's block time", kScheduleGroup},
                                {"first flight's arrival time", kScheduleGroup},
                                {"crew slack", kScheduleGroup},
                                {"first flight's delay", kDisruptionGroup},
                                {"second flight's delay", kDisruptionGroup},
                                {"number of connections into the first flight", kConnectionsGroup},
                                {"mean delay of connections into the first flight", kConnectionsGroup},
                                {"number of connections from the first flight", kConnectionsGroup},
                                {"mean delay of connections from the first flight", kConnectionsGroup},
                                {"number of connections into the second flight", kConnectionsGroup},
                                {"mean delay of connections into the second flight", kConnectionsGroup},
                                {"number of connections from the second flight", kConnectionsGroup},
                                {"mean delay of connections from the second flight", kConnectionsGroup},
                                {"in the aircraft plan", kAircraftGroup},
                                {"in a planned duty", kCrewGroup},
                                {"running slack", kPropagationGroup},
                                {"first flight's running delay", kPropagationGroup},
                                {"second flight's running delay", kPropagationGroup},
                                {"planned crew's running margin", kCrewGroup},
                                {"number of legs until the planned crew's break", kCrewGroup},
                                {"number of legs left to the planned crew", kCrewGroup},
                                {"number of legs that the second flight's crew flies before it", kCrewGroup},
                                {"running margin of the second flight's crew", kCrewGroup}};
  return all;
}

const FeatureNames& leading_feature_names() {
  static const FeatureNames all{{"in the aircraft plan", kAircraftGroup}, {"running slack", kPropagationGroup}};
  return all;
}

FollowOnFeatures::FollowOnFeatures(const Network& network, const Disruption& disruption)
    : network_(network),
      disruption_(disruption),
      midnight_(first_midnight(network)),
      running_(network, disruption, earliest_departures(network, disruption)),
      planned_(planned_legs(network)),
      inbound_(network.flights.size()),
      outbound_(network.flights.size()) {
  count_connections();
  for (const CrewId crew : network.crews.ids()) {
    duties_.add(network.crews[crew].flights.empty() ? RunningDuty{} : run_duty(crew));
  }
  for (const Flight& flight : network.flights) {
    arrivals_.push_back(flight.arrival);
  }
  std::ranges::sort(arrivals_);
}

void FollowOnFeatures::count_connections() {
  const Boards boards(network_);
  const auto count = [&](Connections& connections, FlightId other) {
    ++connections.count;
    connections.mean_delay +=
        (as_feature(disruption_.flights[other].delay) - connections.mean_delay) / connections.count;
  };
  const auto departure = [&](FlightId flight) { return network_.flights[flight].departure; };
  for (const FlightId first : network_.flights.ids()) {
    const Flight& flight = network_.flights[first];
    const Legs& onward = boards.departures[flight.destination];
    for (auto second =
             std::ranges::lower_bound(onward, flight.arrival + running_.connection_on_aircraft, {}, departure);
         second != onward.end() && departure(*second) <= flight.arrival + kLongestCountedSit; ++second) {
      if (flown({first, *second})) {
        count(outbound_[first], *second);
        count(inbound_[*second], first);
      }
    }
  }
}

Minutes FollowOnFeatures::running_slack(FlightPair pair) const {
  const bool stays = running_.next_on_aircraft[pair.first] == pair.second;
  return running_.departure[pair.second] - running_.arrival[pair.first] -
         (stays ? running_.connection_on_aircraft : running_.connection_between_aircraft);
}

FollowOnFeatures::RunningDuty FollowOnFeatures::run_duty(CrewId crew) const {
  const Legs& duty = network_.crews[crew].flights;
  int leg = 0;
  while (leg < std::ssize(duty) && !disruption_.absent[crew] && !disruption_.flights[duty[leg]].cancelled &&
         (leg == 0 || running_slack({duty[leg - 1], duty[leg]}) >= Minutes{0})) {
    ++leg;
  }
  return {as_feature(running_.planned_deadline[crew] - running_.arrival[duty.back()]), leg};
}

std::vector<FlightPair> FollowOnFeatures::candidates() const {
  std::vector<FlightPair> pairs;
  const auto add = [&](FlightId first, FlightId second) {
    if (second.valid() && flown({first, second})) {
      pairs.emplace_back(first, second);
    }
  };
  for (const FlightId first : network_.flights.ids()) {
    add(first, running_.next_on_aircraft[first]);
    if (planned_[first].next != running_.next_on_aircraft[first]) {
      add(first, planned_[first].next);
    }
  }
  return pairs;
}

std::vector<double> FollowOnFeatures::general(FlightPair pair) const {
  const auto [first, second] = pair;
  const Flight& one = network_.flights[first];
  const Flight& other = network_.flights[second];
  std::vector<double> row{as_feature(one.block()),
                          as_feature(other.block()),
                          as_feature(one.arrival - midnight_),
                          as_feature(other.departure - one.arrival - running_.connection_on_aircraft),
                          as_feature(disruption_.flights[first].delay),
                          as_feature(disruption_.flights[second].delay)};
  for (const Connections& group : {inbound_[first], outbound_[first], inbound_[second], outbound_[second]}) {
    row.insert(row.end(), {static_cast<double>(group.count), group.mean_delay});
  }
  const PlannedLeg& leg = planned_[first];
  row.insert(row.end(), {running_.next_on_aircraft[first] == second ? 1.0 : 0.0, leg.next == second ? 1.0 : 0.0,
                         as_feature(running_slack(pair)), as_feature(running_.arrival[first] - one.arrival),
                         as_feature(running_.arrival[second] - other.arrival)});
  if (leg.crew.valid()) {
    const auto legs = static_cast<double>(network_.crews[leg.crew].flights.size());
    const RunningDuty& duty = duties_[leg.crew];
    row.insert(row.end(), {duty.margin, duty.first_break == legs ? kMissing : duty.first_break - leg.position,
                           legs - leg.position - 1});
  } else {
    row.insert(row.end(), {kMissing, kMissing, kMissing});
  }
  const PlannedLeg& onward = planned_[second];
  row.push_back(onward.crew.valid() ? onward.position : kMissing);
  row.push_back(onward.crew.valid() ? duties_[onward.crew].margin : kMissing);
  return row;
}

std::vector<double> FollowOnFeatures::own(FlightPair pair, const Legs& neighbours) const {
  std::vector<double> row{running_.next_on_aircraft[pair.first] == pair.second ? 1.0 : 0.0,
                          as_feature(running_slack(pair))};
  for (const FlightId flight : neighbours) {
    const bool known = flight.valid() && !disruption_.flights[flight].cancelled;
    row.push_back(known ? as_feature(disruption_.flights[flight].delay) : kMissing);
  }
  return row;
}

int FollowOnFeatures::quarter(FlightPair pair) const {
  const auto before = std::ranges::lower_bound(arrivals_, network_.flights[pair.first].arrival) - arrivals_.begin();
  return 1 + static_cast<int>(kQuarters * before / std::ssize(arrivals_));
}

}  // namespace irops::learning
