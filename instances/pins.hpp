#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "instances/plan.hpp"
#include "instances/read_options.hpp"

namespace irops {

/// What a controller has decided for one flight. Unless it is cancelled it must fly, and whatever is not given here is
/// left to the search.
struct Pin {
  FlightId flight;
  std::optional<Time> departure;
  AircraftId tail;
  CrewId crew;
  std::size_t line = 0;  ///< In its file, for messages.
  bool cancelled = false;

  [[nodiscard]] bool time_holds(const FlightPlan& plan) const {
    return cancelled ? !plan.operated : plan.operated && departure.value_or(plan.departure) == plan.departure;
  }
  [[nodiscard]] bool tail_holds(const FlightPlan& plan) const { return !tail.valid() || plan.tail == tail; }
  [[nodiscard]] bool holds(const FlightPlan& plan) const {
    return time_holds(plan) && tail_holds(plan) && (!crew.valid() || plan.crew == crew);
  }
};

/// Reads a table with the column flight, and any of status, departure, tail and crew. Throws InputError.
[[nodiscard]] std::vector<Pin> read_pins(const std::filesystem::path& file, const Network& network,
                                         const ReadOptions& options = {});

/// Such as: F12 at 2008-01-18T13:05Z on N401
[[nodiscard]] std::string describe(const Network& network, const Pin& pin);

}  // namespace irops
