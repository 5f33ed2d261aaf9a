#include <fmt/format.h>

#include "cli/commands/command.hpp"
#include "cli/output/findings_json.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/folders/validation.hpp"

namespace irops::cli {
namespace {

class ValidateCommand : public Command {
 public:
  Usage usage() override {
    return {"validate", "List every problem in a network and its disruptions, with file and line",
            "irops validate day/network day/crew/sample",
            with_read_options({paths("FOLDERS", "A network, then any disruptions: folders or workbooks", folders_),
                               flag("--json", "Print one JSON object", json_)},
                              read_options_)};
  }

  ExitStatus run() override {
    return (json_ ? print_json() : print_lines()) ? ExitStatus::done : ExitStatus::bad_input;
  }

 private:
  /// Each returns whether there is no error.
  [[nodiscard]] bool print_json() const {
    std::vector<InputError> errors;
    std::vector<InputError> warnings;
    validate(
        folders_.front(), {folders_.begin() + 1, folders_.end()}, read_options_,
        [&](const InputError& error) { errors.push_back(error); },
        [&](const InputError& warning) { warnings.push_back(warning); });
    fmt::print("{}", validation_json(errors, warnings));
    return errors.empty();
  }

  [[nodiscard]] bool print_lines() {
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
    return errors == 0;
  }

  bool json_ = false;
  std::vector<std::filesystem::path> folders_;
  ReadOptions read_options_;
};

}  // namespace

void add_validate_commands(Commands& commands) {
  commands.push_back(std::make_unique<ValidateCommand>());
}

}  // namespace irops::cli
