#pragma once

#include <string>
#include <string_view>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"

namespace irops {

/// Every report starts with this, which tells it from a page of the user's own.
inline constexpr std::string_view kReportBeginning = "<!doctype html>\n<!-- irops report -->\n";

/// One page with its data, style and scripts. The plan has to match the network, and need not be legal.
/// `summary` is the text of its summary.json, and is left out if it is not of this plan.
[[nodiscard]] std::string html_report(Problem problem, const Network& network, const Disruption& disruption,
                                      const Plan& plan, std::string_view summary);

}  // namespace irops
