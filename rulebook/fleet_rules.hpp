#pragma once

#include <optional>
#include <span>
#include <vector>

#include "instances/added_flights.hpp"
#include "rulebook/objective.hpp"

namespace irops {

/// What binds one flight, whether the network has it or a search adds it.
struct FlightTerms {
  AirportId origin;
  AirportId destination;
  Minutes block{0};
  Cruise cruise;
  Window window;
  FlightId id = {};         ///< Not valid for a flight that the network lacks.
  FamilyId family = {};     ///< Of its planned aircraft. Not valid for an added flight.
  FlightId continues = {};  ///< The legs before and after it in a through flight.
  FlightId goes_on_as = {};
  bool surface = false;

  [[nodiscard]] bool added() const { return !family.valid(); }
};

/// The rules of docs/details.md on flights and aircraft, on top of those that `RotationState` states for every day.
class FleetRules {
 public:
  /// The day has to outlive it.
  explicit FleetRules(const Day& day);

  [[nodiscard]] const Table<FlightId, FlightTerms>& flights() const { return flights_; }
  /// How it flies, or that it does not, where no search may change that.
  [[nodiscard]] const std::optional<FlightPlan>& fixed(FlightId id) const { return fixed_[id]; }
  [[nodiscard]] bool may_add() const { return day_.rules().ferries || day_.rules().extra_flights; }
  /// Nothing if no flight may be added there.
  [[nodiscard]] std::optional<FlightTerms> added_flight(AirportId origin, AirportId destination) const;
  /// The first time at which a flight that is not fixed can leave, and so can take new passengers.
  [[nodiscard]] Time opens() const { return opens_; }

  [[nodiscard]] bool may_fly(AircraftId tail, const FlightTerms& flight) const;
  /// The least time on the ground before `flight`, where the aircraft comes in on `inbound`.
  [[nodiscard]] Minutes turn(AircraftId tail, FlightId inbound, const FlightTerms& flight) const;
  /// The first departure from `departure` on that the flight's slots and the aircraft's outages and maintenance allow.
  /// It is after the flight's window if there is none.
  [[nodiscard]] Time first_in_service(AircraftId tail, const FlightTerms& flight, Time departure) const;

  /// Of flying it as `plan` has it, or of leaving it out. An added flight's includes the price of that change.
  [[nodiscard]] double cost(const FlightTerms& flight, const FlightPlan& plan) const;
  [[nodiscard]] double operating_cost(AircraftId tail, Minutes block) const {
    return day_.objective().paid_hours(block) * day_.network().aircraft[tail].hourly_cost;
  }

  [[nodiscard]] std::span<const Maintenance> maintenance(AircraftId tail) const { return maintenance_[tail]; }
  /// 0 if a rotation of these flights keeps the maintenance. Otherwise 1 or more, and more the further it is off.
  [[nodiscard]] double shortfall(const Maintenance& due, const Legs& rotation,
                                 const Table<FlightId, FlightTerms>& terms, const Timetable& timetable) const;

 private:
  struct Grounding {
    Time from;
    Time to;
  };

  void add_flight(FlightId id);

  const Day& day_;
  AddedBlocks blocks_;
  Time opens_;
  Time closes_;
  Table<FlightId, FlightTerms> flights_;
  Table<FlightId, std::optional<FlightPlan>> fixed_;
  Table<FlightId, std::vector<Window>> slots_;          ///< By their start.
  Table<AircraftId, std::vector<Grounding>> grounded_;  ///< Likewise.
  Table<AircraftId, std::vector<Maintenance>> maintenance_;
  Table<AircraftId, std::vector<Restriction>> restrictions_;
};

}  // namespace irops
