#pragma once

#include "input/bytes/file.hpp"
#include "input/bytes/source.hpp"

namespace cli {

/// Undoes gzip, zstd, xz or bzip2, which it knows by the first bytes. Streams may follow one another. A cut or damaged
/// one throws `InputError`.
[[nodiscard]] Buffer decompressed(Buffer bytes, File& file);

} // namespace cli
