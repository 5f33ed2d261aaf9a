#pragma once

#include <cstddef>
#include <string>

#include "report/reasons.hpp"
#include "rulebook/day.hpp"

// Reasons for a terminal, and for `irops explain plan --json`.

namespace irops {

/// What happened, and then at most `most` decisions with their actions where those are few. Choices come before what is
/// forced if there is no room for all.
[[nodiscard]] std::string describe_reasons(const Day& day, const Reasons& reasons, std::size_t most);
[[nodiscard]] std::string reasons_document(const Day& day, const Reasons& reasons, double cost);

/// "The plan costs $900, which is $100 less than letting delays run."
[[nodiscard]] std::string saving_sentence(double cost, double waiting_cost);

/// Why one flight of a legal plan is cancelled, late or on another aircraft.
[[nodiscard]] std::string describe_flight(const Day& day, const Plan& plan, const Reasons& reasons, FlightId flight);
[[nodiscard]] std::string flight_document(const Day& day, const Plan& plan, const Reasons& reasons, FlightId flight);

}  // namespace irops
