#include "input/annotator.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

Annotator::Annotator(const InputOptions& options, Directory& directory, Notes& notes)
    : options_(&options), directory_(&directory), notes_(&notes), filters_("--where", options.where, options),
      marks_("--mark", options.marks, options) {
    Lexicon names;
    for (const std::string& name : options.names_of_marks()) mark_of_test_.push_back(names.intern(name));
}

void Annotator::turn_to(const TableReader& table, const Columns& columns, std::vector<std::size_t>& needed) {
    filters_.turn_to(table, columns, needed);
    marks_.turn_to(table, columns, needed);
    label_columns_.clear();
    for (const std::string& column : options_->columns.labels)
        needed.push_back(label_columns_.emplace_back(table.column("--label-columns", column)));
}

std::uint32_t Annotator::mark(const TableReader& table) {
    if (marks_.size() == 0) return 0;
    const std::span<const std::size_t> holding = marks_.first_two(table);
    if (holding.size() > 1 && mark_of_test_[holding[0]] != mark_of_test_[holding[1]] &&
        !std::exchange(has_warned_of_marks_, true))
        notes_->warn(fmt::format("--mark {} and {} both hold on {} of {}; such rows take the one given first",
                                 quote(marks_.text(holding[0])), quote(marks_.text(holding[1])),
                                 table.place(table.line()), table.name()));
    return holding.empty() ? 0 : mark_of_test_[holding.front()] + 1;
}

std::size_t Annotator::read_labels(const TableReader& table, const std::array<std::string_view, 2>& ends) {
    std::size_t bytes = 0;
    for (std::size_t i = 0; i < label_columns_.size(); ++i) {
        if (table[label_columns_[i]].empty()) continue;
        const std::string_view label = table.read_name(label_columns_[i], "a label");
        bytes += label.size();
        if (const std::string_view kept = directory_->add(ends.at(i), label);
            kept != label && !std::exchange(has_warned_of_labels_, true))
            notes_->note(fmt::format("{} is labelled {} on {} of {}, but {} before; a vertex keeps its first label",
                                     quote(ends.at(i)), quote(label), table.place(table.line()), table.name(),
                                     quote(kept)));
    }
    return bytes;
}

void Annotator::finish() const {
    for (std::size_t i = 0; i < filters_.size(); ++i)
        if (const std::size_t held = filters_.times_held(i); held == 0 || held == filters_.rows())
            notes_->warn(
                fmt::format("--where {} {}", quote(filters_.text(i)), held > 0 ? "drops no row" : "holds for no row"));
    for (std::size_t i = 0; i < marks_.size(); ++i)
        if (marks_.times_held(i) == 0) notes_->warn(fmt::format("--mark {} holds for no row", quote(marks_.text(i))));
}

} // namespace cli
