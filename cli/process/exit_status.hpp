#pragma once

namespace irops::cli {

/// Scripts rely on these numbers.
enum class ExitStatus { done = 0, illegal_plan = 1, bad_input = 2, fault = 3 };

}  // namespace irops::cli
