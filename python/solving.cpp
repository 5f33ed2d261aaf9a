#include <mutex>
#include <utility>

#include "instances/folders/ids_named.hpp"
#include "python/bindings.hpp"
#include "python/rules.hpp"
#include "report/past_warnings.hpp"
#include "report/plan_folder.hpp"
#include "report/summary.hpp"

namespace irops::python {
namespace {

/// One solve. It keeps its result, so that Python can still have it after a KeyboardInterrupt.
class Search {
 public:
  SolveOptions options;
  int alternatives = 0;
  std::vector<PlanRecord> records;  ///< The main plan, and then its alternatives.
  std::optional<Disruption> routed;
  std::vector<std::string> warnings;

  void recover(Problem problem, const Network& network, const Disruption& disruption, const py::object& rule,
               const py::object& on_progress) {
    options.time_limit = std::max(0.0, options.time_limit - (1 + alternatives) * seconds_for_reasons(network));
    run(rule, on_progress, [&](const SolveOptions& own) {
      const Choices choices = solve_with_alternatives(problem, network, disruption, own, alternatives);
      std::ranges::move(past_warnings(network, disruption, own.replanning, choices.main), std::back_inserter(warnings));
      records = record_choices(problem, network, disruption, own, choices, nodes_);
    });
  }

  void route(const Network& network, const Disruption& disruption, const py::object& on_progress) {
    run(py::none(), on_progress, [&](const SolveOptions& own) { routed = solve_aircraft(network, disruption, own); });
  }

 private:
  void run(const py::object& rule, const py::object& on_progress,
           const std::function<void(const SolveOptions&)>& work) {
    std::atomic<bool> interrupt = false;
    std::exception_ptr failure;
    branching::Plugins plugins = branching::built_in_plugins();
    SolveOptions own = options;
    use_python_rule(rule, plugins, own.strategy, interrupt, failure);
    own.interrupt = &interrupt;
    own.guidance.on_warning = [&](const std::string& warning) { warnings.push_back(warning); };
    own.trace.on_node = [&](const branching::NodeRecord& node) { nodes_ += node.in_dive() ? 0 : 1; };
    std::mutex mutex;
    std::optional<Progress> latest;
    own.on_progress = [&](Progress progress) {
      const std::scoped_lock lock(mutex);
      progress.improved = progress.improved || (latest && latest->improved);
      latest = std::move(progress);
    };
    const auto pass_on_progress = [&] {
      std::unique_lock lock(mutex);
      const std::optional<Progress> news = std::exchange(latest, std::nullopt);
      lock.unlock();
      if (news && !on_progress.is_none()) {
        on_progress(news->seconds, news->phase, news->cost, news->improved, news->lower_bound, news->gap);
      }
    };
    run_interruptibly(
        interrupt, [&] { work(own); }, pass_on_progress);
    if (failure) {
      std::rethrow_exception(failure);
    }
  }

  std::atomic<std::int64_t> nodes_ = 0;
};

}  // namespace

void bind_solving(py::module_& module) {
  module.attr("most_alternatives") = kAlternativeNames.size();
  py::class_<Search>(module, "Search")
      .def(py::init(
          [](double time_limit, std::optional<double> work_limit, double gap, int threads, std::uint64_t seed) {
            auto search = std::make_unique<Search>();
            search->options = {
                .time_limit = time_limit, .work_limit = work_limit, .threads = threads, .seed = seed, .gap = gap};
            return search;
          }))
      .def("choose",
           [](Search& search, std::string method, std::string rule) {
             search.options.method = std::move(method);
             search.options.strategy.rule = std::move(rule);
           })
      .def("limit_trees",
           [](Search& search, std::optional<int> node_limit, std::optional<double> cutoff) {
             search.options.node_limit = node_limit;
             search.options.cutoff = cutoff;
           })
      .def("guide", [](Search& search, Guidance guidance) { search.options.guidance = std::move(guidance); })
      .def("replan",
           [](Search& search, std::optional<Plan> start, std::optional<int> now, std::vector<Pin> pins,
              std::optional<double> change_cost, const std::string& start_summary) {
             search.options.replanning = {.start = std::move(start),
                                          .now = now ? std::optional(Time{Minutes{*now}}) : std::nullopt,
                                          .pins = std::move(pins),
                                          .change_cost = change_cost.value_or(0),
                                          .cost_alone = change_cost == 0,
                                          .start_inputs = inputs_in_summary(start_summary)};
           })
      .def(
          "steer",
          [](Search& search, const Network& network, bool robust, double capacity_error, std::optional<int> max_changes,
             const std::vector<std::string>& aircraft, const std::vector<std::string>& crews) {
            search.options.robust = robust;
            search.options.capacity_error = capacity_error;
            search.options.replanning.max_changes = max_changes;
            search.options.replanning.kept_aircraft = ids_named(network.aircraft, aircraft, "keep_aircraft");
            search.options.replanning.kept_crews = ids_named(network.crews, crews, "keep_crews");
          })
      .def("tune", [](Search& search, const std::filesystem::path& file) { search.options.tuning = load_tuning(file); })
      .def("recover", &Search::recover)
      .def("route", &Search::route)
      .def_readonly("warnings", &Search::warnings)
      .def_readwrite("alternatives", &Search::alternatives)
      .def_readonly("routed", &Search::routed)
      .def_readonly("records", &Search::records);
}

}  // namespace irops::python
