#include "instances/input_error.hpp"
#include "instances/system/cores.hpp"
#include "python/bindings.hpp"
#include "report/summary.hpp"

PYBIND11_MODULE(_core, module) {
  module.attr("version") = irops::version();
  module.def("default_threads", irops::default_threads);
  pybind11::register_exception<irops::InputError>(module, "InputError", PyExc_ValueError);
  pybind11::register_exception<irops::PinConflict>(module, "PinConflict", PyExc_ValueError);
  irops::python::bind_instances(module);
  irops::python::bind_models(module);
  irops::python::bind_node(module);
  irops::python::bind_own_problems(module);
  irops::python::bind_solving(module);
  irops::python::bind_learning(module);
}
