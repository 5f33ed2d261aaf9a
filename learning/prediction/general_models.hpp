#pragma once

#include <string_view>

namespace irops::learning {

/// The bytes of the models in `general`, which `irops learn general` makes.
[[nodiscard]] std::string_view general_model_bytes(bool for_crews);

}  // namespace irops::learning
