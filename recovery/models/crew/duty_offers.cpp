#include "recovery/models/crew/duty_offers.hpp"

#include <utility>

#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

/// Quick pricing looks no further than this beyond the times that cost the aircraft nothing.
constexpr Minutes kLongestNewHold{36};

}  // namespace

DutyOffers::DutyOffers(const Reduction& reduction, branching::Formulation& /*formulation*/, const TimedFlights& timed,
                       const TimeLinks& time_links, const CoverRows& cover, std::span<const TimingSlack> slacks,
                       const HoldCosts* holds)
    : reduction_(reduction),
      timed_(timed),
      time_links_(time_links),
      cover_(cover),
      slacks_(slacks),
      holds_are_priced_(holds != nullptr),
      offers_(reduction.ids().flights.size()) {
  const Day& day = reduction.day();
  const IndexedPlan& base = reduction.base();
  for (const FlightId id : reduction.offered()) {
    offers_[id] =
        offer_at(day, id, base.plan.flights[id], base.next_on_aircraft[id],
                 holds != nullptr ? (*holds)[reduction.ids().flights.original(id)] : std::span<const float>{});
    Window& window = offers_[id].window;
    window.latest = std::clamp(reduction.leave_by(id), window.earliest, window.latest);
    if (timed.position[id] >= 0) {
      offers_[id].cruise = day.cruise(id);
    }
    if (cover.task_with(id) >= 0 && !day.has_left(id)) {
      offers_[id].family = family_of(day, base.plan.flights[id]);
      offers_[id].required_next = reduction.next_in_chain(id);
      offers_[id].has_required_previous = reduction.continues_chain(id);
    }
  }
}

bool DutyOffers::update(const branching::PricingRequest& request) {
  update_times(request);
  return update_cover(request) || timed_.count() > 0;
}

void DutyOffers::update_times(const branching::PricingRequest& request) {
  for (int position = 0; position < timed_.count(); ++position) {
    LegOffer& offer = offers_[timed_.flights[position]];
    offer.window = narrowed(timed_.windows[position], request.decisions.range(timed_.departures[position]));
    time_links_.find_charges(position, request.prices, offer.charges);
    if (slacks_.empty()) {
      continue;
    }
    // A time that no row charges yet would look free, and the search would ask for little else.
    offer.slack = &slacks_[position];
    for (const auto& [until, cost] : offer.slack->hurrying) {
      offer.charges.push_back({kDistantPast, until, cost, {}});
    }
    offer.deadheads_pay = !request.exact;
    if (!request.exact) {
      offer.window.latest = std::min(offer.window.latest, offer.slack->free_until + kLongestNewHold);
    }
  }
}

bool DutyOffers::update_cover(const branching::PricingRequest& request) {
  bool changed = false;
  const auto set = [&](auto& field, auto value) { changed = std::exchange(field, value) != value || changed; };
  const branching::Decisions& decisions = request.decisions;
  for (int position = 0; position < std::ssize(cover_.tasks()); ++position) {
    const Legs& flights = cover_.tasks()[position];
    const branching::Task task = task_of(reduction_, flights.front());
    LegOffer& first = offers_[flights.front()];
    first.cover_dual = request.prices.dual(cover_.cover(position), 0);
    set(first.has_required_previous, decisions.predecessor(task).has_value());
    const CrewId required = crew_of(reduction_, decisions.agent(task));
    set(first.required_crew, required.valid() ? required : reduction_.day().pinned_crew(flights.front()));
    first.forbidden_crews.clear();
    for (const branching::Agent agent : decisions.forbidden_agents(task)) {
      first.forbidden_crews.push_back(crew_of(reduction_, agent));
    }
    LegOffer& last = offers_[flights.back()];
    const std::optional<branching::Task> successor = decisions.successor(task);
    set(last.required_next, successor ? flight_of(reduction_, *successor) : FlightId{});
    last.forbidden_next.clear();
    for (const branching::Task next : decisions.forbidden_successors(task)) {
      last.forbidden_next.push_back(flight_of(reduction_, next));
    }
  }
  return changed;
}

std::optional<std::vector<DutyLeg>> DutyOffers::fit(CrewId crew, const Legs& flights) const {
  const Day& day = reduction_.day();
  std::vector<DutyLeg> legs;
  CrewState state(crew);
  for (const FlightId flight : flights) {
    const LegOffer& offer = offers_[flight];
    const bool same_aircraft = state.legs() > 0 && offers_[state.last()].next_on_aircraft == flight;
    const Time departure = std::max(state.ready(day, flight, same_aircraft), offer.window.earliest);
    if (!offer.flown || departure > offer.window.latest ||
        !state.extend(day, {flight, departure, offer.cruise.arrival(departure), same_aircraft})) {
      return std::nullopt;
    }
    legs.push_back({flight, departure, false});
  }
  return legs;
}

}  // namespace irops
