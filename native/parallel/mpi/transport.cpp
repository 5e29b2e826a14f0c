// The only code that knows MPI. A call that fails ends the whole run, which is MPI's default.
#include "parallel/transport.h"

#include <mpi.h>

#include <stdexcept>
#include <utility>
#include <vector>

namespace tomomech {
namespace {

int counted(std::size_t count) {
  if (!std::in_range<int>(count)) throw std::length_error("a message is too long for MPI");
  return static_cast<int>(count);
}

struct Layout {
  std::vector<int> counts, starts;

  explicit Layout(const Transport::Parcels& parcels) {
    std::size_t start = 0;
    for (const Index count : parcels.counts) {
      counts.push_back(counted(count));
      starts.push_back(counted(start));
      start += count;
    }
  }
};

class MpiTransport final : public Transport {
 public:
  MpiTransport() {
    int provided = 0;
    MPI_Init_thread(nullptr, nullptr, MPI_THREAD_FUNNELED, &provided);
    MPI_Comm_size(MPI_COMM_WORLD, &count_);
    MPI_Comm_rank(MPI_COMM_WORLD, &own_);
  }
  ~MpiTransport() override { MPI_Finalize(); }

  [[nodiscard]] int count() const override { return count_; }
  [[nodiscard]] int own() const override { return own_; }

  void broadcast(std::span<std::byte> bytes) override {
    MPI_Bcast(bytes.data(), counted(bytes.size()), MPI_BYTE, 0, MPI_COMM_WORLD);
  }

  void gather(std::span<const std::byte> own, void* all) override {
    const int length = counted(own.size());
    MPI_Allgather(own.data(), length, MPI_BYTE, all, length, MPI_BYTE, MPI_COMM_WORLD);
  }

  void pass(int step, std::span<std::byte> bytes) override {
    MPI_Sendrecv_replace(bytes.data(), counted(bytes.size()), MPI_BYTE, (own_ + count_ + step) % count_, 0,
                         (own_ + count_ - step) % count_, 0, MPI_COMM_WORLD, MPI_STATUS_IGNORE);
  }

  void exchange(Index itemBytes, const Parcels& sent, const Parcels& received) override {
    const Layout out(sent);
    const Layout in(received);
    MPI_Datatype item{};
    MPI_Type_contiguous(counted(itemBytes), MPI_BYTE, &item);
    MPI_Type_commit(&item);
    MPI_Alltoallv(sent.items, out.counts.data(), out.starts.data(), item, received.items, in.counts.data(),
                  in.starts.data(), item, MPI_COMM_WORLD);
    MPI_Type_free(&item);
  }

 private:
  int count_ = 0, own_ = 0;
};

}  // namespace

extern "C" Transport* tomomechOpenTransport() { return new MpiTransport(); }

}  // namespace tomomech
