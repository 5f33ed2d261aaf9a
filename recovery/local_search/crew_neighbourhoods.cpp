#include "recovery/local_search/crew_neighbourhoods.hpp"

#include "recovery/local_search/deadheads.hpp"
#include "recovery/plan/passenger_ledger.hpp"
#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

constexpr Minutes kMeetingReach{60};
/// The other draws add crews that the relaxation did not think of, such as idle reserves.
constexpr double kShareFromRelaxation = 0.85;
/// A crew that costs nothing still seeds a neighbourhood as often as one that costs this much more.
constexpr double kSeedWeightFloor = 30;
constexpr double kMostShareOfFloor = 0.1;
constexpr double kMostAircraftPerCrew = 1.4;
/// Draws that find nobody new are cheap, but a small airline may have nobody left.
constexpr int kDrawsPerCrew = 20;

class CrewNeighbourhood final : public branching::Neighbourhood {
 public:
  CrewNeighbourhood(const Context& context, std::unique_ptr<BlockModel> model)
      : context_(context), model_(std::move(model)) {}

  branching::Model& model() override { return *model_; }

  void commit() override {
    Plan plan = context_.incumbent.plan();
    model_->apply(plan);
    if (holds_together(context_.day, plan)) {
      name_operators(context_.day, plan);
      const bool retimed = !model_->reduction().scope().aircraft.empty();
      context_.incumbent.offer(retimed ? with_passengers_seated(context_.day, context_.routes, std::move(plan))
                                       : std::move(plan));
    }
  }

 private:
  const Context& context_;
  std::unique_ptr<BlockModel> model_;
};

}  // namespace

CrewNeighbourhoods::CrewNeighbourhoods(const Context& context, const RelaxedDuties& relaxed)
    : context_(context),
      relaxed_(relaxed),
      at_fixed_times_(search_of(Kind::fixed_times)),
      with_retiming_(search_of(Kind::retiming)) {}

branching::NeighbourhoodSearch CrewNeighbourhoods::search_of(Kind kind) const {
  branching::SearchOptions options = context_.search_options(branching::LpMethod::simplex);
  options.want_bound = false;
  const bool retimes = kind == Kind::retiming;
  return {[this, kind](int size, Random& random) { return open(size, kind, random); },
          {.search = options,
           .first_size = retimes ? context_.tuning.retiming_neighbourhood : context_.tuning.crew_neighbourhood,
           .seed = 2 * context_.options.seed + (retimes ? 1 : 0)}};
}

void CrewNeighbourhoods::improve(Kind kind, PositionId position, const branching::Budget& budget) {
  position_ = position;
  base_revision_ = 0;  // The relaxation may be new.
  (kind == Kind::retiming ? with_retiming_ : at_fixed_times_).run(budget, [&] {
    refresh();
    return context_.day.crews_modelled() && context_.keep_going();
  });
}

void CrewNeighbourhoods::add_presence(const Presence& presence, double weight) {
  at_airport_[presence.airport].push_back(presence);
  seeds_.add(presence, weight);
  if (presence.crew.valid()) {
    of_crew_[presence.crew].push_back(presence);
  }
}

double CrewNeighbourhoods::regret(CrewId crew) const {
  const Plan& plan = base_->plan;
  double cost = FlownDuty(context_.day, plan.flights, base_->next_on_aircraft, crew, plan.duties[crew])
                    .state.finish(context_.day);
  if (const CrewId leader = context_.day.leader(crew); leader.valid() && plan.duties[leader] != plan.duties[crew]) {
    cost += context_.day.objective().split_team();
  }
  if (!relaxed_.empty()) {
    cost -= relaxed_.convexity_duals[crew];
    for (const FlightId flight : plan.duties[crew]) {
      cost -= plan.flights[flight].crew == crew ? relaxed_.cover_duals[flight] : 0;
    }
  }
  return std::max(0.0, cost);
}

std::optional<CrewNeighbourhoods::Presence> CrewNeighbourhoods::draw_from_relaxation(const Presence& presence,
                                                                                     Random& random) const {
  // Either who the relaxation has on this flight, or who now has a flight that it gives to this crew.
  if (presence.flight.valid() && !relaxed_.operators[presence.flight].empty() && draw_below(random, 2) == 0) {
    return of_crew_[draw_from(random, relaxed_.operators[presence.flight])].front();
  }
  if (!presence.crew.valid() || relaxed_.duties[presence.crew].empty()) {
    return std::nullopt;
  }
  const std::vector<DutyLeg>& legs = draw_from(random, relaxed_.duties[presence.crew]).legs;
  const FlightId flight = legs.empty() ? FlightId{} : draw_from(random, legs).flight;
  if (!flight.valid() || !base_->plan.flights[flight].operated || !context_.day.open(flight)) {
    return std::nullopt;
  }
  const FlightPlan& now = base_->plan.flights[flight];
  return Presence{context_.day.flight(flight).origin, now.departure, now.crew, flight};
}

void CrewNeighbourhoods::refresh() {
  if (base_revision_ == context_.incumbent.revision()) {
    return;
  }
  const Day& day = context_.day;
  base_ = std::make_unique<IndexedPlan>(day, context_.incumbent.plan(), position_);
  base_revision_ = context_.incumbent.revision();
  at_airport_ = Table<AirportId, std::vector<Presence>>(day.network().airports.size());
  of_crew_ = Table<CrewId, std::vector<Presence>>(day.network().crews.size());
  seeds_ = {};
  const Timetable& flights = base_->plan.flights;
  // Where few crews cost anything, the many others must not outweigh them.
  const double floor = std::min(kSeedWeightFloor, 1 + kMostShareOfFloor * std::abs(context_.incumbent.objective()) /
                                                          static_cast<double>(1 + of_crew_.size()));
  for (const CrewId id : day.network().crews.ids()) {
    if (day.disruption().absent[id] || day.kept(id) || day.position(id) != position_) {
      continue;
    }
    const Crew& crew = day.network().crews[id];
    const Legs& duty = base_->plan.duties[id];
    const std::span<const FlightId> ahead = std::span(duty).subspan(day.flown(id).size());
    // A crew whose day is over costs what it costs.
    const bool done = day.frozen() && ahead.empty() && !duty.empty();
    const double weight = (floor + (done ? 0 : regret(id))) / static_cast<double>(ahead.size() + 1);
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
                   kSeedWeightFloor + day.objective().callout(flight, flights[flight].arrival, position_));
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

Scope CrewNeighbourhoods::draw_scope(int size, Random& random) const {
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
      if (relaxed_.empty() || draw_fraction(random) > kShareFromRelaxation) {
        take(draw_near(from, random));
      } else if (const std::optional<Presence> next = draw_from_relaxation(from, random)) {
        take(*next);
      }
    }
  }
  return {.crews = crews.keys(), .flights = callouts.keys()};
}

std::unique_ptr<branching::Neighbourhood> CrewNeighbourhoods::open(int size, Kind kind, Random& random) const {
  Scope scope = draw_scope(size, random);
  scope.fixed_flights =
      useful_deadheads(context_.day, context_.routes, *base_, scope, size * context_.tuning.deadheads_per_crew, random);
  for (const CrewId crew : relaxed_.empty() ? std::vector<CrewId>{} : scope.crews) {
    for (const RelaxedDuties::Duty& duty : relaxed_.duties[crew]) {
      std::ranges::transform(duty.legs, std::back_inserter(scope.fixed_flights), &DutyLeg::flight);
    }
  }
  const CrewSetting setting{context_.day, *base_, context_.binding_fixings(), context_.connection_limits, relaxed_};
  if (kind == Kind::fixed_times) {
    return std::make_unique<CrewNeighbourhood>(context_, duty_model(setting, std::move(scope), nullptr));
  }
  // On a large day crews share fewer aircraft. Those of the crews that were drawn last then keep their times.
  Scope core{.flights = scope.flights};
  for (auto crew = scope.crews.begin();
       crew != scope.crews.end() && static_cast<double>(scope.aircraft.size()) < kMostAircraftPerCrew * size; ++crew) {
    core.crews.push_back(*crew);
    scope.aircraft = aircraft_around(*base_, core);
  }
  return std::make_unique<CrewNeighbourhood>(context_, joint_model(setting, std::move(scope)));
}

}  // namespace irops
