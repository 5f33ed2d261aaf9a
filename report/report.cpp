#include "report/report.hpp"

#include <array>
#include <cmath>
#include <map>
#include <nlohmann/json.hpp>

#include "instances/actions.hpp"
#include "instances/diversions.hpp"
#include "instances/time_zone.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/solve.hpp"
#include "report/back_on_plan.hpp"
#include "report/blame.hpp"
#include "report/events.hpp"
#include "report/json_entries.hpp"
#include "report/page.hpp"
#include "report/report_with_reasons.hpp"
#include "report/summary.hpp"
#include "rulebook/pairings.hpp"

// The page's data. Times are minutes since 1970, and whatever is named elsewhere is given by position, or as -1.

namespace irops {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::string_view kDataMarker = "/*data*/";
constexpr std::size_t kMostViolationsShown = 200;
constexpr std::array<std::string_view, 8> kCauseNames{"disruption", "aircraft",           "outage",           "crew",
                                                      "passengers", "departure_capacity", "arrival_capacity", "choice"};

int minute(Time time) {
  return time.time_since_epoch().count();
}

Json positions(const Legs& legs) {
  Json list = Json::array();
  for (const FlightId flight : legs) {
    list.push_back(flight.index());
  }
  return list;
}

/// The offset from UTC around the flights, as pairs of the time from which it holds and its minutes. The page then
/// agrees with the plan, whatever the browser knows of zones.
Json offsets(const std::optional<TimeZone>& zone, const std::vector<Time>& times) {
  Json list = Json::array();
  for (const Time time : times) {
    const int offset = zone ? zone->offset(time).count() : 0;
    if (list.empty() || list.back()[1] != offset) {
      list.push_back({minute(time), offset});
    }
  }
  return list;
}

Json airports_json(const Network& network) {
  // Clocks change on the quarter hour. Three days from each day of departure cover delays and the longest flights.
  using Quarters = std::chrono::duration<std::int32_t, std::ratio<900>>;
  std::vector<Time> days;
  for (const Flight& flight : network.flights) {
    days.emplace_back(std::chrono::floor<std::chrono::days>(flight.departure));
  }
  std::ranges::sort(days);
  days.erase(std::unique(days.begin(), days.end()), days.end());
  std::vector<Time> times;
  for (const Time day : days) {
    for (Time time = times.empty() ? day : std::max(day, times.back()); time < day + 3 * kDay; time += Quarters{1}) {
      times.push_back(time);
    }
  }
  std::map<std::string, Json> by_zone;
  Json list = Json::array();
  for (const Airport& airport : network.airports) {
    Json& own = by_zone[airport.time_zone];
    own = own.is_null() ? offsets(TimeZone::find(airport.time_zone), times) : own;
    list.push_back({{"name", airport.name}, {"offsets", own}});
  }
  return list;
}

Json causes_json(const std::vector<DelayCause>& causes) {
  Json list = Json::array();
  for (const DelayCause& cause : causes) {
    list.push_back({{"kind", kCauseNames[static_cast<std::size_t>(cause.kind)]},
                    {"until", minute(cause.until)},
                    {"inbound", cause.inbound.index()},
                    {"crew", cause.crew.index()},
                    {"passengers", cause.passengers}});
  }
  return list;
}

Json flights_json(const Day& day, const Plan& plan) {
  const Blame blame(day, plan);
  Json list = Json::array();
  for (const FlightId id : plan.flights.ids()) {
    const Flight& flight = day.flight(id);
    const FlightPlan& flown = plan.flights[id];
    Json own = {{"name", flight.name},
                {"origin", flight.origin.index()},
                {"destination", flight.destination.index()},
                {"std", minute(flight.departure)},
                {"sta", minute(flight.arrival)},
                {"plannedTail", flight.tail.index()},
                {"ownDelay", day.disruption().flights[id].delay.count()},
                {"earliest", minute(day.earliest(id))},
                {"grounded", day.disruption().flights[id].cancelled},
                {"operated", flown.operated}};
    if (flight.added) {
      own["added"] = true;
    }
    if (flown.operated) {
      own.update({{"departure", minute(flown.departure)},
                  {"arrival", minute(flown.arrival)},
                  {"gained", (day.arrival(id, flown.departure) + day.holding(id, flown) - flown.arrival).count()},
                  {"holding", day.holding(id, flown).count()},
                  {"tail", flown.tail.index()},
                  {"causes", causes_json(blame.waits(id))},
                  {"story", blame.root(id).found() && !blame.waits(id).empty() ? blame.story(id) : ""}});
    }
    list.push_back(std::move(own));
  }
  return list;
}

Json aircraft_json(const Day& day, const Plan& plan) {
  const Network& network = day.network();
  Table<AircraftId, Legs> planned = planned_rotations(network);
  for (Legs& legs : planned) {
    std::erase_if(legs, [&](FlightId id) { return network.flights[id].added; });
  }
  const Table<AircraftId, Legs> flown = rotations_of(day, plan.flights);
  Json list = Json::array();
  for (const AircraftId tail : network.aircraft.ids()) {
    const Aircraft& aircraft = network.aircraft[tail];
    Json outages = Json::array();
    for (const Outage& outage : day.outages(tail)) {
      outages.push_back({minute(outage.from), minute(outage.to)});
    }
    for (const Maintenance& due : network.maintenance) {
      if (due.tail == tail) {
        outages.push_back({minute(due.from), minute(due.to)});
      }
    }
    list.push_back({{"name", aircraft.name},
                    {"note", network.types[aircraft.type]},
                    {"seats", aircraft.seats},
                    {"surface", aircraft.surface},
                    {"planned", positions(planned[tail])},
                    {"flown", positions(flown[tail])},
                    {"outages", std::move(outages)}});
  }
  return list;
}

Json crews_json(const Day& day, const Plan& plan) {
  Json list = Json::array();
  for (const CrewId id : plan.duties.ids()) {
    const Crew& crew = day.network().crews[id];
    Legs flown = plan.duties[id];
    std::erase_if(flown, [&](FlightId flight) { return !plan.flights[flight].operated; });
    Json rests = Json::array();
    for (const DutySpan& duty : split_at_rests(day, id, flown, plan.flights)) {
      if (duty.begin > 0) {
        const FlightId inbound = flown[duty.begin - 1];
        rests.push_back(
            {minute(plan.flights[inbound].arrival), minute(duty.report), day.flight(inbound).destination.index()});
      }
    }
    const char* const kind = crew.kind == CrewKind::reserve ? "reserve" : "line";
    list.push_back({{"name", crew.name},
                    {"note", day.disruption().absent[id] ? "absent" : kind},
                    {"planned", positions(crew.flights)},
                    {"flown", positions(plan.duties[id])},
                    {"position", crew.position.index()},
                    {"rests", std::move(rests)}});
  }
  return list;
}

/// Each has its name, which is empty if there is just one, and who fills it on each flight.
Json crew_positions_json(const Day& day, const Plan& plan) {
  Json list = Json::array();
  for (const PositionId position : day.positions()) {
    Json operators = Json::array();
    for (const CrewId crew : operators_of(day.network(), plan, position)) {
      operators.push_back(crew.index());
    }
    list.push_back({{"name", day.network().positions.empty() ? "" : day.network().positions[position].name},
                    {"operators", std::move(operators)}});
  }
  return list;
}

/// Each is its name, passengers, flights, whether it works, and its moves as passengers and flights.
Json itineraries_json(const Day& day, const Plan& plan) {
  Json list = Json::array();
  for (const Itinerary& itinerary : day.network().itineraries) {
    list.push_back({itinerary.name, itinerary.passengers, positions(itinerary.flights),
                    day.trip_works(plan.flights, itinerary.flights), Json::array()});
  }
  for (const Move& move : plan.moves) {
    list[move.itinerary.index()].back().push_back({move.passengers, positions(move.flights)});
  }
  return list;
}

Json capacities_json(const Day& day) {
  Json list = Json::array();
  for (const Capacity& capacity : day.capacities()) {
    list.push_back({{"airport", capacity.airport.index()},
                    {"from", minute(capacity.from)},
                    {"to", minute(capacity.to)},
                    {"departures", capacity.departures ? Json(*capacity.departures) : Json()},
                    {"arrivals", capacity.arrivals ? Json(*capacity.arrivals) : Json()}});
  }
  return list;
}

Json actions_json(const std::vector<Action>& actions) {
  Json list = Json::array();
  for (const Action& action : actions) {
    list.push_back(
        {minute(action.due), action_name(action.kind), action.subject, action.from, action.to, action.decision});
  }
  return list;
}

Json events_json(const std::vector<Event>& events) {
  Json list = Json::array();
  for (const Event& event : events) {
    list.push_back({{"words", event.words},
                    {"from", event.from ? Json(minute(*event.from)) : Json()},
                    {"to", event.to ? Json(minute(*event.to)) : Json()},
                    {"airport", event.airport.index()}});
  }
  return list;
}

/// What plans are compared by, each a label and a number.
Json figures_json(const Day& day, const Plan& plan) {
  constexpr Minutes kReportedDelay{15};
  const Network& network = day.network();
  int late = 0;
  int swapped = 0;
  int callouts = 0;
  for (const FlightId id : plan.flights.ids()) {
    if (const FlightPlan& flown = plan.flights[id]; flown.operated) {
      late += day.lateness(id, flown.arrival) >= kReportedDelay ? 1 : 0;
      swapped += flown.tail != day.flight(id).tail ? 1 : 0;
    }
  }
  for (const PositionId position : day.positions()) {
    const Table<FlightId, CrewId> operators = operators_of(network, plan, position);
    for (const FlightId id : plan.flights.ids()) {
      callouts +=
          plan.flights[id].operated && !operators[id].valid() && !network.aircraft[plan.flights[id].tail].surface ? 1
                                                                                                                  : 0;
    }
  }
  Json list = {{"Flights cancelled", count_cancelled(plan)},
               {"Flights 15 minutes or more late", late},
               {"Flights on another aircraft", swapped}};
  if (!plan.added.empty()) {
    list["Flights added"] = plan.added.size();
  }
  if (!plan.diversions.empty()) {
    list["Flights diverted"] = plan.diversions.size();
  }
  if (day.crews_modelled()) {
    int changed = 0;
    for (const CrewId crew : plan.duties.ids()) {
      changed += !day.disruption().absent[crew] && plan.duties[crew] != network.crews[crew].flights ? 1 : 0;
    }
    list["Crews with a new duty"] = changed;
    list["Call-outs"] = callouts;
  }
  if (day.problem() == Problem::integrated) {
    double rebooked = 0;
    double stranded = 0;
    for (const Move& move : plan.moves) {
      (move.flights.empty() ? stranded : rebooked) += move.passengers;
    }
    list["Passengers rebooked"] = rebooked;
    list["Passengers stranded"] = stranded;
  }
  return list;
}

Json costs_json(const Verdict& verdict) {
  Json violations = Json::array();
  for (std::size_t each = 0; each < std::min(kMostViolationsShown, verdict.violations.size()); ++each) {
    violations.push_back(verdict.violations[each].message);
  }
  Json past = Json::array();
  for (std::size_t each = 0; each < std::min(kMostViolationsShown, verdict.past_violations.size()); ++each) {
    past.push_back(verdict.past_violations[each].message);
  }
  return {{"cost", verdict.cost},
          {"pastViolations", std::move(past)},
          {"parts", verdict.parts},
          {"violationCount", verdict.violations.size()},
          {"violations", std::move(violations)}};
}

/// The plan itself comes first. Empty if it has no alternative.
Json alternatives_json(const Network& network, const Disruption& disruption, const Day& day, const Plan& plan,
                       const Verdict& verdict, const std::vector<PlanRecord>& alternatives) {
  Json list = Json::array();
  for (const PlanRecord& other : alternatives) {
    if (other.plan.diversions != plan.diversions) {
      continue;  // It is of another past.
    }
    if (const Verdict own = check_plan(day.problem(), network, disruption, other.plan); own.legal()) {
      const FlownDay flown(network, disruption, other.plan);  // It may add other flights.
      const Day own_day(day.problem(), flown.network(), flown.disruption());
      list.push_back(
          {{"name", other.name}, {"costs", costs_json(own)}, {"figures", figures_json(own_day, other.plan)}});
    }
  }
  if (!list.empty()) {
    list.insert(list.begin(),
                Json{{"name", "this plan"}, {"costs", costs_json(verdict)}, {"figures", figures_json(day, plan)}});
  }
  return list;
}

/// Null unless the summary has the plan's cost: after an edit by hand, its status and bound would mislead.
Json search_json(std::string_view text, const Verdict& verdict) {
  const Json summary = Json::parse(text, nullptr, false);
  if (!summary.is_object() || !summary.contains("cost") || !summary["cost"].is_number() ||
      std::abs(summary["cost"].get<double>() - verdict.cost) > 1) {
    return {};
  }
  Json search = Json::object();
  for (const char* key :
       {"method", "status", "seconds", "lower_bound", "bound_on", "bound_given", "gap", "schedule_objective", "now"}) {
    if (summary.contains(key) && summary[key].is_primitive()) {
      search[key] = summary[key];
    }
  }
  const auto is_dropped = [](const Json& each) {
    return each.size() == 2 && each.contains("name") && each.contains("reason") && each["name"].is_string() &&
           each["reason"].is_string();
  };
  if (const auto dropped = summary.find("dropped_alternatives");
      dropped != summary.end() && dropped->is_array() && std::all_of(dropped->begin(), dropped->end(), is_dropped)) {
    search["dropped"] = *dropped;
  }
  const auto is_point = [](const Json& point) {
    return point.is_array() && point.size() == 3 && point[0].is_number() && point[1].is_number() &&
           (point[2].is_number() || point[2].is_null());
  };
  if (const auto progress = summary.find("progress");
      progress != summary.end() && progress->is_array() && std::all_of(progress->begin(), progress->end(), is_point)) {
    search["progress"] = *progress;
  }
  return search;
}

/// Inside a script element, only a "<" could end the data early.
std::string as_script_text(const Json& data) {
  std::string text;
  for (const char letter : data.dump(-1, ' ', false, Json::error_handler_t::replace)) {
    text += letter == '<' ? std::string_view("\\u003c") : std::string_view(&letter, 1);
  }
  return text;
}

}  // namespace

std::string html_report(Problem problem, const Network& network, const Disruption& disruption, const Plan& plan,
                        std::string_view summary, const Reasons& reasons, const std::vector<PlanRecord>& alternatives) {
  const FlownDay flown(network, disruption, plan);
  const Day day(problem, flown.network(), flown.disruption());
  const Verdict verdict = check_plan(problem, network, disruption, plan);
  const std::vector<Event> events = list_events(day);
  const std::optional<Time> back = back_on_plan(flown.network(), plan);
  const Json data = {{"problem", problem_name(problem)},
                     {"airports", airports_json(network)},
                     {"flights", flights_json(day, plan)},
                     {"aircraft", aircraft_json(day, plan)},
                     {"crews", crews_json(day, plan)},
                     {"positions", crew_positions_json(day, plan)},
                     {"backOnPlan", back ? Json(minute(*back)) : Json()},
                     {"itineraries", itineraries_json(day, plan)},
                     {"capacities", capacities_json(day)},
                     {"events", events_json(events)},
                     {"closures", events_json(list_closures(day))},
                     {"focus", focus_airport(network, events).index()},
                     {"now", reasons.now ? Json(minute(*reasons.now)) : Json()},
                     {"fromStart", reasons.from_start},
                     {"decisions", decision_entries(reasons.decisions)},
                     {"actions", actions_json(reasons.actions)},
                     {"alternatives", alternatives_json(network, disruption, day, plan, verdict, alternatives)},
                     {"verdict", costs_json(verdict)},
                     {"unrecovered", costs_json(reasons.waiting)},
                     {"search", search_json(summary, verdict)}};
  std::string page(report_page());
  return page.replace(page.find(kDataMarker), kDataMarker.size(), as_script_text(data));
}

std::string html_report(Problem problem, const Network& network, const Disruption& disruption, const Plan& plan,
                        std::string_view summary) {
  const bool legal = check_plan(problem, network, disruption, plan).legal();
  return html_report(problem, network, disruption, plan, summary,
                     find_reasons(problem, network, disruption, plan, {}, legal), {});
}

}  // namespace irops
