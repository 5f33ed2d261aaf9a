#include "recovery/models/journeys.hpp"

namespace irops {
namespace {

/// A connection's price is at most its break cost, but few rise above what a short hold costs.
constexpr double kLeastConnectionScale = 100;
constexpr double kMostConnectionScale = 6000;

}  // namespace

double amount_from(std::span<const branching::Mass> masses, branching::Tick from) {
  double amount = 0;
  for (const branching::Mass& mass : masses) {
    amount += mass.time >= from ? mass.amount : 0;
  }
  return amount;
}

bool Journey::works(const Timetable& timetable) const {
  for (std::size_t leg = 0; leg < legs.size(); ++leg) {
    const FlightPlan& flight = timetable[legs[leg]];
    if (!flight.operated || (leg > 0 && flight.departure < timetable[legs[leg - 1]].arrival + connections[leg - 1])) {
      return false;
    }
  }
  return !broken_anyway && timetable[legs.front()].departure >= start && timetable[legs.back()].arrival <= deadline;
}

double Journey::cost(const Day& day, const Timetable& timetable) const {
  const FlightPlan& last = timetable[legs.back()];
  const double delay = last.operated ? delay_rate * day.lateness(legs.back(), last.arrival).count() : 0;
  return works(timetable) ? delay : break_cost + (pays_delay_if_broken ? delay : 0);
}

Journey itinerary_journey(const Day& day, const Legs& legs, int passengers) {
  const Rules& rules = day.rules();
  return {.legs = legs,
          .connections = std::vector(legs.size() - 1, rules.passenger_connection_minutes),
          .delay_rate = passengers * day.passenger_rate(),
          .break_cost = passengers * rules.broken_itinerary_share * rules.stranded_passenger_cost};
}

Journey duty_journey(const Day& day, CrewId crew, const Legs& legs, const Table<FlightId, FlightId>& next_on_aircraft) {
  Journey journey{.legs = legs,
                  .connections = {},
                  .start = day.report(crew, legs.front()) + day.rules().briefing_minutes,
                  .deadline = day.duty_deadline(crew, legs.front(), static_cast<int>(legs.size())),
                  .delay_rate = day.crew_rate(crew),
                  .pays_delay_if_broken = true};
  for (std::size_t leg = 1; leg < legs.size(); ++leg) {
    journey.connections.push_back(day.crew_connection(next_on_aircraft[legs[leg - 1]] == legs[leg]));
    journey.broken_anyway |= day.flight(legs[leg - 1]).destination != day.flight(legs[leg]).origin;
  }
  return journey;
}

JourneyRows::JourneyRows(const Day& day, const Timetable& base, const TimedFlights& timed,
                         std::vector<Journey> journeys, branching::Formulation& formulation)
    : day_(day),
      timed_(timed),
      journeys_(std::move(journeys)),
      delay_rates_(timed.count(), 0),
      cancellation_costs_(timed.count(), 0),
      breakables_(timed.count()) {
  for (const Journey& journey : journeys_) {
    const std::size_t links_before = links_.size();
    const branching::Resource broken{formulation.resource_count};
    const bool alive = !journey.broken_anyway && add_links(journey, base, broken);
    const bool linked = links_.size() > links_before;
    const branching::Subproblem subproblem = add_subproblems(formulation, linked ? 1 : 0, {.optional = true})[0];
    formulation.resource_count += linked ? 1 : 0;
    add_costs(journey, base, alive, linked, subproblem, broken, formulation);
  }
}

bool JourneyRows::add_links(const Journey& journey, const Timetable& base, branching::Resource broken) {
  const std::size_t links_before = links_.size();
  const double scale = std::clamp(journey.break_cost, kLeastConnectionScale, kMostConnectionScale);
  const FlightId first = journey.legs.front();
  if (timed_.position[first] < 0 && base[first].departure < journey.start) {
    return false;
  }
  if (timed_.position[first] >= 0 && journey.start > day_.earliest(first)) {
    links_.push_back({.to = timed_.position[first], .time = journey.start, .broken = broken, .scale = scale});
  }
  for (std::size_t leg = 0; leg < journey.legs.size(); ++leg) {
    const bool last = leg + 1 == journey.legs.size();
    const FlightPlan& flight = base[journey.legs[leg]];
    const Time next_departure = last ? journey.deadline : base[journey.legs[leg + 1]].departure;
    Link link{.from = timed_.position[journey.legs[leg]],
              .to = last ? -1 : timed_.position[journey.legs[leg + 1]],
              .connection = last ? Minutes{0} : journey.connections[leg],
              .time = next_departure,
              .broken = broken,
              .scale = scale};
    if (link.from < 0 && (!flight.operated || (link.to < 0 && flight.arrival + link.connection > next_departure))) {
      links_.resize(links_before);
      return false;
    }
    if (link.from < 0) {
      link.time = flight.arrival;
    }
    if (link.to >= 0 || (link.from >= 0 && next_departure != kDistantFuture)) {
      links_.push_back(link);
    }
  }
  return true;
}

void JourneyRows::add_costs(const Journey& journey, const Timetable& base, bool alive, bool linked,
                            branching::Subproblem subproblem, branching::Resource broken,
                            branching::Formulation& formulation) {
  const FlightId last = journey.legs.back();
  const int position = timed_.position[last];
  if (!alive) {
    formulation.constant += journey.break_cost;
    if (!journey.pays_delay_if_broken) {
      return;
    }
  }
  // The delay that is owed however the timed flights go.
  const Time arrival =
      position >= 0 ? day_.arrival(last, day_.earliest(last)) - day_.most_speedup(last) : base[last].arrival;
  const double delay =
      position >= 0 || base[last].operated ? journey.delay_rate * std::max(0, day_.lateness(last, arrival).count()) : 0;
  const double spared = journey.pays_delay_if_broken ? 0 : std::min(delay, journey.break_cost);
  if (position >= 0) {
    delay_rates_[position] += journey.delay_rate;
  } else {
    formulation.constant += linked && !journey.pays_delay_if_broken ? spared : delay;
  }
  if (linked) {
    formulation.columns.push_back({.owner = subproblem,
                                   .cost = journey.break_cost - spared,
                                   .visits = {},
                                   .uses = {{broken}},
                                   .permanent = true});
    if (position >= 0 && !journey.pays_delay_if_broken) {
      breakables_[position].push_back({broken, journey.delay_rate, journey.break_cost});
    }
  } else if (alive && position >= 0) {
    cancellation_costs_[position] += journey.break_cost;
  }
}

void JourneyRows::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  for (const Link& link : links_) {
    separate(link, solution, rows);
  }
}

void JourneyRows::separate(const Link& link, const branching::FractionalSolution& solution,
                           std::vector<branching::Row>& rows) const {
  using branching::kLastTick;
  using branching::Tick;
  const double allowed = amount_from(solution.usage[link.broken], 0) + solution.tolerance;
  const Tick connection = link.connection.count();
  const branching::Term broken{link.broken};
  const auto leaves_from = [&](Tick from) { return branching::Term{timed_.departures[link.to], from}; };
  const auto lands_from = [&](Tick from) { return branching::Term{timed_.arrivals[link.from], from, kLastTick, -1}; };
  if (link.from < 0) {
    const Tick ready = tick_of(link.time) + connection;
    if (1 - amount_from(solution.usage[timed_.departures[link.to]], ready) > allowed) {
      rows.push_back({{broken, leaves_from(ready)}, 1, link.scale});
    }
    return;
  }
  const std::span<const branching::Mass> arrivals = solution.usage[timed_.arrivals[link.from]];
  if (link.to < 0) {
    const Tick too_late = tick_of(link.time) - connection + 1;
    if (amount_from(arrivals, too_late) > allowed) {
      rows.push_back({{broken, lands_from(too_late)}, 0, link.scale});
    }
    return;
  }
  // Only the times at which the first flight lands matter. They lead the pricer to just the holds that would help.
  const std::span<const branching::Mass> departures = solution.usage[timed_.departures[link.to]];
  double worst = allowed;
  std::optional<Tick> worst_arrival;
  double landing_later = 0;
  for (auto mass = arrivals.rbegin(); mass != arrivals.rend(); ++mass) {
    landing_later += mass->amount;
    const double missed = landing_later - amount_from(departures, mass->time + connection);
    if (missed > worst) {
      worst = missed;
      worst_arrival = mass->time;
    }
  }
  if (worst_arrival == kLastTick) {
    rows.push_back({{broken, lands_from(kLastTick)}, 0, link.scale});
  } else if (worst_arrival) {
    rows.push_back({{broken, lands_from(*worst_arrival), leaves_from(*worst_arrival + connection)}, 0, link.scale});
  }
}

double JourneyRows::cost(const Timetable& timetable) const {
  double total = 0;
  for (const Journey& journey : journeys_) {
    total += journey.cost(day_, timetable);
  }
  return total;
}

}  // namespace irops
