#pragma once

#include <map>

#include "banner/banner.hpp"
#include "filters/impose/side_builder.hpp"
#include "filters/read/reader.hpp"

namespace quire {

/// Reads what break rules insert, as pages. Each file gets a reader of its own, so that it and the document
/// cannot disturb each other.
class AdditionalData {
 public:
  AdditionalData(const Ticket& ticket, const DrawingResources& resources, Waiter& waiter);

  /// `next_to` is the paper of the page that caused the break.
  std::vector<MarkedPage> pages_of(const BreakRule& rule, const MarkFacts& facts, const Paper& next_to);
  MarkedPage banner_page(const Banner& banner, BannerRole role, const MarkFacts& facts, Paper paper);
  /// Returns the drawing of the rule's file, if that file is PostScript that draws without ever ending a
  /// page.
  const Page* fragment_of(const BreakRule& rule);
  /// Opens every file that the rules name, so that a missing or broken one stops the job before its first
  /// sheet.
  void check_files();

 private:
  const std::vector<Page>& file_pages(const std::filesystem::path& file);

  const DrawingResources& resources_;
  ReadContext context_;
  std::map<std::filesystem::path, std::vector<Page>> files_;
};

}  // namespace quire
