#pragma once

#include "cli/output/chart.hpp"
#include "learning/prediction/recovery_model.hpp"
#include "studies/comparison.hpp"

namespace irops::cli {

inline constexpr std::string_view kComparisonHeading = "# Comparison";
inline constexpr std::string_view kRunsHeading = "day,method,";

/// Every entrant's run at every limit on every day.
struct ComparisonReport {
  std::vector<std::string> days;
  std::vector<Entrant> entrants;
  Limits limits;
  std::vector<Run> runs;

  /// Markdown: the thesis's Tables 2.2, 2.6, 3.3 and 3.4, with the spread over days and the fixed decisions.
  [[nodiscard]] std::string tables() const;
  [[nodiscard]] std::string csv() const;
  [[nodiscard]] Chart cost_chart() const;
};

/// Each follow-on's best precision against its frequency in the database, as in the thesis's Figure 2-5.
[[nodiscard]] Chart precision_chart(const learning::RecoveryModel& model);

}  // namespace irops::cli
