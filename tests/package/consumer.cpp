#include <tinprov/tinprov.hpp>

int main() try {
    tinprov::Tracker<tinprov::DenseProportional> tracker;
    tracker.process({0, 2, 1, 3.0});
    tracker.process({1, 2, 2, 1.0});
    tracker.process({2, 3, 3, 2.0});
    for (const auto& [origin, quantity] : tracker.provenance(3))
        if (origin == tinprov::Origin::vertex(0)) return quantity == 1.5 ? 0 : 1;
    return 1;
} catch (const std::exception&) {
    return 1;
}
