#include "daemon/chain/control.hpp"

#include <sys/eventfd.h>

namespace quire {

ChainControl::ChainControl(bool arriving)
    : arriving_(arriving), changed_(eventfd(0, EFD_CLOEXEC | EFD_NONBLOCK)) {
  if (!changed_) fail_system("make an event");
}

void ChainControl::upload_grew() {
  eventfd_write(changed_.get(), 1);
}

void ChainControl::upload_finished() {
  arriving_ = false;
  eventfd_write(changed_.get(), 1);
}

void ChainControl::stop(Order why) {
  // A requeue gives way to any other order, since the job is then not to come back.
  for (Order weaker : {Order::go_on, Order::requeue}) order_.compare_exchange_strong(weaker, why);
  eventfd_write(changed_.get(), 1);
}

}  // namespace quire
