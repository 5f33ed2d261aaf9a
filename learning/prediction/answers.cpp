#include "learning/prediction/answers.hpp"

namespace irops::learning {

std::vector<Answer> answer_all(std::span<const Predictor> predictors, const Questionnaire& questions, bool readable) {
  std::vector<Answer> answers;
  for (const Predictor& predictor : predictors) {
    const CalibratedClassifier& asked = readable ? predictor.tree : predictor.ensemble;
    for (const Question& question : questions.on(predictor.subject)) {
      const double probability = asked.classifier.predict_proba(question.row)[kHolds];
      answers.push_back(
          {&predictor, &question, probability,
           predictor.subject == Subject::cover_dual ? kLargestDual * probability : asked.confidence(probability)});
    }
  }
  return answers;
}

Predictions as_predictions(const Day& day, const Timetable& draft, std::span<const Answer> answers) {
  Predictions predictions;
  for (const auto& [predictor, question, probability, value] : answers) {
    const auto& [flight, next, crew, tail] = question->topic;
    switch (predictor->subject) {
      case Subject::follow_on:
        predictions.follow_ons.push_back({flight, next, value});
        break;
      case Subject::duty:
        predictions.duties.push_back({crew, value});
        break;
      case Subject::no_hold:
        predictions.limits.push_back({flight, draft[flight].departure - day.earliest(flight), value});
        break;
      case Subject::cover_dual:
        predictions.duals.push_back({flight, value});
        break;
      case Subject::limit:
        predictions.limits.push_back({flight, predictor->limit, value});
        break;
      case Subject::rotation:
        predictions.rotations.push_back({tail, value});
        break;
      case Subject::cancellation:
        predictions.cancellations.push_back({flight, value});
        break;
    }
  }
  return predictions;
}

}  // namespace irops::learning
