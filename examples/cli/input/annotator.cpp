#include "input/annotator.hpp"

#include "base/text.hpp"

#include <fmt/format.h>

#include <utility>

namespace cli {

Annotator::Annotator(const InputOptions& options, Directory& directory, Notes& notes)
    : options_(&options), directory_(&directory), notes_(&notes), filters_(tests_of("--where", options.where)),
      marks_(tests_of("--mark", options.marks)) {}

std::vector<Annotator::Test> Annotator::tests_of(std::string_view option, const std::vector<std::string>& texts) {
    std::vector<Test> tests;
    for (const std::string& text : texts) {
        try {
            tests.push_back({RowTest(text)});
        } catch (const BadValue& problem) {
            throw UsageError(fmt::format("{} {} {}", option, quote(text), problem.what()));
        }
    }
    return tests;
}

void Annotator::turn_to(const Sheet& sheet, const Columns& columns, std::vector<std::size_t>& needed) {
    const auto find = [&](std::string_view option, Test& test) {
        const std::string& name = test.test.column();
        const std::optional<std::size_t> by_role = columns.with_role(name);
        test.column = by_role && sheet.columns_called(name).empty() ? *by_role : sheet.column(option, name);
        needed.push_back(test.column);
    };
    for (Test& filter : filters_) find("--where", filter);
    for (Test& mark : marks_) find("--mark", mark);
    label_columns_.clear();
    for (const std::string& column : options_->columns.labels)
        needed.push_back(label_columns_.emplace_back(sheet.column("--label-columns", column)));
}

bool Annotator::Test::holds_in(const Sheet& sheet) {
    const bool holds = test.holds_for(sheet[column]);
    (holds ? has_held : has_failed) = true;
    return holds;
}

bool Annotator::keeps(const Sheet& sheet) {
    bool passes = true;
    for (Test& filter : filters_) passes = filter.holds_in(sheet) && passes;
    return passes;
}

std::uint32_t Annotator::mark(const Sheet& sheet) {
    std::uint32_t first = 0;
    for (std::uint32_t i = 0; i < marks_.size(); ++i) {
        if (!marks_[i].holds_in(sheet)) continue;
        if (first == 0)
            first = i + 1;
        else if (!std::exchange(has_warned_of_marks_, true))
            notes_->warn(fmt::format("--mark {} and {} both hold on {} of {}; such rows take the one given first",
                                     quote(marks_[first - 1].test.text()), quote(marks_[i].test.text()),
                                     sheet.place(sheet.line()), sheet.name()));
    }
    return first;
}

void Annotator::read_labels(const Sheet& sheet, const std::array<std::string_view, 2>& ends) {
    for (std::size_t i = 0; i < label_columns_.size(); ++i) {
        if (sheet[label_columns_[i]].empty()) continue;
        const std::string_view label = sheet.read_name(label_columns_[i], "a label");
        if (const std::string_view kept = directory_->add(ends.at(i), label);
            kept != label && !std::exchange(has_warned_of_labels_, true))
            notes_->note(fmt::format("{} is labelled {} on {} of {}, but {} before; a vertex keeps its first label",
                                     quote(ends.at(i)), quote(label), sheet.place(sheet.line()), sheet.name(),
                                     quote(kept)));
    }
}

void Annotator::finish() const {
    for (const Test& filter : filters_)
        if (!filter.has_held || !filter.has_failed)
            notes_->warn(fmt::format("--where {} {}", quote(filter.test.text()),
                                     filter.has_held ? "drops no row" : "holds for no row"));
    for (const Test& mark : marks_)
        if (!mark.has_held) notes_->warn(fmt::format("--mark {} holds for no row", quote(mark.test.text())));
}

} // namespace cli
