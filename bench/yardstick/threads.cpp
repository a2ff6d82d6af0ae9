// The same tracker on one thread and on several.
#include "contenders.hpp"
#include "parts.hpp"

#include <fmt/format.h>
#include <tinprov/proportional.hpp>

namespace yardstick {
namespace {

template <std::default_initializable Tracker>
void add_row(const std::string& policy, const std::string& name, const Stream& stream, const Settings& settings) {
    if (!settings.wants(policy, name)) return;
    const auto run_on = [&](std::size_t threads) {
        const auto track = [&] {
            Tracker tracker;
            tracker.process(stream.rows, tinprov::Threads{threads});
            return tracker;
        };
        const auto ask = [&](const Tracker& tracker, std::size_t probe) {
            return digest_of(tracker.provenance(probed(stream, probe)));
        };
        return isolated(track, ask, Cores::all);
    };
    const auto [one, several] =
        in_turn(settings.rounds, [&] { return run_on(1); }, [&] { return run_on(settings.threads); });
    if (!several.agrees_with(one, 0))
        throw std::runtime_error(fmt::format("the answers differ for {}/{}", policy, name));
    fmt::print("| {} | {} | {} | {:.3f} | {:.2f} |\n", policy, name, stream.vertices, one.seconds,
               one.seconds / several.seconds);
}

} // namespace

void compare_threads(const Settings& settings) {
    fmt::print("| Policy | Stream | Vertices | One thread, s | Speed-up on {} |\n| --- | --- | --: | --: | --: |\n",
               settings.threads);
    const auto add_rows = [&](const std::string& name, const Stream& stream) {
        add_row<tinprov::Tracker<tinprov::DenseProportional>>("dense", name, stream, settings);
        add_row<tinprov::Tracker<tinprov::SparseProportional>>("sparse", name, stream, settings);
    };
    if (!settings.file.empty()) return add_rows(settings.file, read_stream(settings.file));
    for (const std::uint32_t zones : {250U, 1000U, 2000U, 4000U})
        add_rows("transport", generate_transport(zones, settings.scale, settings.seed));
}

} // namespace yardstick
