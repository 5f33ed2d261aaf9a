#include "instances/generator/geography.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

namespace irops::generator {
namespace {

struct Zone {
  const char* name;
  int january_offset_hours;
};

constexpr Zone kEastern{"America/New_York", -5};
constexpr Zone kCentral{"America/Chicago", -6};
constexpr Zone kMountain{"America/Denver", -7};
constexpr Zone kArizona{"America/Phoenix", -7};
constexpr Zone kPacific{"America/Los_Angeles", -8};

/// Positions are whole hundredths of a degree, so that no result hangs on how a platform rounds.
constexpr double kStepsPerDegree = 100;

struct Site {
  const char* code;
  Zone zone;
  int latitude;
  int longitude;
  int size;
};

constexpr std::array<Site, 60> kSites = {{
    {"ATL", kEastern, 3364, -8443, 100},  {"ORD", kCentral, 4198, -8790, 90},  {"DFW", kCentral, 3290, -9704, 88},
    {"DEN", kMountain, 3986, -10467, 86}, {"LAX", kPacific, 3394, -11841, 85}, {"JFK", kEastern, 4064, -7378, 66},
    {"LAS", kPacific, 3608, -11515, 64},  {"MCO", kEastern, 2843, -8131, 62},  {"CLT", kEastern, 3521, -8094, 60},
    {"SEA", kPacific, 4745, -12231, 58},  {"PHX", kArizona, 3343, -11201, 56}, {"SFO", kPacific, 3762, -12238, 55},
    {"EWR", kEastern, 4069, -7417, 54},   {"IAH", kCentral, 2998, -9534, 52},  {"MIA", kEastern, 2579, -8029, 50},
    {"BOS", kEastern, 4236, -7101, 46},   {"MSP", kCentral, 4488, -9322, 42},  {"DTW", kEastern, 4221, -8335, 40},
    {"FLL", kEastern, 2607, -8015, 38},   {"PHL", kEastern, 3987, -7524, 35},  {"SLC", kMountain, 4079, -11198, 33},
    {"BWI", kEastern, 3918, -7667, 32},   {"SAN", kPacific, 3273, -11719, 30}, {"DCA", kEastern, 3885, -7704, 30},
    {"TPA", kEastern, 2798, -8253, 29},   {"BNA", kCentral, 3612, -8668, 28},  {"AUS", kCentral, 3019, -9767, 27},
    {"PDX", kPacific, 4559, -12260, 21},  {"STL", kCentral, 3875, -9037, 19},  {"RDU", kEastern, 3588, -7879, 18},
    {"SMF", kPacific, 3870, -12159, 17},  {"MSY", kCentral, 2999, -9026, 17},  {"MCI", kCentral, 3930, -9471, 15},
    {"SAT", kCentral, 2953, -9847, 14},   {"CLE", kEastern, 4141, -8185, 13},  {"RSW", kEastern, 2654, -8176, 13},
    {"IND", kEastern, 3972, -8629, 13},   {"PIT", kEastern, 4049, -8023, 12},  {"CVG", kEastern, 3905, -8467, 12},
    {"CMH", kEastern, 4000, -8289, 11},   {"JAX", kEastern, 3049, -8169, 10},  {"BDL", kEastern, 4194, -7268, 9},
    {"CHS", kEastern, 3290, -8004, 9},    {"MKE", kCentral, 4295, -8790, 9},   {"ABQ", kMountain, 3504, -10661, 8},
    {"OMA", kCentral, 4130, -9589, 8},    {"MEM", kCentral, 3504, -8998, 8},   {"BOI", kMountain, 4356, -11622, 7},
    {"RIC", kEastern, 3751, -7732, 7},    {"BUF", kEastern, 4294, -7873, 7},   {"RNO", kPacific, 3950, -11977, 7},
    {"OKC", kCentral, 3539, -9760, 7},    {"GEG", kPacific, 4762, -11753, 6},  {"ELP", kMountain, 3181, -10638, 6},
    {"TUS", kArizona, 3212, -11094, 6},   {"TUL", kCentral, 3620, -9589, 5},   {"BHM", kCentral, 3356, -8675, 5},
    {"DSM", kCentral, 4153, -9366, 5},    {"LIT", kCentral, 3473, -9222, 4},   {"ICT", kCentral, 3765, -9743, 4},
}};

City city_at(const Site& site) {
  return {{site.code, site.zone.name, std::nullopt, site.latitude / kStepsPerDegree, site.longitude / kStepsPerDegree},
          std::chrono::hours{site.zone.january_offset_hours},
          site.size};
}

/// A small airport a few hundred kilometres from a real one, in its time zone.
City made_up_city(std::size_t number, Random& random) {
  constexpr int kFarthestSteps = 250;
  constexpr int kLargestSize = 5;
  const std::string code = fmt::format("X{:03}", number);
  Site site = random.one_of(kSites);
  site.code = code.c_str();
  site.latitude += random.between(-kFarthestSteps, kFarthestSteps);
  site.longitude += random.between(-kFarthestSteps, kFarthestSteps);
  site.size = random.between(1, kLargestSize);
  return city_at(site);
}

std::int64_t in_steps(double degrees) {
  return std::llround(degrees * kStepsPerDegree);
}

}  // namespace

std::vector<City> cities(std::size_t count, Random& random) {
  std::vector<City> found(kSites.size());
  std::transform(kSites.begin(), kSites.end(), found.begin(), city_at);
  while (found.size() < count) {
    found.push_back(made_up_city(found.size() - kSites.size() + 1, random));
  }
  return found;
}

std::optional<int> distance_km(const Airport& from, const Airport& to) {
  if (!from.latitude || !from.longitude || !to.latitude || !to.longitude) {
    return std::nullopt;
  }
  constexpr std::int64_t kHalfTurn = 18'000;
  constexpr double kKmPerStep = 1.112;
  const std::int64_t north = in_steps(*to.latitude) - in_steps(*from.latitude);
  const std::int64_t apart = std::abs(in_steps(*to.longitude) - in_steps(*from.longitude));
  const std::int64_t latitude = (in_steps(*from.latitude) + in_steps(*to.latitude)) / 2;
  // Meridians close up with the cosine of the latitude, here by Bhaskara's formula: std::cos differs between platforms.
  const std::int64_t east = std::min(apart, 2 * kHalfTurn - apart) * (kHalfTurn * kHalfTurn - 4 * latitude * latitude) /
                            (kHalfTurn * kHalfTurn + latitude * latitude);
  return static_cast<int>(kKmPerStep * std::sqrt(static_cast<double>(north * north + east * east)));
}

Legs flights_by_departure(const Network& network) {
  Legs flights;
  for (const FlightId flight : network.flights.ids()) {
    flights.push_back(flight);
  }
  std::stable_sort(flights.begin(), flights.end(), [&](FlightId left, FlightId right) {
    return network.flights[left].departure < network.flights[right].departure;
  });
  return flights;
}

Table<AirportId, Legs> departures_by_airport(const Network& network) {
  Table<AirportId, Legs> departures(network.airports.size());
  for (const FlightId flight : flights_by_departure(network)) {
    departures[network.flights[flight].origin].push_back(flight);
  }
  return departures;
}

}  // namespace irops::generator
