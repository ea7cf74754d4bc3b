#include "filters/ghostscript/black_ink.hpp"

#include <lcms2.h>
#include <algorithm>
#include <array>
#include <memory>
#include "core/base/failure.hpp"

namespace quire {
namespace {

constexpr const char* press_profile = "/usr/share/color/icc/ghostscript/default_cmyk.icc";

/// How far black ink alone lies from neutral black, in the profile's own encoding of CIELAB.
using LabError = std::array<double, 3>;

cmsInt32Number take_error_out(const cmsUInt16Number* cmyk, cmsUInt16Number* lab, void* cargo) {
  const LabError& error = *static_cast<const LabError*>(cargo);
  const double black = cmyk[3] / 65535.0;
  // The square leaves light and middle tones almost as they were.
  for (std::size_t axis = 0; axis < error.size(); ++axis)
    lab[axis] =
        static_cast<cmsUInt16Number>(std::clamp(lab[axis] - black * black * error.at(axis), 0.0, 65535.0));
  return TRUE;
}

void blacken(cmsPipeline* table) {
  for (cmsStage* stage = cmsPipelineGetPtrToFirstStage(table); stage != nullptr;
       stage = cmsStageNext(stage)) {
    if (cmsStageType(stage) != cmsSigCLutElemType) continue;
    struct Ends {
      LabError paper{};
      LabError ink{};
    } ends;
    const auto note = [](const cmsUInt16Number* cmyk, cmsUInt16Number* lab, void* cargo) -> cmsInt32Number {
      if (cmyk[0] != 0 || cmyk[1] != 0 || cmyk[2] != 0) return FALSE;  // The black axis comes first.
      auto& found = *static_cast<Ends*>(cargo);
      std::copy_n(lab, 3, (cmyk[3] == 0 ? found.paper : found.ink).begin());
      return TRUE;
    };
    cmsStageSampleCLut16bit(stage, note, &ends, SAMPLER_INSPECT);
    LabError error{ends.ink[0], ends.ink[1] - ends.paper[1], ends.ink[2] - ends.paper[2]};
    cmsStageSampleCLut16bit(stage, take_error_out, &error, 0);
  }
}

}  // namespace

std::vector<std::string> solid_black_options(const std::filesystem::path& folder) {
  const std::unique_ptr<void, decltype(&cmsCloseProfile)> profile(cmsOpenProfileFromFile(press_profile, "r"),
                                                                  cmsCloseProfile);
  // Ghostscript's own conversion of CMYK has solid black too, with duller photographs.
  if (!profile) return {"-dUseFastColor"};
  // A tag that has been read is written from memory, with these changes.
  for (const auto tag : {cmsSigAToB0Tag, cmsSigAToB1Tag, cmsSigAToB2Tag}) {
    if (auto* table = static_cast<cmsPipeline*>(cmsReadTag(profile.get(), tag))) blacken(table);
  }
  const std::string file = folder / "solid-black.icc";
  if (cmsSaveProfileToFile(profile.get(), file.c_str()) == 0)
    throw Failure("A colour profile cannot be written. The disk may be full.");
  return {"--permit-file-read=" + file, "-sDefaultCMYKProfile=" + file};
}

}  // namespace quire
