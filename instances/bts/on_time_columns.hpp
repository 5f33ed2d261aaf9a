#pragma once

#include "instances/tables/table_reader.hpp"

namespace irops::bts {

/// Opens an on-time file in any layout that is known. Its columns go by the names of today's monthly files.
/// Throws InputError that lists every column that it lacks.
[[nodiscard]] TableReader open_on_time_table(const Source& source, bool needs_outcomes, Diagnostics& diagnostics);

}  // namespace irops::bts
