#pragma once

#include <functional>

#include "pricing/connection_limits.hpp"
#include "rulebook/crew_state.hpp"
#include "studies/export/export.hpp"

namespace irops {

/// Lists every duty that a crew could fly if each flight left at some time in its window.
class DutyEnumeration {
 public:
  /// `windows` has only the flights of `rotations`. It has to outlive this object.
  DutyEnumeration(const Day& day, const Table<AircraftId, Legs>& rotations, const Table<FlightId, Window>& windows,
                  const ExportOptions& options);

  /// Stops when `visit` returns false, and returns whether it came to the end. The empty duty is not listed.
  bool for_each(CrewId crew, const std::function<bool(const Legs&)>& visit) const;
  /// From random descents (Knuth, 1975), for a crew that has too many to count.
  [[nodiscard]] double estimate_count(CrewId crew) const;

 private:
  struct Partial {
    Legs legs;
    CrewState state;
    int changes = 0;
  };

  [[nodiscard]] std::vector<Partial> extensions(CrewId crew, const Partial& duty) const;
  bool descend(CrewId crew, const Partial& duty, const std::function<bool(const Legs&)>& visit) const;

  const Day& day_;
  const Table<FlightId, Window>& windows_;
  int max_changes_;
  ConnectionLimits limits_;
  Table<FlightId, FlightId> next_on_aircraft_;
  Table<AirportId, Legs> departures_;
};

}  // namespace irops
