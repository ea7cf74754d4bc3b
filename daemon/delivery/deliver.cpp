#include "daemon/delivery/deliver.hpp"

#include "daemon/delivery/folder_file.hpp"
#include "daemon/delivery/parts.hpp"

namespace quire {
namespace {

void store_in_folder(JobRun& run, const std::filesystem::path& folder, const DeliveryObserver& observer) {
  run.grants.hidden.push_back(folder);
  const ChainPlan plan = run.plan_whole();
  FolderFile file(folder, plan.ticket.job, plan.extension);
  PlainOutlet outlet(file.fd());
  const PipelineEnd end = run.produce(plan, outlet);
  if (end.whole) {
    if (file_size(file.fd()) == 0) throw Failure("The filters wrote nothing to print.");
    observer.starting({});
    file.publish();
    observer.given(end.report.counts);
  }
  run.settle(end);
}

}  // namespace

DeliveryResult deliver(const ChainJob& job, const Destination& destination, ChainControl& control,
                       const DeliveryObserver& observer) {
  DeliveryResult result;
  // It stays so until the printer has been asked, whatever goes wrong before that.
  if (destination.in_transit) result.fate = PartFate::at_printer;
  result.chain = run_guarded(job, control, {observer.composed, observer.debug}, [&](JobRun& run) {
    if (destination.device.transport == Transport::dir)
      return store_in_folder(run, destination.device.folder, observer);
    send_parts(run, destination, observer, result);
  });
  return result;
}

}  // namespace quire
