#include "output/answer.hpp"

#include "base/text.hpp"
#include "output/csv_renderer.hpp"
#include "output/json_renderer.hpp"
#include "output/parquet_writer.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace cli {
namespace {

/// Parquet is made at the end, from JSON Lines that the spool has held back.
std::unique_ptr<Renderer> renderer_for(Format format, Spool& spool, const Fields& fields, bool is_appended) {
    if (format == Format::table) return std::make_unique<TableRenderer>(spool, fields);
    if (format == Format::csv) return std::make_unique<CsvRenderer>(spool, fields, !is_appended);
    return std::make_unique<JsonRenderer>(spool, fields, format == Format::json);
}

/// Without the byte order mark and the blanks that an editor may have put before the first line.
std::string_view without_lead(std::string_view line) {
    take(line, "\uFEFF");
    take_while(line, is_blank);
    return line;
}

} // namespace

Answer::Answer(const Plan& plan, const OutputOptions& options, Notes& notes)
    : plan_(&plan), options_(&options), notes_(&notes), layout_(plan, options.format),
      destination_(options.path, plan.question.answers_on_the_way() && plan.state.resumes()
                                     ? Destination::Mode::append
                                     : Destination::Mode::replace),
      spool_(destination_, !destination_.is_draft() || options.format == Format::parquet) {
    if (options.format == Format::parquet) expect_parquet_writer();
    if (destination_.first_line()) notes.note(fmt::format("adding to the records in {}", destination_.name()));
}

const Spelling& Answer::spelling() const {
    if (!spelling_) throw std::logic_error("the answer has no asset yet");
    return *spelling_;
}

void Answer::begin(const Fields& fields, std::string_view why_empty) {
    if (renderer_) return;
    if (spelling().network().dataset().has_assets()) fields_.emplace_back("asset");
    for (const std::string_view field : fields) {
        fields_.emplace_back(field);
        is_labelled_.push_back(layout_.shows_labels() &&
                               (field == "vertex" || field == "origin" || field == "source" || field == "destination"));
        if (is_labelled_.back()) fields_.push_back(fmt::format("{}_label", field));
    }
    const std::optional<std::string>& first_line = destination_.first_line();
    renderer_ = renderer_for(options_->format, spool_, fields_, first_line.has_value());
    if (first_line && !renderer_->could_have_written(without_lead(*first_line)))
        throw InputError(
            fmt::format("a resumed run adds to {}, but that has other fields or another format; choose another name",
                        destination_.name()));
    why_empty_ = why_empty;
}

void Answer::add_record(Record record) {
    for (std::size_t i = record.size(); i-- > 0;)
        if (is_labelled_[i]) record.insert(record.begin() + static_cast<std::ptrdiff_t>(i) + 1, label_of(record[i]));
    if (const Dataset& data = spelling().network().dataset(); data.has_assets()) {
        const std::optional<std::string_view> asset = data.asset_name(asset_);
        set_flag(assets_, asset_);
        record.insert(record.begin(), asset ? Value(text_value(*asset)) : Null{});
    }
    renderer_->add(record);
    ++records_;
}

void Answer::allow_output() {
    notes_->hide_progress();
    if (options_->format != Format::parquet) spool_.release();
}

void Answer::write_out(bool is_end) {
    allow_output();
    if (!renderer_) return;
    renderer_->flush(is_end);
    spool_.flush();
    published_ = records_;
}

void Answer::publish() {
    if (!options_->has_open_format() || published_ == records_) return;
    write_out(false);
    destination_.publish();
}

void Answer::commit() {
    publish();
    if (!destination_.is_draft()) destination_.commit();
}

void Answer::explain_emptiness(std::string reason) {
    if (!why_empty_here_) why_empty_here_ = std::move(reason);
}

void Answer::finish(const Dataset& data, const std::optional<std::string>& why_no_rows) {
    write_out(true);
    const bool is_inexact = plan_->question.verb != Verb::inspect && is_proportional(plan_->rules.chosen_policy());
    const bool is_trace = plan_->question.verb == Verb::trace;
    const std::size_t shown = is_trace ? plan_->input.columns.shown.size() : 0;
    if (options_->format == Format::parquet)
        write_parquet(spool_.held(), fields_, {data.scale(), data.time_form(), is_inexact, is_trace, shown},
                      destination_);
    destination_.commit();
    add_notes(data, why_no_rows);
}

void Answer::add_notes(const Dataset& data, const std::optional<std::string>& why_no_rows) {
    const bool is_empty = renderer_ && records_ == 0;
    if (why_no_rows && records_ == 0)
        notes_->note(*why_no_rows);
    else if (why_empty_here_ && (is_empty || !data.has_assets()))
        notes_->note(*why_empty_here_);
    else if (is_empty && !why_empty_.empty())
        notes_->note(why_empty_);
    if (is_empty) remarks_.clear();
    constexpr std::size_t most_remarks = 6;
    for (std::size_t i = 0; i < std::min(remarks_.size(), most_remarks); ++i) notes_->note(remarks_[i]);
    if (remarks_.size() > most_remarks)
        notes_->note(fmt::format("and {} more notes like these", remarks_.size() - most_remarks));
    if (left_out_ > 0) notes_->note(fmt::format("--top leaves out {}", counted(left_out_, "record", "records")));
}

} // namespace cli
