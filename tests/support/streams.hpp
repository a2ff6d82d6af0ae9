// Seeded streams, shaped to reach each trick of the stores.
#pragma once

#include <tinprov/transaction.hpp>

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <random>
#include <vector>

namespace test {

template <class Quantity = std::int64_t>
struct Payment {
    std::uint32_t source = 0;
    std::uint32_t destination = 0;
    std::int64_t time = 0;
    Quantity quantity{};

    template <class Other>
    [[nodiscard]] Payment<Other> as() const {
        return {source, destination, time, static_cast<Other>(quantity)};
    }
};

using Stream = std::vector<Payment<>>;

using WholeLeg = tinprov::Leg<std::int64_t>;
using WholeTransaction = tinprov::TransactionOf<std::int64_t, std::int64_t>;

inline std::int64_t total_of(const std::vector<WholeLeg>& legs) {
    std::int64_t total = 0;
    for (const WholeLeg& leg : legs) total += leg.quantity;
    return total;
}

/// The same numbers from every standard library, which the standard distributions do not promise.
class Dice {
public:
    explicit Dice(std::uint64_t seed) : bits_(seed) {}
    std::uint32_t below(std::size_t count) { return static_cast<std::uint32_t>(bits_() % count); }
    std::int64_t between(std::int64_t least, std::int64_t most) {
        return least + below(static_cast<std::size_t>(most - least + 1));
    }
    bool one_in(std::size_t count) { return below(count) == 0; }

private:
    std::mt19937_64 bits_;
};

struct Shape {
    std::uint32_t traders;  ///< The first vertices, which send and receive.
    std::uint32_t mints;    ///< The others, which only send.
    std::size_t sweep_rate; ///< One in this many payments of a trader is about all that it has.
    std::size_t length;

    [[nodiscard]] std::uint32_t vertices() const { return traders + mints; }
};

inline constexpr Shape few_vertices{4, 1, 5, 300};
inline constexpr Shape many_vertices{150, 50, 5, 1500};
inline constexpr Shape hopping_pots{8, 300, 12, 2500};
inline constexpr Shape long_buffers{3, 1000, 700, 6000};

/// With equal times, self-transfers, zeros, overdrafts and exact sweeps. All sums stay below 2^20.
inline Stream random_stream(Shape shape, std::uint64_t seed) {
    Dice dice(seed);
    std::vector<std::int64_t> balance(shape.vertices());
    Stream stream;
    for (std::int64_t time = -5; stream.size() < shape.length; time += dice.between(0, 1)) {
        const bool mints = dice.one_in(2);
        const std::uint32_t source = mints ? shape.traders + dice.below(shape.mints) : dice.below(shape.traders);
        const std::uint32_t destination = dice.below(shape.traders);
        std::int64_t quantity = dice.between(0, mints || !dice.one_in(20) ? 20 : 300);
        if (!mints && dice.one_in(shape.sweep_rate))
            quantity = dice.one_in(6) ? balance[source] / 2
                                      : std::max<std::int64_t>(0, balance[source] + (dice.between(-40, 5) / 3));
        balance[source] -= std::min(balance[source], quantity);
        balance[destination] += quantity;
        stream.push_back({source, destination, time, quantity});
    }
    return stream;
}

/// `deposits` lots gather at one vertex. They hop on as many times, each time to a vertex that holds an older lot.
inline Stream peel_chain(std::uint32_t deposits) {
    Stream stream;
    for (std::uint32_t v = 1; v <= deposits; ++v) stream.push_back({0, deposits + v, 0, 1});
    for (std::uint32_t v = 0; v < deposits; ++v) stream.push_back({v, deposits, 1, 10});
    for (std::uint32_t v = 0; v < deposits; ++v)
        stream.push_back({deposits + v, deposits + v + 1, 2, (10 * deposits) - 3 - (2 * v)});
    return stream;
}

/// The paper's running example.
inline Stream running_example() {
    return {{1, 2, 1, 3}, {2, 0, 3, 5}, {0, 1, 4, 3}, {1, 2, 5, 7}, {2, 1, 7, 2}, {2, 0, 8, 1}};
}

} // namespace test
