// The paper's running example, under two policies.
#include <tinprov/tinprov.hpp>

#include <array>
#include <cstdint>
#include <iostream>

namespace {

struct Payment {
    std::uint32_t source, destination;
    std::int64_t time;
    double quantity;
};

constexpr std::array<Payment, 6> payments{
    {{1, 2, 1, 3}, {2, 0, 3, 5}, {0, 1, 4, 3}, {1, 2, 5, 7}, {2, 1, 7, 2}, {2, 0, 8, 1}}};

template <class Policy>
void explain(const char* name) {
    tinprov::Tracker<Policy> tracker;
    tracker.process(payments);
    std::cout << name << ": v0 holds " << tracker.balance(0);
    for (const auto& [origin, quantity] : tracker.provenance(0))
        std::cout << ", " << quantity << " from v" << origin.id;
    std::cout << '\n';
}

} // namespace

int main() try {
    explain<tinprov::LeastRecentlyBorn>("oldest first");
    explain<tinprov::DenseProportional>("proportional");
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
