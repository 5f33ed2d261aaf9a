#pragma once

#include <optional>
#include <string>

#include "pricing/day.hpp"
#include "recovery/solve.hpp"

namespace irops {

/// The best legal plan of a solve, with its bound. Every plan passes the checker on its way in.
class Incumbent {
 public:
  /// Throws std::logic_error if `first` is not legal.
  Incumbent(Problem problem, const Day& day, const SolveOptions& options, Plan first);

  /// Returns whether the plan was legal and cheaper, and so was kept.
  bool offer(Plan plan);
  /// Takes a legal plan even if it is dearer, for a method that minimises something else.
  void adopt(Plan plan);
  /// On the cost in the crew problem, and on the schedule objective in the integrated one.
  void raise_bound(double bound);
  void begin_phase(std::string phase);
  void report(bool improved = false) const;

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }
  [[nodiscard]] std::optional<double> bound() const { return bound_; }
  [[nodiscard]] std::optional<double> gap() const;
  /// Whether the bound has reached the value that it bounds.
  [[nodiscard]] bool gap_closed() const;
  /// Whether the gap is within what was asked for, so that the search can stop.
  [[nodiscard]] bool good_enough() const;

 private:
  [[nodiscard]] double bounded_value() const { return verdict_.schedule_objective.value_or(verdict_.cost); }

  Problem problem_;
  const Day& day_;
  const SolveOptions& options_;
  Plan plan_;
  Verdict verdict_;
  std::optional<double> bound_;
  std::string phase_ = "start";
};

}  // namespace irops
