#include "studies/partition_mps.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <optional>
#include <span>
#include <string>
#include <unordered_map>
#include <utility>
#include <vector>

#include "instances/input_error.hpp"
#include "instances/tables/text.hpp"

namespace irops {
namespace {

constexpr std::string_view kOnlyUnitPrograms =
    "partition minimises over binary columns, with entries of 1 and rows that are all = 1 or all >= 1; give any other "
    "program to a MIP solver";
constexpr std::string_view kMpsSpelling = "write the file again as free MPS, with no blanks in its names";

class PartitionMps {
 public:
  explicit PartitionMps(HeldText text) : lines_(text) {}

  PartitionInstance read() && {
    for (std::vector<std::string_view> words; section_ != "endata";) {
      const std::optional<std::string_view> line = lines_.next();
      if (!line) {
        fail("the file ends before ENDATA", "it may have been cut short; copy it again");
      }
      words.clear();
      for (std::string_view rest = *line, word = take_word(rest); !word.empty(); word = take_word(rest)) {
        words.push_back(word);
      }
      if (!words.empty() && !words.front().starts_with('*') && !begins_section(words)) {
        read_line(words);
      }
    }
    return finish();
  }

 private:
  static constexpr int kObjective = -1;

  struct Named {
    std::string name;
    std::size_t line = 0;
  };
  struct MpsColumn : Named {
    double cost = 0;
    bool integer = false;
    bool at_most_one = false;
    std::vector<int> rows;
  };
  struct MpsRow : Named {
    bool has_bound = false;
  };

  [[noreturn]] void fail(const std::string& fault, std::string_view remedy, std::size_t line = 0) const {
    throw InputError(lines_.file(), line > 0 ? line : lines_.line(), fault, std::string(remedy));
  }

  [[nodiscard]] double number(std::string_view word) const {
    const std::string_view digits = word.starts_with('+') ? word.substr(1) : word;
    double value = 0;
    const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), value);
    if (error != std::errc{} || end != digits.data() + digits.size() || std::isnan(value)) {
      fail(fmt::format("{} is not a number", quote(word)), kMpsSpelling);
    }
    return value;
  }

  [[nodiscard]] int find(const std::unordered_map<std::string, int>& numbers, std::string_view name,
                         std::string_view section) const {
    const auto found = numbers.find(std::string(name));
    if (found == numbers.end()) {
      fail(fmt::format("{} is not in {}", quote(name), section), kMpsSpelling);
    }
    return found->second;
  }

  /// By its words and not its indent, which editors lose. No line of data has one word.
  bool begins_section(std::span<const std::string_view> words) {
    if (words.size() > 1 && !section_.empty() && section_ != "name") {
      return false;
    }
    const std::string first = fold(words.front());
    if (first == "objsense" || section_ == "objsense") {
      if (fold(words.back()).starts_with("max")) {
        fail("the objective is maximised", "negate the costs, and minimise");
      }
      section_ = words.size() == 1 && first == "objsense" ? first : "name";
      return true;
    }
    for (const std::string_view known : {"name", "rows", "columns", "rhs", "ranges", "bounds", "endata"}) {
      if (first == known) {
        section_ = first;
        return true;
      }
    }
    fail(fmt::format("{} is not a section of a partitioning program", quote(words.front())), kOnlyUnitPrograms);
  }

  void read_line(std::span<const std::string_view> words) {
    if (section_ == "rows" && words.size() == 2) {
      read_row(words[0], words[1]);
    } else if (section_ == "columns" && words.size() == 3 && fold(words[1]) == "'marker'") {
      in_integers_ = fold(words[2]) == "'intorg'";
    } else if (section_ == "columns" && words.size() % 2 == 1) {
      for (std::size_t pair = 1; pair < words.size(); pair += 2) {
        read_entry(words[0], words[pair], words[pair + 1]);
      }
    } else if (section_ == "rhs") {
      // The name of the set may be left out.
      for (std::size_t pair = words.size() % 2; pair < words.size(); pair += 2) {
        read_right_side(words[pair], words[pair + 1]);
      }
    } else if (section_ == "bounds") {
      read_bound(words);
    } else if (section_ == "ranges") {
      fail("a row has a range", kOnlyUnitPrograms);
    } else {
      fail(fmt::format("a line of {} words starts with {}", words.size(), quote(words.front())), kMpsSpelling);
    }
  }

  void read_row(std::string_view kind, std::string_view name) {
    const std::string sense = fold(kind);
    const bool objective = sense == "n" && !std::exchange(has_objective_, true);
    if (!objective && ((sense != "e" && sense != "g") || (!rows_.empty() && covering_ != (sense == "g")))) {
      fail(fmt::format("row {} is of kind {}", quote(name), quote(kind)), kOnlyUnitPrograms);
    }
    if (!row_numbers_.emplace(name, objective ? kObjective : static_cast<int>(rows_.size())).second) {
      fail(fmt::format("row {} is declared twice", quote(name)), "give each row a name of its own");
    }
    if (!objective) {
      covering_ = sense == "g";
      rows_.push_back({{std::string(name), lines_.line()}});
    }
  }

  void read_entry(std::string_view name, std::string_view row_name, std::string_view text) {
    if (columns_.empty() || columns_[current_].name != name) {
      current_ = column_numbers_.emplace(name, static_cast<int>(columns_.size())).first->second;
      if (current_ == std::ssize(columns_)) {
        columns_.push_back({{std::string(name), lines_.line()}, 0, in_integers_});
      }
    }
    MpsColumn& column = columns_[current_];
    const int row = find(row_numbers_, row_name, "ROWS");
    const double value = number(text);
    if (row == kObjective) {
      column.cost += value;
      if (!(std::abs(column.cost) <= kLargestPartitionCost)) {
        fail(fmt::format("the cost {} is beyond {}", quote(text), kLargestPartitionCost),
             "give costs in a larger unit");
      }
    } else if (value == 1) {
      column.rows.push_back(row);
    } else if (value != 0) {
      fail(fmt::format("column {} has {} in row {}", quote(name), quote(text), quote(row_name)), kOnlyUnitPrograms);
    }
  }

  void read_right_side(std::string_view row_name, std::string_view text) {
    const int row = find(row_numbers_, row_name, "ROWS");
    if (number(text) != (row == kObjective ? 0 : 1)) {
      fail(fmt::format("row {} has the right-hand side {}", quote(row_name), quote(text)),
           row == kObjective ? "leave the objective's constant out, and add it to the answer" : kOnlyUnitPrograms);
    }
    if (row != kObjective) {
      rows_[row].has_bound = true;
    }
  }

  void read_bound(std::span<const std::string_view> words) {
    const std::string kind = fold(words.front());
    const bool has_value = (kind != "bv" && kind != "pl" && kind != "fr" && kind != "mi") || words.size() == 4;
    const std::string_view name = words[words.size() - (has_value ? 2 : 1)];
    MpsColumn& column = columns_[find(column_numbers_, name, "COLUMNS")];
    const double value = has_value ? number(words.back()) : 1;
    const bool upper = kind == "up" || kind == "ui";
    if (kind != "bv" && kind != "pl" && !(upper && value >= 1) && !((kind == "lo" || kind == "li") && value == 0)) {
      fail(
          fmt::format("column {} has a bound of kind {} that is not a binary one's", quote(name), quote(words.front())),
          kOnlyUnitPrograms);
    }
    column.integer = column.integer || kind == "bv" || kind == "ui" || kind == "li";
    column.at_most_one = column.at_most_one || kind == "bv" || (upper && value < 2);
  }

  PartitionInstance finish() {
    PartitionInstance instance{.row_count = static_cast<int>(rows_.size()), .covering = covering_};
    for (const MpsRow& row : rows_) {
      if (!row.has_bound) {
        fail(fmt::format("row {} has the right-hand side 0", quote(row.name)), kOnlyUnitPrograms, row.line);
      }
    }
    for (MpsColumn& column : columns_) {
      // Only a negative cost can make a second copy of a column worth taking.
      if (!column.integer || (!column.at_most_one && column.cost < 0 && (covering_ || column.rows.empty()))) {
        fail(fmt::format("column {} is not binary", quote(column.name)), kOnlyUnitPrograms, column.line);
      }
      std::ranges::sort(column.rows);
      if (const auto twice = std::ranges::adjacent_find(column.rows); twice != column.rows.end()) {
        fail(fmt::format("column {} names row {} twice", quote(column.name), quote(rows_[*twice].name)),
             kOnlyUnitPrograms, column.line);
      }
      instance.entries.insert(instance.entries.end(), column.rows.begin(), column.rows.end());
      instance.close_column(column.cost);
    }
    return instance;
  }

  HeldText lines_;
  std::string section_;
  std::vector<MpsRow> rows_;
  std::vector<MpsColumn> columns_;
  std::unordered_map<std::string, int> row_numbers_;
  std::unordered_map<std::string, int> column_numbers_;
  int current_ = 0;
  bool has_objective_ = false;
  bool covering_ = false;
  bool in_integers_ = false;
};

}  // namespace

PartitionInstance read_partition_mps(HeldText text) {
  return PartitionMps(text).read();
}

}  // namespace irops
