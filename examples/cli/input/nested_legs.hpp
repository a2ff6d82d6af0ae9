// Bitcoin's transactions as JSON: a record with an array of inputs and an array of outputs.
#pragma once

#include "input/table_reader.hpp"

#include <string_view>

namespace cli {

struct Nesting {
    // Keys of the record's columns.
    std::string_view id;
    std::string_view inputs;
    std::string_view outputs;

    // JSON pointers. An output has its "value" too.
    std::string_view address;     ///< In an output: a string, or an array of them.
    std::string_view spent;       ///< In an input: the output that it spends.
    std::string_view spent_id;    ///< In an input: that output's transaction.
    std::string_view spent_index; ///< And its place there.
};

/// From the next row on, the table has a row for each leg, at its transaction's line. The arrays are left empty, and
/// it gains the columns leg.address, leg.input, leg.output and leg.coin. A coin is an output's name, as txid:index, and
/// also stands for an address where the output has none.
void unnest_legs(TableReader& table, const Nesting& nesting);

} // namespace cli
