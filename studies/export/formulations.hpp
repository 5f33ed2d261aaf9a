#pragma once

#include <fmt/format.h>

#include <algorithm>

#include "instances/tables/text.hpp"
#include "studies/export/export.hpp"

// What the two exported formulations share.

namespace irops {

using Domain = lp::IntegerProgram::Domain;
using Relation = lp::IntegerProgram::Relation;

[[nodiscard]] std::unique_ptr<ExportedModel> export_crew_model(const Day& day, const ExportOptions& options);
[[nodiscard]] std::unique_ptr<ExportedModel> export_schedule_model(const Day& day, const ExportOptions& options);

/// A user's name as part of a name in MPS. One that some solver's reader could trip on gives way to its row number.
template <typename Key, typename Item>
[[nodiscard]] std::string mps_word(const Table<Key, Item>& table, Key id) {
  constexpr std::size_t kLongestWord = 24;  // Three of them fit the 100 bytes that COIN-OR allows.
  const std::string& name = table[id].name;
  const bool plain = name.size() <= kLongestWord && std::all_of(name.begin(), name.end(), [](char letter) {
                       return is_letter(letter) || is_digit(letter) || letter == '-' || letter == '_' || letter == '.';
                     });
  return plain ? name : fmt::format("@{}", id.index() + 1);
}

[[nodiscard]] inline bool is_set(const std::vector<double>& values, lp::Variable variable) {
  return values[static_cast<int>(variable)] > 0.5;
}

}  // namespace irops
