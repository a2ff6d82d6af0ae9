// The columns of a statement, or of a table of legs.
#pragma once

#include "input/columns.hpp"

#include <optional>
#include <set>
#include <string>

namespace cli {

/// The usual headings, as `bare_key` makes them.
[[nodiscard]] std::set<std::string> book_keys();

/// Legs or a statement, judged by the headings or, without a header, by the first row. Nothing if it is neither.
[[nodiscard]] std::optional<Form> likely_form(const TableReader& table, const ColumnChoices& choices);

/// Whether the first rows are known to have a negative amount.
[[nodiscard]] bool shows_negative_amounts(const TableReader& table, const ColumnChoices& choices);

/// An option comes first, then the known layout if there is one, and then the usual headings. Throws `InputError`.
[[nodiscard]] Columns find_book_columns(const TableReader& table, const InputOptions& options, Form form,
                                        const KnownLayout* layout);

} // namespace cli
