// This program runs before the chain, and reports the job options that a driver wrote into the document.

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include "core/system/descriptor.hpp"
#include "filters/io/filter_main.hpp"
#include "filters/options/driver_options.hpp"

int main(int argc, char** argv) {
  using namespace quire;
  return run_filter_program({argv, argv + argc}, [](const FilterCall& job) {
    const Descriptor file = job.files.empty() ? Descriptor() : Descriptor::open(job.files.front(), O_RDONLY);
    DriverOptions options;
    std::string block(65536, '\0');
    while (const std::size_t count = read_some(file ? file.get() : STDIN_FILENO, block)) {
      if (!options.read({block.data(), count})) break;
    }
    options.read("\n");
    for (const auto& [name, value] : options.found())
      write_all(STDERR_FILENO, fmt::format("DEBUG: quire-option {}={}\n", name, value));
  });
}
