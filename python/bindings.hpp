#pragma once

#include <pybind11/pybind11.h>
#include <pybind11/stl.h>
#include <pybind11/stl/filesystem.h>

#include <atomic>
#include <chrono>
#include <future>

#include "instances/read_options.hpp"

// The module irops._core. It is internal: the package in irops/ is what users call, and irops/_core.pyi has its types.

namespace irops::python {

namespace py = pybind11;

void bind_instances(py::module_& module);
void bind_node(py::module_& module);
void bind_own_problems(py::module_& module);
void bind_solving(py::module_& module);
void bind_learning(py::module_& module);
void bind_models(py::module_& module);

/// Runs `work` on another thread, with the GIL released. Meanwhile this thread runs signal handlers and calls `poll`.
/// If either raises, `interrupt` is set, and the exception goes on once `work` has returned.
template <typename Work, typename Poll>
void run_interruptibly(std::atomic<bool>& interrupt, const Work& work, const Poll& poll) {
  constexpr std::chrono::milliseconds kPollInterval{50};
  std::future<void> done = std::async(std::launch::async, work);
  try {
    for (bool finished = false; !finished;) {
      {
        const py::gil_scoped_release release;
        finished = done.wait_for(kPollInterval) == std::future_status::ready;
      }
      if (PyErr_CheckSignals() != 0) {
        throw py::error_already_set();
      }
      poll();
    }
  } catch (...) {
    interrupt = true;
    {
      const py::gil_scoped_release release;
      done.wait();
    }
    throw;
  }
  done.get();
}

}  // namespace irops::python
