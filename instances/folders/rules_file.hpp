#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "instances/rules.hpp"
#include "instances/tables/diagnostics.hpp"
#include "instances/tables/source.hpp"

namespace irops {

inline constexpr std::string_view kRulesHeading = "# The rules that differ from the defaults of irops.\n";

[[nodiscard]] Rules read_rules(const Source& source, Diagnostics& diagnostics);

/// The text of rules.toml.
[[nodiscard]] std::string format_rules(const Rules& rules);

/// The rules that are costs or prices, always in one order.
[[nodiscard]] std::vector<double*> amounts_of_money(Rules& rules);

}  // namespace irops
