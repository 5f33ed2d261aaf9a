#pragma once

#include <span>
#include <vector>

#include "recovery/routing/setting.hpp"
#include "recovery/routing/slot_ledger.hpp"

namespace irops::routing {

struct Departure {
  Time time;
  Time arrival;
  FlightId flight;

  auto operator<=>(const Departure&) const = default;
};

/// The flights of a draft with their times and tails, the slots that they use, and an index by route.
/// Changes since the last `commit` can be rolled back.
class Board {
 public:
  struct Change {
    FlightId flight;
    FlightPlan was;
  };

  /// With the fixed flights alone.
  explicit Board(const Setting& setting);

  /// The network's flights, and then the rows that added flights take.
  [[nodiscard]] const Table<FlightId, FlightTerms>& terms() const { return terms_; }
  [[nodiscard]] const Timetable& timetable() const { return timetable_; }
  [[nodiscard]] const FlightPlan& operator[](FlightId id) const { return timetable_[id]; }
  /// In order of time, as of the last `publish`.
  [[nodiscard]] std::span<const Departure> departures(AirportId origin, AirportId destination) const {
    return routes_(origin, destination);
  }
  /// Where flights from the airport go, or have gone.
  [[nodiscard]] const std::vector<AirportId>& destinations(AirportId origin) const { return destinations_[origin]; }
  [[nodiscard]] const SlotLedger& departure_slots(AirportId airport) const { return departure_slots_[airport]; }
  [[nodiscard]] const SlotLedger& arrival_slots(AirportId airport) const { return arrival_slots_[airport]; }

  /// A row for an added flight, which is not yet operated.
  [[nodiscard]] FlightId add(const FlightTerms& terms);
  /// The first departure from `departure` on with a slot at both ends. The flight is not operated now.
  [[nodiscard]] Time first_slot(FlightId id, Time departure) const;
  /// Takes the slots whether they are free or not.
  void set(FlightId id, const FlightPlan& plan);

  /// Brings the index up to date, and returns the flights that differ from the last commit.
  std::span<const Change> publish();
  [[nodiscard]] std::span<const Change> changes() const { return changes_; }
  void commit();
  void roll_back();

 private:
  void book(FlightId id, int count);
  void index(FlightId id, const FlightPlan& before, const FlightPlan& after);

  std::size_t scheduled_;
  Table<FlightId, FlightTerms> terms_;
  Timetable timetable_;
  Table<AirportId, SlotLedger> departure_slots_;
  Table<AirportId, SlotLedger> arrival_slots_;
  RouteTable<std::vector<Departure>> routes_;
  Table<AirportId, std::vector<AirportId>> destinations_;
  std::vector<Change> changes_;
  Table<FlightId, char> noted_;
  Legs spare_;  ///< The rows of added flights that are free.
  bool published_ = false;
};

}  // namespace irops::routing
