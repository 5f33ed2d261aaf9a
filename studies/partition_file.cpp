#include "studies/partition_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "instances/tables/archive.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"
#include "studies/partition_mps.hpp"

namespace irops {
namespace {

/// Far beyond what the simplex method can solve, yet small enough that a wrong header cannot exhaust memory.
constexpr int kMostPartitionRows = 1'000'000;
constexpr int kMostPartitionColumns = 100'000'000;
constexpr std::string_view kColumnLayout = "the layout is: rows, columns, then each column's cost, count and rows";
constexpr std::string_view kRowLayout = "the layout is: rows, columns, every cost, then each row's count and columns";

class NumberStream {
 public:
  NumberStream(HeldText text, std::string_view layout) : lines_(text), layout_(layout) {}

  /// Empty at the end of the file.
  std::string_view next_word() {
    std::string_view word = take_word(rest_);
    while (word.empty()) {
      const std::optional<std::string_view> line = lines_.next();
      if (!line) {
        break;
      }
      rest_ = *line;
      word = take_word(rest_);
    }
    return word;
  }

  template <typename Number>
  Number next(std::string_view what, Number least, Number most) {
    const std::string_view word = next_word();
    if (word.empty()) {
      fail(fmt::format("the file ends where {} should come", what));
    }
    Number value{};
    const auto [end, error] = std::from_chars(word.data(), word.data() + word.size(), value);
    if (error != std::errc{} || end != word.data() + word.size() || !(least <= value && value <= most)) {
      fail(fmt::format("{} is not {} from {} to {}", quote(word), what, least, most));
    }
    return value;
  }

  void require_end(int count, std::string_view things) {
    if (const std::string_view extra = next_word(); !extra.empty()) {
      fail(fmt::format("{} comes after the last of {} {}", quote(extra), count, things));
    }
  }

  [[noreturn]] void fail(const std::string& fault) const {
    throw InputError(lines_.file(), lines_.line(), fault, std::string(layout_));
  }

 private:
  HeldText lines_;
  std::string_view layout_;
  std::string_view rest_;
};

PartitionInstance read_by_column(HeldText text) {
  NumberStream numbers(text, kColumnLayout);
  PartitionInstance instance{.row_count = numbers.next("a number of rows", 0, kMostPartitionRows)};
  const int columns = numbers.next("a number of columns", 0, kMostPartitionColumns);
  for (int column = 1; column <= columns; ++column) {
    instance.costs.push_back(numbers.next("a cost", -kLargestPartitionCost, kLargestPartitionCost));
    const int count = numbers.next("a count of rows", 0, instance.row_count);
    for (int entry = 0; entry < count; ++entry) {
      instance.entries.push_back(numbers.next("a row", 1, instance.row_count) - 1);
    }
    const auto first = instance.entries.end() - count;
    std::sort(first, instance.entries.end());
    if (const auto twice = std::adjacent_find(first, instance.entries.end()); twice != instance.entries.end()) {
      numbers.fail(fmt::format("column {} names row {} twice", column, *twice + 1));
    }
    instance.starts.push_back(instance.entries.size());
  }
  numbers.require_end(columns, "columns");
  return instance;
}

PartitionInstance read_by_row(HeldText text) {
  NumberStream numbers(text, kRowLayout);
  PartitionInstance instance{.row_count = numbers.next("a number of rows", 0, kMostPartitionRows)};
  const int columns = numbers.next("a number of columns", 0, kMostPartitionColumns);
  std::vector<double> costs;
  while (std::ssize(costs) < columns) {
    costs.push_back(numbers.next("a cost", -kLargestPartitionCost, kLargestPartitionCost));
  }
  std::vector<std::vector<int>> rows_of(columns);
  for (int row = 0; row < instance.row_count; ++row) {
    for (int count = numbers.next("a count of columns", 0, columns); count > 0; --count) {
      const int column = numbers.next("a column", 1, columns);
      if (std::vector<int>& own = rows_of[column - 1]; own.empty() || own.back() != row) {
        own.push_back(row);
      } else {
        numbers.fail(fmt::format("row {} names column {} twice", row + 1, column));
      }
    }
  }
  numbers.require_end(instance.row_count, "rows");
  for (int column = 0; column < columns; ++column) {
    instance.entries.insert(instance.entries.end(), rows_of[column].begin(), rows_of[column].end());
    instance.close_column(costs[column]);
  }
  return instance;
}

/// Nothing in a file names its layout, so it is read both ways. The wrong one nearly always fails within a few lines.
PartitionInstance read_either_layout(HeldText text) {
  std::optional<PartitionInstance> by_row;
  std::optional<InputError> row_fault;
  try {
    by_row = read_by_row(text);
  } catch (const InputError& fault) {
    row_fault = fault;
  }
  PartitionInstance by_column;
  try {
    by_column = read_by_column(text);
  } catch (const InputError& fault) {
    if (by_row) {
      return std::move(*by_row);
    }
    const auto& [file, line, what, remedy] = fault.parts();
    const InputError::Parts& other = row_fault->parts();
    if (other.fault == what && other.line == line) {
      throw;
    }
    throw InputError(file, line, what,
                     fmt::format("{}. If it is listed by row, then at line {} {}", remedy, other.line, other.fault));
  }
  if (by_row && (by_row->costs != by_column.costs || by_row->starts != by_column.starts ||
                 by_row->entries != by_column.entries)) {
    throw InputError(text.file(), 0, "reads as two different instances, by column and by row",
                     "say which with --layout columns or --layout rows");
  }
  return by_column;
}

bool looks_like_mps(HeldText text) {
  const std::string first = fold(NumberStream(text, {}).next_word());
  return first.starts_with('*') || first == "name" || first == "rows" || first == "objsense";
}

}  // namespace

PartitionInstance read_partition(const std::filesystem::path& file, const PartitionFormat& format,
                                 const ReadOptions& options) {
  const Diagnostics diagnostics(options);
  LineReader lines(unpack_table(file), diagnostics);
  std::string content;
  while (const std::optional<std::string_view> line = lines.next()) {
    content.append(*line).push_back('\n');
  }
  const HeldText text(file, content);
  if (format.layout == PartitionLayout::unknown && looks_like_mps(text)) {
    PartitionInstance instance = read_partition_mps(text);
    if (format.cover && !instance.covering && instance.row_count > 0) {
      throw InputError(file, 0, "has rows that are = 1, which is partitioning", "leave out --cover");
    }
    return instance;
  }
  PartitionInstance instance = format.layout == PartitionLayout::by_column ? read_by_column(text)
                               : format.layout == PartitionLayout::by_row  ? read_by_row(text)
                                                                           : read_either_layout(text);
  instance.covering = format.cover;
  return instance;
}

}  // namespace irops
