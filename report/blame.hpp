#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "report/delay_causes.hpp"

namespace irops {

enum class RootKind : std::uint8_t {
  none,
  delay,
  late_start,
  cancellation,
  closure,
  congestion,
  outage,
  absence,
  pin,
  movement,
  diversion
};

/// One fact of the disruption, or a pin.
struct Root {
  RootKind kind = RootKind::none;
  int subject = -1;  ///< The position of a flight, an airport, an aircraft or a crew, as the kind has it.

  [[nodiscard]] bool found() const { return kind != RootKind::none; }
  auto operator<=>(const Root&) const = default;
};

/// "DEN is shut". It has no time of day, and so reads the same in any zone.
[[nodiscard]] std::string root_words(const Day& day, Root root);

/// Whether an absence keeps the crew from this flight at its earliest time.
[[nodiscard]] bool is_absent_for(const Day& day, CrewId crew, FlightId flight);

/// Follows the trouble of each flight of a plan back along aircraft, crews and passengers, to where it began.
class Blame {
 public:
  /// The day and the plan have to outlive it. Where `delays_run` nothing waits by choice, so a wait with no other
  /// reason is for a slot that has since come free.
  Blame(const Day& day, const Plan& plan, bool delays_run = false);

  /// Not found for a flight that is on time and crewed, or whose trouble is a matter of choice.
  [[nodiscard]] Root root(FlightId flight) const { return links_[flight].root; }
  /// Of these flights, the one that its root harms most. Not valid if none has one.
  [[nodiscard]] FlightId worst(const Legs& flights) const;
  /// "DEN is shut, which hits F1, then F2 by its aircraft"
  [[nodiscard]] std::string story(FlightId flight) const;
  [[nodiscard]] const std::vector<DelayCause>& waits(FlightId flight) const { return waits_[flight]; }

 private:
  struct Link {
    Root root;
    FlightId from;  ///< The flight that passes the trouble on, if one does.
    CauseKind by = CauseKind::aircraft;
    Minutes share{0};  ///< How much of the flight's harm the root accounts for.
  };

  /// How bad it is, in minutes of delay or their like.
  [[nodiscard]] Minutes harm(FlightId flight) const;
  [[nodiscard]] Link passed_on(FlightId inbound, CauseKind by) const;
  [[nodiscard]] Root limit_at(AirportId airport, Time from, Time to) const;
  [[nodiscard]] Link of_wait(FlightId id, const DelayCause& wait) const;
  /// Of a flight that is diverted, goes on from a diversion, or has a movement. Not found for any other.
  [[nodiscard]] Link of_the_past(FlightId id) const;
  [[nodiscard]] Link of_delay(FlightId id) const;
  [[nodiscard]] Link of_lost_crew(FlightId id) const;
  [[nodiscard]] Link of_cancellation(FlightId id, FlightId before) const;

  const Day& day_;
  const Plan& plan_;
  bool delays_run_;
  Table<FlightId, std::vector<DelayCause>> waits_;
  Table<FlightId, Link> links_;
  Table<AirportId, std::vector<Capacity>> limits_;
};

}  // namespace irops
