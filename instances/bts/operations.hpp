#pragma once

#include <optional>
#include <string>
#include <vector>

#include "instances/bts/records.hpp"

namespace irops::bts {

/// One real flight, with its times resolved to UTC.
struct Operation {
  Date date;
  int number = 0;
  std::string tail;  ///< Empty if not known.
  StationId origin;
  StationId destination;
  Time departure;  ///< Scheduled, as are the next three.
  Time arrival;
  LocalTime local_departure;
  LocalTime local_arrival;
  bool cancelled = false;
  Minutes departure_delay{0};
  std::optional<Minutes> arrival_delay;  ///< Not known for a cancelled flight, nor for many a diverted one.
};

/// The selected records, in the same order. A warning tells of the times that had to be repaired.
[[nodiscard]] std::vector<Operation> resolve_times(const Records& records, const Table<StationId, Airport>& airports,
                                                   const ReadOptions& options);

}  // namespace irops::bts
