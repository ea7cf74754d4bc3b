#pragma once

// Clang rejects qpdf 11.3's JSON.hh in C++20. Nothing here needs it, so its include guard keeps it out.
#define JSON_HH
class JSON;
