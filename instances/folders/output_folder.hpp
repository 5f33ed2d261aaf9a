#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>

#include "instances/files.hpp"

namespace irops {

/// The text of each file, by name.
using FolderText = std::map<std::string, std::string>;

/// Writes all the files or none, even if the process dies, and removes those files of the kind that are neither
/// written nor `left_alone`. A file that irops did not write is not lost: it stays under a name that ends in .bak.
void write_folder(const std::filesystem::path& folder, FolderKind kind, const FolderText& files,
                  const std::set<std::string>& left_alone = {});

}  // namespace irops
