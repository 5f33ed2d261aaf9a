#include "report/reasons_text.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"
#include "learning/rules.hpp"
#include "report/blame.hpp"
#include "report/decision_title.hpp"
#include "report/events.hpp"
#include "report/json_entries.hpp"

namespace irops {
namespace {

using Json = nlohmann::ordered_json;

constexpr std::size_t kMostActionsNamed = 20;

/// A user's names must not steer the terminal.
std::string text_line(const std::string& words) {
  return learning::printable(words) + "\n";
}

std::string action_words(const Action& action, const WallClock& clock) {
  const auto told = [&](const std::string& text) {
    const std::optional<Time> time = parse_instant(text);
    return time ? clock(*time) : text;
  };
  std::string head = fmt::format("{} {}", action_name(action.kind), action.subject);
  switch (action.kind) {
    case ActionKind::retime:
    case ActionKind::hold_in_air:
      return fmt::format("{}: {} -> {}", head, told(action.from), told(action.to));
    case ActionKind::add_flight:
      return fmt::format("{}: {}", head, action.to);
    case ActionKind::cancel:
    case ActionKind::restore:
    case ActionKind::call_out:
      return head;
    default:
      return fmt::format("{}: {} -> {}", head, action.from.empty() ? "none" : action.from,
                         action.to.empty() ? "none" : action.to);
  }
}

std::string decision_lines(const Reasons& reasons, std::size_t place, const WallClock& clock) {
  const ExplainedDecision& decision = reasons.decisions[place];
  return text_line(fmt::format("{:>4}. By {}{}: {}.", place + 1, clock(decision.due), decision.forced ? ", forced" : "",
                               decision.title)) +
         text_line(fmt::format("      {}.{}", decision.cause, decision.forced ? "" : " " + decision.undoing + "."));
}

/// All that is known of one flight.
class FlightAccount {
 public:
  FlightAccount(const Day& day, const Plan& plan, const Reasons& reasons, FlightId id)
      : day_(day), flight_(day.flight(id)), flown_(plan.flights[id]), id_(id), blame_(day, plan), reasons_(reasons) {
    find_places();
    if (places_.empty() && reasons.from_start) {
      // The start had it so already, and its own reasons are gone with it.
      reasons_ = find_reasons(day.problem(), day.network(), day.disruption(), plan, {});
      find_places();
      inherited_ = !places_.empty();
    }
  }

  [[nodiscard]] std::string text() const {
    const WallClock clock(day_.network(), flight_.origin);
    const auto& airports = day_.network().airports;
    std::string lines = text_line(fmt::format("{}, {} to {}, is scheduled to leave at {} {}.", flight_.name,
                                              airports[flight_.origin].name, airports[flight_.destination].name,
                                              clock(flight_.departure), clock.name())) +
                        text_line(state());
    for (const auto& [length, words] : delays()) {
      lines += text_line(fmt::format("  {}: {}", duration_words(length), words));
    }
    if (!cause().empty()) {
      lines += text_line("Cause: " + cause() + ".");
    }
    if (inherited_) {
      lines += "It was so already in the plan that this one started from. Against the schedule:\n";
    }
    for (const std::size_t place : places_) {
      lines += decision_lines(reasons_, place, clock);
    }
    return lines + (places_.empty() ? "No decision concerns it.\n" : "");
  }

  [[nodiscard]] Json json() const {
    Json object = {{"flight", flight_.name},    {"status", flown_.operated ? "operated" : "cancelled"},
                   {"answer", state()},         {"cause", cause().empty() ? Json() : Json(cause())},
                   {"delays", Json::array()},   {"against", reasons_.from_start ? "start" : "schedule"},
                   {"decisions", Json::array()}};
    for (const auto& [length, words] : delays()) {
      object["delays"].push_back({{"minutes", length.count()}, {"reason", words}});
    }
    for (const std::size_t place : places_) {
      object["decisions"].push_back(decision_entry(reasons_.decisions[place], place + 1));
    }
    return object;
  }

 private:
  void find_places() {
    for (std::size_t place = 0; place < reasons_.decisions.size(); ++place) {
      if (std::ranges::count(reasons_.decisions[place].flights, flight_.name) > 0) {
        places_.push_back(place);
      }
    }
  }

  [[nodiscard]] std::string state() const {
    if (!flown_.operated) {
      return day_.disruption().flights[id_].cancelled ? "The disruption cancels it." : "The plan cancels it.";
    }
    const auto late = [](Minutes span) { return span > Minutes{0} ? duration_words(span) + " late" : "on time"; };
    const auto& aircraft = day_.network().aircraft;
    return fmt::format("It leaves {} and lands {}, on aircraft {}{}.", late(flown_.departure - flight_.departure),
                       late(flown_.arrival - flight_.arrival), aircraft[flown_.tail].name,
                       flown_.tail == flight_.tail ? "" : " in place of " + aircraft[flight_.tail].name);
  }

  /// Where its trouble began. For a flight that is cancelled by choice, its decision says that better.
  [[nodiscard]] std::string cause() const {
    const bool by_choice = !flown_.operated && std::ranges::any_of(places_, [&](std::size_t place) {
      return !reasons_.decisions[place].forced;
    });
    return blame_.root(id_).found() && !by_choice ? blame_.story(id_) : "";
  }

  [[nodiscard]] std::vector<std::pair<Minutes, std::string>> delays() const {
    std::vector<std::pair<Minutes, std::string>> found;
    Time since = flight_.departure;
    for (const DelayCause& wait : blame_.waits(id_)) {
      found.emplace_back(wait.until - since, wait_words(day_.network(), id_, flown_.tail, wait));
      since = wait.until;
    }
    if (const Minutes own = day_.disruption().flights[id_].delay; flown_.operated && own > Minutes{0}) {
      found.emplace_back(own, "its own delay, from the disruption");
    }
    if (const Minutes holding = day_.holding(id_, flown_); holding > Minutes{0}) {
      found.emplace_back(holding, "holds in the air for a slot to land");
    }
    return found;
  }

  const Day& day_;
  const Flight& flight_;
  const FlightPlan& flown_;
  FlightId id_;
  Blame blame_;
  Reasons reasons_;
  std::vector<std::size_t> places_;  ///< Of the decisions that concern it.
  bool inherited_ = false;
};

std::string document_text(const Json& object) {
  return object.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace

std::string describe_reasons(const Day& day, const Reasons& reasons, std::size_t most) {
  const std::vector<Event> events = list_events(day);
  const WallClock clock(day.network(), focus_airport(day.network(), events));
  std::string lines = text_line(fmt::format("What happened, in {}", clock.name()));
  for (const Event& event : events) {
    lines += text_line("  " + event_sentence(event, clock) + ".");
  }
  lines += events.empty() ? "  Nothing.\n" : "";
  const std::size_t total = reasons.decisions.size();
  const auto forced = static_cast<std::size_t>(std::ranges::count(reasons.decisions, true, &ExplainedDecision::forced));
  lines += total == 0
               ? "There is nothing to decide.\n"
               : fmt::format("Decisions, the most urgent first: {} chosen and {} forced\n", total - forced, forced);
  std::size_t shown = 0;
  for (std::size_t place = 0; place < total && shown < most; ++place) {
    if (total > most && forced < total && reasons.decisions[place].forced) {
      continue;
    }
    ++shown;
    lines += decision_lines(reasons, place, clock);
    for (std::size_t each = 0; reasons.actions.size() <= kMostActionsNamed && each < reasons.actions.size(); ++each) {
      const Action& action = reasons.actions[each];
      lines += std::cmp_equal(action.decision, place + 1) ? text_line("        " + action_words(action, clock)) : "";
    }
  }
  return lines + (shown < total ? fmt::format("  and {} more, which irops explain plan lists.\n", total - shown) : "");
}

std::string reasons_document(const Day& day, const Reasons& reasons, double cost) {
  Json object = {{"against", reasons.from_start ? "start" : "schedule"},
                 {"cost", cost},
                 {"waiting_cost", reasons.waiting.cost},
                 {"events", Json::array()},
                 {"decisions", decision_entries(reasons.decisions)},
                 {"actions", Json::array()}};
  for (const Event& event : list_events(day)) {
    object["events"].push_back({{"event", event.words},
                                {"from", event.from ? Json(format_time(*event.from)) : Json()},
                                {"to", event.to ? Json(format_time(*event.to)) : Json()}});
  }
  std::ranges::transform(reasons.actions, std::back_inserter(object["actions"]), action_entry);
  return document_text(object);
}

std::string saving_sentence(double cost, double waiting_cost) {
  const double saved = waiting_cost - cost;
  const std::string comparison =
      std::abs(saved) < 1 ? "the same as" : dollars(std::abs(saved)) + (saved > 0 ? " less than" : " MORE than");
  return fmt::format("The plan costs {}, which is {} letting delays run.\n", dollars(cost), comparison);
}

std::string describe_flight(const Day& day, const Plan& plan, const Reasons& reasons, FlightId flight) {
  return FlightAccount(day, plan, reasons, flight).text();
}

std::string flight_document(const Day& day, const Plan& plan, const Reasons& reasons, FlightId flight) {
  return document_text(FlightAccount(day, plan, reasons, flight).json());
}

}  // namespace irops
