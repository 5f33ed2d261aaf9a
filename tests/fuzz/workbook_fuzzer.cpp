// The parts of a workbook, already unpacked, so that the fuzzer need not get past checksums.

#include <algorithm>

#include "fuzzer.hpp"
#include "instances/tables/line_reader.hpp"
#include "instances/tables/workbook.hpp"

namespace irops::test {
namespace {

/// An input holds many parts, each after a line such as: ==> xl/workbook.xml
std::vector<ZipMember> parts_of(std::string_view input) {
  constexpr std::string_view kHeading = "==> ";
  std::vector<ZipMember> parts;
  while (input.starts_with(kHeading) && input.find('\n') != std::string_view::npos) {
    const std::string name(input.substr(kHeading.size(), input.find('\n') - kHeading.size()));
    input.remove_prefix(input.find('\n') + 1);
    const std::string text(input.substr(0, input.find(kHeading)));
    input.remove_prefix(text.size());
    parts.push_back({name, text.size(), text_source(name, text)});
  }
  return parts;
}

void read_sheets(std::string_view input) {
  const Diagnostics diagnostics({});
  for (const Sheet& sheet : read_workbook("book.xlsx", parts_of(input))) {
    LineReader lines(sheet.source, diagnostics);
    while (const std::optional<std::string_view> line = lines.next()) {
      require(std::ranges::count(*line, '"') % 2 == 0, "each row is one line");
    }
  }
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    irops::test::read_sheets(std::string(data, data + size));
  } catch (const irops::InputError&) {
    return 0;
  }
  return 0;
}
