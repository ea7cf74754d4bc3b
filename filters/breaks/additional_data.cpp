#include "filters/breaks/additional_data.hpp"

#include <fcntl.h>
#include <fmt/core.h>

#include "filters/breaks/matching.hpp"

namespace quire {

AdditionalData::AdditionalData(const Ticket& ticket, const DrawingResources& resources, Waiter& waiter)
    : resources_(resources),
      context_{.ticket = ticket, .waiter = waiter, .typesetter = resources.typesetter, .inserted = true} {}

const std::vector<Page>& AdditionalData::file_pages(const std::filesystem::path& file) {
  if (const auto known = files_.find(file); known != files_.end()) return known->second;
  std::vector<Page> pages;
  try {
    const Reader reader = open_reader(Input(Descriptor::open(file, O_RDONLY), context_.waiter), context_);
    while (auto page = reader()) pages.push_back(std::move(*page));
    if (pages.empty()) throw Failure("It has no page.");
  } catch (const Failure& failure) {
    if (context_.waiter.interrupted()) throw;
    throw failure.blamed_on_policy(
        fmt::format("The queue's file {} cannot be inserted. {}", file.string(), failure.what()));
  }
  return files_[file] = std::move(pages);
}

void AdditionalData::check_files() {
  for (const BreakRule& rule : context_.ticket.rules) {
    if (!conditions_hold({.users = rule.only.users, .title = rule.only.title}, context_.ticket.job, nullptr))
      continue;
    if (!rule.file.empty()) file_pages(rule.file);
    if (rule.overlay && !rule.overlay->image.empty())
      resources_.pictures(rule.overlay->image, rule.overlay->image_height.points());
    if (!rule.banner) continue;
    if (!rule.banner->background.empty()) file_pages(rule.banner->background);
    for (const BannerLine& line : rule.banner->lines) {
      if (!line.image.empty()) resources_.pictures(line.image, line.height.points());
    }
  }
}

const Page* AdditionalData::fragment_of(const BreakRule& rule) {
  if (rule.insert != Insert::file || rule.at == Command::job_start || rule.at == Command::job_end)
    return nullptr;
  const Page& page = file_pages(rule.file).front();
  return page.fragment ? &page : nullptr;
}

MarkedPage AdditionalData::banner_page(const Banner& banner, BannerRole role, const MarkFacts& facts,
                                       Paper paper) {
  paper.media = banner.media.value_or(paper.media);
  if (!banner.tray.empty()) paper.tray = banner.tray;
  const SheetView view = view_of(paper.media, context_.ticket.output.margins, false);
  const Rect sheet = Rect::of(view.size);
  std::vector<Layer> layers;
  if (!banner.background.empty()) {
    const Page& background = file_pages(banner.background).front();
    const Matrix place = fit_page(background.size, {sheet, sheet, {}, {}}, Scaling::fit, false);
    for (const Layer& layer : background.layers()) layers.push_back(layer.moved(place, sheet));
  }
  const Size area = view.printable.size();
  layers.push_back(drawn_layer(draw_banner(resources_, banner, role, facts, area), area)
                       .moved(Matrix::translate(view.printable.x, view.printable.y), sheet));
  return {{view.size, [layers] { return layers; }}, paper};
}

std::vector<MarkedPage> AdditionalData::pages_of(const BreakRule& rule, const MarkFacts& facts,
                                                 const Paper& next_to) {
  if (rule.insert == Insert::blank) return {{blank_page(next_to.media.size()), next_to}};
  const Paper usual{context_.ticket.output.media, context_.ticket.output.tray};
  if (rule.insert == Insert::banner) {
    const BannerRole role = rule.at == Command::job_start ? BannerRole::start
                            : rule.at == Command::job_end ? BannerRole::end
                                                          : BannerRole::separator;
    return {banner_page(*rule.banner, role, facts, usual)};
  }
  std::vector<MarkedPage> pages;
  for (const Page& page : file_pages(rule.file)) pages.push_back({page, usual});
  return pages;
}

}  // namespace quire
