#pragma once

#include <optional>
#include <string>

#include "pricing/trip_search.hpp"
#include "recovery/options/solve_options.hpp"
#include "rulebook/day.hpp"

namespace irops {

/// What a method's bound is on.
enum class Bounded { cost, schedule_objective };

/// The best legal plan of a solve, with its bound. Every plan passes the checker on its way in.
class Incumbent {
 public:
  /// Throws std::logic_error if `first` is not legal.
  Incumbent(const Day& day, const SolveOptions& options, Plan first, Bounded bounded);

  /// Returns whether the plan was legal, within the commitments and of lower `objective`, and so was kept. One with
  /// flights that no call-out can be had for is mended first, so the plan that is kept may differ from it.
  bool offer(Plan plan) { return offer(std::move(plan), -kCent / 2); }
  /// The same for a plan with fewer changes, which need only be no worse.
  bool offer_simpler(Plan plan) { return offer(std::move(plan), kCent / 2); }
  /// Takes a legal plan even if it is dearer, for a method that minimises something else.
  void adopt(Plan plan);
  void raise_bound(double bound);
  /// For a bound that holds only under fixed decisions, and that this plan beats by breaking them.
  void drop_bound_above_plan();
  void begin_phase(std::string phase);
  void report(bool improved = false);

  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const Verdict& verdict() const { return verdict_; }
  /// The cost, and what changes, risk and broken pins add.
  [[nodiscard]] double objective() const { return verdict_.cost + steering_; }
  /// And has a crew for every flight that needs one and keeps all maintenance, which the first plan may not.
  [[nodiscard]] bool keeps_pins() const { return keeps_pins_; }
  /// The user's cap, or the first plan's changes if the disruption forces more than that.
  [[nodiscard]] std::optional<int> most_changes() const { return most_changes_; }
  /// How many plans the checker has found illegal. Any is a fault in the step that offered it.
  [[nodiscard]] int rejected() const { return rejected_; }
  /// It grows whenever the plan changes.
  [[nodiscard]] int revision() const { return revision_; }
  [[nodiscard]] Bounded bounded() const { return bounded_; }
  /// While a pin is broken the models' values include its penalty, and bound nothing that a user knows.
  [[nodiscard]] std::optional<double> bound() const { return keeps_pins_ ? bound_ : std::nullopt; }
  [[nodiscard]] std::optional<double> gap() const;
  [[nodiscard]] const std::vector<Progress>& trail() const { return trail_; }
  /// Whether the bound has reached the value that it bounds.
  [[nodiscard]] bool gap_closed() const;
  /// Whether the gap is within what was asked for, so that the search can stop.
  [[nodiscard]] bool good_enough() const;

 private:
  static constexpr double kCent = 0.01;

  bool offer(Plan plan, double allowance);
  bool offer_as_it_is(Plan plan, double allowance);
  [[nodiscard]] Verdict check(const Plan& plan) const;
  /// Marks the plan's past as the first plan's is. Nothing if the plan is illegal, or breaks a commitment that the
  /// present one keeps.
  [[nodiscard]] std::optional<Verdict> admit(Plan& plan);
  /// Pins and crews that the plan lacks, and maintenance that it misses, which are its verdict's only violations.
  [[nodiscard]] int broken(const Plan& plan, const Verdict& verdict) const;
  [[nodiscard]] double steering_of(const Plan& plan, const Verdict& verdict) const;
  [[nodiscard]] bool keeps_commitments(const Plan& plan, const Verdict& verdict) const;
  void take(Plan plan, Verdict verdict, double steering);
  [[nodiscard]] double bounded_value() const {
    return bounded_ == Bounded::cost ? verdict_.cost : verdict_.schedule_objective.value_or(verdict_.cost);
  }

  const Day& day_;
  const SolveOptions& options_;
  Bounded bounded_;
  std::optional<RouteMap> routes_;  ///< Only where call-outs are limited.
  Plan plan_;
  Verdict verdict_;
  double steering_ = 0;
  bool keeps_pins_ = true;
  /// Saving on changes is no reason to cost more than the first plan. Risk and pins are.
  std::optional<double> most_cost_;
  std::optional<int> most_changes_;
  int rejected_ = 0;
  int revision_ = 0;
  std::optional<double> bound_;
  std::string phase_ = "start";
  std::vector<Progress> trail_;
};

}  // namespace irops
