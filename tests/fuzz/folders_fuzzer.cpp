// The readers of the three folders, validation, and the checker on whatever they accept.

#include <cmath>
#include <string_view>

#include "fuzzer.hpp"
#include "instances/checker.hpp"
#include "instances/files.hpp"
#include "instances/folders/layout.hpp"
#include "instances/folders/validation.hpp"
#include "support/folders.hpp"

namespace irops::test {
namespace {

/// An input holds many files, each after a line such as: ==> network/flights.csv
void unpack(std::string_view input, const ScratchFolder& scratch) {
  for (const FolderKind kind : {FolderKind::network, FolderKind::disruption, FolderKind::plan}) {
    std::filesystem::create_directory(scratch / kind_name(kind));
    for (const FileLayout& file : folder_layout(kind)) {
      const std::filesystem::path name = std::filesystem::path(kind_name(kind)) / file.name;
      const std::string heading = "==> " + name.string() + "\n";
      if (const std::size_t start = input.find(heading); start != std::string_view::npos) {
        const std::string_view rest = input.substr(start + heading.size());
        write_text(scratch / name, rest.substr(0, rest.find("==> ")));
      }
    }
  }
}

void read_and_check(const ScratchFolder& scratch) {
  int errors = 0;
  validate(scratch / "network", {scratch / "disruption"}, {}, [&](const InputError&) { ++errors; });
  bool readable = false;
  try {
    const Network network = read_network(scratch / "network");
    const Disruption disruption = read_disruption(scratch / "disruption", network);
    readable = true;
    const Plan plan = read_plan(scratch / "plan", network);
    for (const Problem problem : {Problem::crew, Problem::integrated}) {
      require(std::isfinite(check_plan(problem, network, disruption, plan).cost), "a cost is finite");
    }
    require_flyable_rotations(scratch / "network", scratch / "disruption", network, disruption);
  } catch (const InputError&) {
    require(readable || errors > 0, "validation finds what the readers refuse");
  }
}

}  // namespace
}  // namespace irops::test

int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  const irops::test::ScratchFolder scratch;
  irops::test::unpack(std::string(data, data + size), scratch);
  irops::test::read_and_check(scratch);
  return 0;
}
