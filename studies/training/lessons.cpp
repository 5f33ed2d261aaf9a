#include "studies/training/lessons.hpp"

#include <cmath>
#include <mutex>

#include "learning/prediction/answers.hpp"
#include "learning/prediction/database.hpp"
#include "learning/prediction/predictor_training.hpp"
#include "learning/trees/payload.hpp"
#include "recovery/models/crew/duty_columns.hpp"
#include "recovery/plan/plans.hpp"
#include "recovery/solve.hpp"
#include "recovery/steps/predicted_duties.hpp"

namespace irops {
namespace {

constexpr int kPlansPerLesson = 2;
/// A plan within this share of its day's best is as good a label. Seeds differ by about so much.
constexpr double kNearBestForCrews = 0.005;
constexpr double kNearBestIntegrated = 0.02;
/// The crews' relaxation has settled by then.
constexpr int kRoundsForDuals = 24;
constexpr double kMostWorkForDuals = 1000;
/// A plan that starts from the true duals needs only this share of the work.
constexpr double kWarmShare = 0.6;

/// The cover duals of the draft's relaxation, in minutes of pay.
std::vector<double> duals_of(const Day& day, const Timetable& draft, const std::atomic<bool>* interrupt) {
  const IndexedPlan base(day, with_planned_duties(day, draft));
  const HoldCosts holds = price_holds(day, draft, base.rotations);
  const auto model = duty_model({day, base, nullptr, {}, {}}, all_crews(day, base), &holds);
  std::vector<double> duals;
  const auto keep = [&](const branching::Root& root) {
    for (const double dual : model->block<DutyColumns>().relaxed(root.solution, root.prices).cover_duals) {
      duals.push_back(day.objective().crew_rate() > 0 ? dual / day.objective().crew_rate() : 0);
    }
  };
  branching::SearchOptions options;
  options.method = branching::LpMethod::first_order;
  options.want_bound = false;
  options.root_only = true;
  options.on_root = keep;
  options.most_root_rounds = kRoundsForDuals;
  search(*model, options, branching::Budget::of_work(kMostWorkForDuals, interrupt));
  return duals;
}

/// The duals, which only crews have, and then each near-best plan.
std::string label(Problem problem, const LessonDay& lesson, const LearnOptions& options) {
  const bool crews = problem == Problem::crew;
  SolveOptions own{.work_limit = lesson.work * (crews ? kWarmShare : 1), .threads = 1, .interrupt = options.interrupt};
  std::vector<double> duals;
  if (crews) {
    const Day day(problem, lesson.network, lesson.disruption);
    duals = duals_of(day, questions_on(day).draft, options.interrupt);
    Predictions& start = own.guidance.predictions.emplace();
    for (const FlightId flight : lesson.network.flights.ids()) {
      start.duals.push_back({flight, duals[flight.index()]});
    }
  }
  std::vector<SolveResult> results;
  double best = branching::kInfinity;
  for (int plan = 0; plan < kPlansPerLesson; ++plan) {
    own.seed = options.seed * kPlansPerLesson + plan;
    best = std::min(best, results.emplace_back(solve(problem, lesson.network, lesson.disruption, own)).verdict.cost);
  }
  std::vector<std::string> parts{learning::encode(duals)};
  for (const SolveResult& result : results) {
    if (result.verdict.cost <= best + std::abs(best) * (crews ? kNearBestForCrews : kNearBestIntegrated)) {
      parts.push_back(learning::encode_day({{}, result.plan}));
    }
  }
  return learning::encode(parts);
}

learning::Lesson lesson_from(Problem problem, const LessonDay& labelled, const std::string& bytes) {
  const auto parts = learning::decode<std::vector<std::string>>(bytes, "a day's labels");
  const Day day(problem, labelled.network, labelled.disruption);
  learning::Lesson lesson{questions_on(day)};
  for (const FlightId flight : day.network().flights.ids()) {
    const FlightPlan& draft = lesson.questions.draft[flight];
    lesson.draft_delays.add(draft.operated ? draft.departure - day.earliest(flight) : Minutes{0});
  }
  for (const double dual : learning::decode<std::vector<double>>(parts.front(), "a day's duals")) {
    lesson.dual_shares.add(std::min(1.0, dual / learning::kLargestDual));
  }
  for (const std::string& plan : std::span(parts).subspan(1)) {
    lesson.plans.push_back(learning::decisions_of(day.network(), day.disruption(), learning::decode_day(plan).plan));
  }
  return lesson;
}

}  // namespace

std::vector<learning::Predictor> learn_predictors(Problem problem, const std::vector<LessonDay>& days,
                                                  const LearnOptions& options, const TaskRunner& runner) {
  std::vector<std::string> keys;
  keys.reserve(days.size());
  for (const auto& [network, disruption, work] : days) {
    keys.push_back(fingerprint(learning::encode(learning::encode_network(network), problem == Problem::crew,
                                                learning::encode_day({disruption}), work, options.seed)));
  }
  const std::vector<std::string> labels =
      runner.run("labels", keys, [&](int day) { return label(problem, days[day], options); });
  std::vector<learning::Lesson> lessons;
  std::once_flag asked;  // A run that finds every predictor in the work folder needs no lesson.
  const auto ask = [&] {
    for (std::size_t day = 0; day < days.size(); ++day) {
      lessons.push_back(lesson_from(problem, days[day], labels[day]));
    }
  };
  const std::vector<learning::Predictor> untrained = learning::untrained_predictors(problem);
  const std::string inputs = fingerprint(learning::encode(keys, labels));
  keys.clear();
  for (const learning::Predictor& each : untrained) {
    keys.push_back(fingerprint(learning::encode(inputs, static_cast<int>(each.subject), each.limit,
                                                learning::names_of(learning::feature_names_of(each.subject)))));
  }
  const auto train = [&](int each) {
    std::call_once(asked, ask);
    const std::optional<learning::Predictor> predictor = learning::trained(untrained[each], lessons, options.seed);
    return predictor ? learning::encode_predictor(*predictor) : std::string();
  };
  std::vector<learning::Predictor> predictors;
  for (const std::string& bytes : runner.run("predictors", keys, train)) {
    if (!bytes.empty()) {
      predictors.push_back(learning::decode_predictor(bytes));
    }
  }
  return predictors;
}

}  // namespace irops
