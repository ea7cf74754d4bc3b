#pragma once

#include "daemon/delivery/ipp_client.hpp"
#include "daemon/delivery/printer_link.hpp"

namespace quire {

/// A job at an IPP printer. It is sent once, and then followed until the printer says how it has ended. A
/// question that fails changes nothing: it is only asked again.
class IppLink final : public PrinterLink {
 public:
  explicit IppLink(const LinkContext& context);

  int open() override;
  /// It blocks for as long as the printer takes no data, but it heeds an order to stop.
  void advance() override;
  void watch(EventWaiter& waiter) const override;
  void paper_starts(const PaperRun& run) override;

  void send_file(const std::filesystem::path& file, const std::vector<PaperRun>& papers) override;
  void adopt(const Transmission& transmission) override;
  void finish(const Counts& total) override;
  void withdraw() override;
  [[nodiscard]] bool confirms() const override { return !option_is_off(uri_, "waitjob"); }

 private:
  enum class Stage { idle, opened, about_to_send, sending, sent, over };

  // Sending (ipp_link.cpp)
  bool keep_waiting();
  /// Gives the next request this long.
  void allow(std::chrono::milliseconds time) { deadline_ = instant_now() + time; }
  void begin(std::optional<std::uint64_t> size);
  void prepare_print_job();
  void write(std::string_view bytes);
  bool relay_some();
  void end_document();
  void check_reply(const JobReply& reply);
  [[nodiscard]] Failure failure_for(const NetworkError& error) const;

  // Following (ipp_following.cpp)
  void follow(const Counts& total);
  /// Returns nothing if the printer gave no usable answer this time.
  std::optional<PrinterJob> look_for_job();
  std::optional<PrinterJob> look_among_jobs();
  void conclude(const PrinterJob& job, const Counts& total);
  void show_state(const PrinterJob& job, std::chrono::steady_clock::duration unchanged);
  void ask_printer_state();
  [[noreturn]] void send_again(std::string_view why);
  [[noreturn]] void give_up(std::string_view why);

  IppJobClient client_;
  Stage stage_ = Stage::idle;
  Transmission transmission_;
  /// Whether the printer has said that it has the document.
  bool accepted_ = false;
  std::vector<PaperRun> papers_;
  Pipe stream_;
  std::string block_;
  std::uint64_t written_ = 0;
  std::optional<Instant> deadline_;
  bool withdrawing_ = false;
  /// Why the last question about the job failed.
  std::string trouble_;
  std::vector<std::string> printer_reasons_;
};

}  // namespace quire
