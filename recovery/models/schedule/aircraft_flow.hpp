#pragma once

#include <vector>

#include "recovery/models/block_model.hpp"
#include "recovery/plan/dispatch.hpp"

namespace irops {

/// The aircraft's side of the schedule model: each fleet's stock at each airport stays at or above zero, thesis (3.8),
/// by lazy running rows. At the day's end each want takes an aircraft out of a stock, or pays for going unmet.
class AircraftFlow final : public Block {
 public:
  /// Aircraft outside the scope keep their flights in `whole_plan`, and meet what wants they can.
  AircraftFlow(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
               const IndexedPlan& whole_plan, Grouping grouping, double row_scale);

  [[nodiscard]] const Fleets& fleets() const { return fleets_; }
  [[nodiscard]] branching::Resource stock(FleetId fleet, AirportId airport) const {
    return stocks_[fleet.index() * airport_count_ + airport.index()];
  }
  void separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const override;
  /// What the largest columns of the wants and rejoining aircraft do.
  [[nodiscard]] std::vector<Handover> handovers(const branching::FractionalSolution& solution) const;
  /// Of the fleets' positions and maintenance.
  [[nodiscard]] double cost(const Plan& plan) const override;

 private:
  struct Wants {
    FamilyId family;
    AirportId airport;
    std::vector<Time> due;
  };

  void find_open_wants(const Reduction& reduction, const IndexedPlan& whole_plan);
  void add_want(const Wants& wants, Time due, branching::Formulation& formulation) const;
  void add_maintenance(FleetId fleet, branching::Formulation& formulation) const;
  void add_rejoining(FleetId fleet, branching::Formulation& formulation) const;
  [[nodiscard]] branching::Use parking(FleetId fleet, AirportId airport, Time due) const;
  [[nodiscard]] bool needs_maintenance(FleetId fleet) const;

  const Day& day_;
  const TimedFlights& timed_;
  Fleets fleets_;
  int airport_count_;
  double row_scale_;
  Resources stocks_;
  Subproblems subproblems_;
  std::vector<std::vector<branching::Tick>> supplies_;  ///< By stock, when its aircraft become available, in order.
  std::vector<Wants> wants_;
};

}  // namespace irops
