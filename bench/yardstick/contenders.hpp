// How a baseline and a tracker take a stream, and the questions by which their answers are compared.
#pragma once

#include "measure.hpp"
#include "streams.hpp"
#include "textbook.hpp"

#include <concepts>
#include <cstdint>

namespace yardstick {

template <class M>
concept Maker = std::invocable<M, const Stream&>;

/// Some of the last rows' destinations, since those hold something.
inline std::uint32_t probed(const Stream& stream, std::size_t probe) {
    return stream.rows[stream.rows.size() - 1 - (probe * probe * (stream.rows.size() / 1000))].destination;
}

/// Scattered between 1 and 2, so that a quantity under the wrong origin changes a digest.
inline double weight(std::uint32_t origin) { return 1 + (((origin * 2654435761U) >> 8U) * 0x1p-24); }

double digest_of(const std::ranges::range auto& shares) {
    double digest = 0;
    for (const auto& [origin, quantity] : shares)
        digest += weight(origin.named() ? origin.id : textbook::unnamed) * static_cast<double>(quantity);
    return digest;
}

Outcome run_baseline(const Stream& stream, Maker auto make) {
    const auto track = [&] {
        auto baseline = make(stream);
        for (const Row& row : stream.rows) baseline.step(row);
        return baseline;
    };
    return isolated(track, [&](const auto& baseline, std::size_t probe) {
        double digest = 0;
        for (const auto& [origin, quantity] : baseline.origins(probed(stream, probe)))
            digest += weight(origin) * quantity;
        return digest;
    });
}

enum class Feed : std::uint8_t { range, one_at_a_time };

template <Feed Way = Feed::range>
Outcome run_library(const Stream& stream, Maker auto make) {
    const auto track = [&] {
        auto tracker = make(stream);
        tracker.reserve(stream.vertices);
        if constexpr (Way == Feed::range)
            tracker.process(stream.rows);
        else
            for (const Row& row : stream.rows) tracker.process(row);
        return tracker;
    };
    return isolated(track, [&](const auto& tracker, std::size_t probe) {
        return digest_of(tracker.provenance(probed(stream, probe)));
    });
}

/// Makers, for what needs no settings.
template <std::constructible_from<std::uint32_t> Baseline>
inline constexpr auto baseline = [](const Stream& stream) { return Baseline(stream.vertices); };

template <std::default_initializable Tracker>
inline constexpr auto library = [](const Stream& /*stream*/) { return Tracker(); };

} // namespace yardstick
