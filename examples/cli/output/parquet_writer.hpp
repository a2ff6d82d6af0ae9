#pragma once

#include "base/instant.hpp"
#include "output/destination.hpp"

#include <cstddef>
#include <cstdio>
#include <string>
#include <vector>

namespace cli {

/// What the records alone do not say about the types of their fields.
struct ValueForms {
    int decimals = 0; ///< Of the input's amounts.
    TimeForm times = TimeForm::number;
    bool is_proportional = false; ///< Then a part of a holding is not exact.
    bool cites_rows = false;      ///< Then `quantity` is a whole row's.
    std::size_t shown_fields = 0; ///< The last fields are those of --show, which are text whatever their names.
};

/// Throws `UsageError` in a build without Apache Arrow.
void expect_parquet_writer();

/// Turns a file of JSON Lines, each with these fields, into Parquet. It reads the file twice: first to find types that
/// hold every value. Throws `InputError`.
void write_parquet(std::FILE* records, const std::vector<std::string>& fields, const ValueForms& forms,
                   Destination& destination);

} // namespace cli
