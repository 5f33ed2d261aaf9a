#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "instances/tables/source.hpp"

namespace irops {

/// The tables in a file: itself, if plain or compressed with gzip, bzip2 or xz, the text members of a zip archive,
/// or the sheets of a workbook. They are unpacked as they are read, and never to disk. The content tells the kind, not
/// the name. A member of an archive counts if it has one of the `extensions`.
[[nodiscard]] std::vector<Source> unpack_tables(const std::filesystem::path& file,
                                                const std::vector<std::string>& extensions = {".csv", ".tsv", ".txt"});

/// The same for a file that must hold just one.
[[nodiscard]] Source unpack_table(const std::filesystem::path& file);

}  // namespace irops
