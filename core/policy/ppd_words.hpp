#pragma once

#include <initializer_list>
#include <string_view>

namespace quire {

/// These lists hold the names that vendors' PPDs give their options and choices, the most usual first. The
/// names of choices are patterns.
namespace ppd_words {

using Words = std::initializer_list<std::string_view>;
inline const Words duplex{"Duplex",   "JCLDuplex",  "EFDuplex", "EFDuplexing",
                          "ARDuplex", "KD03Duplex", "BRDuplex"};
inline const Words long_edge{"DuplexNoTumble", "LongEdge", "Top"};
inline const Words short_edge{"DuplexTumble", "ShortEdge", "Bottom"};
inline const Words color_model{"ColorModel",  "ColorMode",   "SelectColor", "ARCMode",
                               "CNColorMode", "BRMonoColor", "XRXColor"};
inline const Words grey{"Gray", "*gray*", "*grey*", "*mono*", "*black*", "*bw*"};

}  // namespace ppd_words
}  // namespace quire
