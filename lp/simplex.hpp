#pragma once

#include <memory>

#include "lp/linear_program.hpp"

class ClpSimplex;

namespace irops::lp {

struct SimplexResult {
  bool optimal = false;  ///< False after a limit or numerical trouble; the point is then only an estimate.
  int pivots = 0;
};

struct SimplexLimits {
  double seconds = kInfinity;
  double pivots = kInfinity;
  double objective = kInfinity;  ///< The dual method stops once it shows that the optimum is higher.
};

/// What changed since the point's basis was optimal, which decides between the primal and the dual method.
enum class Change { columns, rows };

/// CLP. One object serves one thread, and any number of programs.
class Simplex {
 public:
  Simplex();
  Simplex(Simplex&&) noexcept;
  Simplex& operator=(Simplex&&) noexcept;
  ~Simplex();

  SimplexResult solve(const LinearProgram& program, Point& point, Change change, const SimplexLimits& limits = {});

  struct Probe {
    double rise = 0;
    int pivots = 0;
  };
  /// Estimates how far the optimum of the last program rises if these columns are barred too. Never prune on it.
  [[nodiscard]] Probe probe(std::span<const int> columns, int most_pivots);

 private:
  std::unique_ptr<ClpSimplex> clp_;
  double optimum_ = 0;
};

}  // namespace irops::lp
