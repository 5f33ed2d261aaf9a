#pragma once

#include <functional>
#include <string>
#include <vector>

#include "recovery/steps/search_state.hpp"

namespace irops {

/// Something that a method does with a part of its budget. One with a name is reported, with its gain, time and work.
/// One without is made of other steps.
struct Step {
  std::string name;
  std::function<void(SearchState&, const branching::Budget&)> work;
  enum class Runs {
    while_searching,  ///< Not once the budget is spent, or the plan is good enough.
    while_in_time,
    always,  ///< It takes next to no time.
  };
  Runs runs = Runs::while_searching;

  void run(SearchState& state, const branching::Budget& budget) const;
};

/// A step's claim on a budget. Lengths are in turns: see `SearchTuning`.
struct Claim {
  double weight = 1;
  double most = branching::kInfinity;  ///< More gains little.
  double least = 0;                    ///< Less is worthless, and the step is left out.
  double floor = 0;                    ///< Under a short limit, it gets this much before the weights count.
  bool takes_leftovers = false;        ///< It is never left out, but nothing is saved for it below `least`.
};

/// For a step that always runs.
inline constexpr Claim kInstant{.weight = 0, .most = 0};

struct ClaimingStep {
  Step step;
  Claim claim = {};
};

/// What each claim gets of `turns`: in proportion to the weights, within its limits. One that is left out gets 0.
[[nodiscard]] std::vector<double> allowances(std::vector<Claim> claims, double turns);

/// Runs each step once. The time that one does not use goes to those after it.
[[nodiscard]] Step in_order(std::vector<ClaimingStep> steps);

struct RepeatedStep {
  Step step;
  double length = 1;  ///< Of one run, in turns.
  double least = 0;   ///< It does not start with less left than this.
};

/// Runs improving steps again and again. They share the time by their recent gain for each unit of it, and stop once
/// each has gained nothing `patience` times in a row. A gain under `negligible` of the objective counts as none.
[[nodiscard]] Step by_gain(std::vector<RepeatedStep> steps, int patience, double negligible = 2e-6);

/// Runs the step once for each crew position.
[[nodiscard]] Step by_position(Step step);

}  // namespace irops
