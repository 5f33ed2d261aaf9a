#pragma once

#include <filesystem>
#include <string>
#include <string_view>
#include <vector>

#include "instances/tables/packing.hpp"

namespace irops {

/// Stands for a formula whose result was not saved, as by a program that writes workbooks but cannot calculate.
inline constexpr std::string_view kUncalculated = "#FORMULA!";

struct Sheet {
  std::string name;
  /// The sheet as CSV, with a line for each row, so that a message's line is the row. Named as in day.xlsx(flights).
  Source source;
};

[[nodiscard]] bool is_workbook(const std::vector<ZipMember>& members);

/// The sheets of an .xlsx file with these members that have any cell, in their order. There is at least one.
/// Each is unpacked as it is read. Throws InputError.
[[nodiscard]] std::vector<Sheet> read_workbook(const std::filesystem::path& file,
                                               const std::vector<ZipMember>& members);

}  // namespace irops
