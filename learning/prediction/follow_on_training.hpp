#pragma once

#include "learning/prediction/follow_on_features.hpp"
#include "learning/prediction/training.hpp"

namespace irops::learning {

/// Learns follow-ons from a database (thesis 2.3.4). Its arguments have to outlive it, and threads may share it.
class FollowOnTraining {
 public:
  FollowOnTraining(const Network& network, Database database);

  /// Those that are not rare, with no classifiers yet.
  [[nodiscard]] const std::vector<KnownFollowOn>& follow_ons() const { return follow_ons_; }
  /// The follow-on with classifiers on the delays within `hops` connections of it, if it is in the band.
  [[nodiscard]] KnownFollowOn trained(KnownFollowOn follow_on, int hops, std::uint64_t seed) const;
  /// Every duty that each crew has had, which is what (2.15) leaves. The thesis also removes those under 0.5% to 1.5%
  /// (A.9). Here that saves no time worth having, and a cut at 1% makes plans a tenth dearer.
  [[nodiscard]] std::vector<KnownCrew> crews() const;

  /// The candidates of all days, on the first `features` of those that name no flight. Quarter 0 is the whole day.
  [[nodiscard]] Examples pooled(std::size_t features, int quarter = 0) const;

 private:
  [[nodiscard]] Legs neighbourhood(const KnownFollowOn& follow_on, int hops) const;

  const Network& network_;
  Database database_;
  std::vector<FollowOnFeatures> features_;
  std::vector<Table<FlightId, FlightId>> next_;  ///< In each day's plan.
  std::vector<KnownFollowOn> follow_ons_;
  Table<FlightId, Legs> connected_;  ///< By a follow-on, either way.
};

}  // namespace irops::learning
