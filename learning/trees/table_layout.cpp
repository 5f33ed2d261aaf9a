#include "learning/trees/table_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <set>
#include <span>
#include <vector>

#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"

namespace irops::learning {
namespace {

/// On a tie the earlier wins, as commas and blanks also occur inside cells.
constexpr std::array kTableDelimiters = {'\t', ';', '|', ',', kBlanks};
/// The layout is judged on this many lines that are not blank.
constexpr std::size_t kSampleLines = 60;

struct SampleLine {
  std::size_t number;
  std::string text;
};

using Sample = std::vector<SampleLine>;
using Records = std::span<const Record>;

Sample read_sample(const Source& source, ReadOptions options) {
  options.on_warning = nullptr;  // The real reading gives them.
  const Diagnostics silent(std::move(options));
  LineReader lines(source, silent);
  Sample sample;
  for (auto line = lines.next(); line && sample.size() < kSampleLines; line = lines.next()) {
    if (line->find_first_not_of(" \t;|,") != std::string_view::npos) {
      sample.push_back({lines.line(), std::string(*line)});
    }
  }
  return sample;
}

std::vector<Record> split_sample(const Sample& sample, char delimiter) {
  std::vector<Record> rows(sample.size());
  for (std::size_t index = 0; index < sample.size(); ++index) {
    start_row(rows[index], sample[index].text, delimiter);
  }
  return rows;
}

bool is_numeral(std::string_view cell) {
  return parse_number(cell, DecimalMark::point) || parse_number(cell, DecimalMark::comma);
}

bool is_text(std::string_view cell) {
  return !means_missing(cell) && !is_numeral(cell);
}

/// The sample as one delimiter splits it.
struct Splitting {
  char delimiter = ',';
  std::vector<Record> rows;
  std::size_t first = 0;  ///< The first row that is as wide as most are; what comes before is a title.
  std::size_t matching_lines = 0;
};

Splitting try_delimiter(const Sample& sample, char delimiter) {
  std::vector<Record> rows = split_sample(sample, delimiter);
  std::vector<std::size_t> extents(rows.size());
  std::ranges::transform(rows, extents.begin(), extent);
  std::ranges::sort(extents);
  const auto is_wide = [usual = extents[extents.size() / 2]](const Record& row) {
    const bool heads_series = extent(row) == 2 && is_text(row[1]);  // pandas leaves the heading of its index blank.
    return (row.filled() >= 2 || heads_series) && extent(row) >= usual;
  };
  const auto first = std::ranges::find_if(rows, is_wide);
  const auto matching = std::count_if(first, rows.end(), [&](const Record& row) {
    return row.size() >= extent(*first) && extent(row) <= extent(*first);
  });
  const auto position = static_cast<std::size_t>(first - rows.begin());
  return {delimiter, std::move(rows), position, static_cast<std::size_t>(matching)};
}

Splitting best_splitting(const Sample& sample) {
  Splitting best;
  for (const char delimiter : kTableDelimiters) {
    // Titles and names have blanks in them too, so blanks are the delimiter only where nothing else is.
    if (!sample.empty() && (delimiter != kBlanks || best.matching_lines <= sample.size() / 2)) {
      if (Splitting splitting = try_delimiter(sample, delimiter); splitting.matching_lines > best.matching_lines) {
        best = std::move(splitting);
      }
    }
  }
  return best;
}

/// Whether a cell of the first row is text, above nothing but numbers.
bool names_a_number_column(Records rows) {
  const Records below = rows.subspan(1);
  for (std::size_t column = 0; column < extent(rows[0]); ++column) {
    if (is_text(rows[0][column]) &&
        std::ranges::any_of(below, [&](const Record& row) { return is_numeral(row[column]); }) &&
        std::ranges::none_of(below, [&](const Record& row) { return is_text(row[column]); })) {
      return true;
    }
  }
  return false;
}

/// Whether the first row is a header. Where it could be either it is not, so that no example is lost in silence.
bool starts_with_header(Records rows) {
  constexpr std::array<std::string_view, 4> kClassHeadings{"class", "label", "target", "y"};
  const Record& first = rows[0];
  if (names_a_number_column(rows)) {
    return true;
  }
  std::vector<double> numbers;
  bool has_values = false;
  bool has_new_text = false;
  for (std::size_t column = 0; column < extent(first); ++column) {
    const std::string_view cell = first[column];
    if (const std::optional<double> number = parse_number(cell, DecimalMark::point)) {
      numbers.push_back(*number);
    }
    const bool recurs = std::ranges::any_of(rows.subspan(1), [&](const Record& row) { return row[column] == cell; });
    if (is_text(cell) && !recurs && std::ranges::count(kClassHeadings, fold(cell)) > 0) {
      return true;
    }
    has_values = has_values || is_numeral(cell) || (is_text(cell) && recurs && parse_yes_no(cell).has_value());
    has_new_text = has_new_text || (is_text(cell) && !recurs);
  }
  // Columns may be named 0, 1, 2 by pandas, or after years.
  const bool counts =
      !numbers.empty() && (numbers.size() > 1 || numbers[0] == 0) &&
      std::ranges::adjacent_find(numbers, [](double one, double next) { return next != one + 1; }) == numbers.end();
  const bool after_index = counts && first[0].empty() && numbers[0] == 0 && numbers.size() + 1 == extent(first);
  return after_index || (has_new_text && (counts || !has_values));
}

/// Whether the line above the first wide one is a header that lacks only a cell for the rows' names.
bool has_short_header(const Splitting& splitting) {
  if (splitting.matching_lines == 0 || splitting.first == 0) {
    return false;
  }
  const Record& header = splitting.rows[splitting.first - 1];
  const Records rows = Records(splitting.rows).subspan(splitting.first);
  const bool may_be_title = extent(header) == 1 && !holds_only_numbers(rows[0]) && starts_with_header(rows);
  return extent(header) + 1 == extent(rows[0]) && header.filled() == extent(header) && !holds_only_numbers(header) &&
         !names_a_number_column(rows) && !may_be_title;
}

/// Row names are all different. Unquoted numbers must count the rows, or a decimal comma could pass for a delimiter.
bool starts_with_row_names(const Sample& sample, const Splitting& splitting) {
  std::set<std::string_view> names;
  const bool countable = splitting.delimiter != ',' || extent(splitting.rows[splitting.first]) > 2;
  for (std::size_t index = splitting.first; index < sample.size(); ++index) {
    const std::string_view name = splitting.rows[index][0];
    const bool counts = countable && name == std::to_string(names.size() + 1);
    if (!(counts || is_text(name) || sample[index].text.starts_with('"')) || !names.insert(name).second) {
      return false;
    }
  }
  return true;
}

std::optional<TableLayout> one_column_layout(const Sample& sample, const std::string& name) {
  for (const char delimiter : {',', ';', '\t'}) {
    const std::vector<Record> rows = split_sample(sample, delimiter);
    const auto header = std::ranges::find_if(
        rows, [&](const Record& row) { return extent(row) == 1 && fold(unescape_formula(row[0])) == fold(name); });
    if (header != rows.end() && std::all_of(header, rows.end(), [](const Record& row) { return extent(row) <= 1; })) {
      return TableLayout{delimiter, sample[header - rows.begin()].number, *header};
    }
  }
  return std::nullopt;
}

}  // namespace

TableLayout find_layout(const Source& source, ReadOptions options, const std::optional<std::string>& sole_column) {
  const Sample sample = read_sample(source, std::move(options));
  const Splitting best = best_splitting(sample);
  const bool short_header = has_short_header(best);
  if (short_header && starts_with_row_names(sample, best)) {
    return {best.delimiter, sample[best.first - 1].number, best.rows[best.first - 1], true, true};
  }
  if (const auto layout = sole_column ? one_column_layout(sample, *sole_column) : std::nullopt) {
    return *layout;
  }
  if (best.matching_lines == 0) {
    throw InputError(source.name, 0, "holds no table of two or more columns",
                     sole_column ? "if it has only the model's feature, head it " + quote(*sole_column)
                                 : "give a CSV file with a header, a column for each feature and one for the class");
  }
  const Records rows = Records(best.rows).subspan(best.first);
  const std::size_t line = sample[best.first].number;
  if (starts_with_header(rows)) {
    return {best.delimiter, line, rows[0]};
  }
  // The files of tree benchmarks have no header: the class comes first, and numbers follow after blanks.
  bool class_first = best.delimiter == kBlanks || best.delimiter == '\t';
  for (std::size_t column = 1; column < extent(rows[0]); ++column) {
    class_first = class_first && !is_text(rows[0][column]);
  }
  if (class_first) {
    return {best.delimiter, line, rows[0], false};
  }
  if (short_header) {
    throw InputError(
        source.name, line,
        fmt::format("the row has {} cells, and the header above it {}", extent(rows[0]), extent(rows[0]) - 1),
        "name every column, and put quotation marks round a cell that holds a delimiter");
  }
  throw InputError(
      source.name, line,
      fmt::format("the table starts with {}, not a header", holds_only_numbers(rows[0]) ? "numbers" : "values"),
      "add a first line that names each column, in words");
}

bool start_row(Record& row, std::string_view line, char delimiter) {
  if (delimiter != kBlanks) {
    return row.start(line, delimiter);
  }
  std::string tabbed;
  bool quoted = false;
  for (std::string_view word = take_word(line); !word.empty(); word = take_word(line)) {
    tabbed.append(tabbed.empty() ? "" : (quoted ? " " : "\t")).append(word);
    quoted = (quoted || word.starts_with('"')) && quoted == (std::ranges::count(word, '"') % 2 == 0);
  }
  return row.start(tabbed, '\t');
}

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

}  // namespace irops::learning
