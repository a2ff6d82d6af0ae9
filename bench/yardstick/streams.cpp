// Each draw has a statement to itself, since compilers evaluate a call's arguments in different orders.
#include "streams.hpp"

#include <cmath>
#include <fstream>
#include <random>
#include <stdexcept>

namespace yardstick {
namespace {

class Dice {
public:
    explicit Dice(std::uint64_t seed) : bits_(seed) {}

    double unit() { return static_cast<double>(bits_() >> 11U) * 0x1p-53; }
    std::uint32_t below(std::size_t count) { return skewed(count, 1); }

    /// A number below `count`. A larger skew favours the small ones more.
    std::uint32_t skewed(std::size_t count, double skew) {
        return static_cast<std::uint32_t>(std::pow(unit(), skew) * static_cast<double>(count));
    }

    double log_uniform(double low, double high) { return std::floor(low * std::pow(high / low, unit())); }

private:
    std::mt19937_64 bits_;
};

/// Few vertices, and heavy traffic in both directions.
Stream transport(std::uint32_t zones, std::size_t size, std::uint32_t least, std::uint32_t most, double skew,
                 Dice& dice) {
    Stream stream;
    while (stream.rows.size() < size) {
        const std::uint32_t passengers = least + dice.skewed(most - least + 1, skew);
        const std::uint32_t destination = dice.skewed(zones, 3);
        stream.add(dice.skewed(zones, 3), destination, passengers);
    }
    return stream;
}

/// Lenders pay borrowers in bursts, and a few borrowers also lend.
Stream loans(std::size_t size, Dice& dice) {
    Stream stream;
    const auto lenders = static_cast<std::uint32_t>(size / 50);
    while (stream.rows.size() < size) {
        const std::uint32_t borrower = dice.unit() < 0.04 ? dice.below(lenders) : lenders + dice.below(size / 80);
        for (std::uint32_t bids = 1 + dice.below(160); bids > 0 && stream.rows.size() < size; --bids) {
            const double amount = dice.log_uniform(25, 170);
            stream.add(dice.skewed(lenders, 2), borrower, amount);
        }
    }
    return stream;
}

/// A few hundred busy hosts talk to a long tail of others, and a few flows are very large.
Stream netflow(std::size_t size, Dice& dice) {
    constexpr std::uint32_t hosts = 500;
    Stream stream;
    while (stream.rows.size() < size) {
        const std::uint32_t host = dice.skewed(hosts, 4);
        const std::uint32_t peer = hosts + dice.skewed(size / 4, 2);
        const double bytes = dice.log_uniform(60, dice.unit() < 0.02 ? 1e7 : 2e3);
        if (dice.unit() < 0.55)
            stream.add(peer, host, bytes);
        else
            stream.add(host, peer, bytes);
    }
    return stream;
}

/// A growing economy of coins: mining, exchanges, payments, sweeps and short peel chains.
class Coins {
public:
    Coins(std::size_t size, const Dice& dice) : size_(size), dice_(dice) {}

    Stream stream() && {
        while (stream_.rows.size() < size_) step();
        return std::move(stream_);
    }

private:
    static constexpr std::uint32_t miners = 2000;
    static constexpr std::uint32_t exchanges = 200;

    void step() {
        const double kind = dice_.unit();
        const std::uint32_t user = recent();
        if (kind < 0.10) {
            const double reward = dice_.log_uniform(1e6, 5e9);
            pay(dice_.skewed(miners, 2), user, reward);
        } else if (kind < 0.25) {
            const double withdrawal = dice_.log_uniform(1e4, 1e9);
            const std::uint32_t payee = dice_.unit() < 0.4 ? fresh() : user;
            pay(exchange(), payee, withdrawal);
        } else if (kind < 0.40) {
            const double deposit = std::floor(balances_[user] * dice_.unit());
            pay(user, exchange(), deposit);
        } else if (kind < 0.47) {
            sweep(user);
        } else if (kind < 0.49) {
            peel(user);
        } else {
            const double payment = dice_.log_uniform(1e4, 1e8);
            pay(user, dice_.unit() < 0.08 ? fresh() : recent(), payment);
        }
    }

    void peel(std::uint32_t holder) {
        for (std::uint32_t hops = dice_.below(10); hops > 0; --hops) {
            const double payment = std::floor(balances_[holder] * 0.02 * dice_.unit());
            pay(holder, recent(), payment);
            holder = sweep(holder);
        }
    }

    /// Moves a whole balance to a new address, which it returns.
    std::uint32_t sweep(std::uint32_t holder) {
        const std::uint32_t next = fresh();
        pay(holder, next, balances_[holder]);
        return next;
    }

    void pay(std::uint32_t source, std::uint32_t destination, double amount) {
        if (source == destination || amount <= 0 || stream_.rows.size() == size_) return;
        balances_[source] -= std::min(balances_[source], amount);
        balances_[destination] += amount;
        stream_.add(source, destination, amount);
    }

    [[nodiscard]] std::uint32_t newest() const { return static_cast<std::uint32_t>(balances_.size() - 1); }
    std::uint32_t recent() { return newest() - dice_.skewed(balances_.size() - miners, 4); }
    std::uint32_t exchange() { return miners + dice_.skewed(exchanges, 3); }

    std::uint32_t fresh() {
        balances_.push_back(0);
        return newest();
    }

    std::size_t size_;
    Dice dice_;
    Stream stream_;
    std::vector<double> balances_ = std::vector<double>(miners + exchanges);
};

/// Many small deposits make one large balance, which is then forwarded again and again, less a little each time.
Stream peel_chain(std::size_t size, Dice& dice) {
    Stream stream;
    const auto deposits = static_cast<std::uint32_t>(size / 2);
    double balance = 0;
    for (std::uint32_t v = 0; v < deposits; ++v) {
        const double amount = dice.log_uniform(1e3, 1e5);
        stream.add(v, deposits, amount);
        balance += amount;
    }
    for (std::uint32_t holder = deposits; stream.rows.size() < size; ++holder) {
        balance -= dice.log_uniform(10, 1e3);
        stream.add(holder, holder + 1, balance);
    }
    return stream;
}

} // namespace

Stream generate(const std::string& name, double scale, std::uint64_t seed) {
    const auto size = [&](double whole) {
        return std::max<std::size_t>(1000, static_cast<std::size_t>(whole * scale));
    };
    Dice dice(seed);
    if (name == "bitcoin") return Coins(size(45.5e6), dice).stream();
    if (name == "ctu") return netflow(size(2.8e6), dice);
    if (name == "prosper") return loans(size(3.08e6), dice);
    if (name == "flights") return transport(629, size(5.7e6), 50, 200, 1, dice);
    if (name == "taxis") return transport(255, size(231e3), 1, 6, 6, dice);
    if (name == "peel") return peel_chain(size(2e6), dice);
    throw std::invalid_argument("no stream is called " + name);
}

Stream generate_transport(std::uint32_t zones, double scale, std::uint64_t seed) {
    Dice dice(seed);
    return transport(zones, std::max<std::size_t>(1000, static_cast<std::size_t>(1e6 * scale)), 50, 200, 1, dice);
}

Stream read_stream(const std::string& path) {
    std::ifstream in(path);
    Stream stream;
    for (Row row{}; in >> row.source >> row.destination >> row.quantity;)
        stream.add(row.source, row.destination, row.quantity);
    if (!in.eof() || stream.rows.empty())
        throw std::invalid_argument(path + " must have lines of \"source destination quantity\", all of them numbers");
    return stream;
}

} // namespace yardstick
