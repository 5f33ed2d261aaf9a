#pragma once

#include <string>
#include <vector>

namespace irops {

using TextRows = std::vector<std::vector<std::string>>;

/// A Markdown table that also reads well as plain text. The first row is the heading. All but the first `left` columns
/// are set to the right.
[[nodiscard]] std::string text_table(TextRows rows, std::size_t left = 1);

}  // namespace irops
