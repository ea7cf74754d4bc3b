#pragma once

#include <memory>

#include "core/ticket/counts.hpp"
#include "core/ticket/survey_depth.hpp"
#include "filters/io/waiter.hpp"
#include "filters/sheet/page.hpp"

namespace quire {

/// Takes sides in order, and writes them in the printer's language.
class SheetWriter {
 public:
  explicit SheetWriter(const Ticket& ticket) : ticket_(ticket) {}
  SheetWriter(const SheetWriter&) = delete;
  SheetWriter& operator=(const SheetWriter&) = delete;
  virtual ~SheetWriter() = default;

  /// Says that sides will have to be rendered, so that the start of that can overlap with reading.
  virtual void warm_up() {}
  virtual void add(Side side) = 0;
  /// Returns once every side has been sent.
  virtual void drain() {}
  virtual void finish() = 0;
  /// Forgets the sides that have not been sent, and ends the sheet in hand.
  void abandon();

  /// False once further sides would make no difference.
  [[nodiscard]] virtual bool wants_more() const { return true; }
  /// Whether a page of the document has been added, even if it has not been sent yet.
  [[nodiscard]] virtual bool has_pages() const { return sent_.pages > 0; }
  /// Whether the printer has been given anything that it will print whatever follows.
  [[nodiscard]] virtual bool has_output() const { return false; }
  [[nodiscard]] const Counts& sent() const { return sent_; }

 protected:
  virtual void drop_unsent() {}
  void count(const Side& side);
  [[nodiscard]] const Ticket& ticket() const { return ticket_; }

 private:
  const Ticket& ticket_;
  Counts sent_;
  /// An empty back for the last side, if that was a front.
  std::optional<Side> missing_back_;
};

/// PDF: for the printer, or for the filter that makes PostScript or PCL XL of it.
std::unique_ptr<SheetWriter> make_pdf_writer(const Ticket& ticket, int output);
/// PWG or Apple raster.
std::unique_ptr<SheetWriter> make_raster_writer(const Ticket& ticket, Waiter& waiter, int output);
/// Writes nothing, and reports what the sides are like.
std::unique_ptr<SheetWriter> make_survey_writer(const Ticket& ticket, Waiter& waiter, SurveyDepth depth);
/// Whichever the ticket needs for its printer.
std::unique_ptr<SheetWriter> make_writer(const Ticket& ticket, Waiter& waiter, int output);

}  // namespace quire
