#pragma once

#include <string>
#include <vector>

#include "report/reasons.hpp"

namespace irops {

/// A plan as one JSON document: the keys of `heading`, which is a JSON object such as a summary or a verdict, and then
/// `flights`, `duties`, `passengers`, `actions` and any `decisions`. The plan has no mismatches. docs/commands.md lists
/// the keys.
[[nodiscard]] std::string plan_document(const std::string& heading, const Network& network, const Plan& plan,
                                        const std::vector<Action>& actions,
                                        const std::vector<ExplainedDecision>* decisions = nullptr);

}  // namespace irops
