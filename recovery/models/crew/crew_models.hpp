#pragma once

#include "pricing/connection_limits.hpp"
#include "pricing/hold_costs.hpp"
#include "pricing/timing_slack.hpp"
#include "recovery/models/block_model.hpp"
#include "recovery/models/crew/relaxed_duties.hpp"

// The models of duties and departure times. Each costs what its scope does, and those on every crew and aircraft of the
// crew problem cost what the plan does.

namespace irops {

/// What a crew model is built from. All is of the whole day, and need last only until the model is built.
struct CrewSetting {
  const Day& day;
  const IndexedPlan& plan;
  const Fixings* fixings = nullptr;
  const ConnectionLimits& limits;  ///< May be empty.
  const RelaxedDuties& relaxed;    ///< A warm start; may be empty.
};

/// The cost of missing a row, or of breaking a duty outside the scope: more than call-outs for a whole duty.
[[nodiscard]] double crew_penalty(const Day& day);

/// Times alone. The plan's duties need not be legal: each is kept, or broken at `duty_break_cost`.
[[nodiscard]] std::unique_ptr<BlockModel> timing_model(const Day& day, const IndexedPlan& plan, Scope scope,
                                                       double duty_break_cost);

/// Duties at the plan's times, thesis (3.21) to (3.25). With `holds`, which have to outlive the model, duties may hold
/// flights at those costs, and then need retiming.
[[nodiscard]] std::unique_ptr<BlockModel> duty_model(const CrewSetting& setting, Scope scope, const HoldCosts* holds);

/// Duties and times together, to the minute: thesis (2.1) to (2.14).
[[nodiscard]] std::unique_ptr<BlockModel> joint_model(const CrewSetting& setting, Scope scope);

/// The joint model priced for a bound at full size.
[[nodiscard]] std::unique_ptr<BlockModel> joint_relaxation(const CrewSetting& setting, Scope scope);

/// Adds the same duties to a model of the flights' times, whose pricing leaves `slacks`.
void add_bounding_duties(BlockModel& model, std::span<const TimingSlack> slacks);

}  // namespace irops
