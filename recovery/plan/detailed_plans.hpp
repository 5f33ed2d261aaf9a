#pragma once

#include "recovery/plan/waiting.hpp"
#include "recovery/routing/setting.hpp"

// The plans of a day that has details: see instances/features.hpp.

namespace irops {

/// `let_delays_run` for such a day. It also cancels the flights that keep an aircraft from its maintenance.
[[nodiscard]] Plan let_delays_run_in_detail(const Day& day, const Plan& wanted, const WaitingOptions& options);

/// As much of the plan as can be flown and crewed, with its passengers seated and its operators named.
[[nodiscard]] Plan flyable_part(const routing::Setting& setting, const Plan& wanted);

/// Names the operators, unless crews fly added flights.
void name_known_operators(const Day& day, Plan& plan);

/// The same. Where a flight then has none and no call-out, it is `flyable_part`.
[[nodiscard]] Plan with_operators(const routing::Setting& setting, Plan plan);

/// Without the added flights that the day's network lacks, for code that looks every flight up there.
[[nodiscard]] Plan known_part(const Day& day, Plan plan);

}  // namespace irops
