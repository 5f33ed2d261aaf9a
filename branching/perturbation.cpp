#include "branching/perturbation.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "branching/random.hpp"

namespace irops::branching {
namespace {

/// Beyond any cost, with room left in a float for sums.
constexpr float kNoRival = 1e30F;
constexpr float kDamping = 0.5F;
// These are shares of the depth.
constexpr float kLongestLead = 2.3F;
constexpr float kNoise = 0.02F;  // Breaks ties, and sets trials apart.
constexpr float kActiveBand = 0.15F;
constexpr float kMostLean = 0.23F;

// The choice freezes at a contrast of about a third, and is the cheaper the more slowly it gets there.
constexpr double kFirstContrast = 0.29;
constexpr double kContrastRise = 0.045;
constexpr double kTotalPush = 0.2;
constexpr double kLargestPushStep = 0.05;
/// From this part of the budget on, the pressure rises three times as fast, so that the choice freezes in time.
constexpr double kLastStretch = 0.8;
/// More passes than this were no better.
constexpr double kMostPasses = 400;
/// With fewer the choice is worthless, so these run even if the budget has ended.
constexpr double kLeastPasses = 40;
constexpr int kPassesToFreeze = 6;

constexpr int kSweepsPerPass = 8;
constexpr double kWorkPerSweptEntry = 6e-9;
constexpr double kWorkPerPooledColumn = 2e-8;

/// Of picking these columns, with the penalties of the rows that they leave uncovered.
double covering_cost(const lp::LinearProgram& program, const std::vector<int>& columns) {
  double cost = 0;
  std::vector<bool> covered(program.row_count(), false);
  for (const int column : columns) {
    cost += program.cost(column);
    for (const lp::Entry& entry : program.entries(column)) {
      covered[entry.row] = true;
    }
  }
  for (int row = 0; row < program.row_count(); ++row) {
    cost += !covered[row] && program.rows()[row].bound > 0 ? program.rows()[row].penalty : 0;
  }
  return cost;
}

class Perturbation {
 public:
  Perturbation(const lp::LinearProgram& program, const std::vector<double>& duals, double depth, std::uint64_t seed)
      : program_(program), depth_(static_cast<float>(depth)), group_of_(program.column_count(), -1) {
    for (int row = 0; row < program.row_count(); ++row) {
      const lp::Row& own = program.rows()[row];
      lines_.push_back({static_cast<float>(duals[row]), own.bound > 0 ? static_cast<float>(own.penalty) : 0, 0});
    }
    Random random(seed);
    for (int column = 0; column < program.column_count(); ++column) {
      const double noise = kNoise * depth * draw_fraction(random);
      biased_costs_.push_back(static_cast<float>(program.cost(column) + noise));
    }
    for (const lp::Group& group : program.groups()) {
      float least = kNoRival;
      for (int column = group.begin; column < group.end; ++column) {
        least = std::min(least, plain_reduced_cost(column));
      }
      std::fill(group_of_.begin() + group.begin, group_of_.begin() + group.end, static_cast<int>(lines_.size()));
      lines_.push_back({least, kNoRival, -kNoRival});
    }
    for (int line = 0; line < std::ssize(lines_); ++line) {
      order_.push_back(line);
      std::swap(order_.back(), order_[draw_below(random, order_.size())]);
    }
    extras_.assign(program.entry_count() + program.column_count(), 0);
  }

  /// Returns the work done.
  double run_pass(float contrast, float push) {
    activate();
    for (int sweep = 0; sweep < kSweepsPerPass; ++sweep) {
      for (const int line : order_) {
        update(line, contrast);
      }
    }
    deactivate(push * kSweepsPerPass);
    return kWorkPerSweptEntry * kSweepsPerPass * static_cast<double>(links_.size()) +
           kWorkPerPooledColumn * program_.column_count();
  }

  struct Choice {
    std::vector<int> columns;
    double cost = 0;
  };

  /// Each group's favourite, and any free column that its rows want.
  [[nodiscard]] Choice choice() const {
    Choice result{std::vector<int>(program_.groups().size(), -1)};
    std::vector<float> least(result.columns.size(), kNoRival);
    for (int rank = 0; rank < std::ssize(active_); ++rank) {
      const int group = group_of_[active_[rank]] - program_.row_count();
      if (group_of_[active_[rank]] < 0 && reduced_costs_[rank] < 0) {
        result.columns.push_back(active_[rank]);
      } else if (group >= 0 && reduced_costs_[rank] < least[group]) {
        least[group] = reduced_costs_[rank];
        result.columns[group] = active_[rank];
      }
    }
    result.cost = covering_cost(program_, result.columns);
    return result;
  }

 private:
  /// A row or a group.
  struct Line {
    float dual = 0;  ///< What it offers a column that has not been its favourite lately.
    float going_without = 0;
    float least_dual = 0;
  };

  /// An active column in a line.
  struct Link {
    int rank = 0;
    float offer = 0;
  };

  template <typename Visit>
  void for_lines_of(int column, const Visit& visit) const {
    const std::span<const lp::Entry> entries = program_.entries(column);
    auto position = static_cast<int>(entries.data() - program_.entries(0).data()) + column;
    for (const lp::Entry& entry : entries) {
      visit(entry.row, position++);
    }
    if (group_of_[column] >= 0) {
      visit(group_of_[column], position);
    }
  }

  [[nodiscard]] float plain_reduced_cost(int column) const {
    float cost = biased_costs_[column];
    for_lines_of(column, [&](int line, int /*position*/) { cost -= lines_[line].dual; });
    return cost;
  }

  /// Few columns are near being any line's favourite, so a pass sweeps only those.
  void activate() {
    all_reduced_costs_.resize(program_.column_count());
    std::vector<float> least(lines_.size(), kNoRival);
    std::vector<float> second(lines_.size(), kNoRival);
    for (int column = 0; column < program_.column_count(); ++column) {
      float cost = biased_costs_[column];
      for_lines_of(column, [&](int line, int position) { cost -= lines_[line].dual + extras_[position]; });
      all_reduced_costs_[column] = cost;
      for_lines_of(column, [&](int line, int /*position*/) {
        second[line] = std::min(second[line], std::max(least[line], cost));
        least[line] = std::min(least[line], cost);
      });
    }
    active_.clear();
    reduced_costs_.clear();
    starts_.assign(lines_.size() + 2, 0);
    const float band = kActiveBand * depth_;
    for (int column = 0; column < program_.column_count(); ++column) {
      float threshold = -kNoRival;
      for_lines_of(column, [&](int line, int /*position*/) { threshold = std::max(threshold, second[line]); });
      if (all_reduced_costs_[column] <= threshold + band) {
        active_.push_back(column);
        reduced_costs_.push_back(all_reduced_costs_[column]);
        for_lines_of(column, [&](int line, int /*position*/) { ++starts_[line + 2]; });
      }
    }
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    links_.resize(starts_.back());
    positions_.resize(starts_.back());
    for (int rank = 0; rank < std::ssize(active_); ++rank) {
      for_lines_of(active_[rank], [&](int line, int position) {
        positions_[starts_[line + 1]] = position;
        links_[starts_[line + 1]++] = {rank, lines_[line].dual + extras_[position]};
      });
    }
  }

  void deactivate(float push) {
    std::fill(extras_.begin(), extras_.end(), 0.0F);
    for (int line = 0; line < std::ssize(lines_); ++line) {
      for (int link = starts_[line]; link < starts_[line + 1]; ++link) {
        extras_[positions_[link]] = links_[link].offer - lines_[line].dual;
      }
    }
    for (int rank = 0; rank < std::ssize(active_); ++rank) {
      all_reduced_costs_[active_[rank]] = reduced_costs_[rank];
    }
    const float lean = kMostLean * depth_;
    for (int column = 0; column < program_.column_count(); ++column) {
      biased_costs_[column] += push * std::clamp(all_reduced_costs_[column], -lean, lean);
    }
  }

  void update(int index, float contrast) {
    Line& line = lines_[index];
    const std::span<Link> links(links_.data() + starts_[index], links_.data() + starts_[index + 1]);
    float best = line.going_without;
    float second = kNoRival;
    Link* favourite = nullptr;
    for (Link& link : links) {
      const float cost = reduced_costs_[link.rank] + link.offer;
      favourite = cost < best ? &link : favourite;
      second = std::min(second, std::max(best, cost));
      best = std::min(best, cost);
    }
    // With no contrast this is a step of dual ascent, and at one half it is max-sum belief propagation.
    const float lead = std::min(second - best, kLongestLead * depth_);
    const float to_others = std::max(line.least_dual, best + (0.5F - contrast) * lead);
    const float to_favourite = std::max(line.least_dual, best + (0.5F + contrast) * lead);
    const auto raise = [&](Link& link, float change) {
      link.offer += change;
      reduced_costs_[link.rank] -= change;
    };
    for (Link& link : links) {
      raise(link, (1 - kDamping) * (to_others - link.offer));
    }
    if (favourite != nullptr) {
      raise(*favourite, (1 - kDamping) * (to_favourite - to_others));
    }
    line.dual += (1 - kDamping) * (to_others - line.dual);
  }

  const lp::LinearProgram& program_;
  float depth_;
  std::vector<int> group_of_;  ///< By column, its group's line or -1.
  std::vector<Line> lines_;
  std::vector<int> order_;
  std::vector<float> biased_costs_;
  std::vector<float> extras_;  ///< By column and line, what the line offers it beyond its dual.
  std::vector<float> all_reduced_costs_;

  // The active columns, by rank.
  std::vector<int> active_;
  std::vector<float> reduced_costs_;
  std::vector<int> starts_;
  std::vector<Link> links_;
  std::vector<int> positions_;  ///< Of each link in `extras_`.
};

}  // namespace

bool is_covering_program(const lp::LinearProgram& program) {
  for (int column = 0; column < program.column_count(); ++column) {
    const std::span<const lp::Entry> entries = program.entries(column);
    if (std::any_of(entries.begin(), entries.end(), [](const lp::Entry& entry) { return entry.coefficient != 1; })) {
      return false;
    }
  }
  return std::all_of(program.groups().begin(), program.groups().end(),
                     [](const lp::Group& group) { return group.total == 1; }) &&
         std::all_of(program.rows().begin(), program.rows().end(),
                     [](const lp::Row& row) { return row.kind == lp::RowKind::at_least && row.bound <= 1; });
}

std::vector<int> round_by_perturbation(const lp::LinearProgram& program, const std::vector<double>& duals, double depth,
                                       std::uint64_t seed, const Budget& budget) {
  Perturbation perturbation(program, duals, depth, seed);
  Perturbation::Choice best{.cost = lp::kInfinity};
  const double whole = budget.left();
  int calm = 0;
  double last_cost = 0;
  for (int pass = 0; pass == 0 || (calm < kPassesToFreeze && !budget.interrupted() &&
                                   pass < (budget.exhausted() ? kLeastPasses : 2 * kMostPasses));
       ++pass) {
    const double progress =
        std::clamp(whole > 0 ? 1 - budget.left() / whole : 1, pass / kMostPasses, pass / kLeastPasses);
    const double pressure = progress + 2 * std::max(0.0, progress - kLastStretch);
    const double push = kTotalPush * pressure * std::min(kLargestPushStep, progress / (pass + 1));
    budget.charge(
        perturbation.run_pass(static_cast<float>(kFirstContrast + kContrastRise * pressure), static_cast<float>(push)));
    Perturbation::Choice choice = perturbation.choice();
    calm = choice.cost == last_cost ? calm + 1 : 0;
    last_cost = choice.cost;
    if (choice.cost < best.cost) {
      best = std::move(choice);
    }
  }
  return best.columns;
}

}  // namespace irops::branching
