#pragma once

#include "input/bytes/file.hpp"
#include "input/bytes/source.hpp"

namespace cli {

/// Undoes gzip or zstd, which it knows by the first bytes. Streams may follow one another. A cut or damaged one, an
/// archive and any other compression throw `InputError`.
[[nodiscard]] Buffer decompressed(Buffer bytes, File& file);

} // namespace cli
