#pragma once

#include "recovery/options/solve_options.hpp"

namespace irops {

/// The solver's tolerances and scales suit costs of about the size of the default rules' dollars. Costs in a far
/// larger or smaller unit are solved in one of that size. It differs by a power of two, so nothing is rounded.
class CostUnit {
 public:
  explicit CostUnit(const Network& network);

  [[nodiscard]] bool is_the_users() const { return factor_ == 1; }
  [[nodiscard]] Network converted(Network network) const;
  /// Their callbacks still report in the user's unit.
  [[nodiscard]] SolveOptions converted(SolveOptions options) const;
  /// All but the verdict.
  void convert_back(SolveResult& result) const;

 private:
  [[nodiscard]] Progress for_user(Progress progress) const;

  double factor_ = 1;
};

}  // namespace irops
