#pragma once

#include <optional>
#include <string>

#include "recovery/solve.hpp"
#include "rulebook/day.hpp"

namespace irops {

/// The best legal plan of a solve, with its bound. Every plan passes the checker on its way in.
class Incumbent {
 public:
  /// Throws std::logic_error if `first` is not legal.
  Incumbent(Problem problem, const Day& day, const SolveOptions& options, Plan first);

  /// Returns whether the plan was legal, true to the past and of lower `objective`, and so was kept.
  bool offer(Plan plan);
  /// Takes a legal plan even if it is dearer, for a method that minimises something else.
  void adopt(Plan plan);
  /// On the cost in the crew problem, and on the schedule objective in the integrated one.
  void raise_bound(double bound);
  /// For a bound that holds only under fixed decisions, and that this plan beats by breaking them.
  void drop_bound_above_plan();
  void begin_phase(std::string phase);
  void report(bool improved = false);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }
  /// The cost, and in a re-plan what broken pins and changes add.
  [[nodiscard]] double objective() const { return verdict_.cost + surcharge_; }
  [[nodiscard]] bool keeps_pins() const { return keeps_pins_; }
  /// While a pin is broken the models' values include its penalty, and bound nothing that a user knows.
  [[nodiscard]] std::optional<double> bound() const { return keeps_pins_ ? bound_ : std::nullopt; }
  [[nodiscard]] std::optional<double> gap() const;
  [[nodiscard]] const std::vector<Progress>& trail() const { return trail_; }
  /// Whether the bound has reached the value that it bounds.
  [[nodiscard]] bool gap_closed() const;
  /// Whether the gap is within what was asked for, so that the search can stop.
  [[nodiscard]] bool good_enough() const;

 private:
  void take(Plan plan, Verdict verdict);
  [[nodiscard]] double bounded_value() const { return verdict_.schedule_objective.value_or(verdict_.cost); }

  Problem problem_;
  const Day& day_;
  const SolveOptions& options_;
  Plan plan_;
  Verdict verdict_;
  double surcharge_ = 0;
  bool keeps_pins_ = true;
  std::optional<double> bound_;
  std::string phase_ = "start";
  std::vector<Progress> trail_;
};

}  // namespace irops
