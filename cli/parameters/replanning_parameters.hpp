#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "cli/parameters/parameter.hpp"
#include "instances/input_error.hpp"
#include "instances/read_options.hpp"
#include "recovery/solve.hpp"

namespace irops::cli {

/// The options that make a solve a re-plan.
class ReplanningParameters {
 public:
  [[nodiscard]] std::vector<Parameter> parameters();
  /// Throws InputError or UsageError.
  [[nodiscard]] Replanning read(const Network& network, const ReadOptions& options) const;
  /// The conflict, with each pin at its line.
  [[nodiscard]] InputError as_input_error(const Network& network, const PinConflict& conflict) const;

 private:
  std::filesystem::path start_;
  std::optional<std::string> now_;
  std::filesystem::path pins_;
  std::optional<double> change_cost_;
  std::optional<int> max_changes_;
  std::vector<std::string> kept_aircraft_;
  std::vector<std::string> kept_crews_;
};

/// A plan that names just the network's flights, tails and crews. It need not be legal. Throws InputError.
[[nodiscard]] Plan read_matching_plan(const std::filesystem::path& folder, const Network& network,
                                      const ReadOptions& options);

/// The value of --now, if it was given. Throws UsageError.
[[nodiscard]] std::optional<Time> parse_now(const std::optional<std::string>& text);

}  // namespace irops::cli
