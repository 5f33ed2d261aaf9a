#pragma once

#include <atomic>

namespace irops::cli {

/// From now on Ctrl-C and SIGTERM set the returned flag. One that comes seconds after the first ends the program.
[[nodiscard]] const std::atomic<bool>& catch_interrupts();

}  // namespace irops::cli
