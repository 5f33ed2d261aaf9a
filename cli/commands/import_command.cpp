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
#include "instances/tables/text.hpp"
#include "instances/tables/values.hpp"

namespace irops::cli {
namespace {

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
             path("--network NETWORK", "Build a history of this network, from every day in the files", network_),
             required(path("--out DIR", "The network, or the history: crew/<day> and integrated/<day>", out_)),
             path("--airports FILE", "A table of time zones and positions", options_.airports),
             path("--aircraft FILE", "With --date: a table of models by tail", options_.aircraft),
             path("--rules FILE", "With --date: the rules.toml that rotations and duties must obey", options_.rules),
             path("--capacities FILE", "With --network: an hourly table in the style of ASPM", options_.capacities),
             number("--seed N", "For made-up crews and passengers", options_.seed, 0,
                    std::numeric_limits<std::uint64_t>::max())},
            options_.reading)};
  }

  ExitStatus run() override {
    if (date_.empty() == network_.empty()) {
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
  [[nodiscard]] Date date() const {
    const std::optional<Timestamp> stamp = parse_timestamp(date_, DateOrder::day_first);
    if (!stamp || stamp->clock || stamp != parse_timestamp(date_, DateOrder::month_first)) {
      throw UsageError(fmt::format("--date {} is not a date; write it as 2008-01-18", quote(date_)));
    }
    return stamp->date;
  }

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
    const Date day = date();
    require_tables_elsewhere();
    require_writable(out_, FolderKind::network);
    const auto [network, notes] = bts::import_network(options_, day);
    write_network(out_, network, notes);
    const auto size = [](const auto& table) { return grouped(static_cast<double>(table.size())); };
    fmt::print("{} flights, {} airports, {} aircraft, {} crews and {} itineraries are in {}\n{}\n",
               size(network.flights), size(network.airports), size(network.aircraft), size(network.crews),
               size(network.itineraries), out_.string(), fmt::join(notes, "\n"));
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
  std::filesystem::path network_;
  std::filesystem::path out_;
};

}  // namespace

void add_import_commands(Commands& commands) {
  commands.push_back(std::make_unique<ImportBtsCommand>());
}

}  // namespace irops::cli
