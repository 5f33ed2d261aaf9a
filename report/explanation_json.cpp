#include <nlohmann/json.hpp>
#include <numeric>

#include "learning/rules.hpp"
#include "report/explanation.hpp"

namespace irops {
namespace {

using Facts = nlohmann::ordered_json;

std::string facts_text(const Facts& facts) {
  return facts.dump(2, ' ', false, Facts::error_handler_t::replace) + "\n";
}

Facts fraction_of(double part, double whole) {
  return whole > 0 ? Facts(part / whole) : Facts();
}

Facts census_facts(const Census& census) {
  double total = 0;
  for (const auto& entry : census.importance) {
    total += entry.second;
  }
  Facts importance = Facts::object();
  for (const auto& [group, value] : census.importance) {
    importance[std::string(group)] = fraction_of(value, total);
  }
  return {{"classifiers", static_cast<int>(census.classifiers)},
          {"mean_precision", fraction_of(census.precision, census.classifiers)},
          {"readable_share", fraction_of(census.with_readable, census.panels)},
          {"importance", importance}};
}

Facts setting_facts(const learning::Setting& setting) {
  return {{"threshold", setting.threshold > 1 ? Facts() : Facts(setting.threshold)},
          {"alpha", setting.alpha},
          {"itinerary_weight", setting.weights.itinerary},
          {"duty_weight", setting.weights.duty}};
}

Facts path_facts(const learning::Classifier& classifier, const learning::Tree& tree, const std::vector<double>& row) {
  Facts path = Facts::array();
  for (const learning::Tree::Node* node = tree.nodes.data(); !node->is_leaf();) {
    const bool left = node->goes_left(row[node->feature]);
    path.push_back({{"feature", classifier.feature_names[node->feature]},
                    {"condition", learning::branch_condition(*node, left)},
                    {"value", row[node->feature]}});
    node = &tree.nodes[left ? node->left : node->right];
  }
  return path;
}

Facts answer_facts(const Network& network, const FirstPlanExplanation::Entry& entry, bool with_path) {
  const auto& [predictor, question, probability, value] = entry.answer;
  const auto& [flight, next, crew, tail] = question->topic;
  Facts facts = {{"predictor", subject_wording(*predictor)}, {"statement", entry.statement}, {"fixed", entry.fixed}};
  facts[predictor->subject == learning::Subject::cover_dual ? "minutes_of_pay" : "confidence"] = value;
  const auto name = [&](const char* key, const auto& table, auto id) {
    if (id.valid()) {
      facts[key] = table[id].name;
    }
  };
  name("flight", network.flights, flight);
  name("next_flight", network.flights, next);
  name("crew", network.crews, crew);
  name("tail", network.aircraft, tail);
  if (with_path) {
    const learning::Classifier tree = FirstPlanExplanation::tree_of(entry);
    facts["path"] = path_facts(tree, std::get<learning::Tree>(tree.model), question->row);
  }
  return facts;
}

Facts first_plan_facts(const Network& network, const FirstPlanExplanation& first_plan, FlightId flight) {
  Facts predictions = Facts::array();
  for (const FirstPlanExplanation::Entry* entry : first_plan.entries_on(flight)) {
    predictions.push_back(answer_facts(network, *entry, flight.valid()));
  }
  return {{"threshold", first_plan.threshold()},
          {"fixed", std::ranges::count(first_plan.entries_on({}), true, &FirstPlanExplanation::Entry::fixed)},
          {"predictions", predictions}};
}

}  // namespace

std::string model_json(const learning::RecoveryModel& model) {
  const auto [own, general] = take_census(model);
  Facts calibrations = Facts::array();
  for (const auto& [seconds, search, learned, frequent] : model.calibrations) {
    calibrations.push_back({{"seconds", seconds},
                            {"default", setting_facts(search)},
                            {"ml", setting_facts(learned)},
                            {"freq", model.for_crews ? setting_facts(frequent) : Facts()}});
  }
  Facts predictors = Facts::array();
  for (const learning::Predictor& each : model.predictors) {
    predictors.push_back({{"predictor", subject_wording(each)},
                          {"variance_explained", each.skill},
                          {"main_feature", main_feature(each)}});
  }
  return facts_text({{"problem", model.for_crews ? "crew" : "integrated"},
                     {"scenarios", model.scenarios},
                     {"flights", model.flights.size()},
                     {"own", census_facts(own)},
                     {"general", census_facts(general)},
                     {"calibrations", calibrations},
                     {"predictors", predictors}});
}

std::string overlap_json(const Network& network, const Plan& one, const Plan& other) {
  Facts rows = Facts::array();
  for (const auto& [decisions, counts] : count_overlap(network, one, other)) {
    rows.push_back({{"decisions", decisions},
                    {"first", static_cast<int>(counts[0])},
                    {"second", static_cast<int>(counts[1])},
                    {"both", static_cast<int>(counts[2])}});
  }
  return facts_text({{"overlap", rows}});
}

std::string DayExplanation::json(FlightId flight) const {
  std::vector<std::size_t> shown(forecast_.reasons.size());
  std::iota(shown.begin(), shown.end(), 0);
  const auto fixed = std::ranges::count_if(shown, [&](std::size_t each) { return is_fixed(each); });
  Facts predictions = Facts::array();
  for (const std::size_t each : flight.valid() ? predictions_on(flight) : shown) {
    const learning::Reason& reason = forecast_.reasons[each];
    Facts facts = {{"statement", statement(each)}, {"fixed", is_fixed(each)}, {"confidence", reason.confidence}};
    if (model_.for_crews) {
      facts["flight"] = network_.flights[forecast_.predictions.follow_ons[each].first].name;
      facts["next_flight"] = network_.flights[forecast_.predictions.follow_ons[each].second].name;
    } else {
      facts["flight"] = network_.flights[forecast_.predictions.limits[each].flight].name;
      facts["limit_minutes"] = forecast_.predictions.limits[each].limit.count();
    }
    if (reason.classifier != nullptr) {
      facts["precision"] = reason.classifier->precision;
      facts["probability"] = reason.probability;
    }
    if (reason.classifier != nullptr && flight.valid()) {
      const learning::Classifier classifier = named(reason);
      if (const auto* tree = std::get_if<learning::Tree>(&classifier.model)) {
        facts["path"] = path_facts(classifier, *tree, reason.row);
      }
    }
    predictions.push_back(std::move(facts));
  }
  return facts_text({{"predicted", forecast_.reasons.size()},
                     {"fixed", fixed},
                     {"setting", setting_facts(setting_)},
                     {"predictions", predictions},
                     {"first_plan", first_plan_ ? first_plan_facts(network_, *first_plan_, flight) : Facts()}});
}

}  // namespace irops
