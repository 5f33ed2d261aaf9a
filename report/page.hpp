#pragma once

#include <string_view>

namespace irops {

/// page/page.html, with the style and scripts beside it put in. CMake generates the definition.
[[nodiscard]] std::string_view report_page();

}  // namespace irops
