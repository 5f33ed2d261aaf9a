#pragma once

#include <filesystem>
#include <vector>

#include "instances/tables/source.hpp"

namespace irops {

/// The tables in a file: itself, if plain or compressed with gzip, bzip2 or xz, or the text members of a zip archive.
/// They are unpacked as they are read, and never to disk. The content tells the kind, not the name.
[[nodiscard]] std::vector<Source> unpack_tables(const std::filesystem::path& file);

/// The same for a file that must hold just one.
[[nodiscard]] Source unpack_table(const std::filesystem::path& file);

}  // namespace irops
