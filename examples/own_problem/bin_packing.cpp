// Bin packing by branch-and-price. A column is one bin's items, and the pricer solves a knapsack.

#include <algorithm>
#include <iostream>
#include <vector>

#include "branching/branch_and_price.hpp"

namespace bap = irops::branch_and_price;

class BinPacking final : public bap::Model {
 public:
  BinPacking(std::vector<int> sizes, int capacity) : sizes_(std::move(sizes)), capacity_(capacity) {}

  bap::Master master() override { return {.tasks = static_cast<int>(sizes_.size()), .whole_costs = true}; }

  std::vector<bap::Column> price(const bap::Pricing& pricing) override {
    std::vector<Group> groups;
    for (const std::vector<int>& items : pricing.groups()) {
      Group& group = groups.emplace_back(Group{items});
      for (const int item : items) {
        group.size += sizes_[item];
        group.dual += pricing.duals[item];
      }
    }
    std::erase_if(groups, [](const Group& group) { return group.dual <= 0; });
    std::ranges::sort(groups, std::greater{}, [](const Group& group) { return group.dual / group.size; });
    std::vector<bap::Column> found;
    fill(pricing, groups, {.cost = 1}, capacity_, found);
    return found;
  }

 private:
  /// Items that branching has put together.
  struct Group {
    std::vector<int> items;
    int size = 0;
    double dual = 0;
  };

  /// Each bin that it finds is better than the last.
  static void fill(const bap::Pricing& pricing, std::span<const Group> groups, const bap::Column& bin, int room,
                   std::vector<bap::Column>& found) {
    const auto to_beat = [&] { return (found.empty() ? 0 : pricing.reduced_cost(found.back())) - 1e-6; };
    const double reduced_cost = pricing.reduced_cost(bin);
    if (reduced_cost < to_beat()) {
      found.push_back(bin);
    }
    for (; !groups.empty() && reduced_cost - room * groups[0].dual / groups[0].size < to_beat();
         groups = groups.subspan(1)) {
      if (groups[0].size <= room) {
        bap::Column fuller = bin;
        fuller.tasks.insert(fuller.tasks.end(), groups[0].items.begin(), groups[0].items.end());
        if (pricing.allows(fuller)) {
          fill(pricing, groups.subspan(1), fuller, room - groups[0].size, found);
        }
      }
    }
  }

  std::vector<int> sizes_;
  int capacity_;
};

int main() {
  // Ten triples that each fill a bin exactly.
  BinPacking model({41, 33, 26, 38, 35, 27, 45, 29, 26, 37, 32, 31, 49, 26, 25,
                    40, 30, 30, 43, 29, 28, 36, 34, 30, 47, 28, 25, 39, 34, 27},
                   100);
  const bap::Result result = bap::search(model);
  std::cout << result.columns.size() << " bins, " << name_of(result.status) << " after " << result.tree.nodes
            << " nodes\n";
}
