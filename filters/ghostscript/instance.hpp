#pragma once

#include <chrono>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

struct display_callback_s;

namespace quire {

/// A Ghostscript interpreter. Nothing that it or a document prints reaches this process's own output.
class Ghostscript {
 public:
  struct Hooks {
    /// Supplies %stdin; 0 ends it.
    std::function<std::size_t(std::span<char>)> input;
    /// Gets %stdout. The interpreter is paused until it returns.
    std::function<void(std::string_view)> output;
    display_callback_s* display = nullptr;
    void* display_handle = nullptr;
    /// Ghostscript lists a PDF's faults when it closes the file, but only if it is not told to be quiet.
    bool lists_faults = false;
  };

  Ghostscript(const std::vector<std::string>& options, Hooks hooks);
  Ghostscript(const Ghostscript&) = delete;
  Ghostscript& operator=(const Ghostscript&) = delete;
  ~Ghostscript();

  /// Whether the program ended without an error.
  bool run(const std::string& program);
  /// Closes the device, which completes its file.
  bool close();
  /// The last of what has been printed since the previous call.
  std::string take_messages() { return std::exchange(messages_, {}); }

 private:
  struct Callbacks;

  Hooks hooks_;
  void* instance_ = nullptr;
  bool open_ = false;
  std::string messages_;
};

/// A PostScript string that holds exactly `text`, whatever is in it.
std::string postscript_string(std::string_view text);

/// A path as an OutputFile, where "%" is special.
std::string output_file_option(std::string_view path, std::string_view pattern = "");

/// Ends the process with SIGPROF once it has computed for this long. Zero lifts the limit.
void limit_processor_time(std::chrono::seconds limit);

/// One line to the parent.
void answer(std::string_view line);

/// Such as 10051, for version 10.05.1.
long ghostscript_revision();

}  // namespace quire
