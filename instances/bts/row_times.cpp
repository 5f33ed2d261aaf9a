#include "instances/bts/row_times.hpp"

#include <cmath>

#include "instances/tables/text.hpp"

namespace irops::bts {
namespace {

Minutes within_day(Minutes clock) {
  return (clock % kDay + kDay) % kDay;
}

/// The scheduled time that an actual time and its delay imply. It is only a witness, so a bad value is no error.
std::optional<Minutes> implied_clock(const TableReader& row, std::string_view actual, std::string_view delay) {
  const std::optional<Timestamp> stamp = parse_clock(row.text(actual));
  const std::optional<double> minutes = parse_number(row.text(delay), DecimalMark::point);
  if (!stamp || !stamp->clock || !minutes || std::abs(*minutes) > kMaxMinutes) {
    return std::nullopt;
  }
  return within_day(*stamp->clock - Minutes{static_cast<int>(*minutes)});
}

bool same_clock(std::optional<Minutes> left, std::optional<Minutes> right) {
  return left && right && within_day(*left) == within_day(*right);
}

/// Whether the three leave the two airports' clocks a whole number of hours apart, as they are in these files.
bool clocks_fit(const ScheduledClocks& clocks) {
  return clocks.departure && clocks.arrival && clocks.elapsed &&
         (*clocks.arrival - *clocks.departure - *clocks.elapsed) % std::chrono::hours{1} == Minutes{0};
}

std::optional<Minutes> plausible_elapsed(std::optional<Minutes> elapsed) {
  return elapsed && *elapsed > Minutes{0} && *elapsed <= kDay ? elapsed : std::nullopt;
}

std::optional<Minutes> implied_elapsed(TableReader& row) {
  const auto flown = read_minutes(row, "ActualElapsedTime");
  const auto left_late = read_minutes(row, "DepDelay");
  const auto landed_late = read_minutes(row, "ArrDelay");
  return flown && left_late && landed_late ? std::optional(*flown + *left_late - *landed_late) : std::nullopt;
}

/// Old files have 0 for a time that is not known.
bool may_be_placeholder(std::optional<Minutes> clock) {
  return !clock || *clock == Minutes{0};
}

}  // namespace

std::optional<Minutes> read_minutes(TableReader& row, std::string_view column) {
  if (is_missing(row.text(column))) {
    return std::nullopt;
  }
  return Minutes{row.integer(column, -kMaxMinutes / 2, kMaxMinutes / 2)};
}

std::optional<Minutes> read_clock(TableReader& row, std::string_view column) {
  const std::string_view text = row.text(column);
  if (is_missing(text)) {
    return std::nullopt;
  }
  if (text.find(':') != std::string_view::npos) {
    if (const auto stamp = parse_clock(text)) {
      return stamp->clock;
    }
    // A spreadsheet may have put a date in front.
    if (const auto stamp = parse_timestamp(text, DateOrder::month_first); stamp && !stamp->offset) {
      return stamp->clock;
    }
  } else if (is_digit(text.front())) {
    const int hhmm = row.integer(column, 0, 9999);
    if (hhmm % 100 < 60 && hhmm <= 2400) {
      return Minutes{hhmm / 100 * 60 + hhmm % 100};
    }
  }
  row.reject(column, "is not a time", "give hhmm, from 0000 to 2400");
  return std::nullopt;
}

ScheduledClocks read_scheduled_clocks(TableReader& row, Repairs* repairs) {
  const auto note = [&](std::string_view what) {
    if (repairs != nullptr) {
      repairs->note(row.file(), row.line(), what);
    }
  };
  ScheduledClocks stated{read_clock(row, "CRSDepTime"), read_clock(row, "CRSArrTime"),
                         plausible_elapsed(read_minutes(row, "CRSElapsedTime"))};
  if (!stated.elapsed) {
    stated.elapsed = plausible_elapsed(implied_elapsed(row));
  }
  if (repairs == nullptr && !may_be_placeholder(stated.departure) && !may_be_placeholder(stated.arrival)) {
    return stated;
  }
  const std::optional<Minutes> departure = implied_clock(row, "DepTime", "DepDelay");
  const std::optional<Minutes> arrival = implied_clock(row, "ArrTime", "ArrDelay");
  ScheduledClocks clocks = stated;
  if (stated.departure == Minutes{0} && stated.arrival == Minutes{0}) {
    clocks.departure = departure;
    clocks.arrival = arrival;
  }
  clocks.departure = departure && may_be_placeholder(stated.departure) ? departure : clocks.departure;
  clocks.arrival = arrival && may_be_placeholder(stated.arrival) ? arrival : clocks.arrival;
  if (clocks.departure != stated.departure || (row.has("CRSArrTime") && clocks.arrival != stated.arrival)) {
    if (clocks.departure) {
      note("a scheduled time is blank or 0, and is rebuilt from the actual time, the delay and the elapsed time");
    }
    return clocks;
  }
  if ((departure && !same_clock(departure, clocks.departure)) || (arrival && !same_clock(arrival, clocks.arrival))) {
    // The elapsed time casts the deciding vote.
    const ScheduledClocks implied{departure && !same_clock(departure, clocks.departure) ? departure : clocks.departure,
                                  arrival ? arrival : clocks.arrival, clocks.elapsed};
    if (!clocks_fit(clocks) && clocks_fit(implied)) {
      note("a scheduled time contradicts the rest of its row, and is rebuilt as the actual time less the delay");
      return implied;
    }
    note("an actual time less its delay is not the scheduled time, and the scheduled time and the delay are kept");
  }
  return clocks;
}

Delays read_delays(TableReader& row, Repairs& repairs) {
  // The columns that count an early flight as on time are the last resort.
  const auto stated = [&](std::string_view delay, std::string_view actual, std::string_view only_if_late) {
    return read_minutes(row, row.has(delay) || row.has(actual) ? delay : only_if_late);
  };
  Delays delays{stated("DepDelay", "DepTime", "DepDelayMinutes"), stated("ArrDelay", "ArrTime", "ArrDelayMinutes")};
  if (!delays.arrival) {
    delays.arrival = read_minutes(row, "DivArrDelay");
  }
  // Old files took a flight that slipped past midnight for one that was most of a day early.
  bool mended = false;
  for (std::optional<Minutes>* delay : {&delays.departure, &delays.arrival}) {
    if (*delay && **delay < -kDay / 2 && **delay >= -kDay - kDay / 12) {
      **delay += kDay;
      mended = true;
    }
  }
  if (mended) {
    repairs.note(row.file(), row.line(), "a delay is over 12 hours early, and is taken to have run past midnight");
  }
  return delays;
}

}  // namespace irops::bts
