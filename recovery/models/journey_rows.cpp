#include "recovery/models/journey_rows.hpp"

#include "parallel/team.hpp"

namespace irops {
namespace {

/// A connection's dual is at most its break cost, but few rise above what a short hold costs.
constexpr double kLeastConnectionScale = 100;
constexpr double kMostConnectionScale = 6000;
constexpr int kLinksPerChunk = 512;

}  // namespace

JourneyRows::JourneyRows(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
                         std::vector<Journey> journeys)
    : day_(reduction.day()),
      timed_(timed),
      journeys_(std::move(journeys)),
      delays_(timed.count()),
      cancellation_costs_(timed.count(), 0),
      breakables_(timed.count()) {
  const Timetable& base = reduction.base().plan.flights;
  for (const Journey& journey : journeys_) {
    const std::size_t links_before = links_.size();
    const branching::Resource broken{formulation.resource_count};
    const bool alive = !journey.broken_anyway && add_links(journey, base, broken);
    const bool linked = links_.size() > links_before;
    const branching::Subproblem subproblem = add_subproblems(formulation, linked ? 1 : 0, {.optional = true})[0];
    fates_.push_back({alive, linked ? std::optional(broken) : std::nullopt});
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
      position >= 0 || base[last].operated ? journey.delay(std::max(Minutes{0}, day_.lateness(last, arrival))) : 0;
  const double spared = journey.pays_delay_if_broken ? 0 : std::min(delay, journey.break_cost);
  if (position >= 0) {
    delays_[position] += journey.delay;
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
      breakables_[position].push_back({broken, &journey});
    }
  } else if (alive && position >= 0) {
    cancellation_costs_[position] += journey.break_cost;
  }
}

void JourneyRows::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  parallel::collect(
      static_cast<int>(links_.size()), kLinksPerChunk, rows,
      [&](int link, std::vector<branching::Row>& found) { separate_link(links_[link], solution, found); });
}

void JourneyRows::separate_link(const Link& link, const branching::FractionalSolution& solution,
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

double JourneyRows::cost(const Plan& plan) const {
  double total = 0;
  for (const Journey& journey : journeys_) {
    total += journey.cost(day_, plan.flights);
  }
  return total;
}

}  // namespace irops
