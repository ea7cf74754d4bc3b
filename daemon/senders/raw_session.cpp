#include "daemon/senders/formats/raw_stream.hpp"
#include "daemon/senders/session.hpp"

namespace quire {
namespace {

Task<> receive_into(SenderSession& session, RawStream& stream) {
  const std::string_view bytes = co_await session.receive();
  stream.add(bytes);
  if (!bytes.empty()) co_return;
  // Some senders never close the connection, and count on the printer's timeout to end their job.
  if (!stream.job_is_over() && !session.socket.ended() &&
      !(session.socket.timed_out() && stream.looks_finished()))
    throw SenderGone("The connection broke or stalled before the job had ended.");
  stream.end();
}

class RawDocument final : public Body {
 public:
  RawDocument(SenderSession& session, RawStream& stream) : session_(session), stream_(stream) {}

  Task<std::string_view> read() override {
    was_read = true;
    for (piece_ = stream_.take(); piece_.empty() && !stream_.job_is_over(); piece_ = stream_.take())
      co_await receive_into(session_, stream_);
    co_return piece_;
  }

  bool was_read = false;

 private:
  SenderSession& session_;
  RawStream& stream_;
  std::string piece_;
};

Task<> take_raw_job(SenderSession& session, RawStream& stream, const std::string& queue) {
  const Caller caller = co_await session.gate.by_claim(session.peer, stream.user());
  const JobRequest request{queue, stream.title()};
  RawDocument document(session, stream);
  try {
    const Resolution vetted = session.service.vet(caller, request);
    co_await session.service.submit(caller, request, vetted, document);
  } catch (const Refusal& refusal) {
    // A job whose upload has begun is in the list already.
    if (!document.was_read) session.turn_away(caller, request, refusal.what());
  }
  co_await document.skip(session.service.settings()->server.limits.document_size);
  if (!stream.job_is_over()) throw SenderGone("The job is too large.");
}

}  // namespace

Task<> serve_raw(SenderSession& session, std::string queue) {
  RawStream stream;
  try {
    // A connection that only probes the port, or asks for the printer's status, makes no job.
    for (bool begun = false; (begun = stream.begin_job()) || !stream.ended(); session.busy = false) {
      session.busy = begun;
      // GCC 12 destroys the task twice if this is written as a conditional expression.
      if (begun) {
        co_await take_raw_job(session, stream, queue);
      } else {
        co_await receive_into(session, stream);
      }
    }
  } catch (const Failure& failure) {
    session.turn_away({.name = "anonymous", .host = session.peer.name()}, {queue}, failure.what());
  }
}

}  // namespace quire
