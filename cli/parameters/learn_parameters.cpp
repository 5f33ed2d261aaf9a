#include "cli/parameters/learn_parameters.hpp"

#include <fmt/core.h>

#include <cmath>
#include <cstdio>

namespace irops::cli {
namespace {

constexpr std::chrono::seconds kLearnLogInterval{10};
constexpr double kLeastScenarioWork = 1e-3;

std::string time_left(double seconds) {
  constexpr double kMinute = 60;
  return seconds < 2 * kMinute ? fmt::format("{:.0f} s", std::ceil(seconds))
                               : fmt::format("{:.0f} min", seconds / kMinute);
}

}  // namespace

void LearnLog::show(const LearnProgress& progress) {
  const auto now = std::chrono::steady_clock::now();
  const bool ended = progress.done == progress.total;
  if (std::exchange(stage_, progress.stage) == progress.stage && !ended && now - shown_at_ < kLearnLogInterval) {
    return;
  }
  shown_at_ = now;
  const std::string line = fmt::format(
      "{:<12}{:>6} of {}{}{}\n", progress.stage, progress.done, progress.total,
      progress.resumed > 0 ? fmt::format(", {} from the work folder", progress.resumed) : "",
      progress.seconds_left && !ended ? fmt::format(", about {} left", time_left(*progress.seconds_left)) : "");
  std::fputs(line.c_str(), stderr);
}

std::vector<Parameter> database_parameters(LearnOptions& options) {
  return {
      number("--scenarios N", "Days to solve: 500 for crews and 48 otherwise", options.scenarios, 4, kMostScenarios),
      number("--scenario-work UNITS", "The work limit of each; by default it goes with the network's size",
             options.scenario_work, kLeastScenarioWork, kLongestLimit),
      number("--calibration-days N", "Days kept apart to choose thresholds on: up to 4 by default",
             options.calibration_days, 1, kMostScenarios)};
}

}  // namespace irops::cli
