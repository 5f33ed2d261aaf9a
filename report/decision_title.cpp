#include "report/decision_title.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cctype>
#include <functional>
#include <set>

#include "instances/tables/text.hpp"
#include "report/phrases.hpp"

namespace irops {
namespace {

/// "crew C1 from F3", "23 passengers from F3".
std::string awaited(const Network& network, const DelayCause& wait) {
  return (wait.kind == CauseKind::crew ? "crew " + network.crews[wait.crew].name
                                       : count_of(static_cast<std::size_t>(wait.passengers), "passenger")) +
         (wait.inbound.valid() ? " from " + network.flights[wait.inbound].name : "");
}

}  // namespace

DecisionTitles::DecisionTitles(const Day& day, const Plan& plan, const Blame& blame)
    : day_(day), plan_(plan), blame_(blame), moved_(day.network().itineraries.size(), 0) {
  Table<ItineraryId, int> before = moved_;
  for (const Move& move : day.standing().moves) {
    before[move.itinerary] += move.passengers;
  }
  for (const Move& move : plan.moves) {
    moved_[move.itinerary] += move.passengers;
  }
  for (const ItineraryId id : moved_.ids()) {
    moved_[id] = std::max(moved_[id], before[id]);
  }
}

std::string DecisionTitles::swap_words(const std::vector<Action*>& actions) const {
  std::set<std::string> tails;
  std::set<std::string> takers;
  std::vector<std::string> flights;
  FlightId first;
  for (const Action* action : actions) {
    if (action->kind == ActionKind::swap_aircraft) {
      tails.insert({action->from, action->to});
      takers.insert(action->to);
      flights.push_back(action->subject);
      first = first.valid() ? first : action->flight;
    }
  }
  if (takers.size() <= 1) {
    return takers.empty() ? "" : fmt::format("put {} on aircraft {}", and_list(flights), *takers.begin());
  }
  return fmt::format("swap aircraft {} on {}, first {} at {}", and_list({tails.begin(), tails.end()}),
                     count_of(flights.size(), "flight"), flights.front(),
                     day_.network().airports[day_.flight(first).origin].name);
}

std::string DecisionTitles::hold_words(FlightId flight) const {
  const Minutes length = plan_.flights[flight].departure - day_.standing().flights[flight].departure;
  const std::vector<DelayCause>& waits = blame_.waits(flight);
  const bool for_people =
      !waits.empty() && (waits.back().kind == CauseKind::crew || waits.back().kind == CauseKind::passengers);
  std::string words = fmt::format("hold {} {}", day_.flight(flight).name, duration_words(length));
  if (!for_people) {
    return words;
  }
  const Minutes own = waits.size() > 1 ? waits.back().until - waits[waits.size() - 2].until : length;
  return fmt::format("{}{} for {}", words, own < length ? ", the last " + duration_words(own) : "",
                     awaited(day_.network(), waits.back()));
}

std::string DecisionTitles::crew_words(const std::vector<Action*>& actions) const {
  const auto is_duty = [](const Action* action) { return action->kind == ActionKind::change_duty; };
  if (std::ranges::count_if(actions, is_duty) != 1) {
    return "";
  }
  const CrewId crew = (*std::ranges::find_if(actions, is_duty))->crew;
  const Legs& was = day_.standing().duties[crew];
  const Legs& now = plan_.duties[crew];
  const auto only_in = [&](const Legs& legs, const Legs& others) {
    std::vector<std::string> names;
    for (const FlightId id : legs) {
      if (std::ranges::count(others, id) == 0) {
        names.push_back(day_.flight(id).name);
      }
    }
    return and_list(names);
  };
  const Crew& own = day_.network().crews[crew];
  if (const std::string gained = only_in(now, was); !gained.empty()) {
    return fmt::format("put {} {} on {}", own.kind == CrewKind::reserve ? "reserve" : "crew", own.name, gained);
  }
  const std::string lost = only_in(was, now);
  return lost.empty() ? "" : fmt::format("take crew {} off {}", own.name, lost);
}

std::string DecisionTitles::of(const std::vector<Action*>& actions, const Legs& held) const {
  std::string title;
  const auto say = [&](const std::string& words) { title += title.empty() || words.empty() ? words : "; " + words; };
  const auto say_of = [&](ActionKind kind, std::string_view verb, const std::function<bool(const Action&)>& test) {
    std::vector<std::string> names;
    for (const Action* action : actions) {
      if (action->kind == kind && (!test || test(*action))) {
        names.push_back(action->subject);
      }
    }
    say(names.empty() ? "" : fmt::format("{} {}", verb, and_list(names)));
  };
  const auto is_later = [&](const Action& action) {
    return plan_.flights[action.flight].departure > day_.standing().flights[action.flight].departure;
  };
  const auto is_hold = [&](const Action& action) {
    return action.kind == ActionKind::retime && is_later(action) && std::ranges::count(held, action.flight) > 0;
  };
  const auto is_call = [&](const Action& action) {
    return day_.network().crews[action.crew].kind == CrewKind::reserve && action.from.empty();
  };
  say_of(ActionKind::divert, "divert", nullptr);
  say_of(ActionKind::hold_in_air, "hold in the air", nullptr);
  say_of(ActionKind::cancel, "cancel", nullptr);
  say_of(ActionKind::restore, "restore", nullptr);
  say_of(ActionKind::add_flight, "add", nullptr);
  say(swap_words(actions));
  Legs holds;
  std::size_t passengers = 0;
  for (const Action* action : actions) {
    if (is_hold(*action)) {
      holds.push_back(action->flight);
    }
    passengers += action->itinerary.valid() ? static_cast<std::size_t>(moved_[action->itinerary]) : 0;
  }
  if (holds.size() == 1) {
    say(hold_words(holds.front()));
  } else {
    say_of(ActionKind::retime, "hold", is_hold);
  }
  say_of(ActionKind::retime, "delay", [&](const Action& action) { return is_later(action) && !is_hold(action); });
  say_of(ActionKind::retime, "bring forward", [&](const Action& action) { return !is_later(action); });
  if (const std::string of_one_crew = crew_words(actions); !of_one_crew.empty()) {
    say(of_one_crew);
  } else {
    say_of(ActionKind::change_duty, "call reserve", is_call);
    say_of(ActionKind::change_duty, "release crew", [](const Action& action) { return action.to.empty(); });
    say_of(ActionKind::change_duty, "reassign crew",
           [&](const Action& action) { return !is_call(action) && !action.to.empty(); });
  }
  say_of(ActionKind::call_out, "call out a crew for", nullptr);
  say_of(ActionKind::send_home, "send home crew", nullptr);
  say(passengers > 0 ? "move " + count_of(passengers, "passenger") : "");
  if (!title.empty()) {
    title.front() = static_cast<char>(std::toupper(title.front()));
  }
  return title;
}

std::string wait_words(const Network& network, FlightId flight, AircraftId tail, const DelayCause& wait) {
  const Flight& own = network.flights[flight];
  switch (wait.kind) {
    case CauseKind::disruption:
      return "the disruption keeps it on the ground";
    case CauseKind::aircraft:
      return "waits for aircraft " + network.aircraft[tail].name +
             (wait.inbound.valid() ? " from " + network.flights[wait.inbound].name : "");
    case CauseKind::outage:
      return "aircraft " + network.aircraft[tail].name + " is out of service";
    case CauseKind::crew:
    case CauseKind::passengers:
      return "waits for " + awaited(network, wait);
    case CauseKind::departure_capacity:
      return "waits for a slot to leave " + network.airports[own.origin].name;
    case CauseKind::arrival_capacity:
      return "waits for a slot to land at " + network.airports[own.destination].name;
    case CauseKind::choice:
      break;
  }
  return "held, though no rule or connection needs it";
}

}  // namespace irops
