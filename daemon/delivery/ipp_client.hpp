#pragma once

#include <functional>
#include <memory>

#include "core/ipp/bytes.hpp"
#include "core/ticket/report.hpp"
#include "core/ticket/ticket.hpp"
#include "daemon/printers/ipp_connection.hpp"
#include "daemon/printers/job_reply.hpp"

namespace quire {

/// The IPP operations on one job at one printer. The members block, and throw a NetworkError.
class IppJobClient {
 public:
  /// The ticket must outlive this.
  IppJobClient(const PrinterAddress& address, const Ticket& ticket, KeepWaiting keep_waiting);

  /// Whether the job is to go by Create-Job and Send-Document, and not by Print-Job.
  [[nodiscard]] bool has_create_job() const { return ticket_.ipp.create_job && version_ > 10; }
  /// The title as the printer is told it.
  [[nodiscard]] std::string job_name() const;

  JobReply create_job(const std::vector<PaperRun>& papers);
  JobReply validate_job(const std::vector<PaperRun>& papers, const std::string& format);
  /// Starts a Send-Document, or a Print-Job if `job` is 0. The document follows through `connection`.
  void begin_document(int job, const std::vector<PaperRun>& papers, const std::string& format,
                      std::optional<std::uint64_t> size);
  JobReply read_reply();

  JobReply get_job(int job);
  /// The printer's unfinished and finished jobs, or nothing if it will not list them.
  std::optional<std::vector<PrinterJob>> get_jobs();
  JobReply get_printer_state();
  JobReply cancel_job(int job);

  IppConnection& connection() { return connection_; }

 private:
  using AddAttributes = std::function<void(ipp_t*)>;

  [[nodiscard]] std::string encode(int operation, int job, const AddAttributes& add);
  JobReply ask(int operation, int job, const AddAttributes& add);

  PrinterUri uri_;
  const Ticket& ticket_;
  IppConnection connection_;
  int version_;
  int request_id_ = 0;
};

}  // namespace quire
