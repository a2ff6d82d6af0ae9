#pragma once

#include <tinprov/common/options.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/host.hpp>
#include <tinprov/detail/observer.hpp>
#include <tinprov/detail/record.hpp>
#include <tinprov/interaction.hpp>
#include <tinprov/names.hpp>
#include <tinprov/origin.hpp>
#include <tinprov/rejected.hpp>

#include <concepts>
#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

namespace tinprov {

/// A `Tracker` or a `History` whose vertices have names, such as account numbers or addresses. One checkpoint has both.
///
/// Ask `tracker()` by `id(name)`, and read its answers through `name(id)`. A rejected interaction adds no name.
template <class Tracked, class Name = std::string, class Hash = std::hash<detail::NameView<Name>>>
class Named {
    using View = detail::NameView<Name>;
    using Quantity = typename Tracked::quantity_type;
    using Time = typename Tracked::time_type;
    using Core = detail::CoreOf<Tracked>;

    /// What `process({source, destination, time, quantity})` builds.
    struct Record {
        View source;
        View destination;
        detail::Exactly<Time> time;
        detail::Exactly<Quantity> quantity;
    };

public:
    Named() = default;

    /// Throws `std::invalid_argument` if `tracker` already has vertices, since they would have no names.
    explicit Named(Tracked tracker) : tracker_(std::move(tracker)) {
        detail::expect(tracker_.vertices() == 0, "Named: the tracker already has vertices");
    }

    [[nodiscard]] const Tracked& tracker() const noexcept { return tracker_; }
    [[nodiscard]] const Names<Name, Hash>& names() const noexcept { return names_; }

    /// For a name that it has not seen, an id at which every question finds nothing.
    [[nodiscard]] VertexId id(const View& name) const {
        return names_.find(name).value_or(std::numeric_limits<VertexId>::max());
    }

    /// Throws `std::out_of_range` for an id that no name has.
    [[nodiscard]] const Name& name(detail::AnyId id) const { return names_.name(id); }

    /// As the tracker's. With an empty role, `assign` only gives the name its id.
    void assign(const View& name, const Role& role) {
        tracker_.assign(id_to_be(name), role);
        names_.intern(name);
    }

    template <detail::KeepsDigits<Quantity> Q>
    void open(const View& name, const Q& quantity) {
        tracker_.open(id_to_be(name), quantity);
        names_.intern(name);
    }

    /// As the tracker's, for one interaction whose source and destination are names. A mark or observers may follow.
    template <class I = Record>
    void process(const I& interaction, auto&&... rest) {
        if (const auto reason = try_process(interaction, rest...)) detail::reject(*reason, tracker_.processed());
    }

    template <class I = Record>
    [[nodiscard]] std::optional<Rejected::Reason> try_process(const I& interaction, auto&&... rest) {
        using Traits = InteractionTraits<I>;
        const auto source = Traits::source(interaction);
        const auto destination = Traits::destination(interaction);
        const VertexId from = id_to_be(source);
        const bool are_both_new = from == names_.size() && View(source) != View(destination);
        const VertexId to =
            names_.find(destination).value_or(static_cast<VertexId>(names_.size() + (are_both_new ? 1 : 0)));

        Interning interning(names_, source, destination);
        const auto reason =
            step(numbered(from, to, Traits::time(interaction), Traits::quantity(interaction)), interning, rest...);
        if (!reason) interning.intern();
        return reason;
    }

private:
    friend struct detail::Access;

    /// Adds two names once their interaction is accepted, and so before any observer can ask for them.
    class Interning final : public detail::Observer<Core> {
    public:
        Interning(Names<Name, Hash>& names, View source, View destination)
            : names_(&names), source_(std::move(source)), destination_(std::move(destination)) {}

        void intern() const {
            names_->intern(source_);
            names_->intern(destination_);
        }

    private:
        void before(const Core& /*core*/, const typename Core::Event& /*event*/) override { intern(); }

        Names<Name, Hash>* names_;
        View source_;
        View destination_;
    };

    template <class ItsTime, class ItsQuantity>
    struct Numbered {
        VertexId source;
        VertexId destination;
        ItsTime time;
        ItsQuantity quantity;
    };

    Named(Tracked tracker, Names<Name, Hash> names) : tracker_(std::move(tracker)), names_(std::move(names)) {}

    template <class ItsTime, class ItsQuantity>
    static auto numbered(VertexId from, VertexId to, const ItsTime& time, const ItsQuantity& quantity) {
        if constexpr (std::same_as<ItsTime, detail::Exactly<Time>>)
            return detail::Record<Quantity, Time>{from, to, time, quantity};
        else
            return Numbered<ItsTime, ItsQuantity>{from, to, time, quantity};
    }

    [[nodiscard]] VertexId id_to_be(const View& name) const {
        return names_.find(name).value_or(static_cast<VertexId>(names_.size()));
    }

    auto step(const Interaction auto& interaction, Interning& interning, auto&... rest) {
        if constexpr ((std::same_as<std::remove_cvref_t<decltype(rest)>, Mark> && ...))
            return tracker_.try_process(interaction, rest...);
        else
            return tracker_.try_process(interaction, rest..., interning);
    }

    Tracked tracker_;
    Names<Name, Hash> names_;
};

} // namespace tinprov
