#include "studies/training/scenarios.hpp"

#include <cmath>

#include "learning/prediction/profiles.hpp"
#include "learning/trees/payload.hpp"
#include "recovery/plan/dispatch.hpp"
#include "recovery/solve.hpp"
#include "recovery/steps/schedule_steps.hpp"

namespace irops {
namespace {

// The thesis's numbers of scenarios.
constexpr int kCrewScenarios = 500;
constexpr int kIntegratedScenarios = 48;
/// One day each to train, to tune and to measure precision, and one to spare.
constexpr int kFewestScenarios = 4;
/// Predictors pool all flights, so a few days give them many examples.
constexpr int kCrewLessons = 24;
constexpr int kIntegratedLessons = 16;
constexpr int kMostCalibrationDays = 4;
/// At most one real day in so many is kept from training.
constexpr std::size_t kDaysPerHeldOutDay = 4;

// Work for each flight. A crew scenario gets one pass of duties, which comes within about 1% of a long search.
constexpr double kCrewWorkPerFlight = 0.9e-3;
constexpr double kIntegratedWorkPerFlight = 4e-3;
constexpr double kAircraftWorkPerFlight = 0.3e-3;
constexpr double kLooseGap = 0.05;
/// The limits to calibrate for at this many flights. They go with the size of the network.
constexpr std::array kCalibratedSeconds{2.0, 5.0, 15.0};
constexpr double kFlightsOfCalibratedSeconds = 3400;
/// Any network counts as at least this large, since a search has costs that do not shrink with it.
constexpr double kLeastCountedFlights = 100;

double counted_flights(const Network& network) {
  return std::max(kLeastCountedFlights, static_cast<double>(network.flights.size()));
}

/// A stream of seeds for each purpose, in which a day's seed does not depend on how many days there are.
std::uint64_t seed_of_sample(std::uint64_t seed, bool for_calibration, std::size_t sample) {
  return Random(Random(2 * seed + (for_calibration ? 1 : 0))() + sample)();
}

}  // namespace

double usual_scenario_work(Problem problem, const Network& network) {
  return counted_flights(network) * (problem == Problem::crew ? kCrewWorkPerFlight : kIntegratedWorkPerFlight);
}

LearnOptions settled_for(Problem problem, const Network& network, std::size_t history_days, LearnOptions options) {
  const bool crews = problem == Problem::crew;
  const int usual = crews ? kCrewScenarios : kIntegratedScenarios;
  options.scenarios = options.scenarios.value_or(usual);
  options.scenario_work = options.scenario_work.value_or(usual_scenario_work(problem, network));
  options.calibration_days = options.calibration_days.value_or(static_cast<int>(
      std::clamp<double>(std::ceil(1.0 * kMostCalibrationDays * *options.scenarios / usual), 1, kMostCalibrationDays)));
  if (options.time_limits.empty()) {
    for (const double seconds : kCalibratedSeconds) {
      constexpr double kSteps = 20;  // In a second, so that the limits print short.
      options.time_limits.push_back(
          std::round(kSteps * seconds * counted_flights(network) / kFlightsOfCalibratedSeconds) / kSteps);
    }
  }
  if (history_days == 0 || network.flights.empty() || (crews && network.crews.empty())) {
    throw std::invalid_argument(
        "there is nothing to learn from; give a network with flights, crews for the crew "
        "problem, and at least one past day");
  }
  if (*options.scenarios < kFewestScenarios || !(*options.scenario_work > 0) || *options.calibration_days < 1 ||
      options.hops < 0 || options.separator.value_or(Minutes{0}) < Minutes{0} ||
      !std::ranges::all_of(options.time_limits, [](double seconds) { return seconds > 0 && std::isfinite(seconds); })) {
    throw std::invalid_argument(
        "learning needs 4 scenarios or more, a calibration day, work and time limits above 0, "
        "and hops and a separator of 0 or more");
  }
  return options;
}

bool rotations_are_flyable(const Network& network, const Disruption& disruption) {
  Table<FlightId, int> flown(network.flights.size(), 0);
  const Table<AircraftId, Legs> rotations = given_rotations(network, disruption);
  for (const AircraftId tail : rotations.ids()) {
    AirportId airport = network.aircraft[tail].start_airport;
    for (const FlightId flight : rotations[tail]) {
      if (std::exchange(airport, network.flights[flight].destination) != network.flights[flight].origin) {
        return false;
      }
      ++flown[flight];
    }
  }
  return std::ranges::equal(flown, disruption.flights, {}, {},
                            [](const FlightDisruption& flight) { return flight.cancelled ? 0 : 1; });
}

Scenarios::Scenarios(Problem problem, const Network& network, std::span<const Disruption> history,
                     const LearnOptions& options)
    : problem_(problem), network_(network), options_(options) {
  std::vector<std::pair<double, std::size_t>> worst_first;
  for (std::size_t day = 0; day < history.size(); ++day) {
    const Day past(Problem::integrated, network, history[day]);
    const Plan running = completed(past, RouteMap(network), dispatch_by_family(past));
    worst_first.emplace_back(-check_plan(Problem::integrated, network, history[day], running).cost, day);
  }
  std::sort(worst_first.begin(), worst_first.end());
  // Every other day from the second worst on, as a solver is called on bad days.
  const std::size_t held = std::min<std::size_t>(*options.calibration_days, history.size() / kDaysPerHeldOutDay);
  for (std::size_t rank = 0; rank < history.size(); ++rank) {
    (rank % 2 == 1 && held_out_.size() < held ? held_out_ : training_).push_back(history[worst_first[rank].second]);
  }
}

std::vector<std::string> Scenarios::solve_days(const TaskRunner& runner, const std::string& stage,
                                               const std::vector<Disruption>& days, std::size_t real_days,
                                               double work) const {
  const std::string network_key = fingerprint(learning::encode_network(network_));
  // Aircraft recovery changes about a third of the turns, and the rotations that users bring may change none. A
  // database of one kind alone would misjudge how often each follow-on is used on the other.
  const auto may_keep_rotations = [&](std::size_t day) { return day < real_days || day % 2 == 0; };
  std::vector<std::string> keys;
  for (std::size_t day = 0; day < days.size(); ++day) {
    keys.push_back(
        fingerprint(learning::encode(network_key, problem_ == Problem::crew, learning::encode_day({days[day]}),
                                     may_keep_rotations(day), work, options_.seed)));
  }
  const auto fits = [&](int index, std::string_view bytes) {
    const learning::SolvedDay day = learning::decode_day(bytes);
    return day.plan.flights.empty() == (work == 0) && day.disruption.absent == days[index].absent &&
           std::ranges::equal(day.disruption.flights, days[index].flights, {}, &FlightDisruption::delay,
                              &FlightDisruption::delay);
  };
  const auto solve_day = [&](int index) {
    learning::SolvedDay day{days[index]};
    SolveOptions options{.threads = 1, .seed = options_.seed, .interrupt = options_.interrupt};
    if (problem_ == Problem::crew && (!may_keep_rotations(index) || !rotations_are_flyable(network_, day.disruption))) {
      options.work_limit = kAircraftWorkPerFlight * counted_flights(network_);
      day.disruption = solve_aircraft(network_, day.disruption, options);
    }
    if (work > 0) {
      options.work_limit = work;
      options.replanning.cost_alone = true;
      options.gap = problem_ == Problem::crew ? kLooseGap : 0;
      day.plan = solve(problem_, network_, day.disruption, options).plan;
    }
    return learning::encode_day(day);
  };
  return runner.run(stage, keys, solve_day, fits);
}

std::vector<learning::SolvedDay> Scenarios::solve_all(const TaskRunner& runner) {
  const auto count = static_cast<std::size_t>(*options_.scenarios);
  const std::size_t real_days = std::min(count, training_.size());
  std::vector<Disruption> days = training_;
  days.resize(real_days);
  const learning::ScenarioSampler sampler(network_, training_, options_.seed);
  while (days.size() < count) {
    days.push_back(sampler.sample(seed_of_sample(options_.seed, false, days.size())));
  }
  std::vector<learning::SolvedDay> database;
  key_ = fingerprint(learning::encode_network(network_));
  for (const std::string& bytes : solve_days(runner, "scenarios", days, real_days, *options_.scenario_work)) {
    database.push_back(learning::decode_day(bytes));
    key_ = fingerprint(key_ + bytes);
  }
  return database;
}

std::vector<Disruption> Scenarios::calibration_days(const TaskRunner& runner) const {
  std::vector<Disruption> days = held_out_;
  const learning::ScenarioSampler sampler(network_, training_, options_.seed);
  while (std::ssize(days) < *options_.calibration_days) {
    days.push_back(sampler.sample(seed_of_sample(options_.seed, true, days.size())));
  }
  if (problem_ == Problem::crew) {
    std::ranges::transform(solve_days(runner, "rotations", days, held_out_.size(), 0), days.begin(),
                           [](const std::string& bytes) { return learning::decode_day(bytes).disruption; });
  }
  return days;
}

std::vector<Disruption> Scenarios::lesson_days(const TaskRunner& runner) const {
  const auto count = static_cast<std::size_t>(
      std::min(*options_.scenarios, problem_ == Problem::crew ? kCrewLessons : kIntegratedLessons));
  std::vector<Disruption> days = training_;
  days.resize(std::min(count / 2, days.size()));
  const std::vector<Disruption> real = days;
  const learning::ScenarioSampler sampler(network_, real, options_.seed);
  while (days.size() < count) {
    days.push_back(sampler.stressed_sample(problem_, seed_of_sample(options_.seed, false, days.size())));
  }
  if (problem_ == Problem::crew) {
    std::ranges::transform(solve_days(runner, "rotations", days, real.size(), 0), days.begin(),
                           [](const std::string& bytes) { return learning::decode_day(bytes).disruption; });
  }
  return days;
}

}  // namespace irops
