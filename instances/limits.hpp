#pragma once

#include <cstddef>
#include <cstdint>

#include "instances/time.hpp"

// What the readers refuse. Each limit is well above real use, and is stated in docs/formats.md.

namespace irops {

inline constexpr std::size_t kMaxFlights = 200'000;  ///< Also of airports, aircraft and crews.
inline constexpr std::size_t kMaxItineraries = 5'000'000;
inline constexpr std::size_t kMaxRows = 10'000'000;  ///< Of any other table.
inline constexpr std::size_t kMaxLineBytes = std::size_t{1} << 20U;
inline constexpr std::size_t kMaxBlankLines = 2'000'000;  ///< In a row. A spreadsheet has half as many.
inline constexpr std::size_t kMaxNameBytes = 200;
inline constexpr std::size_t kMaxRulesBytes = std::size_t{32} << 10U;

/// A year of today's monthly on-time files unpacks to about 3 GB.
inline constexpr std::uint64_t kMaxUnpackedBytes = std::uint64_t{8} << 30U;
/// On-time files pack about 10 to 1. Beyond a monthly file's size, far more than that is a decompression bomb.
inline constexpr std::uint64_t kMaxPackingRatio = 200;
inline constexpr std::uint64_t kBytesUnpackedAtAnyRatio = std::uint64_t{512} << 20U;
inline constexpr std::size_t kMaxArchiveMembers = 1000;

/// A workbook's sheet has the bounds that Excel gives it. Its texts and styles are held in memory.
inline constexpr std::size_t kMaxSheetRows = 1'048'576;
inline constexpr std::size_t kMaxSheetColumns = 16'384;
inline constexpr std::size_t kMaxWorkbookEntries = 10'000'000;
inline constexpr std::size_t kMaxWorkbookTextBytes = std::size_t{256} << 20U;

inline constexpr int kFirstYear = 1970;
inline constexpr int kLastYear = 2199;
inline constexpr Minutes kMaxBlock{48 * 60};  ///< A longer flight has a mistyped date.
/// A time further than this from the middle of the schedule has most likely a mistyped year, and gets a warning.
inline constexpr Minutes kFarFromTheRest{300 * 24 * 60};
inline constexpr int kMaxMinutes = 100'000;  ///< Of a delay or a rule: ten weeks.
inline constexpr int kMaxCrewLegs = 100;     ///< Of a duty or a pairing.
inline constexpr std::size_t kMaxPositions = 20;
inline constexpr Minutes kShortestRest{120};  ///< A shorter one is most likely in hours.
inline constexpr int kMaxCount = 100'000;     ///< Of seats, passengers or movements.
inline constexpr double kMaxCost = 1'000'000'000;

}  // namespace irops
