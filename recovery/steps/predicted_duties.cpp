#include "recovery/steps/predicted_duties.hpp"

#include <cmath>

#include "learning/prediction/answers.hpp"
#include "pricing/whole_day_pricing.hpp"
#include "recovery/models/crew/cover_rows.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/plan/holding.hpp"
#include "recovery/steps/by_region.hpp"
#include "recovery/steps/crew_steps.hpp"

namespace irops {
namespace {

using branching::Budget;

// The most work for each flight. A small day counts as a larger one, since some costs do not shrink with it.
constexpr double kHoldsWorkPerFlight = 2e-5;
constexpr double kRetimingWorkPerFlight = 7e-5;
constexpr std::size_t kFewestCountedFlights = 300;

// Rounds of column generation. Predicted duals save those in which stabilised ones climb from zero.
constexpr int kRoundsFromZero = 18;
constexpr int kRoundsFromPredictions = 12;
constexpr int kRoundsOfMending = 6;
/// The work for deepening the pool and rounding, over that for the relaxation.
constexpr double kFirstRoundingEffort = 0.9;
constexpr double kLaterRoundingEffort = 2;
/// A day that is cut into regions gets one ordinary choice of duties, which is as long as those rounds would be.
constexpr double kTurnsByRegion = 0.4;

// Under a short limit, the most that each part takes of what is left.
constexpr double kHoldsShare = 0.15;
constexpr double kFirstChoiceShare = 0.8;
constexpr double kRelaxationShare = 0.55;

/// Unless a limit allows for them, dearer holds are seldom chosen, and make the pricing network several times larger.
constexpr Minutes kDearestHoldInPay{150};
/// The dual of a flight that has neither a row nor a prediction.
constexpr Minutes kUsualDualInPay{70};
/// Each mending opens the crews whose duty has less than this share in the relaxation.
constexpr double kMendingAgreement = 0.5;
constexpr int kMostMendings = 4;
constexpr double kLeastMendingGain = 1e-3;
/// Most duals of a reduced day are estimates, so a smaller gain from a new duty means nothing.
constexpr Minutes kReleasingGainInPay{50};
constexpr double kMostReleasedShare = 0.04;
/// A list leaves a crew some choice, so it needs less confidence than freezing does.
constexpr double kConfidenceForLists = 0.95;

double work_for(const Day& day, double per_flight) {
  return per_flight * static_cast<double>(std::max(kFewestCountedFlights, day.flyable().size()));
}

/// Runs `part` on a meter of work, so that it ends sooner on more threads: `most` units, or `share` of what is left.
template <typename Part>
void with_work(const Context& context, const Budget& budget, double share, double most, const Part& part) {
  const Budget whole = budget.share(share);
  const int units_per_second = std::isfinite(whole.work_left()) ? 1 : context.options.threads;
  const Budget own = whole.task(std::min(most, whole.left() * units_per_second));
  part(own);
  budget.charge(own.work_done());
}

/// Chooses duties on the day that the predictions leave, and then mends them where the relaxation or reduced costs
/// speak against them.
class PredictedDuties {
 public:
  explicit PredictedDuties(SearchState& state)
      : state_(state), context_(state.context), day_(context_.day), has_row_(state.draft.flights.size(), false) {}

  void run(const Budget& budget) {
    choose_first(budget);
    if (region_count(context_) > 1) {
      return;
    }
    const Incumbent& incumbent = context_.incumbent;
    double before = branching::kInfinity;
    for (int mendings = 0; mendings < kMostMendings && budget.left() > work_for(day_, kHoldsWorkPerFlight);
         ++mendings) {
      if (mendings > 1 && before - incumbent.objective() < kLeastMendingGain * before) {
        return;
      }
      before = incumbent.objective();
      mend(budget);
    }
  }

 private:
  /// Asks the model, if there is one, and returns what holds for the first choice.
  Fixings consult(const IndexedPlan& base, const HoldCosts& holds) {
    Fixings& lasting = context_.fixings;
    if (!lasting.consultation) {
      return lasting;
    }
    const auto [model, threshold, readable] = *lasting.consultation;
    const learning::Questionnaire questions = learning::crew_questions(day_, base.plan.flights, holds);
    const Predictions predictions =
        learning::as_predictions(day_, questions.draft, learning::answer_all(model->predictors, questions, readable));
    Fixings predicted = fix_predictions(day_, predictions, threshold);
    if (!lasting.binding) {
      return lasting = std::move(predicted);
    }
    // The thesis's lists bind only the crews that are expected to need no change.
    lasting.unlisted = Table<CrewId, bool>(base.plan.duties.size(), true);
    for (const auto& [crew, confidence] : predictions.duties) {
      lasting.unlisted[crew] = confidence < kConfidenceForLists;
    }
    Fixings both = lasting;
    both.frozen = std::move(predicted.frozen);
    both.limits = std::move(predicted.limits);
    both.cover_duals = std::move(predicted.cover_duals);
    return both;
  }

  void choose_first(const Budget& budget) {
    const IndexedPlan base(day_, state_.draft);
    HoldCosts holds = price_holds(day_, base.plan.flights, base.rotations);
    Fixings fixings = consult(base, holds);
    unfreeze_broken_duties(day_, base.plan, fixings);
    const double rate = day_.objective().crew_rate();
    for (const FlightId flight : holds.ids()) {
      std::vector<float>& costs = holds[flight];
      if (fixings.limits.empty() || !fixings.limits[flight]) {
        costs.erase(std::ranges::upper_bound(costs, kDearestHoldInPay.count() * rate), costs.end());
      }
    }
    const bool warm = !fixings.cover_duals.empty();
    const std::size_t crews = base.plan.duties.size();
    if (warm) {
      state_.relaxed = {fixings.cover_duals, Table<CrewId, double>(crews, 0),
                        Table<CrewId, std::vector<RelaxedDuties::Duty>>(crews),
                        Table<FlightId, std::vector<CrewId>>(holds.size())};
    }
    if (region_count(context_) > 1) {
      choose_duties().work(state_, budget.share(1, kTurnsByRegion * state_.turn));
      state_.relaxed = {};  // Regions leave no relaxation, and duals alone would mislead the neighbourhoods.
      return;
    }
    const auto model = duty_model(state_.crew_setting(base, &fixings), all_crews(day_, base), &holds);
    choose(*model, warm ? kRoundsFromPredictions : kRoundsFromZero, kFirstRoundingEffort, budget);
    complete_duals(*model,
                   warm ? fixings.cover_duals : Table<FlightId, double>(holds.size(), kUsualDualInPay.count() * rate));
  }

  /// Solves the model, and retimes the draft for its duties.
  void choose(BlockModel& model, int rounds, double rounding_effort, const Budget& budget) {
    with_work(context_, budget, kFirstChoiceShare, branching::kInfinity, [&](const Budget& own) {
      branching::SearchOptions options = context_.search_options(branching::LpMethod::first_order);
      options.seed = state_.random();
      options.want_bound = false;
      options.most_root_rounds = rounds;
      options.root_share = kRelaxationShare;
      options.pool_depth = duty_pool_depth(day_);
      keep_relaxed_duties(state_, model, options);
      // The rounding paces itself to the end of its budget, so what it does not need is set aside meanwhile.
      double set_aside = 0;
      options.on_root = [&, keep = options.on_root](const branching::Root& root) {
        keep(root);
        set_aside = std::max(0.0, own.work_left() - rounding_effort * own.work_done());
        own.charge(set_aside);
      };
      search(model, options, own);
      own.charge(-set_aside);
    });
    model.apply(state_.draft);
    hold_for_duties(day_, state_.draft);
    with_work(context_, budget, 1, work_for(day_, kRetimingWorkPerFlight),
              [&](const Budget& own) { retime().work(state_, own); });
  }

  /// A chain's dual is shared out in proportion to `expected`, and a flight with no row keeps its expected one.
  void complete_duals(const BlockModel& model, Table<FlightId, double> expected) {
    for (const Legs& task : model.block<CoverRows>().tasks()) {
      const Legs chain = model.reduction().ids().flights.original(task);
      double weights = 0;
      double dual = 0;
      for (const FlightId flight : chain) {
        weights += expected[flight] + 1;
        dual += state_.relaxed.cover_duals[flight];
      }
      for (const FlightId flight : chain) {
        expected[flight] = dual * (expected[flight] + 1) / weights;
        has_row_[flight] = true;
      }
    }
    state_.relaxed.cover_duals = std::move(expected);
  }

  /// The crews that are idle, or whose duty the relaxation disagrees with. One that it left out agrees with its plan.
  [[nodiscard]] Table<CrewId, bool> unsettled_crews(const Plan& plan) const {
    Table<CrewId, bool> unsettled;
    for (const CrewId crew : plan.duties.ids()) {
      const Legs& duty = plan.duties[crew];
      double share = state_.relaxed.duties[crew].empty() && duty == day_.network().crews[crew].flights ? 1 : 0;
      for (const auto& [legs, value] : state_.relaxed.duties[crew]) {
        share += std::ranges::equal(legs, duty, {}, &DutyLeg::flight) ? value : 0;
      }
      unsettled.add(duty.empty() || share < kMendingAgreement);
    }
    return unsettled;
  }

  /// Prices the whole day with nothing fixed, and opens the crews that stand in the way of the best duties.
  void release(const IndexedPlan& base, const HoldCosts& holds, Table<CrewId, bool>& open, const Budget& budget) const {
    const Plan& plan = base.plan;
    WholeDayDuals duals{state_.relaxed.cover_duals, Table<FlightId, CrewId>(holds.size()), {}};
    for (const FlightId id : day_.flyable()) {
      if (const FlightPlan& flight = plan.flights[id]; flight.operated && !flight.crew.valid()) {
        duals.cover[id] = day_.objective().callout(id, flight.arrival);
      }
    }
    for (const CrewId crew : plan.duties.ids()) {
      double value = FlownDuty(day_, plan.flights, base.next_on_aircraft, crew, plan.duties[crew]).state.finish(day_);
      for (const FlightId flight : plan.duties[crew]) {
        if (plan.flights[flight].crew == crew && !day_.has_left(flight)) {
          value -= duals.cover[flight];
          duals.reserved_for[flight] = has_row_[flight] ? CrewId{} : crew;
        }
      }
      duals.convexity.add(state_.relaxed.duties[crew].empty() ? value
                                                              : std::min(value, state_.relaxed.convexity_duals[crew]));
    }
    double left = kMostReleasedShare * static_cast<double>(open.size());
    for (const ImprovingDuty& duty :
         price_whole_day(day_, plan.flights, holds, duals, -kReleasingGainInPay.count() * day_.objective().crew_rate(),
                         context_.options.threads, budget)) {
      for (const DutyLeg& leg : left > 0 ? duty.legs : std::vector<DutyLeg>{}) {
        for (const CrewId crew : {duty.crew, leg.operates ? plan.flights[leg.flight].crew : CrewId{}}) {
          if (crew.valid() && !open[crew]) {
            open[crew] = true;
            --left;
          }
        }
      }
    }
  }

  /// New duties for the crews in doubt, with nothing predicted of them.
  void mend(const Budget& budget) {
    const IndexedPlan base(day_, context_.incumbent.plan());
    state_.draft = base.plan;
    HoldCosts holds = price_holds(day_, base.plan.flights, base.rotations);
    Table<CrewId, bool> open = unsettled_crews(base.plan);
    release(base, holds, open, budget);
    Scope scope = all_crews(day_, base);
    std::erase_if(scope.crews, [&](CrewId crew) { return !open[crew]; });
    for (const FlightId flight : holds.ids()) {
      if (const CrewId crew = base.plan.flights[flight].crew; crew.valid() && !open[crew]) {
        holds[flight].clear();
      }
    }
    const auto model = duty_model(state_.crew_setting(base, context_.binding_fixings()), std::move(scope), &holds);
    RelaxedDuties earlier = state_.relaxed;
    choose(*model, kRoundsOfMending, kLaterRoundingEffort, budget);
    complete_duals(*model, earlier.cover_duals);
    RelaxedDuties& relaxed = state_.relaxed;
    for (const CrewId crew : open.ids()) {
      if (!open[crew]) {
        relaxed.duties[crew] = std::move(earlier.duties[crew]);
        relaxed.convexity_duals[crew] = earlier.convexity_duals[crew];
      }
    }
  }

  SearchState& state_;
  Context& context_;
  const Day& day_;
  Table<FlightId, bool> has_row_;  ///< In any model so far, so that its dual is more than a guess.
};

}  // namespace

bool has_single_duties(const Day& day) {
  return day.network().positions.size() <= 1 && !day.shortest_rest_connection();
}

learning::Questionnaire questions_on(const Day& day) {
  if (day.problem() == Problem::integrated) {
    return learning::schedule_questions(day, dispatch_by_family(day));
  }
  branching::SearchOptions options;
  options.method = branching::LpMethod::first_order;
  const IndexedPlan draft(day, with_passenger_holds(day, options, Budget::of_work(work_for(day, kHoldsWorkPerFlight))));
  return learning::crew_questions(day, draft.plan.flights, price_holds(day, draft.plan.flights, draft.rotations));
}

Step after_predicted_duties(const Context& context, Step rest) {
  const Fixings& fixings = context.fixings;
  const bool has_predictions = fixings.taken.size() > 0 || !fixings.cover_duals.empty() || fixings.consultation;
  if (!has_predictions || !context.day.crews_modelled() || !has_single_duties(context.day)) {
    return rest;
  }
  const Step predicted{"predictions",
                       [](SearchState& state, const Budget& budget) { PredictedDuties(state).run(budget); }};
  return {"", [predicted, rest = std::move(rest)](SearchState& state, const Budget& budget) {
            with_work(state.context, budget, kHoldsShare, work_for(state.context.day, kHoldsWorkPerFlight),
                      [&](const Budget& own) { hold_for_passengers().run(state, own); });
            predicted.run(state, budget);
            state.fixings_spent = true;
            state.cut_short = budget.exhausted();
            state.draft = state.context.incumbent.plan();
            rest.run(state, budget);
          }};
}

}  // namespace irops
