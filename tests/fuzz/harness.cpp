// All targets are in one libFuzzer program, and QUIRE_FUZZ_TARGET picks the one to run.

#include "tests/fuzz/harness.hpp"

#include <fcntl.h>

#include <cstdlib>

#include "conf/settings/settings.hpp"
#include "core/base/failure.hpp"
#include "core/system/files.hpp"

namespace quire {

void require(bool condition) {
  if (!condition) std::abort();
}

bool refuses(const std::function<void()>& work) {
  try {
    work();
    return false;
  } catch (const Failure& refusal) {
    require(*refusal.what() != '\0');
    return true;
  }
}

std::filesystem::path input_file(std::string_view name, std::string_view bytes) {
  static const ScratchFolder folder;
  std::filesystem::path path = folder.path() / name;
  write_all(Descriptor::open(path, O_WRONLY | O_CREAT | O_TRUNC).get(), bytes);
  return path;
}

const Queue& plain_queue() {
  static const Queue queue =
      parse_settings("[queue.q]\ndevice = \"dir:out\"", "/nonexistent/quire.toml").queues[0];
  return queue;
}

}  // namespace quire

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace quire;
  static const auto target = [] {
    FuzzTargets all;
    for (const auto group : {administrator_targets, client_targets, document_targets, pdf_targets,
                             report_targets, state_targets})
      all.merge(group());
    return all.at(std::getenv("QUIRE_FUZZ_TARGET"));
  }();
  refuses([&] { target({reinterpret_cast<const char*>(data), size}); });
  return 0;
}
