#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/folders/validation.hpp"

namespace irops::cli {
namespace {

class ValidateCommand : public Command {
 public:
  Usage usage() override {
    return {"validate", "List every problem in a network and its disruptions, with file and line",
            "irops validate day/network day/crew/sample",
            with_read_options({paths("FOLDERS", "A network folder, then any disruption folders", folders_)},
                              read_options_)};
  }

  ExitStatus run() override {
    std::size_t errors = 0;
    std::size_t warnings = 0;
    read_options_.on_warning = [&](const std::string& warning) {
      ++warnings;
      fmt::print("Warning: {}\n", warning);
    };
    validate(folders_.front(), {folders_.begin() + 1, folders_.end()}, read_options_, [&](const InputError& error) {
      ++errors;
      fmt::print("Error: {}\n", error.what());
    });
    if (errors + warnings == 0) {
      fmt::print("No problems found.\n");
    } else {
      fmt::print("\n{} error{} and {} warning{}.\n", errors, errors == 1 ? "" : "s", warnings,
                 warnings == 1 ? "" : "s");
    }
    return errors == 0 ? ExitStatus::done : ExitStatus::bad_input;
  }

 private:
  std::vector<std::filesystem::path> folders_;
  ReadOptions read_options_;
};

}  // namespace

void add_validate_commands(Commands& commands) {
  commands.push_back(std::make_unique<ValidateCommand>());
}

}  // namespace irops::cli
