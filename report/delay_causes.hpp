#pragma once

#include <cstdint>
#include <vector>

#include "rulebook/day.hpp"

namespace irops {

enum class CauseKind : std::uint8_t {
  disruption,  ///< Its earliest departure.
  aircraft,
  outage,
  crew,
  passengers,
  departure_capacity,
  arrival_capacity,
  choice,  ///< No rule or connection accounts for the rest of the wait.
};

/// Something that a flight could not have left before.
struct DelayCause {
  CauseKind kind = CauseKind::choice;
  Time until;
  FlightId inbound;  ///< The flight that brings the aircraft, crew or passengers, if one does.
  CrewId crew;
  int passengers = 0;
};

/// For each flight that leaves late, what it waited for, in order of time. The last ends at its departure, and each
/// keeps it longer than those before. Of two that end together, the kind that is listed first gets the blame.
[[nodiscard]] Table<FlightId, std::vector<DelayCause>> find_delay_causes(const Day& day, Problem problem,
                                                                         const Plan& plan);

}  // namespace irops
