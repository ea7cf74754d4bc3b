#include "core/system/descriptor.hpp"

#include <fcntl.h>
#include <sys/sendfile.h>
#include <sys/stat.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <cerrno>

#include "core/base/failure.hpp"

namespace quire {
namespace {

constexpr std::size_t copy_block = 256 << 10;

template <class Call>
std::size_t retry_interrupted(const char* action, Call call) {
  for (;;) {
    const ssize_t count = call();
    if (count >= 0) return static_cast<std::size_t>(count);
    if (errno != EINTR) fail_system(action);
  }
}

struct stat status_of(int fd) {
  struct stat status{};
  if (fstat(fd, &status) != 0) fail_system("examine a file");
  return status;
}

}  // namespace

Descriptor& Descriptor::operator=(Descriptor&& other) noexcept {
  if (this != &other) {
    close();
    fd_ = other.release();
  }
  return *this;
}

Descriptor Descriptor::open(const std::filesystem::path& path, int flags, unsigned mode) {
  Descriptor file(::open(path.c_str(), flags | O_CLOEXEC, mode));
  if (!file) fail_system("open " + path.string());
  return file;
}

void Descriptor::close() {
  if (fd_ >= 0) ::close(release());
}

Pipe make_pipe(PipeSize size) {
  std::array<int, 2> ends{};
  if (pipe2(ends.data(), O_CLOEXEC) != 0) fail_system("make a pipe");
  if (size == PipeSize::large) fcntl(ends[1], F_SETPIPE_SZ, 1 << 20);
  return {Descriptor(ends[0]), Descriptor(ends[1])};
}

void fail_system(const std::string& action) {
  throw system_failure(action, errno);
}

std::size_t read_some(int fd, std::span<char> into) {
  return retry_interrupted("read", [&] { return ::read(fd, into.data(), into.size()); });
}

std::size_t read_at(int fd, std::uint64_t offset, std::span<char> into) {
  std::size_t done = 0;
  while (done < into.size()) {
    const std::size_t count = retry_interrupted("read", [&] {
      return pread(fd, into.data() + done, into.size() - done, static_cast<off_t>(offset + done));
    });
    if (count == 0) break;
    done += count;
  }
  return done;
}

void write_all(int fd, std::string_view bytes) {
  while (!bytes.empty()) {
    bytes.remove_prefix(retry_interrupted("write", [&] { return ::write(fd, bytes.data(), bytes.size()); }));
  }
}

void copy_range(int from, std::uint64_t offset, std::uint64_t length, int to) {
  auto position = static_cast<off_t>(offset);
  while (length > 0) {
    const ssize_t count = sendfile(to, from, &position, length);
    if (count <= 0) break;
    length -= static_cast<std::uint64_t>(count);
  }
  // Some destinations refuse sendfile, so the rest is copied by hand. A real error will occur again here and
  // be reported.
  std::string block(std::min<std::uint64_t>(length, copy_block), '\0');
  while (length > 0) {
    const std::size_t wanted = std::min<std::uint64_t>(length, block.size());
    if (read_at(from, static_cast<std::uint64_t>(position), {block.data(), wanted}) != wanted) {
      throw Failure("A file ended while it was being copied.");
    }
    write_all(to, {block.data(), wanted});
    position += static_cast<off_t>(wanted);
    length -= wanted;
  }
}

std::uint64_t copy_all(int from, int to) {
  std::string block(copy_block, '\0');
  std::uint64_t total = 0;
  while (const std::size_t count = read_some(from, block)) {
    write_all(to, {block.data(), count});
    total += count;
  }
  return total;
}

bool is_regular_file(int fd) {
  return S_ISREG(status_of(fd).st_mode);
}

std::uint64_t file_size(int fd) {
  return static_cast<std::uint64_t>(status_of(fd).st_size);
}

}  // namespace quire
