#include "rulebook/risk.hpp"

#include <cmath>
#include <numbers>

namespace irops {
namespace {

/// In standard deviations, with the chance that a buffer of that size removes beyond the one before.
constexpr std::array<std::pair<double, double>, 3> kRiskSteps{{{0.3, 0.17}, {1.0, 0.22}, {1.8, 0.12}}};

/// What is left of a lateness after `spare` minutes have absorbed what they can (Clark, 1961).
Lateness beyond(Lateness late, Minutes spare) {
  const double deviation = std::sqrt(late.variance);
  const double excess = static_cast<double>(late.mean) - spare.count();
  if (deviation == 0) {
    return {static_cast<float>(std::max(0.0, excess)), 0};
  }
  const double score = excess / deviation;
  const double chance = std::erfc(-score / std::numbers::sqrt2) / 2;
  const double density = std::exp(-score * score / 2) * std::numbers::inv_sqrtpi / std::numbers::sqrt2;
  const double mean = excess * chance + deviation * density;
  const double square = (excess * excess + late.variance) * chance + excess * deviation * density;
  return {static_cast<float>(mean), static_cast<float>(std::max(0.0, square - mean * mean))};
}

/// A flight that is ahead of time still lands no sooner than scheduled, and so has minutes in hand.
Minutes minutes_in_hand(const Day& day, FlightId flight, Time departure) {
  return day.arrival(flight, departure) - (departure + day.cruise(flight).duration);
}

}  // namespace

Risk risk_of_missing(const Day& day, FlightId inbound, Time departure, FlightId outbound) {
  const Table<FlightId, FlightError>& errors = day.steering().errors;
  const Lateness landing = errors[inbound].arrival;
  const Lateness leaving = outbound.valid() ? errors[outbound].departure : Lateness{};
  const double mean =
      static_cast<double>(landing.mean - leaving.mean) - minutes_in_hand(day, inbound, departure).count();
  const double deviation = std::sqrt(landing.variance + leaving.variance);
  Risk risk;
  for (std::size_t step = 0; step < kRiskSteps.size() && landing.variance > 0; ++step) {
    const auto [deviations, chance] = kRiskSteps[step];
    risk.steps[step] = {Minutes{static_cast<int>(std::lround(mean + deviations * deviation))}, chance};
  }
  return risk;
}

Table<FlightId, FlightError> propagate_errors(const Day& day, const Timetable& timetable,
                                              const Table<AircraftId, Legs>& rotations, ForecastError error) {
  Table<FlightId, FlightError> errors;
  for (const FlightDisruption& flight : day.disruption().flights) {
    const double deviation = error.minutes + error.share * std::abs(flight.delay.count());
    errors.add({{}, {0, static_cast<float>(deviation * deviation)}});
  }
  for (const Legs& legs : rotations) {
    for (std::size_t leg = 1; leg < legs.size(); ++leg) {
      const FlightId inbound = legs[leg - 1];
      const FlightPlan& flown = timetable[inbound];
      const Minutes spare = timetable[legs[leg]].departure - day.ready(inbound, flown.departure, flown.arrival);
      if (!day.has_left(legs[leg])) {
        FlightError& own = errors[legs[leg]];
        own.departure = beyond(errors[inbound].arrival, spare + minutes_in_hand(day, inbound, flown.departure));
        own.arrival = {own.departure.mean, own.departure.variance + own.arrival.variance};
      }
    }
  }
  return errors;
}

}  // namespace irops
