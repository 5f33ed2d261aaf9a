#include "cli/wording.hpp"

#include <fmt/format.h>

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

std::string problem_name(Problem problem) {
  return problem == Problem::crew ? "crew" : "integrated";
}

StatusWording status_wording(SolveStatus status) {
  switch (status) {
    case SolveStatus::optimal:
      return {"optimal", "Proved optimal"};
    case SolveStatus::gap_reached:
      return {"gap_reached", "Reached the gap"};
    case SolveStatus::finished:
      return {"finished", "Finished the search"};
    case SolveStatus::time_limit:
      return {"time_limit", "Reached the time limit"};
    case SolveStatus::work_limit:
      return {"work_limit", "Reached the work limit"};
    case SolveStatus::interrupted:
      return {"interrupted", "Interrupted"};
  }
  throw std::logic_error("a solve status has no wording");
}

}  // namespace irops::cli
