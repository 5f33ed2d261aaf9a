#include "report/predictor_explanation.hpp"

#include <fmt/format.h>

#include <cmath>

#include "learning/rules.hpp"
#include "recovery/steps/predicted_duties.hpp"
#include "report/text_table.hpp"

namespace irops {
namespace {

using learning::Subject;

std::string statement_of(const Network& network, const learning::Answer& answer) {
  const auto& [flight, next, crew, tail] = answer.question->topic;
  const auto name = [&](FlightId id) { return learning::printable(network.flights[id].name); };
  switch (answer.predictor->subject) {
    case Subject::follow_on:
      return fmt::format("The crew of {} goes on to {}", name(flight), name(next));
    case Subject::duty:
      return fmt::format("{} flies its planned duty", learning::printable(network.crews[crew].name));
    case Subject::no_hold:
      return fmt::format("{} is held for no crew", name(flight));
    case Subject::cover_dual:
      return fmt::format("Covering {} is worth {:.0f} minutes of pay", name(flight), answer.value);
    case Subject::limit:
      return fmt::format("{} waits {} minutes at most", name(flight), answer.predictor->limit.count());
    case Subject::rotation:
      return fmt::format("{} flies its planned rotation with no wait",
                         learning::printable(network.aircraft[tail].name));
    case Subject::cancellation:
      break;
  }
  return fmt::format("{} is cancelled", name(flight));
}

bool is_among(const Fixings& fixings, const learning::Answer& answer) {
  const auto& [flight, next, crew, tail] = answer.question->topic;
  const auto marked = [](const auto& table, auto id) { return !table.empty() && table[id]; };
  switch (answer.predictor->subject) {
    case Subject::follow_on:
      return fixings.next[flight] == next;
    case Subject::duty:
      return marked(fixings.frozen, crew);
    case Subject::no_hold:
      return fixings.limits[flight].has_value();
    case Subject::limit:
      return fixings.limits[flight] == answer.predictor->limit;
    case Subject::rotation:
      return marked(fixings.frozen_aircraft, tail);
    case Subject::cancellation:
      return marked(fixings.cancelled, flight);
    case Subject::cover_dual:
      break;
  }
  return false;
}

}  // namespace

std::string subject_wording(const learning::Predictor& predictor) {
  static constexpr std::array kWordings{"Follow-ons",         "Unchanged crews",    "No hold for a crew", "Dual values",
                                        "Waits up to {} min", "Unchanged aircraft", "Cancellations"};
  return fmt::format(fmt::runtime(kWordings[static_cast<std::size_t>(predictor.subject)]), predictor.limit.count());
}

const std::string& main_feature(const learning::Predictor& predictor) {
  const std::vector<double>& importance = predictor.ensemble.classifier.importance;
  return learning::feature_names_of(predictor.subject)[std::ranges::max_element(importance) - importance.begin()].name;
}

std::string describe_predictors(const learning::RecoveryModel& model) {
  TextRows rows{{"Predictor", "Variance explained, out of sample", "Its main feature"}};
  for (const learning::Predictor& predictor : model.predictors) {
    rows.push_back(
        {subject_wording(predictor), fmt::format("{:.1f}%", 100 * predictor.skill), main_feature(predictor)});
  }
  const std::size_t columns = rows.front().size();
  return model.predictors.empty() ? "" : text_table(std::move(rows), columns);
}

std::string path_taken(const learning::Classifier& classifier, const std::vector<double>& row) {
  const auto& tree = std::get<learning::Tree>(classifier.model);
  std::string text;
  for (const learning::Tree::Node* node = tree.nodes.data(); !node->is_leaf();) {
    const double value = row[node->feature];
    const bool left = node->goes_left(value);
    text += fmt::format("    {} {}{}\n", learning::printable(classifier.feature_names[node->feature]),
                        learning::branch_condition(*node, left),
                        std::isnan(value) ? "" : fmt::format(": it is {:g}", value));
    node = &tree.nodes[left ? node->left : node->right];
  }
  return text.empty() ? "    none, as the tree is one leaf\n" : text;
}

FirstPlanExplanation::FirstPlanExplanation(const Network& network, const Disruption& disruption,
                                           const Consultation& consultation)
    : network_(network),
      model_(*consultation.model),
      threshold_(consultation.threshold),
      readable_(consultation.readable) {
  const Day day(model_.problem(), network, disruption);
  questions_ = questions_on(day);
  const std::vector<learning::Answer> answers = learning::answer_all(model_.predictors, questions_, readable_);
  const Fixings fixings = fix_predictions(day, learning::as_predictions(day, questions_.draft, answers), threshold_);
  for (const learning::Answer& answer : answers) {
    entries_.push_back({answer, statement_of(network, answer), is_among(fixings, answer)});
  }
}

std::string FirstPlanExplanation::overview() const {
  TextRows rows{{"", "Predicted", "Fixed", "Their mean confidence"}};
  for (const learning::Predictor& predictor : model_.predictors) {
    int fixed = 0;
    double confidence = 0;
    for (const Entry& entry : entries_) {
      if (entry.answer.predictor == &predictor && entry.fixed) {
        ++fixed;
        confidence += entry.answer.value;
      }
    }
    rows.push_back({subject_wording(predictor), std::to_string(questions_.on(predictor.subject).size()),
                    predictor.subject == Subject::cover_dual ? "" : std::to_string(fixed),
                    fixed > 0 ? fmt::format("{:.3f}", confidence / fixed) : ""});
  }
  return fmt::format("The first plan fixes what has a confidence of {} or more.\n\n{}", threshold_,
                     text_table(std::move(rows)));
}

std::vector<const FirstPlanExplanation::Entry*> FirstPlanExplanation::entries_on(FlightId flight) const {
  std::vector<const Entry*> found;
  for (const Entry& entry : entries_) {
    const learning::Topic& topic = entry.answer.question->topic;
    if (!flight.valid() || topic.flight == flight || topic.next == flight ||
        (topic.tail.valid() && topic.tail == network_.flights[flight].tail) ||
        (topic.crew.valid() && std::ranges::count(network_.crews[topic.crew].flights, flight) > 0)) {
      found.push_back(&entry);
    }
  }
  return found;
}

learning::Classifier FirstPlanExplanation::tree_of(const Entry& entry) {
  learning::Classifier tree = entry.answer.predictor->tree.classifier;
  tree.feature_names = learning::names_of(learning::feature_names_of(entry.answer.predictor->subject));
  return tree;
}

std::string FirstPlanExplanation::of_flight(FlightId flight) const {
  std::string text;
  for (const Entry* entry : entries_on(flight)) {
    const auto& [predictor, question, probability, value] = entry->answer;
    const double by_tree = predictor->tree.classifier.predict_proba(question->row)[learning::kHolds];
    if (predictor->subject == Subject::cover_dual) {
      text +=
          fmt::format("\n{}.\n  The readable tree gives {:.0f}", entry->statement, learning::kLargestDual * by_tree);
    } else {
      const char* const why_not = value < threshold_ ? "not fixed, as it is under the threshold"
                                                     : "not fixed, as a surer or tighter one or the rules bar it";
      text += fmt::format("\n{}: {}. Confidence {:.3f}.\n  The readable tree gives {:.3f}", entry->statement,
                          entry->fixed ? "fixed" : why_not, value, predictor->tree.confidence(by_tree));
    }
    text += fmt::format("{}, by this path:\n{}", readable_ ? "" : " in place of the ensemble",
                        path_taken(tree_of(*entry), question->row));
  }
  return text;
}

}  // namespace irops
