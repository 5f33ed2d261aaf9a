// SSIM files: whatever is accepted must give a network that reads back, with rotations that can be flown.

#include "fuzzer.hpp"
#include "instances/files.hpp"
#include "instances/folders/validation.hpp"
#include "instances/ssim/import.hpp"
#include "support/folders.hpp"

namespace irops::test {
namespace {

void import_week(const std::string& text) {
  const ScratchFolder scratch;
  write_text(scratch / "summer.ssim", text);
  ssim::ImportOptions options;
  options.files = {scratch / "summer.ssim"};
  options.from = Date{std::chrono::year{2005} / 10 / 27};
  options.to = options.from + std::chrono::days{6};
  write_network(scratch / "network", ssim::import_network(options).network);
  std::string findings;
  const auto note = [&](const InputError& finding) { findings += finding.what(); };
  validate(scratch / "network", {}, {}, note, note);
  require(findings.empty(), "an imported network is valid: " + findings);
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  try {
    irops::test::import_week({data, data + size});
  } catch (const irops::InputError&) {
    return 0;
  }
  return 0;
}
