#include <fcntl.h>
#include <unistd.h>

#include "core/system/files.hpp"
#include "filters/io/filter_main.hpp"
#include "filters/io/mapped_file.hpp"
#include "filters/optimize/pass.hpp"
#include "filters/optimize/printer_counts.hpp"

namespace {

quire::Descriptor whole_input(const quire::FilterCall& job) {
  if (!job.files.empty()) return quire::Descriptor::open(job.files.front(), O_RDONLY);
  quire::Descriptor copy = quire::make_scratch_file();
  quire::copy_all(STDIN_FILENO, copy.get());
  return copy;
}

}  // namespace

/// With the option "count", the input is in the ticket's language, and the output is a count of its commands.
int main(int argc, char** argv) {
  return quire::run_filter_program({argv, argv + argc}, [](const quire::FilterCall& job) {
    quire::Descriptor input = whole_input(job);
    if (job.options == "count") {
      const quire::MappedFile file(std::move(input));
      quire::write_all(STDOUT_FILENO, quire::describe_printer_job(file.bytes(), job.ticket.output.language));
    } else {
      quire::optimize_or_copy(input.get(), STDOUT_FILENO, job.ticket);
    }
  });
}
