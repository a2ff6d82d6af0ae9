// How each public class is saved and loaded. Its parts do their own, beside their invariants.
#pragma once

#include <tinprov/alerts.hpp>
#include <tinprov/codec.hpp>
#include <tinprov/detail/access.hpp>
#include <tinprov/detail/checkpoint/kinds.hpp>
#include <tinprov/detail/checkpoint/loader.hpp>
#include <tinprov/flows.hpp>
#include <tinprov/history.hpp>
#include <tinprov/names.hpp>
#include <tinprov/options.hpp>
#include <tinprov/tracker.hpp>

#include <cstddef>
#include <optional>
#include <string>

namespace tinprov::detail {

/// What a load takes from the machine and not from the checkpoint.
struct Machine {
    std::optional<std::size_t> max_bytes;
    Kernels kernels = Kernels::of();
};

template <class T>
struct Archive {
    static_assert(Encodable<T>, "this type has no tinprov::Codec");

    static std::string kind() { return kind_of(Tag<T>{}); }
    static void save(Encoder& out, const T& value) { out.write(value); }
    static T load(Loader& in, const Machine& /*machine*/) { return in.read<T>(); }
};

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
    /// With valid settings, which the load replaces.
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

/// For a class that runs a tracker: that comes first, and then its own part.
template <class Runner, class Tracked>
struct RunnerArchive {
    static void save(Encoder& out, const Runner& runner) {
        Archive<Tracked>::save(out, runner.tracker());
        Access::save(runner, out);
    }

    static Runner load(Loader& in, const Machine& machine) {
        return Access::make<Runner>(in, Archive<Tracked>::load(in, machine));
    }
};

template <class Policy, class Quantity, class Time>
struct Archive<Alerts<Policy, Quantity, Time>>
    : RunnerArchive<Alerts<Policy, Quantity, Time>, Tracker<Policy, Quantity, Time>> {
    static std::string kind() { return kind_with<Policy, Quantity, Time>("Alerts"); }
};

template <class Policy, class Quantity, class Time>
struct Archive<Flows<Policy, Quantity, Time>>
    : RunnerArchive<Flows<Policy, Quantity, Time>, Tracker<Policy, Quantity, Time>> {
    static std::string kind() { return kind_with<Policy, Quantity, Time>("Flows"); }
};

} // namespace tinprov::detail
