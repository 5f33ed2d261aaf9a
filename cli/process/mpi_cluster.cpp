#include "cli/process/mpi_cluster.hpp"

#include <algorithm>
#include <array>
#include <cstdint>
#include <cstdlib>
#include <exception>
#include <thread>

#include "cli/parameters/parameter.hpp"

#ifdef IROPS_HAS_MPI
#include <mpi.h>
#endif

namespace irops::cli {
namespace {

/// Starting MPI takes a good part of a second, so a lone process does not.
bool launched_with_others() {
  constexpr std::array kSizeVariables{"OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"};
  return std::ranges::any_of(kSizeVariables, [](const char* name) {
    const char* const value = std::getenv(name);
    return value != nullptr && std::string_view(value) != "1";
  });
}

#ifdef IROPS_HAS_MPI

/// An error in an MPI call ends the job, so none is checked.
class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    if (provided < MPI_THREAD_SERIALIZED) {
      throw UsageError("this MPI does not allow threads; use one that does, such as Debian's Open MPI");
    }
  }
  MpiCluster(const MpiCluster&) = delete;
  MpiCluster& operator=(const MpiCluster&) = delete;

  ~MpiCluster() override {
    // A rank that fails leaves without this, so that the launcher ends the others and none waits for it.
    if (std::uncaught_exceptions() == 0) {
      MPI_Finalize();
    }
  }

  [[nodiscard]] int rank() const override { return rank_; }
  [[nodiscard]] int size() const override { return size_; }

  void send(int to, const std::string& message) override {
    MPI_Send(message.data(), static_cast<int>(message.size()), MPI_BYTE, to, 0, MPI_COMM_WORLD);
  }

  std::optional<std::pair<int, std::string>> poll() override {
    int arrived = 0;
    MPI_Status status;
    MPI_Iprobe(MPI_ANY_SOURCE, 0, MPI_COMM_WORLD, &arrived, &status);
    if (arrived == 0) {
      return std::nullopt;
    }
    int length = 0;
    MPI_Get_count(&status, MPI_BYTE, &length);
    std::string message(length, '\0');
    MPI_Recv(message.data(), length, MPI_BYTE, status.MPI_SOURCE, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
    return std::pair(status.MPI_SOURCE, std::move(message));
  }

  void broadcast(std::string& message) override {
    // A rank may wait long for the leader, and a blocking call would spin.
    std::uint64_t length = message.size();
    MPI_Request request{};
    MPI_Ibcast(&length, 1, MPI_UINT64_T, 0, MPI_COMM_WORLD, &request);
    for (int done = 0; MPI_Test(&request, &done, MPI_STATUS_IGNORE), done == 0;) {
      std::this_thread::sleep_for(std::chrono::milliseconds{1});
    }
    message.resize(length);
    MPI_Bcast(message.data(), static_cast<int>(length), MPI_BYTE, 0, MPI_COMM_WORLD);
  }

 private:
  int rank_ = 0;
  int size_ = 1;
};

#endif

}  // namespace

std::unique_ptr<Cluster> join_cluster() {
  if (!launched_with_others()) {
    return nullptr;
  }
#ifdef IROPS_HAS_MPI
  return std::make_unique<MpiCluster>();
#else
  throw UsageError("this irops was built without MPI; run one process, or install libopenmpi-dev and build it again");
#endif
}

}  // namespace irops::cli
