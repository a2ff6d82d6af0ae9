// How each public class is saved and loaded. Each of its parts has its own `save` and `load`.
#pragma once

#include <tinprov/alerts.hpp>
#include <tinprov/codec.hpp>
#include <tinprov/common/options.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/checkpoint/archive.hpp>
#include <tinprov/detail/checkpoint/kinds.hpp>
#include <tinprov/detail/checkpoint/loader.hpp>
#include <tinprov/flows.hpp>
#include <tinprov/history.hpp>
#include <tinprov/named.hpp>
#include <tinprov/names.hpp>
#include <tinprov/tracker.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <utility>

namespace tinprov::detail {

template <class Name, class Hash>
struct Archive<Names<Name, Hash>> {
    static std::string kind() { return kind_with<Name>("Names"); }

    static void save(Encoder& out, const Names<Name, Hash>& names) {
        out.write(names.size());
        for (VertexId id = 0; id < names.size(); ++id) out.write(names.name(id));
    }

    static Names<Name, Hash> load(Loader& in, const Machine& /*machine*/) {
        Names<Name, Hash> names;
        for (std::size_t id = 0, count = in.count(); id < count; ++id) verify(names.intern(in.read<Name>()) == id);
        return names;
    }
};

template <class Quantity, class Time>
struct HostArchive {
    static_assert(Encodable<Quantity> && Encodable<Time>, "the Quantity and the Time each need a tinprov::Codec");

    static void save(Encoder& out, const auto& host) { Access::core(host).save(out); }

    template <class T>
    static T fill(T blank, Loader& in, const Machine& machine) {
        Access::core(blank).load(in, machine.max_bytes);
        return blank;
    }
};

template <class Policy, class Quantity, class Time>
struct Archive<Tracker<Policy, Quantity, Time>> : HostArchive<Quantity, Time> {
    static std::string kind() { return kind_with<Policy, Quantity, Time>("Tracker"); }

    static Tracker<Policy, Quantity, Time> load(Loader& in, const Machine& machine) {
        return Archive::fill(Tracker<Policy, Quantity, Time>(blank(), {.kernels = machine.kernels}), in, machine);
    }

private:
    /// A policy with any valid settings. Loading replaces them.
    static Policy blank() {
        if constexpr (OneOf<Policy, Windowed, Budget>)
            return Policy{2};
        else
            return Policy();
    }
};

template <class Quantity, class Time>
struct Archive<History<Quantity, Time>> : HostArchive<Quantity, Time> {
    static std::string kind() { return kind_with<Quantity, Time>("History"); }

    static History<Quantity, Time> load(Loader& in, const Machine& machine) {
        return Archive::fill(History<Quantity, Time>(Options{.kernels = machine.kernels}), in, machine);
    }
};

template <class Tracked, class Name, class Hash>
struct Archive<Named<Tracked, Name, Hash>> {
    using Value = Named<Tracked, Name, Hash>;

    static std::string kind() { return Archive<Tracked>::kind() + " with " + Archive<Names<Name, Hash>>::kind(); }

    static void save(Encoder& out, const Value& named) {
        Archive<Tracked>::save(out, named.tracker());
        Archive<Names<Name, Hash>>::save(out, named.names());
    }

    static Value load(Loader& in, const Machine& machine) {
        Tracked tracker = Archive<Tracked>::load(in, machine);
        Names<Name, Hash> names = Archive<Names<Name, Hash>>::load(in, machine);
        verify(tracker.vertices() <= names.size());
        return Access::make<Value>(std::move(tracker), std::move(names));
    }
};

/// What a checkpoint calls an observer. It is empty for any other type.
template <class T>
inline constexpr std::string_view observer_kind{};
template <class Tracked>
inline constexpr std::string_view observer_kind<AlertObserver<Tracked>> = "Alerts";
template <class Tracked>
inline constexpr std::string_view observer_kind<FlowObserver<Tracked>> = "Flows";

template <class T>
concept SavedObserver = !observer_kind<std::remove_cvref_t<T>>.empty();

/// A tracker, named or not, and then its observers. Their kinds take the place of the word "Tracker".
template <class Owner, SavedObserver First, SavedObserver... Rest>
struct Archive<std::tuple<Owner, First, Rest...>> {
    using OwnerArchive = Archive<std::remove_cvref_t<Owner>>;

    static std::string kind() {
        const std::string observers = (std::string(observer_kind<std::remove_cvref_t<First>>) + ... +
                                       (" and " + std::string(observer_kind<std::remove_cvref_t<Rest>>)));
        return OwnerArchive::kind().replace(0, std::string_view("Tracker").size(), observers);
    }

    static void save(Encoder& out, const std::tuple<Owner, First, Rest...>& all) {
        const auto save_each = [&](const auto& owner, const auto&... observers) {
            OwnerArchive::save(out, owner);
            (Access::save(observers, out), ...);
        };
        std::apply(save_each, all);
    }

    static std::tuple<Owner, First, Rest...> load(Loader& in, const Machine& machine) {
        Owner owner = OwnerArchive::load(in, machine);
        const auto& tracker = tracker_of(owner);
        std::tuple<First, Rest...> observers{Access::make<First>(in, tracker), Access::make<Rest>(in, tracker)...};
        return std::tuple_cat(std::tuple<Owner>(std::move(owner)), std::move(observers));
    }

private:
    static const auto& tracker_of(const Owner& owner) {
        if constexpr (is_a<Owner, Named>)
            return owner.tracker();
        else
            return owner;
    }
};

/// `Alerts` and `Flows` have the checkpoint of their tracker and their observer.
template <class Both, class Tracked, class Observer>
struct PairArchive {
    using Parts = Archive<std::tuple<const Tracked&, const Observer&>>;

    static std::string kind() { return Parts::kind(); }
    static void save(Encoder& out, const Both& both) { Parts::save(out, {both.tracker(), Access::observer(both)}); }

    static Both load(Loader& in, const Machine& machine) {
        auto [tracker, observer] = Archive<std::tuple<Tracked, Observer>>::load(in, machine);
        return Access::make<Both>(std::move(observer), std::move(tracker));
    }
};

template <class Policy, class Quantity, class Time>
struct Archive<Alerts<Policy, Quantity, Time>>
    : PairArchive<Alerts<Policy, Quantity, Time>, Tracker<Policy, Quantity, Time>,
                  AlertObserver<Tracker<Policy, Quantity, Time>>> {};

template <class Policy, class Quantity, class Time>
struct Archive<Flows<Policy, Quantity, Time>>
    : PairArchive<Flows<Policy, Quantity, Time>, Tracker<Policy, Quantity, Time>,
                  FlowObserver<Tracker<Policy, Quantity, Time>>> {};

} // namespace tinprov::detail
