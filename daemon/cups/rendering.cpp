#include "daemon/cups/rendering.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <nlohmann/json.hpp>

#include "core/base/failure.hpp"
#include "core/base/text.hpp"
#include "core/system/process.hpp"

namespace quire {
namespace {

constexpr std::size_t longest_report = 1 << 20;

/// Escapes an option's value, so that no part of it can be read as a further attribute.
std::string escaped(std::string_view value) {
  std::string text;
  for (const char byte : value)
    text.append(std::string_view(" \t\n\r\f\v'\"\\").find(byte) == std::string_view::npos ? "" : "\\") +=
        byte;
  return value.starts_with('{') && parse_collections(value).size() == 1 ? std::string(value) : text;
}

}  // namespace

std::filesystem::path filter_prefix() {
  return std::filesystem::read_symlink("/proc/self/exe")
      .parent_path()
      .parent_path()
      .parent_path()
      .parent_path();
}

std::filesystem::path QueueRendering::save(const std::string& name, std::string_view text) {
  std::filesystem::path path = folder_.path() / name;
  write_all(Descriptor::open(path, O_WRONLY | O_CREAT | O_TRUNC).get(), text);
  return path;
}

std::filesystem::path QueueRendering::save_ppd(std::string_view text) {
  return save("printer.ppd", text);
}

std::filesystem::path QueueRendering::save_document(std::string_view text) {
  return save("document", text);
}

void QueueRendering::run(const Attachment& attachment, const JobAttributes& attributes,
                         const std::vector<std::string>& more, const std::string& document) {
  const std::filesystem::path summary = save("summary", "");
  const std::filesystem::path errors = save("errors", "");
  const Descriptor summary_file = Descriptor::open(summary, O_WRONLY);
  const Descriptor errors_file = Descriptor::open(errors, O_WRONLY);
  Launch launch{filter_prefix() / "bin/quire",
                {"quire", "render", "--json", "--config", attachment.settings, "--queue", attachment.queue,
                 "--ppd", folder_.path() / "printer.ppd", "--output", output()},
                std::nullopt,
                {STDIN_FILENO, summary_file.get(), errors_file.get()}};
  for (const auto& [name, value] : attributes)
    launch.arguments.push_back("--option=" + name + "=" + escaped(value));
  launch.arguments.insert(launch.arguments.end(), more.begin(), more.end());
  launch.arguments.insert(launch.arguments.end(), {"--", document});
  if (!Process(launch).wait().ok()) {
    const std::string said = read_file(errors, longest_report);
    throw Failure(said.empty() ? "The job was interrupted."
                               : clean_text(trim(said).substr(said.starts_with("quire: ") ? 7 : 0), 600));
  }
  const auto facts = nlohmann::json::parse(read_file(summary, longest_report));
  facts.at("content_type").get_to(content_type);
  facts.at("sides").get_to(sides);
  facts.at("media").get_to(media);
  facts.at("impressions").get_to(impressions);
  facts.at("warnings").get_to(warnings);
}

}  // namespace quire
