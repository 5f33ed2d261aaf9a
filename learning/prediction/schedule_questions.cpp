#include <algorithm>

#include "learning/dataset.hpp"
#include "learning/prediction/database.hpp"
#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/questions.hpp"

namespace irops::learning {
namespace {

/// A flight that the draft has wait this long, or cancels, is held up.
constexpr Minutes kHeldUp{20};

/// How far a draft is from the schedule, around each flight.
class DraftDelays {
 public:
  DraftDelays(const Day& day, const Timetable& draft)
      : day_(day),
        draft_(draft),
        planned_(planned_legs(day.network())),
        crew_from_(draft.size()),
        rotations_(planned_rotations(day.network())),
        departures_(day.network()),
        held_up_(departures_) {
    for (const FlightId id : day.flyable()) {
      if (planned_[id].next.valid()) {
        crew_from_[planned_[id].next] = id;
      }
      departures_.add(day.flight(id).origin, day.earliest(id));
      if (wait(id) >= as_feature(kHeldUp)) {
        held_up_.add(day.flight(id).origin, day.earliest(id));
        held_up_share_ += 1 / static_cast<double>(day.flyable().size());
      }
    }
    departures_.sort();
    held_up_.sort();
  }

  void describe(FlightId id, std::vector<double>& row) const {
    const Flight& flight = day_.flight(id);
    std::array<double, 2> waits{};
    for (const FlightId other : rotations_[flight.tail]) {
      double& most = waits[day_.flight(other).departure < flight.departure ? 0 : 1];
      most = other == id ? most : std::max(most, wait(other));
    }
    double late_passengers = 0;
    double longest_wait = 0;
    for (const auto& [itinerary, inbound] : day_.connections_to(id)) {
      if (const double late = lateness_for(inbound, day_.passenger_connection(), id); late > 0) {
        late_passengers += day_.network().itineraries[itinerary].passengers;
        longest_wait = std::max(longest_wait, late);
      }
    }
    const FlightId crew_from = crew_from_[id];
    row.insert(row.end(), {wait(id), draft_[id].operated && draft_[id].tail == flight.tail ? 0.0 : 1.0, waits[0],
                           waits[1], late_passengers, longest_wait,
                           crew_from.valid() ? lateness_for(crew_from, day_.crew_connection(true), id) : kMissing,
                           static_cast<double>(day_.outages(flight.tail).size()), held_up_share_});
    for (const auto& [airport, time] :
         {std::pair(flight.origin, flight.departure), std::pair(flight.destination, flight.arrival)}) {
      for (const auto& [from, to] : {std::pair(-180, -30), std::pair(-30, 90)}) {
        row.push_back(held_up_.near(airport, time, from, to) / (1 + departures_.near(airport, time, from, to)));
      }
      row.push_back(departures_.near(airport, time, -60, 60));
    }
  }

 private:
  [[nodiscard]] double wait(FlightId id) const {
    return as_feature(draft_[id].operated ? draft_[id].departure - day_.earliest(id) : day_.rules().max_delay_minutes);
  }

  /// How long the flight would have to wait for a connection from `inbound`.
  [[nodiscard]] double lateness_for(FlightId inbound, Minutes connection, FlightId id) const {
    return draft_[inbound].operated ? as_feature(draft_[inbound].arrival + connection - day_.earliest(id)) : kMissing;
  }

  const Day& day_;
  const Timetable& draft_;
  Table<FlightId, PlannedLeg> planned_;
  Table<FlightId, FlightId> crew_from_;
  Table<AircraftId, Legs> rotations_;
  AirportEvents departures_;
  AirportEvents held_up_;
  double held_up_share_ = 0;
};

FeatureNames name_schedule_features(const std::string& prefix) {
  FeatureNames names = flight_feature_names();
  names.insert(names.end(), {{"wait in the draft", kPropagationGroup},
                             {"another aircraft in the draft", kAircraftGroup},
                             {"longest earlier wait of the aircraft", kPropagationGroup},
                             {"longest later wait of the aircraft", kPropagationGroup},
                             {"passengers who come too late", kPassengerGroup},
                             {"wait for the last of them", kPassengerGroup},
                             {"wait for the crew", kCrewGroup},
                             {"aircraft's outages", kDisruptionGroup},
                             {"share of the day's flights held up", kDisruptionGroup}});
  for (const std::string place : {"origin", "destination"}) {
    names.insert(names.end(), {{"share held up earlier at the " + place, kCapacityGroup},
                               {"share held up now at the " + place, kCapacityGroup},
                               {"departures within an hour at the " + place, kScheduleGroup}});
  }
  for (FeatureName& feature : names) {
    feature.name.insert(0, prefix);
  }
  return names;
}

}  // namespace

const FeatureNames& schedule_feature_names(Subject subject) {
  static const FeatureNames flight = name_schedule_features("");
  static const FeatureNames rotation = name_schedule_features("highest of its flights: ");
  return subject == Subject::rotation ? rotation : flight;
}

Questionnaire schedule_questions(const Day& day, Timetable draft) {
  Questionnaire all{std::move(draft)};
  const FlightFeatures features(day.network(), day.disruption());
  const DraftDelays delays(day, all.draft);
  Table<AircraftId, std::vector<double>> highest(day.network().aircraft.size());
  for (const FlightId id : day.flyable()) {
    std::vector<double>& row = all.flights.emplace_back(Question{{id}, features.general(id)}).row;
    delays.describe(id, row);
    std::vector<double>& most = highest[day.flight(id).tail];
    most.resize(row.size(), kMissing);
    std::ranges::transform(most, row, most.begin(), [](double one, double other) { return std::fmax(one, other); });
  }
  const Table<AircraftId, bool> unchanged = unchanged_rotations(day.network(), day.disruption(), all.draft);
  for (const AircraftId tail : highest.ids()) {
    if (unchanged[tail] && !highest[tail].empty()) {
      all.lines.push_back({{.tail = tail}, std::move(highest[tail])});
    }
  }
  return all;
}

}  // namespace irops::learning
