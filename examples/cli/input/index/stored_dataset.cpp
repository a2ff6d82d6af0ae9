// How a dataset goes into an index file, and comes back.
#include "base/errors.hpp"
#include "input/dataset.hpp"
#include "input/index/index_file.hpp"
#include "input/index/line_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <ranges>
#include <utility>

namespace cli {
namespace {

/// Moves names from one lexicon to another, as they are asked for.
class Renumbering {
public:
    Renumbering(const Lexicon& from, Lexicon& to) : from_(&from), to_(&to), ids_(from.size(), unseen) {}

    void take_all() {
        for (NameId id = 0; id < ids_.size(); ++id) ids_[id] = to_->intern(from_->name(id));
    }

    void renumber(NameId& id) {
        if (ids_.at(id) == unseen) ids_[id] = to_->intern(from_->name(id));
        id = ids_[id];
    }

private:
    static constexpr NameId unseen = ~NameId{0};

    const Lexicon* from_;
    Lexicon* to_;
    std::vector<NameId> ids_;
};

/// Numbers the names and the assets as reading the rows would have: after the `earlier` ones, and without any that
/// only dropped rows have.
void renumber_after(Rows earlier, Rows& rows, bool has_dropped_rows) {
    if (earlier.names.size() > 0 || has_dropped_rows) {
        Renumbering names(rows.names, earlier.names);
        if (!has_dropped_rows) names.take_all();
        for (Ends& ends : std::span(rows.ends.data(), rows.ends.size())) {
            names.renumber(ends.source);
            names.renumber(ends.destination);
        }
        rows.names = std::move(earlier.names);
    }
    Renumbering assets(rows.assets, earlier.assets);
    if (!has_dropped_rows) assets.take_all();
    for (NameId& asset : std::span(rows.asset_of.data(), rows.asset_of.size())) assets.renumber(asset);
    rows.assets = std::move(earlier.assets);
    rows.amounts.refine(earlier.amounts.scale());
}

Texts some_fields(const Texts& all, std::size_t rows, std::span<const std::size_t> indexes) {
    Texts some;
    for (std::size_t row = 0; row < rows && !indexes.empty(); ++row) {
        some.add_row();
        for (const std::size_t index : indexes) some.add_field(all.field(row, index));
    }
    return some;
}

void check_whole(auto&... values) {
    const auto check = []<class T>(T& part) {
        if constexpr (IsColumn<T>) part.check_all();
    };
    (for_each_part(values, check), ...);
}

} // namespace

void Dataset::read_and_store(PartWriter& file) {
    KeptLines lines;
    read_files(*options_, rows_, directory_, reading_, *notes_, {}, &lines);
    is_last_chunk_ = true;
    warn_of_doubts();
    file.put(notes_->warnings(), reading_, directory_, rows_, lines);
    test_lines(lines, {}, rows_, reading_, *notes_);
    rows_.shown = {};
    if (shape().is_plain()) rows_.places = {};
    rows_.has_moved_rows = false;
    arrange_chunk();
}

void Dataset::store_networks(StoredNetworks& networks, PartWriter& file) {
    networks.unfollowed_swaps = accounts_.unfollowed_swaps;
    for (std::uint32_t i = 0; i < accounts_.swapped_holdings.size(); ++i)
        networks.swapped_holdings.push_back(accounts_.swapped_holdings.name(i));
    const bool has_names_for_vertices =
        stretches_.size() == 1 &&
        std::ranges::equal(networks.name_of_vertex, std::views::iota(std::size_t{0}, networks.name_of_vertex.size()));
    const auto swap_rows = [&] {
        if (rows_.has_moved_rows || !has_names_for_vertices) std::swap(rows_.ends, networks.ends);
        if (!rows_.has_moved_rows) return;
        std::swap(rows_.times, networks.times);
        std::swap(rows_.amounts, networks.amounts);
    };
    swap_rows();
    file.put(networks);
    swap_rows();
}

void Dataset::load(const IndexFile& index) {
    IndexFile::Contents stored = index.contents();
    is_last_chunk_ = true;
    for (const std::string& warning : stored.warnings) notes_->warn(warning);
    take_reading(std::move(stored.reading));
    reading_.digest = index.file().digest();
    take_labels(std::move(stored.directory));
    if (stored.networks && index.has_networks_for(*options_))
        take_networks(std::move(stored.rows), std::move(*stored.networks));
    else
        take_rows(std::move(stored.rows), stored.lines, index);
}

/// A saved state may have given a shape and a form of times.
void Dataset::take_reading(Reading stored) {
    if (reading_.time_form && stored.time_form && reading_.time_form != stored.time_form)
        throw InputError(fmt::format("the index has {} for each time, but the saved state has {}",
                                     describe(*stored.time_form), describe(*reading_.time_form)));
    if (!stored.time_form) stored.time_form = reading_.time_form;
    stored.shape |= reading_.shape;
    reading_ = std::move(stored);
    warn_of_time_unit_in_state();
}

/// A vertex keeps its first label, so those of the question win.
void Dataset::take_labels(Directory stored) {
    if (directory_.vertices().size() == 0) {
        directory_ = std::move(stored);
        return;
    }
    for (NameId id = 0; id < stored.vertices().size(); ++id) add_label(stored.vertices().name(id), stored.label_of(id));
}

void Dataset::take_rows(Rows stored, const KeptLines& lines, const IndexFile& index) {
    RunInputs tests;
    tests.marks = options_->marks;
    tests.mark_names = options_->mark_names;
    tests.where = index.new_filters(*options_);
    if (!tests.where.empty() && !shape().is_plain())
        throw InputError(fmt::format("{} is an index of transactions, statements or conversions, whose lines belong "
                                     "together; give --where when you make it",
                                     index.file().name()));
    const std::vector<std::size_t> shown = index.shown_columns(*options_);
    const bool needs_places = !shape().is_plain() || options_->keeps_places;
    const bool needs_tags = !shape().is_plain() || !tests.marks.empty() || !tests.where.empty();
    if (!needs_places) stored.places = {};
    if (!options_->finds_repeats()) stored.digests = {};
    const std::size_t to_fill = (needs_places ? sizeof(Place) * (stored.size() - stored.places.size()) : 0) +
                                (needs_tags ? sizeof(std::uint32_t) * (stored.size() - stored.tags.size()) : 0);
    if (stored.bytes() + to_fill - stored.shown.bytes() + stored.names.bytes() > spare_bytes()) throw OutOfRoom();
    if (needs_places) lines.fill_places(stored);
    if (needs_tags) KeptLines::fill_tags(stored);

    check_whole(stored.ends, stored.times, stored.amounts, stored.asset_of, stored.tie_breaks, stored.digests);
    test_lines(lines, tests, stored, reading_, *notes_);
    stored.shown = some_fields(stored.shown, stored.size(), shown);
    renumber_after(std::move(rows_), stored, !tests.where.empty());
    rows_ = std::move(stored);
    arrange_chunk();
}

void Dataset::take_networks(Rows stored, StoredNetworks networks) {
    const bool has_moved_rows = networks.times.size() > 0;
    rows_.names = std::move(stored.names);
    rows_.assets = std::move(stored.assets);
    rows_.ends = std::move(networks.ends.size() > 0 ? networks.ends : stored.ends);
    rows_.times = std::move(has_moved_rows ? networks.times : stored.times);
    rows_.amounts = std::move(has_moved_rows ? networks.amounts : stored.amounts);
    accounts_.unfollowed_swaps = networks.unfollowed_swaps;
    for (const std::uint64_t holding : networks.swapped_holdings) accounts_.swapped_holdings.intern(holding);
    for (const StoredNetworks::OfAsset& asset : networks.assets) stretches_.push_back(asset.rows);
    networks_ = std::move(networks);
    count_chunk();
}

} // namespace cli
