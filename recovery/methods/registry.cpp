#include "recovery/methods/registry.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <stdexcept>

namespace irops {

// Each has a file of its own.
Method db_stats_method();
Method exact_method(Problem problem);
Method freq_method();
Method mts_method(Problem problem);
Method reduced_method();
Method refined_method();
Method sequential_method();
Method swap_method(Problem problem);

std::vector<Method> methods_for(Problem problem) {
  if (problem == Problem::crew) {
    return {joint_method(),     reduced_method(),    swap_method(problem), freq_method(),
            ml_method(problem), mts_method(problem), exact_method(problem)};
  }
  Method usual = refined_method();
  usual.honours_details = true;
  return {usual,
          staged_method(),
          sequential_method(),
          swap_method(problem),
          db_stats_method(),
          ml_method(problem),
          mts_method(problem),
          exact_method(problem)};
}

Method method_named(Problem problem, std::string_view name) {
  std::vector<std::string_view> names;
  for (const Method& method : methods_for(problem)) {
    if (name.empty() || name == method.name) {
      return method;
    }
    names.push_back(method.name);
  }
  throw std::invalid_argument(
      fmt::format("\"{}\" is not a method for this problem; expected one of: {}", name, fmt::join(names, ", ")));
}

}  // namespace irops
