#pragma once

#include <memory>
#include <string>
#include <vector>

#include "cli/parameters/parameter.hpp"
#include "cli/process/exit_status.hpp"

namespace irops::cli {

struct Usage {
  std::string name;     ///< One word or two: "check", "solve crew".
  std::string summary;  ///< One line.
  std::string example;  ///< A whole command line.
  std::vector<Parameter> parameters;
};

/// One command of the program. check_command.cpp is a short one to start from.
class Command {
 public:
  virtual ~Command() = default;

  /// The parameters store into members of the command, whose first values are the defaults.
  [[nodiscard]] virtual Usage usage() = 0;

  /// Throws InputError or UsageError for what the user can put right. Any other exception is a fault.
  [[nodiscard]] virtual ExitStatus run() = 0;
};

using Commands = std::vector<std::unique_ptr<Command>>;

[[nodiscard]] Commands all_commands();

}  // namespace irops::cli
