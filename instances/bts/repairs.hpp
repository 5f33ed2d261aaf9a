#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <string_view>

#include "instances/tables/diagnostics.hpp"

namespace irops::bts {

/// Counts the flights that were repaired or left out, so that each cause gets one warning, at its first row.
class Repairs {
 public:
  /// `what` goes on from "for this flight and 2 more,". It and `remedy` must outlive this.
  void note(const std::filesystem::path& file, std::size_t line, std::string_view what,
            std::string_view remedy = "correct the rows if that is wrong");

  void report(const Diagnostics& diagnostics) const;

 private:
  struct Cause {
    std::filesystem::path file;
    std::size_t line = 0;
    std::string_view remedy;
    std::size_t flights = 0;
  };

  std::map<std::string_view, Cause> causes_;
};

}  // namespace irops::bts
