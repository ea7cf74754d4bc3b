#include "daemon/chain/steering.hpp"

#include <sys/eventfd.h>

namespace quire {

void Steering::advance() {
  eventfd_t count = 0;
  eventfd_read(control_.changed(), &count);
  // In this order, an upload that breaks and is then called finished is never taken for a whole one.
  arriving_ = control_.arriving();
  const bool was_stopped = stopped();
  order_ = control_.order();
  if (stopped() && !was_stopped) stopped_at_ = instant_now();
}

void Steering::await_upload() {
  if (!stopped()) {
    EventWaiter waiter;
    watch(waiter);
    waiter.wait();
    advance();
  }
  if (stopped()) throw stop_failure();
}

Failure Steering::stop_failure() const {
  if (order_ == ChainControl::Order::cancel)
    return Failure::of_cancel(reason::canceled, "The job was cancelled.");
  if (order_ == ChainControl::Order::upload_broken)
    return {reason::interrupted, "The document did not arrive whole."};
  return {Fault::server, Recovery::retry, "The job was stopped, and will print again.", "job-queued"};
}

}  // namespace quire
