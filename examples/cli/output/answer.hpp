#pragma once

#include "base/notes.hpp"
#include "output/destination.hpp"
#include "output/options.hpp"
#include "output/record_layout.hpp"
#include "output/renderer.hpp"
#include "output/spelling.hpp"
#include "output/spool.hpp"
#include "output/table_renderer.hpp"
#include "plan/plan.hpp"

#include <cstddef>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace cli {

/// The records of all assets, and what is said after them. Its members throw `InputError`.
///
/// Nothing is written before `allow_output`, `publish` or `finish`, so that an error leaves no partial answer.
class Answer {
public:
    /// Opens the output at once, so that a bad -o does not wait for a long run. A resumed run whose records come
    /// on the way adds them to the file.
    Answer(const Plan& plan, const OutputOptions& options, Notes& notes);

    /// The records that follow are of this network.
    void turn_to(const Spelling& spelling) {
        spelling_ = spelling;
        asset_ = spelling.network().asset_id();
    }

    /// The records that follow are of this asset, in a network that links several.
    void turn_to_asset(NameId asset) { asset_ = asset; }

    /// Whether some record is of this asset.
    [[nodiscard]] bool has_asset(NameId asset) const { return asset < assets_.size() && assets_[asset]; }

    /// A verb calls it for each asset, with its general reason for having no records.
    void begin(std::string_view why_empty) { begin(layout_.fields(), why_empty); }

    /// Adds a record, of one of the types in analysis/results.hpp.
    template <class Result>
    void add(const Result& result) {
        add_record(layout_.record(result, spelling()));
    }

    // For a verb that lays out its own records. A card needs a table.
    void begin(const Fields& fields, std::string_view why_empty);
    void add_record(Record record);
    void add_card(const Card& card) { dynamic_cast<TableRenderer&>(*renderer_).add_card(card); }

    /// For an answer that does not consist of records, such as a report.
    void write_whole(std::string_view text) { destination_.write(text); }

    [[nodiscard]] const Spelling& spelling() const;
    [[nodiscard]] bool is_table() const { return options_->format == Format::table; }
    [[nodiscard]] std::size_t records() const { return records_; }

    /// Says that nothing can fail any more, so a long answer need not be held back.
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
    void finish(const Dataset& data, const std::optional<std::string>& why_no_rows);

private:
    void write_out(bool is_end);
    void add_notes(const Dataset& data, const std::optional<std::string>& why_no_rows);

    const Plan* plan_;
    const OutputOptions* options_;
    Notes* notes_;
    RecordLayout layout_;
    std::optional<Spelling> spelling_;
    NameId asset_ = 0;
    std::vector<bool> assets_; // By asset: whether some record is of it.
    Destination destination_;
    Spool spool_;
    Fields fields_;
    std::vector<bool> is_labelled_; // By the verb's field.
    std::unique_ptr<Renderer> renderer_;
    std::size_t records_ = 0;
    std::size_t published_ = 0;
    std::size_t left_out_ = 0;
    std::string why_empty_;
    std::optional<std::string> why_empty_here_;
    std::vector<std::string> remarks_;
};

} // namespace cli
