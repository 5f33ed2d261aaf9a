#include <algorithm>

#include "learning/dataset.hpp"
#include "learning/prediction/questions.hpp"
#include "rulebook/crew_state.hpp"

namespace irops::learning {
namespace {

using Row = std::vector<double>;

/// A crew with less time left than this can fly nothing more.
constexpr Minutes kShortestExtraLeg{100};
/// Stands for a slack that nothing limits, and for a hold that is not allowed.
constexpr double kAmpleSlack = 600;
constexpr double kBarredHold = 2000;

void extend_row(Row& row, const Row& more) {
  row.insert(row.end(), more.begin(), more.end());
}

void name_each(const std::string& before, const FeatureNames& names, const std::string& after, FeatureNames& all) {
  for (const auto& [name, group] : names) {
    all.push_back({std::string(before).append(name).append(after), group});
  }
}

const FeatureNames& leg_feature_names() {
  static const FeatureNames all{{"block time", kScheduleGroup},
                                {"time to the last departure", kScheduleGroup},
                                {"arrival delay", kPropagationGroup},
                                {"aircraft's slack before", kAircraftGroup},
                                {"aircraft's slack after", kAircraftGroup},
                                {"cost of a 10-minute hold", kPassengerGroup},
                                {"cost of a 30-minute hold", kPassengerGroup},
                                {"cost of waiting for the crew", kPassengerGroup},
                                {"crew is aboard", kCrewGroup},
                                {"crew is absent or elsewhere", kCrewGroup},
                                {"crew's legs before", kCrewGroup},
                                {"crew's legs after", kCrewGroup},
                                {"crew's legs until its duty breaks", kCrewGroup},
                                {"crew's slack before", kCrewGroup},
                                {"crew's slack after", kCrewGroup},
                                {"crew's least slack later", kCrewGroup},
                                {"wait for the crew", kCrewGroup},
                                {"crew's time left on landing", kCrewGroup},
                                {"crew's time left after its last leg", kCrewGroup},
                                {"crew comes with the aircraft", kAircraftGroup},
                                {"crew stays with the aircraft", kAircraftGroup},
                                {"lands where the crew ends", kCrewGroup},
                                {"wait for the aircraft's last crew", kCrewGroup}};
  return all;
}

const FeatureNames& station_feature_names() {
  static const FeatureNames all{{"crewless flights in the last 90 minutes", kConnectionsGroup},
                                {"crewless flights in the next 90 minutes", kConnectionsGroup},
                                {"crewless flights in 90 to 240 minutes", kConnectionsGroup},
                                {"crews cut off in the last 120 minutes", kConnectionsGroup},
                                {"crews cut off in the next 30 minutes", kConnectionsGroup},
                                {"crews cut off in 30 to 120 minutes", kConnectionsGroup},
                                {"shortage of crews so far", kConnectionsGroup},
                                {"shortage of crews all day", kConnectionsGroup},
                                {"finished crews with time left", kCrewGroup},
                                {"idle reserves", kCrewGroup},
                                {"departures in the next 120 minutes", kScheduleGroup}};
  return all;
}

/// The planned duties as they would run on a draft, and the crews that each airport then lacks or has to spare.
class RunningDuties {
 public:
  RunningDuties(const Day& day, const Timetable& draft, const Table<FlightId, std::vector<float>>& hold_costs)
      : day_(day),
        draft_(draft),
        hold_costs_(hold_costs),
        next_(aircraft_successors(rotations_of(day, draft), draft.size())),
        previous_(draft.size()),
        legs_(draft.size()),
        intact_(day.network().crews.size(), false),
        departures_(day.network()),
        crewless_(departures_),
        cut_off_(departures_),
        finished_{departures_, departures_},
        reserves_(finished_) {
    for (const CrewId crew : day.network().crews.ids()) {
      run(crew);
    }
    double crewless = 0;
    double overrun = 0;
    for (const FlightId id : day.flyable()) {
      if (!draft[id].operated) {
        continue;
      }
      if (next_[id].valid()) {
        previous_[next_[id]] = id;
      }
      last_departure_ = std::max(last_departure_, draft[id].departure);
      departures_.add(day.flight(id).origin, draft[id].departure);
      if (!legs_[id].aboard) {
        crewless_.add(day.flight(id).origin, draft[id].departure);
        ++crewless;
        overrun += legs_[id].lost || legs_[id].time_left < 0 ? 1 : 0;
      }
    }
    for (AirportEvents* events :
         {&departures_, &crewless_, &cut_off_, &finished_.from, &finished_.until, &reserves_.from, &reserves_.until}) {
      events->sort();
    }
    const auto flights = static_cast<double>(1 + day.flyable().size());
    whole_day_ = {crewless / flights, overrun / flights};
  }

  [[nodiscard]] Row leg(FlightId id) const {
    const Leg& leg = legs_[id];
    const Flight& flight = day_.flight(id);
    const FlightId before = previous_[id];
    return {as_feature(flight.block()),
            as_feature(last_departure_ - draft_[id].departure),
            as_feature(day_.lateness(id, draft_[id].arrival)),
            ground_slack(before),
            ground_slack(id),
            hold_cost(id, 10),
            hold_cost(id, 30),
            hold_cost(id, static_cast<int>(leg.wait)),
            leg.aboard ? 1.0 : 0.0,
            leg.lost ? 1.0 : 0.0,
            leg.before,
            leg.after,
            leg.until_break,
            leg.slack,
            leg.next.valid() ? legs_[leg.next].slack : kAmpleSlack,
            leg.least_later_slack,
            leg.wait,
            leg.time_left,
            leg.time_left_at_end,
            before.valid() && legs_[before].next == id ? 1.0 : 0.0,
            leg.next.valid() && leg.next == next_[id] ? 1.0 : 0.0,
            leg.crew.valid() && day_.network().crews[leg.crew].end_airport == flight.destination ? 1.0 : 0.0,
            before.valid() ? legs_[before].wait - ground_slack(before) : -kAmpleSlack};
  }

  [[nodiscard]] Row at_origin(FlightId id) const { return station(day_.flight(id).origin, draft_[id].departure); }
  [[nodiscard]] Row at_destination(FlightId id) const {
    return station(day_.flight(id).destination, draft_[id].arrival + day_.crew_connection(false));
  }
  [[nodiscard]] const Row& whole_day() const { return whole_day_; }

  /// The flight's planned follow-on and its aircraft's next flight, where a crew could make them with no hold.
  [[nodiscard]] Legs candidates(FlightId id) const {
    Legs seconds{legs_[id].next, next_[id] == legs_[id].next ? FlightId{} : next_[id]};
    std::erase_if(seconds, [&](FlightId second) {
      return !second.valid() || day_.flight(second).origin != day_.flight(id).destination || slack(id, second) < 0;
    });
    return seconds;
  }
  [[nodiscard]] Row follow_on(FlightId first, FlightId second) const {
    return {legs_[first].next == second ? 1.0 : 0.0, next_[first] == second ? 1.0 : 0.0, slack(first, second)};
  }

  [[nodiscard]] bool intact(CrewId crew) const { return intact_[crew]; }
  /// Of an intact duty.
  [[nodiscard]] Row duty(const Legs& flights) const {
    const Leg& first = legs_[flights.front()];
    Row row{first.after + 1, first.least_later_slack, first.time_left_at_end, 0, -kAmpleSlack};
    Row most = at_origin(flights.front());
    Row total(most.size(), 0);
    for (const FlightId id : flights) {
      row[3] += legs_[id].next.valid() && legs_[id].next != next_[id] ? 1 : 0;
      row[4] = std::max(row[4], leg(id).back());
      const Row here = at_origin(id);
      std::ranges::transform(most, here, most.begin(), std::ranges::max);
      std::ranges::transform(total, here, total.begin(), std::plus());
    }
    for (const Row& part : {leg(flights.front()), leg(flights.back()), most, total, at_destination(flights.back())}) {
      extend_row(row, part);
    }
    return row;
  }

 private:
  /// A flight in its planned duty, whose cancelled legs are passed over.
  struct Leg {
    CrewId crew;
    FlightId next;
    bool aboard = false;  ///< The duty is legal this far.
    bool lost = true;     ///< No hold could bring the crew here.
    double before = kMissing;
    double after = kMissing;
    double until_break = kMissing;
    double slack = kAmpleSlack;
    double least_later_slack = kAmpleSlack;
    double wait = 0;  ///< If every leg waited for the crew.
    double time_left = kMissing;
    double time_left_at_end = kMissing;
  };

  /// Crews that wait at an airport.
  struct Stock {
    AirportEvents from;
    AirportEvents until;

    void add(AirportId airport, Time ready, Time deadline) {
      if (ready < deadline - kShortestExtraLeg) {
        from.add(airport, ready);
        until.add(airport, deadline - kShortestExtraLeg);
      }
    }
    [[nodiscard]] double at(AirportId airport, Time time) const {
      return from.before(airport, time) - until.before(airport, time);
    }
  };

  void run(CrewId id) {
    const Crew& crew = day_.network().crews[id];
    Legs duty = crew.flights;
    std::erase_if(duty, [&](FlightId flight) { return !draft_[flight].operated; });
    const bool absent = day_.disruption().absent[id];
    CrewState state(id);
    CrewState legal = state;
    bool lost = absent;
    double wait = 0;
    for (const FlightId flight : duty) {
      const FlightPlan& plan = draft_[flight];
      const bool stays = state.legs() > 0 && next_[state.last()] == flight;
      const double slack = std::min(kAmpleSlack, as_feature(plan.departure - state.ready(day_, flight, stays)));
      wait = std::max(0.0, wait - slack);
      lost = lost || state.airport(day_) != day_.flight(flight).origin;
      const bool unbroken = legal.legs() == state.legs();
      const bool aboard = state.extend(day_, {flight, plan.departure, plan.arrival, stays}) && unbroken;
      legal = aboard ? state : legal;
      if (!legs_[flight].aboard) {
        legs_[flight] = {.crew = id,
                         .aboard = aboard,
                         .lost = lost,
                         .slack = slack,
                         .wait = wait,
                         .time_left = as_feature(state.deadline() - plan.arrival) - wait};
      }
    }
    look_ahead(id, duty, legal.legs());
    intact_[id] = !duty.empty() && legal.legs() == std::ssize(crew.flights);
    const Time ready = legal.legs() == 0 ? day_.briefed(id) : legal.arrival() + day_.crew_connection(false);
    if (absent) {
      return;
    }
    if (legal.legs() < std::ssize(duty)) {
      cut_off_.add(legal.airport(day_), ready);
    } else {
      (duty.empty() ? reserves_ : finished_).add(legal.airport(day_), ready, std::min(crew.due_by, legal.deadline()));
    }
  }

  void look_ahead(CrewId crew, const Legs& duty, int legal_legs) {
    double least_slack = kAmpleSlack;
    for (auto position = static_cast<int>(duty.size()) - 1; position >= 0; --position) {
      Leg& leg = legs_[duty[position]];
      if (leg.crew == crew) {
        leg.before = position;
        leg.after = static_cast<double>(duty.size()) - 1 - position;
        leg.next = leg.after > 0 ? duty[position + 1] : FlightId{};
        leg.until_break = legal_legs < std::ssize(duty) ? legal_legs - position : kMissing;
        leg.least_later_slack = least_slack;
        leg.time_left_at_end = legs_[duty.back()].time_left;
      }
      least_slack = std::min(least_slack, leg.slack);
    }
  }

  [[nodiscard]] double slack(FlightId first, FlightId second) const {
    return as_feature(draft_[second].departure -
                      day_.crew_ready(draft_[first].departure, draft_[first].arrival, next_[first] == second));
  }

  [[nodiscard]] double ground_slack(FlightId id) const {
    return id.valid() && next_[id].valid()
               ? as_feature(draft_[next_[id]].departure - day_.ready(id, draft_[id].departure, draft_[id].arrival))
               : kAmpleSlack;
  }

  /// In minutes of a crew's pay, so that no feature depends on the currency.
  [[nodiscard]] double hold_cost(FlightId id, int minutes) const {
    const double rate = day_.objective().crew_rate();
    return minutes < std::ssize(hold_costs_[id]) && rate > 0 ? std::min(kBarredHold, hold_costs_[id][minutes] / rate)
                                                             : kBarredHold;
  }

  [[nodiscard]] Row station(AirportId airport, Time time) const {
    const auto shortage = [&](Time by) { return crewless_.before(airport, by) - cut_off_.before(airport, by); };
    return {crewless_.near(airport, time, -90, 0),
            crewless_.near(airport, time, 0, 90),
            crewless_.near(airport, time, 90, 240),
            cut_off_.near(airport, time, -120, 0),
            cut_off_.near(airport, time, 0, 30),
            cut_off_.near(airport, time, 30, 120),
            shortage(time + Minutes{30}),
            shortage(kDistantFuture),
            finished_.at(airport, time),
            reserves_.at(airport, time),
            departures_.near(airport, time, 0, 120)};
  }

  const Day& day_;
  const Timetable& draft_;
  const Table<FlightId, std::vector<float>>& hold_costs_;
  Table<FlightId, FlightId> next_;  ///< On its aircraft.
  Table<FlightId, FlightId> previous_;
  Table<FlightId, Leg> legs_;
  Table<CrewId, bool> intact_;
  AirportEvents departures_;
  AirportEvents crewless_;
  AirportEvents cut_off_;  ///< Crews, where their duty breaks.
  Stock finished_;
  Stock reserves_;
  Time last_departure_ = kDistantPast;
  Row whole_day_;
};

FeatureNames name_crew_features(Subject subject) {
  FeatureNames names;
  if (subject == Subject::follow_on) {
    names = {{"in a planned duty", kCrewGroup}, {"in the aircraft plan", kAircraftGroup}, {"slack", kPropagationGroup}};
    name_each("first flight: ", leg_feature_names(), "", names);
    name_each("second flight: ", leg_feature_names(), "", names);
    name_each("", station_feature_names(), " at the connection", names);
    name_each("", station_feature_names(), " at the next airport", names);
  } else if (subject == Subject::duty) {
    names = {{"legs", kCrewGroup},
             {"least slack", kCrewGroup},
             {"time left after the last leg", kCrewGroup},
             {"changes of aircraft", kAircraftGroup},
             {"longest wait for an aircraft's last crew", kCrewGroup}};
    name_each("first flight: ", leg_feature_names(), "", names);
    name_each("last flight: ", leg_feature_names(), "", names);
    name_each("most ", station_feature_names(), " on the way", names);
    name_each("all ", station_feature_names(), " on the way", names);
    name_each("", station_feature_names(), " at the end", names);
  } else {
    names = leg_feature_names();
    name_each("", station_feature_names(), " at the origin", names);
    name_each("", station_feature_names(), " at the destination", names);
  }
  names.push_back({"share of the day's flights that are crewless", kDisruptionGroup});
  names.push_back({"share of the day's flights that no hold gives a crew", kDisruptionGroup});
  return names;
}

}  // namespace

const FeatureNames& crew_feature_names(Subject subject) {
  static const FeatureNames follow_on = name_crew_features(Subject::follow_on);
  static const FeatureNames duty = name_crew_features(Subject::duty);
  static const FeatureNames flight = name_crew_features(Subject::no_hold);
  if (subject == Subject::follow_on) {
    return follow_on;
  }
  return subject == Subject::duty ? duty : flight;
}

Questionnaire crew_questions(const Day& day, Timetable draft, const Table<FlightId, std::vector<float>>& hold_costs) {
  Questionnaire all{std::move(draft)};
  const RunningDuties running(day, all.draft, hold_costs);
  const auto ask = [&](Questions& questions, Topic topic, std::initializer_list<Row> parts) {
    Row& row = questions.emplace_back(Question{topic}).row;
    std::ranges::for_each(parts, [&](const Row& part) { extend_row(row, part); });
    extend_row(row, running.whole_day());
  };
  for (const FlightId id : day.flyable()) {
    if (!all.draft[id].operated) {
      continue;
    }
    ask(all.flights, {id}, {running.leg(id), running.at_origin(id), running.at_destination(id)});
    for (const FlightId next : running.candidates(id)) {
      ask(all.follow_ons, {id, next},
          {running.follow_on(id, next), running.leg(id), running.leg(next), running.at_destination(id),
           running.at_destination(next)});
    }
  }
  for (const CrewId crew : day.network().crews.ids()) {
    if (running.intact(crew)) {
      ask(all.lines, {.crew = crew}, {running.duty(day.network().crews[crew].flights)});
    }
  }
  return all;
}

}  // namespace irops::learning
