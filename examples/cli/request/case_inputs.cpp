#include "request/case_inputs.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <initializer_list>

namespace cli {
namespace {

bool is_chosen(const std::string& column) { return !column.empty() && column != "none"; }
bool is_chosen(const std::vector<std::string>& columns) { return !columns.empty(); }

/// Makes the run have the column `choice` if and only if one of its files has it.
template <class Choice>
void adopt_choice(RunInputs& run, Choice ColumnChoices::* choice) {
    const auto has_it = [&](const InputOptions& options) { return is_chosen(options.columns.*choice); };
    const auto first = std::ranges::find_if(run.of_files, has_it);
    const InputOptions& model = first == run.of_files.end() ? run.of_files.front() : *first;
    if (has_it(run) != has_it(model)) run.columns.*choice = model.columns.*choice;
}

/// Throws `UsageError` unless `measure` of the column `choice` is equal in all files, and makes it so for the run too.
template <class Choice>
void adopt_common(RunInputs& run, Choice ColumnChoices::* choice, auto measure, std::string_view case_name,
                  std::string_view difference) {
    const InputOptions& first = run.of_files.front();
    for (const InputOptions& file : run.of_files)
        if (measure(file.columns.*choice) != measure(first.columns.*choice))
            throw UsageError(fmt::format("{}: {} and {} differ in {}", case_name, quote(first.files.front()),
                                         quote(file.files.front()), difference));
    if (measure(run.columns.*choice) != measure(first.columns.*choice)) run.columns.*choice = first.columns.*choice;
}

} // namespace

void reconcile_inputs(RunInputs& run, std::string_view case_name) {
    const auto is_none = [](const std::string& column) { return column == "none"; };
    const auto count = [](const std::vector<std::string>& columns) { return columns.size(); };
    adopt_common(run, &ColumnChoices::time, is_none, case_name,
                 "having times, so their rows have no order; give time = 'none' for all inputs or for none");
    adopt_common(run, &ColumnChoices::tie_breaks, count, case_name,
                 "the number of their tie-break columns; give each input as many");
    adopt_common(run, &ColumnChoices::shown, count, case_name,
                 "the number of columns that they show; give each input as many");

    for (const auto choice : {&ColumnChoices::asset, &ColumnChoices::fee, &ColumnChoices::decimals,
                              &ColumnChoices::arrives, &ColumnChoices::arrives_as, &ColumnChoices::swaps})
        adopt_choice(run, choice);
    adopt_choice(run, &ColumnChoices::labels);
    run.has_coins = std::ranges::any_of(run.of_files, &InputOptions::has_coins);
}

} // namespace cli
