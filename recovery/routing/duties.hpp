#pragma once

#include <span>
#include <utility>
#include <vector>

#include "recovery/routing/rotations.hpp"

namespace irops::routing {

/// What crews would cost if each flew as much of a given duty as it can. A flight that is left without a crew is
/// charged a share of a call-out, since the crew stage finds most of them something cheaper.
class Duties {
 public:
  /// The duties are those of `plan`, up to any flight that the network lacks. One that has only been cut back
  /// is taken whole, so that a restored flight finds its crew. The others have to outlive it.
  Duties(const Setting& setting, const Board& board, const Rotations& rotations, const Plan& plan, double share);

  void follow(std::span<const Board::Change> changes, std::span<const Reroute> reroutes);
  void commit();
  void roll_back();

  [[nodiscard]] double cost() const { return cost_; }
  /// What each crew can fly.
  [[nodiscard]] Table<CrewId, Legs> legal_parts() const;
  /// When the last of the flight's crews is ready for it.
  [[nodiscard]] Time crews_ready(FlightId id) const;

 private:
  /// The cost of the duty, and of the flights that it no longer covers. `legal` gets those that it can fly.
  [[nodiscard]] double price(CrewId crew, Legs* legal) const;
  [[nodiscard]] double uncovered(FlightId id, const FlightPlan& plan) const;
  /// Of its positions that no duty fills.
  [[nodiscard]] double unfilled(FlightId id, const FlightPlan& plan) const;

  const Day& day_;
  const Board& board_;
  const Rotations& rotations_;
  double share_;
  Table<CrewId, Legs> duties_;
  Table<CrewId, double> costs_;
  Table<FlightId, std::vector<CrewId>> aboard_;
  Table<PositionId, Table<FlightId, CrewId>> operators_;
  double cost_ = 0;
  std::vector<CrewId> affected_;
  std::vector<std::pair<CrewId, double>> saved_;
  double committed_cost_ = 0;
};

}  // namespace irops::routing
