#include "recovery/models/crew/crew_models.hpp"

#include "recovery/models/crew/callout_columns.hpp"
#include "recovery/models/crew/duty_pricing.hpp"
#include "recovery/models/crew/rotation_columns.hpp"

namespace irops {
namespace {

constexpr double kCalloutsPerPenalty = 5;
constexpr double kLeastCrewPenalty = 1e4;
/// In the integrated problem a crew model moves a flight no further than this.
constexpr Minutes kLongestRetiming{240};

/// The crew models have no rows for slots, so a flight keeps to the times around its own at which it has them.
Window with_slots(const Reduction& reduction, CapacityLedger& capacity, FlightId flight, Window window) {
  const Day& day = reduction.day();
  const FlightPlan& plan = reduction.base().plan.flights[flight];
  const auto fits = [&](Time departure) { return capacity.fits(flight, departure, day.arrival(flight, departure)); };
  capacity.book(flight, plan, -1);
  Window open{plan.departure, plan.departure};
  while (open.earliest > std::max(window.earliest, plan.departure - kLongestRetiming) &&
         fits(open.earliest - Minutes{1})) {
    open.earliest -= Minutes{1};
  }
  while (open.latest < std::min(window.latest, plan.departure + kLongestRetiming) && fits(open.latest + Minutes{1})) {
    open.latest += Minutes{1};
  }
  capacity.book(flight, plan);
  return open;
}

std::vector<Window> windows_of(const Reduction& reduction) {
  const Day& day = reduction.day();
  CapacityLedger capacity = reduction.base().capacity;
  std::vector<Window> windows;
  for (const AircraftId tail : reduction.scope().aircraft) {
    const Legs& legs = reduction.base().rotations[tail];
    const std::vector<Window> own = rotation_windows(day, tail, legs);
    for (std::size_t leg = 0; leg < legs.size(); ++leg) {
      windows.push_back(day.problem() == Problem::crew ? own[leg]
                                                       : with_slots(reduction, capacity, legs[leg], own[leg]));
    }
  }
  return windows;
}

std::vector<Journey> journeys_of(const Reduction& reduction, double duty_break_cost) {
  const Day& day = reduction.day();
  const IndexedPlan& base = reduction.base();
  std::vector<Journey> journeys;
  for (const Itinerary& itinerary : day.network().itineraries) {
    if (std::ranges::all_of(itinerary.flights, [&](FlightId flight) { return base.plan.flights[flight].operated; })) {
      journeys.push_back(itinerary_journey(day, itinerary.flights, itinerary.passengers));
    }
  }
  add_passenger_risks(day, base.plan.flights, journeys);
  for (const CrewId crew : reduction.bystanders()) {
    const bool kept = reduction.whole().kept(reduction.ids().crews.original(crew)) && reduction.scope().steered;
    for (Journey& duty : duty_journeys(day, crew, base.plan.duties[crew], base.next_on_aircraft, base.plan.flights)) {
      duty.break_cost = kept ? crew_penalty(day) : duty_break_cost;
      if (duty_break_cost > 0) {
        std::ranges::move(duty_risks(day, base.plan.flights, duty, base.next_on_aircraft),
                          std::back_inserter(journeys));
      }
      journeys.push_back(std::move(duty));
    }
  }
  return journeys;
}

std::unique_ptr<BlockModel> with_clocks(const Day& day, const IndexedPlan& plan, Scope scope, const Fixings* fixings) {
  auto model = std::make_unique<BlockModel>(day, plan, std::move(scope), fixings);
  model->formulation().penalty = crew_penalty(day);
  model->add<TimedFlights>(model->reduction().rotation_flights(), windows_of(model->reduction()));
  return model;
}

const RotationColumns& add_times(BlockModel& model, double duty_break_cost) {
  const auto& timed = model.block<TimedFlights>();
  const auto& journeys = model.add<JourneyRows>(timed, journeys_of(model.reduction(), duty_break_cost));
  return model.add<RotationColumns>(timed, journeys);
}

void add_duties(BlockModel& model, const RelaxedDuties& relaxed, const ConnectionLimits& limits,
                std::span<const TimingSlack> slacks, const HoldCosts* holds, PricingGoal goal) {
  if (!model.reduction().day().crews_modelled()) {
    return;
  }
  const auto& timed = model.block<TimedFlights>();
  const auto& time_links = model.add<TimeLinks>(timed);
  const auto& cover = model.add<CoverRows>(timed, relaxed);
  auto& offers = model.add<DutyOffers>(timed, time_links, cover, slacks, holds);
  const auto& duties = model.add<DutyColumns>(timed, time_links, cover, offers, relaxed);
  model.add<DutyPricing>(offers, duties, limits, goal);
  if (!model.reduction().listed_duties().empty()) {
    model.add<ListedDutyPricing>(cover, offers, duties);
  }
  model.add<CalloutColumns>(time_links, cover, offers);
}

std::unique_ptr<BlockModel> with_times_and_duties(const CrewSetting& setting, Scope scope, PricingGoal goal) {
  std::unique_ptr<BlockModel> model = with_clocks(setting.day, setting.plan, std::move(scope), setting.fixings);
  add_duties(*model, setting.relaxed, setting.limits, add_times(*model, crew_penalty(setting.day)).slacks(), nullptr,
             goal);
  return model;
}

}  // namespace

double crew_penalty(const Day& day) {
  return std::max(kLeastCrewPenalty, kCalloutsPerPenalty * day.objective().callout(Minutes{0})) +
         2 * day.objective().missing_crew();
}

std::unique_ptr<BlockModel> timing_model(const Day& day, const IndexedPlan& plan, Scope scope, double duty_break_cost) {
  std::unique_ptr<BlockModel> model = with_clocks(day, plan, std::move(scope), nullptr);
  add_times(*model, duty_break_cost);
  return model;
}

std::unique_ptr<BlockModel> duty_model(const CrewSetting& setting, Scope scope, const HoldCosts* holds) {
  std::unique_ptr<BlockModel> model = with_clocks(setting.day, setting.plan, std::move(scope), setting.fixings);
  add_duties(*model, setting.relaxed, setting.limits, {}, holds, PricingGoal::plans);
  return model;
}

std::unique_ptr<BlockModel> joint_model(const CrewSetting& setting, Scope scope) {
  return with_times_and_duties(setting, std::move(scope), PricingGoal::plans);
}

std::unique_ptr<BlockModel> joint_relaxation(const CrewSetting& setting, Scope scope) {
  return with_times_and_duties(setting, std::move(scope), PricingGoal::bound);
}

void add_bounding_duties(BlockModel& model, std::span<const TimingSlack> slacks) {
  add_duties(model, {}, {}, slacks, nullptr, PricingGoal::bound);
}

}  // namespace irops
