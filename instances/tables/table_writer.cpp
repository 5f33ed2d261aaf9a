#include "instances/tables/table_writer.hpp"

#include <fmt/core.h>

#include "instances/tables/text.hpp"
#include "instances/time_zone.hpp"

namespace irops {

TableWriter::TableWriter(std::span<const Column> columns) {
  for (const Column& column : columns) {
    text_.append(column.name) += ',';
  }
  text_.back() = '\n';
}

void TableWriter::add(std::string_view name) {
  add(List{escape_formula(name)});
}

void TableWriter::add(const List& list) {
  if (list.text.find_first_of("\",;\t\r\n") == std::string::npos) {
    text_ += list.text;
    return;
  }
  text_ += '"';
  for (const char c : list.text) {
    text_.append(c == '"' ? 2 : 1, c);
  }
  text_ += '"';
}

void TableWriter::add(int value) {
  text_ += std::to_string(value);
}

void TableWriter::add(double value) {
  text_ += fmt::format("{}", value);
}

void TableWriter::add(Time time) {
  text_ += format_time(time);
}

}  // namespace irops
