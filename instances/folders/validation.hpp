#pragma once

#include <filesystem>
#include <functional>
#include <vector>

#include "instances/input_error.hpp"
#include "instances/read_options.hpp"

namespace irops {

/// Reports everything that is wrong with a network and any disruptions of it, without stopping at the first.
/// Errors are what the readers refuse, and planned rotations and duties that break a rule.
/// Warnings are what is legal but costs money or looks like a slip. Without `on_warning`, the options' own hears them.
void validate(const std::filesystem::path& network, const std::vector<std::filesystem::path>& disruptions,
              const ReadOptions& options, const std::function<void(const InputError&)>& on_error,
              const std::function<void(const InputError&)>& on_warning = {});

}  // namespace irops
