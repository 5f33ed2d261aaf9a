#include "recovery/models/crew/rotation_columns.hpp"

#include "parallel/team.hpp"
#include "pricing/rotation_timing.hpp"

namespace irops {
namespace {

constexpr double kWorkPerTimedFlight = 1e-6;
constexpr double kWorkPerSlack = 4e-6;
constexpr int kRotationsPerChunk = 16;

}  // namespace

RotationColumns::RotationColumns(const Reduction& reduction, branching::Formulation& formulation,
                                 const TimedFlights& timed, const JourneyRows& journeys)
    : day_(reduction.day()),
      timed_(timed),
      journeys_(journeys),
      subproblems_(add_subproblems(formulation, reduction.scope().aircraft.size())),
      slacks_(reduction.scope().crews.empty() ? 0 : timed.count()) {
  const IndexedPlan& base = reduction.base();
  int first = 0;
  for (const AircraftId tail : reduction.scope().aircraft) {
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
  const Minutes late = day_.lateness(flight, arrival);
  double cost = journeys_.delay(position)(late) + hold_price(position, departure);
  double duals = 0;
  if (column != nullptr) {
    column->uses.push_back({timed_.departures[position], tick_of(departure)});
    column->uses.push_back({timed_.arrivals[position], tick_of(arrival)});
  }
  if (prices != nullptr) {
    duals = prices->dual(timed_.departures[position], tick_of(departure)) +
            prices->dual(timed_.arrivals[position], tick_of(arrival));
    for (const auto& [broken, journey] : journeys_.breakables(position)) {
      const double extra = journey->break_cost - journey->delay(late);
      if (const double earned = prices->dual(broken, 0); extra < earned) {
        cost += extra;
        duals += earned;
        if (column != nullptr) {
          column->uses.push_back({broken});
        }
      }
    }
  }
  if (column != nullptr) {
    column->cost += cost;
  }
  return cost - duals;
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
      legs.push_back(
          {timed_.flights[position], narrowed(timed_.windows[position], request.decisions.range(clock)), {}});
      if (const FlightPlan& standing = day_.standing().flights[legs.back().flight];
          day_.steering().prices.hold > 0 && standing.operated) {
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
  parallel::for_each(subproblems_.count, request.threads, price_one, kRotationsPerChunk);
  for (std::optional<branching::Column>& column : found) {
    if (column) {
      result.columns.push_back(std::move(*column));
    }
  }
  request.budget.charge(kWorkPerTimedFlight * timed_.count() + kWorkPerSlack * static_cast<double>(slacks_.size()));
}

void RotationColumns::round(const branching::FractionalSolution& solution, Plan& plan) const {
  Timetable& timetable = plan.flights;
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

double RotationColumns::cost(const Plan& plan) const {
  double total = 0;
  for (int position = 0; position < timed_.count(); ++position) {
    const FlightId id = timed_.flights[position];
    const FlightPlan& flight = plan.flights[id];
    total += day_.objective().speed(day_.arrival(id, flight.departure) - flight.arrival) +
             hold_price(position, flight.departure);
  }
  return total;
}

}  // namespace irops
