#include <iostream>

#include "instances/files.hpp"
#include "instances/generator/generator.hpp"
#include "recovery/solve.hpp"

int main() {
  const irops::Network network = irops::generate_network({.flights = 200});  // Or read_network("folder").
  const irops::Disruption storm = irops::sample_disruption(irops::Problem::integrated, network, 0);
  irops::SolveOptions options;
  options.time_limit = 1;
  const irops::SolveResult result = irops::solve(irops::Problem::integrated, network, storm, options);
  std::cout << (result.verdict.legal() ? "Legal" : "Not legal") << ", at $" << result.verdict.cost << '\n';
}
