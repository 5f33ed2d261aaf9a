#pragma once

#include <string>

#include "recovery/solve.hpp"

namespace irops::cli {

/// Rounded to a whole number, with commas between thousands.
[[nodiscard]] std::string grouped(double value);

[[nodiscard]] std::string percent(double fraction);

[[nodiscard]] std::string problem_name(Problem problem);

struct StatusWording {
  std::string name;      ///< For scripts.
  std::string sentence;  ///< For people.
};

[[nodiscard]] StatusWording status_wording(SolveStatus status);

}  // namespace irops::cli
