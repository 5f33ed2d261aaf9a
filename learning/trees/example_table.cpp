#include "learning/trees/example_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <set>
#include <utility>

#include "instances/limits.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"
#include "learning/dataset.hpp"
#include "learning/trees/table_layout.hpp"

namespace irops::learning {

ExampleTable::ExampleTable(Source source, const Diagnostics& diagnostics, std::optional<std::string> sole_column)
    : source_(std::move(source)),
      diagnostics_(diagnostics),
      sole_column_(std::move(sole_column)),
      lines_(source_, diagnostics) {
  read_header();
}

void ExampleTable::read_header() {
  const TableLayout layout = find_layout(source_, diagnostics_.options(), sole_column_);
  delimiter_ = layout.delimiter;
  line_ = layout.first_line;
  const bool has_header = layout.has_header;
  while (lines_.line() + (has_header ? 0 : 1) < layout.first_line) {
    const std::optional<std::string_view> skipped = lines_.next();
    if (!skipped) {
      fail("the file changed while it was read", "try again");
    }
    Record row;
    start_row(row, *skipped, delimiter_);
    if (lines_.line() < layout.first_line && row.filled() >= 2 && (!has_header || holds_only_numbers(row))) {
      line_ = lines_.line();  // It is no title, and would be lost in silence.
      fail(fmt::format("the row has {} cells, and those below it {}", extent(row), extent(layout.first)),
           "give every row the same columns");
    }
  }

  names_.resize(layout.has_row_names ? 1 : 0);
  std::set<std::string_view> seen;
  for (std::size_t column = 0; column < extent(layout.first); ++column) {
    const std::string_view name = unescape_formula(layout.first[column]);
    if (!has_header) {
      names_.push_back(column == 0 ? "class" : fmt::format("x{}", column));
    } else if (name.empty() || seen.insert(name).second) {
      names_.emplace_back(name);
    } else {
      fail(fmt::format("two columns are called {}", quote(name)), "give each its own name");
    }
  }
}

std::optional<std::size_t> ExampleTable::find(std::string_view name) const {
  auto found = std::ranges::find(names_, name);
  found = found == names_.end() ? std::ranges::find(names_, fold(name), fold) : found;
  return found == names_.end() ? std::nullopt : std::optional<std::size_t>(found - names_.begin());
}

bool ExampleTable::next() {
  std::optional<std::size_t> empty_line;
  while (const std::optional<std::string_view> line = lines_.next()) {
    line_ = lines_.line();
    // In a single column, pandas writes a missing value as "", and a spreadsheet as an empty line.
    const bool empty_cell = names_.size() == 1 && trim(*line) == R"("")";
    for (bool closed = start_row(row_, *line, delimiter_); !closed;) {
      const std::optional<std::string_view> more = lines_.next();
      if (!more || row_.bytes() > kMaxLineBytes) {
        fail("a quotation mark is never closed", "close it, or remove it");
      }
      closed = row_.resume(*more, delimiter_);
    }
    const std::size_t cells = extent(row_);
    if (cells == 0 && !empty_cell) {
      empty_line = empty_line.value_or(line_);
      continue;
    }
    if (empty_line && names_.size() == 1) {
      diagnostics_.warning({source_.name, *empty_line, "the line is empty, and gets no prediction",
                            "write NA if it stands for a missing value"});
    }
    if (row_.size() < names_.size() || cells > names_.size()) {
      fail(fmt::format("the row has {} cells, and the table {} columns", cells, names_.size()),
           "give each column a cell, with NA for a missing value and quotation marks round one that holds a delimiter");
    }
    return true;
  }
  return false;
}

bool ExampleTable::is_missing(std::size_t column) const {
  return means_missing(text(column));
}

/// Reads the file again, up to the first number that only one decimal mark explains.
DecimalMark ExampleTable::decimal_mark() {
  if (diagnostics_.options().decimal_mark != DecimalMark::unknown) {
    return diagnostics_.options().decimal_mark;
  }
  if (!surveyed_mark_) {
    ReadOptions options = diagnostics_.options();
    options.on_warning = nullptr;
    const Diagnostics silent(options);
    surveyed_mark_ = DecimalMark::unknown;
    for (ExampleTable again(source_, silent, sole_column_); surveyed_mark_ == DecimalMark::unknown && again.next();) {
      for (std::size_t column = 0; column < names_.size(); ++column) {
        const bool point = parse_number(again.text(column), DecimalMark::point).has_value();
        if (point != parse_number(again.text(column), DecimalMark::comma).has_value()) {
          surveyed_mark_ = point ? DecimalMark::point : DecimalMark::comma;
        }
      }
    }
  }
  return *surveyed_mark_;
}

double ExampleTable::number(std::size_t column) {
  const std::string_view cell = text(column);
  // Between commas or blanks, a point is the format's own decimal mark. Nearly every cell takes this short way.
  const DecimalMark given = diagnostics_.options().decimal_mark;
  if (given == DecimalMark::point || surveyed_mark_ == DecimalMark::point ||
      (given == DecimalMark::unknown && (delimiter_ == ',' || delimiter_ == kBlanks))) {
    double plain = 0;
    const auto [end, error] = std::from_chars(cell.data(), cell.data() + cell.size(), plain);
    if (error == std::errc() && end == cell.data() + cell.size() && std::isfinite(plain)) {
      return plain;
    }
  }
  const std::optional<double> with_point = parse_number(cell, DecimalMark::point);
  const std::optional<double> with_comma = parse_number(cell, DecimalMark::comma);
  if (with_point && with_comma && with_point != with_comma) {
    if (decimal_mark() == DecimalMark::unknown) {
      fail(fmt::format("{} {} could be {} or {}", quote(names_[column]), quote(cell), *with_point, *with_comma),
           "settle it with --decimal point or --decimal comma");
    }
    return decimal_mark() == DecimalMark::point ? *with_point : *with_comma;
  }
  if (with_point || with_comma) {
    return with_point ? *with_point : *with_comma;
  }
  if (means_missing(cell)) {
    return kMissing;
  }
  const std::optional<bool> yes = parse_yes_no(cell);
  if (!yes) {
    fail(fmt::format("{} in column {} is not a finite number", quote(cell), quote(names_[column])),
         "write a number, or NA if it is missing; --ignore leaves a column out, and --target makes it the class");
  }
  return *yes ? 1 : 0;
}

void ExampleTable::fail(const std::string& fault, const std::string& remedy) const {
  throw InputError(source_.name, line_, fault, remedy);
}

}  // namespace irops::learning
