#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>

#include "instances/tables/csv_reader.hpp"
#include "instances/time.hpp"

namespace irops {

/// Builds the text of a clean CSV file. Text that a spreadsheet would run as a formula is escaped.
class TableWriter {
 public:
  /// A list of names, each of them escaped already.
  struct List {
    std::string text;
  };

  explicit TableWriter(std::span<const Column> columns);

  template <typename... Cells>
  void row(const Cells&... cells) {
    ((add(cells), text_ += ','), ...);
    text_.back() = '\n';
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void add(std::string_view name);
  void add(const List& list);
  void add(int value);
  void add(double value);
  void add(Minutes minutes) { add(minutes.count()); }
  void add(Time time);

  template <typename Value>
  void add(const std::optional<Value>& value) {
    if (value) {
      add(*value);
    }
  }

  std::string text_;
};

}  // namespace irops
