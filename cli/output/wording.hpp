#pragma once

#include <optional>
#include <string>

#include "report/summary.hpp"

namespace irops::cli {

/// Rounded to a whole number, with commas between thousands.
[[nodiscard]] std::string grouped(double value);

[[nodiscard]] std::string percent(double fraction);

/// A gap of 100% or more comes of a bound that is not even of the cost's sign, and is not shown.
[[nodiscard]] inline bool says_little(std::optional<double> gap) {
  return gap >= 1.0;
}

struct StatusWording {
  std::string name;      ///< For scripts.
  std::string sentence;  ///< For people.
};

[[nodiscard]] StatusWording status_wording(SolveStatus status);

[[nodiscard]] std::string outcome_name(branching::NodeOutcome outcome);
[[nodiscard]] std::string decision_wording(const branching::Decision& decision);

}  // namespace irops::cli
