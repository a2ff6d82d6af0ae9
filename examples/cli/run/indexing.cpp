#include "run/indexing.hpp"

#include "base/text.hpp"
#include "base/write_behind.hpp"
#include "engine/positions.hpp"
#include "input/dataset.hpp"
#include "input/index/index_file.hpp"
#include "input/network_builder.hpp"
#include "output/destination.hpp"
#include "run/repeat_notice.hpp"

#include <fmt/format.h>

#include <deque>
#include <vector>

namespace cli {
namespace {

/// Stored positions take a kilobyte or so however few the rows, and a file may have many assets with hardly any rows.
bool deserves_positions(const Network& network) {
    constexpr std::size_t few = 100;
    return can_have_positions(network) && network.size() > (network.dataset().has_assets() ? few : 0);
}

void write_networks(Dataset& data, const InputOptions& options, PartWriter& file, Notes& notes) {
    StoredNetworks stored;
    stored.assets.resize(data.stretches());
    std::deque<NetworkBuilder> builders;
    RepeatNotice repeats(options.is_distinct, notes);
    for (NameId asset = 0; asset < stored.assets.size(); ++asset) {
        NetworkBuilder& builder = builders.emplace_back(data, asset);
        builder.take_rows(0);
        builder.store(stored);
        if (options.finds_repeats()) repeats.add(builder.network());
    }
    repeats.finish();
    data.store_networks(stored, file);
    for (const NetworkBuilder& builder : builders) {
        const Network& network = builder.network();
        if (!deserves_positions(network)) continue;
        if (bytes_to_write_positions(network) <= data.spare_bytes())
            stored.assets[network.asset_id()].positions =
                file.add_image([&](std::ostream& out) { write_positions(network, out); });
        else
            notes.warn(fmt::format("the rows' positions would need more than {}, so the index lacks them, and each "
                                   "question will track its rows",
                                   options.memory.text()));
    }
    file.put(stored.assets);
}

} // namespace

void write_index(const Request& request, Notes& notes) {
    RunInputs options = request.input;
    options.keeps_checksums = options.counts_repeats = true; // Some verb may need them.
    options.has_stored_labels = request.labels.is_given();
    std::vector<std::string> inputs = options.files;
    inputs.insert(inputs.end(), request.command.side_files.begin(), request.command.side_files.end());

    Destination destination(request.output.path);
    WriteBehind writer([&](std::string_view bytes) { destination.write(bytes); }, options.threads);
    PartWriter file([&](std::string_view bytes) { writer.write(bytes); });
    IndexFile::write_head(file, options, stamps_of(inputs, request.output.path));
    Dataset data(options, notes);
    for (const auto& [name, label] : request.labels.rows) data.add_label(name, label);
    data.read_and_store(file);
    const bool has_networks = data.shape().is_plain() && options.overdrafts.empty();
    file.put(has_networks);
    if (has_networks) write_networks(data, request.input, file, notes);
    const std::size_t size = file.finish();
    writer.finish();
    destination.commit();
    notes.note(fmt::format("{} has {} in {}; give it to any verb in place of the files", destination.name(),
                           counted(data.reading().rows, "row", "rows"), bytes_text(size)));
}

} // namespace cli
