#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "instances/disruption.hpp"
#include "instances/plan.hpp"

namespace irops::learning {

/// Each point's cluster, by k-means with k-means++ starts. Clusters are numbered from 0, and none is empty.
[[nodiscard]] std::vector<int> k_means(const std::vector<std::vector<double>>& points, int most_clusters,
                                       std::uint64_t seed);

/// `shift` plus a log-normal variable.
struct ShiftedLogNormal {
  double shift = 0;
  double mean_log = 0;
  double deviation_log = 0;

  /// `values` is not empty.
  [[nodiscard]] static ShiftedLogNormal fit(std::vector<double> values);
};

/// Makes up days like those of a history (thesis 2.3.2). Days fall into profiles by their delays at each airport, and
/// each profile has a distribution of delay for each route.
class ScenarioSampler {
 public:
  /// Both have to outlive the sampler. The history is not empty.
  ScenarioSampler(const Network& network, std::span<const Disruption> history, std::uint64_t seed);

  /// New delays, on the cancellations, outages and absences of a real day of the profile, and near its capacities.
  /// It has no rotations.
  [[nodiscard]] Disruption sample(std::uint64_t seed) const;
  /// A sample with further trouble: delays that strike some airports together for some hours, absences, and in the
  /// integrated problem outages and fewer slots at those airports.
  [[nodiscard]] Disruption stressed_sample(Problem problem, std::uint64_t seed) const;
  [[nodiscard]] int profile_count() const { return static_cast<int>(profiles_.size()); }

 private:
  struct Profile {
    Table<FlightId, ShiftedLogNormal> delays;
    double longest = 0;  ///< A log-normal's tail is endless, so a draw stops at the longest delay seen.
  };

  [[nodiscard]] Profile fit_profile(int profile) const;

  const Network& network_;
  std::span<const Disruption> history_;
  std::vector<int> profile_of_;
  std::vector<Profile> profiles_;
};

}  // namespace irops::learning
