#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <vector>

#include "instances/actions.hpp"
#include "instances/disruption.hpp"
#include "instances/input_error.hpp"
#include "instances/network.hpp"
#include "instances/plan.hpp"
#include "instances/read_options.hpp"

// The three folders of docs/formats.md. Every function here throws InputError, and changes nothing on disk if it does.

namespace irops {

/// Planned rotations and duties need not be legal: the solver repairs them.
[[nodiscard]] Network read_network(const std::filesystem::path& folder, const ReadOptions& options = {});

[[nodiscard]] Disruption read_disruption(const std::filesystem::path& folder, const Network& network,
                                         const ReadOptions& options = {});

[[nodiscard]] Plan read_plan(const std::filesystem::path& folder, const Network& network,
                             const ReadOptions& options = {});

/// Reads a plan that was made before flights were added to the network or taken out. The added ones fly as scheduled,
/// and the others are left out, with a warning for each kind. Any other difference is a mismatch.
[[nodiscard]] Plan read_start(const std::filesystem::path& folder, const Network& network,
                              const ReadOptions& options = {});

/// The text of a plan's summary.json. It is empty if there is none, since a plan is whole without.
[[nodiscard]] std::string read_summary(const std::filesystem::path& folder);

/// The crew problem takes rotations as given, so every flight that is not cancelled must be in just one, with no gaps.
/// The folders are those that were read; they give the error its file and line.
void require_flyable_rotations(const std::filesystem::path& network_folder,
                               const std::filesystem::path& disruption_folder, const Network& network,
                               const Disruption& disruption, const ReadOptions& options = {});

enum class FolderKind : std::uint8_t { network, disruption, plan };

/// Whether a folder of this kind could be written there now. It is cheap, so ask before a long solve.
void require_writable(const std::filesystem::path& folder, FolderKind kind);

// A folder is written whole or not at all. An earlier folder of the same kind is replaced, and files that are no part
// of the format stay. A folder of another kind is refused.

/// `notes` become comments in rules.toml.
void write_network(const std::filesystem::path& folder, const Network& network,
                   const std::vector<std::string>& notes = {});

void write_disruption(const std::filesystem::path& folder, const Network& network, const Disruption& disruption);

/// `summary` is the text of summary.json. Only a plan with `actions` gets an actions.csv, and only one with
/// `decisions`, which is that file's text, a decisions.json.
void write_plan(const std::filesystem::path& folder, const Network& network, const Plan& plan,
                const std::string& summary, const std::optional<std::vector<Action>>& actions = std::nullopt,
                const std::string& decisions = {});

}  // namespace irops
