#pragma once

#include <vector>

#include "branching/model.hpp"

namespace irops::branching {

/// A decision that the fractional solution neither obeys nor wholly breaks, so that it and its opposite both cut the
/// solution off.
struct Candidate {
  Decision decision;  ///< In its required sense.
  double value = 0;   ///< The share of the columns concerned that obey it.
};

/// Follow-ons first, then assignments, then timings. With none, every task has one agent and every clock one time.
[[nodiscard]] std::vector<Candidate> find_candidates(const FractionalSolution& solution, int clock_count);

/// The candidates of a partitioning model whose tasks have no order. Of the pairs that the same columns cover, only
/// one is listed.
[[nodiscard]] std::vector<Candidate> find_pairs(const FractionalSolution& solution);

}  // namespace irops::branching
