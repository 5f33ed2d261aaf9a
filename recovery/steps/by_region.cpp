#include "recovery/steps/by_region.hpp"

#include "parallel/team.hpp"
#include "recovery/plan/regions.hpp"

namespace irops {
namespace {

constexpr int kFlightsPerRegion = 4000;

}  // namespace

int region_count(const Context& context) {
  return std::max(1, static_cast<int>(context.day.flyable().size()) / kFlightsPerRegion);
}

void choose_duties_by_region(SearchState& state, int count, const IndexedPlan& base, const HoldCosts* holds,
                             const branching::SearchOptions& options, const branching::Budget& budget) {
  const Context& context = state.context;
  std::vector<Scope> scopes = cut_into_regions(context.day, base, all_crews(context.day, base), count, state.random);
  const CrewSetting setting = state.crew_setting(base, state.fixings_for_duties());
  std::vector<std::unique_ptr<BlockModel>> models(count);
  std::vector<std::vector<branching::NodeRecord>> records(count);
  std::vector<double> work(count);
  parallel::for_each(count, options.threads, [&](int region, int /*thread*/) {
    const branching::Budget part = budget.part(region, count, options.threads);
    branching::SearchOptions own = options;
    own.threads = 1;
    own.on_progress = nullptr;
    if (options.trace.on_node) {
      own.trace.on_node = [&](const branching::NodeRecord& record) { records[region].push_back(record); };
    }
    if (!part.exhausted()) {
      models[region] = duty_model(setting, std::move(scopes[region]), holds);
      search(*models[region], own, part);
    }
    work[region] = part.work_done();
  });
  for (int region = 0; region < count; ++region) {
    std::ranges::for_each(records[region], options.trace.on_node);
    budget.charge(work[region]);
    if (models[region]) {
      models[region]->apply(state.draft);
    }
  }
}

}  // namespace irops
