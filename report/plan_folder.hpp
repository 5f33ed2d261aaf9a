#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "instances/read_options.hpp"
#include "report/reasons.hpp"
#include "studies/alternatives.hpp"

// A plan with all that a solve writes beside it. Alternatives are plan folders in PLAN/alternatives.

namespace irops {

struct PlanRecord {
  std::string name;  ///< Of an alternative; empty for the main plan.
  Plan plan;
  std::string summary;             ///< The text of summary.json.
  std::string decisions;           ///< And of decisions.json.
  std::optional<Reasons> reasons;  ///< The same, for actions.csv. A plan that was read has none: it may be edited.
};

/// The main plan, and then each alternative. `nodes` are those of the main search.
[[nodiscard]] std::vector<PlanRecord> record_choices(Problem problem, const Network& network,
                                                     const Disruption& disruption, const SolveOptions& options,
                                                     const Choices& choices, std::int64_t nodes);

[[nodiscard]] std::filesystem::path alternative_folder(const std::filesystem::path& plan_folder, std::string_view name);

/// Writes one record, into the folder of the main plan or of its alternative. Throws InputError.
void write_record(const std::filesystem::path& plan_folder, const Network& network, const PlanRecord& record);

/// Removes the alternatives of an earlier solve, but for those of `records`. Files of the user's own stay.
/// Throws InputError.
void remove_stale_alternatives(const std::filesystem::path& plan_folder, const std::vector<PlanRecord>& records);

/// The text of a plan's decisions.json. It is empty if there is none.
[[nodiscard]] std::string read_decisions(const std::filesystem::path& plan_folder);

/// Those that the plan's summary lists. One that is gone, or has been replaced by another solve, gets a warning.
[[nodiscard]] std::vector<PlanRecord> read_alternatives(const std::filesystem::path& plan_folder,
                                                        const Network& network, const ReadOptions& options);

}  // namespace irops
