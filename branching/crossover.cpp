#include "branching/crossover.hpp"

#include <algorithm>
#include <iterator>
#include <numeric>

namespace irops::branching {
namespace {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  int find(int item) {
    while (parents_[item] != item) {
      item = parents_[item] = parents_[parents_[item]];
    }
    return item;
  }
  void join(int one, int other) { parents_[find(one)] = find(other); }

 private:
  std::vector<int> parents_;
};

/// -1 for a column in no group.
int group_with(const lp::LinearProgram& program, int column) {
  const auto group = std::ranges::upper_bound(program.groups(), column, {}, &lp::Group::end);
  return group != program.groups().end() && group->begin <= column ? static_cast<int>(group - program.groups().begin())
                                                                   : -1;
}

}  // namespace

std::vector<int> cross_over(const lp::LinearProgram& program, std::vector<int> first, std::vector<int> second) {
  std::ranges::sort(first);
  std::ranges::sort(second);
  std::vector<int> result;
  std::vector<int> differing;
  std::ranges::set_intersection(first, second, std::back_inserter(result));
  std::ranges::set_difference(first, second, std::back_inserter(differing));
  const auto firsts = std::ssize(differing);
  std::ranges::set_difference(second, first, std::back_inserter(differing));

  struct Line {
    int column = -1;  ///< One of the differing ones that it has.
    bool common = false;
    bool in_first = false;
    bool in_second = false;
  };
  std::vector<Line> lines(program.row_count() + program.groups().size());
  for (const int column : result) {
    for (const lp::Entry& entry : program.entries(column)) {
      lines[entry.row].common = true;
    }
  }
  DisjointSets parts(differing.size());
  for (int each = 0; each < std::ssize(differing); ++each) {
    const auto meet = [&](Line& line) {
      line.column = line.column < 0 ? each : line.column;
      (each < firsts ? line.in_first : line.in_second) = true;
      parts.join(each, line.column);
    };
    for (const lp::Entry& entry : program.entries(differing[each])) {
      if (!lines[entry.row].common && program.rows()[entry.row].bound > 0) {
        meet(lines[entry.row]);
      }
    }
    if (const int group = group_with(program, differing[each]); group >= 0) {
      meet(lines[program.row_count() + group]);
    }
  }

  std::vector<double> second_saves(differing.size(), 0);
  for (int each = 0; each < std::ssize(differing); ++each) {
    second_saves[parts.find(each)] += (each < firsts ? 1 : -1) * program.cost(differing[each]);
  }
  for (int row = 0; row < program.row_count(); ++row) {
    if (const Line& line = lines[row]; line.in_first != line.in_second) {
      second_saves[parts.find(line.column)] += (line.in_second ? 1 : -1) * program.rows()[row].penalty;
    }
  }
  for (int each = 0; each < std::ssize(differing); ++each) {
    if ((second_saves[parts.find(each)] > 0) == (each >= firsts)) {
      result.push_back(differing[each]);
    }
  }
  return result;
}

}  // namespace irops::branching
