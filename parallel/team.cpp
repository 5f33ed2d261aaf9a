#include "parallel/team.hpp"

#include <omp.h>

#include <atomic>
#include <chrono>
#include <condition_variable>
#include <cstdint>
#include <exception>
#include <mutex>
#include <thread>
#include <utility>
#include <vector>

namespace irops::parallel {
namespace {

/// Most waits are between two halves of an iteration, and end sooner than a sleeping thread could be woken.
constexpr std::chrono::microseconds kLongestSpin{150};
constexpr int kChecksBetweenYields = 256;
constexpr int kCacheLine = 64;

/// Where threads wait for a condition on atomics.
class Signal {
 public:
  template <typename Condition>
  void wait(const Condition& holds) {
    for (const auto start = std::chrono::steady_clock::now(); std::chrono::steady_clock::now() - start < kLongestSpin;
         std::this_thread::yield()) {
      for (int check = 0; check < kChecksBetweenYields; ++check) {
        if (holds()) {
          return;
        }
#ifdef __x86_64__
        __builtin_ia32_pause();
#endif
      }
    }
    std::unique_lock lock(mutex_);
    ++sleepers_;
    changed_.wait(lock, holds);
    --sleepers_;
  }

  /// Call it after the change.
  void notify() {
    if (sleepers_ > 0) {
      mutex_.lock();
      mutex_.unlock();
      changed_.notify_all();
    }
  }

 private:
  std::atomic<int> sleepers_{0};
  std::mutex mutex_;
  std::condition_variable changed_;
};

/// OpenMP starts and places the threads. Its own loops are not used, as they end with a barrier at which every thread
/// spins for milliseconds.
class Team {
 public:
  explicit Team(int size) : turns_(size) {}

  [[nodiscard]] int size() const { return static_cast<int>(turns_.size()); }
  [[nodiscard]] bool busy() const { return busy_; }

  void lead(int count, int threads, const std::function<void(int, int)>& body) {
    busy_ = true;
    count_ = count;
    threads_ = std::min(threads, size());
    body_ = &body;
    for (Turn& turn : turns_) {
      turn.next.store(0, std::memory_order_relaxed);
    }
    ++loop_;
    started_.notify();
    take_chunks(0);
    ++loop_;
    finished_.wait([&] { return helping_ == 0; });
    busy_ = false;
    if (failure_) {
      std::rethrow_exception(std::exchange(failure_, nullptr));
    }
  }

  void help(int thread) {
    for (std::uint64_t last = 0; !dismissed_;) {
      std::uint64_t loop = 0;
      started_.wait([&] {
        loop = loop_;
        return (loop != last && loop % 2 == 1) || dismissed_;
      });
      last = loop;
      ++helping_;
      if (loop % 2 == 1 && loop_ == loop && thread < threads_) {
        take_chunks(thread);
      }
      --helping_;
      finished_.notify();
    }
  }

  void dismiss() {
    dismissed_ = true;
    started_.notify();
  }

 private:
  struct alignas(kCacheLine) Turn {
    std::atomic<int> next{0};
  };

  /// Chunks are dealt out in turn. A thread that is through with its own takes the others'.
  void take_chunks(int thread) {
    for (int other = 0; other < threads_; ++other) {
      const int owner = (thread + other) % threads_;
      for (int chunk = 0; (chunk = turns_[owner].next++ * threads_ + owner) < count_;) {
        try {
          (*body_)(chunk, thread);
        } catch (...) {
          const std::scoped_lock lock(failure_mutex_);
          failure_ = std::current_exception();
        }
      }
    }
  }

  alignas(kCacheLine) std::atomic<std::uint64_t> loop_{0};  ///< Odd while a loop is open to helpers.
  std::atomic<int> helping_{0};
  std::atomic<bool> dismissed_{false};
  int count_ = 0;
  int threads_ = 0;
  const std::function<void(int, int)>* body_ = nullptr;
  std::vector<Turn> turns_;
  std::exception_ptr failure_;
  std::mutex failure_mutex_;
  Signal started_;
  Signal finished_;
  bool busy_ = false;
};

/// The team that this thread leads, for as long as `with_team` runs.
Team*& own_team() {
  thread_local Team* team = nullptr;
  return team;
}

}  // namespace

void with_team(int threads, const std::function<void()>& work) {
  if (threads <= 1 || omp_in_parallel() != 0) {
    work();
    return;
  }
  Team team(threads);
  std::exception_ptr failure;
#pragma omp parallel num_threads(threads)
  if (const int thread = omp_get_thread_num(); thread > 0) {
    team.help(thread);
  } else {
    Team* const outer = std::exchange(own_team(), &team);
    try {
      work();
    } catch (...) {
      failure = std::current_exception();
    }
    own_team() = outer;
    team.dismiss();
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

int idle_threads() {
  return own_team() == nullptr || own_team()->busy() ? 1 : own_team()->size();
}

void share_out(int count, int threads, const std::function<void(int, int)>& body) {
  const auto run = [&] {
    if (Team* const team = own_team(); team != nullptr && !team->busy()) {
      team->lead(count, threads, body);
      return;
    }
    for (int chunk = 0; chunk < count; ++chunk) {
      body(chunk, 0);
    }
  };
  if (own_team() != nullptr) {
    run();
  } else {
    with_team(threads, run);
  }
}

}  // namespace irops::parallel
