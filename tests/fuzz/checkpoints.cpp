// Any bytes are refused as a checkpoint, or give a tracker that answers and goes on. They get valid checksums first, or
// none would reach the loader.
#include "fuzz.hpp"

#include <tinprov/tinprov.hpp>

#include <array>
#include <span>
#include <sstream>

using namespace tinprov;

namespace {

constexpr VertexId vertices = 6;

void use(auto& tracker) {
    for (VertexId i = 0; i < 4 * vertices; ++i) {
        const VertexId v = i % vertices;
        static_cast<void>(tracker.provenance(v));
        if constexpr (requires { tracker.mean_path_length(); }) {
            static_cast<void>(tracker.mean_path_length());
            for (const auto& lot : tracker.lots(v)) {
                static_cast<void>(tracker.path(lot));
                static_cast<void>(tracker.carried(std::span(&lot, 1)));
            }
        }
        tracker.process({v, ((i * i) + 1) % vertices, INT64_MAX, 1 + (i * 7 % 30)});
    }
    tracker.process(
        TransactionOf<std::int64_t, std::int64_t>{INT64_MAX, {{0, 9}, {1, 4}}, {{2, 5}, {0, 30}}, {}, true});
    static_cast<void>(tracker.destinations(1));
    if constexpr (requires { tracker.received(2); }) {
        static_cast<void>(tracker.received(2));
        static_cast<void>(tracker.carried(std::array{2U}));
    }
}

template <class T>
void try_as(const std::string& bytes) {
    // NOLINTBEGIN(bugprone-empty-catch): each is a clear refusal.
    try {
        std::istringstream stream(bytes);
        T tracker = load<T>(stream, {.max_bytes = 1U << 24U});
        use(tracker);
    } catch (const BadCheckpoint&) {
    } catch (const Rejected&) {
    } catch (const std::invalid_argument&) { // A route whose links do not meet.
    } // NOLINTEND(bugprone-empty-catch)
}

template <class... Policies>
void try_trackers(const std::string& bytes) {
    (try_as<Tracker<Policies, std::int64_t>>(bytes), ...);
}

} // namespace

void fuzz(std::string_view input) {
    constexpr std::size_t head = 16; // The frame of a seed, which is one block.
    constexpr std::size_t tail = 12;
    try_as<History<std::int64_t>>(std::string(input));
    if (input.size() < head + tail) return;
    std::ostringstream stream;
    detail::BlockWriter blocks(stream);
    for (const char byte : input.substr(head, input.size() - head - tail)) blocks.put(static_cast<std::uint8_t>(byte));
    blocks.finish();
    try_trackers<Scoped<Fifo>, Scoped<WithPaths<Priority>>, SparseProportional, Windowed, Budget>(stream.str());
    try_as<History<std::int64_t>>(stream.str());
}
