// The least that tracks anything.
#include <tinprov/tinprov.hpp>

#include <cstdint>
#include <iostream>

int main() try {
    struct Payment {
        std::uint32_t source, destination;
        std::int64_t time;
        double quantity;
    };
    tinprov::Tracker<tinprov::Fifo> tracker;
    tracker.process(Payment{0, 1, 10, 2.5}); // Or any range of them.
    tracker.process(Payment{1, 2, 11, 4.0}); // Vertex 1 holds 2.5, so 1.5 is born there.
    for (const auto& [origin, quantity] : tracker.provenance(2)) std::cout << quantity << " from " << origin.id << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
