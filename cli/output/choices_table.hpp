#pragma once

#include <filesystem>
#include <string>

#include "studies/alternatives.hpp"

namespace irops::cli {

/// The plans side by side, and why any was dropped. Empty if no alternative was asked for.
[[nodiscard]] std::string choices_table(const Choices& choices, const std::filesystem::path& plan_folder);

}  // namespace irops::cli
