#pragma once

#include <chrono>

#include "cli/parameters/parameter.hpp"
#include "recovery/learn.hpp"

namespace irops::cli {

inline constexpr int kMostScenarios = 100'000;
inline constexpr int kMostHops = 10;
inline constexpr int kLongestSeparator = 24 * 60;

/// Turns the offline phase's many reports into a line every few seconds.
class LearnLog {
 public:
  void show(const LearnProgress& progress);

 private:
  std::string stage_;
  std::chrono::steady_clock::time_point shown_at_;
};

/// The options that decide the solutions database, so that every command that is given the same shares one.
[[nodiscard]] std::vector<Parameter> database_parameters(LearnOptions& options);

}  // namespace irops::cli
