#pragma once

#include <string>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"

namespace irops {

/// A day without what the thesis's formulations have no rows for.
struct ExportedDay {
  Network network;
  Disruption disruption;
  std::string left_out;  ///< A sentence that names it. Empty if the day is whole.
};

[[nodiscard]] ExportedDay exported_day(Problem problem, const Network& network, const Disruption& disruption);

}  // namespace irops
