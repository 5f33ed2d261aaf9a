#pragma once

namespace irops::cli {

/// Runs the command that the program's arguments name, and returns the exit status. Errors are printed, not thrown.
[[nodiscard]] int run_command_line(int argc, const char* const* argv);

}  // namespace irops::cli
