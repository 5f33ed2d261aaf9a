#pragma once

#include <cstddef>
#include <filesystem>
#include <string>
#include <vector>

namespace irops {

/// One variable's value, as a solver wrote it.
struct ListedValue {
  std::string name;  ///< Empty in a layout that lists every variable in order, with no names.
  std::string value;
  std::size_t line = 0;
};

/// Reads a solution file of CBC, HiGHS, SCIP, Gurobi or CPLEX, in any layout of docs/export.md. Of several solutions,
/// it takes the one of least objective. Throws InputError if the file has none, or has another layout.
[[nodiscard]] std::vector<ListedValue> read_solution_file(const std::filesystem::path& file);

}  // namespace irops
