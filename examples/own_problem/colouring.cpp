// Graph colouring by branch-and-price, after Mehrotra and Trick (1996). A column is the vertices of one colour.

#include <algorithm>
#include <iostream>
#include <set>
#include <vector>

#include "branching/branch_and_price.hpp"

namespace bap = irops::branch_and_price;

class Colouring final : public bap::Model {
 public:
  Colouring(int vertices, std::set<bap::TaskPair> edges) : vertices_(vertices), edges_(std::move(edges)) {}

  bap::Master master() override { return {.tasks = vertices_, .whole_costs = true}; }

  /// Independent sets of the most weight, by enumeration with a bound.
  std::vector<bap::Column> price(const bap::Pricing& pricing) override {
    std::vector<bap::Column> found;
    extend(pricing, pricing.groups(), {.cost = 1}, found);
    return found;
  }

 private:
  [[nodiscard]] bool is_independent(const std::vector<int>& set) const {
    return std::ranges::none_of(set, [&](int one) {
      return std::ranges::any_of(set, [&](int other) { return edges_.contains({one, other}); });
    });
  }

  void extend(const bap::Pricing& pricing, std::span<const std::vector<int>> groups, const bap::Column& colour,
              std::vector<bap::Column>& found) const {
    const double to_beat = (found.empty() ? 0 : pricing.reduced_cost(found.back())) - 1e-6;
    double least = pricing.reduced_cost(colour);
    for (const std::vector<int>& group : groups) {
      least += std::min(0.0, pricing.reduced_cost({.tasks = group}));
    }
    if (least >= to_beat) {
      return;
    }
    if (groups.empty()) {
      found.push_back(colour);
      return;
    }
    bap::Column larger = colour;
    larger.tasks.insert(larger.tasks.end(), groups[0].begin(), groups[0].end());
    if (is_independent(larger.tasks) && pricing.allows(larger)) {
      extend(pricing, groups.subspan(1), larger, found);
    }
    extend(pricing, groups.subspan(1), colour, found);
  }

  int vertices_;
  std::set<bap::TaskPair> edges_;
};

int main() {
  // The Grötzsch graph needs four colours, and its relaxation under three.
  std::set<bap::TaskPair> edges;
  for (int vertex = 0; vertex < 5; ++vertex) {
    const int next = (vertex + 1) % 5;
    edges.insert({{vertex, next}, {vertex, 5 + next}, {next, 5 + vertex}, {5 + vertex, 10}});
  }
  Colouring model(11, edges);
  const bap::Result result = bap::search(model);
  std::cout << result.columns.size() << " colours, " << name_of(result.status) << " after " << result.tree.nodes
            << " nodes\n";
}
