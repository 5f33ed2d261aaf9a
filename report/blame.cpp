#include "report/blame.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "report/phrases.hpp"

namespace irops {
namespace {

// The delays that are about as bad.
constexpr Minutes kHarmOfCancelling{360};
constexpr Minutes kHarmOfCallOut{120};

Root graver(Root at_origin, Root at_destination) {
  return at_origin.kind == RootKind::closure || !at_destination.found() ? at_origin : at_destination;
}

}  // namespace

std::string root_words(const Day& day, Root root) {
  const Network& network = day.network();
  const FlightId id(root.subject);
  switch (root.kind) {
    case RootKind::delay:
      return fmt::format("{} is {} late", day.flight(id).name, duration_words(day.disruption().flights[id].delay));
    case RootKind::late_start: {
      const Time planned = day.flight(id).departure;
      const Time earliest = day.disruption().flights[id].earliest_departure.value_or(planned);
      return fmt::format("{} leaves at least {} late", day.flight(id).name, duration_words(earliest - planned));
    }
    case RootKind::cancellation:
      return day.flight(id).name + " cannot fly";
    case RootKind::closure:
      return network.airports[AirportId(root.subject)].name + " is shut";
    case RootKind::congestion:
      return network.airports[AirportId(root.subject)].name + " is short of slots";
    case RootKind::outage:
      return "Aircraft " + network.aircraft[AircraftId(root.subject)].name + " is out of service";
    case RootKind::absence:
      return "Crew " + network.crews[CrewId(root.subject)].name + " is absent";
    case RootKind::pin:
      return day.flight(id).name + " is pinned";
    case RootKind::movement: {
      const Movement& real = *day.movement(id);
      const Minutes late =
          real.arrived ? *real.arrived - day.flight(id).arrival : real.departed - day.flight(id).departure;
      return fmt::format("{} {} {} late", day.flight(id).name, real.arrived ? "landed" : "left", duration_words(late));
    }
    case RootKind::diversion:
      return day.flight(id).name + " is diverted to " + network.airports[day.flight(id).destination].name;
    case RootKind::none:
      break;
  }
  return day.problem() == Problem::crew ? "The plan in force cannot be flown on the given rotations"
                                        : "The plan in force cannot be flown as it stands";
}

bool is_absent_for(const Day& day, CrewId crew, FlightId flight) {
  const Time departure = day.earliest(flight);
  return day.disruption().absent[crew] || std::ranges::any_of(day.disruption().absences, [&](const Absence& absence) {
           return absence.crew == crew && day.arrival(flight, departure) > absence.from &&
                  departure < absence.to + day.rules(absence.crew).briefing_minutes;
         });
}

Blame::Blame(const Day& day, const Plan& plan, bool delays_run)
    : day_(day),
      plan_(plan),
      delays_run_(delays_run),
      waits_(find_delay_causes(day, day.problem(), plan)),
      links_(plan.flights.size()),
      limits_(day.network().airports.size()) {
  for (const Capacity& window : day.capacities()) {
    limits_[window.airport].push_back(window);
  }
  Table<FlightId, FlightId> before(plan.flights.size());
  std::vector<std::pair<Time, FlightId>> order;
  for (const Legs& legs : planned_rotations(day.network())) {
    Time time = kDistantPast;
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      const FlightPlan& flown = plan.flights[legs[leg]];
      before[legs[leg]] = leg > 0 ? legs[leg - 1] : FlightId();
      // A cancelled flight comes after the one that was to bring its aircraft, however late that is.
      time = flown.operated ? flown.departure : std::max(time + Minutes{1}, day.flight(legs[leg]).departure);
      order.emplace_back(time, legs[leg]);
    }
  }
  // Each flight is linked only to one that has been traced already, so links form no circle.
  std::ranges::sort(order);
  for (const auto& [time, id] : order) {
    const FlightPlan& flown = plan.flights[id];
    if (!flown.operated) {
      links_[id] = of_cancellation(id, before[id]);
      links_[id].share = kHarmOfCancelling;
      continue;
    }
    const Link crew = flown.crew.valid() ? Link{} : of_lost_crew(id);
    const Link delay = of_delay(id);
    links_[id] = crew.root.kind == RootKind::absence || !delay.root.found() ? crew : delay;
    links_[id].share = delay.share + (crew.root.found() ? kHarmOfCallOut : Minutes{0});
  }
}

Blame::Link Blame::passed_on(FlightId inbound, CauseKind by) const {
  return inbound.valid() && root(inbound).found() ? Link{root(inbound), inbound, by} : Link{};
}

Root Blame::limit_at(AirportId airport, Time from, Time to) const {
  Root found;
  for (const Capacity& window : limits_[airport]) {
    if (window.from <= to && from < window.to) {
      if (window.departures == 0 || window.arrivals == 0) {
        return {RootKind::closure, airport.index()};
      }
      found = {RootKind::congestion, airport.index()};
    }
  }
  return found;
}

Blame::Link Blame::of_wait(FlightId id, const DelayCause& wait) const {
  const Flight& flight = day_.flight(id);
  const FlightPlan& flown = plan_.flights[id];
  switch (wait.kind) {
    case CauseKind::disruption:
      // A pin or the freeze may have moved its earliest departure too.
      return day_.disruption().flights[id].earliest_departure > flight.departure
                 ? Link{{RootKind::late_start, id.index()}}
                 : Link{};
    case CauseKind::outage:
      return {{RootKind::outage, flown.tail.index()}};
    case CauseKind::departure_capacity:
      return {limit_at(flight.origin, flight.departure, flown.departure)};
    case CauseKind::arrival_capacity:
      return {limit_at(flight.destination, flight.arrival, flown.arrival)};
    case CauseKind::choice: {
      const Root at_origin = limit_at(flight.origin, flight.departure, flown.departure);
      const Root at_destination = limit_at(flight.destination, flight.arrival, flown.arrival);
      return delays_run_ ? Link{graver(at_origin, at_destination)} : Link{};
    }
    default:
      return wait.kind == CauseKind::crew && is_absent_for(day_, wait.crew, id) && !day_.has_left(id)
                 ? Link{{RootKind::absence, wait.crew.index()}}
                 : passed_on(wait.inbound, wait.kind);
  }
}

Blame::Link Blame::of_the_past(FlightId id) const {
  const std::vector<Diversion>& diversions = plan_.diversions;
  const FlightPlan& flown = plan_.flights[id];
  const auto onward = id.index() - static_cast<std::ptrdiff_t>(plan_.first_onward());
  Link link;
  if (std::ranges::count(diversions, id, &Diversion::flight) > 0) {
    link.root = {RootKind::diversion, id.index()};
  } else if (day_.flight(id).onward) {
    link = passed_on(diversions[static_cast<std::size_t>(onward)].flight, CauseKind::aircraft);
  } else if (const Minutes holding = day_.holding(id, flown); holding > Minutes{0}) {
    link.root = limit_at(day_.flight(id).destination, flown.arrival - holding, flown.arrival);
  } else if (const Movement* const real = day_.movement(id);
             real != nullptr &&
             (real->arrived ? *real->arrived > day_.flight(id).arrival : real->departed > day_.flight(id).departure)) {
    link.root = {RootKind::movement, id.index()};
  }
  link.share = link.root.kind == RootKind::diversion ? kHarmOfCancelling : harm(id);
  return link;
}

Blame::Link Blame::of_delay(FlightId id) const {
  if (const Link past = of_the_past(id); past.root.found()) {
    return past;
  }
  if (day_.pin(id) && day_.pin(id)->departure > day_.flight(id).departure) {
    return {{RootKind::pin, id.index()}};
  }
  Minutes longest = std::max(Minutes{0}, day_.disruption().flights[id].delay);
  Link best = longest > Minutes{0} ? Link{{RootKind::delay, id.index()}} : Link{};
  Time since = day_.flight(id).departure;
  for (const DelayCause& wait : waits_[id]) {
    if (wait.kind == CauseKind::passengers && &wait != &waits_[id].back()) {
      continue;  // They only happened to be ready meanwhile.
    }
    const Minutes length = wait.until - std::exchange(since, wait.until);
    const Link link = of_wait(id, wait);
    // A minute's delay upstream is not to blame for an hour that something else has added on the way.
    const Minutes share = link.from.valid() ? std::min(length, links_[link.from].share) : length;
    if (link.root.found() && share > longest) {
      longest = share;
      best = link;
    }
  }
  best.share = longest;
  return best;
}

Blame::Link Blame::of_lost_crew(FlightId id) const {
  const FlightPlan& was = day_.standing().flights[id];
  if (!was.operated || !was.crew.valid()) {
    return {};
  }
  if (is_absent_for(day_, was.crew, id)) {
    return {{RootKind::absence, was.crew.index()}};
  }
  return passed_on(worst(day_.standing().duties[was.crew]), CauseKind::crew);
}

Blame::Link Blame::of_cancellation(FlightId id, FlightId before) const {
  const Flight& flight = day_.flight(id);
  if (day_.disruption().flights[id].cancelled) {
    return {{RootKind::cancellation, id.index()}};
  }
  if (day_.pin(id) && day_.pin(id)->cancelled) {
    return {{RootKind::pin, id.index()}};
  }
  const Link inbound = passed_on(before, CauseKind::aircraft);
  if (inbound.root.found() && (!plan_.flights[before].operated || flight.onward)) {
    return inbound;
  }
  const Link crew = day_.callout_from(id) > day_.latest(id) ? of_lost_crew(id) : Link{};
  if (crew.root.kind == RootKind::absence) {
    return crew;
  }
  const AircraftId tail = day_.standing_tail(id);
  const Time latest = flight.arrival + (inbound.root.found() ? harm(before) : Minutes{0});
  if (std::ranges::any_of(day_.outages(tail),
                          [&](const Outage& outage) { return outage.from < latest && flight.departure < outage.to; })) {
    return {{RootKind::outage, tail.index()}};
  }
  const Root at_origin = limit_at(flight.origin, flight.departure, flight.departure);
  const Root at_destination = limit_at(flight.destination, flight.arrival, flight.arrival);
  const Root limit = graver(at_origin, at_destination);
  if (!limit.found() && !inbound.root.found()) {
    return crew;
  }
  return limit.kind == RootKind::closure || !inbound.root.found() ? Link{limit} : inbound;
}

Minutes Blame::harm(FlightId flight) const {
  const FlightPlan& flown = plan_.flights[flight];
  if (!flown.operated) {
    return kHarmOfCancelling;
  }
  return day_.lateness(flight, flown.arrival) +
         (day_.crews_modelled() && !flown.crew.valid() ? kHarmOfCallOut : Minutes{0});
}

FlightId Blame::worst(const Legs& flights) const {
  FlightId found;
  for (const FlightId flight : flights) {
    if (root(flight).found() && (!found.valid() || links_[flight].share > links_[found].share)) {
      found = flight;
    }
  }
  return found;
}

std::string Blame::story(FlightId flight) const {
  constexpr std::size_t kMostLinksTold = 3;
  Legs chain;
  for (FlightId id = flight; id.valid(); id = links_[id].from) {
    chain.push_back(id);
  }
  const RootKind kind = root(flight).kind;
  if (kind == RootKind::delay || kind == RootKind::late_start || kind == RootKind::cancellation ||
      kind == RootKind::pin || kind == RootKind::movement || kind == RootKind::diversion) {
    chain.pop_back();  // The root names it already.
  }
  std::ranges::reverse(chain);
  std::string text = root_words(day_, root(flight));
  for (std::size_t each = 0; each < chain.size(); ++each) {
    if (chain.size() > kMostLinksTold && each == 1) {
      text += fmt::format(", then {} more flights", chain.size() - 2);
      each = chain.size() - 1;
    }
    text += (each == 0 ? ", which hits " : ", then ") + day_.flight(chain[each]).name;
    if (const Link& link = links_[chain[each]]; link.from.valid()) {
      const char* const people = link.by == CauseKind::crew ? " by its crew" : " by its passengers";
      text += link.by == CauseKind::aircraft ? " by its aircraft" : people;
    }
  }
  return text;
}

}  // namespace irops
