// The program's own values in a checkpoint, or on their way between ranks.
#pragma once

#include "base/amount.hpp"
#include "base/instant.hpp"

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/codec.hpp>
#include <tinprov/lot.hpp>
#include <tinprov/origin.hpp>

#include <tuple>

namespace cli {

/// A class that lists what it saves, as `static auto members(auto& self) { return std::tie(...); }`.
template <class T>
concept Listed = requires(T& value) { T::members(value); };

/// Guards an invariant of what is being loaded.
inline void verify_loaded(bool holds) {
    if (!holds) throw tinprov::BadCheckpoint(tinprov::BadCheckpoint::Reason::damaged, "the checkpoint is damaged");
}

} // namespace cli

namespace tinprov {

template <cli::Listed T>
struct Codec<T> {
    static void write(Encoder& out, const T& value) {
        std::apply([&](const auto&... members) { out.write(members...); }, T::members(value));
    }
    static T read(Decoder& in) {
        T value{};
        std::apply([&](auto&... members) { in.read_into(members...); }, T::members(value));
        return value;
    }
};

template <>
struct Codec<Origin> {
    static void write(Encoder& out, Origin origin) { out.write(origin.kind, origin.id); }
    static Origin read(Decoder& in) { return {in.read<Origin::Kind>(), in.read<std::uint32_t>()}; }
};

template <>
struct Codec<Share<cli::Amount>> {
    static void write(Encoder& out, const Share<cli::Amount>& share) { out.write(share.origin, share.quantity); }
    static Share<cli::Amount> read(Decoder& in) { return {in.read<Origin>(), in.read<cli::Amount>()}; }
};

template <>
struct Codec<Path<cli::Instant>> {
    static void write(Encoder& out, const Path<cli::Instant>& path) { out.write(path.vertices, path.times); }
    static Path<cli::Instant> read(Decoder& in) {
        return {in.read<std::vector<VertexId>>(), in.read<std::vector<cli::Instant>>()};
    }
};

} // namespace tinprov
