#pragma once

#include "core/policy/document_format.hpp"
#include "daemon/chain/pipeline.hpp"
#include "daemon/chain/run.hpp"

namespace quire {

/// Tells a file's format from as much of it as has arrived.
Recognised recognise_document(const std::filesystem::path& document);

/// What every way of running a job shares: its documents, its orders, its private folder and its result.
class JobRun {
 public:
  JobRun(const ChainJob& chain_job, ChainControl& control, const ChainObserver& chain_observer);

  /// Waits until the documents' formats can be told. Returns whether all are raster.
  bool await_formats();
  /// Waits for the rest of the upload, unless one pass of the filters can take it as it comes.
  void await_documents(bool one_pass);

  /// Waits for the documents, and plans the job as one run of the filters.
  ChainPlan plan_whole();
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
  bool only_pdf_ = true;
};

/// Calls `work` with a new run, and turns whatever it throws into the result's problem.
ChainResult run_guarded(const ChainJob& job, ChainControl& control, const ChainObserver& observer,
                        const std::function<void(JobRun&)>& work);

}  // namespace quire
