// The members of IppLink that send a job.

#include "daemon/delivery/ipp_link.hpp"

#include <cups/ipp.h>
#include <fcntl.h>
#include <fmt/core.h>
#include <poll.h>
#include <unistd.h>
#include <algorithm>
#include "core/base/text.hpp"

namespace quire {
namespace {

using namespace std::chrono_literals;

/// A printer may have to wake up before it answers the first request.
constexpr std::chrono::seconds time_to_accept{60};

}  // namespace

IppLink::IppLink(const LinkContext& context)
    : PrinterLink(context),
      client_({uri_,
               {context.destination.device.authority, context.destination.certificates},
               context.observer.debug},
              context.plan.ticket, [this] { return keep_waiting(); }),
      block_(256 << 10, '\0') {}

bool IppLink::keep_waiting() {
  if (deadline_ && instant_now() >= *deadline_) return false;
  if (withdrawing_) return true;
  if (const int socket = client_.connection().socket(); stage_ == Stage::sending && socket >= 0) {
    const std::uint64_t waiting = unacknowledged_bytes(socket);
    watch_for_stall(written_ - std::min(written_, waiting), waiting > 0);
  }
  // A job whose upload has broken off still gets its end banner. A cancelled one is cancelled at the printer.
  return may_go_on(context_.steering.latest_order() == ChainControl::Order::upload_broken);
}

Failure IppLink::failure_for(const NetworkError& error) const {
  if (error.kind() != NetworkError::Kind::login) return unavailable(error.what());
  return {Fault::printer, Recovery::hold, about_printer(error.what()), "cups-held-for-authentication"};
}

void IppLink::check_reply(const JobReply& reply) {
  if (!reply.ok()) {
    const Failure refusal = refusal_of(reply, context_.destination.device.identity);
    // A printer that fails for reasons of its own may have printed the first pages of a stream.
    if (reply.status < IPP_STATUS_ERROR_INTERNAL || reply.status == IPP_STATUS_ERROR_BUSY ||
        reply.status == IPP_STATUS_ERROR_NOT_ACCEPTING_JOBS)
      fate_ = PartFate::not_printed;
    if (refuses_language(reply)) throw LanguageRefused(refusal);
    throw Failure(refusal);
  }
  if (reply.unsupported.empty()) return;
  const Layout& layout = context_.plan.ticket.layout;
  if (layout.imposition != Imposition::none && layout.two_sided() &&
      std::count(reply.unsupported.begin(), reply.unsupported.end(), "sides") > 0)
    throw Failure(reason::unsupported, about_printer("cannot print this job on both sides"));
  warnings_.push_back(about_printer("has ignored " + join(reply.unsupported, ", ")));
}

/// Print-Job gives no id until the document has gone. So the printer's jobs are noted first, by which ours
/// can be told if the reply is lost. Validate-Job brings out a refusal or a login before the document is
/// spent.
void IppLink::prepare_print_job() {
  const JobReply validated = client_.validate_job(papers_, context_.plan.content_type);
  if (validated.status != IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED &&
      validated.status != IPP_STATUS_ERROR_BAD_REQUEST)
    check_reply(validated);
  try {
    const auto jobs = client_.get_jobs();
    if (!jobs) return;
    int highest = 0;
    for (const PrinterJob& job : *jobs) highest = std::max(highest, job.id);
    transmission_.last_job_before = highest;
  } catch (const NetworkError& error) {
    context_.observer.debug.write(about_printer(fmt::format("does not list its jobs: it {}", error.what())));
  }
}

void IppLink::begin(std::optional<std::uint64_t> size) {
  try {
    allow(time_to_accept);
    const auto created = client_.has_create_job() ? std::optional(client_.create_job(papers_)) : std::nullopt;
    if (created && created->status != IPP_STATUS_ERROR_OPERATION_NOT_SUPPORTED) {
      if (created->ok() && !created->jobs.empty()) transmission_.printer_job = created->jobs.front().id;
      check_reply(*created);
    }
    if (transmission_.printer_job == 0) prepare_print_job();
    if (transmission_.can_be_traced()) transmission_.ticket = context_.job_ticket;
    context_.observer.starting(transmission_);
    deadline_.reset();
    client_.begin_document(transmission_.printer_job, papers_, context_.plan.content_type, size);
  } catch (const NetworkError& error) {
    throw failure_for(error);
  }
  stage_ = Stage::sending;
  fate_ = PartFate::maybe_printed;
}

void IppLink::write(std::string_view bytes) {
  try {
    heed_stop(context_.steering.latest_order() == ChainControl::Order::upload_broken);
    client_.connection().write(bytes);
    written_ += bytes.size();
    counter_.bytes_taken(written_ - std::min(written_, unacknowledged_bytes(client_.connection().socket())));
    show_delay(std::nullopt);
  } catch (const NetworkError& error) {
    // A printer that refuses a document often says so and hangs up without reading the rest.
    allow(1s);
    try {
      check_reply(client_.read_reply());
    } catch (const NetworkError& unread) {
      if (unread.kind() == NetworkError::Kind::login) throw failure_for(unread);
    }
    throw failure_for(error);
  }
}

int IppLink::open() {
  stream_ = make_pipe();
  fcntl(stream_.read.get(), F_SETFL, O_NONBLOCK);
  stage_ = Stage::opened;
  return stream_.write.get();
}

void IppLink::paper_starts(const PaperRun& run) {
  if (papers_.empty()) papers_.push_back(run);
}

bool IppLink::relay_some() {
  const ssize_t count = read(stream_.read.get(), block_.data(), block_.size());
  if (count > 0) write({block_.data(), static_cast<std::size_t>(count)});
  return count > 0;
}

void IppLink::advance() {
  if (stage_ == Stage::opened) {
    // The filter has named its paper before it wrote its first byte. That line is read in the next round.
    stage_ = Stage::about_to_send;
    return;
  }
  if (stage_ == Stage::about_to_send) begin(std::nullopt);
  if (stage_ == Stage::sending) relay_some();
}

void IppLink::watch(EventWaiter& waiter) const {
  waiter.readable(stream_.read.get());
}

void IppLink::send_file(const std::filesystem::path& file, const std::vector<PaperRun>& papers) {
  const Descriptor source = Descriptor::open(file, O_RDONLY);
  const std::uint64_t size = file_size(source.get());
  const Ticket& ticket = context_.plan.ticket;
  if (ticket.output.language == Language::pdf && ticket.raster_fallback && ticket.ipp.largest_pdf > 0 &&
      size > ticket.ipp.largest_pdf) {
    throw LanguageRefused(Failure(
        reason::unprintable,
        about_printer(fmt::format("takes no PDF of more than {} KiB", ticket.ipp.largest_pdf >> 10))));
  }
  papers_ = papers;
  begin(size);
  while (const std::size_t count = read_some(source.get(), block_)) write({block_.data(), count});
}

void IppLink::end_document() {
  if (stage_ == Stage::idle) throw Failure("The filters wrote nothing to print.");
  if (stage_ != Stage::sending) begin(std::nullopt);
  while (stream_.read && relay_some()) {
  }
  try {
    client_.connection().end();
  } catch (const NetworkError& error) {
    throw failure_for(error);
  }
  // From here on the printer may have all of it, so nothing is sent again unless it says that it has not.
  transmission_.whole = true;
  context_.observer.sent(transmission_.printer_job);
  std::optional<JobReply> reply;
  try {
    reply = client_.read_reply();
  } catch (const NetworkError& error) {
    if (error.kind() != NetworkError::Kind::broken) {
      fate_ = PartFate::not_printed;
      throw failure_for(error);
    }
    trouble_ = error.what();
  }
  if (reply && reply->status == IPP_STATUS_ERROR_INTERNAL) {
    trouble_ = "replied " + reply->cause();
  } else if (reply) {
    if (reply->ok() && !reply->jobs.empty() && transmission_.printer_job == 0) {
      transmission_.printer_job = reply->jobs.front().id;
      context_.observer.sent(transmission_.printer_job);
    }
    check_reply(*reply);
    accepted_ = true;
  }
  stage_ = Stage::sent;
  fate_ = PartFate::at_printer;
}

void IppLink::adopt(const Transmission& transmission) {
  transmission_ = transmission;
  counter_.resume_from(transmission.given);
  stage_ = Stage::sent;
  fate_ = PartFate::at_printer;
}

void IppLink::finish(const Counts& total) {
  if (stage_ != Stage::sent) end_document();
  // The banner that closes a stopped job is not waited for.
  const bool hurried =
      context_.steering.stopped() && context_.steering.order() != ChainControl::Order::requeue;
  if (accepted_ && (hurried || !confirms())) {
    counter_.all_taken(total);
    stage_ = Stage::over;
    return;
  }
  try {
    follow(total);
  } catch (const Failure& failure) {
    const bool canceled_here = failure.problem().canceled && stage_ == Stage::sent;
    if (canceled_here && accepted_) counter_.all_taken(total);
    throw;
  }
}

void IppLink::withdraw() {
  const ChainControl::Order order = context_.steering.latest_order();
  const bool ends_job = order == ChainControl::Order::cancel || order == ChainControl::Order::upload_broken;
  // A job that the printer has whole is left to print through a restart, and is asked about afterwards.
  const bool left_to_print = stage_ == Stage::sent && !ends_job;
  client_.connection().abort();
  if (transmission_.printer_job == 0 || stage_ == Stage::over || left_to_print) return;
  withdrawing_ = true;
  allow(1500ms);
  try {
    const JobReply reply = client_.cancel_job(transmission_.printer_job);
    if (!reply.ok() && stage_ == Stage::sent)
      warnings_.push_back(about_printer("did not cancel the job: " + reply.cause()));
  } catch (const std::exception& error) {
    if (stage_ == Stage::sent)
      warnings_.push_back(about_printer(fmt::format("was not told to cancel the job: it {}", error.what())));
  }
  stage_ = Stage::over;
}

}  // namespace quire
