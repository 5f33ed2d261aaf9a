#include "cli/process/mpi_cluster.hpp"

#include <fmt/format.h>

#include <cstdint>
#include <exception>
#include <thread>

#include "cli/process/launcher.hpp"
#include "cli/process/usage_error.hpp"

#ifdef IROPS_HAS_MPI
#include <mpi.h>
#endif

namespace irops::cli {
namespace {

#ifdef IROPS_HAS_MPI

/// An error in an MPI call ends the job, so none is checked.
class MpiCluster final : public Cluster {
 public:
  MpiCluster() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_SERIALIZED, &provided);
    MPI_Comm_rank(MPI_COMM_WORLD, &rank_);
    MPI_Comm_size(MPI_COMM_WORLD, &size_);
    if (size_ == 1) {
      // Each would do all the work, and write the same files.
      MPI_Finalize();
      throw UsageError(fmt::format(
          "the launcher started {} processes, but MPI sees this one alone; use the mpirun of the MPI that irops was "
          "built with, or srun --mpi=pmix",
          launched_ranks()));
    }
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
  // Starting MPI takes a good part of a second, so a lone process does not.
  if (launched_ranks() == 1) {
    return nullptr;
  }
#ifdef IROPS_HAS_MPI
  return std::make_unique<MpiCluster>();
#else
  throw UsageError("this irops was built without MPI; run one process, or install libopenmpi-dev and build it again");
#endif
}

}  // namespace irops::cli
