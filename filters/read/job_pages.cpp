#include "filters/read/job_pages.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <limits>

#include "core/ticket/report.hpp"

namespace quire {
namespace {

bool asks_for_last_page(const BreakRule& rule) {
  return (rule.at == Command::job_end && rule.insert == Insert::overlay) ||
         std::count(rule.only.picks.begin(), rule.only.picks.end(), PagePick::last) > 0;
}

}  // namespace

bool has_closing_sheets(const Ticket& ticket) {
  return ticket.part == Part::whole &&
         std::any_of(ticket.rules.begin(), ticket.rules.end(), [](const BreakRule& rule) {
           return rule.at == Command::job_end && rule.insert == Insert::banner;
         });
}

JobPages::JobPages(const std::vector<std::filesystem::path>& files, const Ticket& ticket, Waiter& waiter,
                   const Typesetter& typesetter)
    : context_{ticket, waiter, typesetter} {
  if (files.empty()) inputs_.emplace_back(Descriptor(fcntl(STDIN_FILENO, F_DUPFD_CLOEXEC, 0)), waiter);
  for (const auto& file : files) inputs_.emplace_back(Descriptor::open(file, O_RDONLY), waiter);
  for (const Input& input : inputs_) formats_.push_back(input.format());
  report_format(ticket.merge ? "text/csv" : keyword(formats_.back()));
  const bool repeated_by_client =
      std::any_of(formats_.begin(), formats_.end(), [](DocumentFormat format) { return is_raster(format); });
  copies_ = repeated_by_client ? 1 : ticket.copies;
  if (copies_ < ticket.copies)
    report_warning(
        fmt::format("copies={} was ignored, because a raster document holds its own copies.", ticket.copies));

  const bool all_first = needs_all_pages(ticket);
  const bool raster = is_raster(ticket.output.language);
  lookahead_ = all_first ? std::numeric_limits<std::size_t>::max()
               : std::any_of(ticket.rules.begin(), ticket.rules.end(), asks_for_last_page) ? 2
                                                                                           : 1;
  context_.page_by_page = raster && !all_first && (copies_ == 1 || !ticket.collate);
  context_.salvage = !all_first && (raster || has_closing_sheets(ticket));
}

Reader JobPages::open_next() {
  if (context_.ticket.merge) return read_merge(std::exchange(inputs_, {}), context_);
  Input input = std::move(inputs_.front());
  inputs_.pop_front();
  return open_reader(std::move(input), context_);
}

bool JobPages::read_ahead() {
  const Ticket& ticket = context_.ticket;
  while (reader_ || !inputs_.empty()) {
    if (!reader_) {
      ++document_;
      in_document_ = 0;
      reader_ = open_next();
    }
    std::optional<Page> page = reader_();
    context_.waiter.check();
    if (!page) {
      if (in_document_ == 0) throw Failure(reason::broken_document, "The document has no page to print.");
      reader_ = nullptr;
      continue;
    }
    ++in_document_;
    if (++read_ > ticket.limits.pages) {
      throw Failure(reason::unprintable,
                    fmt::format("The job has more than the limit of {} pages.", ticket.limits.pages));
    }
    // RFC 8011 section 5.2.7: ranges apply to each document, unless the documents are joined.
    if (!selects(ticket.page_ranges, ticket.join_documents ? read_ : in_document_)) continue;
    ahead_.push_back({std::move(*page), read_, document_, in_document_, ++selected_ == 1});
    return true;
  }
  if (selected_ == 0) {
    throw Failure(reason::unprintable,
                  fmt::format("page-ranges selects no page: the document has only {}.", read_));
  }
  if (!ahead_.empty()) ahead_.back().last = true;
  return false;
}

std::optional<JobPage> JobPages::next() {
  try {
    while (!held_failure_ && ahead_.size() < lookahead_ && read_ahead()) {
    }
  } catch (const std::exception&) {
    if (!context_.salvage || context_.waiter.interrupted()) throw;
    held_failure_ = std::current_exception();
  }
  if (ahead_.empty()) {
    if (held_failure_) std::rethrow_exception(held_failure_);
    return std::nullopt;
  }
  JobPage page = std::move(ahead_.front());
  ahead_.pop_front();
  return page;
}

}  // namespace quire
