#pragma once

#include <omp.h>

#include <exception>

namespace irops::branching {

/// Calls body(index, thread) for every index below `count`, and throws on the calling thread what any call threw.
/// For repeatable results, the body writes only to its own index's slot.
template <typename Body>
void parallel_for(int count, int threads, const Body& body, int chunk = 1) {
  if (threads <= 1 || count <= chunk) {
    for (int item = 0; item < count; ++item) {
      body(item, 0);
    }
    return;
  }
  std::exception_ptr failure;
#pragma omp parallel for num_threads(threads) schedule(dynamic, chunk)
  for (int item = 0; item < count; ++item) {
    try {
      body(item, omp_get_thread_num());
    } catch (...) {
#pragma omp critical(irops_parallel_failure)
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

/// Calls body(thread) for each of `threads` threads. A thread gets the same number every time, and so finds its own
/// data in its cache.
template <typename Body>
void on_each_thread(int threads, const Body& body) {
  std::exception_ptr failure;
#pragma omp parallel for num_threads(threads) schedule(static, 1)
  for (int thread = 0; thread < threads; ++thread) {
    try {
      body(thread);
    } catch (...) {
#pragma omp critical(irops_parallel_failure)
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace irops::branching
