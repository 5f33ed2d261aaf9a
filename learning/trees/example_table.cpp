#include "learning/trees/example_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <set>
#include <utility>

#include "instances/limits.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"
#include "learning/dataset.hpp"

namespace irops::learning {
namespace {

/// Stands for any run of blanks.
constexpr char kBlanks = ' ';
/// On a tie the earlier wins, as commas and blanks also occur inside cells.
constexpr std::array kTableDelimiters = {'\t', ';', '|', ',', kBlanks};
/// The layout is judged on this many lines that are not blank.
constexpr std::size_t kSampleLines = 60;

bool start_row(Record& row, std::string_view line, char delimiter) {
  if (delimiter != kBlanks) {
    return row.start(line, delimiter);
  }
  std::string tabbed;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    tabbed.append(tabbed.empty() ? "" : "\t").append(word);
  }
  return row.start(tabbed, '\t');
}

/// The number of cells up to the last that is not blank.
std::size_t extent(const Record& row) {
  std::size_t count = row.size();
  while (count > 0 && row[count - 1].empty()) {
    --count;
  }
  return count;
}

bool means_missing(std::string_view cell) {
  constexpr std::array<std::string_view, 8> kSpellings = {"", "?", "na", "n/a", "#n/a", "nan", "null", "<na>"};
  return std::ranges::find(kSpellings, fold(cell)) != kSpellings.end();
}

bool holds_only_numbers(const Record& row) {
  for (std::size_t column = 0; column < row.size(); ++column) {
    const std::string_view cell = row[column];
    if (!means_missing(cell) && !parse_number(cell, DecimalMark::point) && !parse_number(cell, DecimalMark::comma)) {
      return false;
    }
  }
  return true;
}

struct SampleLine {
  std::size_t number;
  std::string text;
};

struct Layout {
  char delimiter = ',';
  std::size_t first_line = 0;  ///< The header, or the first row if there is none.
  Record first;
  std::size_t matching_lines = 0;
};

/// The table starts at the first line that is as wide as most are; what comes before is a title.
Layout try_delimiter(const std::vector<SampleLine>& sample, char delimiter) {
  std::vector<Record> rows(sample.size());
  std::vector<std::size_t> extents;
  for (std::size_t index = 0; index < sample.size(); ++index) {
    start_row(rows[index], sample[index].text, delimiter);
    extents.push_back(extent(rows[index]));
  }
  std::ranges::sort(extents);
  const auto is_wide = [usual = extents[extents.size() / 2]](const Record& row) {
    return row.filled() >= 2 && extent(row) >= usual;
  };
  const auto first = std::ranges::find_if(rows, is_wide);
  if (first == rows.end()) {
    return {};
  }
  const auto matching = std::count_if(first, rows.end(), [&](const Record& row) {
    return row.size() >= extent(*first) && extent(row) <= extent(*first);
  });
  return {delimiter, sample[first - rows.begin()].number, *first, static_cast<std::size_t>(matching)};
}

Layout find_layout(const Source& source, ReadOptions options) {
  options.on_warning = nullptr;  // The real reading gives them.
  const Diagnostics silent(options);
  LineReader lines(source, silent);
  std::vector<SampleLine> sample;
  for (auto line = lines.next(); line && sample.size() < kSampleLines; line = lines.next()) {
    if (line->find_first_not_of(" \t;|,") != std::string_view::npos) {
      sample.push_back({lines.line(), std::string(*line)});
    }
  }
  Layout best;
  for (const char delimiter : kTableDelimiters) {
    // Titles and names have blanks in them too, so blanks are the delimiter only where nothing else is.
    if (!sample.empty() && (delimiter != kBlanks || best.matching_lines <= sample.size() / 2)) {
      Layout layout = try_delimiter(sample, delimiter);
      best = layout.matching_lines > best.matching_lines ? std::move(layout) : best;
    }
  }
  if (best.matching_lines == 0) {
    throw InputError(source.name, 0, "holds no table of two or more columns",
                     "give a CSV file with a header, a column for each feature and one for the class");
  }
  return best;
}

}  // namespace

ExampleTable::ExampleTable(Source source, const Diagnostics& diagnostics)
    : source_(std::move(source)), diagnostics_(diagnostics), lines_(source_, diagnostics) {
  read_header();
}

void ExampleTable::read_header() {
  const Layout layout = find_layout(source_, diagnostics_.options());
  delimiter_ = layout.delimiter;
  line_ = layout.first_line;
  const bool has_header = !holds_only_numbers(layout.first);
  if (!has_header && delimiter_ != kBlanks && delimiter_ != '\t') {
    fail("the table starts with numbers, not a header", "add a first line that names each column");
  }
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
  while (const std::optional<std::string_view> line = lines_.next()) {
    line_ = lines_.line();
    for (bool closed = start_row(row_, *line, delimiter_); !closed;) {
      const std::optional<std::string_view> more = lines_.next();
      if (!more || row_.bytes() > kMaxLineBytes) {
        fail("a quotation mark is never closed", "close it, or remove it");
      }
      closed = row_.resume(*more, delimiter_);
    }
    const std::size_t cells = extent(row_);
    if (cells == 0) {
      continue;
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
    for (ExampleTable again(source_, silent); surveyed_mark_ == DecimalMark::unknown && again.next();) {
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
