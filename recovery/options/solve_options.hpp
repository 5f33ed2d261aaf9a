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
#include "recovery/options/guidance.hpp"

// Public, through recovery/solve.hpp: what a solve is given, and what it returns.

namespace irops {

struct SearchTuning;

struct Progress {
  double seconds = 0;
  std::string phase;  ///< A word or two, such as "schedule" or "crews".
  double cost = 0;    ///< Of the best legal plan so far.
  bool improved = false;
  std::optional<double> lower_bound;  ///< On the cost. A bound on anything else is not given here.
  std::optional<double> gap;          ///< Between the two, as a fraction.
};

/// What a solve starts from and has to keep. Any of it may be left out. See docs/replanning.md.
struct Replanning {
  /// The plan in force. It need not be legal, but has to match the network. If it is legal and keeps the pins, the
  /// result costs no more.
  std::optional<Plan> start;
  std::optional<Time> now;  ///< What has left by then stays as it is, and nothing else leaves until after it.
  std::vector<Pin> pins;    ///< At most one for each flight.
  /// For each hold, tail, cancellation and duty that differs from `start` or the schedule. At 0, the integrated default
  /// takes the rules' prices, and the other methods none.
  double change_cost = 0;
  bool cost_alone = false;  ///< No change has a price: `--change-cost 0`.
  std::optional<int> max_changes;
  /// They fly what they do when delays run, and nothing else.
  std::vector<AircraftId> kept_aircraft;
  std::vector<CrewId> kept_crews;
  /// The `inputs` of the result that `start` came from. If they are this solve's too there is no news, and a legal
  /// start is returned as it is, unless `cost_alone` is set.
  std::string start_inputs;
  /// `now` only locks the start's decisions ahead of the clock, so the disruption may still delay those flights.
  bool not_yet_flown = false;

  [[nodiscard]] bool has_standing_plan() const { return start || change_cost > 0; }
  [[nodiscard]] bool restricts() const { return now || !pins.empty() || !kept_aircraft.empty() || !kept_crews.empty(); }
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
  branching::Trace trace;  ///< Sees every node of every tree, and every step of every dive.
  /// Adaptive connection times (thesis Algorithm 5): the crew connections wanted for each flight.
  std::optional<int> target_connections;
  const std::atomic<bool>* interrupt = nullptr;      ///< Once true, the best plan so far is returned.
  std::function<void(const Progress&)> on_progress;  ///< Called often, on the calling thread.
  Replanning replanning;                             ///< `solve_aircraft` ignores it.
  Guidance guidance;                                 ///< And this.
  bool robust = false;  ///< Prices the risk to each connection and duty limit, for the rules' forecast error.
  std::shared_ptr<const SearchTuning> tuning;  ///< From `load_tuning`. Null is the defaults.
  /// Holds back this share of what each airport capacity is short of normal. The result then has no bound.
  double capacity_error = 0;
  std::optional<int> node_limit;  ///< For each tree.
  std::optional<double> cutoff;   ///< The method `exact` seeks only what is cheaper.
};

/// Why the search ended. `optimal` is proved, of the value that `bound_on` names; `finished` means that every step had
/// the time that it wanted and stopped gaining, so that more time would not help. `cutoff` is a
/// proof that nothing is cheaper than the cutoff.
enum class SolveStatus { optimal, gap_reached, finished, time_limit, work_limit, interrupted, node_limit, cutoff };

/// All the runs of one step.
struct StepReport {
  std::string name;
  int runs = 0;
  double seconds = 0;
  double work = 0;
  double gain = 0;   ///< In what the search minimises: the cost, and the prices of changes and risk.
  int rejected = 0;  ///< Its plans that the checker found illegal. Any is a fault.
};

struct SolveResult {
  SolveStatus status = SolveStatus::finished;
  std::string method;
  Plan plan;
  Verdict verdict;  ///< The checker's, on `plan`.
  std::optional<double> lower_bound;
  std::string bound_on;  ///< What `lower_bound` bounds: "cost" or "schedule_objective".
  std::optional<double> gap;
  std::vector<Progress> progress;  ///< The cost and bound as they changed, thinned to a few hundred.
  /// The flights that had left in a re-plan's start, and that the disruption or a pin made it change all the same, and
  /// those that had not left there and now have.
  Legs revised;
  Predictions fixed;  ///< The decisions taken before the search, surest first, whether it kept them or not.
  std::size_t fixed_and_held = 0;  ///< How many of them `plan` obeys.
  bool bound_given_fixed = false;  ///< `lower_bound` holds only for the plans that obey them all.
  std::vector<StepReport> steps;
  double waiting_cost = 0;  ///< Of letting delays run on the plan in force.
  /// Cancellations, holds, flights on another aircraft and duties, against the plan in force.
  int changes = 0;
  std::string inputs;         ///< A fingerprint of the problem, the network and the disruption.
  bool no_news = false;       ///< The start was returned as it is: see `Replanning::start_inputs`.
  std::int64_t branched = 0;  ///< The branchings that the rule decided, in all trees and dives.
  std::optional<branching::TreeStatistics> main_tree;  ///< The last tree on the whole day, if there was one.
};

}  // namespace irops
