// `save` and `load`, for values with a `Codec`. <tinprov/checkpoint.hpp> adds the library's own classes.
#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/codec.hpp>
#include <tinprov/common/kernels.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/checkpoint/archive.hpp>
#include <tinprov/detail/checkpoint/blocks.hpp>
#include <tinprov/detail/checkpoint/loader.hpp>

#include <algorithm>
#include <cstddef>
#include <istream>
#include <optional>
#include <ostream>
#include <stdexcept>
#include <string>

namespace tinprov {

struct LoadOptions {
    /// Multiplies every quantity by ten this many times, to go on in a finer unit.
    unsigned more_decimals = 0;

    /// In place of the `Options::max_bytes` that was saved.
    std::optional<std::size_t> max_bytes = {};

    Kernels kernels = {};
};

/// Writes to a binary stream, and flushes it. Throws `std::ios_base::failure` if the stream fails.
template <class T>
void save(std::ostream& stream, const T& value) {
    detail::BlockWriter blocks(stream);
    auto out = detail::Access::make<Encoder>(blocks);
    out.write(detail::Archive<T>::kind());
    detail::Archive<T>::save(out, value);
    blocks.finish();
}

/// Reads just what one `save` wrote, so that several can share a stream. Throws `BadCheckpoint`.
///
/// `T` is the type that was saved, or the same with an integer or floating-point type of another width.
template <class T>
[[nodiscard]] T load(std::istream& stream, const LoadOptions& options = {}) {
    detail::BlockReader blocks(stream);
    detail::Loader in(detail::Access::make<Decoder>(blocks), blocks.version(), options.more_decimals);
    const auto kind = in.read<std::string>();
    detail::verify(std::ranges::all_of(kind, [](char c) { return c >= ' ' && c <= '~'; }));
    if (const std::string wanted = detail::Archive<T>::kind(); kind != wanted)
        throw BadCheckpoint(BadCheckpoint::Reason::mismatch, "the checkpoint holds " + kind + ", not " + wanted);
    try {
        T value = detail::Archive<T>::load(in, {options.max_bytes, options.kernels});
        blocks.finish();
        return value;
    } catch (const std::invalid_argument& bad_setting) {
        throw BadCheckpoint(BadCheckpoint::Reason::damaged,
                            std::string("the checkpoint is damaged: ") + bad_setting.what());
    }
}

} // namespace tinprov
