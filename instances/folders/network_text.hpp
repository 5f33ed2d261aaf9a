#pragma once

#include "instances/folders/output_folder.hpp"

namespace irops {

/// The files that `write_network` writes.
[[nodiscard]] FolderText network_text(const Network& network);

}  // namespace irops
