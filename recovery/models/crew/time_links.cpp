#include "recovery/models/crew/time_links.hpp"

#include "parallel/team.hpp"

namespace irops {
namespace {

/// About what a short hold costs one flight's passengers.
constexpr double kTimeLinkScale = 500;
constexpr int kLinkedFlightsPerChunk = 256;

}  // namespace

TimeLinks::TimeLinks(const Reduction& reduction, branching::Formulation& formulation, const TimedFlights& timed)
    : reduction_(reduction),
      timed_(timed),
      operating_{add_resources(formulation, timed.count()), add_resources(formulation, timed.count())},
      deadheading_{add_resources(formulation, timed.count()), add_resources(formulation, timed.count())} {}

void TimeLinks::add_uses(FlightId flight, Window window, bool operates, branching::Column& column) const {
  const int position = timed_.position[flight];
  if (position < 0) {
    return;
  }
  const Role& role = operates ? operating_ : deadheading_;
  if (const Time earliest = timed_.windows[position].earliest; window.earliest > earliest || timed_.may_be_cancelled) {
    column.uses.push_back({role.not_before[position], tick_of(std::max(window.earliest, earliest))});
  }
  if (window.latest < timed_.windows[position].latest) {
    column.uses.push_back({role.not_after[position], tick_of(window.latest)});
  }
}

void TimeLinks::find_charges(int position, const branching::Prices& prices, std::vector<TimeCharge>& charges) const {
  charges.clear();
  for (const Resources& resources :
       {operating_.not_before, operating_.not_after, deadheading_.not_before, deadheading_.not_after}) {
    for (const branching::Credit& credit : prices.credits[resources[position]]) {
      charges.push_back({time_of(credit.from), time_of(credit.to), -credit.credit, crew_of(reduction_, credit.agent)});
    }
  }
}

void TimeLinks::separate(const branching::FractionalSolution& solution, std::vector<branching::Row>& rows) const {
  parallel::collect(timed_.count(), kLinkedFlightsPerChunk, rows,
                    [&](int position, std::vector<branching::Row>& found) {
                      separate_flight(position, operating_, branching::Agent::any, solution, found);
                      std::vector<branching::Agent> riders;
                      for (const Resources& resources : {deadheading_.not_before, deadheading_.not_after}) {
                        for (const branching::Mass& mass : solution.usage[resources[position]]) {
                          if (std::find(riders.begin(), riders.end(), mass.agent) == riders.end()) {
                            riders.push_back(mass.agent);
                            separate_flight(position, deadheading_, mass.agent, solution, found);
                          }
                        }
                      }
                    });
}

void TimeLinks::separate_flight(int position, const Role& role, branching::Agent agent,
                                const branching::FractionalSolution& solution,
                                std::vector<branching::Row>& rows) const {
  using branching::kFirstTick;
  using branching::kLastTick;
  using branching::Mass;
  const branching::Resource clock = timed_.departures[position];
  const std::span<const Mass> departures = solution.usage[clock];
  const auto counted = [&](const Mass& mass) { return agent == branching::Agent::any || mass.agent == agent; };

  // Those who need the flight at t or later are no more than its share that leaves then.
  const std::span<const Mass> waiting = solution.usage[role.not_before[position]];
  double worst = solution.tolerance;
  branching::Tick worst_time = kFirstTick;
  double amount = 0;
  for (auto mass = waiting.rbegin(); mass != waiting.rend(); ++mass) {
    amount += counted(*mass) ? mass->amount : 0;
    if (const double excess = amount - amount_from(departures, mass->time); counted(*mass) && excess > worst) {
      worst = excess;
      worst_time = mass->time;
    }
  }
  if (worst_time != kFirstTick) {
    rows.push_back(
        {{{clock, worst_time}, {role.not_before[position], worst_time, kLastTick, -1, agent}}, 0, kTimeLinkScale});
  }

  // Those who need it before t, and its share that leaves at t or later or not at all, add up to one at most.
  const double cancelled =
      timed_.may_be_cancelled ? amount_from(solution.usage[timed_.arrivals[position]], kLastTick) : 0;
  worst = solution.tolerance;
  worst_time = kFirstTick;
  for (const Mass& departure : departures) {
    double excess = amount_from(departures, departure.time) + cancelled - 1;
    for (const Mass& mass : solution.usage[role.not_after[position]]) {
      excess += counted(mass) && mass.time < departure.time ? mass.amount : 0;
    }
    if (excess > worst) {
      worst = excess;
      worst_time = departure.time;
    }
  }
  if (worst_time != kFirstTick) {
    rows.push_back(
        {{{clock, worst_time, kLastTick, -1}, {role.not_after[position], kFirstTick, worst_time - 1, -1, agent}},
         -1,
         kTimeLinkScale});
    if (timed_.may_be_cancelled) {
      rows.back().terms.push_back({timed_.arrivals[position], kLastTick, kLastTick, -1});
    }
  }
}

}  // namespace irops
