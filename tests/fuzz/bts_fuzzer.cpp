// On-time files: whatever is accepted must give a valid network, and a history whose rotations can be flown.

#include "fuzzer.hpp"
#include "instances/bts/import.hpp"
#include "instances/files.hpp"
#include "instances/folders/rotations.hpp"
#include "instances/folders/validation.hpp"
#include "support/folders.hpp"

namespace irops::test {
namespace {

void import_day(const std::string& text) {
  const ScratchFolder scratch;
  write_text(scratch / "on-time.csv", text);
  bts::ImportOptions options;
  options.files = {scratch / "on-time.csv"};
  options.carrier = "XX";
  const Date clocks_go_back{std::chrono::year{2024} / 11 / 3};
  const Network network = bts::import_network(options, clocks_go_back).network;
  write_network(scratch / "network", network);
  std::string findings;
  ReadOptions reading;
  reading.on_warning = [&](const std::string& warning) { findings += warning; };
  validate(scratch / "network", {}, reading, [&](const InputError& error) { findings += error.what(); });
  require(findings.empty(), "an imported network is valid: " + findings);
  for (const bts::HistoryDay& day : bts::import_history(options, network)) {
    require(rotation_faults(network, day.crew).empty(), "a day's rotations can be flown");
  }
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    irops::test::import_day({data, data + size});
  } catch (const irops::InputError&) {
    return 0;
  }
  return 0;
}
