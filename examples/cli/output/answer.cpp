#include "output/answer.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace cli {

Answer::Answer(const Request& request, Notes& notes)
    : format_(request.format), has_open_format_(request.has_open_format()), has_assets_(request.input.has_assets()),
      shows_labels_(!request.by_label && (request.labels.is_given() || !request.input.columns.labels.empty())),
      notes_(&notes), destination_(request.output, request.answers_on_the_way() && !request.resume.empty()
                                                       ? Destination::Mode::append
                                                       : Destination::Mode::replace) {
    if (format_ == Format::parquet) expect_parquet_writer();
    if (destination_.first_line()) notes.note(fmt::format("adding to the records in {}", destination_.name()));
}

void Answer::begin(const std::vector<std::string_view>& fields, std::string_view why_empty) {
    if (writer_) return;
    std::vector<std::string> names(has_assets_ ? 1 : 0, "asset");
    for (const std::string_view field : fields) {
        names.emplace_back(field);
        is_labelled_.push_back(shows_labels_ &&
                               (field == "vertex" || field == "origin" || field == "source" || field == "destination"));
        if (is_labelled_.back()) names.push_back(fmt::format("{}_label", field));
    }
    writer_.emplace(destination_, format_, std::move(names));
    if (may_output_) writer_->allow_output();
    why_empty_ = why_empty;
}

Writer& Answer::writer() {
    if (!writer_) throw std::logic_error("the answer has not begun");
    return *writer_;
}

void Answer::add(std::vector<Cell> record) {
    for (std::size_t i = record.size(); shows_labels_ && i-- > 0;)
        if (is_labelled_[i]) record.insert(record.begin() + static_cast<std::ptrdiff_t>(i) + 1, record[i].label_cell());
    if (has_assets_) record.insert(record.begin(), asset_);
    writer().add(record);
}

void Answer::allow_output() {
    notes_->hide_progress();
    may_output_ = true;
    if (writer_) writer_->allow_output();
}

void Answer::publish() {
    if (!writer_ || !has_open_format_ || !writer_->has_unwritten_records()) return;
    notes_->hide_progress();
    writer_->publish();
    destination_.publish();
}

void Answer::commit() {
    publish();
    if (!destination_.is_draft()) destination_.commit();
}

void Answer::explain_emptiness(std::string reason) {
    if (!why_empty_here_) why_empty_here_ = std::move(reason);
}

void Answer::finish(const ValueForms& forms, const std::optional<std::string>& why_no_rows) {
    notes_->hide_progress();
    if (writer_) writer_->finish(forms);
    destination_.commit();
    const bool is_empty = writer_ && writer_->records() == 0;
    if (why_no_rows && (is_empty || !writer_))
        notes_->note(*why_no_rows);
    else if (why_empty_here_ && (is_empty || !has_assets_))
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
