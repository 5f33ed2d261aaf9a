#include "recovery/models/crew/cover_rows.hpp"

#include "recovery/plan/plans.hpp"

namespace irops {
namespace {

/// About what covering one more flight costs, where crews are not short.
constexpr Minutes kCoverScaleInPay{60};
constexpr double kUncoveredOverCallout = 1.2;

}  // namespace

CoverRows::CoverRows(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed,
                     const RelaxedDuties& relaxed)
    : reduction_(reduction), task_with_(reduction.ids().flights.size(), -1) {
  const Objective& objective = reduction.day().objective();
  for (const FlightId first : reduction.to_cover()) {
    if (!reduction.continues_chain(first)) {
      Legs& task = tasks_.emplace_back();
      for (FlightId flight = first; flight.valid(); flight = reduction.next_in_chain(flight)) {
        task.push_back(flight);
        task_with_[flight] = static_cast<int>(tasks_.size()) - 1;
      }
    }
  }
  covers_ = add_resources(formulation, tasks_.size());
  for (int task = 0; task < covers_.count; ++task) {
    branching::Row row{.terms = {{covers_[task]}}, .bound = 1, .scale = 0, .penalty = 1, .permanent = true};
    for (const FlightId flight : tasks_[task]) {
      row.scale += kCoverScaleInPay.count() * std::max(1.0, objective.crew_rate());
      // Where a dive's decisions rule a call-out's column out, leaving the flight uncovered stands in for it.
      row.penalty += kUncoveredOverCallout * objective.callout(flight, reduction.base().plan.flights[flight].arrival);
      row.first_price += relaxed.empty() ? 0 : relaxed.cover_duals[reduction.ids().flights.original(flight)];
    }
    if (const int position = timed.position[tasks_[task].front()]; position >= 0 && timed.may_be_cancelled) {
      row.terms.push_back({timed.arrivals[position], branching::kLastTick});
    }
    formulation.rows.push_back(std::move(row));
  }
}

double CoverRows::cost(const Plan& plan) const {
  const Day& day = reduction_.day();
  Table<FlightId, bool> covered(plan.flights.size(), false);
  for (const CrewId crew : reduction_.scope().crews) {
    for (const FlightId flight : plan.duties[crew]) {
      covered[flight] = covered[flight] || may_operate(day, crew, flight, family_of(day, plan.flights[flight]));
    }
  }
  double total = 0;
  for (const FlightId flight : reduction_.to_cover()) {
    total += covered[flight] ? 0 : day.objective().callout(flight, plan.flights[flight].arrival);
  }
  return total;
}

void CoverRows::keep_whole_tasks(std::vector<DutyLeg>& legs) const {
  for (auto leg = legs.begin(); leg != legs.end();) {
    const int task = task_with_[leg->flight];
    const auto operated = [](FlightId flight, const DutyLeg& each) { return each.operates && each.flight == flight; };
    if (task >= 0 && std::mismatch(tasks_[task].begin(), tasks_[task].end(), leg, legs.end(), operated).first ==
                         tasks_[task].end()) {
      leg += std::ssize(tasks_[task]);
    } else {
      leg++->operates = false;
    }
  }
}

}  // namespace irops
