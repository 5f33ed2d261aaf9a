#pragma once

#include "branching/search.hpp"
#include "pricing/copy_search.hpp"
#include "recovery/models/schedule/aircraft_flow.hpp"
#include "recovery/models/schedule/capacity_rows.hpp"
#include "recovery/models/schedule/estimate.hpp"
#include "recovery/plan/fixings.hpp"

namespace irops {

/// The part of a timetable that a schedule model may change.
struct ScheduleScope {
  Fleets fleets;
  Legs flights;  ///< All that the fleets fly, and any cancelled flights that they may take up.
  const Fixings* fixings = nullptr;
};

[[nodiscard]] ScheduleScope whole_schedule(const Day& day, Grouping grouping, const Fixings* fixings = nullptr);

/// Where one schedule model's relaxation ended, for another of the same scope to start from.
struct ScheduleStart {
  std::vector<branching::Column> columns;
  std::vector<branching::Row> rows;
};

/// The schedule stage, thesis (3.1) to (3.16), on any part of a legal timetable. A flight's columns are its copies,
/// priced at any minute, and its cancellation; an agent is a fleet.
/// Its cost is that of the part; for the whole schedule in exact fleets, that is the estimate's whole value.
class ScheduleModel final : public branching::Model {
 public:
  ScheduleModel(const Day& day, const Estimate& estimate, const Timetable& base, ScheduleScope scope);
  ScheduleModel(const ScheduleModel&) = delete;
  ScheduleModel& operator=(const ScheduleModel&) = delete;

  branching::Formulation formulate() override { return std::move(formulation_); }
  [[nodiscard]] std::vector<branching::Decision> fixed() const override { return {fixed_.begin(), fixed_.end()}; }
  /// Releases the delay limits of the flights that the solution cancels, or presses against their limit.
  bool release_fixed(const branching::FractionalSolution& solution) override;
  void price(const branching::PricingRequest& request, branching::PricingResult& result) override;
  std::vector<branching::Row> separate(const branching::FractionalSolution& solution) override;
  void round(const branching::FractionalSolution& solution) override;
  [[nodiscard]] double best_cost() const override { return best_cost_; }

  /// Call it before the search.
  void start_from(const ScheduleStart& start);
  [[nodiscard]] static ScheduleStart start_at(const branching::Root& root);
  /// Each flight at its likeliest time, on an aircraft of its likeliest fleet. It need not be flyable.
  [[nodiscard]] Timetable sketch(const branching::FractionalSolution& solution) const;

  /// Writes the best times and tails of the scope into `timetable`.
  void apply(Timetable& timetable) const;
  /// What the flights and journeys outside the scope add to the estimate, if the scope has every aircraft.
  [[nodiscard]] double cost_outside(const Estimate& estimate) const;

 private:
  struct SharedPrices;
  struct Workspace;

  [[nodiscard]] double fleet_cost(FlightId flight, FleetId fleet) const;
  [[nodiscard]] std::vector<Intent> intents_of(const branching::FractionalSolution& solution) const;
  void add_first_columns(const Timetable& base);
  void price_flight(int position, const branching::PricingRequest& request, const SharedPrices& shared,
                    Workspace& workspace, double& least, std::vector<branching::Column>& columns) const;
  [[nodiscard]] branching::Column copy_column(int position, FleetId fleet, Time departure, Time arrival) const;
  [[nodiscard]] branching::Column cancellation_column(int position) const;
  [[nodiscard]] branching::Agent cancellation_agent() const {
    return branching::Agent{static_cast<int>(fleets_.size())};
  }
  [[nodiscard]] double cost(const Timetable& timetable) const;

  const Day& day_;
  const Estimate& estimate_;
  Fleets fleets_;
  Table<AircraftId, FleetId> fleet_of_;
  std::pair<double, double> cancellation_costs_;
  branching::Formulation formulation_;
  TimedFlights timed_;
  Subproblems subproblems_;
  JourneyRows journeys_;
  AircraftFlow flow_;
  CapacityRows capacities_;
  std::vector<branching::Timing> fixed_;
  bool may_release_ = false;
  Timetable best_timetable_;
  double best_cost_ = 0;
};

}  // namespace irops
