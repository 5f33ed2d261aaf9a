#include "learning/prediction/predict.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>

#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/follow_on_features.hpp"
#include "learning/prediction/training.hpp"

namespace irops::learning {
namespace {

void consult(const Panel& panel, const std::string& name, const KnownFollowOn* follow_on,
             const std::vector<double>& row, const PredictionOptions& options, Reason& best) {
  for (const RatedClassifier& rated : panel) {
    const bool readable = rated.readable();
    const std::vector<double> probabilities = rated.classifier.predict_proba(row);
    if (rated.classifier.decide(probabilities) != kHolds || (options.readable && !readable)) {
      continue;
    }
    const double confidence = std::pow(rated.precision, options.alpha) * probabilities[kHolds];
    if (confidence > best.confidence) {
      best = {&rated, follow_on, name, row, probabilities[kHolds], confidence, best.readable_confidence};
    }
    best.readable_confidence = std::max(best.readable_confidence, readable ? confidence : 0);
  }
}

Legs translated(const Legs& flights, const Match& match) {
  Legs result;
  for (const FlightId flight : flights) {
    result.push_back(match.in_network[flight]);
  }
  return result;
}

Forecast predict_follow_ons(const RecoveryModel& model, const Match& match, const FollowOnFeatures& features,
                            const PredictionOptions& options) {
  std::map<FlightPair, Reason> reasons;
  for (const FlightPair& pair : features.candidates()) {
    consult(model.general, "the general", nullptr, features.general(pair), options, reasons[pair]);
  }
  for (const KnownFollowOn& follow_on : model.follow_ons) {
    const FlightPair pair{match.in_network[follow_on.first], match.in_network[follow_on.second]};
    if (options.general || !pair.first.valid() || !pair.second.valid() || !features.flown(pair)) {
      continue;
    }
    Reason& reason = reasons[pair];
    if (const double usual = smoothed_share(follow_on.uses, follow_on.days);
        follow_on.frequency() > kMostFrequencyInBand && usual > reason.confidence) {
      reason = {.follow_on = &follow_on, .confidence = usual, .readable_confidence = reason.readable_confidence};
    }
    consult(follow_on.panel, "the follow-on's own", &follow_on,
            features.own(pair, translated(follow_on.neighbours, match)), options, reason);
  }
  Forecast forecast;
  for (auto& [pair, reason] : reasons) {
    if (reason.confidence > 0) {
      forecast.predictions.follow_ons.push_back({pair.first, pair.second, reason.confidence});
      forecast.reasons.push_back(std::move(reason));
    }
  }
  return forecast;
}

Forecast predict_limits(const RecoveryModel& model, const Network& network, const Disruption& disruption,
                        const PredictionOptions& options) {
  const FlightFeatures features(network, disruption);
  Table<AirportId, const KnownAirport*> known(network.airports.size(), nullptr);
  for (const AirportId airport : known.ids()) {
    const auto found = std::ranges::find(model.airports, network.airports[airport].name, &KnownAirport::name);
    known[airport] = options.general || found == model.airports.end() ? nullptr : &*found;
  }
  Forecast forecast;
  for (const FlightId flight : network.flights.ids()) {
    if (disruption.flights[flight].cancelled) {
      continue;
    }
    Reason reason;
    const KnownAirport* origin = known[network.flights[flight].origin];
    const KnownAirport* destination = known[network.flights[flight].destination];
    const std::vector<double> row = features.at_airport(flight);
    if (origin != nullptr) {
      consult(origin->departures, origin->name + "'s departure", nullptr, row, options, reason);
    }
    if (destination != nullptr) {
      consult(destination->arrivals, destination->name + "'s arrival", nullptr, row, options, reason);
    }
    consult(model.general, "the general", nullptr, features.general(flight), options, reason);
    if (reason.confidence > 0) {
      forecast.predictions.limits.push_back({flight, model.separator, reason.confidence});
      forecast.reasons.push_back(std::move(reason));
    }
  }
  return forecast;
}

}  // namespace

Forecast predict(const RecoveryModel& model, const Match& match, const Network& network, const Disruption& disruption,
                 const PredictionOptions& options) {
  PredictionOptions own = options;
  own.general = options.general || !match.same_network();
  return model.for_crews ? predict_follow_ons(model, match, FollowOnFeatures(network, disruption), own)
                         : predict_limits(model, network, disruption, own);
}

Predictions usual_decisions(const RecoveryModel& model, const Match& match) {
  Predictions usual;
  for (const KnownFollowOn& follow_on : model.follow_ons) {
    const Legs pair = translated({follow_on.first, follow_on.second}, match);
    if (std::ranges::all_of(pair, &FlightId::valid)) {
      usual.follow_ons.push_back({pair.front(), pair.back(), follow_on.frequency()});
    }
  }
  for (const FlightId flight : model.usual_limits.ids()) {
    if (match.in_network[flight].valid()) {
      usual.limits.push_back({match.in_network[flight], model.usual_limits[flight], 1});
    }
  }
  return usual;
}

Table<CrewId, std::vector<Legs>> usual_duties(const RecoveryModel& model, const Match& match, const Network& network,
                                              const Disruption& disruption) {
  std::map<std::string_view, const KnownCrew*> by_name;
  for (const KnownCrew& crew : model.crews) {
    by_name[crew.name] = &crew;
  }
  Table<CrewId, std::vector<Legs>> duties(network.crews.size());
  // Reserves that differ only in name share a list, as the database's plans chose among them by chance.
  const auto kind_of = [&](CrewId id) {
    const Crew& crew = network.crews[id];
    return std::tuple(crew.kind == CrewKind::reserve ? CrewId{} : id, crew.family, crew.start_airport, crew.end_airport,
                      crew.available_from);
  };
  std::map<decltype(kind_of({})), std::set<Legs>> lists;
  for (const CrewId crew : duties.ids()) {
    const auto found = by_name.find(network.crews[crew].name);
    if (found == by_name.end()) {
      continue;
    }
    for (const Legs& known : found->second->duties) {
      Legs duty = translated(known, match);
      std::erase_if(duty, [&](FlightId flight) { return !flight.valid() || disruption.flights[flight].cancelled; });
      lists[kind_of(crew)].insert(std::move(duty));
    }
  }
  for (const CrewId crew : duties.ids()) {
    const std::set<Legs>& list = lists[kind_of(crew)];
    duties[crew].assign(list.begin(), list.end());
  }
  return duties;
}

}  // namespace irops::learning
