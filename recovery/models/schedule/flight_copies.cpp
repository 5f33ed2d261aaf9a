#include "recovery/models/schedule/flight_copies.hpp"

#include "parallel/team.hpp"

namespace irops {
namespace {

constexpr double kWorkPerCopySearch = 1.5e-6;
constexpr int kFlightsPerChunk = 64;

/// Prices a use of `amount` that takes place `lead` after the time that the result is asked for.
void read_duals(const branching::Prices& duals, branching::Resource resource, double amount, Minutes lead,
                StepCost& result) {
  result.clear();
  for (const branching::Credit& credit : duals.credits[resource]) {
    const Time to = time_of(credit.to);
    result.add(time_of(credit.from) - lead, to == kDistantFuture ? to : to - lead, -amount * credit.credit);
  }
  result.finish();
}

}  // namespace

/// The duals that many flights see, by airport or by fleet and airport.
struct FlightCopies::SharedDuals {
  Table<AirportId, StepCost> departure_slot;
  Table<AirportId, StepCost> arrival_slot;
  Table<FleetId, Table<AirportId, StepCost>> taking_aircraft;
  Table<FleetId, Table<AirportId, StepCost>> bringing_aircraft;
};

struct alignas(64) FlightCopies::Workspace {
  CopySearch search;
  StepCost departure;
  StepCost arrival;
  // For the cabins.
  StepCost seats;
  DelayCost delay;
  std::vector<Time> cuts;
  std::vector<double> least_by_node;
};

ScheduleStart::ScheduleStart(const branching::Root& root) : rows(root.rows_with_duals) {
  for (const auto& [column, value] : root.solution.columns) {
    columns.push_back(*column);
    columns.back().first_value = value;
  }
}

FlightCopies::FlightCopies(const Reduction& reduction, branching::Formulation& formulation, const Estimate& estimate,
                           const TimedFlights& timed, const JourneyRows& journeys, const AircraftFlow& flow,
                           const CapacityRows& capacities, Cabins* cabins)
    : reduction_(reduction),
      day_(reduction.day()),
      estimate_(estimate),
      timed_(timed),
      journeys_(journeys),
      flow_(flow),
      capacities_(capacities),
      cabins_(cabins),
      fleets_(flow.fleets()),
      fleet_of_(day_.network().aircraft.size()),
      flights_(add_subproblems(formulation, timed.count())) {
  formulation.clock_count = timed.count() * (arrivals_are_clocks() ? 2 : 1);
  for (const FleetId fleet : fleets_.ids()) {
    for (const AircraftId tail : fleets_[fleet].aircraft) {
      fleet_of_[tail] = fleet;
    }
  }
  const Timetable& base = reduction.base().plan.flights;
  for (int position = 0; position < timed.count(); ++position) {
    const FlightId id = timed.flights[position];
    Table<FleetId, double>& costs = fleet_costs_.emplace_back();
    for (const FleetId fleet : fleets_.ids()) {
      // An aircraft that rejoins its fleet after an outage is among it.
      const auto among = [&](AircraftId tail) {
        return fleet_of_[tail] == fleet || (fleet_of_[tail].valid() && fleets_[fleet_of_[tail]].joins == fleet);
      };
      costs.add(day_.objective().equipment(id, fleets_[fleet].family, fleets_[fleet].hourly_cost, among) +
                estimate.swap_penalty(reduction.ids().flights.original(id), fleets_[fleet]));
    }
    const FlightPlan& flight = base[id];
    formulation.columns.push_back(flight.operated && flight.departure <= timed.windows[position].latest
                                      ? copy_column(position, fleet_of_[flight.tail], flight.departure, flight.arrival)
                                      : cancellation_column(position));
  }
  for (const FlightId id : base.ids()) {
    formulation.constant += timed.position[id] < 0 ? day_.objective().flight(id, base[id]) : 0;
  }
}

void FlightCopies::start_from(const ScheduleStart& start, branching::Formulation& formulation) const {
  formulation.rows = start.rows;
  std::vector<std::vector<const branching::Column*>> others(formulation.subproblems.size());
  std::vector<branching::Column> columns;
  for (const branching::Column& old : start.columns) {
    if (!flights_.contains(old.owner)) {
      others[index(old.owner)].push_back(&old);
      continue;
    }
    const int position = flights_.offset(old.owner);
    columns.push_back(
        old.agent == cancellation_agent()
            ? cancellation_column(position)
            : copy_column(position, FleetId(index(old.agent)), time_of(old.uses[0].time), time_of(old.uses[1].time)));
    columns.back().first_value = old.first_value;
  }
  for (branching::Column& column : formulation.columns) {
    for (const branching::Column* old : others[index(column.owner)]) {
      column.first_value = old->uses == column.uses ? old->first_value : column.first_value;
    }
    columns.push_back(std::move(column));
  }
  formulation.columns = std::move(columns);
}

void FlightCopies::sketch(const branching::FractionalSolution& solution, Timetable& whole) const {
  const Selections& ids = reduction_.ids();
  for (const FlightId flight : timed_.flights) {
    whole[ids.flights.original(flight)] = {};
  }
  for (const Intent& intent : intents_of(solution)) {
    const std::vector<AircraftId>& aircraft = fleets_[intent.fleet].aircraft;
    const AircraftId planned = day_.standing_tail(intent.flight);
    const AircraftId tail = fleet_of_[planned] == intent.fleet || aircraft.empty() ? planned : aircraft.front();
    whole[ids.flights.original(intent.flight)] = {true, intent.departure, intent.arrival, ids.aircraft.original(tail)};
  }
}

std::vector<branching::Visit> FlightCopies::visits_of(FlightId flight) const {
  return covers_tasks() ? std::vector<branching::Visit>{{task_of(reduction_, flight)}}
                        : std::vector<branching::Visit>{};
}

branching::Column FlightCopies::copy_column(int position, FleetId fleet, Time departure, Time arrival,
                                            const branching::Prices* duals) const {
  const FlightId id = timed_.flights[position];
  const Flight& flight = day_.flight(id);
  branching::Column column{
      .owner = flights_[position],
      .agent = branching::Agent{fleet.index()},
      .cost = fleet_costs_[position][fleet] + day_.objective().speed(day_.arrival(id, departure) - arrival),
      .visits = visits_of(id),
      .uses = {{timed_.departures[position], tick_of(departure)},
               {timed_.arrivals[position], tick_of(arrival)},
               {flow_.stock(fleet, flight.origin), tick_of(departure), -1},
               {flow_.stock(fleet, flight.destination), tick_of(day_.ready(id, departure, arrival))}}};
  capacities_.add_uses(flight, departure, arrival, column);
  if (cabins_ != nullptr) {
    cabins_->complete(position, fleet, departure, arrival, duals, column);
  } else {
    column.cost += journeys_.delay(position)(day_.lateness(id, arrival));
  }
  return column;
}

branching::Column FlightCopies::cancellation_column(int position) const {
  const FlightId id = timed_.flights[position];
  return {.owner = flights_[position],
          .agent = cancellation_agent(),
          .cost = day_.objective().cancellation(id) + journeys_.cancellation_cost(position),
          .visits = visits_of(id),
          .uses = {{timed_.arrivals[position], branching::kLastTick}}};
}

FlightCopies::SharedDuals FlightCopies::shared_duals(const branching::Prices& duals) const {
  const Network& network = day_.network();
  const Table<AirportId, StepCost> by_airport(network.airports.size());
  const Table<FleetId, Table<AirportId, StepCost>> by_fleet(fleets_.size(), by_airport);
  SharedDuals shared{by_airport, by_airport, by_fleet, by_fleet};
  for (const AirportId airport : network.airports.ids()) {
    read_duals(duals, capacities_.departures(airport), 1, Minutes{0}, shared.departure_slot[airport]);
    read_duals(duals, capacities_.arrivals(airport), 1, Minutes{0}, shared.arrival_slot[airport]);
    for (const FleetId fleet : fleets_.ids()) {
      const branching::Resource stock = flow_.stock(fleet, airport);
      read_duals(duals, stock, -1, Minutes{0}, shared.taking_aircraft[fleet][airport]);
      read_duals(duals, stock, 1, network.turn(airport), shared.bringing_aircraft[fleet][airport]);
    }
  }
  return shared;
}

FlightCopies::FleetCopy FlightCopies::cheapest_copy(int position, const branching::Prices& duals,
                                                    const branching::Decisions& decisions, Window window,
                                                    const SharedDuals& shared, Workspace& workspace) const {
  const FlightId id = timed_.flights[position];
  const Flight& flight = day_.flight(id);
  const branching::Task task = task_of(reduction_, id);
  const branching::TickRange arrival_range =
      arrivals_are_clocks() ? decisions.range(timed_.arrivals[position]) : branching::TickRange{};
  read_duals(duals, timed_.departures[position], 1, Minutes{0}, workspace.departure);
  read_duals(duals, timed_.arrivals[position], 1, Minutes{0}, workspace.arrival);
  workspace.cuts.clear();
  if (cabins_ != nullptr) {
    std::ranges::transform(cabins_->nodes(position), std::back_inserter(workspace.cuts), &TripNetwork::Node::from);
    workspace.least_by_node.assign(fleets_.size() * workspace.cuts.size(), branching::kInfinity);
  }
  FleetCopy best;
  for (const FleetId fleet : fleets_.ids()) {
    const Fleet& own = fleets_[fleet];
    if ((covers_tasks() && !decisions.may_cover(task, branching::Agent{fleet.index()})) ||
        (own.joins.valid() && day_.standing_tail(id) != own.aircraft.front())) {
      continue;
    }
    if (cabins_ != nullptr) {
      cabins_->find_delay_cost(position, fleet, duals, workspace.delay);
      read_duals(duals, cabins_->seats(position), cabins_->room(position, fleet), Minutes{0}, workspace.seats);
    }
    const std::span<double> least_by_node =
        std::span(workspace.least_by_node).subspan(fleet.index() * workspace.cuts.size(), workspace.cuts.size());
    const FlightCopy copy = workspace.search.run(
        {.flight = id,
         .departure = narrowed(window, decisions.range(timed_.departures[position])),
         .arrival = narrowed({kDistantPast, kDistantFuture}, arrival_range),
         .cost = fleet_costs_[position][fleet],
         .delay = cabins_ != nullptr ? workspace.delay : journeys_.delay(position),
         .on_departure = {&workspace.departure, &shared.departure_slot[flight.origin],
                          &shared.taking_aircraft[fleet][flight.origin], &workspace.seats},
         .on_arrival = {&workspace.arrival, &shared.arrival_slot[flight.destination],
                        &shared.bringing_aircraft[fleet][flight.destination]},
         .outages = own.individual ? std::span(day_.outages(own.aircraft.front())) : std::span<const Outage>{},
         .cuts = workspace.cuts,
         .least_from_cut = least_by_node});
    best = copy.value < best.copy.value ? FleetCopy{copy, fleet} : best;
  }
  return best;
}

void FlightCopies::price(const branching::PricingRequest& request, branching::PricingResult& result) {
  const SharedDuals shared = shared_duals(request.prices);
  const branching::Decisions& decisions = request.decisions;
  std::vector<Workspace> workspaces(request.threads, Workspace{CopySearch(day_)});
  std::vector<std::vector<branching::Column>> columns(timed_.count());
  const auto price_one = [&](int position, int thread) {
    const FlightId id = timed_.flights[position];
    double& least = result.least_costs[index(flights_[position])];
    const double worthwhile = least - request.margin;
    // An aircraft alone in its fleet sees few rows at first, so that every flight looks good for it. Offering only the
    // best copy keeps such copies from flooding the pool.
    const auto [copy, fleet] =
        cheapest_copy(position, request.prices, decisions, timed_.windows[position], shared, workspaces[thread]);
    if (copy.value < worthwhile) {
      columns[position].push_back(copy_column(position, fleet, copy.departure, copy.arrival, &request.prices));
    }
    least = std::min(least, copy.value);
    const branching::Resource landing = timed_.arrivals[position];
    if ((!covers_tasks() || decisions.may_cover(task_of(reduction_, id), cancellation_agent())) &&
        (!arrivals_are_clocks() || decisions.range(landing).to == branching::kLastTick)) {
      const double value = day_.objective().cancellation(id) + journeys_.cancellation_cost(position) -
                           request.prices.dual(landing, branching::kLastTick);
      if (value < worthwhile) {
        columns[position].push_back(cancellation_column(position));
      }
      least = std::min(least, value);
    }
    if (cabins_ != nullptr) {
      cabins_->charge_for_seats(position, request.prices, workspaces[thread].least_by_node, least);
    }
  };
  parallel::for_each(timed_.count(), request.threads, price_one, kFlightsPerChunk);
  for (std::vector<branching::Column>& own : columns) {
    std::ranges::move(own, std::back_inserter(result.columns));
  }
  request.budget.charge(kWorkPerCopySearch * timed_.count() * static_cast<double>(fleets_.size()));
}

Legs FlightCopies::pressing_on_limits(const branching::Prices& duals, double below) const {
  const SharedDuals shared = shared_duals(duals);
  const branching::Decisions none(0, 2 * timed_.count());
  Workspace workspace{CopySearch(day_)};
  Legs flights;
  for (int position = 0; position < timed_.count(); ++position) {
    const FlightId id = timed_.flights[position];
    const Window beyond{timed_.windows[position].latest + Minutes{1}, day_.latest(id)};
    if (cheapest_copy(position, duals, none, beyond, shared, workspace).copy.value -
            duals.to_beat[index(flights_[position])] <
        below) {
      flights.push_back(reduction_.ids().flights.original(id));
    }
  }
  return flights;
}

std::optional<double> FlightCopies::reduced_cost(const branching::Prices& duals, FlightId original, AircraftId tail,
                                                 Time departure) const {
  const FlightId id = reduction_.ids().flights.local(original);
  const int position = id.valid() ? timed_.position[id] : -1;
  if (position < 0) {
    return std::nullopt;
  }
  const Day& whole = reduction_.whole();
  const Aircraft& aircraft = whole.network().aircraft[tail];
  const Time arrival = day_.arrival(id, departure);
  branching::Column column{
      .uses = {{timed_.departures[position], tick_of(departure)}, {timed_.arrivals[position], tick_of(arrival)}}};
  capacities_.add_uses(day_.flight(id), departure, arrival, column);
  double cost =
      journeys_.delay(position)(day_.lateness(id, arrival)) +
      whole.objective().flight(original, {true, departure, arrival, tail}) +
      estimate_.swap_penalty(original, {.family = aircraft.family, .seats = aircraft.seats, .type = aircraft.type});
  for (const branching::Use& use : column.uses) {
    cost -= duals.dual(use.resource, use.time);
  }
  return cost - duals.to_beat[index(flights_[position])];
}

std::vector<Intent> FlightCopies::intents_of(const branching::FractionalSolution& solution) const {
  std::vector<Intent> intents;
  for (const branching::Column* column : largest_columns(solution, flights_)) {
    if (column != nullptr && column->agent != cancellation_agent()) {
      intents.push_back({timed_.flights[flights_.offset(column->owner)], FleetId(index(column->agent)),
                         time_of(column->uses[0].time), time_of(column->uses[1].time)});
    }
  }
  return intents;
}

void FlightCopies::round(const branching::FractionalSolution& solution, Plan& plan) const {
  for (const FlightId flight : timed_.flights) {
    plan.flights[flight] = {};
  }
  dispatch(day_, fleets_, intents_of(solution), flow_.handovers(solution), capacities_.left(), plan.flights);
}

double FlightCopies::cost(const Plan& plan) const {
  double total = 0;
  for (const FlightId id : plan.flights.ids()) {
    const FlightPlan& flight = plan.flights[id];
    total += day_.objective().flight(id, flight);
    if (flight.operated && timed_.position[id] >= 0) {
      total += estimate_.swap_penalty(reduction_.ids().flights.original(id), fleets_[fleet_of_[flight.tail]]);
    }
  }
  return total;
}

}  // namespace irops
