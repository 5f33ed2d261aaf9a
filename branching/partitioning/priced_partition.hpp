#pragma once

#include <vector>

#include "branching/partitioning/best_choice.hpp"
#include "branching/search.hpp"

namespace irops {

/// Branch-and-price on a partitioning instance with any number of rows. `first_duals` choose the first columns.
branching::SearchResult search_priced_partition(const PartitionInstance& instance, BestChoice& best,
                                                std::vector<double> first_duals,
                                                const branching::SearchOptions& options,
                                                const branching::Budget& budget);

}  // namespace irops
