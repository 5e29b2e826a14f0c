#pragma once
#include <cstddef>
#include <span>

#include "core/extent.h"

namespace tomomech {

/// Moves bytes between the ranks of one run. native/parallel/mpi implements it, as a module that the engine loads only
/// when it is one of several, so the engine itself needs no MPI. Every rank makes the same calls in the same order,
/// from its main thread.
class Transport {
 public:
  /// The items for or from each rank, one rank after another.
  struct Parcels {
    void* items;
    std::span<const Index> counts;
  };

  Transport() = default;
  Transport(const Transport&) = delete;
  Transport& operator=(const Transport&) = delete;
  virtual ~Transport() = default;

  [[nodiscard]] virtual int count() const = 0;
  [[nodiscard]] virtual int own() const = 0;

  /// Overwrites the bytes with those of rank 0.
  virtual void broadcast(std::span<std::byte> bytes) = 0;
  /// Fills `all` with the bytes of every rank, in their order.
  virtual void gather(std::span<const std::byte> own, void* all) = 0;
  /// Sends the bytes `step` ranks on around the ring, and replaces them by those that arrive.
  virtual void pass(int step, std::span<std::byte> bytes) = 0;
  virtual void exchange(Index itemBytes, const Parcels& sent, const Parcels& received) = 0;
};

/// The module's one entry. Deleting what it returns leaves the run in good order.
extern "C" Transport* tomomechOpenTransport();

}  // namespace tomomech
