// An index file with any damage is refused, or gives the rows of the whole one. An input is a list of such damage.
#include "base/errors.hpp"
#include "fuzz.hpp"
#include "input/index/index_file.hpp"
#include "input/network_builder.hpp"
#include "support/paths.hpp"

#include <fmt/format.h>
#include <sys/mman.h>
#include <unistd.h>

#include <array>
#include <fstream>
#include <optional>
#include <sstream>

using namespace cli;

namespace {

std::string describe_rows(Dataset& data) {
    std::string text;
    for (const NameId asset : data.assets()) {
        NetworkBuilder builder(data, asset);
        builder.take_rows(0);
        builder.add_rows(false);
        const Network& network = builder.network();
        for (std::size_t i = 0; i < network.size(); ++i)
            text += fmt::format("{} {}\n", network.fingerprint(i),
                                network.vertices_named(network.name(network[i].account())).size());
    }
    return text;
}

/// Nothing if it is refused. With places, the rows are taken as they were read, and else as networks.
std::optional<std::string> rows_in(std::string_view bytes, bool keeps_places) try {
    static const int file = memfd_create("index", 0);
    require(ftruncate(file, 0) == 0 && pwrite(file, bytes.data(), bytes.size(), 0) == std::ssize(bytes));
    RunInputs options;
    options.files = {fmt::format("/proc/self/fd/{}", file)};
    options.keeps_places = keeps_places;
    options.index = std::make_shared<const IndexFile>(options.files.front());
    options.index->impose_on(options);
    Notes notes(Notes::Level::warnings);
    Dataset data(options, notes);
    require(data.read_chunk());
    return describe_rows(data);
} catch (const InputError&) {
    return std::nullopt;
} catch (const tinprov::BadCheckpoint&) {
    return std::nullopt;
}

std::string fixture(std::string_view name) {
    std::ostringstream bytes;
    bytes << std::ifstream(test::source_folder() / fmt::format("tests/index_files/1/{}.index", name), std::ios::binary)
                 .rdbuf();
    return bytes.str();
}

} // namespace

/// The input's size chooses the file. Each three bytes give a place in it, and the bits to flip there or 0 to cut it.
void fuzz(std::string_view input) {
    static const std::array fixtures{fixture("payments"), fixture("statements"), fixture("assets")};
    const std::string& whole = fixtures.at(input.size() % fixtures.size());
    std::string damaged = whole;
    for (; input.size() >= 3 && !damaged.empty(); input.remove_prefix(3)) {
        const auto byte = [&](std::size_t i) -> std::size_t { return static_cast<unsigned char>(input[i]); };
        const std::size_t place = ((byte(0) * 256) + byte(1)) % damaged.size();
        damaged[place] = static_cast<char>(damaged[place] ^ input[2]);
        if (input[2] == 0) damaged.resize(place);
    }
    for (const bool keeps_places : {false, true}) {
        const std::optional<std::string> expected = rows_in(whole, keeps_places);
        require(expected && rows_in(damaged, keeps_places).value_or(*expected) == expected);
    }
}
