#pragma once

#include <nlohmann/json_fwd.hpp>

#include "report/reasons.hpp"

// The entries that several JSON documents share.

namespace irops {

[[nodiscard]] nlohmann::ordered_json action_entry(const Action& action);
/// `number` counts from 1.
[[nodiscard]] nlohmann::ordered_json decision_entry(const ExplainedDecision& decision, std::size_t number);
[[nodiscard]] nlohmann::ordered_json decision_entries(const std::vector<ExplainedDecision>& decisions);

}  // namespace irops
