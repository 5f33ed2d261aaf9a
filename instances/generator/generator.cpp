#include "instances/generator/generator.hpp"

#include <stdexcept>

#include "instances/generator/crews.hpp"
#include "instances/generator/pairings.hpp"
#include "instances/generator/passengers.hpp"
#include "instances/generator/rotations.hpp"
#include "instances/generator/route_map.hpp"

namespace irops {

Network generate_network(const GeneratorOptions& options) {
  if (options.flights < 1 || options.days < 1) {
    throw std::invalid_argument("a generated airline needs at least one flight and one day");
  }
  Network network = generator::fly_routes(generator::draw_route_map(options), options);
  add_line_crews(network, options.seed);
  add_reserves(network, options.seed);
  if (options.days > 1) {
    network.rules.min_rest_minutes = kUsualRest;
    join_duties_into_pairings(network);
  }
  add_itineraries(network, options.seed,
                  options.shape == AirlineShape::hub ? kHubConnectingPercent : kPointToPointConnectingPercent);
  return network;
}

}  // namespace irops
