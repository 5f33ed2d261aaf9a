#pragma once

#include <filesystem>
#include <string>

#include "instances/read_options.hpp"
#include "recovery/options/guidance.hpp"

// Public: the files that guide a solve. See docs/learning.md.

namespace irops {

// Each throws InputError.
[[nodiscard]] LearnedModel load_model(const std::filesystem::path& file);
[[nodiscard]] RulesOfThumb load_rules_of_thumb(const std::filesystem::path& file, const ReadOptions& options = {});

/// The bytes of a model file.
[[nodiscard]] std::string model_bytes(const LearnedModel& model);

}  // namespace irops
