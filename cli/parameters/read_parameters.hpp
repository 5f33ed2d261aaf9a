#pragma once

#include <vector>

#include "cli/parameters/parameter.hpp"
#include "instances/read_options.hpp"

namespace irops::cli {

/// `parameters`, followed by the options that every command that reads an airline's files takes.
[[nodiscard]] std::vector<Parameter> with_read_options(std::vector<Parameter> parameters, ReadOptions& options);

}  // namespace irops::cli
