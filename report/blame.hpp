#pragma once

#include <compare>
#include <cstdint>
#include <string>
#include <vector>

#include "report/delay_causes.hpp"

namespace irops {

enum class RootKind : std::uint8_t { none, delay, late_start, cancellation, closure, congestion, outage, absence, pin };

/// One fact of the disruption, or a pin.
struct Root {
  RootKind kind = RootKind::none;
  int subject = -1;  ///< The position of a flight, an airport, an aircraft or a crew, as the kind has it.

  [[nodiscard]] bool found() const { return kind != RootKind::none; }
  auto operator<=>(const Root&) const = default;
};

/// "DEN is shut". It has no time of day, and so reads the same in any zone.
[[nodiscard]] std::string root_words(const Day& day, Root root);

/// Follows the trouble of each flight of a plan back along aircraft, crews and passengers, to where it began.
class Blame {
 public:
  /// Both have to outlive it.
  Blame(const Day& day, const Plan& plan);

  /// Not found for a flight that is on time and crewed, or whose trouble is a matter of choice.
  [[nodiscard]] Root root(FlightId flight) const { return links_[flight].root; }
  /// How bad it is, in minutes of delay or their like.
  [[nodiscard]] Minutes harm(FlightId flight) const;
  /// Of these flights, the one with a root that is harmed most. Not valid if none has one.
  [[nodiscard]] FlightId worst(const Legs& flights) const;
  /// "DEN is shut, which hits F1, then F2 by its aircraft"
  [[nodiscard]] std::string story(FlightId flight) const;
  [[nodiscard]] const std::vector<DelayCause>& waits(FlightId flight) const { return waits_[flight]; }

 private:
  struct Link {
    Root root;
    FlightId from;  ///< The flight that passes the trouble on, if one does.
    CauseKind by = CauseKind::aircraft;
  };

  [[nodiscard]] Link passed_on(FlightId inbound, CauseKind by) const;
  [[nodiscard]] Root limit_at(AirportId airport, Time from, Time to) const;
  [[nodiscard]] Link of_wait(FlightId id, const DelayCause& wait) const;
  [[nodiscard]] Link of_delay(FlightId id) const;
  [[nodiscard]] Link of_lost_crew(FlightId id) const;
  [[nodiscard]] Link of_cancellation(FlightId id, FlightId before) const;

  const Day& day_;
  const Plan& plan_;
  Table<FlightId, std::vector<DelayCause>> waits_;
  Table<FlightId, Link> links_;
  Table<AirportId, std::vector<Capacity>> limits_;
};

}  // namespace irops
