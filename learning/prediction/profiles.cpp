#include "learning/prediction/profiles.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>
#include <random>

namespace irops::learning {
namespace {

/// The thesis's choice (A.1).
constexpr int kProfiles = 10;
constexpr int kClusteringStarts = 10;
constexpr int kMostClusteringRounds = 100;
/// A route with fewer delays than this in a profile takes the distribution of its origin, or else of the profile.
constexpr std::size_t kFewestDelaysToFit = 12;
constexpr double kCapacityJitter = 0.15;

// A stressed sample has up to so much of each kind of trouble.
constexpr int kMostStorms = 3;
constexpr Minutes kLongestStorm{480};
constexpr Minutes kMostStormDelay{90};
constexpr double kMostSlotsLost = 0.6;
constexpr double kMostAbsentShare = 0.15;
constexpr double kMostGroundedShare = 0.02;

using Point = std::vector<double>;

// The standard distributions differ between libraries, so these draw from the raw bits.
double uniform(std::mt19937_64& random) {
  return static_cast<double>(random() >> 11U) * 0x1p-53;
}

double normal(std::mt19937_64& random) {
  const double radius = std::sqrt(-2 * std::log(1 - uniform(random)));
  return radius * std::cos(2 * std::numbers::pi * uniform(random));
}

/// The nearest centre, after its squared distance.
std::pair<double, int> nearest_centre(const Point& point, const std::vector<Point>& centres) {
  std::pair best{std::numeric_limits<double>::infinity(), 0};
  for (int centre = 0; centre < std::ssize(centres); ++centre) {
    const double distance = std::inner_product(point.begin(), point.end(), centres[centre].begin(), 0.0, std::plus(),
                                               [](double one, double other) { return (one - other) * (one - other); });
    best = std::min(best, {distance, centre});
  }
  return best;
}

std::vector<Point> spread_centres(const std::vector<Point>& points, int count, std::mt19937_64& random) {
  std::vector<Point> centres{points[random() % points.size()]};
  while (std::ssize(centres) < count) {
    std::vector<double> totals;
    totals.reserve(points.size());
    for (const Point& point : points) {
      totals.push_back(nearest_centre(point, centres).first + (totals.empty() ? 0 : totals.back()));
    }
    const auto drawn = std::ranges::upper_bound(totals, uniform(random) * totals.back());
    if (drawn == totals.end()) {
      break;  // Every point is a centre already.
    }
    centres.push_back(points[drawn - totals.begin()]);
  }
  return centres;
}

/// Lloyd's rounds. Returns the clusters, after their total squared distance.
std::pair<double, std::vector<int>> settle_centres(const std::vector<Point>& points, std::vector<Point> centres) {
  std::pair<double, std::vector<int>> result;
  for (int round = 0; round < kMostClusteringRounds; ++round) {
    const std::vector<int> before = std::exchange(result, {}).second;
    std::vector<int> sizes(centres.size(), 0);
    std::vector<Point> means = centres;
    for (const Point& point : points) {
      const auto [distance, centre] = nearest_centre(point, centres);
      result.first += distance;
      result.second.push_back(centre);
      ++sizes[centre];
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        means[centre][axis] += (point[axis] - means[centre][axis]) / sizes[centre];
      }
    }
    if (result.second == before) {
      break;
    }
    centres = std::move(means);
  }
  return result;
}

/// The delay out of each airport. Dividing by the root of its flights weighs an airport's mean by its size.
Point delays_by_airport(const Network& network, const Disruption& day) {
  Point delays(network.airports.size(), 0);
  std::vector<int> flights(network.airports.size(), 0);
  for (const FlightId flight : network.flights.ids()) {
    const int airport = network.flights[flight].origin.index();
    delays[airport] += std::max(0, day.flights[flight].delay.count());
    ++flights[airport];
  }
  for (std::size_t airport = 0; airport < delays.size(); ++airport) {
    delays[airport] /= std::sqrt(std::max(1, flights[airport]));
  }
  return delays;
}

Minutes part_of(Minutes whole, double share) {
  return Minutes{static_cast<int>(share * whole.count())};
}

/// Around a random flight's departure, so that busy airports and hours are struck more often.
void add_storm(Problem problem, const Network& network, std::mt19937_64& random, Disruption& day) {
  const Flight& centre = network.flights[FlightId(random() % network.flights.size())];
  const Minutes reach = part_of(kLongestStorm, (1 + uniform(random)) / 4);
  const double strength = uniform(random);
  const auto strikes = [&](AirportId airport, Time time) {
    return airport == centre.origin && std::chrono::abs(time - centre.departure) <= reach;
  };
  if (problem == Problem::crew) {
    for (const FlightId id : network.flights.ids()) {
      const Flight& flight = network.flights[id];
      if (strikes(flight.origin, flight.departure) || strikes(flight.destination, flight.arrival)) {
        day.flights[id].delay += part_of(kMostStormDelay, strength * uniform(random));
      }
    }
    return;
  }
  constexpr Minutes kHour{60};
  for (Time from = centre.departure - reach; from < centre.departure + reach; from += kHour) {
    const auto slots = [&](AirportId Flight::*airport, Time Flight::*time) {
      const auto planned = std::ranges::count_if(network.flights, [&](const Flight& flight) {
        return flight.*airport == centre.origin && flight.*time >= from && flight.*time < from + kHour;
      });
      return 1 + static_cast<int>((1 - kMostSlotsLost * strength) * static_cast<double>(planned));
    };
    day.capacities.push_back({centre.origin, from, from + kHour, slots(&Flight::origin, &Flight::departure),
                              slots(&Flight::destination, &Flight::arrival)});
  }
}

}  // namespace

std::vector<int> k_means(const std::vector<Point>& points, int most_clusters, std::uint64_t seed) {
  std::mt19937_64 random(seed);
  std::pair<double, std::vector<int>> best{std::numeric_limits<double>::infinity(), {}};
  for (int start = 0; start < kClusteringStarts; ++start) {
    best = std::min(best, settle_centres(points, spread_centres(points, most_clusters, random)));
  }
  std::map<int, int> numbers;
  for (int& cluster : best.second) {
    cluster = numbers.emplace(cluster, numbers.size()).first->second;
  }
  return best.second;
}

ShiftedLogNormal ShiftedLogNormal::fit(std::vector<double> values) {
  std::ranges::sort(values);
  const double least = values.front();
  const double median = values[values.size() / 2];
  const double most = values.back();
  // The shift that puts the median's logarithm halfway between the extremes'. Without a skew there is none.
  const double skew = least + most - 2 * median;
  const double balanced = skew > 0 ? (least * most - median * median) / skew : least - (most - least);
  ShiftedLogNormal fitted{.shift = std::clamp(balanced, least - 1 - (most - least), least - 1)};
  double squares = 0;
  for (const double value : values) {
    fitted.mean_log += std::log(value - fitted.shift) / static_cast<double>(values.size());
  }
  for (const double value : values) {
    squares += std::pow(std::log(value - fitted.shift) - fitted.mean_log, 2);
  }
  fitted.deviation_log = std::sqrt(squares / static_cast<double>(values.size()));
  return fitted;
}

ScenarioSampler::ScenarioSampler(const Network& network, std::span<const Disruption> history, std::uint64_t seed)
    : network_(network), history_(history) {
  std::vector<Point> points;
  for (const Disruption& day : history) {
    points.push_back(delays_by_airport(network, day));
  }
  profile_of_ = k_means(points, kProfiles, seed);
  for (int profile = 0; profile <= std::ranges::max(profile_of_); ++profile) {
    profiles_.push_back(fit_profile(profile));
  }
}

ScenarioSampler::Profile ScenarioSampler::fit_profile(int profile) const {
  // A route, an origin or the whole network: an airport that is not valid stands for any.
  using Pool = std::pair<AirportId, AirportId>;
  const auto pools_of = [&](FlightId id) {
    const Flight& flight = network_.flights[id];
    return std::array{Pool{flight.origin, flight.destination}, Pool{flight.origin, {}}, Pool{}};
  };
  std::map<Pool, std::vector<double>> delays{{Pool{}, {0}}};
  for (std::size_t day = 0; day < history_.size(); ++day) {
    for (const FlightId flight : network_.flights.ids()) {
      if (const FlightDisruption& seen = history_[day].flights[flight];
          profile_of_[day] == profile && !seen.cancelled) {
        for (const Pool& pool : pools_of(flight)) {
          delays[pool].push_back(seen.delay.count());
        }
      }
    }
  }
  std::map<Pool, ShiftedLogNormal> fitted;
  for (const auto& [pool, values] : delays) {
    if (values.size() >= kFewestDelaysToFit || pool == Pool{}) {
      fitted[pool] = ShiftedLogNormal::fit(values);
    }
  }
  Profile result{.longest = std::ranges::max(delays[Pool{}])};
  for (const FlightId flight : network_.flights.ids()) {
    const std::array pools = pools_of(flight);
    result.delays.add(fitted[*std::ranges::find_if(pools, [&](const Pool& pool) { return fitted.contains(pool); })]);
  }
  return result;
}

Disruption ScenarioSampler::sample(std::uint64_t seed) const {
  std::mt19937_64 random(seed);
  const std::size_t pattern = random() % history_.size();
  const Profile& profile = profiles_[profile_of_[pattern]];
  Disruption day = history_[pattern];
  day.rotations = no_disruption(network_).rotations;
  for (const FlightId flight : network_.flights.ids()) {
    const auto& [shift, mean_log, deviation_log] = profile.delays[flight];
    const double delay = std::min(profile.longest, shift + std::exp(mean_log + deviation_log * normal(random)));
    day.flights[flight].delay =
        std::max(Minutes{static_cast<int>(std::lround(delay))}, -network_.flights[flight].block() / 2);
  }
  for (Capacity& capacity : day.capacities) {
    const double factor = std::exp(kCapacityJitter * normal(random));
    for (std::optional<int>* movements : {&capacity.departures, &capacity.arrivals}) {
      if (movements->has_value()) {
        *movements = static_cast<int>(std::min<double>(std::round(**movements * factor), INT32_MAX));
      }
    }
  }
  return day;
}

Disruption ScenarioSampler::stressed_sample(Problem problem, std::uint64_t seed) const {
  std::mt19937_64 random(seed);
  Disruption day = sample(random());
  for (auto storms = 1 + random() % kMostStorms; storms > 0; --storms) {
    add_storm(problem, network_, random, day);
  }
  // Cubes, so that most days have little of these.
  const double absent = kMostAbsentShare * std::pow(uniform(random), 3);
  for (const CrewId crew : network_.crews.ids()) {
    day.absent[crew] = uniform(random) < absent || day.absent[crew];
  }
  const double grounded = problem == Problem::crew ? 0 : kMostGroundedShare * std::pow(uniform(random), 3);
  for (const AircraftId tail : network_.aircraft.ids()) {
    if (uniform(random) < grounded && std::ranges::count(day.outages, tail, &Outage::tail) == 0) {
      const Time from = network_.flights[FlightId(random() % network_.flights.size())].departure;
      day.outages.push_back({tail, from, from + part_of(kLongestStorm, (1 + uniform(random)) / 2)});
    }
  }
  return day;
}

}  // namespace irops::learning
