#pragma once

#include "recovery/plan/context.hpp"

namespace irops {

/// The passenger stage, thesis (3.26) to (3.30): new trips for the displaced, on the seats that booked passengers
/// leave. It starts from the plan's own moves, as far as they work. Returns what one more seat on each flight is worth.
Table<FlightId, double> rebook_passengers(const Context& context, Plan& plan, const branching::Budget& budget);

}  // namespace irops
