#include "branching/neighbourhood_search.hpp"

#include <algorithm>

#include "parallel/team.hpp"

namespace irops::branching {
namespace {

constexpr double kWorkToOpen = 1e-3;
/// They take unequal times, so each thread needs several if it is not to wait long for the others.
constexpr int kNeighbourhoodsPerThread = 4;
constexpr int kLeastNeighbourhoodsPerBatch = 8;
/// The size settles where about one neighbourhood in five runs out of work.
constexpr double kGrowth = 1.01;
constexpr double kShrinkage = 0.96;
constexpr double kLeastSize = 3;
constexpr double kMostSize = 2000;

struct Attempt {
  std::uint64_t seed = 0;
  std::unique_ptr<Neighbourhood> neighbourhood;
  double gain = 0;
  double work = 0;
  std::vector<NodeRecord> records;
};

}  // namespace

NeighbourhoodSearch::NeighbourhoodSearch(NeighbourhoodSource source, Options options)
    : source_(std::move(source)), options_(std::move(options)), random_(options_.seed), size_(options_.first_size) {}

void NeighbourhoodSearch::run(const Budget& budget, const std::function<bool()>& keep_going) {
  SearchOptions each = options_.search;
  each.threads = 1;
  each.on_progress = nullptr;
  const int batch = budget.tasks_for(kNeighbourhoodsPerThread * options_.search.threads, kLeastNeighbourhoodsPerBatch);
  while (!budget.exhausted() && keep_going()) {
    const double work_each = std::min(options_.work_each, budget.work_left() / batch);
    std::vector<Attempt> attempts(batch);
    for (Attempt& attempt : attempts) {
      attempt.seed = random_();
    }
    parallel::for_each(batch, options_.search.threads, [&](int item, int /*thread*/) {
      Attempt& attempt = attempts[item];
      const Budget task = budget.task(work_each);
      if (task.exhausted()) {
        return;
      }
      Random random(attempt.seed);
      attempt.neighbourhood = source_(static_cast<int>(size_), random);
      Model& model = attempt.neighbourhood->model();
      const double before = model.best_cost();
      SearchOptions own = each;
      own.seed = random();
      if (each.trace.on_node) {
        own.trace.on_node = [&](const NodeRecord& record) { attempt.records.push_back(record); };
      }
      search(model, own, task);
      attempt.gain = before - model.best_cost();
      attempt.work = kWorkToOpen + task.work_done();
    });
    std::stable_sort(attempts.begin(), attempts.end(),
                     [](const Attempt& left, const Attempt& right) { return left.gain > right.gain; });
    for (const Attempt& attempt : attempts) {
      std::for_each(attempt.records.begin(), attempt.records.end(), each.trace.on_node);
      if (attempt.gain > 0) {
        attempt.neighbourhood->commit();
      }
      budget.charge(attempt.work);
      size_ = std::clamp(size_ * (attempt.work < work_each ? kGrowth : kShrinkage), kLeastSize, kMostSize);
    }
  }
}

}  // namespace irops::branching
