#pragma once

#include <optional>
#include <span>
#include <vector>

#include "recovery/local_search/ripple.hpp"
#include "recovery/plan/sampling.hpp"

namespace irops {

/// Random edits of a draft. Each returns false if it found nothing to do or left the draft illegal.
class Edits {
 public:
  /// With `keep_times`, only tails change. With `focused`, edits begin only near what differs from the plan in force.
  Edits(Draft& draft, bool keep_times, bool focused = false);

  /// The same stream on an equal draft gives the same edit.
  [[nodiscard]] bool make_one(Random random, double most_delay_cost = std::numeric_limits<double>::infinity());
  /// A swap of aircraft that begins with this flight.
  [[nodiscard]] bool swap_at(FlightId flight, Random random);
  /// Notes anew where the draft's costs arise, so that edits go there.
  void refocus();
  /// How many flights the edits begin at.
  [[nodiscard]] int flights_in_focus() const { return flights_in_focus_; }

 private:
  /// A place in a rotation: before its leg at `position`, or after its last.
  struct Cut {
    AircraftId tail;
    int position = 0;
  };

  bool swap_aircraft();
  bool swap_with_another(FlightId flight);
  bool swap_back();
  /// The two aircraft swap from their cuts, for the rest of the day or until they meet again.
  bool swap_from(Cut first, Cut second);
  bool hurry();
  bool hold();
  bool change_speed();
  bool trade_slots();
  bool cancel();
  bool restore();
  bool rebook();

  [[nodiscard]] Table<FlightId, bool> find_focus() const;
  [[nodiscard]] Cut cut_before(FlightId flight) const;
  [[nodiscard]] AirportId airport_at(Cut cut) const;
  [[nodiscard]] std::optional<Cut> draw_cut(AirportId airport, Time time);
  [[nodiscard]] FlightId draw_near(const Legs& by_time, Time time);
  /// Sets the aircraft's rotation to its legs before `begin`, then `legs`, then its legs from `end`.
  bool splice(AircraftId tail, const Legs& own, int begin, int end, std::span<const FlightId> legs);
  void pull_into_free_slot(FlightId cancelled);

  Draft& draft_;
  const Day& day_;
  bool keep_times_;
  bool focused_;
  int flights_in_focus_ = 0;
  Random random_{0};
  Ripple ripple_;
  Table<AirportId, Legs> departures_;  ///< By time, as of the last refocus.
  Table<AirportId, Legs> arrivals_;
  Table<FlightId, Time> departure_keys_;
  Legs troubled_;  ///< Operated flights, the costlier ones more often.
  Legs cancelled_;
  Legs rerouted_;  ///< Flights on another aircraft, or after a new turn.
  Table<FlightId, FlightId> standing_previous_;
  std::vector<ItineraryId> displaced_;
  Legs first_legs_;
  Legs second_legs_;
  Legs spliced_;
};

}  // namespace irops
