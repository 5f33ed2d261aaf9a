#include "studies/simulation.hpp"

#include <cmath>

#include "learning/prediction/database.hpp"
#include "recovery/plan/sampling.hpp"

namespace irops {
namespace {

constexpr Minutes kLookAheadStep{120};

int blend(double real, double other, double weight) {
  return static_cast<int>(std::lround(real + weight * (other - real)));
}

}  // namespace

Disruption forecast_at(const Network& network, const Disruption& real, const Disruption& other, Time now,
                       double noise) {
  const auto weight_at = [&](Time time) {
    return std::clamp(noise * std::ceil(in_hours(time - now) / in_hours(kLookAheadStep)), 0.0, 1.0);
  };
  Disruption forecast = real;
  for (const FlightId id : network.flights.ids()) {
    const Time departure = network.flights[id].departure;
    const double weight = weight_at(departure);
    const auto wait = [&](const Disruption& day) {
      return (learning::earliest_departure(network, day, id) - departure).count();
    };
    FlightDisruption& flight = forecast.flights[id];
    flight.delay = Minutes{blend(flight.delay.count(), other.flights[id].delay.count(), weight)};
    if (const int minutes = blend(wait(real), wait(other), weight); minutes != wait(real)) {
      flight.earliest_departure = departure + Minutes{minutes};
    }
  }
  for (Capacity& window : forecast.capacities) {
    const auto same = std::ranges::find_if(other.capacities, [&](const Capacity& each) {
      return each.airport == window.airport && each.from == window.from && each.to == window.to;
    });
    for (const auto kind : {&Capacity::departures, &Capacity::arrivals}) {
      if (same != other.capacities.end() && window.*kind && (*same).*kind) {
        window.*kind = blend(*(window.*kind), *((*same).*kind), weight_at(window.from));
      }
    }
  }
  return forecast;
}

Disruption shuffled(Disruption day, std::uint64_t seed) {
  Random random(seed);
  for (const FlightId flight : day.flights.ids()) {
    std::swap(day.flights[flight].delay, day.flights[FlightId(draw_below(random, flight.index() + 1))].delay);
  }
  return day;
}

SimulatedDay simulate_day(Problem problem, const Network& network, const Disruption& real, const Disruption& other,
                          const Entrant& entrant, const Simulation& simulation) {
  Time start = kDistantFuture;
  for (const Flight& flight : network.flights) {
    start = std::min(start, flight.departure);
  }
  SolveResult result = solve(problem, network, forecast_at(network, real, other, start, simulation.noise),
                             simulation.first.applied(entrant.options, simulation.first.values.front()));
  const double planned_cost = result.verdict.cost;
  const auto update = [&](const Disruption& known, Time locked_until, double limit) {
    SolveOptions options{.threads = entrant.options.threads, .seed = entrant.options.seed};
    options.robust = entrant.options.robust;
    options.capacity_error = entrant.options.capacity_error;
    options.replanning = {.start = std::move(result.plan), .now = locked_until, .not_yet_flown = true};
    result = solve(problem, network, known, simulation.first.applied(std::move(options), limit));
  };
  for (int stage = 1; stage < kStages; ++stage) {
    const Time now = start + stage * kStageLength;
    update(forecast_at(network, real, other, now, simulation.noise), now + kStageLength, simulation.update_limit);
  }
  update(real, start + kStages * kStageLength, 0);
  return {planned_cost, std::move(result.plan), std::move(result.verdict)};
}

Yardsticks find_yardsticks(Problem problem, const Network& network, const Disruption& real, const SolveOptions& options,
                           const Limits& limit) {
  const SolveOptions plain{.threads = options.threads, .seed = options.seed};
  return {solve(problem, network, real, limit.applied(plain, limit.values.front())).verdict,
          check_plan(problem, network, real, unrecovered_plan(problem, network, real))};
}

}  // namespace irops
