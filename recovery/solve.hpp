#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include "branching/plugins.hpp"
#include "branching/trace.hpp"
#include "instances/checker.hpp"
#include "instances/pins.hpp"
#include "recovery/guidance.hpp"

namespace irops {

struct Progress {
  double seconds = 0;
  std::string phase;  ///< A word or two, such as "schedule" or "crews".
  double cost = 0;    ///< Of the best legal plan so far.
  bool improved = false;
  std::optional<double> lower_bound;
  std::optional<double> gap;  ///< Between the bound and the best value of what it bounds, as a fraction.
};

/// What a solve starts from and has to keep. Any of it may be left out. See docs/replanning.md.
struct Replanning {
  /// The plan in force. It need not be legal, but has to match the network. If it is legal and keeps the pins, the
  /// result costs no more.
  std::optional<Plan> start;
  std::optional<Time> now;  ///< What has left by then stays as it is, and nothing else leaves until after it.
  std::vector<Pin> pins;    ///< At most one for each flight.
  double change_cost = 0;   ///< For each time, tail, cancellation and duty that differs from `start` or the schedule.

  [[nodiscard]] bool has_standing_plan() const { return start || change_cost > 0; }
  [[nodiscard]] bool restricts() const { return now || !pins.empty(); }
};

/// Pins that cannot all hold, or for which the search found no plan. `what()` has a line for each.
class PinConflict : public std::runtime_error {
 public:
  struct Fault {
    Pin pin;
    std::string reason;
  };

  PinConflict(const Network& network, std::vector<Fault> faults);

  [[nodiscard]] const std::vector<Fault>& faults() const { return faults_; }

 private:
  std::vector<Fault> faults_;
};

struct SolveOptions {
  /// When the time limit began, so that reading the input counts against it.
  std::chrono::steady_clock::time_point started = std::chrono::steady_clock::now();
  double time_limit = 60;  ///< Seconds until `solve` has returned; a caller keeps back what it needs for writing.
  /// Replaces the clock by a count of work, so that a seed gives one plan on any number of threads.
  /// A unit is about a second on one core.
  std::optional<double> work_limit;
  int threads = 0;  ///< 0 is every core.
  std::uint64_t seed = 0;
  double gap = 0;
  std::string method;  ///< One of `method_names`; empty is the first.
  branching::Strategy strategy;
  branching::Trace trace;  ///< Sees every node of every tree: the whole model's, and the neighbourhoods'.
  /// Adaptive connection times (thesis Algorithm 5): the crew connections wanted for each flight.
  std::optional<int> target_connections;
  const std::atomic<bool>* interrupt = nullptr;      ///< Once true, the best plan so far is returned.
  std::function<void(const Progress&)> on_progress;  ///< Called often, on the calling thread.
  Replanning replanning;                             ///< `solve_aircraft` ignores it.
  Guidance guidance;                                 ///< And this.
};

/// Why the search ended. `optimal` is proved, of the value that `bound_on` names; `finished` means that the method had
/// nothing left to try.
enum class SolveStatus { optimal, gap_reached, finished, time_limit, work_limit, interrupted };

struct SolveResult {
  SolveStatus status = SolveStatus::finished;
  std::string method;
  Plan plan;
  Verdict verdict;  ///< The checker's, on `plan`.
  std::optional<double> lower_bound;
  std::string bound_on;  ///< What `lower_bound` bounds: "cost" or "schedule_objective".
  std::optional<double> gap;
  std::vector<Progress> progress;  ///< The cost and bound as they changed, thinned to a few hundred.
  /// The flights that had left in a re-plan's start, and that the disruption or a pin made it change all the same.
  Legs revised;
  Predictions fixed;  ///< The decisions taken before the search, surest first, whether it kept them or not.
  std::size_t fixed_and_held = 0;  ///< How many of them `plan` obeys.
  bool bound_given_fixed = false;  ///< `lower_bound` holds only for the plans that obey them all.
};

[[nodiscard]] std::vector<std::string> method_names(Problem problem);

/// Recovers a day. For the crew problem the given rotations must have no gaps.
/// Under a freeze or pins, the bound and `optimal` are of the plans that keep them.
/// Throws std::invalid_argument for an unknown method or branching rule, or guidance that does not suit the
/// method; and PinConflict.
[[nodiscard]] SolveResult solve(Problem problem, const Network& network, const Disruption& disruption,
                                const SolveOptions& options);

/// The legal plan that lets delays run, and in which crews fly what they can of their duties.
[[nodiscard]] Plan unrecovered_plan(Problem problem, const Network& network, const Disruption& disruption);

/// The disruption with a rotation for every tail and the cancellations that those need: an input for the crew problem.
[[nodiscard]] Disruption solve_aircraft(const Network& network, const Disruption& disruption,
                                        const SolveOptions& options);

}  // namespace irops
