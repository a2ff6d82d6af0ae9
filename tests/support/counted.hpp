// Measures work by counting what is done to quantities, which unlike a clock gives the same result on every machine.
#pragma once

#include "support/streams.hpp"

#include <compare>
#include <concepts>
#include <cstddef>
#include <cstdint>
#include <vector>

namespace test {

/// A whole quantity that counts every copy, sum and comparison.
class Counted {
public:
    Counted() = default;
    Counted(std::int64_t value) : value_(value) {}
    Counted(const Counted& other) noexcept : value_(other.read()) {}
    Counted(Counted&& other) noexcept : value_(other.read()) {}
    Counted& operator=(const Counted& other) noexcept { // NOLINT(bugprone-unhandled-self-assignment)
        value_ = other.read();
        return *this;
    }
    Counted& operator=(Counted&& other) noexcept { return *this = other; }
    ~Counted() = default;

    friend Counted operator+(const Counted& a, const Counted& b) { return a.read() + b.value_; }
    friend Counted operator-(const Counted& a, const Counted& b) { return a.read() - b.value_; }
    friend bool operator==(const Counted& a, const Counted& b) { return a.read() == b.value_; }
    friend std::strong_ordering operator<=>(const Counted& a, const Counted& b) { return a.read() <=> b.value_; }
    explicit operator double() const { return static_cast<double>(read()); }

    static std::size_t& operations() {
        static std::size_t count = 0;
        return count;
    }

private:
    [[nodiscard]] std::int64_t read() const {
        ++operations();
        return value_;
    }

    std::int64_t value_ = 0;
};

/// How many times the work grows when the size of a stream is multiplied by ten. A quadratic method gives about 100.
double growth_of_work(std::invocable<std::uint32_t> auto make_stream, auto run) {
    const auto work = [&](std::uint32_t size) {
        std::vector<Payment<Counted>> stream;
        for (const Payment<>& r : make_stream(size)) stream.push_back(r.as<Counted>());
        Counted::operations() = 0;
        run(stream);
        return static_cast<double>(Counted::operations());
    };
    return work(5000) / work(500);
}

} // namespace test
