#include "verbs/answer.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <stdexcept>
#include <utility>

namespace cli {

Answer::Answer(const Request& request, Notes& notes)
    : format_(request.format), has_assets_(request.has_assets()), notes_(&notes), destination_(request.output) {}

void Answer::turn_to(std::optional<std::string_view> asset, bool is_last) {
    asset_ = asset ? Cell::text(std::string(*asset)) : Cell::null();
    is_last_asset_ = is_last;
}

void Answer::begin(std::vector<std::string_view> fields, std::string_view why_empty) {
    if (writer_) return;
    if (has_assets_) fields.insert(fields.begin(), "asset");
    writer_.emplace(destination_, format_, std::move(fields));
    why_empty_ = why_empty;
}

Writer& Answer::writer() {
    if (!writer_) throw std::logic_error("the answer has not begun");
    return *writer_;
}

void Answer::add(std::vector<Cell> record) {
    if (has_assets_) record.insert(record.begin(), asset_);
    writer().add(record);
}

void Answer::allow_output() {
    if (!is_last_asset_) return;
    notes_->hide_progress();
    writer().allow_output();
}

void Answer::finish(const std::optional<std::string>& why_no_rows) {
    notes_->hide_progress();
    writer().finish();
    destination_.commit();
    if (why_no_rows)
        notes_->note(*why_no_rows);
    else if (writer().records() == 0 && !why_empty_.empty())
        notes_->note(why_empty_);
    if (left_out_ > 0) notes_->note(fmt::format("--top leaves out {}", counted(left_out_, "record", "records")));
}

} // namespace cli
