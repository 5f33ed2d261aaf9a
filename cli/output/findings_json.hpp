#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "instances/input_error.hpp"

// What --json prints of errors and warnings. docs/commands.md lists the keys.

namespace irops::cli {

[[nodiscard]] std::string validation_json(const std::vector<InputError>& errors,
                                          const std::vector<InputError>& warnings);

[[nodiscard]] std::string error_json(const InputError& error);
/// For an error with no place in a file. `kind` is "usage" or "fault".
[[nodiscard]] std::string error_json(std::string_view kind, const std::string& message);

}  // namespace irops::cli
