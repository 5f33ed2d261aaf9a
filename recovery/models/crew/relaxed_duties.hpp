#pragma once

#include <vector>

#include "pricing/duty_search.hpp"

namespace irops {

/// The solution of a crew model's relaxation, in the whole day's numbering. It warm-starts later models, and shows
/// where a plan falls short and who could mend it.
struct RelaxedDuties {
  struct Duty {
    std::vector<DutyLeg> legs;
    double share = 0;
  };

  Table<FlightId, double> cover_duals;
  Table<CrewId, double> convexity_duals;  ///< The mean over a crew's duties of cost less cover duals.
  Table<CrewId, std::vector<Duty>> duties;
  Table<FlightId, std::vector<CrewId>> operators;

  [[nodiscard]] bool empty() const { return duties.empty(); }
};

}  // namespace irops
