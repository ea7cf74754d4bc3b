#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <string>
#include <string_view>
#include <utility>

namespace quire {

/// The one owner of a file descriptor.
class Descriptor {
 public:
  Descriptor() = default;
  explicit Descriptor(int fd) : fd_(fd) {}
  Descriptor(Descriptor&& other) noexcept : fd_(other.release()) {}
  Descriptor& operator=(Descriptor&& other) noexcept;
  ~Descriptor() { close(); }

  /// Calls open(2) with O_CLOEXEC. Like every function in this file, it throws a Failure that says what
  /// failed and why.
  static Descriptor open(const std::filesystem::path& path, int flags, unsigned mode = 0600);

  [[nodiscard]] int get() const { return fd_; }
  explicit operator bool() const { return fd_ >= 0; }
  int release() { return std::exchange(fd_, -1); }
  void close();

 private:
  int fd_ = -1;
};

struct Pipe {
  Descriptor read;
  Descriptor write;
};

/// A `large` pipe is as big as the system allows, up to 1 MiB. Not every pipe is large, because the kernel
/// limits each user's pipe memory.
enum class PipeSize { small, large };
Pipe make_pipe(PipeSize size = PipeSize::large);

/// Throws a Failure from errno: "Cannot `action`: No such file or directory."
[[noreturn]] void fail_system(const std::string& action);

/// Reads what is available, and returns the number of bytes. It returns 0 only at the end of the input.
std::size_t read_some(int fd, std::span<char> into);
/// Fills `into` from `offset`, or as much of it as the file has.
std::size_t read_at(int fd, std::uint64_t offset, std::span<char> into);
void write_all(int fd, std::string_view bytes);
/// Copies part of a file to a file or pipe, inside the kernel where it can.
void copy_range(int from, std::uint64_t offset, std::uint64_t length, int to);
/// Copies until `from` ends, and returns the number of bytes.
std::uint64_t copy_all(int from, int to);

bool is_regular_file(int fd);
std::uint64_t file_size(int fd);

}  // namespace quire
