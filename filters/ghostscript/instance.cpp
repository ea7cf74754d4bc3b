#include "filters/ghostscript/instance.hpp"

#include <fmt/core.h>
#include <sys/time.h>
#include <unistd.h>

#include <cstddef>
#include <cstring>
// After <cstddef>, which they need.
#include <ghostscript/gdevdsp.h>
#include <ghostscript/iapi.h>
#include <ghostscript/ierrors.h>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/descriptor.hpp"

namespace quire {

struct Ghostscript::Callbacks {
  static constexpr std::size_t kept_messages = 8192;

  static int read(void* self, char* into, int length) noexcept {
    const auto& input = static_cast<Ghostscript*>(self)->hooks_.input;
    try {
      return input ? static_cast<int>(input({into, static_cast<std::size_t>(length)})) : 0;
    } catch (const std::exception&) {
      return -1;
    }
  }

  static int keep(void* self, const char* text, int length) noexcept {
    std::string& messages = static_cast<Ghostscript*>(self)->messages_;
    messages.append(text, length);
    if (messages.size() > 2 * kept_messages) messages.erase(0, messages.size() - kept_messages);
    return length;
  }

  static int write(void* self, const char* text, int length) noexcept {
    const auto& output = static_cast<Ghostscript*>(self)->hooks_.output;
    try {
      if (output) output({text, static_cast<std::size_t>(length)});
    } catch (const std::exception&) {
      return -1;
    }
    return keep(self, text, length);
  }

  static int callout(void* /*instance*/, void* self, const char* device, int id, int /*size*/,
                     void* data) noexcept {
    if (device == nullptr || std::strcmp(device, "display") != 0 || id != DISPLAY_CALLOUT_GET_CALLBACK)
      return -1;
    const Hooks& hooks = static_cast<Ghostscript*>(self)->hooks_;
    *static_cast<gs_display_get_callback_t*>(data) = {hooks.display, hooks.display_handle};
    return 0;
  }
};

Ghostscript::Ghostscript(const std::vector<std::string>& options, Hooks hooks) : hooks_(std::move(hooks)) {
  if (gsapi_new_instance(&instance_, this) < 0) throw std::bad_alloc();
  gsapi_set_stdio(instance_, Callbacks::read, Callbacks::write, Callbacks::keep);
  gsapi_set_arg_encoding(instance_, GS_ARG_ENCODING_UTF8);
  if (hooks_.display != nullptr) gsapi_register_callout(instance_, Callbacks::callout, this);
  std::vector<std::string> words{"gs", "-dSAFER", "-dNOPAUSE", "-dNOPROMPT"};
  if (!hooks_.lists_faults) words.emplace_back("-q");
  words.insert(words.end(), options.begin(), options.end());
  std::vector<char*> arguments;
  arguments.reserve(words.size());
  for (auto& word : words) arguments.push_back(word.data());
  open_ = true;
  const int code = gsapi_init_with_args(instance_, static_cast<int>(arguments.size()), arguments.data());
  // After an option that runs standard input, "quit" only tells gs's own main not to prompt.
  if (code < 0 && code != gs_error_Quit) {
    close();
    gsapi_delete_instance(instance_);
    throw Failure("Ghostscript did not start: " + clean_text(messages_, 300));
  }
}

Ghostscript::~Ghostscript() {
  close();
  gsapi_delete_instance(instance_);
}

bool Ghostscript::run(const std::string& program) {
  int ignored = 0;
  const int code = gsapi_run_string(instance_, program.c_str(), 0, &ignored);
  return code == 0 || code == gs_error_Quit;
}

bool Ghostscript::close() {
  return !std::exchange(open_, false) || gsapi_exit(instance_) >= 0;
}

long ghostscript_revision() {
  gsapi_revision_t revision{};
  gsapi_revision(&revision, sizeof revision);
  return revision.revision;
}

std::string postscript_string(std::string_view text) {
  std::string hex = "<";
  for (const unsigned char byte : text) hex += fmt::format("{:02x}", byte);
  return hex + ">";
}

std::string output_file_option(std::string_view path, std::string_view pattern) {
  return "-sOutputFile=" + join(split(path, '%'), "%%") + std::string(pattern);
}

void limit_processor_time(std::chrono::seconds limit) {
  const itimerval timer{{0, 0}, {limit.count(), 0}};
  setitimer(ITIMER_PROF, &timer, nullptr);
}

void answer(std::string_view line) {
  write_all(STDOUT_FILENO, clean_text(line, 600) + "\n");
}

}  // namespace quire
