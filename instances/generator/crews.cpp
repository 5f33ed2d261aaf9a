#include "instances/generator/crews.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>

#include "instances/duty_limits.hpp"
#include "instances/generator/geography.hpp"
#include "instances/generator/random.hpp"
#include "instances/time_zone.hpp"

namespace irops {
namespace generator {
namespace {

constexpr std::array kDutyLimits = {Minutes{660}, Minutes{720}, Minutes{720}, Minutes{780}};
constexpr std::array kEarlyAvailability = {Minutes{0}, Minutes{0}, Minutes{60}, Minutes{120}};
/// Planners leave room under the limits for the delays of an ordinary day.
constexpr Minutes kDutyBuffer{120};
constexpr std::size_t kMostPlannedLegs = 5;
constexpr Minutes kLongestPlannedSit{180};
/// From the planned end of a duty to the last arrival that leaves the night's rest intact.
constexpr Minutes kLeastRestSlack{180};
constexpr Minutes kMostRestSlack{420};
constexpr int kStayWithAircraftPercent = 75;

constexpr std::size_t kLineCrewsPerReserve = 10;
constexpr std::size_t kReservesPerBase = 10;
constexpr Minutes kReserveDutyLimit{720};
constexpr Minutes kReserveWindow{840};

/// Goes through the day in order, and gives each flight to a crew that is waiting for it, or else to a new one.
class Rosterer {
 public:
  Rosterer(Network& network, std::uint64_t seed)
      : network_(network),
        random_(seed, Stream::line_crews),
        next_on_aircraft_(network.flights.size()),
        covered_(network.flights.size(), false) {
    for (const Legs& rotation : planned_rotations(network)) {
      for (std::size_t leg = 1; leg < rotation.size(); ++leg) {
        next_on_aircraft_[rotation[leg - 1]] = rotation[leg];
      }
    }
  }

  void cover_all() {
    for (const FlightId flight : flights_by_departure(network_)) {
      if (!covered_[flight] && can_fly_alone(flight)) {
        const CrewId waiting = take_waiting_crew(flight);
        fly_from(waiting.valid() ? waiting : new_crew(flight), flight);
      }
    }
  }

 private:
  [[nodiscard]] FamilyId family(FlightId flight) const {
    return network_.aircraft[network_.flights[flight].tail].family;
  }

  [[nodiscard]] Minutes sit(const Crew& crew, FlightId flight) const {
    return network_.flights[flight].departure - network_.flights[crew.flights.back()].arrival;
  }

  [[nodiscard]] Minutes longest_sit() const { return std::min(kLongestPlannedSit, network_.rules.max_sit_minutes); }

  [[nodiscard]] bool can_add(const Crew& crew, FlightId flight) const {
    const Rules& rules = network_.rules;
    const FlightId last = crew.flights.back();
    const Minutes connection = rules.crew_connection_minutes +
                               (next_on_aircraft_[last] == flight ? Minutes{0} : rules.aircraft_change_minutes);
    const Time report = network_.flights[crew.flights.front()].departure - rules.briefing_minutes;
    return network_.flights[last].destination == network_.flights[flight].origin &&
           crew.flights.size() < std::min(kMostPlannedLegs, static_cast<std::size_t>(rules.max_duty_legs)) &&
           sit(crew, flight) >= connection && sit(crew, flight) <= longest_sit() &&
           network_.flights[flight].arrival + kDutyBuffer <= report + crew.max_duty &&
           within_part117(crew.flights, flight, kDutyBuffer);
  }

  [[nodiscard]] bool can_fly_alone(FlightId flight) const { return within_part117({}, flight, Minutes{0}); }

  /// Whether a duty of `legs` and then `last` has `buffer` to spare. A schedule may not count on the extension.
  [[nodiscard]] bool within_part117(const Legs& legs, FlightId last, Minutes buffer) const {
    if (!network_.rules.part117) {
      return true;
    }
    const Flight& first = network_.flights[legs.empty() ? last : legs.front()];
    const Time report = first.departure - network_.rules.briefing_minutes;
    const Minutes local = time_of_day(TimeZone(network_.airports[first.origin].time_zone).to_local(report));
    Minutes flight_time = network_.flights[last].block();
    for (const FlightId flight : legs) {
      flight_time += network_.flights[flight].block();
    }
    return flight_time <= part117_flight_time(local) &&
           network_.flights[last].arrival + buffer <= report + part117_duty_period(local, legs.size() + 1);
  }

  /// A crew that the flight would take home, or else the one that has waited longest.
  CrewId take_waiting_crew(FlightId flight) {
    std::vector<CrewId>& waiting = waiting_[{network_.flights[flight].origin, family(flight)}];
    std::erase_if(waiting, [&](CrewId crew) { return sit(network_.crews[crew], flight) > longest_sit(); });
    const auto fits = [&](CrewId crew) { return can_add(network_.crews[crew], flight); };
    auto found = std::find_if(waiting.begin(), waiting.end(), [&](CrewId crew) {
      return network_.crews[crew].start_airport == network_.flights[flight].destination && fits(crew);
    });
    if (found == waiting.end()) {
      found = std::find_if(waiting.begin(), waiting.end(), fits);
    }
    if (found == waiting.end()) {
      return {};
    }
    const CrewId crew = *found;
    waiting.erase(found);
    return crew;
  }

  CrewId new_crew(FlightId first) {
    const Flight& flight = network_.flights[first];
    const Minutes briefing = network_.rules.briefing_minutes;
    Crew crew;
    crew.name = fmt::format("L{:04}", network_.crews.size() + 1);
    crew.family = family(first);
    crew.start_airport = flight.origin;
    crew.available_from = flight.departure - briefing - random_.one_of(kEarlyAvailability);
    crew.max_duty = std::max(random_.one_of(kDutyLimits), briefing + flight.block() + kDutyBuffer);
    return network_.crews.add(std::move(crew));
  }

  /// The crew flies this flight, stays with its aircraft for a while, and then waits for another.
  void fly_from(CrewId id, FlightId flight) {
    Crew& crew = network_.crews[id];
    do {
      crew.flights.push_back(flight);
      covered_[flight] = true;
      flight = next_on_aircraft_[flight];
    } while (flight.valid() && !covered_[flight] && can_add(crew, flight) && random_.chance(kStayWithAircraftPercent));
    const Flight& last = network_.flights[crew.flights.back()];
    crew.end_airport = last.destination;
    crew.due_by = last.arrival + random_.between(kLeastRestSlack, kMostRestSlack);
    waiting_[{crew.end_airport, crew.family}].push_back(id);
  }

  Network& network_;
  Random random_;
  Table<FlightId, FlightId> next_on_aircraft_;
  Table<FlightId, bool> covered_;
  std::map<std::pair<AirportId, FamilyId>, std::vector<CrewId>> waiting_;
};

/// The family's departures from the `bases` airports where it has most.
Legs departures_from_bases(const Network& network, FamilyId family, std::size_t bases) {
  Table<AirportId, Legs> departures = departures_by_airport(network);
  for (Legs& flights : departures) {
    std::erase_if(flights,
                  [&](FlightId flight) { return network.aircraft[network.flights[flight].tail].family != family; });
  }
  std::stable_sort(departures.begin(), departures.end(),
                   [](const Legs& left, const Legs& right) { return left.size() > right.size(); });
  Legs found;
  for (const AirportId rank : IdRange<AirportId>(std::min(bases, departures.size()))) {
    found.insert(found.end(), departures[rank].begin(), departures[rank].end());
  }
  return found;
}

std::size_t groups_of(std::size_t count, std::size_t group) {
  return (count + group - 1) / group;
}

}  // namespace
}  // namespace generator

void add_line_crews(Network& network, std::uint64_t seed) {
  generator::Rosterer(network, seed).cover_all();
}

void add_reserves(Network& network, std::uint64_t seed) {
  generator::Random random(seed, generator::Stream::reserves);
  for (const FamilyId family : network.families.ids()) {
    const auto line_crews = std::count_if(network.crews.begin(), network.crews.end(), [&](const Crew& crew) {
      return crew.family == family && crew.kind == CrewKind::line;
    });
    const std::size_t reserves = generator::groups_of(line_crews, generator::kLineCrewsPerReserve);
    const std::size_t bases = generator::groups_of(reserves, generator::kReservesPerBase);
    for (const FlightId id : random.some_of(generator::departures_from_bases(network, family, bases), reserves)) {
      // On call from a whole hour, early enough for this departure.
      const Flight& flight = network.flights[id];
      const Time from = std::chrono::floor<std::chrono::hours>(flight.departure - network.rules.briefing_minutes);
      network.crews.add({fmt::format("R{:04}", network.crews.size() + 1),
                         family,
                         CrewKind::reserve,
                         flight.origin,
                         from,
                         flight.origin,
                         from + generator::kReserveWindow,
                         generator::kReserveDutyLimit,
                         {}});
    }
  }
}

}  // namespace irops
