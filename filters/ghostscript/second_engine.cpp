#include "filters/ghostscript/second_engine.hpp"

#include <fmt/core.h>
#include <sys/time.h>
#include <unistd.h>
#include <algorithm>
#include <cerrno>
#include <csignal>
#include <vector>
#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/files.hpp"
#include "core/system/process.hpp"
#include "core/ticket/report.hpp"

namespace quire {
namespace {

constexpr const char* mutool = "/usr/bin/mutool";
/// MuPDF holds this many rows at a time.
constexpr int second_engine_band = 512;

bool read_exactly(int fd, std::span<char> into) {
  while (!into.empty()) {
    const std::size_t count = read_some(fd, into);
    if (count == 0) return false;
    into = into.subspan(count);
  }
  return true;
}

/// MuPDF goes on after an error, and leaves out what it could not draw.
std::string first_error(const Descriptor& messages) {
  std::string text(16384, '\0');
  text.resize(read_at(messages.get(), 0, text));
  for (const auto& line : split(text, '\n')) {
    // Later versions name the kind first, as in "format error: ".
    const auto at = line.find("error: ");
    if (at != std::string::npos && !line.starts_with("warning")) return clean_text(line.substr(at + 7), 150);
  }
  return "";
}

Process start_second_engine(Launch launch, std::chrono::seconds limit) {
  // The timer lasts through exec, and ends the program with SIGPROF.
  launch.prepare = [timer = itimerval{{0, 0}, {limit.count(), 0}}] {
    return setitimer(ITIMER_PROF, &timer, nullptr) == 0 ? 0 : errno;
  };
  std::error_code ignored;
  if (!std::filesystem::exists(mutool, ignored)) {
    throw Failure::of_policy(
        "Ghostscript cannot draw a page of this job, and MuPDF is not installed. Install mupdf-tools.");
  }
  return Process(launch);
}

}  // namespace

void render_with_second_engine(const std::filesystem::path& file, int page, const RasterShape& shape,
                               std::chrono::seconds limit, const std::function<void(ConstRow)>& take) {
  write_all(STDERR_FILENO, "DEBUG: MuPDF is given a page.\n");
  const bool color = shape.type.channels() == 3;
  Pipe pixels = make_pipe();
  const Descriptor messages = make_scratch_file();
  Process engine = start_second_engine(
      {mutool,
       {"mutool", "draw", "-q", "-F", "pnm", "-c", color ? "rgb" : "gray", "-f", "-w",
        std::to_string(shape.width), "-h", std::to_string(shape.height), "-B",
        std::to_string(second_engine_band), "-o", "-", file.string(), std::to_string(page)},
       std::nullopt,
       {-1, pixels.write.get(), messages.get()}},
      limit);
  pixels.write.close();

  const std::string wanted = fmt::format("P{}\n{} {}\n255\n", color ? 6 : 5, shape.width, shape.height);
  std::string header(wanted.size(), '\0');
  bool whole = read_exactly(pixels.read.get(), header) && header == wanted;
  bool blank = true;
  std::vector<std::uint8_t> row(shape.row_bytes());
  for (int y = 0; whole && y < shape.height; ++y) {
    whole = read_exactly(pixels.read.get(), {reinterpret_cast<char*>(row.data()), row.size()});
    blank = blank && std::all_of(row.begin(), row.end(), [](std::uint8_t level) { return level == 0xff; });
    if (whole) take(row);
  }
  pixels.read.close();
  const ExitStatus status = engine.wait();
  if (status.signal == SIGKILL) throw Failure("MuPDF was killed, perhaps for want of memory.");
  if (status.signal == SIGPROF)
    throw Failure(reason::unprintable,
                  fmt::format("A page went past the time limit of {} s.", limit.count()));
  const std::string error = first_error(messages);
  // MuPDF 1.21 gives up on a page whose JPEG 2000 picture it cannot decode, and 1.25 leaves the picture out.
  if (!whole || (blank && !error.empty()) || matches_pattern("*JPX*", error)) {
    throw Failure(reason::unprintable, fmt::format("Neither Ghostscript nor MuPDF can draw a page{}{}.",
                                                   error.empty() ? "" : ": ", error));
  }
  if (!error.empty())
    report_warning(fmt::format("The document is damaged, so a part of a page may be missing: {}.", error));
}

}  // namespace quire
