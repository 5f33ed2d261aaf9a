#pragma once

#include <cstdint>
#include <memory>

#include "branching/random.hpp"
#include "branching/search.hpp"

namespace irops::branching {

/// A part of a solution, set free as a small model that starts from that solution.
class Neighbourhood {
 public:
  virtual ~Neighbourhood() = default;
  [[nodiscard]] virtual Model& model() = 0;
  /// Offers the model's best solution to the whole, which other neighbourhoods may have changed meanwhile.
  virtual void commit() = 0;
};

/// Opens a neighbourhood of about `size` subproblems. Several threads call it at once, but never during a commit.
using NeighbourhoodSource = std::function<std::unique_ptr<Neighbourhood>(int size, Random& random)>;

/// Large-neighbourhood search: re-solves neighbourhoods by branch-and-price, several at once, and keeps their size
/// where most are settled within `work_each`. What it has learnt lasts from one run to the next.
class NeighbourhoodSearch {
 public:
  struct Options {
    SearchOptions search;  ///< Its threads work on separate neighbourhoods.
    double first_size = 20;
    double work_each = 0.1;
    std::uint64_t seed = 0;
  };

  NeighbourhoodSearch(NeighbourhoodSource source, Options options);

  /// `keep_going` is asked after each batch.
  void run(const Budget& budget, const std::function<bool()>& keep_going);

 private:
  NeighbourhoodSource source_;
  Options options_;
  Random random_;
  double size_;
};

}  // namespace irops::branching
