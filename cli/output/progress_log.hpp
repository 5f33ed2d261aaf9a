#pragma once

#include <optional>
#include <string>

#include "recovery/solve.hpp"

namespace irops::cli {

/// Turns the solver's many reports into a few lines with fixed columns. A star marks a new best plan.
class ProgressLog {
 public:
  /// The text to show for this report: empty for most, and with a heading for the first.
  [[nodiscard]] std::string report(const Progress& progress);

  /// The line for a best plan that was held back, if there is one.
  [[nodiscard]] std::string finish();

 private:
  [[nodiscard]] std::string show_latest();

  Progress latest_;
  std::optional<double> shown_at_;
  bool improved_ = false;
};

}  // namespace irops::cli
