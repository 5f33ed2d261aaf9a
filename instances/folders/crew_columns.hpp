#pragma once

#include "instances/folders/names.hpp"

// The columns of positions.csv, and those of crews.csv that only Part 117's cumulative limits need.

namespace irops {

/// All but its name.
[[nodiscard]] Position read_position(TableReader& row);

/// A time with no zone is local to `airport`.
[[nodiscard]] RecentWork read_recent_work(TableReader& row, const AirportClocks& clocks, AirportId airport);

}  // namespace irops
