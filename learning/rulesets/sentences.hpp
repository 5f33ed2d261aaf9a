#pragma once

#include "instances/read_options.hpp"
#include "instances/tables/source.hpp"
#include "learning/rulesets/ruleset.hpp"

// A ruleset as plain sentences. docs/rules.md has the grammar.

namespace irops::learning {

inline constexpr std::string_view kRulesetHeading = "# Rules of thumb";

/// Throws InputError.
[[nodiscard]] Ruleset read_ruleset(const Source& source, const ReadOptions& options = {});
[[nodiscard]] std::string format_ruleset(const Ruleset& ruleset);
/// Its numeric thresholds, as a variation would list them.
[[nodiscard]] std::string format_thresholds(const Ruleset& ruleset);

}  // namespace irops::learning
