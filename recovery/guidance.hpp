#pragma once

#include <filesystem>
#include <string>

#include "instances/plan.hpp"
#include "instances/read_options.hpp"
#include "recovery/options/guidance.hpp"

// Public: the files that guide a solve. See docs/learning.md.

namespace irops {

/// The one that comes with irops, which was learned on generated airlines.
[[nodiscard]] LearnedModel general_model(Problem problem);

// Each throws InputError. Where there is no such file, general-crew and general-integrated name the general models.
[[nodiscard]] LearnedModel load_model(const std::filesystem::path& file);
[[nodiscard]] RulesOfThumb load_rules_of_thumb(const std::filesystem::path& file, const ReadOptions& options = {});

/// The bytes of a model file.
[[nodiscard]] std::string model_bytes(const LearnedModel& model);

}  // namespace irops
