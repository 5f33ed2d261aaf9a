#pragma once

#include <bitset>

#include "instances/limits.hpp"
#include "rulebook/crew_state.hpp"

namespace irops {

/// One of the duties that a crew's flights fall into.
struct DutySpan {
  std::size_t begin = 0;  ///< Among the flights.
  std::size_t end = 0;
  Time report;
  Time deadline;  ///< For its last arrival.
};

/// At the timetable's times, or at the scheduled ones where it has none. The flights need not be legal.
[[nodiscard]] std::vector<DutySpan> split_at_rests(const Day& day, CrewId crew, const Legs& legs,
                                                   const Timetable& timetable = {});

/// What a crew can still fly of its flights at given times. A single duty ends before its first illegal leg. A pairing
/// passes over such legs, and goes on with any later one that the crew can take from where it is.
struct LegalPart {
  LegalPart(const Day& day, const Timetable& timetable, const Table<FlightId, FlightId>& next_on_aircraft, CrewId crew,
            const Legs& legs);

  [[nodiscard]] bool has(std::size_t leg) const { return leg < kept.size() && kept[leg]; }

  CrewState state;  ///< After the legs that are kept.
  std::bitset<kMaxCrewLegs> kept;
  bool whole = true;  ///< Only cancelled legs are left out.
};

}  // namespace irops
