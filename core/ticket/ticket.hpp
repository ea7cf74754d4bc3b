#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include <functional>
#include "core/policy/break_rule.hpp"
#include "core/policy/layout.hpp"
#include "core/policy/limits.hpp"
#include "core/policy/merge_template.hpp"
#include "core/policy/printer.hpp"
#include "core/policy/switch_costs.hpp"

namespace quire {

enum class JobId : std::int32_t {};

/// A claimed name is only what the client said.
enum class Identity { claimed, verified };
constexpr auto keywords(Identity) {
  return spelled("claimed", "verified");
}

/// What marks and banners can say of a job. The text has been through `clean_text`.
struct JobFacts {
  JobId id{};
  std::string user;
  Identity identity = Identity::claimed;
  std::string title;
  /// The client's address.
  std::string host;
  std::string queue;
  std::string trace;
  /// The queue whose printer the job goes to. It differs from `queue` for a pool.
  std::string printer;
  /// What the job costs, with its currency, or empty if it has not been priced.
  std::string cost;

  bool operator==(const JobFacts&) const = default;
};

/// What the printer is to do. Everything else in a ticket is done by the filters, and never sent on.
struct Output {
  Language language = Language::pdf;
  bool pjl = false;
  /// The sheet for every page that is not of a size in `other_media`.
  Media media;
  std::vector<Media> other_media;
  /// A page that is as wide as one of these rolls gets a piece of its own length.
  std::vector<MediaRange> rolls;
  /// The margins of `media`, and of any other size that does not have its own.
  Margins margins;
  Dpi resolution;
  /// Whether the job or its queue named the resolution. Otherwise a printer that renders picks its own.
  bool resolution_named = false;
  ColorMode color_mode = ColorMode::color;
  /// The job asked for "auto", and is to go as grey if it turns out to have no colour.
  bool gray_if_colorless = false;
  /// Nothing but the PDF itself can tell this device to print in monochrome.
  bool color_in_document = false;
  RasterType raster_type = RasterType::srgb_8;
  SheetBack sheet_back = SheetBack::normal;
  /// IPP keywords; empty leaves the choice to the printer.
  std::string tray;
  std::string media_type;
  std::string output_bin;
  /// Whether the bin that the job goes to stacks sheets face up.
  bool face_up = false;
  /// "print-quality": 3 is draft, 4 normal and 5 high.
  int quality = 4;
  std::vector<Finishing> finishings;
  /// Collated copies that the printer makes.
  int copies = 1;
};

/// Returns the paper of a page's own size that the printer has loaded, as sheets or on a roll.
std::optional<Media> loaded_media(const Output& output, Size page);

/// One member of "overrides" (PWG 5100.6).
struct PageOverride {
  PageRanges pages;
  PageRanges documents;
  std::optional<Media> media;
  std::string tray;
  std::optional<Orientation> orientation;
};

enum class Outcome { completed, canceled, failed };
constexpr auto keywords(Outcome) {
  return spelled("completed", "cancelled", "failed");
}

/// A job goes to its printer whole, unless finishings or banner media force it into several printer jobs.
enum class Part { whole, opening, body, closing };
constexpr auto keywords(Part) {
  return spelled("whole", "opening", "body", "closing");
}

/// Which sides of a job that is turned by hand one run of the filters writes. `both` is the fronts and then
/// the backs, for output to a file.
enum class Pass { both, fronts, backs };
constexpr auto keywords(Pass) {
  return spelled("both", "fronts", "backs");
}

/// How the parts before went, which a closing part has to be told.
struct Progress {
  int pages = 0;
  int sheets = 0;
  int copies = 1;
  Outcome outcome = Outcome::completed;
  std::string message;
};

/// All that decides what one job looks like on one printer. It is made when the job is dispatched, from the
/// request, the policy that was kept with the job and what the printer can do.
struct Ticket {
  JobFacts job;
  Output output;
  /// Its `sides` is what the printer is told.
  Layout layout;
  /// Overlays and banners too.
  std::vector<BreakRule> rules;

  PageRanges page_ranges;
  std::vector<PageOverride> overrides;
  /// Copies that the filters make.
  int copies = 1;
  bool collate = true;
  Separators separators = Separators::none;
  Banner separator;
  /// Whether a job's documents run on as one, or each starts a sheet, or a booklet, of its own.
  bool join_documents = false;
  /// The most copies that the printer could make in our place.
  int printer_copies_limit = 1;
  /// Whether the output names each page's media and tray in a way that the printer follows.
  bool media_by_page = true;

  std::optional<std::string> text_encoding;
  /// These may open the job's documents. They are no part of a ticket's stored form.
  std::vector<std::string> document_passwords;
  /// What the queue's template said when the job was accepted. The documents are then CSV.
  std::optional<MergeTemplate> merge;
  bool optimize = false;
  SwitchCosts switch_costs;
  std::filesystem::path ppd;
  JobLimits limits;

  /// If this is given, `layout.sides` is one-sided, since that is what the printer is told.
  std::optional<ManualDuplex> manual_duplex;
  IppAbilities ipp;
  /// What an IPP printer is sent in place of `output` if it cannot take the job in that language.
  std::optional<Output> raster_fallback;

  Part part = Part::whole;
  Pass pass = Pass::both;
  /// If this is given, the filters write only that run of consecutive sheets of one paper, counting from 0.
  std::optional<int> paper_run;
  Progress progress;
};

/// Whether the last sheet is sent first, so that a face-up bin ends up with the first on top. A two-sided
/// sheet lands with its back up, so such a pile reads right once it is turned over, and is sent in order.
bool sends_in_reverse(const Ticket& ticket);
/// Whether the sides are sent in another order than they are read in.
bool reorders_sides(const Ticket& ticket);

/// The ticket for a rendering that is only looked at for colour.
Ticket with_coarse_color(Ticket ticket);

/// Whether no sheet can be made before the last page has been read.
bool needs_all_pages(const Ticket& ticket);

/// Is given each of the administrator's files that a value names, and may change its path.
using FileVisitor = std::function<void(std::filesystem::path&)>;
void for_each_file(Overlay& overlay, const FileVisitor& visit);
void for_each_file(Banner& banner, const FileVisitor& visit);
void for_each_file(BreakRule& rule, const FileVisitor& visit);
/// The folder of images that records name is not among them, since those are data and not policy.
void for_each_file(MergeTemplate& design, const FileVisitor& visit);
void for_each_file(Ticket& ticket, const FileVisitor& visit);

/// The administrator's files and folders that the filters will open.
std::vector<std::filesystem::path> policy_files(Ticket ticket);

}  // namespace quire
