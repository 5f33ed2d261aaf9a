#pragma once

#include <memory>
#include <ostream>
#include <string>
#include <vector>

// Public: a node's linear program, as a bipartite graph of columns and rows.

namespace irops::branching {

/// Minimise `constant` plus the cost of non-negative columns. It has the columns and rows that the search has made so
/// far, less the columns that the node's decisions rule out.
struct NodeProgram {
  struct Variable {
    double cost = 0;
    double value = 0;
    double reduced_cost = 0;
    bool slack = false;  ///< No column of the model: it pays for missing a row, or carries a surplus to the next row.
  };
  struct Constraint {
    double bound = 0;
    double dual = 0;
    bool equality = false;  ///< Otherwise the row is at least its bound.
  };
  struct Edge {
    int row = 0;
    int column = 0;
    double coefficient = 0;
  };

  double constant = 0;
  std::vector<Variable> columns;
  std::vector<Constraint> rows;  ///< The convexity rows are last.
  std::vector<Edge> edges;       ///< By column.
  /// For each candidate, the columns that obey it: those that the child that forbids it loses.
  std::vector<std::vector<int>> candidate_columns;

  /// As an integer program in free MPS, in which only the slacks are continuous. `notes` become comments.
  void write_mps(std::ostream& out, const std::vector<std::string>& notes) const;
};

/// The same program in another unit of cost. Null stays null.
[[nodiscard]] std::shared_ptr<const NodeProgram> with_costs_times(const std::shared_ptr<const NodeProgram>& program,
                                                                  double factor);

}  // namespace irops::branching
