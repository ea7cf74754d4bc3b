#include "conf/settings/settings.hpp"

#include <gmock/gmock.h>

#include "core/base/encoding.hpp"
#include "core/base/failure.hpp"

namespace quire {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::StartsWith;

constexpr const char* bare_queue = "[queue.office]\ndevice = \"dir:out\"\n";

std::string complaint_about(const std::string& text) {
  try {
    parse_settings(text, "/etc/quire.toml");
  } catch (const Failure& failure) {
    return failure.what();
  }
  return "accepted";
}

TEST(Settings, AMistakeGetsFileLineAndSuggestion) {
  const std::vector<std::pair<std::string, std::string>> mistakes{
      {"overlay = [\"x\"]", "Did you mean \"overlays\"?"},
      {"imposition = \"sadle-stitch\"", "Did you mean \"saddle-stitch\"?"},
      {"start_banner = \"standrad\"", "Did you mean \"standard\"?"},
      {"media = \"iso_a4_210x279mm\"", "Did you mean \"iso_a4_210x297mm\"?"},
      {"resolution = \"600\"", "whole number from 72 to 2400"},
      {"reverse = \"yes\"", "true or false"},
      {"format = pdf", "Text needs quotes"},
      {"format = \u201cpdf\u201d", "straight quotes"},
      {"number_up = 3", "1, 2, 4, 6, 9 or 16"},
      {"template = \"gone.toml\"", "There is no file /etc/gone.toml"},
      {"[qeue.other]", "Did you mean \"queue\"?"},
      {"[queue.other]", "needs a device"},
      {"[overlay.empty]", "shows nothing"},
      {"[queue.office.break]", "double brackets"},
      {"[[queue.office.break]]", "needs \"at\""}};
  for (const auto& [line, advice] : mistakes) {
    EXPECT_THAT(complaint_about(bare_queue + line + "\n"),
                AllOf(StartsWith("/etc/quire.toml:3: "), HasSubstr(advice)));
  }
  EXPECT_THAT(complaint_about("[overlay.a]\ntext = \"{usr}\"\n"),
              AllOf(HasSubstr(":2: "), HasSubstr("Did you mean \"user\"?")));
  EXPECT_THAT(complaint_about("[queue.a]\ndevice = \"sokcet://host\""),
              HasSubstr("Did you mean \"socket:\"?"));
  EXPECT_THAT(complaint_about(""), HasSubstr("There is no queue"));
}

TEST(Settings, ALimitThatNoJobCouldMeetIsAMistake) {
  for (const char* line : {"filter_memory = 2048", "output_size = 0", "page_time = 0", "processor_time = 0"})
    EXPECT_THAT(complaint_about(std::string(bare_queue) + "[limits]\n" + line),
                StartsWith("/etc/quire.toml:4: "));
}

TEST(Settings, ABannerTakesThePlaceOfABuiltInOneInAnyLetterCase) {
  const Settings settings = parse_settings(
      std::string(bare_queue) + "start_banner = \"minimal\"\n[banner.Minimal]\ntray = \"manual\"",
      "/etc/quire.toml");
  EXPECT_EQ(settings.queues.at(0).start_banner->tray, "manual");
  EXPECT_EQ(settings.queues.at(0).start_banner->layout, BannerLayout::minimal);
}

TEST(Settings, AFileReadsTheSameHoweverItWasSaved) {
  const std::string latin1 =
      "[Queue.office]\r\nDevice = \"DIR:out\"\r\nlocation = \"B\xfcro\"\r\nFormat = \"PWG-Raster\"\r\n";
  const std::string utf8 = *convert_to_utf8(latin1, "ISO-8859-1");
  std::string utf16;
  for (const char byte : latin1) utf16 += {byte, '\0'};
  for (const std::string& saved : {latin1, utf8, "\xef\xbb\xbf" + utf8, "\xff\xfe" + utf16, utf16}) {
    const Queue queue = parse_settings(saved, "/etc/quire.toml").queues.at(0);
    EXPECT_EQ(queue.location, "B\u00fcro");
    EXPECT_EQ(queue.device.folder, "/etc/out");
    EXPECT_EQ(queue.printer.language, Language::pwg_raster);
  }
}

TEST(Settings, AnUncertainCodePageIsNotGuessed) {
  for (const char* word : {"\xcf\xf0\xe8\xe2\xe5\xf2", "B\x81ro", "Ma\xb3y", "caf\x82"}) {
    EXPECT_THAT(complaint_about(bare_queue + std::string("location = \"") + word + "\""),
                AllOf(HasSubstr("Line 3"), HasSubstr("UTF-8")));
  }
}

TEST(Settings, QueuesOnOnePrinterShareADeviceIdentity) {
  const Settings settings = parse_settings(
      "[queue.a]\ndevice = \"socket://Host\"\n[queue.b]\ndevice = \"socket://me:pw@host:9100/?x=1\"", "q");
  EXPECT_EQ(settings.queues[0].device.identity, "socket://host:9100");
  EXPECT_EQ(settings.queues[1].device.identity, "socket://host:9100");
}

TEST(Media, HasSeveralSpellings) {
  for (const char* name : {"A4", "a4", "iso-a4", "ISO_A4_210x297mm", "210x297mm", "297x210mm"}) {
    EXPECT_EQ(find_media(name), Media{}) << name;
  }
  EXPECT_EQ(find_media("Letter")->name, "na_letter_8.5x11in");
  EXPECT_EQ(find_media("123x234mm")->height.hundredths, 23400);
  for (const char* name : {"", "big", "1x1mm", "custom_x_99999999x1mm", "a4\n@PJL"})
    EXPECT_FALSE(find_media(name)) << name;
}

}  // namespace
}  // namespace quire
