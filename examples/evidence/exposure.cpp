// How much of the client's money did the casino get directly, and how much through others?
#include "case.hpp"

#include <tinprov/algorithm/exposure.hpp>
#include <tinprov/lots.hpp>

#include <iostream>

int main() try {
    using namespace example;
    tinprov::Tracker<tinprov::WithPaths<tinprov::Fifo>, std::int64_t> tracker;
    tracker.process(payments);
    for (const auto& lot : tinprov::exposures(tracker, std::array{casino}, stolen))
        std::cout << lot.quantity << (lot.hops == 1 ? " directly\n" : " through others\n");
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
