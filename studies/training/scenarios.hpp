#pragma once

#include "learning/prediction/database.hpp"
#include "studies/training/tasks.hpp"

namespace irops {

[[nodiscard]] double usual_scenario_work(Problem problem, const Network& network);

/// The options with their defaults filled in. Throws std::invalid_argument as `learn` does.
[[nodiscard]] LearnOptions settled_for(Problem problem, const Network& network, std::size_t history_days,
                                       LearnOptions options);

/// Whether the given rotations fly every flight that is not cancelled, with no gaps, as the crew problem needs.
[[nodiscard]] bool rotations_are_flyable(const Network& network, const Disruption& disruption);

/// A history, divided into the days to learn from and those kept apart for calibration.
class Scenarios {
 public:
  /// The options are settled, and all arguments outlive this.
  Scenarios(Problem problem, const Network& network, std::span<const Disruption> history, const LearnOptions& options);

  /// The solutions database (thesis 2.3.3 and 3.4.2): the worst real days, and then sampled ones.
  [[nodiscard]] std::vector<learning::SolvedDay> solve_all(const TaskRunner& runner);
  /// For the crew problem, they have flyable rotations.
  [[nodiscard]] std::vector<Disruption> calibration_days(const TaskRunner& runner) const;
  /// For the predictors: the worst real days, and then stressed samples of them. For the crew problem, they have
  /// flyable rotations.
  [[nodiscard]] std::vector<Disruption> lesson_days(const TaskRunner& runner) const;
  /// Of the database, once it is solved.
  [[nodiscard]] const std::string& key() const { return key_; }

 private:
  /// Recovers aircraft first where the crew problem needs it. A `work` of 0 does no more than that.
  [[nodiscard]] std::vector<std::string> solve_days(const TaskRunner& runner, const std::string& stage,
                                                    const std::vector<Disruption>& days, std::size_t real_days,
                                                    double work) const;

  Problem problem_;
  const Network& network_;
  const LearnOptions& options_;
  std::vector<Disruption> training_;  ///< The worst first.
  std::vector<Disruption> held_out_;
  std::string key_;
};

}  // namespace irops
