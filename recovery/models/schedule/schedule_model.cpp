#include "recovery/models/schedule/schedule_model.hpp"

#include <numeric>

namespace irops {
namespace {

/// What an aircraft and a slot are likely to be worth, as shares of what cancelling a flight breaks.
constexpr double kAircraftScaleShare = 0.05;
constexpr double kSlotScaleShare = 0.2;
constexpr double kLeastScheduleScale = 100;
/// An aircraft or a slot that does not exist could save the flights of a whole rotation.
constexpr double kCancellationsPerPenalty = 4;

/// The mean and the most that cancelling one open flight breaks. They give the duals their scale.
std::pair<double, double> cancellation_costs(const TimedFlights& timed, const std::vector<Journey>& journeys) {
  std::vector<double> costs(std::max(1, timed.count()), 0);
  for (const Journey& journey : journeys) {
    for (const FlightId flight : journey.legs) {
      if (timed.position[flight] >= 0) {
        costs[timed.position[flight]] += journey.break_cost;
      }
    }
  }
  return {std::accumulate(costs.begin(), costs.end(), 0.0) / static_cast<double>(costs.size()),
          std::ranges::max(costs)};
}

}  // namespace

std::unique_ptr<BlockModel> schedule_rows(const Day& day, const IndexedPlan& plan, Scope scope,
                                          const Estimate& estimate, Grouping grouping, const Fixings* fixings,
                                          double scale) {
  Legs touched = scope.fixed_flights;
  touched.insert(touched.end(), scope.flights.begin(), scope.flights.end());
  for (const AircraftId tail : scope.aircraft) {
    touched.insert(touched.end(), plan.rotations[tail].begin(), plan.rotations[tail].end());
  }
  std::vector<Journey> journeys = estimate.journeys_on(touched);
  for (const Journey& journey : journeys) {
    scope.fixed_flights.insert(scope.fixed_flights.end(), journey.legs.begin(), journey.legs.end());
  }
  std::erase_if(scope.flights, [&](FlightId flight) { return plan.plan.flights[flight].operated; });
  auto model = std::make_unique<BlockModel>(day, plan, std::move(scope), fixings);
  const Reduction& reduction = model->reduction();
  for (Journey& journey : journeys) {
    journey.legs = reduction.ids().flights.local(journey.legs);
  }

  Legs open = reduction.rotation_flights();
  open.insert(open.end(), reduction.scope().flights.begin(), reduction.scope().flights.end());
  std::erase_if(open, [&](FlightId flight) { return !reduction.day().open(flight); });
  std::ranges::sort(open);
  std::vector<Window> windows;
  for (const FlightId flight : open) {
    windows.push_back({reduction.day().earliest(flight), reduction.leave_by(flight)});
  }
  const auto& timed = model->add<TimedFlights>(std::move(open), std::move(windows), true);
  const auto [mean, most] = cancellation_costs(timed, journeys);
  const Objective& objective = day.objective();
  model->formulation().penalty =
      kCancellationsPerPenalty * (kLeastScheduleScale + scale * most + day.rules().cancellation_cost) +
      objective.positions(1, 1) + objective.missed_maintenance();
  model->add<JourneyRows>(timed, std::move(journeys));
  model->add<AircraftFlow>(timed, plan, grouping, kLeastScheduleScale + kAircraftScaleShare * scale * mean);
  model->add<CapacityRows>(timed, kLeastScheduleScale + kSlotScaleShare * scale * mean);
  return model;
}

void add_copies(BlockModel& model, const Estimate& estimate, Cabins* cabins) {
  model.add<FlightCopies>(estimate, model.block<TimedFlights>(), model.block<JourneyRows>(),
                          model.block<AircraftFlow>(), model.block<CapacityRows>(), cabins);
}

IndexedPlan indexed_timetable(const Day& day, Timetable timetable) {
  return {day, {std::move(timetable), Table<CrewId, Legs>(day.network().crews.size()), {}}};
}

Scope whole_schedule(const Day& day) {
  Scope scope{.aircraft = all_aircraft(day.network()), .flights = day.flyable()};
  for (const FlightId flight : day.network().flights.ids()) {
    scope.fixed_flights.push_back(flight);
  }
  return scope;
}

std::unique_ptr<BlockModel> schedule_model(const Day& day, const IndexedPlan& plan, Scope scope,
                                           const Estimate& estimate, Grouping grouping, const Fixings* fixings) {
  std::unique_ptr<BlockModel> model = schedule_rows(day, plan, std::move(scope), estimate, grouping, fixings, 1);
  add_copies(*model, estimate, nullptr);
  return model;
}

void apply_schedule(const BlockModel& model, Timetable& timetable) {
  Plan plan{std::move(timetable), {}, {}};
  model.apply(plan);
  timetable = std::move(plan.flights);
}

}  // namespace irops
