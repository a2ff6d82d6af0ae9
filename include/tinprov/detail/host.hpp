#pragma once

#include <tinprov/detail/access.hpp>
#include <tinprov/detail/arithmetic.hpp>
#include <tinprov/detail/core.hpp>
#include <tinprov/detail/inline_all.hpp>
#include <tinprov/detail/memory/pages.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/options.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>
#include <tinprov/scopes.hpp>

#include <cstddef>
#include <cstdint>
#include <memory>
#include <utility>
#include <vector>

namespace tinprov::detail {

/// The public members that a `Tracker` and a `History` share: those that take in a stream.
template <class Buffers, Number Quantity, Clock Time>
class Host {
public:
    /// Makes room for the ids below `vertices`. Throws `std::length_error` if that is past a limit of the `Options`.
    void reserve(std::size_t vertices) { core_.reserve(vertices); }

    /// Replaces what the constructor was told about a vertex, for the interactions to come. Throws
    /// `std::invalid_argument` for a bad setting, or one that would pass a limit of the `Options`. A `History` also
    /// throws that if the role would rename what has been born at `v`.
    void assign(AnyId v, const Role& role) { core_.assign(v, role); }

    /// An opening balance: it is born at `v`, and is no overdraft. Throws `Rejected` after the first interaction.
    template <KeepsDigits<Quantity> Q>
    void open(AnyId v, const Q& quantity) {
        if (!is_amount(quantity)) reject(Rejected::Reason::bad_quantity, processed());
        core_.open(v, static_cast<Quantity>(quantity));
    }

    /// Throws `Rejected` for a bad interaction, and then changes nothing. One of zero quantity is ignored.
    template <Interaction I = Record<Quantity, Time>>
    void process(const I& interaction) {
        prefetch(std::addressof(interaction), 32); // It often comes from an array, and any address is harmless.
        inline_all<Quantity>([&] { core_.step(interaction); });
    }

    /// It draws on its source as usual, and all that arrives has the mark as its origin.
    template <Interaction I = Record<Quantity, Time>>
    void process(const I& interaction, Mark mark) {
        core_.step(interaction, mark);
    }

    /// If one is `Rejected`, those before it stand. A range such as a vector is read ahead, which is faster.
    template <InteractionStream Stream>
    void process(Stream&& stream) {
        auto&& interactions = std::forward<Stream>(stream);
        core_.step_through(interactions);
    }

    /// The number of interactions accepted so far, those of zero quantity included.
    [[nodiscard]] std::uint64_t processed() const noexcept { return core_.processed(); }

    [[nodiscard]] Quantity balance(AnyId v) const { return core_.party(v).balance; }

    /// The bytes allocated, at no cost. It leaves out any that a `Quantity`, a `Time` or a key allocates.
    [[nodiscard]] std::size_t memory_used() const noexcept { return core_.bytes(); }

protected:
    Host(Buffers store, const Scope<Time>& scope, const Options& options) : core_(std::move(store), scope, options) {}

    [[nodiscard]] const Core<Buffers, Quantity, Time>& core() const { return core_; }

    template <Number Amount>
    [[nodiscard]] std::vector<Share<Amount>> with_origins(const std::vector<Labelled<Amount>>& parts) const {
        std::vector<Share<Amount>> shares;
        shares.reserve(parts.size());
        for (const auto& [label, quantity] : parts) shares.push_back({core_.labels().origin_of(label), quantity});
        return shares;
    }

private:
    friend struct Access;

    Core<Buffers, Quantity, Time> core_;
};

} // namespace tinprov::detail
