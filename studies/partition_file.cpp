#include "studies/partition_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "instances/tables/archive.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

/// Far beyond what the simplex method can solve, yet small enough that a wrong header cannot exhaust memory.
constexpr int kMostPartitionRows = 1'000'000;
constexpr int kMostPartitionColumns = 100'000'000;
/// Beyond this, a double no longer holds every whole number.
constexpr double kLargestPartitionCost = 9e15;
constexpr std::string_view kPartitionLayout = "the layout is: rows, columns, then each column's cost, count and rows";

class NumberStream {
 public:
  NumberStream(const std::filesystem::path& file, const ReadOptions& options)
      : file_(file), diagnostics_(options), lines_(unpack_table(file), diagnostics_) {}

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

  [[noreturn]] void fail(const std::string& fault) const {
    throw InputError(file_, lines_.line(), fault, std::string(kPartitionLayout));
  }

 private:
  std::filesystem::path file_;
  Diagnostics diagnostics_;
  LineReader lines_;
  std::string_view rest_;
};

}  // namespace

PartitionInstance read_partition(const std::filesystem::path& file, const ReadOptions& options) {
  NumberStream numbers(file, options);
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
  if (const std::string_view extra = numbers.next_word(); !extra.empty()) {
    numbers.fail(fmt::format("{} comes after the last of {} columns", quote(extra), columns));
  }
  return instance;
}

}  // namespace irops
