#pragma once

#include <atomic>
#include <exception>

#include "branching/plugins.hpp"
#include "python/bindings.hpp"

namespace irops::python {

/// Makes `function` the strategy's rule, unless it is None. What it raises goes to `failure`, and sets `interrupt`. All
/// have to outlast the search.
void use_python_rule(py::handle function, branching::Plugins& plugins, branching::Strategy& strategy,
                     std::atomic<bool>& interrupt, std::exception_ptr& failure);

}  // namespace irops::python
