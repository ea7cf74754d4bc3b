#pragma once

#include <optional>
#include <string>
#include "core/system/descriptor.hpp"
#include "daemon/service/spooler.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {

/// One document on its way into the spool. Its members throw a Refusal when it can go no further.
class Upload {
 public:
  /// The job must be receiving.
  Upload(Spooler& spooler, const Job& job, bool last);

  void write(std::string_view bytes);
  /// Starts to move what has come onto the disk. This and `sync` block, and may run on any thread.
  void write_out() const;
  void sync() const;
  /// Makes the document part of the job, after `sync`.
  void finish();
  /// Removes what has come, unless a chain is reading it.
  void discard();

 private:
  const Job& job();
  void consider_streaming(std::string_view bytes);

  Spooler& spooler_;
  ServerLimits limits_;
  JobId id_;
  bool last_;
  std::uint64_t earlier_bytes_;
  std::filesystem::path path_;
  Descriptor file_;
  Digest digest_;
  std::uint64_t size_ = 0;
  std::uint64_t next_space_check_ = 0;
  /// The first bytes, for as long as the format is in doubt and matters.
  std::optional<std::string> head_;
};

/// Throws a Refusal if a job of `bytes` would be too large.
void demand_size(std::uint64_t bytes, const ServerLimits& limits);
/// Throws a Refusal if `bytes` more would leave the spool's disk with too little room.
void demand_space(const Spool& spool, std::uint64_t bytes, const ServerLimits& limits);

}  // namespace quire
