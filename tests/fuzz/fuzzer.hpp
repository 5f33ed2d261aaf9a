#pragma once

#include <cstddef>
#include <cstdint>
#include <stdexcept>
#include <string>

/// Runs one input. The only exception that a reader may throw is InputError, so any other ends the program.
// NOLINTNEXTLINE(readability-identifier-naming): libFuzzer's name.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size);

namespace irops::test {

inline void require(bool holds, const std::string& property) {
  if (!holds) {
    throw std::logic_error("it does not hold that " + property);
  }
}

}  // namespace irops::test
