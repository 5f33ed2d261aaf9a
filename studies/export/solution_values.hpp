#pragma once

#include <filesystem>
#include <vector>

#include "lp/integer_program.hpp"

namespace irops {

/// The value of each variable of an exported program, whose last is its constant. Throws InputError for a file that
/// is not understood, is of another model, or holds fractions where the program wants whole numbers.
[[nodiscard]] std::vector<double> read_solution_values(const std::filesystem::path& file,
                                                       const lp::IntegerProgram& program);

}  // namespace irops
