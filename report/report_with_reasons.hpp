#pragma once

#include "report/plan_folder.hpp"
#include "report/report.hpp"

namespace irops {

/// The report of a plan whose folder says more: what it was re-planned from, and its alternatives. An alternative that
/// is not legal on this day is left out.
[[nodiscard]] std::string html_report(Problem problem, const Network& network, const Disruption& disruption,
                                      const Plan& plan, std::string_view summary, const Reasons& reasons,
                                      const std::vector<PlanRecord>& alternatives);

}  // namespace irops
