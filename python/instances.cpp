#include "instances/diversions.hpp"
#include "instances/files.hpp"
#include "instances/folders/ids_named.hpp"
#include "instances/generator/details.hpp"
#include "instances/generator/generator.hpp"
#include "instances/roadef/roadef.hpp"
#include "python/bindings.hpp"
#include "report/reasons_json.hpp"
#include "report/reasons_text.hpp"
#include "report/report_with_reasons.hpp"
#include "report/summary.hpp"

namespace irops::python {
namespace {

using Path = std::filesystem::path;
using WithoutGil = py::call_guard<py::gil_scoped_release>;

/// The options of one reading, and the warnings that it has given.
struct Reading {
  ReadOptions options;
  std::vector<std::string> warnings;

  [[nodiscard]] ReadOptions collecting() {
    ReadOptions own = options;
    own.on_warning = [this](const std::string& warning) { warnings.push_back(warning); };
    return own;
  }
};

void bind_reading(py::module_& module) {
  py::class_<Reading>(module, "Reading")
      .def(py::init([](int date_order, int decimal_mark, int repeated_time, std::string encoding,
                       std::string time_zone) {
        return Reading{{static_cast<DateOrder>(date_order), static_cast<DecimalMark>(decimal_mark),
                        static_cast<RepeatedTime>(repeated_time), std::move(encoding), nullptr, std::move(time_zone)}};
      }))
      .def_readonly("warnings", &Reading::warnings)
      .def(
          "network", [](Reading& reading, const Path& folder) { return read_network(folder, reading.collecting()); },
          WithoutGil())
      .def(
          "disruption",
          [](Reading& reading, const Path& folder, const Network& network) {
            return read_disruption(folder, network, reading.collecting());
          },
          WithoutGil())
      .def(
          "records",
          [](Reading& reading, const Path& folder, const Network& network) {
            std::vector<PlanRecord> records{
                {"", read_plan(folder, network, reading.collecting()), read_summary(folder), read_decisions(folder)}};
            std::ranges::move(read_alternatives(folder, network, reading.collecting()), std::back_inserter(records));
            return records;
          },
          WithoutGil())
      .def("roadef",
           [](Reading& reading, const Path& folder) {
             roadef::Instance instance = roadef::import_instance(folder, reading.collecting());
             return std::pair(std::move(instance.network), std::move(instance.disruption));
           })
      .def("start", [](Reading& reading, const Path& folder,
                       const Network& network) { return read_start(folder, network, reading.collecting()); })
      .def("pins", [](Reading& reading, const Path& file, const Network& network) {
        return read_pins(file, network, reading.collecting());
      });
}

std::string explain_record(Problem problem, const Network& network, const Disruption& disruption,
                           const PlanRecord& record, const std::optional<std::string>& flight) {
  const Verdict verdict = check_plan(problem, network, disruption, record.plan);
  if (!verdict.legal()) {
    throw std::invalid_argument("the plan is not legal for this day: " + verdict.violations.front().message);
  }
  const Reasons reasons = recall_reasons(problem, network, disruption, record.plan, verdict, record.decisions).reasons;
  const FlownDay flown(network, disruption, record.plan);
  const Day day(problem, flown.network(), flown.disruption());
  return flight ? flight_document(day, record.plan, reasons,
                                  ids_named(flown.network().flights, {*flight}, "flight").front())
                : reasons_document(day, reasons, verdict.cost);
}

std::string report_records(Problem problem, const Network& network, const Disruption& disruption,
                           const PlanRecord& main, const std::vector<PlanRecord>& alternatives) {
  const Verdict verdict = check_plan(problem, network, disruption, main.plan);
  return html_report(problem, network, disruption, main.plan, main.summary,
                     recall_reasons(problem, network, disruption, main.plan, verdict, main.decisions).reasons,
                     alternatives);
}

void write_records(const Path& folder, const Network& network, std::vector<PlanRecord> records) {
  records.front().name.clear();  // An alternative may be written as a plan of its own.
  for (PlanRecord& record : records) {
    record.summary = record.summary.empty() ? "{}\n" : record.summary;
    write_record(folder, network, record);
  }
  remove_stale_alternatives(folder, records);
}

void bind_records(py::module_& module) {
  py::class_<PlanRecord>(module, "PlanRecord")
      .def_readonly("name", &PlanRecord::name)
      .def_readonly("plan", &PlanRecord::plan)
      .def_property_readonly("summary", [](const PlanRecord& record) { return py::bytes(record.summary); })
      .def("with_plan", [](PlanRecord record, Plan plan) {
        record.plan = std::move(plan);
        return record;
      });
  module.def("write_records", write_records);
  module.def("explain_plan", explain_record, WithoutGil());
  module.def("html_report", report_records, WithoutGil());
}

}  // namespace

void bind_instances(py::module_& module) {
  py::enum_<Problem>(module, "Problem").value("crew", Problem::crew).value("integrated", Problem::integrated);
  py::class_<Network>(module, "Network").def("write", [](const Network& network, const Path& folder) {
    write_network(folder, network);
  });
  py::class_<Disruption>(module, "Disruption")
      .def("write", [](const Disruption& disruption, const Path& folder, const Network& network) {
        write_disruption(folder, network, disruption);
      });
  py::class_<Plan>(module, "Plan")
      .def_readonly("mismatches", &Plan::mismatches)
      .def("write", [](const Plan& plan, const Path& folder, const Network& network, const std::string& summary,
                       const Plan* before) {
        write_plan(folder, network, plan, summary,
                   before != nullptr ? std::optional(list_actions(network, *before, plan)) : std::nullopt);
      });
  py::class_<Pin>(module, "Pin").def_readonly("line", &Pin::line);
  bind_records(module);
  bind_reading(module);

  module.attr("report_beginning") = kReportBeginning;
  module.def("schedule_as_plan", schedule_as_plan);
  module.def("generate_network", [](int flights, std::uint64_t seed, bool hub, int days) {
    return generate_network({flights, seed, hub ? AirlineShape::hub : AirlineShape::point_to_point, days});
  });
  module.def("with_made_up_details", with_made_up_details);
  module.def("roadef_solution", [](const Network& network, const Plan& plan) {
    roadef::Solution solution = roadef::solution_of(network, plan);
    return std::pair(std::move(solution.rotations), std::move(solution.itineraries));
  });
  module.def("sample_disruption", harder_disruption);
  module.def("require_flyable_rotations", [](const Path& network_folder, const Path& disruption_folder,
                                             const Network& network, const Disruption& disruption) {
    require_flyable_rotations(network_folder, disruption_folder, network, disruption);
  });
  module.def(
      "check",
      [](Problem problem, const Network& network, const Disruption& disruption, const Plan& plan) {
        return verdict_json(check_plan(problem, network, disruption, plan));
      },
      WithoutGil());
}

}  // namespace irops::python
