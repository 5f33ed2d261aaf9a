#include "recovery/models/crew/rotation_columns.hpp"

#include "branching/parallel.hpp"
#include "pricing/rotation_timing.hpp"

namespace irops {
namespace {

constexpr double kWorkPerTimedFlight = 1e-6;
constexpr double kWorkPerSlack = 4e-6;
constexpr int kRotationsPerChunk = 16;

}  // namespace

RotationColumns::RotationColumns(const Day& day, const CrewBase& base, const CrewScope& scope,
                                 const TimedFlights& timed, const std::vector<Window>& windows,
                                 const JourneyRows& journeys, branching::Formulation& formulation)
    : day_(day),
      timed_(timed),
      windows_(windows),
      journeys_(journeys),
      subproblems_(add_subproblems(formulation, scope.aircraft.size())),
      slacks_(scope.crews.empty() ? 0 : timed.count()) {
  int first = 0;
  for (const AircraftId tail : scope.aircraft) {
    std::vector<Time> departures;
    for (const FlightId flight : base.rotations[tail]) {
      departures.push_back(base.plan.flights[flight].departure);
    }
    rotations_.push_back({tail, first, static_cast<int>(departures.size())});
    first += rotations_.back().count;
    formulation.columns.push_back(make_column(static_cast<int>(rotations_.size()) - 1, departures, nullptr));
  }
}

double RotationColumns::leg_value(int position, Time departure, const branching::Prices* prices,
                                  branching::Column* column) const {
  const FlightId flight = timed_.flights[position];
  const Time arrival = day_.arrival(flight, departure);
  const int late = day_.lateness(flight, arrival).count();
  double cost = journeys_.delay_rate(position) * late + day_.cost_of_retiming(flight, departure);
  double credit = 0;
  if (column != nullptr) {
    column->uses.push_back({timed_.departures[position], tick_of(departure)});
    column->uses.push_back({timed_.arrivals[position], tick_of(arrival)});
  }
  if (prices != nullptr) {
    credit = prices->credit(timed_.departures[position], tick_of(departure)) +
             prices->credit(timed_.arrivals[position], tick_of(arrival));
    for (const auto& [broken, delay_rate, break_cost] : journeys_.breakables(position)) {
      const double extra = break_cost - delay_rate * late;
      if (const double earned = prices->credit(broken, 0); extra < earned) {
        cost += extra;
        credit += earned;
        if (column != nullptr) {
          column->uses.push_back({broken});
        }
      }
    }
  }
  if (column != nullptr) {
    column->cost += cost;
  }
  return cost - credit;
}

branching::Column RotationColumns::make_column(int rotation, const std::vector<Time>& departures,
                                               const branching::Prices* prices) const {
  branching::Column column;
  column.owner = subproblems_[rotation];
  for (int leg = 0; leg < rotations_[rotation].count; ++leg) {
    leg_value(rotations_[rotation].first + leg, departures[leg], prices, &column);
  }
  return column;
}

void RotationColumns::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  std::vector<std::optional<branching::Column>> found(rotations_.size());
  const auto price_one = [&](int rotation, int /*thread*/) {
    const int first = rotations_[rotation].first;
    std::vector<RotationLeg> legs;
    for (int position = first; position < first + rotations_[rotation].count; ++position) {
      const branching::Resource clock = timed_.departures[position];
      legs.push_back({timed_.flights[position], narrowed(windows_[position], request.decisions.range(clock)), {}});
      if (const FlightPlan& standing = day_.standing().flights[legs.back().flight];
          day_.action_cost() > 0 && standing.operated) {
        legs.back().cheaper_from.push_back(standing.departure);
      }
      for (const branching::Credit& credit : request.prices.credits[clock]) {
        if (credit.credit > 0) {
          legs.back().cheaper_from.push_back(time_of(credit.from));
        }
      }
    }
    const auto value = [&](int leg, Time departure) {
      return leg_value(first + leg, departure, &request.prices, nullptr);
    };
    const RotationTiming timing = cheapest_timing(day_, rotations_[rotation].tail, legs, value);
    if (!slacks_.empty() && !timing.departures.empty()) {
      share_timing_slack(day_, rotations_[rotation].tail, legs, value, timing.cost,
                         std::span(slacks_).subspan(first, legs.size()));
    }
    double& least = result.least_costs[index(subproblems_[rotation])];
    if (timing.cost < least - request.margin) {
      found[rotation] = make_column(rotation, timing.departures, &request.prices);
    }
    least = std::min(least, timing.cost);
  };
  branching::parallel_for(subproblems_.count, request.threads, price_one, kRotationsPerChunk);
  for (std::optional<branching::Column>& column : found) {
    if (column) {
      result.columns.push_back(std::move(*column));
    }
  }
  request.budget.charge(kWorkPerTimedFlight * timed_.count() + kWorkPerSlack * static_cast<double>(slacks_.size()));
}

void RotationColumns::round(const branching::FractionalSolution& solution, Timetable& timetable) const {
  for (const branching::Column* column : largest_columns(solution, subproblems_)) {
    for (const branching::Use& use : column == nullptr ? std::span<const branching::Use>{} : column->uses) {
      if (timed_.departures.contains(use.resource)) {
        const FlightId flight = timed_.flights[timed_.departures.offset(use.resource)];
        timetable[flight].departure = time_of(use.time);
        timetable[flight].arrival = day_.arrival(flight, time_of(use.time));
      }
    }
  }
}

}  // namespace irops
