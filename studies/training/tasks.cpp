#include "studies/training/tasks.hpp"

#include <future>
#include <mutex>
#include <thread>

#include "instances/system/cores.hpp"
#include "learning/trees/payload.hpp"
#include "studies/training/cluster.hpp"

namespace irops {
namespace {

/// Waiting in MPI would spin, and take a core from the tasks.
constexpr std::chrono::milliseconds kPollPause{5};
constexpr int kNoTask = -1;

/// A worker hands in a task, or none at first, and gets the next.
using Exchange = std::function<int(int finished, std::string result)>;

/// What a follower's thread sends the leader. An empty message says that all its threads are done.
struct HandIn {
  int finished = kNoTask;
  std::string result;
};

template <typename Archive, learning::OneOf<HandIn> Value>
void transfer_fields(Archive& archive, Value& value) {
  archive(value.finished, value.result);
}

/// Threads that take tasks until none is left, or until one of them fails.
class Workers {
 public:
  Workers(int threads, const TaskRunner::Task& task, const Exchange& exchange, const std::atomic<bool>* interrupt) {
    for (int thread = 0; thread < threads; ++thread) {
      running_.push_back(std::async(std::launch::async, [this, &task, exchange, interrupt] {
        unbind_this_thread();
        try {
          for (int index = exchange(kNoTask, {}); index != kNoTask && !stop_;) {
            std::string result = task(index);
            if (interrupt != nullptr && *interrupt) {
              throw LearningInterrupted();  // The task was cut short, so its result is not kept.
            }
            index = exchange(index, std::move(result));
          }
        } catch (...) {
          stop_ = true;
          throw;
        }
      }));
    }
  }
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  ~Workers() { stop_ = true; }

  /// Throws what a thread has thrown.
  [[nodiscard]] bool done() {
    while (!running_.empty() && running_.back().wait_for(std::chrono::seconds{0}) == std::future_status::ready) {
      running_.back().get();
      running_.pop_back();
    }
    return running_.empty();
  }

 private:
  std::atomic<bool> stop_ = false;
  std::vector<std::future<void>> running_;
};

/// The leader's record of one stage.
class Stage {
 public:
  Stage(const WorkFolder& folder, const std::string& name, const std::vector<std::string>& keys,
        const TaskRunner::Fits& fits)
      : folder_(folder), name_(name), keys_(keys), results_(keys.size()) {
    for (int index = static_cast<int>(keys.size()) - 1; index >= 0; --index) {
      const auto fits_task = [&](std::string_view result) { return fits && fits(index, result); };
      if (std::optional<std::string> result = folder.find(name, keys[index], fits_task)) {
        results_[index] = std::move(*result);
        ++resumed_;
      } else {
        waiting_.push_back(index);
      }
    }
  }

  int exchange(int finished, std::string result) {
    const std::scoped_lock lock(mutex_);
    if (finished != kNoTask) {
      folder_.store(name_, keys_[finished], result);
      results_[finished] = std::move(result);
      ++finished_;
    }
    if (waiting_.empty()) {
      return kNoTask;
    }
    const int next = waiting_.back();
    waiting_.pop_back();
    return next;
  }

  [[nodiscard]] LearnProgress progress() const {
    LearnProgress progress{name_, resumed_ + finished_, static_cast<int>(keys_.size()), resumed_};
    if (const int timed = progress.done - resumed_; timed > 0) {
      const std::chrono::duration<double> spent = std::chrono::steady_clock::now() - started_;
      progress.seconds_left = spent.count() / timed * (progress.total - progress.done);
    }
    return progress;
  }

  [[nodiscard]] std::vector<std::string> take_results() { return std::move(results_); }

 private:
  const WorkFolder& folder_;
  const std::string& name_;
  const std::vector<std::string>& keys_;
  std::chrono::steady_clock::time_point started_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::vector<std::string> results_;
  std::vector<int> waiting_;
  int resumed_ = 0;
  std::atomic<int> finished_ = 0;
};

}  // namespace

TaskRunner::TaskRunner(const LearnOptions& options)
    : options_(options), threads_(options.threads > 0 ? options.threads : default_threads()) {
  if (options.cluster == nullptr || options.cluster->rank() == 0) {
    folder_.emplace(options.work);
  }
}

std::vector<std::string> TaskRunner::run(const std::string& stage, const std::vector<std::string>& keys,
                                         const Task& task, const Fits& fits) const {
  if (options_.cluster == nullptr) {
    return lead(stage, keys, task, fits);
  }
  const std::string own_keys = fingerprint(learning::encode(keys));
  std::string leaders_keys = own_keys;
  options_.cluster->broadcast(leaders_keys);
  if (leaders_keys != own_keys) {
    throw std::invalid_argument("the ranks differ in their input or options; give each the same files and irops");
  }
  std::vector<std::string> results(keys.size());
  if (folder_) {
    results = lead(stage, keys, task, fits);
  } else {
    follow(task);
  }
  for (std::string& result : results) {
    options_.cluster->broadcast(result);
  }
  return results;
}

std::vector<std::string> TaskRunner::lead(const std::string& stage, const std::vector<std::string>& keys,
                                          const Task& task, const Fits& fits) const {
  Stage record(*folder_, stage, keys, fits);
  int reported = -1;
  const auto report = [&] {
    if (const LearnProgress progress = record.progress();
        std::exchange(reported, progress.done) != progress.done && options_.on_progress) {
      options_.on_progress(progress);
    }
  };
  report();
  Workers workers(
      threads_, task, [&](int finished, std::string result) { return record.exchange(finished, std::move(result)); },
      options_.interrupt);
  for (int followers = options_.cluster != nullptr ? options_.cluster->size() - 1 : 0;
       !workers.done() || followers > 0;) {
    const auto message = followers > 0 ? options_.cluster->poll() : std::nullopt;
    if (!message) {
      std::this_thread::sleep_for(kPollPause);
    } else if (message->second.empty()) {
      --followers;
    } else {
      auto [finished, result] = learning::decode<HandIn>(message->second, "a rank's message");
      options_.cluster->send(message->first, std::to_string(record.exchange(finished, std::move(result))));
    }
    report();
  }
  report();
  return record.take_results();
}

void TaskRunner::follow(const Task& task) const {
  Cluster& cluster = *options_.cluster;
  std::mutex mutex;
  const auto ask_leader = [&](int finished, std::string result) {
    const std::scoped_lock lock(mutex);
    cluster.send(0, learning::encode(HandIn{finished, std::move(result)}));
    auto answer = cluster.poll();
    for (; !answer; answer = cluster.poll()) {
      std::this_thread::sleep_for(kPollPause);
    }
    return std::stoi(answer->second);
  };
  for (Workers workers(threads_, task, ask_leader, options_.interrupt); !workers.done();) {
    std::this_thread::sleep_for(kPollPause);
  }
  cluster.send(0, "");
}

}  // namespace irops
