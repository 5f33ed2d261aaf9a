#pragma once

#include <memory>

#include "lp/linear_program.hpp"

class ClpSimplex;

namespace irops::lp {

struct SimplexResult {
  bool optimal = false;  ///< False after the time limit or numerical trouble; the point is then only an estimate.
  int pivots = 0;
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

  SimplexResult solve(const LinearProgram& program, Point& point, Change change, double seconds = kInfinity);

 private:
  std::unique_ptr<ClpSimplex> clp_;
};

}  // namespace irops::lp
