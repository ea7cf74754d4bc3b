#pragma once

#include "daemon/service/dispatcher.hpp"
#include "scheduler/state/digest.hpp"

namespace quire {

/// One document on its way into the spool. Its members throw a Refusal when it can go no further.
class Upload {
 public:
  Upload(Ledger& ledger, Dispatcher& dispatcher, const ServerLimits& limits, Job& job, bool last);

  void write(std::string_view bytes);
  /// Starts to move what has come onto the disk. This and `sync` block, and may run on any thread.
  void write_out() const;
  /// Makes the file durable.
  void sync() const;
  /// After `sync`: makes the document part of the job, durably.
  void finish();
  /// Ends the job, unless it has ended.
  void abort(std::string_view reason, const std::string& message);

 private:
  Job& job();
  void consider_streaming(std::string_view bytes);

  Ledger& ledger_;
  Dispatcher& dispatcher_;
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
