#pragma once

#include <cstddef>
#include <filesystem>

#include "instances/network.hpp"
#include "instances/read_options.hpp"

namespace irops::bts {

/// Gives every aircraft its family, type, seats and hourly cost, and returns how many the `table` knows.
/// The others take the commonest type. With no table, all are of one made-up type.
std::size_t assign_types(Network& network, const std::filesystem::path& table, const ReadOptions& options);

}  // namespace irops::bts
