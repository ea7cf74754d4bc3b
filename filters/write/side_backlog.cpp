#include "filters/write/side_backlog.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <sys/statvfs.h>
#include <cerrno>
#include "core/system/files.hpp"

namespace quire {
namespace {

constexpr std::size_t most_backlog_sides = 20;
constexpr std::uint64_t most_backlog_bytes = 48 << 20;
/// With less than this free, no more than two sides wait.
constexpr std::uint64_t roomy_disk = 1 << 30;

bool is_pipe(int fd) {
  struct stat status{};
  return fstat(fd, &status) == 0 && S_ISFIFO(status.st_mode);
}

}  // namespace

SideBacklog::SideBacklog(int output) : output_(output), is_pipe_(is_pipe(output)) {}

void SideBacklog::add(const std::function<void(Sink&, bool)>& write,
                      std::function<void(std::uint64_t)> starts) {
  Descriptor file = is_pipe_ ? make_scratch_file() : Descriptor();
  Sink sink(is_pipe_ ? file.get() : output_);
  write(sink, position_ == 0 && sides_.empty());
  sink.flush();
  if (!is_pipe_) return starts(position_ += sink.position());
  struct statvfs disk{};
  disk_is_short_ = fstatvfs(file.get(), &disk) == 0 && disk.f_bavail * disk.f_frsize < roomy_disk;
  sides_.push_back({std::move(file), sink.position(), std::move(starts)});
  advance();
}

void SideBacklog::advance() {
  while (!sides_.empty()) {
    Stored& side = sides_.front();
    const ssize_t count =
        splice(side.file.get(), &side.sent, output_, nullptr, side.size - side.sent, SPLICE_F_NONBLOCK);
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) return;
    if (count <= 0) fail_system("write the output");
    if (side.starts) std::exchange(side.starts, nullptr)(position_ += side.size);
    if (std::cmp_equal(side.sent, side.size)) sides_.pop_front();
  }
}

void SideBacklog::drop_waiting() {
  std::erase_if(sides_, [](const Stored& side) { return side.sent == 0; });
}

std::uint64_t SideBacklog::bytes() const {
  std::uint64_t total = 0;
  for (const Stored& side : sides_) total += side.size;
  return total;
}

bool SideBacklog::is_full(std::size_t sides_to_come) const {
  if (sides_.size() < 2) return false;
  return disk_is_short_ || sides_.size() + sides_to_come >= most_backlog_sides ||
         bytes() >= most_backlog_bytes;
}

bool SideBacklog::runs_low() const {
  return sides_.size() < 2 ||
         (!disk_is_short_ && sides_.size() <= most_backlog_sides / 2 && bytes() <= most_backlog_bytes / 2);
}

}  // namespace quire
