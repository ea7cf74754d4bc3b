#include "filters/write/logos.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "core/policy/document_format.hpp"
#include "core/system/files.hpp"
#include "filters/io/conversation.hpp"
#include "filters/pdf/document.hpp"
#include "filters/pdf/sheet_file.hpp"

namespace quire {
namespace {

/// A page-sized logo then takes 64 MB.
constexpr double most_logo_pixels = 16e6;

Surface render_logo(const Page& page, double height, const Ticket& ticket, Waiter& waiter) {
  const double scale =
      std::min(height / page.size.height * ticket.output.resolution.finest() / points_per_inch,
               std::sqrt(most_logo_pixels / (page.size.width * page.size.height)));
  // One point becomes one pixel.
  const Size pixels{std::ceil(page.size.width * scale), std::ceil(page.size.height * scale)};
  Side side{.size = page.size, .layers = {page.layers().front()}};
  side.transform(Matrix::scale(pixels.width / page.size.width, pixels.height / page.size.height), pixels);

  const ScratchFolder folder;
  const std::string path = (folder.path() / "logo").string();
  write_side(side, path + ".pdf");
  Conversation engine({"--picture", path}, -1);
  while (!engine.has_line()) {
    waiter.await(engine.fd());
    engine.receive(ticket.limits.render_time());
  }
  if (const std::string answer = *engine.take_line(); answer != "done") throw Failure(answer);
  return load_picture(path + ".png").pixels;
}

/// PostScript and PCL XL get a translucent logo as stencils, which are traced from its pixels.
bool needs_pixels(const std::filesystem::path& file, const Ticket& ticket) {
  const auto is_translucent = [&](const BreakRule& rule) {
    return rule.overlay && rule.overlay->image == file && rule.overlay->opacity < 1;
  };
  return is_raster(ticket.output.language) ||
         (ticket.output.language != Language::pdf &&
          std::any_of(ticket.rules.begin(), ticket.rules.end(), is_translucent));
}

Picture open_logo(const std::filesystem::path& file, double height, const Ticket& ticket, Waiter& waiter) {
  try {
    Descriptor source = Descriptor::open(file, O_RDONLY);
    std::string head(8, '\0');
    read_at(source.get(), 0, head);
    if (recognise_format(head).format != DocumentFormat::pdf) return load_picture(file);
    const auto document = PdfDocument::open(std::move(source));
    if (document->page_count() == 0) throw Failure("It has no page.");
    const Page page = document->page(0, nullptr);
    return {file,
            page.size,
            needs_pixels(file, ticket) ? render_logo(page, height, ticket, waiter) : nullptr,
            {}};
  } catch (const Failure& failure) {
    if (waiter.interrupted()) throw;
    const std::string sentence = failure.what();
    const bool names_file = sentence.find(file.string()) != std::string::npos;
    throw failure.blamed_on_policy(names_file ? sentence : fmt::format("{}: {}", file.string(), sentence));
  }
}

}  // namespace

PictureSource logo_source(const Ticket& ticket, Waiter& waiter) {
  using Opened = std::map<std::pair<std::filesystem::path, double>, std::shared_ptr<const Picture>>;
  return [&ticket, &waiter, opened = std::make_shared<Opened>()](const std::filesystem::path& file,
                                                                 double height) {
    auto& picture = (*opened)[{file, height}];
    if (!picture) picture = std::make_shared<const Picture>(open_logo(file, height, ticket, waiter));
    return picture;
  };
}

}  // namespace quire
