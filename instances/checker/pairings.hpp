#pragma once

#include <span>

#include "instances/checker/audit.hpp"

// How the checker reads one crew's flights: as duties, with rests between them.

namespace irops {

struct AuditedDuty {
  std::span<const FlightId> legs;  ///< Never empty.
  FlightId before_rest;            ///< The last leg of the duty before. Not valid for the first.
  Time report;
  Time scheduled_report;  ///< From which the duty is paid.
};

/// At the times of the plan, whose flights these have to be.
[[nodiscard]] std::vector<AuditedDuty> flown_duties(const Audit& audit, const Crew& crew, const Legs& legs);
/// The crew's planned flights, at their scheduled times.
[[nodiscard]] std::vector<AuditedDuty> planned_duties(const Audit& audit, const Crew& crew);

/// From the arrival before a rest to the departure after it.
[[nodiscard]] Minutes rest_and_briefing(const Rules& rules);

/// Each rest's length, and the limits on all of a crew's duties together.
void audit_rests(Audit& audit, const Crew& crew, std::span<const AuditedDuty> duties);
void audit_cumulative_limits(Audit& audit, const Crew& crew, std::span<const AuditedDuty> duties);

/// Scheduled block time, and what a slower cruise adds. Only the deadheads that crews.csv lists do not count.
[[nodiscard]] std::int64_t block_minutes(const Audit& audit, const Crew& crew, const AuditedDuty& duty);

/// Pay, hotels and the way home.
void charge_crew(Audit& audit, const Crew& crew, const Legs& legs);
void charge_split_teams(Audit& audit);

}  // namespace irops
