#pragma once

#include <string>
#include <vector>

#include "studies/simulation.hpp"

namespace irops::cli {

struct DayOutcome {
  std::string name;
  std::vector<SimulatedDay> flown;  ///< One for each method.
  Yardsticks yardsticks;
};

/// Three tables: costs by day, mean costs by part, and realised over hindsight.
[[nodiscard]] std::string simulation_report(const std::vector<std::string>& methods,
                                            const std::vector<DayOutcome>& days);

}  // namespace irops::cli
