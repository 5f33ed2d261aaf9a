#pragma once

#include "recovery/methods/method.hpp"

// The methods that others are variants of. registry.cpp lists all.

namespace irops {

[[nodiscard]] Method joint_method();
[[nodiscard]] Method staged_method();
/// `joint` or `staged`, keeping what it fixes. For crews, it is the thesis's reduced problem (2.15) if it needs a
/// model.
[[nodiscard]] Method thesis_method(Problem problem, std::string_view name, Needs needs);
[[nodiscard]] Method ml_method(Problem problem);

/// The steps of `staged` on any estimate. With `bounds`, that is the rules' own.
[[nodiscard]] Step staged_steps(const Context& context, Estimate (*make)(const Context&), bool bounds);
/// The schedule and aircraft stages of `staged`, which leave their timetable in the draft.
[[nodiscard]] Step routing_steps(const Context& context);
/// Leaves each crew only the duties that the model has seen it take.
[[nodiscard]] Fixings with_usual_duties(Fixings fixings, const Evidence& evidence);

}  // namespace irops
