// These tests read real printers' answers from the folder that QUIRE_PRINTERS names.

#include <gmock/gmock.h>

#include "core/ipp/bytes.hpp"
#include "core/system/files.hpp"
#include "core/ticket/stored.hpp"
#include "daemon/printers/anonymous_reply.hpp"
#include "tests/daemon/abilities/answers.hpp"

namespace quire {
namespace {

using testing::HasSubstr;

class Captures : public testing::Test {
 protected:
  void SetUp() override {
    const char* folder = std::getenv("QUIRE_PRINTERS");
    if (folder == nullptr) GTEST_SKIP() << "QUIRE_PRINTERS is not set";
    for (const auto& entry : std::filesystem::directory_iterator(folder)) {
      if (entry.path().extension() == ".ipp")
        replies_[entry.path().stem()] = read_file(entry.path(), 1 << 20);
    }
    ASSERT_FALSE(replies_.empty());
  }

  [[nodiscard]] const std::map<std::string, std::string>& replies() const { return replies_; }
  [[nodiscard]] Printer model(const std::string& name) const {
    return read_printer_answer(replies_.at(name)).printer;
  }

 private:
  std::map<std::string, std::string> replies_;
};

/// Demands that libcups finds each value of the request among the printer's "-supported" ones.
void expect_listed(ipp_t* request, ipp_t* answer) {
  for (auto* each = ippFirstAttribute(request); each != nullptr; each = ippNextAttribute(request)) {
    const std::string name = ippGetName(each);
    ipp_attribute_t* supported = ippFindAttribute(answer, (name + "-supported").c_str(), IPP_TAG_ZERO);
    if (name == "media-col") {
      expect_listed(ippGetCollection(each, 0), answer);
    } else if (const char* text = ippGetString(each, 0, nullptr)) {
      EXPECT_TRUE(ippContainsString(supported, text)) << name << "=" << text;
    } else if (name != "media-size") {
      EXPECT_TRUE(ippContainsInteger(supported, ippGetInteger(each, 0))) << name;
    }
  }
}

TEST_F(Captures, EachIsSentOnlyWhatItLists) {
  for (const auto& [name, reply] : replies()) {
    SCOPED_TRACE(name);
    const OwnedRequest answer(ippNew(), ippDelete);
    ASSERT_TRUE(decode_ipp(reply, answer.get()) || name.starts_with("Pantum"));
    const Printer printer = restore_printer(store_printer(model(name)));
    std::vector<std::string> jobs{"", "print-color-mode=monochrome print-quality=3",
                                  "sides=two-sided-long-edge print-quality=5"};
    for (const Media& media : printer.media) jobs.push_back("media=" + media.name);
    for (const auto& type : printer.media_types) jobs.push_back("media-col={media-type=" + type + "}");
    for (const auto& tray : printer.trays) jobs.push_back("media-col={media-source=" + tray + "}");
    for (const auto& bin : printer.output_bins) jobs.push_back("output-bin=" + bin);
    for (const auto& options : jobs) {
      const Resolution job = job_for(printer, options);
      EXPECT_TRUE(job.objections().empty() || options.find("print-quality") != std::string::npos) << options;
      const auto sent = sent_for(job.ticket);
      EXPECT_NE(sent.contains("media"), sent.contains("media-col")) << options;
      if (!name.starts_with("Pantum")) expect_listed(request_for(job.ticket).get(), answer.get());
    }
  }
}

TEST_F(Captures, ASavedAnswerGivesTheSameAbilities) {
  for (const auto& [name, reply] : replies())
    EXPECT_EQ(store_printer(read_printer_answer(anonymous_reply(reply)).printer), store_printer(model(name)))
        << name;
}

TEST_F(Captures, OddModelsGetTheRightAttributes) {
  auto gray = sent_to(model("HP-LaserJet-CM1415fnw"), "print-color-mode=monochrome");
  EXPECT_TRUE(gray["output-mode"] == "monochrome" && !gray.contains("print-color-mode"));
  EXPECT_EQ(sent_to(model("Canon-CNMF720C"), "print-quality=3")["print-quality"], "normal");
  EXPECT_THAT(sent_to(model("Epson-XP-6000"), "media=120x200mm")["media-col"],
              HasSubstr("{x-dimension=12000 y-dimension=20000}"));
  const std::string borderless =
      "{media-size={x-dimension=10160 y-dimension=15240} media-top-margin=0 "
      "media-bottom-margin=0 media-left-margin=0 media-right-margin=0}";
  EXPECT_EQ(sent_to(model("HP-Officejet-Pro-6830"), "media-col=" + borderless)["media-col"], borderless);
  EXPECT_EQ(sent_to(model("Brother-QL-1110NWB"), "media=17x54mm")["media"],
            "om_brother-label-17x54mm_17x54mm");
  EXPECT_EQ(sent_to(model("HP-LaserJet-M605"), "finishings=20,78")["finishings"], "staple-top-left");
  EXPECT_EQ(sent_to(model("Pantum-M7300FDW"), "media=a4 sides=two-sided-long-edge"),
            (JobAttributes{{"media-col", "{media-size={x-dimension=21000 y-dimension=29700}}"},
                           {"sides", "two-sided-long-edge"}}));
}

TEST_F(Captures, DeliveryLearnsWhatItNeeds) {
  EXPECT_TRUE(model("HP-ENVY-4500").face_up);
  EXPECT_FALSE(model("HP-LaserJet-M605").face_up);
  EXPECT_TRUE(job_for(model("HP-LaserJet-M605"), "output-bin=side").ticket.output.face_up);
  EXPECT_FALSE(model("HP-Officejet-Pro-8600").ipp.create_job);
  const Ticket ticket = job_for(model("Kyocera-ECOSYS-M2040dn")).ticket;
  EXPECT_TRUE(ticket.ipp.create_job && ticket.ipp.media_overrides);
  EXPECT_EQ(ticket.ipp.largest_pdf, 48U << 20);
  EXPECT_EQ(ticket.raster_fallback.value_or(Output{}).language, Language::pwg_raster);
}

}  // namespace
}  // namespace quire
