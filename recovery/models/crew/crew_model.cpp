#include "recovery/models/crew/crew_model.hpp"

#include "pricing/rotation_timing.hpp"
#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

constexpr double kCalloutsPerPenalty = 5;
constexpr double kLeastCrewPenalty = 1e4;

CrewScope without_frozen_crews(CrewScope scope) {
  if (scope.fixings != nullptr && !scope.fixings->frozen.empty()) {
    std::erase_if(scope.crews, [&](CrewId crew) { return scope.fixings->frozen[crew]; });
  }
  return scope;
}

Legs flights_of(const CrewBase& base, const CrewScope& scope) {
  Legs flights;
  for (const AircraftId tail : scope.aircraft) {
    flights.insert(flights.end(), base.rotations[tail].begin(), base.rotations[tail].end());
  }
  return flights;
}

/// The crews outside the scope that ride a timed flight. Their duties have to stay legal.
std::vector<CrewId> bystanders(const CrewBase& base, const CrewScope& scope, const TimedFlights& timed) {
  Table<CrewId, bool> seen(base.plan.duties.size(), false);
  for (const CrewId crew : scope.crews) {
    seen[crew] = true;
  }
  std::vector<CrewId> crews;
  for (const FlightId flight : timed.flights) {
    for (const CrewId crew : base.aboard[flight]) {
      if (!seen[crew]) {
        seen[crew] = true;
        crews.push_back(crew);
      }
    }
  }
  return crews;
}

std::vector<Window> windows_of(const Day& day, const CrewBase& base, const CrewScope& scope) {
  std::vector<Window> windows;
  for (const AircraftId tail : scope.aircraft) {
    const std::vector<Window> own = rotation_windows(day, tail, base.rotations[tail]);
    windows.insert(windows.end(), own.begin(), own.end());
  }
  return windows;
}

std::vector<Journey> journeys_of(const Day& day, const CrewBase& base, const CrewScope& scope,
                                 const TimedFlights& timed) {
  std::vector<ItineraryId> itineraries;
  for (const FlightId flight : timed.flights) {
    itineraries.insert(itineraries.end(), day.itineraries(flight).begin(), day.itineraries(flight).end());
  }
  std::sort(itineraries.begin(), itineraries.end());
  itineraries.erase(std::unique(itineraries.begin(), itineraries.end()), itineraries.end());
  std::vector<Journey> journeys;
  for (const ItineraryId id : itineraries) {
    const Itinerary& itinerary = day.network().itineraries[id];
    if (std::all_of(itinerary.flights.begin(), itinerary.flights.end(),
                    [&](FlightId flight) { return base.plan.flights[flight].operated; })) {
      journeys.push_back(itinerary_journey(day, itinerary.flights, itinerary.passengers));
    }
  }
  for (const CrewId crew : bystanders(base, scope, timed)) {
    journeys.push_back(duty_journey(day, crew, base.plan.duties[crew], base.next_on_aircraft));
    journeys.back().break_cost = scope.duty_break_cost.value_or(crew_penalty(day));
  }
  return journeys;
}

}  // namespace

double crew_penalty(const Day& day) {
  const Rules& rules = day.rules();
  const double callout = day.callout_rate() * rules.minimum_paid_minutes.count() + rules.crew_transfer_cost;
  return std::max(kLeastCrewPenalty, kCalloutsPerPenalty * callout);
}

CrewModel::CrewModel(const Day& day, const CrewBase& base, CrewScope scope)
    : day_(day),
      scope_(without_frozen_crews(std::move(scope))),
      timed_(formulation_, flights_of(base, scope_), base.plan.flights.size()),
      windows_(windows_of(day, base, scope_)),
      journeys_(day, base.plan.flights, timed_, journeys_of(day, base, scope_, timed_), formulation_),
      time_links_(timed_, windows_, formulation_),
      rotations_(day, base, scope_, timed_, windows_, journeys_, formulation_),
      duties_(day, base, scope_, timed_, windows_, time_links_, formulation_),
      best_timetable_(base.plan.flights) {
  formulation_.task_count = static_cast<int>(base.plan.flights.size());
  formulation_.clock_count = timed_.count();
  formulation_.penalty = crew_penalty(day);
  formulation_.stabilise_duals = !scope_.crews.empty();
  for (const CrewId crew : scope_.crews) {
    best_duties_.push_back({base.plan.duties[crew], duty_cost(day, base.plan.flights, crew, base.plan.duties[crew])});
  }
  best_cost_ = cost(best_timetable_, best_duties_);
}

double CrewModel::cost(const Timetable& timetable, const std::vector<DutyColumns::Choice>& duties) const {
  double total = journeys_.cost(timetable) + duties_.cost(timetable, duties);
  for (const FlightId flight : timed_.flights) {
    total += day_.speed_cost(day_.arrival(flight, timetable[flight].departure) - timetable[flight].arrival) +
             day_.cost_of_retiming(flight, timetable[flight].departure);
  }
  return total;
}

void CrewModel::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  rotations_.price(request, result);
  duties_.price(request, rotations_.slacks(), result);
}

std::vector<branching::Row> CrewModel::separate(const branching::FractionalSolution& solution) {
  std::vector<branching::Row> rows;
  journeys_.separate(solution, rows);
  time_links_.separate(solution, rows);
  return rows;
}

void CrewModel::round(const branching::FractionalSolution& solution) {
  Timetable timetable = best_timetable_;
  rotations_.round(solution, timetable);
  std::vector<DutyColumns::Choice> duties = duties_.round(solution, timetable);
  if (const double total = cost(timetable, duties); total < best_cost_) {
    best_cost_ = total;
    best_timetable_ = std::move(timetable);
    best_duties_ = std::move(duties);
  }
}

void CrewModel::apply(Plan& plan) const {
  for (const FlightId flight : timed_.flights) {
    plan.flights[flight] = best_timetable_[flight];
  }
  for (std::size_t crew = 0; crew < scope_.crews.size(); ++crew) {
    plan.duties[scope_.crews[crew]] = best_duties_[crew].legs;
  }
  name_operators(day_, plan);
}

}  // namespace irops
