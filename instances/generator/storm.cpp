#include <algorithm>
#include <stdexcept>

#include "instances/generator/generator.hpp"
#include "instances/generator/geography.hpp"
#include "instances/generator/random.hpp"

namespace irops {
namespace generator {
namespace {

constexpr Minutes kHour{60};
constexpr int kStormRadiusKm = 500;
constexpr int kStormHours = 5;
constexpr int kClosureHours = 2;
/// The share of its busiest hour's movements that an airport manages under the storm.
constexpr int kStormCapacityPercent = 60;
constexpr int kCancelledRoundTripPercent = 40;
constexpr std::size_t kLongestRoundTrip = 3;

// An ordinary day's troubles, each as one in so many.
constexpr std::size_t kCrewsPerAbsence = 50;
constexpr std::size_t kFlightsPerLateStart = 50;
constexpr std::size_t kFlightsPerCancellation = 300;
constexpr std::size_t kAircraftPerOutage = 100;
/// From this size on, a sample has at least one trouble of every kind.
constexpr std::size_t kFlightsForEveryTrouble = 20;

struct Span {
  Minutes least;
  Minutes most;
};

constexpr Span kOnTime{Minutes{-15}, Minutes{0}};
constexpr Span kShortDelay{Minutes{1}, Minutes{20}};
constexpr Span kLongDelay{Minutes{21}, Minutes{90}};
constexpr int kOnTimePercent = 65;
constexpr int kShortPercentOfDelays = 85;
constexpr Span kStormDelay{Minutes{30}, Minutes{150}};
constexpr Span kLateStart{Minutes{30}, Minutes{180}};
constexpr Span kOutageLength{Minutes{120}, Minutes{480}};
// For each level of difficulty.
constexpr int kLatePercentPerLevel = 6;
constexpr int kAbsentPercentPerLevel = 2;

class Storm {
 public:
  Storm(const Network& network, std::uint64_t seed, int difficulty)
      : network_(network),
        difficulty_(difficulty),
        random_(seed, Stream::storm),
        departures_(departures_by_airport(network)),
        disruption_(no_disruption(network)) {
    const auto busiest =
        std::max_element(departures_.begin(), departures_.end(),
                         [](const Legs& left, const Legs& right) { return left.size() < right.size(); });
    centre_ = AirportId(busiest - departures_.begin());
    // It breaks in the second quarter of the airport's day, so that most of the day is left to recover in.
    const int count = static_cast<int>(busiest->size());
    const FlightId first_hit = (*busiest)[random_.between(count / 4, count / 2)];
    from_ = std::chrono::floor<std::chrono::hours>(network.flights[first_hit].departure);
  }

  Disruption for_crew_problem() && {
    for (const FlightId flight : network_.flights.ids()) {
      disruption_.flights[flight].delay = is_hit(flight) ? draw(kStormDelay) : ordinary_delay();
    }
    const Table<AircraftId, Legs> planned = planned_rotations(network_);
    for (const AircraftId tail : planned.ids()) {
      disruption_.rotations[tail] = cancel_round_trips(planned[tail]);
    }
    add_absences();
    add_difficulty();
    return std::move(disruption_);
  }

  /// Here the storm acts through capacities, and the solver decides who waits.
  Disruption for_integrated_problem() && {
    for (FlightDisruption& flight : disruption_.flights) {
      flight.delay = ordinary_delay();
    }
    for (const AirportId airport : network_.airports.ids()) {
      if (covers(airport) && !departures_[airport].empty()) {
        add_capacities(airport);
      }
    }
    Legs flights = flights_by_departure(network_);
    for (const FlightId flight : one_in(kFlightsPerCancellation, flights)) {
      disruption_.flights[flight] = {Minutes{0}, std::nullopt, true};
    }
    std::erase_if(flights, [&](FlightId flight) { return disruption_.flights[flight].cancelled; });
    for (const FlightId flight : one_in(kFlightsPerLateStart, flights)) {
      disruption_.flights[flight].earliest_departure = network_.flights[flight].departure + draw(kLateStart);
    }
    add_outages();
    add_absences();
    add_difficulty();
    return std::move(disruption_);
  }

 private:
  Minutes draw(const Span& span) { return random_.between(span.least, span.most); }

  template <typename Value>
  std::vector<Value> one_in(std::size_t share, const std::vector<Value>& values) {
    const std::size_t least = network_.flights.size() >= kFlightsForEveryTrouble || random_.chance(50) ? 1 : 0;
    return random_.some_of(values, std::max(least, values.size() / share));
  }

  Minutes ordinary_delay() {
    if (random_.chance(kOnTimePercent)) {
      return draw(kOnTime);
    }
    return draw(random_.chance(kShortPercentOfDelays) ? kShortDelay : kLongDelay);
  }

  [[nodiscard]] bool covers(AirportId airport) const {
    const std::optional<int> distance = distance_km(network_.airports[centre_], network_.airports[airport]);
    return airport == centre_ || (distance && *distance <= kStormRadiusKm);
  }

  [[nodiscard]] bool is_hit(FlightId id) const {
    const auto during = [&](Time time) { return time >= from_ && time < from_ + kStormHours * kHour; };
    const Flight& flight = network_.flights[id];
    return (during(flight.departure) && covers(flight.origin)) ||
           (during(flight.arrival) && covers(flight.destination));
  }

  /// The length of the shortest round trip that starts at this leg, or 0.
  [[nodiscard]] std::size_t round_trip_at(const Legs& rotation, std::size_t first) const {
    for (std::size_t last = first; last < std::min(rotation.size(), first + kLongestRoundTrip); ++last) {
      if (network_.flights[rotation[last]].destination == network_.flights[rotation[first]].origin) {
        return last - first + 1;
      }
    }
    return 0;
  }

  /// Returns what is left. The aircraft stays where a cancelled round trip would have brought it back to.
  Legs cancel_round_trips(const Legs& rotation) {
    Legs kept;
    for (std::size_t leg = 0; leg < rotation.size();) {
      const std::size_t end = leg + round_trip_at(rotation, leg);
      if (end > leg && is_hit(rotation[leg]) && random_.chance(kCancelledRoundTripPercent)) {
        for (; leg < end; ++leg) {
          disruption_.flights[rotation[leg]] = {Minutes{0}, std::nullopt, true};
        }
      } else {
        kept.push_back(rotation[leg++]);
      }
    }
    return kept;
  }

  [[nodiscard]] int busiest_hour(AirportId airport) const {
    const Legs& flights = departures_[airport];
    std::size_t most = 0;
    for (std::size_t first = 0, last = 0; last < flights.size(); ++last) {
      while (network_.flights[flights[last]].departure - network_.flights[flights[first]].departure >= kHour) {
        ++first;
      }
      most = std::max(most, last - first + 1);
    }
    return static_cast<int>(most);
  }

  void add_capacities(AirportId airport) {
    const int closed_hours = airport == centre_ ? kClosureHours : 0;
    if (closed_hours > 0) {
      disruption_.capacities.push_back({airport, from_, from_ + closed_hours * kHour, 0, 0});
    }
    const int rate = std::max(1, busiest_hour(airport) * kStormCapacityPercent / 100);
    for (int hour = closed_hours; hour < kStormHours; ++hour) {
      disruption_.capacities.push_back({airport, from_ + hour * kHour, from_ + (hour + 1) * kHour, rate, rate});
    }
  }

  /// An aircraft is found faulty as one of its flights is due to leave.
  void add_outages() {
    const Table<AircraftId, Legs> planned = planned_rotations(network_);
    std::vector<Legs> rotations(planned.begin(), planned.end());
    std::erase(rotations, Legs{});
    for (const Legs& rotation : one_in(kAircraftPerOutage, rotations)) {
      const Flight& flight = network_.flights[random_.one_of(rotation)];
      disruption_.outages.push_back({flight.tail, flight.departure, flight.departure + draw(kOutageLength)});
    }
  }

  void add_absences() {
    std::vector<CrewId> line_crews;
    for (const CrewId crew : network_.crews.ids()) {
      if (network_.crews[crew].kind == CrewKind::line) {
        line_crews.push_back(crew);
      }
    }
    for (const CrewId crew : one_in(kCrewsPerAbsence, line_crews)) {
      disruption_.absent[crew] = true;
    }
  }

  void add_difficulty() {
    for (FlightDisruption& flight : disruption_.flights) {
      if (random_.chance(kLatePercentPerLevel * difficulty_) && !flight.cancelled) {
        flight.delay = std::max(flight.delay, draw(kLongDelay));
      }
    }
    for (const CrewId crew : network_.crews.ids()) {
      if (random_.chance(kAbsentPercentPerLevel * difficulty_) && network_.crews[crew].kind == CrewKind::line) {
        disruption_.absent[crew] = true;
      }
    }
  }

  const Network& network_;
  int difficulty_;
  Random random_;
  Table<AirportId, Legs> departures_;
  Disruption disruption_;
  AirportId centre_;
  Time from_;
};

}  // namespace
}  // namespace generator

Disruption sample_disruption(Problem problem, const Network& network, std::uint64_t seed) {
  return harder_disruption(problem, network, seed, 0);
}

Disruption harder_disruption(Problem problem, const Network& network, std::uint64_t seed, int difficulty) {
  if (difficulty < 0 || difficulty > kMostDifficulty) {
    throw std::invalid_argument("a difficulty is from 0 to 10");
  }
  generator::Storm storm(network, seed, difficulty);
  return problem == Problem::crew ? std::move(storm).for_crew_problem() : std::move(storm).for_integrated_problem();
}

}  // namespace irops
