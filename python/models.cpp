#include <map>
#include <mutex>

#include "instances/tables/text.hpp"
#include "python/bindings.hpp"
#include "recovery/learn.hpp"
#include "report/explanation.hpp"

namespace irops::python {
namespace {

using NamedFollowOns = std::vector<std::tuple<std::string, std::string, double>>;
using NamedLimits = std::vector<std::tuple<std::string, int, double>>;

/// pybind11 cannot hold a pointer to const.
struct ModelHandle {
  LearnedModel model;
};

class FlightsByName {
 public:
  explicit FlightsByName(const Network& network) {
    for (const FlightId flight : network.flights.ids()) {
      flights_[network.flights[flight].name] = flight;
    }
  }

  [[nodiscard]] FlightId operator[](const std::string& name) const {
    const auto found = flights_.find(name);
    if (found == flights_.end()) {
      throw py::value_error("the flight " + quote(name) + " is not in the network");
    }
    return found->second;
  }

 private:
  std::map<std::string, FlightId> flights_;
};

ModelHandle learn_model(Problem problem, const Network& network, const std::vector<Disruption>& history,
                        LearnOptions options, const py::object& on_progress) {
  std::atomic<bool> interrupt = false;
  std::mutex mutex;
  std::optional<LearnProgress> latest;
  options.interrupt = &interrupt;
  options.on_progress = [&](const LearnProgress& progress) {
    const std::scoped_lock lock(mutex);
    latest = progress;
  };
  const auto pass_on_progress = [&] {
    std::unique_lock lock(mutex);
    const std::optional<LearnProgress> news = std::exchange(latest, std::nullopt);
    lock.unlock();
    if (news && !on_progress.is_none()) {
      on_progress(news->stage, news->done, news->total, news->seconds_left);
    }
  };
  ModelHandle handle;
  run_interruptibly(
      interrupt, [&] { handle.model = learn(problem, network, history, options); }, pass_on_progress);
  return handle;
}

std::pair<NamedFollowOns, NamedLimits> named_predictions(const ModelHandle& handle, const Network& network,
                                                         const Disruption& disruption, double alpha) {
  const Predictions predictions =
      learning::predict(*handle.model, {*handle.model, network}, network, disruption, {alpha}).predictions;
  std::pair<NamedFollowOns, NamedLimits> named;
  for (const auto& [first, second, confidence] : predictions.follow_ons) {
    named.first.emplace_back(network.flights[first].name, network.flights[second].name, confidence);
  }
  for (const auto& [flight, limit, confidence] : predictions.limits) {
    named.second.emplace_back(network.flights[flight].name, limit.count(), confidence);
  }
  return named;
}

void take_predictions(Guidance& guidance, const Network& network, const NamedFollowOns& follow_ons,
                      const NamedLimits& limits) {
  const FlightsByName flights(network);
  Predictions& predictions = guidance.predictions.emplace();
  for (const auto& [first, second, confidence] : follow_ons) {
    predictions.follow_ons.push_back({flights[first], flights[second], confidence});
  }
  for (const auto& [flight, limit, confidence] : limits) {
    predictions.limits.push_back({flights[flight], Minutes{limit}, confidence});
  }
}

}  // namespace

void bind_models(py::module_& module) {
  module.attr("model_beginning") = py::bytes(std::string(learning::kRecoveryModelFormat.magic));
  py::class_<ModelHandle>(module, "Model")
      .def(py::init([](const std::filesystem::path& file) { return ModelHandle{load_model(file)}; }))
      .def("for_crews", [](const ModelHandle& handle) { return handle.model->for_crews; })
      .def("encode", [](const ModelHandle& handle) { return py::bytes(model_bytes(handle.model)); })
      .def("describe", [](const ModelHandle& handle) { return describe_model(*handle.model); })
      .def("predict", &named_predictions);
  py::class_<Guidance>(module, "Guidance")
      .def(py::init([](const ModelHandle* handle, std::optional<double> threshold, std::optional<double> alpha,
                       bool general, bool readable) {
        return Guidance{.model = handle != nullptr ? handle->model : nullptr,
                        .threshold = threshold,
                        .alpha = alpha,
                        .general = general,
                        .readable = readable};
      }))
      .def("take_predictions", &take_predictions)
      .def("explain", [](const Guidance& guidance, const Network& network, const Disruption& disruption,
                         const std::optional<std::string>& flight) {
        const DayExplanation explanation(network, disruption, {.method = "ml", .guidance = guidance});
        return explanation.overview() + (flight ? explanation.of_flight(FlightsByName(network)[*flight]) : "");
      });
  py::class_<LearnOptions>(module, "LearnOptions")
      .def(py::init([](std::filesystem::path work, std::optional<int> scenarios, int hops,
                       std::vector<double> time_limits, int threads, std::uint64_t seed) {
        return LearnOptions{.work = std::move(work),
                            .scenarios = scenarios,
                            .hops = hops,
                            .time_limits = std::move(time_limits),
                            .threads = threads,
                            .seed = seed};
      }));
  module.def("learn", &learn_model);
}

}  // namespace irops::python
