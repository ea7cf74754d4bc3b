#pragma once

#include <functional>
#include <optional>

#include "filters/impose/side_builder.hpp"
#include "filters/impose/side_sequence.hpp"

namespace quire {

/// Gathers pages into sheets, and makes the copies. A side goes out as soon as the order allows.
class Imposer {
 public:
  using Emit = std::function<void(PlannedSide)>;
  using MakeSeparator = std::function<MarkedPage()>;

  Imposer(const Ticket& ticket, int copies, const DrawingResources& resources, Emit emit,
          MakeSeparator separator);

  void add(MarkedPage page);
  /// Inserts pages between those of the document. They get sheets of their own, unless the job is imposed as
  /// a book.
  void insert(std::vector<MarkedPage> pages);
  /// Makes the next page start a new sheet, or a new book.
  void end_document();
  /// Keeps the next page off the leaf of the previous one, since merged records go to different people.
  void end_record();
  /// Sends the remaining sheets, and then the remaining copies.
  void finish();
  /// Sends the partly filled sheet of a job that is not imposed. It is called when a document fails part way.
  void salvage();
  /// Sends pages that belong to the job and not to a copy, such as a banner, on sheets of their own.
  void send_apart(std::vector<MarkedPage> pages);

 private:
  [[nodiscard]] std::vector<Gathering> own_sheets(std::vector<MarkedPage> pages) const;
  void gather(MarkedPage page);
  void close(Gathering section);
  void close_open();
  void send(const Gathering& section, int times, bool first_copy, bool skip_front = false);
  [[nodiscard]] PlannedSide plan_side(const std::shared_ptr<const Gathering>& section,
                                      const PlannedSheet& sheet, bool back);
  void send_separator(bool at_start, int copy);
  void begin_first_set();

  const Ticket& ticket_;
  /// Collated copies are made as sets, and uncollated ones by repeating each sheet. One of these two counts
  /// is always 1.
  int sets_;
  int repeats_;
  SideBuilder builder_;
  Emit emit_;
  MakeSeparator separator_;
  std::optional<Gathering> open_;
  bool front_sent_ = false;
  bool begun_ = false;
  /// A job that is not imposed keeps the same grid of cells throughout a document.
  std::optional<Grid> grid_;
  /// These sheets are kept to be sent again for further copies, or to be sent in reverse order.
  std::vector<Gathering> kept_;
  long sides_in_set_ = 0;
  /// These are counted only for "page-set", with the pages that it leaves out.
  int pages_offered_ = 0;
  std::optional<MarkedPage> padding_;
};

}  // namespace quire
