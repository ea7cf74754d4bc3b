#pragma once

#include "daemon/chain/pipeline.hpp"
#include "daemon/chain/run.hpp"

namespace quire {

/// What every way of running a job shares: its documents, its orders, its private folder and its result.
class JobRun {
 public:
  JobRun(const ChainJob& chain_job, ChainControl& control, const ChainObserver& chain_observer);

  /// Waits until the documents' formats can be told. Returns whether all are raster.
  bool await_formats();
  /// Waits for the rest of the upload, unless one pass of the filters can take it as it comes.
  void await_documents(bool one_pass);

  /// Runs Quire's filters and then the driver's.
  PipelineEnd produce(const ChainPlan& plan, Outlet& outlet);
  /// Takes the report, and throws the failure if there is one.
  void settle(const PipelineEnd& end);

  /// A folder that no filter can write.
  const std::filesystem::path& folder();

  const ChainJob& job;
  const ChainObserver& observer;
  Steering steering;
  FileGrants grants;
  ChainResult result;

 private:
  std::optional<ScratchFolder> folder_;
  bool interpreted_ = false;
};

/// Sends a job to a network printer, part by part. Throws a Failure unless all of it printed.
void send_parts(JobRun& run, const Device& device);

}  // namespace quire
