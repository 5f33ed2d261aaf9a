#include "report/reasons.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "instances/added_flights.hpp"
#include "instances/features.hpp"
#include "instances/time_zone.hpp"
#include "recovery/local_search/plan_decisions.hpp"
#include "recovery/plan/situation.hpp"
#include "recovery/plan/start.hpp"
#include "report/blame.hpp"
#include "report/decision_title.hpp"
#include "report/phrases.hpp"

namespace irops {
namespace {

constexpr int kNobody = -1;
/// Pricing stops after this much work, which keeps it within the time that is kept back and the same on every run.
constexpr double kLeastPricingWork = 0.02;
constexpr double kPricingWorkPerFlight = 3e-5;

/// The actions of one decision.
struct ActionGroup {
  std::vector<Action*> actions;
  const PlanDecision* chosen = nullptr;  ///< Null for a forced one.
  Root root;                             ///< Of a forced one.
};

/// Gives each action to the choice that brings it about, or else to the fact that forces it.
class Reasoner {
 public:
  Reasoner(const Day& day, Plan waiting, const Plan& plan, bool restricted)
      : day_(day),
        restricted_(restricted),
        waiting_(day, std::move(waiting)),
        plan_(day, plan),
        if_waiting_(day, waiting_.plan, true),
        as_planned_(day, plan_.plan),
        choices_(find_decisions(day, waiting_, plan_, kMostMembersOfDecision)),
        flight_owners_(plan.flights.size(), kNobody),
        crew_owners_(plan.duties.size(), kNobody) {
    std::erase_if(choices_, [&](const PlanDecision& choice) {
      return choice.rerouted.empty() && choice.crews.empty() &&
             std::ranges::all_of(choice.held, [&](FlightId id) { return has_to_wait(id); });
    });
    find_owners();
  }

  std::vector<ExplainedDecision> explain(std::vector<Action>& actions) const {
    const RouteMap routes(day_.network());
    const bool detailed = is_detailed(day_.problem(), day_.network());
    std::optional<Undoing> undoing;
    const DecisionTitles titles(day_, plan_.plan, as_planned_);
    std::vector<ExplainedDecision> decisions;
    for (const ActionGroup& group : group_actions(actions)) {
      ExplainedDecision decision{
          .due = group.actions.front()->due,
          .forced = group.chosen == nullptr,
          .title = titles.of(group.actions, group.chosen != nullptr ? group.chosen->held : Legs{}),
          .flights = flights_named(group)};
      if (decision.forced) {
        decision.cause = root_words(day_, group.root);
        decision.undoing = "It is forced, so there is nothing to undo";
      } else {
        decision.cause = cause_of(*group.chosen);
        if (detailed) {
          decision.undoing = "Undoing it is not priced in a network with details";
        } else {
          price(*group.chosen, undoing ? *undoing : undoing.emplace(day_, routes, waiting_, plan_.plan), decision);
        }
      }
      for (Action* action : group.actions) {
        action->decision = static_cast<int>(decisions.size()) + 1;
        action->forced = decision.forced;
        action->cause = decision.cause;
      }
      decisions.push_back(std::move(decision));
    }
    return decisions;
  }

 private:
  /// Whether it leaves as soon as the disruption and the airports let it.
  [[nodiscard]] bool has_to_wait(FlightId id) const {
    const std::vector<DelayCause>& waits = as_planned_.waits(id);
    const auto ends_with = [&](CauseKind kind) { return !waits.empty() && waits.back().kind == kind; };
    const FlightPlan& was = waiting_.plan.flights[id];
    const bool brought_forward =
        was.operated && day_.standing().flights[id].operated &&
        plan_.plan.flights[id].departure < std::min(was.departure, day_.standing().flights[id].departure);
    return !day_.pin(id) && !brought_forward &&
           (ends_with(CauseKind::departure_capacity) || ends_with(CauseKind::arrival_capacity) ||
            ends_with(CauseKind::outage) || ends_with(CauseKind::disruption));
  }

  /// A flight that differs from waiting, and is in no decision, goes with the flight before it on its aircraft.
  void find_owners() {
    for (int choice = 0; choice < std::ssize(choices_); ++choice) {
      for (const FlightId id : choices_[choice].rerouted) {
        flight_owners_[id] = choice;
      }
      for (const CrewId crew : choices_[choice].crews) {
        crew_owners_[crew] = choice;
      }
    }
    Table<FlightId, int> holders(flight_owners_.size(), kNobody);
    for (int choice = 0; choice < std::ssize(choices_); ++choice) {
      for (const FlightId id : choices_[choice].held) {
        holders[id] = choice;
      }
    }
    time_owners_ = flight_owners_;
    for (const Legs& legs : plan_.rotations) {
      int of_tail = kNobody;
      int of_time = kNobody;
      for (const FlightId id : legs) {
        of_tail = flight_owners_[id] != kNobody ? flight_owners_[id] : of_tail;
        of_time = flight_owners_[id] != kNobody ? flight_owners_[id] : of_time;
        of_time = holders[id] != kNobody ? holders[id] : of_time;
        const FlightPlan& was = waiting_.plan.flights[id];
        const FlightPlan& now = plan_.plan.flights[id];
        const bool moved = !was.operated || was.departure != now.departure;
        flight_owners_[id] = !was.operated || was.tail != now.tail ? of_tail : kNobody;
        time_owners_[id] = moved && !has_to_wait(id) ? of_time : kNobody;
      }
    }
  }

  [[nodiscard]] int owner_of_move(ItineraryId itinerary) const {
    const Legs& booked = day_.network().itineraries[itinerary].flights;
    const bool broken_anyway =
        !day_.trip_works(waiting_.plan.flights, booked) && !day_.trip_works(plan_.plan.flights, booked);
    int owner = kNobody;
    for (const FlightId id : booked) {
      if (!plan_.plan.flights[id].operated && flight_owners_[id] != kNobody) {
        return flight_owners_[id];
      }
      if (owner == kNobody && !broken_anyway) {
        owner = time_owners_[id] != kNobody ? time_owners_[id] : flight_owners_[id];
      }
    }
    return owner;
  }

  [[nodiscard]] int owner_of(const Action& action) const {
    if (action.kind == ActionKind::cancel && !action.flight.valid()) {
      return kNobody;  // An added flight that is called off.
    }
    switch (action.kind) {
      case ActionKind::retime:
        return time_owners_[action.flight];
      case ActionKind::hold_in_air:
      case ActionKind::divert:
        return kNobody;
      case ActionKind::change_duty:
      case ActionKind::send_home:
        return crew_owners_[action.crew];
      case ActionKind::move_passengers:
        return owner_of_move(action.itinerary);
      case ActionKind::call_out: {
        const FlightPlan& was = waiting_.plan.flights[action.flight];
        if (was.operated && !was.crew.valid()) {
          return kNobody;
        }
        return was.operated && crew_owners_[was.crew] != kNobody ? crew_owners_[was.crew]
                                                                 : flight_owners_[action.flight];
      }
      default:
        return flight_owners_[action.flight];
    }
  }

  [[nodiscard]] Root root_of(const Action& action) const {
    Legs flights{action.flight};
    if (!action.flight.valid() && !action.crew.valid() && !action.itinerary.valid()) {
      return {};
    }
    if (action.crew.valid()) {
      flights = day_.standing().duties[action.crew];
      if (day_.disruption().absent[action.crew] ||
          std::ranges::any_of(flights, [&](FlightId id) { return is_absent_for(day_, action.crew, id); })) {
        return {RootKind::absence, action.crew.index()};
      }
    } else if (action.itinerary.valid()) {
      flights = day_.network().itineraries[action.itinerary].flights;
    } else if (day_.pin(action.flight) && day_.pin(action.flight)->departure && action.kind == ActionKind::retime) {
      return {RootKind::pin, action.flight.index()};
    }
    const bool is_retime = action.kind == ActionKind::retime;
    for (const Blame* blame : {is_retime ? &as_planned_ : &if_waiting_, is_retime ? &if_waiting_ : &as_planned_}) {
      if (const FlightId worst = blame->worst(flights); worst.valid()) {
        return blame->root(worst);
      }
    }
    return {};
  }

  /// The actions come most urgent first, and so do their groups. A choice with no action is no decision to issue.
  [[nodiscard]] std::vector<ActionGroup> group_actions(std::vector<Action>& actions) const {
    std::vector<ActionGroup> groups;
    std::map<std::pair<int, Root>, std::size_t> places;
    for (Action& action : actions) {
      const int owner = owner_of(action);
      const Root root = owner == kNobody ? root_of(action) : Root{};
      const auto [place, is_new] = places.try_emplace({owner, root}, groups.size());
      if (is_new) {
        groups.push_back({{}, owner == kNobody ? nullptr : &choices_[owner], root});
      }
      groups[place->second].actions.push_back(&action);
    }
    return groups;
  }

  /// Those whose time, aircraft or crew the choice decides.
  [[nodiscard]] Legs flights_of(const PlanDecision& choice) const {
    Legs flights = choice.rerouted;
    flights.insert(flights.end(), choice.held.begin(), choice.held.end());
    for (const CrewId crew : choice.crews) {
      const Legs& was = waiting_.plan.duties[crew];
      const Legs& now = plan_.plan.duties[crew];
      std::ranges::copy_if(now, std::back_inserter(flights),
                           [&](FlightId id) { return std::ranges::count(was, id) == 0; });
      std::ranges::copy_if(was, std::back_inserter(flights),
                           [&](FlightId id) { return std::ranges::count(now, id) == 0; });
    }
    return flights;
  }

  [[nodiscard]] std::vector<std::string> flights_named(const ActionGroup& group) const {
    Legs flights = group.chosen != nullptr ? flights_of(*group.chosen) : Legs{};
    // A crew that leaves a cancelled flight is not why it is cancelled.
    std::erase_if(flights, [&](FlightId id) { return !plan_.plan.flights[id].operated; });
    for (const Action* action : group.actions) {
      if (action->flight.valid()) {
        flights.push_back(action->flight);
      }
    }
    std::ranges::sort(flights, {}, [&](FlightId id) { return std::pair(day_.flight(id).departure, id); });
    flights.erase(std::unique(flights.begin(), flights.end()), flights.end());
    std::vector<std::string> names;
    names.reserve(flights.size());
    for (const FlightId id : flights) {
      names.push_back(day_.flight(id).name);
    }
    return names;
  }

  /// The flights of the aircraft and crews that the choice concerns.
  [[nodiscard]] Legs flights_around(const PlanDecision& choice) const {
    Legs flights;
    const auto add = [&](const Legs& legs) { flights.insert(flights.end(), legs.begin(), legs.end()); };
    for (const FlightId id : choice.rerouted) {
      add(waiting_.rotations[day_.standing_tail(id)]);
      if (plan_.plan.flights[id].operated) {
        add(waiting_.rotations[plan_.plan.flights[id].tail]);
      }
    }
    for (const CrewId crew : choice.crews) {
      add(day_.standing().duties[crew]);
    }
    return flights;
  }

  /// A flight whose pin the plan keeps and letting delays run does not.
  [[nodiscard]] FlightId pin_served(const PlanDecision& choice) const {
    for (const Legs& flights : {flights_of(choice), flights_around(choice)}) {
      for (const FlightId id : flights) {
        const FlightPlan& was = waiting_.plan.flights[id];
        const bool is_own = flight_owners_[id] == &choice - choices_.data() ||
                            std::ranges::count(choice.held, id) > 0 ||
                            std::ranges::count(choice.crews, day_.pinned_crew(id)) > 0;
        if (is_own && day_.pin(id) && !day_.pin(id)->holds(was)) {
          return id;
        }
      }
    }
    return {};
  }

  /// The worst that would befall its flights if delays ran, or else what a held flight waits for.
  [[nodiscard]] std::string cause_of(const PlanDecision& choice) const {
    if (const FlightId pinned = pin_served(choice); pinned.valid()) {
      return root_words(day_, {RootKind::pin, pinned.index()});
    }
    const Legs own = flights_of(choice);
    const auto keeps_duty = [&](CrewId crew) { return plan_.plan.duties[crew] == day_.standing().duties[crew]; };
    const bool only_holds =
        choice.rerouted.empty() && !choice.held.empty() && std::ranges::all_of(choice.crews, keeps_duty);
    if (only_holds && !as_planned_.waits(choice.held.front()).empty()) {
      const FlightId inbound = as_planned_.waits(choice.held.front()).back().inbound;
      if (inbound.valid() && as_planned_.root(inbound).found()) {
        return as_planned_.story(inbound);
      }
    }
    for (const Blame* blame : {only_holds ? &as_planned_ : &if_waiting_, only_holds ? &if_waiting_ : &as_planned_}) {
      if (const FlightId worst = blame->worst(own); worst.valid()) {
        return blame->story(worst);
      }
    }
    if (const FlightId worst = if_waiting_.worst(flights_around(choice)); worst.valid()) {
      return if_waiting_.story(worst);
    }
    for (const FlightId id : choice.rerouted) {
      if (const AircraftId tail = day_.standing_tail(id); !day_.outages(tail).empty()) {
        return root_words(day_, {RootKind::outage, tail.index()});
      }
    }
    return "The disruption does not reach its flights";
  }

  void price(const PlanDecision& choice, Undoing& undoing, ExplainedDecision& decision) const {
    if (const FlightId pinned = pin_served(choice); pinned.valid()) {
      decision.undoing = "It cannot be undone while " + day_.flight(pinned).name + " is pinned";
      return;
    }
    if (undoing.draft().steps() * Draft::kWorkPerStep >
        kLeastPricingWork + kPricingWorkPerFlight * static_cast<double>(flight_owners_.size())) {
      decision.undoing = "Undoing it was not priced, to keep the time limit";
      return;
    }
    const std::optional<double> loss = undoing.undo(choice);
    undoing.draft().roll_back();
    if (!loss || !std::isfinite(*loss)) {
      decision.undoing = choice.rerouted.empty()
                             ? "It cannot be undone alone: the other decisions leave its flights no other time"
                             : "It cannot be undone alone: with the other decisions, some flight would find no "
                               "aircraft or slot in time";
    } else if (const double most = day_.objective().penalty() / 2; restricted_ && *loss >= most) {
      // A broken commitment shows only as a penalty, which a great cost can equal.
      decision.undoing =
          "It cannot be undone alone: that would go against a pin or what has been flown, or cost over " +
          dollars(most);
    } else {
      decision.undo_cost = loss;
      decision.undoing = std::round(*loss) < 0 ? "Undoing it would save " + dollars(-*loss)
                                               : "Undoing it would cost " + dollars(*loss);
    }
  }

  const Day& day_;
  bool restricted_;
  IndexedPlan waiting_;
  IndexedPlan plan_;
  Blame if_waiting_;
  Blame as_planned_;
  std::vector<PlanDecision> choices_;
  // EndPositions in `choices_`.
  Table<FlightId, int> flight_owners_;  ///< Of whether it flies, and on which aircraft.
  Table<FlightId, int> time_owners_;
  Table<CrewId, int> crew_owners_;
};

/// What a plan that marks its own past is explained against, when nothing else is known: the schedule with that past.
Plan schedule_after_past(const Network& network, const Plan& plan, Time now) {
  Plan start = with_added(with_diversions(network, schedule_as_plan(network), plan.diversions), plan.added);
  const auto has_left = [&](FlightId id) { return plan.flights[id].operated && plan.flights[id].departure <= now; };
  for (const FlightId id : start.flights.ids()) {
    FlightPlan& flight = start.flights[id];
    if (has_left(id) || (!plan.flights[id].operated && flight.departure <= now)) {
      flight = plan.flights[id];
    } else {
      flight.departure = std::max(flight.departure, now + Minutes{1});
    }
  }
  for (const CrewId crew : start.duties.ids()) {
    Legs duty;
    std::ranges::copy_if(plan.duties[crew], std::back_inserter(duty), has_left);
    std::ranges::remove_copy_if(start.duties[crew], std::back_inserter(duty), has_left);
    start.duties[crew] = std::move(duty);
  }
  start.now = now;
  return start;
}

/// The start is numbered for the flights that the plan in force adds, and the plan is explained on those that it does.
void number_for_added(const Plan& plan, Start& start) {
  Commitments& commitments = start.commitments;
  const std::size_t own = plan.flights.size() - plan.added.size();
  start.plan = with_added(std::move(start.plan), plan.added);
  commitments.standing = with_added(std::move(commitments.standing).value_or(Plan{}), plan.added);
  commitments.duties = start.plan.duties;
  commitments.parties = {};
  const Commitments given = commitments;
  commitments.pins = Table<FlightId, std::optional<Pin>>(plan.flights.size());
  commitments.settled = Table<FlightId, std::optional<FlightPlan>>(plan.flights.size());
  for (const FlightId id : plan.flights.ids()) {
    if (std::cmp_less(id.index(), own)) {
      commitments.pins[id] = given.pins[id];
      commitments.settled[id] = given.settled.empty() ? std::nullopt : given.settled[id];
    } else if (plan.flights[id].departure <= given.now) {
      commitments.settled[id] = plan.flights[id];
    }
  }
}

/// Two plans alone do not tell a wait in the air from a delay.
void add_holding(const Day& day, const Plan& before, const Plan& plan, std::vector<Action>& actions) {
  for (const FlightId id : plan.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    if (const Minutes holding = day.holding(id, flight);
        holding > Minutes{0} && flight.arrival > day.now() && flight.arrival != before.flights[id].arrival) {
      actions.push_back({day.now(), ActionKind::hold_in_air, day.flight(id).name, format_time(flight.arrival - holding),
                         format_time(flight.arrival), id});
    }
  }
  std::ranges::stable_sort(actions, {}, &Action::due);
}

}  // namespace

Reasons find_reasons(Problem problem, const Network& network, const Disruption& disruption, const Plan& plan,
                     const Replanning& replanning, bool legal) {
  Replanning given = replanning;
  if (legal && plan.now && !replanning.start && !replanning.now) {
    given.start = schedule_after_past(network, plan, time_reached(disruption, {.now = plan.now}).value_or(*plan.now));
  }
  const Situation situation(problem, network, disruption, given);
  // With no prices on changes or risk, what undoing costs is true cost.
  Start start = prepare_start(problem, situation.network(), situation.disruption(),
                              {.replanning = situation.replanning()}, situation.diversions());
  const Plan before = replanning.start ? *replanning.start : schedule_as_plan(network);
  Reasons reasons{.from_start = replanning.start.has_value(),
                  .now = situation.replanning().now,
                  .waiting = check_plan(problem, network, disruption, start.plan),
                  .actions = list_actions(network, before, plan)};
  if (!legal || situation.diversions() != plan.diversions) {
    return reasons;
  }
  const FlownDay flown(network, disruption, plan);
  if (!plan.added.empty() || !start.plan.added.empty()) {
    number_for_added(plan, start);
  }
  const Day day(problem, flown.network(), flown.disruption(), std::move(start.commitments));
  add_holding(day, with_added(with_diversions(network, before, plan.diversions), plan.added), plan, reasons.actions);
  if (!reasons.actions.empty()) {
    reasons.decisions =
        Reasoner(day, std::move(start.plan), plan, situation.replanning().restricts()).explain(reasons.actions);
  }
  return reasons;
}

double seconds_for_reasons(const Network& network) {
  constexpr double kSecondsPerFlight = 5e-5;
  constexpr double kForDetails = 1.8;  // Their first plan is dearer to make, and added flights bring more actions.
  return kSecondsPerFlight * static_cast<double>(network.flights.size()) *
         (is_detailed(Problem::integrated, network) ? kForDetails : 1);
}

}  // namespace irops
