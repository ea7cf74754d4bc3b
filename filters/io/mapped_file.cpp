#include "filters/io/mapped_file.hpp"

#include <sys/mman.h>

namespace quire {

MappedFile::MappedFile(Descriptor file) : file_(std::move(file)) {
  const std::size_t size = file_size(file_.get());
  if (size == 0) return;
  const void* start = mmap(nullptr, size, PROT_READ, MAP_SHARED, file_.get(), 0);
  if (start == MAP_FAILED) fail_system("read the document");
  bytes_ = {static_cast<const char*>(start), size};
}

void MappedFile::let_go() const {
  constexpr std::size_t most_kept_mapped = 128 << 20;
  if (bytes_.size() > most_kept_mapped)
    madvise(const_cast<char*>(bytes_.data()), bytes_.size(), MADV_DONTNEED);
}

MappedFile::~MappedFile() {
  if (!bytes_.empty()) munmap(const_cast<char*>(bytes_.data()), bytes_.size());
}

}  // namespace quire
