#pragma once

#include "base/notes.hpp"
#include "output/destination.hpp"
#include "output/writer.hpp"
#include "request/request.hpp"

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// The records of all assets, and what is said after them.
class Answer {
public:
    /// Opens the output at once, so that a bad -o does not wait for a long run. A resumed run whose records come
    /// on the way adds them to the file.
    Answer(const Request& request, Notes& notes);

    /// The records that follow are this asset's.
    void turn_to(std::optional<std::string_view> asset) {
        asset_ = asset ? Cell::text(std::string(*asset)) : Cell::null();
    }

    /// A verb calls it for each asset, with the same arguments. With labels, each field of names is followed by one
    /// for those.
    void begin(const std::vector<std::string_view>& fields, std::string_view why_empty);

    /// One cell for each field.
    void add(std::vector<Cell> record);

    /// Lines of names and values above a table.
    void add_card(const Card& card) { writer().add_card(card); }

    /// For an answer that is no records.
    void write_whole(std::string_view text) { destination_.write(text); }

    [[nodiscard]] bool shows_labels() const { return shows_labels_; }

    [[nodiscard]] std::size_t records() const { return writer_ ? writer_->records() : 0; }

    /// Says that nothing can fail any more.
    void allow_output();

    /// Writes the records so far, whatever comes after, if the format allows that. `commit` also gets them to the disk.
    void publish();
    void commit();

    /// Counts a record that --top has stopped.
    void leave_out() { ++left_out_; }

    /// A better reason than the verb's general one, should there be no records.
    void explain_emptiness(std::string reason);

    /// A note to follow the records.
    void remark(std::string text) { remarks_.push_back(std::move(text)); }

    /// Writes the rest. `why_no_rows` is given if no interaction was tracked at all.
    void finish(const ValueForms& forms, const std::optional<std::string>& why_no_rows);

private:
    [[nodiscard]] Writer& writer();

    Format format_;
    bool has_open_format_;
    bool has_assets_;
    bool shows_labels_;
    bool may_output_ = false;
    Notes* notes_;
    Destination destination_;
    std::optional<Writer> writer_;
    std::vector<bool> is_labelled_; // By the verb's field.
    Cell asset_;
    std::string why_empty_;
    std::optional<std::string> why_empty_here_;
    std::vector<std::string> remarks_;
    std::size_t left_out_ = 0;
};

} // namespace cli
