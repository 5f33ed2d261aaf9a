#include "cli/output/wording.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>
#include <stdexcept>

namespace irops::cli {

std::string grouped(double value) {
  constexpr std::size_t kGroup = 3;
  const double whole = std::round(value);
  std::string digits = fmt::format("{:.0f}", std::abs(whole));
  for (std::size_t end = digits.size(); end > kGroup; end -= kGroup) {
    digits.insert(end - kGroup, 1, ',');
  }
  return whole < 0 ? '-' + digits : digits;
}

std::string percent(double fraction) {
  return fmt::format("{:.2f}%", fraction * 100);
}

StatusWording status_wording(SolveStatus status) {
  switch (status) {
    case SolveStatus::optimal:
      return {status_name(status), "Proved optimal"};
    case SolveStatus::gap_reached:
      return {status_name(status), "Reached the gap"};
    case SolveStatus::finished:
      return {status_name(status), "Finished the search"};
    case SolveStatus::time_limit:
      return {status_name(status), "Reached the time limit"};
    case SolveStatus::work_limit:
      return {status_name(status), "Reached the work limit"};
    case SolveStatus::interrupted:
      return {status_name(status), "Interrupted"};
    case SolveStatus::node_limit:
      return {status_name(status), "Reached the node limit"};
    case SolveStatus::cutoff:
      return {status_name(status), "Proved that nothing beats the cutoff"};
  }
  throw std::logic_error("a solve status has no wording");
}

std::string outcome_name(branching::NodeOutcome outcome) {
  constexpr std::array kNames{"branched", "pruned", "solved", "infeasible", "unresolved", "open"};
  return kNames.at(index(outcome));
}

std::string decision_wording(const branching::Decision& decision) {
  const bool required = std::visit([](const auto& each) { return each.sense == branching::Sense::require; }, decision);
  if (const auto* follow_on = std::get_if<branching::FollowOn>(&decision)) {
    return fmt::format("task {} {} task {}", index(follow_on->second), required ? "follows" : "does not follow",
                       index(follow_on->first));
  }
  if (const auto* assignment = std::get_if<branching::Assignment>(&decision)) {
    return fmt::format("agent {} {} task {}", index(assignment->agent), required ? "covers" : "does not cover",
                       index(assignment->task));
  }
  if (const auto* together = std::get_if<branching::Together>(&decision)) {
    return fmt::format("tasks {} and {} {}", index(together->first), index(together->second),
                       required ? "together" : "apart");
  }
  const auto& timing = std::get<branching::Timing>(decision);
  return fmt::format("clock {} {} {}", index(timing.clock), required ? "by" : "after", timing.by);
}

}  // namespace irops::cli
