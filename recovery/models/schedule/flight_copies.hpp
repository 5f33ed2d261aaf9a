#pragma once

#include "branching/search.hpp"
#include "pricing/copy_search.hpp"
#include "recovery/models/journey_rows.hpp"
#include "recovery/models/schedule/aircraft_flow.hpp"
#include "recovery/models/schedule/cabins.hpp"
#include "recovery/models/schedule/capacity_rows.hpp"
#include "recovery/models/schedule/estimate.hpp"

namespace irops {

/// Where one schedule model's relaxation ended, for another of the same scope to start from.
struct ScheduleStart {
  std::vector<branching::Column> columns;
  std::vector<branching::Row> rows;

  ScheduleStart() = default;
  explicit ScheduleStart(const branching::Root& root);
};

/// A flight's columns: its copies, priced at any minute and in any fleet, and its cancellation. An agent is a fleet.
class FlightCopies final : public Block {
 public:
  FlightCopies(const Reduction& reduction, branching::Formulation& formulation, const Estimate& estimate,
               const TimedFlights& timed, const JourneyRows& journeys, const AircraftFlow& flow,
               const CapacityRows& capacities, Cabins* cabins);

  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  /// Dispatches each flight's largest column, which always gives a legal timetable.
  void round(const branching::FractionalSolution& solution, Plan& plan) const override;
  [[nodiscard]] double cost(const Plan& plan) const override;

  void start_from(const ScheduleStart& start, branching::Formulation& formulation) const;
  /// Puts each open flight of `whole` at its likeliest time, on an aircraft of its likeliest fleet. The result need not
  /// be flyable.
  void sketch(const branching::FractionalSolution& solution, Timetable& whole) const;

  // What the duals say of the copies that the reduction leaves out. Ids are original.

  /// The flights with a copy beyond their delay limit whose reduced cost is under `below`.
  [[nodiscard]] Legs pressing_on_limits(const branching::Prices& duals, double below) const;
  /// Of an open flight on an aircraft outside the scope. Nothing for a flight that is not open.
  [[nodiscard]] std::optional<double> reduced_cost(const branching::Prices& duals, FlightId original, AircraftId tail,
                                                   Time departure) const;

 private:
  struct SharedDuals;
  struct Workspace;
  struct FleetCopy {
    FlightCopy copy;
    FleetId fleet;
  };

  [[nodiscard]] SharedDuals shared_duals(const branching::Prices& duals) const;
  [[nodiscard]] FleetCopy cheapest_copy(int position, const branching::Prices& duals,
                                        const branching::Decisions& decisions, Window window, const SharedDuals& shared,
                                        Workspace& workspace) const;
  [[nodiscard]] std::vector<Intent> intents_of(const branching::FractionalSolution& solution) const;
  [[nodiscard]] branching::Column copy_column(int position, FleetId fleet, Time departure, Time arrival,
                                              const branching::Prices* duals = nullptr) const;
  [[nodiscard]] branching::Column cancellation_column(int position) const;
  [[nodiscard]] branching::Agent cancellation_agent() const {
    return branching::Agent{static_cast<int>(fleets_.size())};
  }

  /// Where duties cover the flights too, decisions on tasks are theirs, and a cancellation is told by its arrival.
  [[nodiscard]] bool covers_tasks() const { return reduction_.scope().crews.empty(); }
  [[nodiscard]] bool arrivals_are_clocks() const { return day_.speed_may_change() || !covers_tasks(); }
  [[nodiscard]] std::vector<branching::Visit> visits_of(FlightId flight) const;

  const Reduction& reduction_;
  const Day& day_;
  const Estimate& estimate_;
  const TimedFlights& timed_;
  const JourneyRows& journeys_;
  const AircraftFlow& flow_;
  const CapacityRows& capacities_;
  Cabins* cabins_;  ///< If not null, they cost the passengers in place of the journeys.
  const Fleets& fleets_;
  Table<AircraftId, FleetId> fleet_of_;
  Subproblems flights_;
  std::vector<Table<FleetId, double>> fleet_costs_;  ///< By timed flight.
};

}  // namespace irops
