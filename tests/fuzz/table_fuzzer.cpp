// Encodings, delimiters, quoting and every kind of cell.

#include "fuzzer.hpp"
#include "instances/tables/table_reader.hpp"
#include "instances/tables/table_writer.hpp"

namespace irops::test {
namespace {

void read_cells(TableReader& row, Diagnostics& diagnostics) {
  const std::vector<Column> columns{{"name"}, {"time"}};
  const std::string name(row.name("name"));
  const double number = row.number("value", -1e6, 1e6);
  require(number >= -1e6 && number <= 1e6, "a number is in its range");
  require(row.integer("value", 0, 9) <= 9, "an integer is in its range");
  row.yes_no("value");
  const Time time = row.time("value", TimeZone("America/Chicago"), "");
  require(time > kDistantPast && time < kDistantFuture, "a time is in range");
  if (!name.empty()) {
    TableWriter writer(columns);
    writer.row(name, time);
    TableReader again(text_source("again.csv", writer.text()), columns, diagnostics);
    require(again.next() && again.name("name") == name, "a name reads back");
    require(again.time("time", std::nullopt, "") == time || !again.sound(), "a time reads back");
  }
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  irops::Diagnostics diagnostics({}, [](const irops::InputError&) {});
  diagnostics.attempt([&] {
    irops::TableReader row(irops::text_source("input.csv", {data, data + size}), {{"name"}, {"value"}}, diagnostics);
    while (row.next()) {
      irops::test::read_cells(row, diagnostics);
    }
  });
  return 0;
}
