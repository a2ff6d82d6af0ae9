// How a value is written in a checkpoint. The same bytes come out on every machine.
#pragma once

#include <tinprov/bad_checkpoint.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/checkpoint/blocks.hpp>

#include <bit>
#include <chrono>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <string>
#include <tuple>
#include <type_traits>
#include <utility>
#include <vector>

namespace tinprov {

/// Specialise it for a type of your own, with `static void write(Encoder&, const T&)` and `static T read(Decoder&)`.
///
/// There are codecs for integers of any width, `float`, `double`, `bool`, enumerations, `std::chrono`'s times,
/// strings, and optionals, vectors, pairs and tuples of what has one.
template <class T>
struct Codec {};

class Encoder;
class Decoder;

template <class T>
concept Encodable = requires(Encoder& out, Decoder& in, const T& value) {
    Codec<T>::write(out, value);
    { Codec<T>::read(in) } -> std::same_as<T>;
};

class Encoder {
public:
    template <Encodable... Ts>
    void write(const Ts&... values) {
        (Codec<Ts>::write(*this, values), ...);
    }

    void write_byte(std::uint8_t byte) { blocks_->put(byte); }

private:
    friend struct detail::Access;

    explicit Encoder(detail::BlockWriter& blocks) : blocks_(&blocks) {}

    detail::BlockWriter* blocks_;
};

/// Its members throw `BadCheckpoint`.
class Decoder {
public:
    template <Encodable T>
    [[nodiscard]] T read() {
        return Codec<T>::read(*this);
    }

    template <Encodable... Ts>
    void read_into(Ts&... values) {
        ((values = read<Ts>()), ...);
    }

    [[nodiscard]] std::uint8_t read_byte() { return blocks_->get(); }

private:
    friend struct detail::Access;

    explicit Decoder(detail::BlockReader& blocks) : blocks_(&blocks) {}

    detail::BlockReader* blocks_;
};

namespace detail {

template <class T>
concept Integer = std::numeric_limits<T>::is_integer && !std::same_as<T, bool> && requires(T x) {
    x >>= 7U;
    x <<= 7U;
    static_cast<std::uint8_t>(static_cast<T>(x & static_cast<T>(127)));
};

template <class T>
concept Real = std::same_as<T, float> || std::same_as<T, double>;

} // namespace detail

/// Seven bits a byte, the lowest first, and the top bit set where more follow. The lowest bit of all says that the
/// number is negative, and then the others give -1 - n. So one type can read what another wrote.
template <detail::Integer T>
struct Codec<T> {
    static void write(Encoder& out, const T& value) {
        const bool is_negative = value < T{};
        T rest = is_negative ? static_cast<T>(T{} - static_cast<T>(value + T{1})) : value;
        unsigned byte = (2 * low_bits(rest, 63)) + (is_negative ? 1 : 0);
        for (rest >>= 6U; rest != T{}; rest >>= 7U) {
            out.write_byte(static_cast<std::uint8_t>(byte + 128));
            byte = low_bits(rest, 127);
        }
        out.write_byte(static_cast<std::uint8_t>(byte));
    }

    static T read(Decoder& in) {
        using Limits = std::numeric_limits<T>;
        unsigned byte = in.read_byte();
        const bool is_negative = byte % 2 == 1;
        auto value = static_cast<T>(byte % 128 / 2);
        for (unsigned shift = 6; byte >= 128; shift += 7) {
            byte = in.read_byte();
            const auto width = shift + static_cast<unsigned>(std::bit_width(byte % 128));
            detail::verify_fit(!Limits::is_bounded || width <= static_cast<unsigned>(Limits::digits));
            auto part = static_cast<T>(byte % 128);
            if (part != T{}) value = static_cast<T>(value + (part <<= shift));
        }
        detail::verify_fit(!is_negative || Limits::is_signed);
        return is_negative ? static_cast<T>(static_cast<T>(T{} - value) - T{1}) : value;
    }

private:
    static unsigned low_bits(const T& value, std::uint8_t mask) {
        return static_cast<std::uint8_t>(static_cast<T>(value & static_cast<T>(mask)));
    }
};

/// The eight bytes of an IEEE 754 double, the lowest first.
template <detail::Real T>
struct Codec<T> {
    static void write(Encoder& out, T value) {
        const auto bits = std::bit_cast<std::uint64_t>(static_cast<double>(value));
        for (unsigned shift = 0; shift < 64; shift += 8) out.write_byte(static_cast<std::uint8_t>(bits >> shift));
    }

    static T read(Decoder& in) {
        std::uint64_t bits = 0;
        for (unsigned shift = 0; shift < 64; shift += 8) bits |= std::uint64_t{in.read_byte()} << shift;
        const auto value = std::bit_cast<double>(bits);
        detail::verify_fit(!std::isfinite(value) ||
                           (std::abs(value) <= std::numeric_limits<T>::max() && static_cast<T>(value) == value));
        return static_cast<T>(value);
    }
};

template <>
struct Codec<bool> {
    static void write(Encoder& out, bool value) { out.write_byte(value ? 1 : 0); }
    static bool read(Decoder& in) {
        const std::uint8_t byte = in.read_byte();
        detail::verify(byte <= 1);
        return byte == 1;
    }
};

template <class T>
    requires std::is_enum_v<T>
struct Codec<T> {
    static void write(Encoder& out, T value) { out.write(static_cast<std::underlying_type_t<T>>(value)); }
    static T read(Decoder& in) { return static_cast<T>(in.read<std::underlying_type_t<T>>()); }
};

template <Encodable Rep, class Period>
struct Codec<std::chrono::duration<Rep, Period>> {
    using Duration = std::chrono::duration<Rep, Period>;
    static void write(Encoder& out, const Duration& value) { out.write(value.count()); }
    static Duration read(Decoder& in) { return Duration(in.read<Rep>()); }
};

template <class Clock, Encodable Duration>
struct Codec<std::chrono::time_point<Clock, Duration>> {
    using Point = std::chrono::time_point<Clock, Duration>;
    static void write(Encoder& out, const Point& value) { out.write(value.time_since_epoch()); }
    static Point read(Decoder& in) { return Point(in.read<Duration>()); }
};

/// No length is trusted: here and in all that is loaded, memory grows as the elements arrive.
template <>
struct Codec<std::string> {
    static void write(Encoder& out, const std::string& text) {
        out.write(text.size());
        for (const char c : text) out.write_byte(static_cast<std::uint8_t>(c));
    }
    static std::string read(Decoder& in) {
        std::string text;
        for (auto count = in.read<std::uint64_t>(); count > 0; --count) text += static_cast<char>(in.read_byte());
        return text;
    }
};

template <Encodable T>
struct Codec<std::vector<T>> {
    static void write(Encoder& out, const std::vector<T>& values) {
        out.write(values.size());
        for (const T& value : values) out.write(value);
    }
    static std::vector<T> read(Decoder& in) {
        std::vector<T> values;
        for (auto count = in.read<std::uint64_t>(); count > 0; --count) values.push_back(in.read<T>());
        return values;
    }
};

template <Encodable T>
struct Codec<std::optional<T>> {
    static void write(Encoder& out, const std::optional<T>& value) {
        out.write(value.has_value());
        if (value) out.write(*value);
    }
    static std::optional<T> read(Decoder& in) { return in.read<bool>() ? std::optional(in.read<T>()) : std::nullopt; }
};

template <Encodable A, Encodable B>
struct Codec<std::pair<A, B>> {
    static void write(Encoder& out, const std::pair<A, B>& pair) { out.write(pair.first, pair.second); }
    static std::pair<A, B> read(Decoder& in) { return {in.read<A>(), in.read<B>()}; }
};

template <Encodable... Ts>
struct Codec<std::tuple<Ts...>> {
    static void write(Encoder& out, const std::tuple<Ts...>& tuple) {
        std::apply([&](const Ts&... values) { out.write(values...); }, tuple);
    }
    static std::tuple<Ts...> read(Decoder& in) { return {in.read<Ts>()...}; }
};

} // namespace tinprov
