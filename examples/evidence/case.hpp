// The case that these examples share. An agent mixes a client's money with their own, and spends from the mixture.
#pragma once

#include <tinprov/origin.hpp>

#include <array>
#include <cstdint>
#include <string_view>

namespace example {

struct Payment {
    tinprov::VertexId source, destination;
    std::int64_t time, quantity;
};

inline constexpr std::array<std::string_view, 6> names{"client", "employer", "agent", "dealer", "broker", "casino"};
inline constexpr tinprov::VertexId client = 0;
inline constexpr tinprov::VertexId employer = 1;
inline constexpr tinprov::VertexId agent = 2;
inline constexpr tinprov::VertexId dealer = 3;
inline constexpr tinprov::VertexId broker = 4;
inline constexpr tinprov::VertexId casino = 5;

/// The time of each payment is its position, so that a time cites a payment.
inline constexpr std::array<Payment, 6> payments{{{employer, agent, 0, 40},
                                                  {client, agent, 1, 100},
                                                  {agent, dealer, 2, 60},
                                                  {agent, broker, 3, 70},
                                                  {broker, casino, 4, 70},
                                                  {client, casino, 5, 5}}};

inline constexpr std::array stolen{tinprov::Origin::vertex(client)};

} // namespace example
