#include "report/explanation.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "learning/prediction/flight_features.hpp"
#include "learning/prediction/follow_on_features.hpp"
#include "learning/prediction/training.hpp"
#include "learning/rules.hpp"
#include "recovery/methods/approach.hpp"
#include "report/text_table.hpp"

namespace irops {
namespace {

using learning::FeatureNames;
using learning::printable;
using learning::RecoveryModel;

std::string share_of(double part, double whole) {
  return whole > 0 ? fmt::format("{:.1f}%", 100 * part / whole) : "";
}

FeatureNames own_feature_names(const RecoveryModel& model, const learning::KnownFollowOn& follow_on) {
  FeatureNames names = learning::leading_feature_names();
  for (const FlightId flight : follow_on.neighbours) {
    const bool own = flight == follow_on.first || flight == follow_on.second;
    names.push_back({"delay of " + model.flights[flight].name, own ? "own delays" : "neighbours' delays"});
  }
  return names;
}

const FeatureNames& general_feature_names(const RecoveryModel& model) {
  return model.for_crews ? learning::follow_on_feature_names() : learning::flight_feature_names();
}

std::string census_tables(const Census& own, const Census& general) {
  const auto row = [&](std::string name, const std::function<std::string(const Census&)>& cell) {
    return std::vector{std::move(name), cell(own), cell(general)};
  };
  TextRows rows{{"", "This network's", "General"},
                row("Classifiers", [](const Census& each) { return fmt::format("{}", each.classifiers); }),
                row("Mean precision, out of sample",
                    [](const Census& each) { return share_of(each.precision, each.classifiers); }),
                row("Decisions with a readable tree",
                    [](const Census& each) { return share_of(each.with_readable, each.panels); })};
  std::map<std::string_view, double> groups = own.importance;
  groups.insert(general.importance.begin(), general.importance.end());
  for (const auto& group : groups) {
    rows.push_back(row(fmt::format("Importance of {}", group.first), [&](const Census& each) {
      double total = 0;
      for (const auto& entry : each.importance) {
        total += entry.second;
      }
      return each.importance.contains(group.first) ? share_of(each.importance.at(group.first), total) : "";
    }));
  }
  return text_table(std::move(rows));
}

std::string setting_wording(const learning::Setting& setting) {
  std::string text = setting.threshold > 1 ? "fixes nothing" : fmt::format("from {}", setting.threshold);
  text += setting.alpha != 1 ? fmt::format(", alpha {}", setting.alpha) : "";
  return setting.weights == BreakWeights{}
             ? text
             : fmt::format("{}, weights {} and {}", text, setting.weights.itinerary, setting.weights.duty);
}

std::string indented(const std::string& lines) {
  std::string text;
  for (const char letter : lines) {
    text += text.empty() || text.back() == '\n' ? "    " : "";
    text += letter;
  }
  return text;
}

}  // namespace

void Census::add(const learning::Panel& panel, const FeatureNames& names) {
  panels += panel.empty() ? 0 : 1;
  with_readable += std::ranges::any_of(panel, &learning::RatedClassifier::readable) ? 1 : 0;
  for (const learning::RatedClassifier& rated : panel) {
    ++classifiers;
    precision += rated.precision;
    for (std::size_t feature = 0; feature < names.size(); ++feature) {
      importance[names[feature].group] += rated.classifier.importance[feature];
    }
  }
}

std::pair<Census, Census> take_census(const RecoveryModel& model) {
  Census own;
  for (const learning::KnownFollowOn& follow_on : model.follow_ons) {
    own.add(follow_on.panel, own_feature_names(model, follow_on));
  }
  for (const learning::KnownAirport& airport : model.airports) {
    own.add(airport.departures, learning::airport_feature_names());
    own.add(airport.arrivals, learning::airport_feature_names());
  }
  Census general;
  general.add(model.general, general_feature_names(model));
  return {own, general};
}

std::string describe_model(const RecoveryModel& model) {
  const char* const problem = model.for_crews ? "crew" : "integrated";
  if (model.is_general()) {
    return fmt::format("A general model for the {} problem, from {} days of generated airlines.\n\n{}", problem,
                       model.scenarios, describe_predictors(model));
  }
  const auto [own, general] = take_census(model);
  TextRows calibrations{{"Limit", "The default method", "ml and mts"}};
  if (model.for_crews) {
    calibrations.front().emplace_back("freq");
  }
  for (const auto& [seconds, search, learned, frequent] : model.calibrations) {
    calibrations.push_back(
        {fmt::format("{} s", seconds), setting_wording(search), setting_wording(learned), setting_wording(frequent)});
  }
  const std::string knowledge =
      model.for_crews
          ? fmt::format("It knows {} follow-ons, and has classifiers for {}", model.follow_ons.size(), own.panels)
          : fmt::format("It limits delays to {} minutes, and has classifiers for {} airports", model.separator.count(),
                        model.airports.size());
  const std::size_t columns = calibrations.front().size();
  return fmt::format("A model for the {} problem, from {} scenarios of {} flights. {}.\n\n{}{}\n{}", problem,
                     model.scenarios, model.flights.size(), knowledge,
                     describe_predictors(model) + (model.predictors.empty() ? "" : "\n"), census_tables(own, general),
                     text_table(std::move(calibrations), columns));
}

std::vector<Overlap> count_overlap(const Network& network, const Plan& one, const Plan& other) {
  std::vector<Overlap> overlaps;
  // `key` gives what a plan decides for one flight or crew, or nothing.
  const auto compare = [&](std::string name, const auto& ids, const auto& key) {
    std::array<double, 3> counts{};
    for (const auto id : ids) {
      const auto first = key(one, id);
      const auto second = key(other, id);
      counts = {counts[0] + (first ? 1 : 0), counts[1] + (second ? 1 : 0),
                counts[2] + (first && first == second ? 1 : 0)};
    }
    overlaps.push_back({std::move(name), counts});
  };
  const auto given = [](bool condition, auto value) { return condition ? std::optional(value) : std::nullopt; };
  const std::array next{learning::follow_ons_of(one), learning::follow_ons_of(other)};
  const auto flights = network.flights.ids();
  compare("Follow-ons", flights, [&](const Plan& plan, FlightId id) {
    const FlightId second = next[&plan == &one ? 0 : 1][id];
    return given(second.valid(), second);
  });
  compare("Duties, with their crews", network.crews.ids(),
          [&](const Plan& plan, CrewId id) { return given(!plan.duties[id].empty(), plan.duties[id]); });
  compare("Call-outs", flights, [&](const Plan& plan, FlightId id) {
    return given(plan.flights[id].operated && !plan.flights[id].crew.valid() && !network.crews.empty(), true);
  });
  compare("Departure times", flights,
          [&](const Plan& plan, FlightId id) { return given(plan.flights[id].operated, plan.flights[id].departure); });
  compare("Tails", flights,
          [&](const Plan& plan, FlightId id) { return given(plan.flights[id].operated, plan.flights[id].tail); });
  compare("Cancellations", flights,
          [&](const Plan& plan, FlightId id) { return given(!plan.flights[id].operated, true); });
  return overlaps;
}

std::string describe_overlap(const Network& network, const Plan& one, const Plan& other) {
  TextRows rows{{"", "First plan", "Second plan", "In both", "Of the first's"}};
  for (const auto& [name, counts] : count_overlap(network, one, other)) {
    rows.push_back({name, fmt::format("{}", counts[0]), fmt::format("{}", counts[1]), fmt::format("{}", counts[2]),
                    share_of(counts[2], counts[0])});
  }
  return text_table(std::move(rows));
}

DayExplanation::DayExplanation(const Network& network, const Disruption& disruption, const SolveOptions& options)
    : network_(network),
      model_(*options.guidance.model),
      setting_(setting_for(method_named(model_.problem(), options.method), options)) {
  const Guidance& guidance = options.guidance;
  const Method method = method_named(model_.problem(), options.method);
  const Day day(model_.problem(), network, disruption);
  fixings_ = approach_for(method, day, options).fixings;
  if (asks_predictors(method, day, options)) {
    first_plan_.emplace(
        network, disruption,
        fixings_.consultation.value_or(Consultation{guidance.model, setting_.threshold, guidance.readable}));
  }
  if (!first_plan_ || (method.binding && model_.for_crews)) {
    forecast_ = learning::predict(model_, {model_, network}, network, disruption,
                                  {setting_.alpha, guidance.general, guidance.readable});
  }
}

bool DayExplanation::is_fixed(std::size_t prediction) const {
  if (model_.for_crews) {
    const PredictedFollowOn& follow_on = forecast_.predictions.follow_ons[prediction];
    return fixings_.next[follow_on.first] == follow_on.second;
  }
  return fixings_.limits[forecast_.predictions.limits[prediction].flight].has_value();
}

std::string DayExplanation::statement(std::size_t prediction) const {
  const auto name = [&](FlightId flight) { return printable(network_.flights[flight].name); };
  if (model_.for_crews) {
    const PredictedFollowOn& follow_on = forecast_.predictions.follow_ons[prediction];
    return fmt::format("The crew of {} goes on to {}", name(follow_on.first), name(follow_on.second));
  }
  const PredictedLimit& limit = forecast_.predictions.limits[prediction];
  return fmt::format("{} waits {} minutes at most", name(limit.flight), limit.limit.count());
}

std::string DayExplanation::overview() const {
  if (!first_plan_) {
    return classifiers_overview();
  }
  return first_plan_->overview() +
         (forecast_.reasons.empty() ? "" : "\nFor the whole search, " + classifiers_overview());
}

std::string DayExplanation::classifiers_overview() const {
  double fixed = 0;
  double readable = 0;
  double frequent = 0;
  for (std::size_t prediction = 0; prediction < forecast_.reasons.size(); ++prediction) {
    const learning::Reason& reason = forecast_.reasons[prediction];
    if (is_fixed(prediction)) {
      ++fixed;
      frequent += reason.classifier == nullptr ? 1 : 0;
      readable += reason.classifier != nullptr && reason.readable_confidence >= setting_.threshold ? 1 : 0;
    }
  }
  const std::string predicted =
      fmt::format("{} {} are predicted", forecast_.reasons.size(), model_.for_crews ? "follow-ons" : "delay limits");
  if (fixed == 0) {
    return fmt::format("{}, and none is fixed: the setting is \"{}\".\n", predicted, setting_wording(setting_));
  }
  return fmt::format(
      "{}, and {} are fixed, at a confidence of {} or more.\nOf those, a readable tree backs {}, frequency alone {}, "
      "and "
      "only a deep tree or an ensemble {}.\n",
      predicted, fixed, setting_.threshold, share_of(readable, fixed), share_of(frequent, fixed),
      share_of(fixed - readable - frequent, fixed));
}

std::vector<std::size_t> DayExplanation::predictions_on(FlightId flight) const {
  std::vector<std::size_t> found;
  const std::vector<PredictedFollowOn>& follow_ons = forecast_.predictions.follow_ons;
  for (std::size_t each = 0; each < forecast_.reasons.size(); ++each) {
    if (model_.for_crews ? follow_ons[each].first == flight || follow_ons[each].second == flight
                         : forecast_.predictions.limits[each].flight == flight) {
      found.push_back(each);
    }
  }
  std::ranges::stable_sort(found, std::greater(), [&](std::size_t each) { return forecast_.reasons[each].confidence; });
  return found;
}

learning::Classifier DayExplanation::named(const learning::Reason& reason) const {
  learning::Classifier classifier = reason.classifier->classifier;
  const bool general = reason.row.size() == general_feature_names(model_).size();
  classifier.feature_names = learning::names_of(
      reason.follow_on != nullptr ? own_feature_names(model_, *reason.follow_on)
                                  : (general ? general_feature_names(model_) : learning::airport_feature_names()));
  return classifier;
}

std::string DayExplanation::of_flight(FlightId flight) const {
  std::string text = first_plan_ ? first_plan_->of_flight(flight) : "";
  for (const std::size_t prediction : predictions_on(flight)) {
    const learning::Reason& reason = forecast_.reasons[prediction];
    const std::string why_not = reason.confidence < setting_.threshold
                                    ? "not fixed, as it is under the threshold"
                                    : "not fixed, as a surer one or the rules bar it";
    text += fmt::format("\n{}: {}. Confidence {:.3f}.\n", statement(prediction),
                        is_fixed(prediction) ? "fixed" : why_not, reason.confidence);
    if (reason.classifier == nullptr) {
      text += fmt::format("  It was so on {} of the {} days on which both flew.\n", reason.follow_on->uses,
                          reason.follow_on->days);
      continue;
    }
    const learning::Classifier classifier = named(reason);
    text += fmt::format("  By {} classifier: precision {:.3f}, to the power {}, times probability {:.3f}.\n",
                        printable(reason.panel), reason.classifier->precision, setting_.alpha, reason.probability);
    if (std::holds_alternative<learning::Tree>(classifier.model)) {
      text += "  The path taken:\n" + path_taken(classifier, reason.row);
    }
    text += "  The classifier:\n" + indented(learning::describe(classifier));
  }
  return text.empty()
             ? fmt::format("\nNo classifier says to fix anything of {}.\n", printable(network_.flights[flight].name))
             : text;
}

std::optional<learning::Classifier> DayExplanation::tree_of(FlightId flight) const {
  for (const std::size_t prediction : predictions_on(flight)) {
    const learning::Reason& reason = forecast_.reasons[prediction];
    if (reason.classifier != nullptr && std::holds_alternative<learning::Tree>(reason.classifier->classifier.model)) {
      return named(reason);
    }
  }
  auto entries = first_plan_ ? first_plan_->entries_on(flight) : std::vector<const FirstPlanExplanation::Entry*>{};
  std::erase_if(entries,
                [](const auto* each) { return each->answer.predictor->subject == learning::Subject::cover_dual; });
  if (entries.empty()) {
    return std::nullopt;
  }
  return FirstPlanExplanation::tree_of(
      *std::ranges::max(entries, {}, [](const auto* each) { return each->answer.value; }));
}

}  // namespace irops
