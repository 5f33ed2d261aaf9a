#include "recovery/models/schedule/schedule_model.hpp"

#include "branching/parallel.hpp"

namespace irops {
namespace {

/// What an aircraft and a slot are likely to be worth, as shares of what cancelling a flight breaks.
constexpr double kAircraftScaleShare = 0.05;
constexpr double kSlotScaleShare = 0.2;
constexpr double kLeastScheduleScale = 100;
/// An aircraft or a slot that does not exist could save the flights of a whole rotation.
constexpr double kCancellationsPerPenalty = 4;
/// A delay limit is refuted if less of its flight than this leaves before it.
constexpr double kLeastShareWithinLimit = 0.9;
constexpr double kWorkPerCopySearch = 1.5e-6;
constexpr int kFlightsPerChunk = 64;

/// Prices a use of `amount` that takes place `lead` after the time that the result is asked for.
void read_price(const branching::Prices& prices, branching::Resource resource, double amount, Minutes lead,
                StepCost& result) {
  result.clear();
  for (const branching::Credit& credit : prices.credits[resource]) {
    const Time to = time_of(credit.to);
    result.add(time_of(credit.from) - lead, to == kDistantFuture ? to : to - lead, -amount * credit.credit);
  }
  result.finish();
}

}  // namespace

/// The prices that many flights see, by airport or by fleet and airport.
struct ScheduleModel::SharedPrices {
  Table<AirportId, StepCost> departure_slot;
  Table<AirportId, StepCost> arrival_slot;
  Table<FleetId, Table<AirportId, StepCost>> taking_aircraft;
  Table<FleetId, Table<AirportId, StepCost>> bringing_aircraft;
};

struct ScheduleModel::Workspace {
  CopySearch search;
  StepCost departure;
  StepCost arrival;
};

ScheduleScope whole_schedule(const Day& day, Grouping grouping, const Fixings* fixings) {
  return {group_fleets(day, all_aircraft(day.network()), grouping), day.flyable(), fixings};
}

ScheduleModel::ScheduleModel(const Day& day, const Estimate& estimate, const Timetable& base, ScheduleScope scope)
    : day_(day),
      estimate_(estimate),
      fleets_(std::move(scope.fleets)),
      fleet_of_(day.network().aircraft.size()),
      cancellation_costs_(estimate.cancellation_costs()),
      timed_(formulation_, std::move(scope.flights), base.size()),
      subproblems_(add_subproblems(formulation_, timed_.count())),
      journeys_(day, base, timed_, estimate.journeys_on(timed_.flights), formulation_),
      flow_(day, base, fleets_, kLeastScheduleScale + kAircraftScaleShare * cancellation_costs_.first, formulation_),
      capacities_(day, base, timed_, kLeastScheduleScale + kSlotScaleShare * cancellation_costs_.first, formulation_),
      best_timetable_(base) {
  for (const FleetId fleet : fleets_.ids()) {
    for (const AircraftId tail : fleets_[fleet].aircraft) {
      fleet_of_[tail] = fleet;
    }
  }
  best_cost_ = cost(base);
  const Rules& rules = day.rules();
  formulation_.task_count = static_cast<int>(base.size());
  formulation_.clock_count = timed_.count() * (day.speed_may_change() ? 2 : 1);
  formulation_.penalty =
      kCancellationsPerPenalty * (kLeastScheduleScale + cancellation_costs_.second + rules.cancellation_cost) +
      rules.out_of_position_cost + rules.missed_maintenance_cost;
  add_first_columns(base);
  if (scope.fixings != nullptr && !scope.fixings->limits.empty()) {
    may_release_ = !scope.fixings->binding;
    for (const FlightId flight : timed_.flights) {
      if (const std::optional<Minutes> limit = scope.fixings->limits[flight]) {
        fixed_.push_back({timed_.departures[timed_.position[flight]], tick_of(day.earliest(flight) + *limit)});
      }
    }
  }
}

bool ScheduleModel::release_fixed(const branching::FractionalSolution& solution) {
  const auto refuted = [&](const branching::Timing& limit) {
    double within = 0;
    for (const branching::Mass& mass : solution.usage[limit.clock]) {
      within += mass.time < limit.by ? mass.amount : 0;
    }
    return within < kLeastShareWithinLimit;
  };
  return may_release_ && std::erase_if(fixed_, refuted) > 0;
}

void ScheduleModel::add_first_columns(const Timetable& base) {
  for (int position = 0; position < timed_.count(); ++position) {
    const FlightPlan& flight = base[timed_.flights[position]];
    formulation_.columns.push_back(flight.operated
                                       ? copy_column(position, fleet_of_[flight.tail], flight.departure, flight.arrival)
                                       : cancellation_column(position));
  }
}

void ScheduleModel::start_from(const ScheduleStart& start) {
  formulation_.rows = start.rows;
  std::vector<std::vector<const branching::Column*>> others(formulation_.subproblems.size());
  std::vector<branching::Column> columns;
  for (const branching::Column& old : start.columns) {
    if (!subproblems_.contains(old.owner)) {
      others[index(old.owner)].push_back(&old);
      continue;
    }
    const int position = subproblems_.offset(old.owner);
    columns.push_back(
        old.agent == cancellation_agent()
            ? cancellation_column(position)
            : copy_column(position, FleetId(index(old.agent)), time_of(old.uses[0].time), time_of(old.uses[1].time)));
    columns.back().first_value = old.first_value;
  }
  for (branching::Column& column : formulation_.columns) {
    for (const branching::Column* old : others[index(column.owner)]) {
      column.first_value = old->uses == column.uses ? old->first_value : column.first_value;
    }
    columns.push_back(std::move(column));
  }
  formulation_.columns = std::move(columns);
}

ScheduleStart ScheduleModel::start_at(const branching::Root& root) {
  ScheduleStart start{{}, root.rows_with_duals};
  for (const auto& [column, value] : root.solution.columns) {
    start.columns.push_back(*column);
    start.columns.back().first_value = value;
  }
  return start;
}

Timetable ScheduleModel::sketch(const branching::FractionalSolution& solution) const {
  Timetable timetable = best_timetable_;
  for (const FlightId flight : timed_.flights) {
    timetable[flight] = {};
  }
  for (const Intent& intent : intents_of(solution)) {
    const std::vector<AircraftId>& aircraft = fleets_[intent.fleet].aircraft;
    const AircraftId planned = day_.standing_tail(intent.flight);
    timetable[intent.flight] = {true, intent.departure, intent.arrival,
                                fleet_of_[planned] == intent.fleet || aircraft.empty() ? planned : aircraft.front()};
  }
  return timetable;
}

double ScheduleModel::fleet_cost(FlightId flight, FleetId fleet) const {
  const AircraftId pinned = day_.pinned_tail(flight);
  return day_.swap_cost(flight, fleets_[fleet].hourly_cost) + estimate_.swap_penalty(flight, fleets_[fleet]) +
         (pinned.valid() && fleet_of_[pinned] != fleet ? kCommitmentPenalty : 0) +
         day_.cost_of_family(flight, fleets_[fleet].family);
}

branching::Column ScheduleModel::copy_column(int position, FleetId fleet, Time departure, Time arrival) const {
  const FlightId id = timed_.flights[position];
  const Flight& flight = day_.flight(id);
  branching::Column column{
      .owner = subproblems_[position],
      .agent = branching::Agent{fleet.index()},
      .cost = journeys_.delay_rate(position) * day_.lateness(id, arrival).count() + fleet_cost(id, fleet) +
              day_.speed_cost(day_.arrival(id, departure) - arrival),
      .visits = {{task_of(id)}},
      .uses = {{timed_.departures[position], tick_of(departure)},
               {timed_.arrivals[position], tick_of(arrival)},
               {flow_.stock(fleet, flight.origin), tick_of(departure), -1},
               {flow_.stock(fleet, flight.destination), tick_of(day_.ready(id, departure, arrival))}}};
  capacities_.add_uses(flight, departure, arrival, column);
  return column;
}

branching::Column ScheduleModel::cancellation_column(int position) const {
  return {.owner = subproblems_[position],
          .agent = cancellation_agent(),
          .cost = day_.cancellation_cost(timed_.flights[position]) + journeys_.cancellation_cost(position),
          .visits = {{task_of(timed_.flights[position])}},
          .uses = {{timed_.arrivals[position], branching::kLastTick}}};
}

void ScheduleModel::price_flight(int position, const branching::PricingRequest& request, const SharedPrices& shared,
                                 Workspace& workspace, double& least, std::vector<branching::Column>& columns) const {
  const FlightId id = timed_.flights[position];
  const Flight& flight = day_.flight(id);
  const branching::Decisions& decisions = request.decisions;
  const double worthwhile = least - request.margin;
  const branching::TickRange arrival_range =
      day_.speed_may_change() ? decisions.range(timed_.arrivals[position]) : branching::TickRange{};
  read_price(request.prices, timed_.departures[position], 1, Minutes{0}, workspace.departure);
  read_price(request.prices, timed_.arrivals[position], 1, Minutes{0}, workspace.arrival);
  // An aircraft alone in its fleet sees few rows at first, so that every flight looks good for it. Offering only the
  // best copy keeps such copies from flooding the pool.
  FlightCopy best;
  FleetId best_fleet;
  for (const FleetId fleet : fleets_.ids()) {
    const Fleet& own = fleets_[fleet];
    if (!decisions.may_cover(task_of(id), branching::Agent{fleet.index()}) ||
        (own.joins.valid() && day_.standing_tail(id) != own.aircraft.front())) {
      continue;
    }
    FlightCopy copy = workspace.search.run(
        {.flight = id,
         .departure = narrowed({day_.earliest(id), day_.latest(id)}, decisions.range(timed_.departures[position])),
         .arrival = narrowed({kDistantPast, kDistantFuture}, arrival_range),
         .delay_rate = journeys_.delay_rate(position),
         .on_departure = {&workspace.departure, &shared.departure_slot[flight.origin],
                          &shared.taking_aircraft[fleet][flight.origin]},
         .on_arrival = {&workspace.arrival, &shared.arrival_slot[flight.destination],
                        &shared.bringing_aircraft[fleet][flight.destination]},
         .outages = own.individual ? std::span(day_.outages(own.aircraft.front())) : std::span<const Outage>{}});
    copy.value += fleet_cost(id, fleet);
    if (copy.value < best.value) {
      best = copy;
      best_fleet = fleet;
    }
  }
  if (best.value < worthwhile) {
    columns.push_back(copy_column(position, best_fleet, best.departure, best.arrival));
  }
  least = std::min(least, best.value);
  if (decisions.may_cover(task_of(id), cancellation_agent()) && arrival_range.to == branching::kLastTick) {
    const double value = day_.cancellation_cost(id) + journeys_.cancellation_cost(position) -
                         request.prices.dual(timed_.arrivals[position], branching::kLastTick);
    if (value < worthwhile) {
      columns.push_back(cancellation_column(position));
    }
    least = std::min(least, value);
  }
}

void ScheduleModel::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  const Network& network = day_.network();
  const Table<AirportId, StepCost> by_airport(network.airports.size());
  const Table<FleetId, Table<AirportId, StepCost>> by_fleet(fleets_.size(), by_airport);
  SharedPrices shared{by_airport, by_airport, by_fleet, by_fleet};
  for (const AirportId airport : network.airports.ids()) {
    read_price(request.prices, capacities_.departures(airport), 1, Minutes{0}, shared.departure_slot[airport]);
    read_price(request.prices, capacities_.arrivals(airport), 1, Minutes{0}, shared.arrival_slot[airport]);
    for (const FleetId fleet : fleets_.ids()) {
      const branching::Resource stock = flow_.stock(fleet, airport);
      read_price(request.prices, stock, -1, Minutes{0}, shared.taking_aircraft[fleet][airport]);
      read_price(request.prices, stock, 1, network.turn(airport), shared.bringing_aircraft[fleet][airport]);
    }
  }
  std::vector<Workspace> workspaces(request.threads, Workspace{CopySearch(day_), {}, {}});
  std::vector<std::vector<branching::Column>> columns(timed_.count());
  const auto price_one = [&](int position, int thread) {
    price_flight(position, request, shared, workspaces[thread], result.least_costs[index(subproblems_[position])],
                 columns[position]);
  };
  branching::parallel_for(timed_.count(), request.threads, price_one, kFlightsPerChunk);
  for (std::vector<branching::Column>& own : columns) {
    std::move(own.begin(), own.end(), std::back_inserter(result.columns));
  }
  request.budget.charge(kWorkPerCopySearch * timed_.count() * static_cast<double>(fleets_.size()));
}

std::vector<branching::Row> ScheduleModel::separate(const branching::FractionalSolution& solution) {
  std::vector<branching::Row> rows;
  journeys_.separate(solution, rows);
  flow_.separate(solution, rows);
  capacities_.separate(solution, rows);
  return rows;
}

std::vector<Intent> ScheduleModel::intents_of(const branching::FractionalSolution& solution) const {
  std::vector<Intent> intents;
  for (const branching::Column* column : largest_columns(solution, subproblems_)) {
    if (column != nullptr && column->agent != cancellation_agent()) {
      intents.push_back({timed_.flights[subproblems_.offset(column->owner)], FleetId(index(column->agent)),
                         time_of(column->uses[0].time), time_of(column->uses[1].time)});
    }
  }
  return intents;
}

void ScheduleModel::round(const branching::FractionalSolution& solution) {
  Timetable timetable = best_timetable_;
  for (const FlightId flight : timed_.flights) {
    timetable[flight] = {};
  }
  dispatch(day_, fleets_, intents_of(solution), flow_.handovers(solution), capacities_.left(), timetable);
  if (const double total = cost(timetable); total < best_cost_) {
    best_cost_ = total;
    best_timetable_ = std::move(timetable);
  }
}

double ScheduleModel::cost(const Timetable& timetable) const {
  double total = journeys_.cost(timetable) + flow_.cost(timetable, timed_.flights);
  for (const FlightId flight : timed_.flights) {
    const FlightPlan& plan = timetable[flight];
    total += day_.operating_cost(flight, plan) +
             (plan.operated ? estimate_.swap_penalty(flight, fleets_[fleet_of_[plan.tail]]) : 0);
  }
  return total;
}

double ScheduleModel::cost_outside(const Estimate& estimate) const {
  double total = -journeys_.cost(best_timetable_);
  for (const Journey& journey : estimate.journeys()) {
    total += journey.cost(day_, best_timetable_);
  }
  for (const FlightId flight : best_timetable_.ids()) {
    total += timed_.position[flight] < 0 ? day_.operating_cost(flight, best_timetable_[flight]) : 0;
  }
  return total;
}

void ScheduleModel::apply(Timetable& timetable) const {
  for (const FlightId flight : timed_.flights) {
    timetable[flight] = best_timetable_[flight];
  }
}

}  // namespace irops
