#include "report/reasons_json.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>
#include <span>

#include "instances/fingerprint.hpp"
#include "instances/tables/values.hpp"
#include "instances/time_zone.hpp"
#include "learning/prediction/database.hpp"
#include "report/json_entries.hpp"

namespace irops {
namespace {

using Json = nlohmann::ordered_json;

/// Throws std::invalid_argument.
Time instant_in(const Json& value) {
  const std::optional<Time> time = parse_instant(value.get<std::string>());
  if (!time) {
    throw std::invalid_argument("no time");
  }
  return *time;
}

/// Throws std::invalid_argument.
ActionKind kind_in(const Json& value) {
  for (int kind = 0; kind <= static_cast<int>(ActionKind::send_home); ++kind) {
    if (action_name(static_cast<ActionKind>(kind)) == value.get_ref<const std::string&>()) {
      return static_cast<ActionKind>(kind);
    }
  }
  throw std::invalid_argument("no action");
}

Reasons reasons_in(const Json& record) {
  Reasons reasons{.from_start = record.at("against") == "start",
                  .now = record.at("now").is_null() ? std::nullopt : std::optional(instant_in(record.at("now")))};
  record.at("waiting_cost").get_to(reasons.waiting.cost);
  record.at("waiting_parts").get_to(reasons.waiting.parts);
  for (const Json& entry : record.at("decisions")) {
    const Json& cost = entry.at("undo_cost");
    reasons.decisions.push_back({instant_in(entry.at("due")), entry.at("forced"), entry.at("title"), entry.at("cause"),
                                 cost.is_null() ? std::nullopt : std::optional(cost.get<double>()), entry.at("undoing"),
                                 entry.at("flights").get<std::vector<std::string>>()});
    for (const Json& action : entry.at("actions")) {
      reasons.actions.push_back({.due = instant_in(action.at(0)),
                                 .kind = kind_in(action.at(1)),
                                 .subject = action.at(2),
                                 .from = action.at(3),
                                 .to = action.at(4),
                                 .decision = static_cast<int>(reasons.decisions.size()),
                                 .forced = reasons.decisions.back().forced,
                                 .cause = reasons.decisions.back().cause});
    }
  }
  std::ranges::stable_sort(reasons.actions, {}, &Action::due);
  return reasons;
}

std::string on_one_line(const Json& value) {
  return value.dump(-1, ' ', false, Json::error_handler_t::replace);
}

}  // namespace

Json action_entry(const Action& action) {
  Json entry = {{"due", format_time(action.due)},
                {"action", action_name(action.kind)},
                {"subject", action.subject},
                {"from", action.from},
                {"to", action.to}};
  if (action.decision > 0) {
    entry["decision"] = action.decision;
    entry["forced"] = action.forced;
    entry["cause"] = action.cause;
  }
  return entry;
}

Json decision_entry(const ExplainedDecision& decision, std::size_t number) {
  Json entry;
  entry["decision"] = number;
  entry["due"] = format_time(decision.due);
  entry["forced"] = decision.forced;
  entry["title"] = decision.title;
  entry["cause"] = decision.cause;
  entry["undo_cost"] = decision.undo_cost ? Json(std::round(*decision.undo_cost * 100) / 100 + 0.0) : Json();
  entry["undoing"] = decision.undoing;
  entry["flights"] = decision.flights;
  return entry;
}

Json decision_entries(const std::vector<ExplainedDecision>& decisions) {
  Json list = Json::array();
  for (const ExplainedDecision& decision : decisions) {
    list.push_back(decision_entry(decision, list.size() + 1));
  }
  return list;
}

std::string plan_fingerprint(const Disruption& disruption, const Plan& plan, double cost) {
  std::string text = learning::encode_day({disruption}) + fmt::format("{:.0f}", cost);
  const auto out = std::back_inserter(text);
  const auto add_legs = [&](const Legs& legs) {
    for (const FlightId flight : legs) {
      fmt::format_to(out, " {}", flight.index());
    }
    text += ';';
  };
  for (const FlightPlan& flight : plan.flights) {
    if (flight.operated) {
      fmt::format_to(out, "{} {} {} {}", flight.departure.time_since_epoch().count(),
                     flight.arrival.time_since_epoch().count(), flight.tail.index(), flight.crew.index());
    }
    text += ';';
  }
  std::ranges::for_each(plan.duties, add_legs);
  for (const Move& move : plan.moves) {
    fmt::format_to(out, "{} {}", move.itinerary.index(), move.passengers);
    add_legs(move.flights);
  }
  return fingerprint(text);
}

std::string reasons_json(const Reasons& reasons, const std::string& fingerprint) {
  std::vector<Json> actions(reasons.decisions.size(), Json::array());
  for (const Action& action : reasons.decisions.empty() ? std::span<const Action>() : reasons.actions) {
    Json& row = actions.at(static_cast<std::size_t>(action.decision - 1)).emplace_back(Json::array());
    for (const std::string& cell :
         {format_time(action.due), std::string(action_name(action.kind)), action.subject, action.from, action.to}) {
      row.emplace_back(cell);
    }
  }
  const Json heading = {{"fingerprint", fingerprint},
                        {"against", reasons.from_start ? "start" : "schedule"},
                        {"now", reasons.now ? Json(format_time(*reasons.now)) : Json()},
                        {"waiting_cost", reasons.waiting.cost},
                        {"waiting_parts", reasons.waiting.parts}};
  // A line for each decision keeps a storm day's file short, and easy to search.
  std::string text = "{\n";
  for (const auto& [key, value] : heading.items()) {
    text += fmt::format("  \"{}\": {},\n", key, on_one_line(value));
  }
  text += "  \"decisions\": [";
  for (std::size_t each = 0; each < actions.size(); ++each) {
    Json entry = decision_entry(reasons.decisions[each], each + 1);
    entry["actions"] = std::move(actions[each]);
    text += (each == 0 ? "\n    " : ",\n    ") + on_one_line(entry);
  }
  return text + "\n  ]\n}\n";
}

std::optional<Reasons> parse_reasons(std::string_view text, std::string_view fingerprint) {
  // Ours nest five deep. Far deeper ones would overflow the stack when they are copied.
  constexpr int kDeepest = 8;
  const auto within_depth = [](int depth, Json::parse_event_t /*event*/, Json& /*value*/) { return depth <= kDeepest; };
  try {
    const Json record = Json::parse(text, within_depth);
    if (!fingerprint.empty() && record.at("fingerprint").get<std::string>() != fingerprint) {
      return std::nullopt;
    }
    return reasons_in(record);
  } catch (const Json::exception&) {
    return std::nullopt;
  } catch (const std::invalid_argument&) {
    return std::nullopt;
  }
}

RecalledReasons recall_reasons(Problem problem, const Network& network, const Disruption& disruption, const Plan& plan,
                               const Verdict& verdict, std::string_view record) {
  if (std::optional<Reasons> kept = parse_reasons(record, plan_fingerprint(disruption, plan, verdict.cost))) {
    return {std::move(*kept)};
  }
  return {find_reasons(problem, network, disruption, plan, {}, verdict.legal()), !record.empty()};
}

}  // namespace irops
