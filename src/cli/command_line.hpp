#pragma once

#include <string>
#include <vector>

#include "cli/command.hpp"

namespace irops::cli {

/// Runs the command that `words`, the program's arguments, name. Errors are printed, not thrown.
[[nodiscard]] ExitStatus run_command_line(const Commands& commands, const std::vector<std::string>& words);

}  // namespace irops::cli
