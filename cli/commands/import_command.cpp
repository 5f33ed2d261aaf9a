#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <limits>

#include "cli/commands/command.hpp"
#include "cli/output/wording.hpp"
#include "cli/output/writes.hpp"
#include "cli/parameters/read_parameters.hpp"
#include "instances/bts/import.hpp"
#include "instances/files.hpp"
#include "instances/ssim/import.hpp"
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"

namespace irops::cli {
namespace {

Date date_option(std::string_view option, const std::string& value) {
  const std::optional<Timestamp> stamp = parse_timestamp(value, DateOrder::day_first);
  if (!stamp || stamp->clock || stamp != parse_timestamp(value, DateOrder::month_first)) {
    throw UsageError(fmt::format("{} {} is not a date; write it as 2008-01-18", option, quote(value)));
  }
  return stamp->date;
}

void write_imported(const std::filesystem::path& out, const Network& network, const std::vector<std::string>& notes) {
  write_network(out, network, notes);
  const auto size = [](const auto& table) { return grouped(static_cast<double>(table.size())); };
  fmt::print("{} flights, {} airports, {} aircraft, {} crews and {} itineraries are in {}\n", size(network.flights),
             size(network.airports), size(network.aircraft), size(network.crews), size(network.itineraries),
             out.string());
  for (const std::string& note : notes) {
    fmt::print("{}\n", note);
  }
}

class ImportBtsCommand : public Command {
 public:
  Usage usage() override {
    return {
        "import bts", "Build a network, or a history of its disruptions, from US on-time files",
        "irops import bts on-time.zip --carrier WN --date 2008-01-18 --out network",
        with_read_options(
            {paths("FILE", "On-time files: plain, zip, gz, bz2 or xz", options_.files),
             required(text("--carrier CODE", "The airline, such as WN", options_.carrier)),
             text("--date YYYY-MM-DD", "Build the network of this day", date_),
             text("--from YYYY-MM-DD", "Or of several days, with pairings: the first", from_),
             text("--to YYYY-MM-DD", "And the last", to_),
             path("--network NETWORK", "Build a history of this network, from every day in the files", network_),
             required(path("--out DIR", "The network, or the history: crew/<day> and integrated/<day>", out_)),
             path("--airports FILE", "A table of time zones and positions", options_.airports),
             path("--aircraft FILE", "For a network: a table of models by tail", options_.aircraft),
             path("--rules FILE", "For a network: the rules.toml that rotations and duties must obey", options_.rules),
             path("--capacities FILE", "With --network: an hourly table in the style of ASPM", options_.capacities),
             number("--seed N", "For made-up crews and passengers", options_.seed, 0,
                    std::numeric_limits<std::uint64_t>::max())},
            options_.reading)};
  }

  ExitStatus run() override {
    if (from_.empty() != to_.empty() || (!from_.empty() && !date_.empty())) {
      throw UsageError("give --date for one day, or both --from and --to for several");
    }
    if ((date_.empty() && from_.empty()) == network_.empty()) {
      throw UsageError("give either --date, for a network, or --network, for a history");
    }
    if (network_.empty()) {
      import_network();
    } else {
      import_history();
    }
    return ExitStatus::done;
  }

 private:
  /// A table that is called airports.csv or aircraft.csv would be replaced by the network's own.
  void require_tables_elsewhere() const {
    for (const std::filesystem::path& table : {options_.airports, options_.aircraft}) {
      std::error_code absent;
      if (std::filesystem::equivalent(table, out_ / "airports.csv", absent) ||
          std::filesystem::equivalent(table, out_ / "aircraft.csv", absent)) {
        throw InputError(table, 0, "is an input, and the network would replace it", "choose another folder for --out");
      }
    }
  }

  void import_network() const {
    if (!options_.capacities.empty()) {
      throw UsageError("--capacities is for a history, so give it with --network");
    }
    const Date first = date_.empty() ? date_option("--from", from_) : date_option("--date", date_);
    const Date last = date_.empty() ? date_option("--to", to_) : first;
    if (last < first) {
      throw UsageError(fmt::format("--to {} is before --from {}; swap them", quote(to_), quote(from_)));
    }
    require_tables_elsewhere();
    require_writable(out_, FolderKind::network);
    const auto [network, notes] = bts::import_network(options_, first, last);
    write_imported(out_, network, notes);
  }

  [[nodiscard]] std::filesystem::path day_folder(Problem problem, Date day) const {
    return out_ / problem_name(problem) / format_date(day);
  }

  void import_history() const {
    if (!options_.aircraft.empty() || !options_.rules.empty()) {
      throw UsageError("--aircraft and --rules are for a network, so give them with --date");
    }
    const Network network = read_network(network_, options_.reading);
    const std::vector<bts::HistoryDay> history = bts::import_history(options_, network);
    for (const bts::HistoryDay& day : history) {
      require_writable(day_folder(Problem::crew, day.date), FolderKind::disruption);
      require_writable(day_folder(Problem::integrated, day.date), FolderKind::disruption);
    }
    fmt::print("{:<10}  {:>15}  {:>16}  {:>14}\n", "day", "flights matched", "really cancelled", "cancelled here");
    Writes writes;
    for (const bts::HistoryDay& day : history) {
      writes([&] { write_disruption(day_folder(Problem::crew, day.date), network, day.crew); });
      writes([&] { write_disruption(day_folder(Problem::integrated, day.date), network, day.integrated); });
      fmt::print("{}  {:>15}  {:>16}  {:>14}\n", format_date(day.date), grouped(day.matched), day.really_cancelled,
                 std::ranges::count_if(day.crew.flights, &FlightDisruption::cancelled));
    }
    fmt::print("\nThese days, matched to {} flights, are in {} and {}\n",
               grouped(static_cast<double>(network.flights.size())), (out_ / "crew").string(),
               (out_ / "integrated").string());
  }

  bts::ImportOptions options_;
  std::string date_;
  std::string from_;
  std::string to_;
  std::filesystem::path network_;
  std::filesystem::path out_;
};

class ImportSsimCommand : public Command {
 public:
  Usage usage() override {
    return {"import ssim", "Build a network from a schedule in IATA's SSIM format",
            "irops import ssim summer.ssim --from 2005-06-06 --to 2005-06-07 --out network",
            with_read_options(
                {paths("FILE", "Schedule data sets (SSIM chapter 7): plain, zip, gz, bz2 or xz", options_.files),
                 required(text("--from YYYY-MM-DD", "The first date of departure, local to the origin", from_)),
                 required(text("--to YYYY-MM-DD", "The last", to_)),
                 required(path("--out NETWORK", "The network folder to write", out_)),
                 text("--carrier CODE", "Only this airline's flights", options_.carrier),
                 path("--rules FILE", "The rules.toml that rotations must obey", options_.rules),
                 choice("--times MODE", "For a file with no carrier record", options_.mode,
                        {{"local", ssim::TimeMode::local}, {"utc", ssim::TimeMode::utc}})},
                options_.reading)};
  }

  ExitStatus run() override {
    options_.from = date_option("--from", from_);
    options_.to = date_option("--to", to_);
    if (options_.to < options_.from) {
      throw UsageError(fmt::format("--to {} is before --from {}; for one day, give the same date twice", to_, from_));
    }
    require_writable(out_, FolderKind::network);
    const auto [network, notes] = ssim::import_network(options_);
    write_imported(out_, network, notes);
    return ExitStatus::done;
  }

 private:
  ssim::ImportOptions options_;
  std::string from_;
  std::string to_;
  std::filesystem::path out_;
};

class ImportScheduleCommand : public Command {
 public:
  Usage usage() override {
    return {"import schedule", "Write a schedule or a workbook as a whole network folder, to edit",
            "irops import schedule schedule.xlsx --out network",
            with_read_options({path("NETWORK", "A table of flights, a workbook, or a folder", in_),
                               required(path("--out DIR", "The network folder to write", out_))},
                              read_options_)};
  }

  ExitStatus run() override {
    std::error_code absent;
    if (std::filesystem::equivalent(in_, out_, absent) ||
        std::filesystem::equivalent(in_, out_ / "flights.csv", absent)) {
      throw InputError(in_, 0, "is an input, and the network would replace it", "choose another folder for --out");
    }
    require_writable(out_, FolderKind::network);
    write_imported(out_, read_network(in_, read_options_), {});
    return ExitStatus::done;
  }

 private:
  std::filesystem::path in_;
  std::filesystem::path out_;
  ReadOptions read_options_;
};

}  // namespace

void add_import_commands(Commands& commands) {
  commands.push_back(std::make_unique<ImportBtsCommand>());
  commands.push_back(std::make_unique<ImportSsimCommand>());
  commands.push_back(std::make_unique<ImportScheduleCommand>());
}

}  // namespace irops::cli
