#pragma once

#include <string>

#include "cli/output/comparison_report.hpp"

namespace irops::cli {

/// Markdown, for each limit: every entrant's effort with its spread over the seeds, and a paired test against the
/// first.
[[nodiscard]] std::string paired_tables(const ComparisonReport& report);

}  // namespace irops::cli
