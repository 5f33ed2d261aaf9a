#pragma once

#include <optional>
#include <string>
#include <string_view>

#include "report/reasons.hpp"

// decisions.json. It keeps what cannot be found again from a plan alone: the start, the freeze and the pins.

namespace irops {

/// Of a plan, its cost and its disruption. It tells whether a decisions.json still speaks of them.
[[nodiscard]] std::string plan_fingerprint(const Disruption& disruption, const Plan& plan, double cost);

[[nodiscard]] std::string reasons_json(const Reasons& reasons, const std::string& fingerprint);

/// Nothing if the text is no decisions.json, or has another fingerprint than one that is given.
/// Its actions name their subjects, and have no ids.
[[nodiscard]] std::optional<Reasons> parse_reasons(std::string_view text, std::string_view fingerprint = {});

struct RecalledReasons {
  Reasons reasons;
  bool stale = false;  ///< There was a record, but of something else.
};

/// Those of `record`, which is the text of a decisions.json, if it is of this plan. Otherwise they are found afresh,
/// against the schedule.
[[nodiscard]] RecalledReasons recall_reasons(Problem problem, const Network& network, const Disruption& disruption,
                                             const Plan& plan, const Verdict& verdict, std::string_view record);

}  // namespace irops
