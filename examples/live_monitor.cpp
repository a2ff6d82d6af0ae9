// Watches "source destination time cents" on standard input, which may come up to a minute late. Two observers share
// one tracker: the library's alerts, and a function that reports money from a sanctioned account.
#include <tinprov/tinprov.hpp>

#include <cstdint>
#include <iostream>
#include <string>

namespace {

struct Payment {
    std::string source;
    std::string destination;
    std::int64_t time = 0;
    std::int64_t quantity = 0;
};

} // namespace

int main() try {
    tinprov::Named<tinprov::Tracker<tinprov::Fifo, std::int64_t>> accounts;
    accounts.assign("sanctioned", {.terminal = true}); // All that it sends is its own.
    const tinprov::Origin sanctioned = tinprov::Origin::vertex(accounts.id("sanctioned"));

    tinprov::AlertObserver alerts(accounts.tracker(), 500'000);
    auto report_alerts = alerts.notifying([&](const auto& alert) {
        std::cout << accounts.name(alert.vertex) << " holds " << alert.balance << ", none of it from a direct sender\n";
    });
    const auto report_sanctioned = [&](const auto& transfer) {
        for (const auto& [origin, cents] : transfer.shares)
            if (origin == sanctioned)
                std::cout << accounts.name(transfer.destination) << " got " << cents << " sanctioned\n";
    };
    const auto process = [&](const Payment& payment) {
        if (accounts.try_process(payment, report_sanctioned, report_alerts))
            std::cout << "rejected the payment at " << payment.time << '\n';
    };

    tinprov::ReorderBuffer<Payment> waiting(60);
    for (Payment next; std::cin >> next.source >> next.destination >> next.time >> next.quantity;) {
        waiting.push(next);
        while (const auto due = waiting.pop()) process(*due);
    }
    while (const auto last = waiting.pop_any()) process(*last);
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
