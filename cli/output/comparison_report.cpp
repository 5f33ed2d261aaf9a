#include "cli/output/comparison_report.hpp"

#include <fmt/format.h>

#include <array>
#include <cmath>

#include "instances/tables/table_writer.hpp"
#include "report/summary.hpp"
#include "report/text_table.hpp"

namespace irops::cli {
namespace {

using Measure = std::function<double(const Run&)>;

/// In percent over the least that any run reached on the same day: its mean over the days, and its extremes.
ChartPoint excess(const ComparisonReport& report, const Measure& measure, std::size_t entrant, std::size_t limit) {
  constexpr double kNone = std::numeric_limits<double>::infinity();
  std::vector<double> best(report.days.size(), kNone);
  for (const Run& run : report.runs) {
    best[run.day] = std::min(best[run.day], measure(run));
  }
  ChartPoint point{report.limits.values[limit], 0, kNone, 0};
  for (const Run& run : report.runs) {
    if (run.entrant == entrant && run.limit == limit) {
      const double over = 100 * (measure(run) - best[run.day]) / std::max(1.0, std::abs(best[run.day]));
      point = {point.x, point.y + over / static_cast<double>(best.size() * report.limits.seeds),
               std::min(point.low, over), std::max(point.high, over)};
    }
  }
  return point;
}

std::string table_by_limit(const ComparisonReport& report, std::string_view title,
                           const std::function<std::string(std::size_t entrant, std::size_t limit)>& cell) {
  TextRows rows{{"Method"}};
  for (const double limit : report.limits.values) {
    rows.front().push_back(fmt::format("{} {}", limit, report.limits.of_work ? "units" : "s"));
  }
  for (std::size_t entrant = 0; entrant < report.entrants.size(); ++entrant) {
    rows.push_back({report.entrants[entrant].name});
    for (std::size_t limit = 0; limit < report.limits.values.size(); ++limit) {
      rows.back().push_back(cell(entrant, limit));
    }
  }
  return fmt::format("\n## {}\n\n{}", title, text_table(std::move(rows)));
}

}  // namespace

std::string ComparisonReport::tables() const {
  const auto mean_of = [&](Measure measure) {
    return [this, measure = std::move(measure)](std::size_t entrant, std::size_t limit) {
      return fmt::format("{:.2f}%", excess(*this, measure, entrant, limit).y);
    };
  };
  std::string text = fmt::format("{} on {} day{}\n", kComparisonHeading, days.size(), days.size() == 1 ? "" : "s");
  text += table_by_limit(*this, "Mean cost over the day's best plan", mean_of(&Run::cost));
  text += table_by_limit(*this, "The same, on the best and worst day", [&](std::size_t entrant, std::size_t limit) {
    const ChartPoint point = excess(*this, &Run::cost, entrant, limit);
    return fmt::format("{:.2f} to {:.2f}%", point.low, point.high);
  });
  if (runs.front().schedule_objective) {
    text += table_by_limit(*this, "Mean schedule objective over the day's best",
                           mean_of([](const Run& run) { return *run.schedule_objective; }));
  }
  return text + table_by_limit(*this, "Decisions fixed a day, and the share that hold in its best plan",
                               [&](std::size_t entrant, std::size_t limit) {
                                 double fixed = 0;
                                 double held = 0;
                                 for (const Run& run : runs) {
                                   const bool own = run.entrant == entrant && run.limit == limit;
                                   fixed += own ? static_cast<double>(run.fixed) : 0;
                                   held += own ? static_cast<double>(run.held_in_best) : 0;
                                 }
                                 return fixed == 0
                                            ? ""
                                            : fmt::format("{:.0f}, {:.1f}%",
                                                          fixed / static_cast<double>(days.size() * limits.seeds),
                                                          100 * held / fixed);
                               });
}

std::string ComparisonReport::csv() const {
  const std::array<Column, 13> columns{{{"day"},
                                        {"method"},
                                        {limits.of_work ? "work_limit" : "time_limit"},
                                        {"cost"},
                                        {"schedule_objective"},
                                        {"seconds"},
                                        {"fixed"},
                                        {"held_in_best"},
                                        {"seed"},
                                        {"status"},
                                        {"nodes"},
                                        {"branched"},
                                        {"cpu_seconds"}}};
  const auto hundredths = [](double value) { return std::round(100 * value) / 100; };
  TableWriter writer(columns);
  for (const Run& run : runs) {
    writer.row(days[run.day], entrants[run.entrant].name, limits.values[run.limit], hundredths(run.cost),
               run.schedule_objective ? std::optional(hundredths(*run.schedule_objective)) : std::nullopt,
               hundredths(run.seconds), static_cast<int>(run.fixed), static_cast<int>(run.held_in_best),
               std::to_string(run.seed), status_name(run.status), std::to_string(run.nodes),
               std::to_string(run.branched), std::round(1000 * run.cpu_seconds) / 1000);
  }
  return writer.text();
}

Chart ComparisonReport::cost_chart() const {
  Chart chart{"Cost by limit: the mean, and the best and worst day", limits.of_work ? "Units of work" : "Seconds",
              "Percent over the day's best plan"};
  for (std::size_t entrant = 0; entrant < entrants.size(); ++entrant) {
    Series& series = chart.series.emplace_back(Series{entrants[entrant].name});
    for (std::size_t limit = 0; limit < limits.values.size(); ++limit) {
      series.points.push_back(excess(*this, &Run::cost, entrant, limit));
    }
    std::ranges::sort(series.points, {}, &ChartPoint::x);
  }
  return chart;
}

Chart precision_chart(const learning::RecoveryModel& model) {
  Chart chart{"Each follow-on's best classifier",
              "Frequency in the database, percent",
              "Precision out of sample, percent",
              false,
              {{"A follow-on"}}};
  for (const learning::KnownFollowOn& follow_on : model.follow_ons) {
    if (!follow_on.panel.empty()) {
      // The last of a panel did best on the validation days.
      const double precision = 100 * follow_on.panel.back().precision;
      chart.series.front().points.push_back({100 * follow_on.frequency(), precision, precision, precision});
    }
  }
  return chart;
}

}  // namespace irops::cli
