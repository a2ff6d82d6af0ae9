// Lookup tables, with a value for each vertex. Each function fills a listing from its path, or throws `InputError` or
// `OutOfRoom`.
#pragma once

#include "input/listing.hpp"
#include "input/lists.hpp"
#include "input/options.hpp"

#include <optional>
#include <string>
#include <string_view>

namespace cli {

/// What a column of names is for, as in {"group", "--group-column"}, and which one the user chose with that option.
struct NameColumn {
    std::string_view noun;
    std::string_view option;
    std::string chosen;
};

/// `vertex,NOUN`, or with a chosen column any table whose first column is the vertex. Empty values are left out.
void read_names(Listing<std::string>& listing, const NameColumn& column, const SideReading& side);

/// `vertex,priority`.
void read_priorities(Listing<double>& listing, const SideReading& side);

/// `vertex,quantity[,asset]`. A vertex may come more than once.
void read_openings(Listing<Opening>& listing, std::optional<DecimalMark> mark, const SideReading& side);

} // namespace cli
