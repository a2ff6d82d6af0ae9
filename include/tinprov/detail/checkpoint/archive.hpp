#pragma once

#include <tinprov/codec.hpp>
#include <tinprov/common/kernels.hpp>
#include <tinprov/detail/checkpoint/kinds.hpp>
#include <tinprov/detail/checkpoint/loader.hpp>

#include <cstddef>
#include <optional>
#include <string>

namespace tinprov::detail {

/// What a load takes from the machine and not from the checkpoint.
struct Machine {
    std::optional<std::size_t> max_bytes;
    Kernels kernels;
};

/// How a type is saved and loaded. This one is for a value with a `Codec`, and archives.hpp has the library's classes.
template <class T>
struct Archive {
    static_assert(Encodable<T>, "this type has no tinprov::Codec; for a tracker, include <tinprov/checkpoint.hpp>");

    static std::string kind() { return kind_of(Tag<T>{}); }
    static void save(Encoder& out, const T& value) { out.write(value); }
    static T load(Loader& in, const Machine& /*machine*/) { return in.read<T>(); }
};

} // namespace tinprov::detail
