#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <stdexcept>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"
#include "recovery/guidance.hpp"

// Public: the offline phase. See docs/learning.md.

namespace irops {

class Cluster;

struct LearnProgress {
  std::string stage;  ///< "scenarios", "classifiers", and so on.
  int done = 0;
  int total = 0;
  int resumed = 0;                     ///< Of those done, the ones that the work folder had.
  std::optional<double> seconds_left;  ///< In this stage.
};

/// What is left unset goes by the problem and the size of the network.
struct LearnOptions {
  std::filesystem::path work;  ///< Keeps each finished task, so that a second call does only what is missing.
  std::optional<int> scenarios;
  std::optional<double> scenario_work;  ///< The work limit of each.
  int hops = 2;
  std::optional<Minutes> separator;
  std::vector<double> time_limits;  ///< To calibrate for, in seconds on two cores.
  std::optional<int> calibration_days;
  int threads = 0;  ///< 0 is every core. It does not change the model.
  std::uint64_t seed = 0;
  const std::atomic<bool>* interrupt = nullptr;           ///< Once true, `learn` throws LearningInterrupted.
  std::function<void(const LearnProgress&)> on_progress;  ///< Called on the calling thread.
  Cluster* cluster = nullptr;                             ///< Internal: the other ranks of an MPI job.
};

class LearningInterrupted : public std::runtime_error {
 public:
  LearningInterrupted() : std::runtime_error("learning was interrupted; run it again to go on from there") {}
};

/// From a network and its past disruptions to a model. Throws InputError if the work folder cannot be used, and
/// std::invalid_argument for an empty history, options out of range, or a crew model of a network with no crews.
[[nodiscard]] LearnedModel learn(Problem problem, const Network& network, std::span<const Disruption> history,
                                 const LearnOptions& options);

/// A model for any network, from generated airlines. It takes `work`, `threads`, `seed` and the callbacks of the
/// options.
[[nodiscard]] LearnedModel learn_general(Problem problem, const LearnOptions& options);

}  // namespace irops
