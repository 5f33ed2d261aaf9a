#include "cli/output/progress_log.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <utility>

#include "cli/output/wording.hpp"

namespace irops::cli {
namespace {

/// Gains come fast at first and slowly later, so lines thin out: a minute's search gives about 30.
constexpr double kPauseShareOfElapsed = 0.15;
constexpr double kShortestPauseSeconds = 0.25;
/// With nothing new to say, a line still shows that the search is alive.
constexpr double kLongestPauseSeconds = 5;

constexpr std::string_view kProgressColumns = "{:1} {:>7}  {:>13}  {:>13}  {:>7}  {}\n";

}  // namespace

std::string ProgressLog::report(const Progress& progress) {
  latest_ = progress;
  improved_ = improved_ || progress.improved;
  if (!shown_at_) {
    return fmt::format(kProgressColumns, "", "time", "best cost", "bound", "gap", "phase") + show_latest();
  }
  const double pause = improved_
                           ? std::clamp(*shown_at_ * kPauseShareOfElapsed, kShortestPauseSeconds, kLongestPauseSeconds)
                           : kLongestPauseSeconds;
  return progress.seconds >= *shown_at_ + pause ? show_latest() : "";
}

std::string ProgressLog::finish() {
  return improved_ ? show_latest() : "";
}

std::string ProgressLog::show_latest() {
  shown_at_ = latest_.seconds;
  return fmt::format(kProgressColumns, std::exchange(improved_, false) ? "*" : "",
                     fmt::format("{:.1f}s", latest_.seconds), grouped(latest_.cost),
                     latest_.lower_bound ? grouped(*latest_.lower_bound) : "-",
                     latest_.gap && !says_little(latest_.gap) ? percent(*latest_.gap) : "-", latest_.phase);
}

}  // namespace irops::cli
