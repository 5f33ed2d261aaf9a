#pragma once

#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "instances/tables/diagnostics.hpp"
#include "instances/tables/source.hpp"
#include "instances/time.hpp"

namespace irops {

/// One key of a flat TOML file, and the value that it sets.
struct SettingKey {
  std::string_view name;
  std::variant<Minutes*, std::optional<Minutes>*, int*, std::optional<int>*, double*, bool*, std::vector<std::string>*>
      value;
  double most = 0;
  double least = 0;
};

/// `noun` is what messages call a key, such as "rule".
void read_settings(const Source& source, std::span<const SettingKey> keys, std::string_view noun,
                   Diagnostics& diagnostics);

/// The key's line in the file; empty if its value is unset.
[[nodiscard]] std::string format_setting(const SettingKey& key);

}  // namespace irops
