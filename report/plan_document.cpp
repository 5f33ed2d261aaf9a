#include "report/plan_document.hpp"

#include <nlohmann/json.hpp>

#include "instances/diversions.hpp"
#include "instances/time_zone.hpp"
#include "report/json_entries.hpp"

namespace irops {
namespace {

using Document = nlohmann::ordered_json;

Document leg_names(const Network& network, const Legs& legs) {
  Document names = Document::array();
  for (const FlightId flight : legs) {
    names.push_back(network.flights[flight].name);
  }
  return names;
}

Document flight_entry(const Network& network, const Flight& flight, const FlightPlan& flown) {
  return {{"flight", flight.name},
          {"status", flown.operated ? "operated" : "cancelled"},
          {"origin", network.airports[flight.origin].name},
          {"destination", network.airports[flight.destination].name},
          {"scheduled_departure", format_time(flight.departure)},
          {"scheduled_arrival", format_time(flight.arrival)},
          {"departure", flown.operated ? Document(format_time(flown.departure)) : Document()},
          {"arrival", flown.operated ? Document(format_time(flown.arrival)) : Document()},
          {"tail", flown.operated ? Document(network.aircraft[flown.tail].name) : Document()},
          {"crew", flown.operated && flown.crew.valid() ? Document(network.crews[flown.crew].name) : Document()}};
}

}  // namespace

std::string plan_document(const std::string& heading, const Network& network, const Plan& plan,
                          const std::vector<Action>& actions, const std::vector<ExplainedDecision>* decisions) {
  const FlownNetwork flown(network, plan);
  const Network& split = flown.network();
  Document document = Document::parse(heading);
  for (const char* key : {"flights", "duties", "passengers", "actions"}) {
    document[key] = Document::array();
  }
  for (const FlightId flight : split.flights.ids()) {
    document["flights"].push_back(flight_entry(split, split.flights[flight], plan.flights[flight]));
  }
  for (const CrewId crew : plan.duties.ids()) {
    if (!plan.duties[crew].empty()) {
      document["duties"].push_back(
          {{"crew", split.crews[crew].name}, {"flights", leg_names(split, plan.duties[crew])}});
    }
  }
  for (const Move& move : plan.moves) {
    document["passengers"].push_back({{"itinerary", split.itineraries[move.itinerary].name},
                                      {"passengers", move.passengers},
                                      {"flights", leg_names(split, move.flights)}});
    if (!move.flown.empty()) {
      document["passengers"].back()["flown"] = leg_names(split, move.flown);
    }
  }
  std::ranges::transform(actions, std::back_inserter(document["actions"]), action_entry);
  if (decisions != nullptr) {
    document["decisions"] = decision_entries(*decisions);
  }
  return document.dump(2, ' ', false, Document::error_handler_t::replace) + "\n";
}

}  // namespace irops
