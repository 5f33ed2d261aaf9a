#include "report/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "learning/rules.hpp"

namespace irops {
namespace {

/// A user's name stays text in Markdown.
std::string escaped_cell(const std::string& cell) {
  std::string text;
  for (const char letter : learning::printable(cell)) {
    text += std::string_view("\\|<[*`&").find(letter) == std::string_view::npos ? "" : "\\";
    text += letter;
  }
  return text;
}

}  // namespace

std::string text_table(TextRows rows, std::size_t left) {
  std::vector<std::size_t> widths(rows.front().size(), 3);
  for (std::vector<std::string>& row : rows) {
    row.resize(widths.size());
    for (std::size_t column = 0; column < widths.size(); ++column) {
      row[column] = escaped_cell(row[column]);
      widths[column] = std::max(widths[column], row[column].size());
    }
  }
  std::vector<std::string> rule;
  for (std::size_t column = 0; column < widths.size(); ++column) {
    rule.push_back(std::string(widths[column] - 1, '-') + (column < left ? "-" : ":"));
  }
  rows.insert(rows.begin() + 1, rule);
  std::string text;
  for (const std::vector<std::string>& row : rows) {
    for (std::size_t column = 0; column < widths.size(); ++column) {
      text += column < left ? fmt::format("| {:<{}} ", row[column], widths[column])
                            : fmt::format("| {:>{}} ", row[column], widths[column]);
    }
    text += "|\n";
  }
  return text;
}

}  // namespace irops
