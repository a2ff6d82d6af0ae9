#pragma once

#include "input/columns.hpp"
#include "input/table/lexicon.hpp"
#include "input/table_reader.hpp"

#include <map>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// Stops the run before amounts of two assets or in two units are added, in one file or across several.
class AssetGuard {
public:
    /// For a row that is used: `unit` is written beside its amount, and `asset` is 0 if there are none.
    void check(const TableReader& table, const Columns& columns, NameId asset, std::string_view unit);

    /// Without assets: whether another amount with no unit would tell it nothing.
    [[nodiscard]] bool knows_bare_amounts() const { return !units_.empty() && !units_.front().bare_place.empty(); }

    /// Without assets: the unit that the amounts so far are written in, or the currency that a column gives them.
    [[nodiscard]] std::string_view unit() const;

private:
    /// The first value that was seen, and where.
    struct Sighting {
        std::string value;
        std::string place;
    };

    struct Units {
        Sighting written;
        std::string bare_place; ///< Of the first amount with none.
        Sighting contract;
    };

    void check_columns(const TableReader& table, const Columns& columns);
    void check_contract(const TableReader& table, std::size_t column, std::size_t symbol, Sighting& first);
    static void check_unit(const TableReader& table, const Columns& columns, Units& units, std::string_view unit);

    std::map<std::string, Sighting> first_in_column_; // By heading.
    std::vector<Units> units_;                        // By asset.
    bool has_warned_of_contracts_ = false;
};

} // namespace cli
