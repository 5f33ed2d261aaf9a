#pragma once

#include "recovery/methods/method.hpp"

namespace irops {

/// The default's steps where the day has details: see instances/features.hpp.
[[nodiscard]] Step detailed_steps(const Method& method, const Context& context);

/// Throws std::invalid_argument if the network has details that the method or an option cannot honour.
void require_honoured_details(const Method& method, const Network& network, const SolveOptions& options);

}  // namespace irops
