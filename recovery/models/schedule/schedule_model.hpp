#pragma once

#include "recovery/models/schedule/flight_copies.hpp"

namespace irops {

/// A timetable with no duties, which is all that a schedule model needs of a plan.
[[nodiscard]] IndexedPlan indexed_timetable(const Day& day, Timetable timetable);

/// Every aircraft and flight. A model on it costs the estimate's whole value.
[[nodiscard]] Scope whole_schedule(const Day& day);

/// The schedule stage, thesis (3.1) to (3.16), on any part of a legal timetable. `estimate` has to outlive the model,
/// and `fixings` may be null.
[[nodiscard]] std::unique_ptr<BlockModel> schedule_model(const Day& day, const IndexedPlan& plan, Scope scope,
                                                         const Estimate& estimate, Grouping grouping,
                                                         const Fixings* fixings = nullptr);

/// Writes a schedule model's best times and tails into a timetable of the whole day.
void apply_schedule(const BlockModel& model, Timetable& timetable);

/// The two halves of `schedule_model`, for a model with blocks between them. A broken journey is expected to cost
/// `scale` times its estimate.
[[nodiscard]] std::unique_ptr<BlockModel> schedule_rows(const Day& day, const IndexedPlan& plan, Scope scope,
                                                        const Estimate& estimate, Grouping grouping,
                                                        const Fixings* fixings, double scale);
void add_copies(BlockModel& model, const Estimate& estimate, Cabins* cabins);

}  // namespace irops
