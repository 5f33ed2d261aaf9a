#pragma once

#include "cli/parameters/parameter.hpp"
#include "recovery/guidance.hpp"

namespace irops::cli {

/// The options that give a solve a model or rules of thumb.
class GuidanceParameters {
 public:
  /// Those that choose predictions, for a command that does not solve.
  [[nodiscard]] std::vector<Parameter> prediction_parameters();
  [[nodiscard]] std::vector<Parameter> parameters();
  /// Loads the files. Throws InputError.
  [[nodiscard]] Guidance read(const ReadOptions& options) const;

 private:
  std::filesystem::path model_file_;
  std::filesystem::path rules_file_;
  std::optional<double> itinerary_weight_;
  std::optional<double> duty_weight_;
  Guidance guidance_;
};

inline constexpr double kMostAlpha = 100;
inline constexpr int kMostSearches = 16;
inline constexpr int kMostSwapCandidates = 10'000;

}  // namespace irops::cli
