// Which payments carried the client's money, and by which did the casino get it?
#include "case.hpp"

#include <tinprov/algorithm/trace.hpp>
#include <tinprov/history.hpp>
#include <tinprov/lots.hpp>

#include <iostream>

int main() try {
    using namespace example;
    tinprov::Tracker<tinprov::Fifo, std::int64_t> tracker;
    tinprov::trace(tracker, payments, stolen, [](const Payment& payment, const auto& traced) {
        std::cout << "payment " << payment.time << " carried " << traced.quantity << '\n';
    });

    tinprov::History<std::int64_t> history;
    history.process(payments);
    for (const auto& [time, quantity, leg] : tinprov::trace_to(history, std::array{casino}, stolen))
        std::cout << "pro rata, " << quantity << " came to the casino by payment " << time << '\n';
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
