#include "input/annotator.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

Annotator::Annotator(const RunInputs& options, Directory& directory, Notes& notes)
    : directory_(&directory), notes_(&notes), filters_(&filters_of(options)), marks_("--mark", options.marks) {
    for (const InputOptions& own : options.of_files) filters_of(own);
    Lexicon names;
    for (const std::string& name : options.names_of_marks()) mark_of_test_.push_back(names.intern(name));
}

RowTests& Annotator::filters_of(const InputOptions& own) {
    return all_filters_.try_emplace(own.where, "--where", own.where).first->second;
}

void Annotator::turn_to(const TableReader& table, const Columns& columns, const InputOptions& own,
                        std::vector<std::size_t>& needed) {
    filters_ = &filters_of(own);
    filters_->turn_to(table, columns, own, needed);
    marks_.turn_to(table, columns, own, needed);
    label_columns_.clear();
    for (const std::string& column : own.columns.labels)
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
    for (std::size_t i = 0; i < label_columns_.size(); ++i) bytes += read_label(table, label_columns_[i], ends.at(i));
    return bytes;
}

std::size_t Annotator::read_label(const TableReader& table, std::size_t column, std::string_view vertex) {
    if (table[column].empty()) return 0;
    const std::string_view label = table.read_name(column, "a label");
    if (const std::string_view kept = directory_->add(vertex, label);
        kept != label && !std::exchange(has_warned_of_labels_, true))
        notes_->note(fmt::format("{} is labelled {} on {} of {}, but {} before; a vertex keeps its first label",
                                 quote(vertex), quote(label), table.place(table.line()), table.name(), quote(kept)));
    return label.size();
}

void Annotator::finish() const {
    std::map<std::string_view, std::pair<std::size_t, std::size_t>> tallies; // Of the rows held and tested, by test.
    std::vector<std::string_view> texts;
    for (const auto& [all, filters] : all_filters_) {
        if (filters.rows() == 0 && all_filters_.size() > 1) continue;
        for (std::size_t i = 0; i < filters.size(); ++i) {
            auto& [held, tested] = tallies[texts.emplace_back(all[i])];
            held += filters.times_held(i);
            tested += filters.rows();
        }
    }
    for (const std::string_view text : texts)
        if (const auto [held, tested] = tallies[text]; held == 0 || held == tested)
            notes_->warn(fmt::format("--where {} {}", quote(text), held > 0 ? "drops no row" : "holds for no row"));
    for (std::size_t i = 0; i < marks_.size(); ++i)
        if (marks_.times_held(i) == 0) notes_->warn(fmt::format("--mark {} holds for no row", quote(marks_.text(i))));
}

} // namespace cli
