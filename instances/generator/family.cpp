#include "instances/generator/family.hpp"

#include <array>
#include <cstdint>
#include <optional>
#include <string>

#include "instances/generator/generator.hpp"

namespace irops {
namespace {

constexpr int kRegionFlights = 40;
constexpr int kRegionDifficulty = 8;
constexpr int kRegionDutyLegs = 3;
/// A seed for each region.
using RegionSeeds = std::array<std::uint64_t, 3>;
constexpr RegionSeeds kRegionNetworks{1, 2, 8};

// Each of these storms took 7 nodes or more in its region alone, under the rule `follow-on`.
constexpr auto kTrainingStorms = std::to_array<RegionSeeds>(
    {{260, 273, 10},  {37, 284, 154},  {340, 191, 78},  {307, 57, 134},  {400, 302, 363}, {104, 360, 266},
     {337, 144, 45},  {237, 352, 243}, {204, 181, 83},  {145, 284, 275}, {90, 146, 10},   {180, 191, 72},
     {369, 273, 45},  {204, 170, 266}, {116, 284, 33},  {237, 65, 134},  {400, 191, 94},  {340, 323, 10},
     {337, 360, 83},  {307, 302, 243}, {237, 181, 152}, {180, 284, 373}, {337, 170, 78},  {307, 367, 45},
     {90, 147, 10},   {104, 191, 247}, {400, 144, 83},  {204, 146, 266}, {145, 284, 271}, {337, 57, 363},
     {116, 273, 134}, {260, 65, 10},   {237, 360, 72},  {369, 284, 11},  {104, 352, 45},  {204, 191, 209},
     {400, 144, 243}, {37, 367, 10},   {180, 302, 134}, {307, 181, 78},  {237, 273, 335}, {90, 284, 259},
     {116, 302, 45},  {400, 352, 266}, {104, 191, 94},  {337, 360, 72},  {237, 170, 363}, {204, 57, 243},
     {369, 284, 91},  {37, 147, 10},   {260, 181, 45},  {307, 146, 134}, {340, 284, 406}, {337, 273, 152},
     {145, 323, 10},  {180, 191, 247}, {307, 144, 78},  {204, 57, 83},   {104, 302, 266}, {237, 352, 363}});
constexpr auto kTestStorms = std::to_array<RegionSeeds>(
    {{297, 29, 221},  {202, 388, 268}, {133, 377, 300}, {321, 362, 70},  {169, 49, 399},  {58, 359, 372},
     {117, 282, 43},  {321, 137, 384}, {99, 351, 399},  {60, 388, 229},  {133, 158, 174}, {202, 362, 367},
     {297, 305, 221}, {143, 388, 200}, {368, 137, 399}, {133, 359, 69},  {394, 362, 384}, {117, 29, 43},
     {58, 282, 372},  {321, 49, 174},  {32, 351, 399},  {308, 388, 300}, {297, 377, 43},  {202, 158, 221},
     {58, 388, 332},  {133, 362, 284}, {202, 305, 372}, {297, 29, 174},  {60, 351, 399},  {321, 282, 300},
     {133, 137, 69},  {169, 362, 384}, {117, 377, 221}, {32, 388, 200},  {99, 359, 399},  {133, 134, 43},
     {394, 388, 229}, {117, 49, 372},  {58, 305, 221},  {143, 362, 384}, {202, 359, 174}, {321, 29, 300},
     {297, 296, 399}, {368, 388, 200}, {133, 341, 43},  {202, 158, 372}, {308, 49, 399},  {321, 351, 384},
     {58, 137, 43},   {297, 362, 284}});

template <typename Key>
void move_up(Key& key, std::size_t places) {
  key = Key(key.index() + places);
}

Legs moved_up(Legs flights, std::size_t places) {
  for (FlightId& flight : flights) {
    move_up(flight, places);
  }
  return flights;
}

/// The region's names get `suffix`.
void add_region(Network region, const std::string& suffix, Network& whole) {
  for (Flight& flight : region.flights) {
    move_up(flight.origin, whole.airports.size());
    move_up(flight.destination, whole.airports.size());
    move_up(flight.tail, whole.aircraft.size());
  }
  const auto move_resource = [&](auto& resource) {
    move_up(resource.family, whole.families.size());
    move_up(resource.start_airport, whole.airports.size());
    move_up(resource.end_airport, whole.airports.size());
  };
  for (Aircraft& aircraft : region.aircraft) {
    move_resource(aircraft);
    move_up(aircraft.type, whole.types.size());
  }
  for (Crew& crew : region.crews) {
    move_resource(crew);
    crew.flights = moved_up(crew.flights, whole.flights.size());
  }
  for (Itinerary& itinerary : region.itineraries) {
    itinerary.flights = moved_up(itinerary.flights, whole.flights.size());
  }
  const auto append = [&](auto& from, auto& to) {
    for (auto& item : from) {
      if constexpr (requires { item.name; }) {
        item.name += suffix;
      } else {
        item += suffix;
      }
      to.add(item);
    }
  };
  append(region.airports, whole.airports);
  append(region.flights, whole.flights);
  append(region.aircraft, whole.aircraft);
  append(region.families, whole.families);
  append(region.types, whole.types);
  append(region.crews, whole.crews);
  append(region.itineraries, whole.itineraries);
}

Disruption storms_together(const std::vector<Network>& regions, const RegionSeeds& seeds) {
  Disruption whole;
  for (std::size_t region = 0; region < regions.size(); ++region) {
    const Disruption own = harder_disruption(Problem::crew, regions[region], seeds[region], kRegionDifficulty);
    for (const std::optional<Legs>& rotation : own.rotations) {
      whole.rotations.add(rotation ? std::optional(moved_up(*rotation, whole.flights.size())) : std::nullopt);
    }
    for (const FlightDisruption& flight : own.flights) {
      whole.flights.add(flight);
    }
    for (const bool absent : own.absent) {
      whole.absent.add(absent);
    }
  }
  return whole;
}

}  // namespace

InstanceFamily three_regions_family() {
  InstanceFamily family;
  std::vector<Network> regions;
  for (const std::uint64_t seed : kRegionNetworks) {
    regions.push_back(generate_network({kRegionFlights, seed, AirlineShape::hub}));
    add_region(regions.back(), "-" + std::to_string(regions.size()), family.network);
  }
  // Short duties keep a node cheap, and free changes leave more duties about as good.
  family.network.rules.max_duty_legs = kRegionDutyLegs;
  family.network.rules.crew_change_cost = 0;
  for (const RegionSeeds& seeds : kTrainingStorms) {
    family.training.push_back(storms_together(regions, seeds));
  }
  for (const RegionSeeds& seeds : kTestStorms) {
    family.test.push_back(storms_together(regions, seeds));
  }
  return family;
}

}  // namespace irops
