#include "recovery/local_search/crew_neighbourhoods.hpp"

#include "recovery/models/crew/crew_model.hpp"
#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

constexpr Minutes kMeetingReach{60};
/// The other draws add crews that the relaxation did not think of, such as idle reserves.
constexpr double kGuidedShare = 0.85;
/// A crew that costs nothing still seeds a neighbourhood as often as one that costs this much more.
constexpr double kSeedWeightFloor = 30;
/// Draws that find nobody new are cheap, but a small airline may have nobody left.
constexpr int kDrawsPerCrew = 20;

class CrewNeighbourhood final : public branching::Neighbourhood {
 public:
  CrewNeighbourhood(const Context& context, const CrewBase& base, CrewScope scope)
      : incumbent_(context.incumbent), model_(context.day, base, std::move(scope)) {}

  branching::Model& model() override { return model_; }

  void commit() override {
    Plan plan = incumbent_.plan();
    model_.apply(plan);
    incumbent_.offer(std::move(plan));
  }

 private:
  Incumbent& incumbent_;
  CrewModel model_;
};

}  // namespace

void CrewNeighbourhoods::add_presence(const Presence& presence, double weight) {
  at_airport_[presence.airport].push_back(presence);
  seeds_.add(presence, weight);
  if (presence.crew.valid()) {
    of_crew_[presence.crew].push_back(presence);
  }
}

double CrewNeighbourhoods::regret(CrewId crew) const {
  const Plan& plan = base_->plan;
  double cost = duty_cost(context_.day, plan.flights, crew, plan.duties[crew]);
  if (!guide_.duties.empty()) {
    cost -= guide_.convexity_duals[crew];
    for (const FlightId flight : plan.duties[crew]) {
      cost -= plan.flights[flight].crew == crew ? guide_.cover_duals[flight] : 0;
    }
  }
  return std::max(0.0, cost);
}

std::optional<CrewNeighbourhoods::Presence> CrewNeighbourhoods::draw_from_guide(const Presence& presence,
                                                                                Random& random) const {
  // Either who the relaxation has on this flight, or who now has a flight that it gives to this crew.
  if (presence.flight.valid() && !guide_.operators[presence.flight].empty() && draw_below(random, 2) == 0) {
    return of_crew_[draw_from(random, guide_.operators[presence.flight])].front();
  }
  if (!presence.crew.valid() || guide_.duties[presence.crew].empty()) {
    return std::nullopt;
  }
  const std::vector<DutyLeg>& legs = draw_from(random, guide_.duties[presence.crew]).legs;
  const FlightId flight = legs.empty() ? FlightId{} : draw_from(random, legs).flight;
  if (!flight.valid() || !base_->plan.flights[flight].operated || !context_.day.open(flight)) {
    return std::nullopt;
  }
  const FlightPlan& now = base_->plan.flights[flight];
  return Presence{context_.day.flight(flight).origin, now.departure, now.crew, flight};
}

void CrewNeighbourhoods::refresh() {
  if (base_ && base_cost_ == context_.incumbent.objective()) {
    return;
  }
  const Day& day = context_.day;
  base_ = std::make_unique<CrewBase>(day, context_.incumbent.plan());
  base_cost_ = context_.incumbent.objective();
  at_airport_ = Table<AirportId, std::vector<Presence>>(day.network().airports.size());
  of_crew_ = Table<CrewId, std::vector<Presence>>(day.network().crews.size());
  seeds_ = {};
  const Timetable& flights = base_->plan.flights;
  for (const CrewId id : day.network().crews.ids()) {
    if (day.disruption().absent[id]) {
      continue;
    }
    const Crew& crew = day.network().crews[id];
    const Legs& duty = base_->plan.duties[id];
    const std::span<const FlightId> ahead = std::span(duty).subspan(day.flown(id).size());
    // A crew whose day is over costs what it costs.
    const bool done = day.frozen() && ahead.empty() && !duty.empty();
    const double weight = (kSeedWeightFloor + (done ? 0 : regret(id))) / static_cast<double>(ahead.size() + 1);
    for (const FlightId flight : ahead) {
      add_presence({day.flight(flight).origin, flights[flight].departure, id, flight}, weight);
    }
    if (duty.empty()) {
      add_presence({crew.start_airport, crew.available_from + (crew.due_by - crew.available_from) / 3, id, {}}, weight);
    } else {
      add_presence(
          {day.flight(duty.back()).destination, flights[duty.back()].arrival + day.crew_connection(false), id, {}},
          weight);
    }
  }
  for (const FlightId flight : flights.ids()) {
    if (flights[flight].operated && !flights[flight].crew.valid() && day.open(flight)) {
      add_presence({day.flight(flight).origin, flights[flight].departure, {}, flight},
                   kSeedWeightFloor + day.callout_cost(flight, flights[flight].arrival));
    }
  }
  for (std::vector<Presence>& presences : at_airport_) {
    std::stable_sort(presences.begin(), presences.end(),
                     [](const Presence& left, const Presence& right) { return left.time < right.time; });
  }
}

const CrewNeighbourhoods::Presence& CrewNeighbourhoods::draw_near(const Presence& presence, Random& random) const {
  const std::vector<Presence>& there = at_airport_[presence.airport];
  const auto first_from = [&](Time time) {
    return static_cast<int>(
        std::partition_point(there.begin(), there.end(), [&](const Presence& each) { return each.time < time; }) -
        there.begin());
  };
  const int begin = std::max(0, first_from(presence.time - kMeetingReach) - 1);
  const int end = std::min(static_cast<int>(there.size()), first_from(presence.time + kMeetingReach) + 1);
  return there[begin + draw_below(random, end - begin)];
}

std::vector<AircraftId> CrewNeighbourhoods::aircraft_around(const CrewScope& scope) const {
  const Day& day = context_.day;
  const Timetable& flights = base_->plan.flights;
  Selection<AircraftId> tails(day.network().aircraft.size());
  Legs flown = scope.callouts;
  for (const CrewId crew : scope.crews) {
    flown.insert(flown.end(), base_->plan.duties[crew].begin(), base_->plan.duties[crew].end());
  }
  for (const FlightId flight : flown) {
    tails.add(flights[flight].tail);
  }
  return tails.keys();
}

std::unique_ptr<branching::Neighbourhood> CrewNeighbourhoods::open(int size, bool retime, Random& random) const {
  const Network& network = context_.day.network();
  Selection<CrewId> crews(network.crews.size());
  Selection<FlightId> callouts(network.flights.size());
  std::vector<Presence> frontier;
  const auto take = [&](const Presence& presence) {
    if (presence.crew.valid() && !crews.contains(presence.crew)) {
      crews.add(presence.crew);
      frontier.insert(frontier.end(), of_crew_[presence.crew].begin(), of_crew_[presence.crew].end());
    } else if (!presence.crew.valid() && !callouts.contains(presence.flight)) {
      callouts.add(presence.flight);
      frontier.push_back(presence);
      if (const CrewId pinned = context_.day.pinned_crew(presence.flight); pinned.valid()) {
        crews.add(pinned);
      }
    }
  };
  for (int draws = 0; !seeds_.empty() && crews.size() + callouts.size() < size && draws < kDrawsPerCrew * size;
       ++draws) {
    if (draws == 0) {
      take(seeds_.draw(random));
    } else {
      // Early members are drawn more often, which keeps the neighbourhood dense around its seed.
      const int reach = 1 + draw_below(random, frontier.size());
      const Presence from = frontier[draw_below(random, reach)];
      if (guide_.duties.empty() || draw_fraction(random) > kGuidedShare) {
        take(draw_near(from, random));
      } else if (const std::optional<Presence> next = draw_from_guide(from, random)) {
        take(*next);
      }
    }
  }
  CrewScope scope{.crews = crews.keys(),
                  .callouts = callouts.keys(),
                  .limits = context_.connection_limits,
                  .guide = guide_.duties.empty() ? nullptr : &guide_};
  if (retime) {
    scope.aircraft = aircraft_around(scope);
  }
  scope.fixings = context_.binding_fixings();
  return std::make_unique<CrewNeighbourhood>(context_, *base_, std::move(scope));
}

}  // namespace irops
