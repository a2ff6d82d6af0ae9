#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/options.hpp"
#include "input/reading.hpp"
#include "input/table/rows.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// The rows of all files, sorted by asset and time.
class Dataset {
public:
    /// Throws `InputError`.
    Dataset(const InputOptions& options, Notes& notes);

    /// What messages call the input.
    [[nodiscard]] std::string title() const;
    [[nodiscard]] const Reading& reading() const { return reading_; }
    [[nodiscard]] TimeForm time_form() const { return reading_.time_form.value_or(TimeForm::number); }

    /// The unit of the amounts is 10^-scale.
    [[nodiscard]] int scale() const { return rows_.amounts.scale() + decimals_; }

    /// Those that have an interaction, in order of first sight. If that leaves none, it is asset 0, which without
    /// --asset has all rows.
    [[nodiscard]] const std::vector<NameId>& assets() const { return assets_; }
    [[nodiscard]] std::optional<std::string_view> asset_name(NameId asset) const;

    /// Over all assets.
    [[nodiscard]] std::size_t interactions() const;
    [[nodiscard]] std::size_t zero_rows() const { return rows_.size() - interactions(); }
    [[nodiscard]] std::optional<Instant> first_time() const;

    /// All that the files give, be it only in a row of zero quantity.
    [[nodiscard]] const Lexicon& names() const { return rows_.names; }

    /// Throws an `InputError` that suggests near names.
    [[nodiscard]] NameId name(std::string_view option, std::string_view text) const;

    /// An option's time. Throws `InputError` if it cannot be compared with the files'.
    [[nodiscard]] Instant instant(std::string_view option, const WrittenTime& time) const;

private:
    friend class Network;

    Rows rows_;
    Reading reading_;
    std::vector<Stretch> stretches_; // By asset.
    std::vector<NameId> assets_;
    int decimals_;
    int utc_offset_;
    Column<std::uint32_t> vertex_of_name_; // Plus one, or 0. Lent to one network at a time.
};

} // namespace cli
