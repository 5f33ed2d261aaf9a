#include <filesystem>
#include <iostream>
#include <vector>

#include "fuzzer.hpp"
#include "support/folders.hpp"

/// Runs every file of a folder, and fails if there is none.
int main(int count, char** arguments) {  // NOLINT(bugprone-exception-escape): that is how an input fails.
  irops::test::require(count == 2, "one folder is given");
  int replayed = 0;
  for (const auto& entry : std::filesystem::directory_iterator(arguments[1])) {
    std::cerr << entry.path() << '\n';
    const std::string text = irops::test::read_text(entry.path());
    const std::vector<std::uint8_t> bytes(text.begin(), text.end());
    LLVMFuzzerTestOneInput(bytes.data(), bytes.size());
    ++replayed;
  }
  return replayed > 0 ? 0 : 1;
}
