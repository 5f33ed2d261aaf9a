#pragma once

#include <atomic>
#include <chrono>
#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "branching/plugins.hpp"
#include "branching/trace.hpp"
#include "instances/checker.hpp"

namespace irops {

struct Progress {
  double seconds = 0;
  std::string phase;  ///< A word or two, such as "schedule" or "crews".
  double cost = 0;    ///< Of the best legal plan so far.
  bool improved = false;
  std::optional<double> lower_bound;
  std::optional<double> gap;  ///< Between the bound and the best value of what it bounds, as a fraction.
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
};

[[nodiscard]] std::vector<std::string> method_names(Problem problem);

/// Recovers a day. For the crew problem the given rotations must have no gaps.
/// Throws std::invalid_argument for an unknown method or branching rule.
[[nodiscard]] SolveResult solve(Problem problem, const Network& network, const Disruption& disruption,
                                const SolveOptions& options);

/// The disruption with a rotation for every tail and the cancellations that those need: an input for the crew problem.
[[nodiscard]] Disruption solve_aircraft(const Network& network, const Disruption& disruption,
                                        const SolveOptions& options);

}  // namespace irops
