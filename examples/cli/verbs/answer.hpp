#pragma once

#include "base/notes.hpp"
#include "output/destination.hpp"
#include "output/writer.hpp"
#include "request.hpp"

#include <cstddef>
#include <optional>
#include <string_view>
#include <vector>

namespace cli {

/// The records of all assets, and what is said after them.
class Answer {
public:
    /// Opens the output at once, so that a bad -o does not wait for a long run.
    Answer(const Request& request, Notes& notes);

    /// The records that follow are this asset's.
    void turn_to(std::optional<std::string_view> asset, bool is_last);

    /// A verb calls it for each asset, with the same arguments.
    void begin(std::vector<std::string_view> fields, std::string_view why_empty);

    /// One cell for each field.
    void add(std::vector<Cell> record);

    /// Lines of names and values above a table.
    void add_card(const Card& card) { writer().add_card(card); }

    /// Says that this asset's tracking is over, so after the last asset nothing can fail.
    void allow_output();

    /// Counts a record that --top has stopped.
    void leave_out() { ++left_out_; }

    /// Writes the rest. `why_no_rows` is given if no interaction was tracked at all.
    void finish(const std::optional<std::string>& why_no_rows);

private:
    [[nodiscard]] Writer& writer();

    Format format_;
    bool has_assets_;
    Notes* notes_;
    Destination destination_;
    std::optional<Writer> writer_;
    Cell asset_;
    bool is_last_asset_ = false;
    std::string_view why_empty_;
    std::size_t left_out_ = 0;
};

} // namespace cli
