// Any file is read into sorted networks, or refused with a message of one printable line.
#include "base/errors.hpp"
#include "base/text.hpp"
#include "fuzz.hpp"
#include "input/network_builder.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>

using namespace cli;

namespace {

void read(const RunInputs& options) {
    Notes notes(Notes::Level::warnings);
    try {
        Dataset data(options, notes);
        while (data.read_chunk()) {
            for (const NameId asset : data.assets()) {
                NetworkBuilder builder(data, asset);
                builder.take_rows(0);
                builder.add_rows(false);
                const Network& network = builder.network();
                for (std::size_t i = 0; i < network.size(); ++i) {
                    require(i == 0 || network[i - 1].time <= network[i].time);
                    const VertexId vertex = network[i].account();
                    const std::string_view name = network.name(vertex);
                    require(!name.empty() && is_utf8(name) &&
                            std::ranges::count(network.vertices_named(name), vertex) == 1);
                }
            }
        }
    } catch (const InputError& error) {
        require(printable(error.what()) == error.what());
    }
}

constexpr std::size_t option_sets = 10;

/// Gives one of the sets: for coins, transfers, swaps, conversions, legs or statements.
void give_options(RunInputs& options, std::size_t set) {
    options.has_coins = set == 0;
    if (options.has_coins) return;
    ColumnChoices& columns = options.columns;
    options.skips_bad = true;
    options.marks = {"1~a"};
    columns.time = "3";
    columns.quantity = "4";
    if (set >= 6) {
        columns.account = "2";
        if (set % 2 == 0) columns.transaction = "1";
        if (set % 2 == 1) columns.balance = "6";
        options.is_sorted = set >= 8;
        if (options.is_sorted) options.out_if = "5~a";
        return;
    }
    columns.source = "1";
    columns.destination = "2";
    options.is_sorted = set == 2;
    if (set == 2 || set == 3) columns.fee = "5";
    if (set == 3) columns.tie_breaks = {"3"};
    if (set >= 3) columns.asset = set == 3 ? "4" : "5";
    if (set == 4) columns.swaps = "6";
    if (set == 5) {
        columns.arrives = "6";
        columns.arrives_as = "7";
    }
}

} // namespace

/// Each input is read with no options, and with a set of them that its size chooses.
void fuzz(std::string_view input) {
    static const int file = memfd_create("input", 0);
    require(ftruncate(file, 0) == 0 && pwrite(file, input.data(), input.size(), 0) == std::ssize(input));
    RunInputs options;
    options.files = {fmt::format("/proc/self/fd/{}", file)};
    read(options);
    give_options(options, input.size() % option_sets);
    read(options);
}
