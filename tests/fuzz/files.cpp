// Any file is read into sorted networks, or refused with a message of one printable line.
#include "base/errors.hpp"
#include "base/text.hpp"
#include "fuzz.hpp"
#include "input/network_builder.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

using namespace cli;

namespace {

void read(const InputOptions& options) {
    Notes notes(Notes::Level::warnings);
    try {
        Dataset data(options, notes);
        while (data.read_chunk()) {
            for (const NameId asset : data.assets()) {
                NetworkBuilder builder(data, asset);
                builder.take_rows();
                const Network& network = builder.network();
                for (std::size_t i = 0; i < network.size(); ++i) {
                    require(i == 0 || network[i - 1].time <= network[i].time);
                    const std::string_view name = network.name(network[i].source);
                    require(!name.empty() && is_utf8(name) && network.vertex(name) == network[i].source);
                }
            }
        }
    } catch (const InputError& error) {
        require(printable(error.what()) == error.what());
    }
}

} // namespace

void fuzz(std::string_view input) {
    static const int file = memfd_create("input", 0);
    require(ftruncate(file, 0) == 0 && pwrite(file, input.data(), input.size(), 0) == std::ssize(input));
    InputOptions options;
    options.files = {fmt::format("/proc/self/fd/{}", file)};
    read(options);
    options.skips_bad = true;
    options.columns = {.source = "1", .destination = "2", .time = "3", .quantity = "4", .asset = "", .tie_breaks = {}};
    read(options);
    options.is_sorted = true;
    options.columns.fee = "5";
    options.marks = {"1~a"};
    read(options);
    options.is_sorted = false;
    options.columns.asset = "4";
    options.columns.tie_breaks = {"3"};
    read(options);
}
