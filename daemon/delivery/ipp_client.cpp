#include "daemon/delivery/ipp_client.hpp"

#include <array>
#include "core/base/text.hpp"
#include "core/ipp/bytes.hpp"
#include "daemon/printers/job_ticket.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_name = 255;

std::string option_of(const PrinterUri& uri, const std::string& name) {
  return uri.options.contains(name) ? ascii_lower(uri.options.at(name)) : "";
}

int version_of(const PrinterUri& uri, int otherwise) {
  const std::string given = option_of(uri, "version");
  for (const int version : {10, 11, 20, 21, 22}) {
    if (given == std::to_string(version / 10) + "." + std::to_string(version % 10)) return version;
  }
  return otherwise;
}

void add_operation_text(ipp_t* request, ipp_tag_t tag, const char* name, const std::string& value) {
  ippAddString(request, IPP_TAG_OPERATION, tag, name, nullptr, value.c_str());
}

void ask_for_job_state(ipp_t* request) {
  constexpr std::array names{"job-id",
                             "job-name",
                             "job-state",
                             "job-state-reasons",
                             "job-state-message",
                             "job-impressions-completed"};
  ippAddStrings(request, IPP_TAG_OPERATION, IPP_TAG_KEYWORD, "requested-attributes", names.size(), nullptr,
                names.data());
}

JobReply decoded(std::string_view bytes) {
  auto reply = read_job_reply(bytes);
  if (!reply) throw NetworkError(NetworkError::Kind::broken, "gave a reply that is not well-formed IPP");
  return std::move(*reply);
}

}  // namespace

IppJobClient::IppJobClient(const PrinterAddress& address, const Ticket& ticket, KeepWaiting keep_waiting)
    : uri_(address.uri),
      ticket_(ticket),
      connection_(address, std::move(keep_waiting)),
      version_(version_of(uri_, ticket.ipp.version)) {}

std::string IppJobClient::job_name() const {
  return clean_text(ticket_.job.title, longest_name);
}

std::string IppJobClient::encode(int operation, int job, const AddAttributes& add) {
  const std::unique_ptr<ipp_t, decltype(&ippDelete)> request(ippNew(), ippDelete);
  ippSetOperation(request.get(), static_cast<ipp_op_t>(operation));
  ippSetRequestId(request.get(), ++request_id_);
  ippSetVersion(request.get(), version_ / 10, version_ % 10);
  add_operation_text(request.get(), IPP_TAG_CHARSET, "attributes-charset", "utf-8");
  add_operation_text(request.get(), IPP_TAG_LANGUAGE, "attributes-natural-language", "en");
  add_operation_text(request.get(), IPP_TAG_URI, "printer-uri", uri_.shown());
  if (job != 0) ippAddInteger(request.get(), IPP_TAG_OPERATION, IPP_TAG_INTEGER, "job-id", job);
  add_operation_text(request.get(), IPP_TAG_NAME, "requesting-user-name",
                     clean_text(ticket_.job.user, longest_name));
  if (add) add(request.get());
  return encode_ipp(request.get());
}

JobReply IppJobClient::ask(int operation, int job, const AddAttributes& add) {
  JobReply reply = decoded(connection_.exchange(encode(operation, job, add)));
  const bool too_new = reply.status == IPP_STATUS_ERROR_VERSION_NOT_SUPPORTED ||
                       (reply.status == IPP_STATUS_ERROR_BAD_REQUEST && version_ > 11 && request_id_ == 1);
  if (!too_new || version_ == 10) return reply;
  version_ = version_ > 11 ? 11 : 10;
  return ask(operation, job, add);
}

JobReply IppJobClient::create_job(const std::vector<PaperRun>& papers) {
  return ask(IPP_OP_CREATE_JOB, 0, [&](ipp_t* request) {
    add_operation_text(request, IPP_TAG_NAME, "job-name", job_name());
    add_job_attributes(request, ticket_, papers);
  });
}

JobReply IppJobClient::validate_job(const std::vector<PaperRun>& papers, const std::string& format) {
  return ask(IPP_OP_VALIDATE_JOB, 0, [&](ipp_t* request) {
    add_operation_text(request, IPP_TAG_NAME, "job-name", job_name());
    add_operation_text(request, IPP_TAG_MIMETYPE, "document-format", format);
    add_job_attributes(request, ticket_, papers);
  });
}

void IppJobClient::begin_document(int job, const std::vector<PaperRun>& papers, const std::string& format,
                                  std::optional<std::uint64_t> size) {
  std::string compression = option_of(uri_, "compression");
  if (compression == "true" || compression == "yes" || compression == "on") compression = "gzip";
  if (compression != "gzip" && compression != "deflate") compression.clear();
  const std::string request =
      encode(job != 0 ? IPP_OP_SEND_DOCUMENT : IPP_OP_PRINT_JOB, job, [&](ipp_t* message) {
        if (job == 0) add_operation_text(message, IPP_TAG_NAME, "job-name", job_name());
        if (!compression.empty()) add_operation_text(message, IPP_TAG_KEYWORD, "compression", compression);
        add_operation_text(message, IPP_TAG_MIMETYPE, "document-format", format);
        if (job == 0) return add_job_attributes(message, ticket_, papers);
        ippAddBoolean(message, IPP_TAG_OPERATION, "last-document", 1);
      });
  connection_.begin(request, size, compression);
}

JobReply IppJobClient::read_reply() {
  return decoded(connection_.read_reply());
}

JobReply IppJobClient::get_job(int job) {
  return ask(IPP_OP_GET_JOB_ATTRIBUTES, job, ask_for_job_state);
}

std::optional<std::vector<PrinterJob>> IppJobClient::get_jobs() {
  std::vector<PrinterJob> jobs;
  // In this order, a job that finishes between the two questions is in at least one of the lists.
  for (const char* which : {"not-completed", "completed"}) {
    const JobReply reply = ask(IPP_OP_GET_JOBS, 0, [&](ipp_t* request) {
      add_operation_text(request, IPP_TAG_KEYWORD, "which-jobs", which);
      ask_for_job_state(request);
    });
    if (!reply.ok()) return std::nullopt;
    for (const PrinterJob& job : reply.jobs) {
      std::erase_if(jobs, [&](const PrinterJob& listed) { return listed.id == job.id; });
      jobs.push_back(job);
    }
  }
  return jobs;
}

JobReply IppJobClient::get_printer_state() {
  return ask(IPP_OP_GET_PRINTER_ATTRIBUTES, 0, [](ipp_t* request) {
    add_operation_text(request, IPP_TAG_KEYWORD, "requested-attributes", "printer-state-reasons");
  });
}

JobReply IppJobClient::cancel_job(int job) {
  return ask(IPP_OP_CANCEL_JOB, job, {});
}

}  // namespace quire
