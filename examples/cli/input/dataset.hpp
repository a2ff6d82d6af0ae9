#pragma once

#include "base/coroutine.hpp"
#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/books/accounts.hpp"
#include "input/books/assembler.hpp"
#include "input/books/held_rows.hpp"
#include "input/index/stored_networks.hpp"
#include "input/options.hpp"
#include "input/reading.hpp"
#include "input/table/directory.hpp"
#include "input/table/rows.hpp"

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

class PartWriter;

/// The input, a chunk of rows at a time, sorted by asset and time. Without --sorted, one chunk has all the rows.
///
/// Where the shape is not plain, the rows are assembled into transactions, and linked assets share one stretch.
///
/// Names and assets last from chunk to chunk, and the unit of the amounts only ever gets finer.
class Dataset {
public:
    Dataset(const RunInputs& options, Notes& notes) : options_(&options), notes_(&notes) {
        reading_.shape.has_assets = options.has_assets();
    }

    /// Replaces the rows with the next chunk, which may be empty. There is at least one. Returns false after the last.
    /// Throws `InputError` or `OutOfRoom`.
    bool read_chunk();

    /// In place of `read_chunk`, for an index file: writes the rows as they were read, and then arranges them.
    void read_and_store(PartWriter& file);

    /// Once each asset's `NetworkBuilder` has added to `networks`: writes their rows and vertices.
    void store_networks(StoredNetworks& networks, PartWriter& file);

    /// Reads no more, so that only an empty last chunk follows.
    void stop_early() { stops_early_ = true; }

    [[nodiscard]] bool is_last_chunk() const { return is_last_chunk_; }

    /// What messages call the input.
    [[nodiscard]] std::string title() const;
    [[nodiscard]] const Reading& reading() const { return reading_; }
    [[nodiscard]] const Shape& shape() const { return reading_.shape; }
    [[nodiscard]] const Accounts& accounts() const { return accounts_; }
    [[nodiscard]] bool has_assets() const { return shape().has_assets; }
    [[nodiscard]] bool is_from_index() const { return options_->index != nullptr; }
    [[nodiscard]] bool has_times() const { return options_->has_times(); }
    [[nodiscard]] TimeForm time_form() const { return reading_.time_form.value_or(TimeForm::number); }

    /// The unit of the amounts is 10^-scale. As the files write them, it is 10^-written_scale.
    [[nodiscard]] int scale() const { return written_scale() + options_->decimals.value_or(0); }
    [[nodiscard]] int written_scale() const { return rows_.amounts.scale(); }

    /// Those that have an interaction in this chunk, in order of first sight. Without --asset, asset 0 has all rows.
    [[nodiscard]] std::vector<NameId> assets() const;
    [[nodiscard]] std::optional<std::string_view> asset_name(NameId asset) const;

    /// One for each asset that is tracked apart, be it without rows.
    [[nodiscard]] std::size_t stretches() const { return stretches_.size(); }

    // Over all assets and chunks.
    [[nodiscard]] std::size_t zero_rows() const { return zero_rows_; }
    [[nodiscard]] std::optional<Instant> first_time() const { return first_time_; }

    /// All that the files give, be it only in a row of zero quantity.
    [[nodiscard]] const Lexicon& names() const { return rows_.names; }
    [[nodiscard]] bool has_read_name(std::string_view name) const;
    [[nodiscard]] const Directory& directory() const { return directory_; }

    /// The networks of an index file take none, since they are only read, and the system can drop their pages.
    [[nodiscard]] std::size_t bytes() const {
        if (networks_) return directory_.bytes();
        return rows_.bytes() + names().bytes() + directory_.bytes() + held_.bytes();
    }

    /// What they leave of the run's memory.
    [[nodiscard]] std::size_t spare_bytes() const {
        return options_->memory.left() - std::min(options_->memory.left(), bytes());
    }

    /// Throws an `InputError` that suggests near names, unless there is this one.
    void expect_name(std::string_view option, std::string_view text) const;

    /// An option's time. Throws `InputError` if it cannot be compared with the files'.
    [[nodiscard]] Instant instant(std::string_view option, const WrittenTime& time) const;

    // For what side tables and a saved state add, before the reading or while a chunk is in use.
    NameId add_name(std::string_view name) { return rows_.names.intern(name); }
    NameId add_asset(std::string_view name) { return has_assets() ? rows_.assets.intern(name) : 0; }
    void add_label(std::string_view vertex, std::string_view label) { directory_.add(vertex, label); }
    void refine(int written_scale) { rows_.amounts.refine(written_scale); }
    void take_shape(const Shape& saved) { reading_.shape = saved; }
    void go_on_from(std::optional<WrittenTime> first_time);

private:
    friend class Network;
    friend class NetworkBuilder;

    [[nodiscard]] bool read_rows();
    [[nodiscard]] std::size_t complete_rows() const;
    void warn_of_doubts() const;
    void arrange_chunk();
    void count_chunk();
    void assemble_chunk();
    void warn_of_time_unit_in_state() const;

    // From an index file.
    void load(const IndexFile& index);
    void take_reading(Reading stored);
    void take_labels(Directory stored);
    void take_rows(Rows stored, const KeptLines& lines, const IndexFile& index);
    void take_networks(Rows stored, StoredNetworks networks);

    const RunInputs* options_;
    Notes* notes_;
    Rows rows_;
    Directory directory_;
    Reading reading_;
    Accounts accounts_;
    Assembler assembler_;
    HeldRows held_;
    std::vector<Stretch> stretches_;         // By asset.
    std::optional<StoredNetworks> networks_; // If the rows have come from an index file with their vertices numbered.
    std::size_t zero_rows_ = 0;
    std::optional<Instant> first_time_;
    std::optional<TimeUnit> unit_in_state_; // What its times look like, if they are numbers.
    bool is_last_chunk_ = false;
    bool is_resumed_ = false;
    bool stops_early_ = false;
    std::size_t names_read_ = 0;      // Opening balances may add more.
    std::optional<Coroutine> reader_; // With --sorted. Last, so that it ends before the rows do.
};

} // namespace cli
