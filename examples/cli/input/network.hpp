#pragma once

#include "base/instant.hpp"
#include "base/notes.hpp"
#include "input/rows.hpp"
#include "request.hpp"

#include <tinprov/names.hpp>

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// A file's interactions in order of time, without those of zero quantity. Vertices are numbered in order of first
/// sight in those, so that "first seen" and "lower id" are one rule.
class Network {
public:
    /// Reads the whole file. Throws `InputError`.
    Network(const std::string& path, const ColumnChoices& columns, const Notes& notes);

    [[nodiscard]] const std::string& file() const { return file_; }
    [[nodiscard]] const Rows& rows() const { return rows_; }
    [[nodiscard]] std::size_t zero_rows() const { return zero_rows_; }
    [[nodiscard]] TimeForm time_form() const { return time_form_.value_or(TimeForm::number); }

    /// How many vertices the first `count` rows name. They have the lowest ids.
    [[nodiscard]] std::size_t vertices_in(std::size_t count) const;

    /// All that the file names, be it only in a row of zero quantity.
    [[nodiscard]] std::size_t vertices() const { return names_.size(); }

    [[nodiscard]] const std::string& name(VertexId v) const { return names_.name(name_of_vertex_[v]); }
    [[nodiscard]] std::optional<VertexId> find(std::string_view name) const;

    /// Throws an `InputError` that suggests near names.
    [[nodiscard]] VertexId vertex(std::string_view option, std::string_view name) const;

    /// An option's time. Throws `InputError` if it cannot be compared with the file's.
    [[nodiscard]] Instant instant(std::string_view option, const WrittenTime& time) const;

private:
    class Reader;

    std::string file_;
    Rows rows_;
    std::size_t zero_rows_ = 0;
    std::optional<TimeForm> time_form_;
    tinprov::Names<> names_; // In the order of the file.
    std::vector<VertexId> vertex_of_name_;
    std::vector<VertexId> name_of_vertex_;
};

} // namespace cli
