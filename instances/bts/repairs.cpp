#include "instances/bts/repairs.hpp"

#include <fmt/core.h>

namespace irops::bts {

void Repairs::note(const std::filesystem::path& file, std::size_t line, std::string_view what,
                   std::string_view remedy) {
  Cause& cause = causes_[what];
  if (cause.flights == 0) {
    cause = {file, line, remedy, 0};
  }
  ++cause.flights;
}

void Repairs::report(const Diagnostics& diagnostics) const {
  for (const auto& [what, cause] : causes_) {
    const std::string flights =
        cause.flights == 1 ? "this flight" : fmt::format("this flight and {} more", cause.flights - 1);
    diagnostics.warning({cause.file, cause.line, fmt::format("for {}, {}", flights, what), std::string(cause.remedy)});
  }
}

}  // namespace irops::bts
