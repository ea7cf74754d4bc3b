#include "scheduler/backup/zip_file.hpp"

#include <archive.h>
#include <archive_entry.h>
#include <fmt/core.h>
#include <cstring>
#include <ctime>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"

namespace quire {
namespace {

constexpr std::size_t zip_block_size = 256 << 10;

std::string archive_complaint(archive* handle) {
  const char* words = archive_error_string(handle);
  return std::string(words != nullptr ? trim(words) : "it ends too early");
}

}  // namespace

ZipWriter::ZipWriter(int output) : archive_(archive_write_new(), archive_write_free) {
  check(archive_write_set_format_zip(archive_.get()) == ARCHIVE_OK &&
        archive_write_set_options(archive_.get(), "zip:compression-level=1") == ARCHIVE_OK &&
        archive_write_set_bytes_in_last_block(archive_.get(), 1) == ARCHIVE_OK &&
        archive_write_open_fd(archive_.get(), output) == ARCHIVE_OK);
}

void ZipWriter::check(bool done) const {
  if (done) return;
  const int error = archive_errno(archive_.get());
  throw Failure(fmt::format("Cannot write the backup: {}.",
                            error > 0 ? std::strerror(error) : archive_complaint(archive_.get())));
}

void ZipWriter::start_file(const std::string& name, std::uint64_t size) {
  const std::unique_ptr<archive_entry, void (*)(archive_entry*)> entry(archive_entry_new(),
                                                                       archive_entry_free);
  archive_entry_copy_pathname(entry.get(), name.c_str());
  archive_entry_set_mode(entry.get(), AE_IFREG | 0600);
  archive_entry_set_size(entry.get(), static_cast<la_int64_t>(size));
  archive_entry_set_mtime(entry.get(), std::time(nullptr), 0);
  check(archive_write_header(archive_.get(), entry.get()) == ARCHIVE_OK);
}

void ZipWriter::write(std::string_view bytes) {
  check(archive_write_data(archive_.get(), bytes.data(), bytes.size()) == std::ssize(bytes));
}

void ZipWriter::finish() {
  check(archive_write_close(archive_.get()) == ARCHIVE_OK);
}

ZipReader::ZipReader(int input)
    : archive_(archive_read_new(), archive_read_free), block_(zip_block_size, '\0') {
  check(archive_read_support_format_zip_seekable(archive_.get()) == ARCHIVE_OK &&
        archive_read_open_fd(archive_.get(), input, zip_block_size) == ARCHIVE_OK);
}

void ZipReader::check(bool done) const {
  if (!done)
    throw Failure(fmt::format("The file is damaged, or is not a backup of Quire ({}).",
                              archive_complaint(archive_.get())));
}

std::optional<ZipReader::Entry> ZipReader::next_file() {
  archive_entry* entry = nullptr;
  const int status = archive_read_next_header(archive_.get(), &entry);
  if (status == ARCHIVE_EOF) return std::nullopt;
  check(status == ARCHIVE_OK && archive_entry_pathname(entry) != nullptr && archive_entry_size(entry) >= 0);
  return Entry{archive_entry_pathname(entry), static_cast<std::uint64_t>(archive_entry_size(entry)),
               archive_entry_filetype(entry) == AE_IFREG};
}

std::string_view ZipReader::read() {
  const la_ssize_t count = archive_read_data(archive_.get(), block_.data(), block_.size());
  check(count >= 0);
  return {block_.data(), static_cast<std::size_t>(count)};
}

}  // namespace quire
