// Reads "source destination cents" from standard input, and reports large balances that were only relayed there.
#include <tinprov/tinprov.hpp>

#include <cstdint>
#include <iostream>
#include <string>

int main() try {
    tinprov::Names names;
    tinprov::Alerts alerts(tinprov::Tracker<tinprov::Fifo, std::int64_t>(), 500'000);
    const auto report = [&](const auto& alert) {
        std::cout << names.name(alert.vertex) << " holds " << alert.balance << " from " << alert.origins
                  << " origins, most from " << names.name(alert.top.front().origin.id) << '\n';
    };

    std::string source;
    std::string destination;
    for (std::int64_t line = 1, cents = 0; std::cin >> source >> destination >> cents; ++line)
        alerts.process({names.intern(source), names.intern(destination), line, cents}, report);
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
