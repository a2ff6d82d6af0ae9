#include "request/case_settings.hpp"

#include "base/errors.hpp"
#include "base/text.hpp"
#include "input/bytes/file.hpp"
#include "request/option_values.hpp"
#include "request/options.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <filesystem>
#include <tuple>
#include <utility>

namespace cli {
namespace {

/// Knows every key, and tries each value on `trial`, a request that is then thrown away.
class CaseChecker {
public:
    CaseChecker(const CaseFile& file, Request& trial) : file_(&file) {
        for (const VerbHelp& verb : verbs)
            for (const Option& option : options_of(verb.verb, trial)) options_.try_emplace(option.key(), option);
        const auto check_name = [](const std::string& text) { std::ignore = not_empty(text); };
        options_.try_emplace("file", Option{"", "--file", "FILE", "", check_name, Option::Use::once, {}, true});
        // A pipe has no folder of its own.
        if (std::error_code ignored;
            std::filesystem::is_regular_file(file.path, ignored) && !file.path.starts_with("/dev/std"))
            folder_ = std::filesystem::path(file.path).parent_path();
    }

    [[nodiscard]] Settings top() const {
        Settings settings;
        for (const CaseEntry& entry : file_->top.entries) {
            if (entry.key == "file")
                file_->fail_at(entry.line, "file belongs to an input; put a line [[input]] above it");
            settings[entry.key] = setting_of(entry, option_of(entry));
        }
        return settings;
    }

    [[nodiscard]] CaseInput input(const CaseTable& table) const {
        Settings settings;
        for (const CaseEntry& entry : table.entries) {
            const Option& option = option_of(entry);
            if (!option.is_by_file)
                file_->fail_at(
                    entry.line,
                    fmt::format("{} cannot differ by file; move it up, above the first [[input]]", entry.key));
            settings[entry.key] = setting_of(entry, option);
        }
        const auto name = settings.extract("file");
        if (name.empty()) file_->fail_at(table.line, "this [[input]] has no file; add file = 'NAME'");
        return {name.mapped().texts.front(), std::move(settings)};
    }

private:
    [[nodiscard]] const Option& option_of(const CaseEntry& entry) const {
        if (entry.key == "case") file_->fail_at(entry.line, "a case file cannot name another case; copy its keys here");
        const auto found = options_.find(entry.key);
        if (found == options_.end())
            file_->fail_at(entry.line, fmt::format("unknown key {}; {}", quote(entry.key), advice_on(entry.key)));
        return found->second;
    }

    [[nodiscard]] std::string advice_on(std::string_view unknown) const {
        take(unknown, "--");
        const std::string typed = lower_case(unknown);
        constexpr std::size_t most = 2;
        std::pair<std::size_t, std::string_view> nearest(edit_distance(typed, "input", most), "[[input]]");
        for (const auto& [key, option] : options_) nearest = std::min(nearest, {edit_distance(typed, key, most), key});
        if (nearest.first <= most && 2 * nearest.first <= typed.size())
            return fmt::format("did you mean {}?", nearest.second);
        return "the keys are the long options of tinprov VERB --help-all, without their dashes";
    }

    [[nodiscard]] Setting setting_of(const CaseEntry& entry, const Option& option) const {
        const bool is_repeatable = option.use == Option::Use::repeatable;
        if (entry.is_array && !is_repeatable && option.value != "A,B")
            file_->fail_at(entry.line, fmt::format("{} takes one value, not an array", entry.key));
        Setting setting{{}, entry.line};
        for (const CaseValue& value : entry.values) {
            try {
                setting.texts.push_back(text_of(value, option));
                option.assign(setting.texts.back());
            } catch (const BadValue& problem) {
                const std::string shown = value.type == CaseValue::Type::nested ? "" : ' ' + quote(value.text);
                file_->fail_at(value.line, fmt::format("{}{} {}", entry.key, shown, problem.what()));
            }
        }
        if (entry.is_array && !is_repeatable) setting.texts = {fmt::format("{}", fmt::join(setting.texts, ","))};
        if (option.value.empty() && entry.values.front().text == "false") setting.texts.clear();
        return setting;
    }

    /// What the command line would have. Throws `BadValue`.
    [[nodiscard]] std::string text_of(const CaseValue& value, const Option& option) const {
        using Type = CaseValue::Type;
        if (value.type == Type::nested) throw BadValue("holds a table or an array where a value belongs");
        if (option.value.empty()) {
            if (value.type != Type::boolean) throw BadValue("is of the wrong type; give true or false, without quotes");
            return "";
        }
        if (value.type == Type::boolean && option.value == "yes|no") return value.text == "true" ? "yes" : "no";
        if (value.type == Type::boolean || (option.value == "FILE" && value.type != Type::text))
            throw BadValue(fmt::format("is of the wrong type; give {}, in quotes if it is text", option.value));
        if (option.value == "FILE") return path_of(value.text);
        return option.takes_lists && names_list(value.text) ? list_at(path_of(value.text.substr(1))) : value.text;
    }

    /// Backslashes are taken to separate folders, as on Windows, unless a file has them in its name.
    [[nodiscard]] std::string path_of(std::string written) const {
        if (written.find_first_of("\b\t\n\f\r") != std::string::npos)
            throw BadValue(fmt::format("has a control character; {}", backslash_advice));
        if (written.empty() || written == "-") return written;
        if (std::error_code ignored; !std::filesystem::exists(stored_path(folder_ / written), ignored))
            std::ranges::replace(written, '\\', '/');
        return folder_ / written;
    }

    static std::string list_at(const std::string& path) { return (path.starts_with('@') ? "@./" : "@") + path; }

    const CaseFile* file_;
    std::filesystem::path folder_;
    std::map<std::string, Option, std::less<>> options_;
};

} // namespace

CaseSettings settings_of(const CaseFile& file) {
    Request trial;
    const CaseChecker checker(file, trial);
    CaseSettings settings{checker.top(), {}};
    for (const CaseTable& table : file.inputs) settings.inputs.push_back(checker.input(table));
    return settings;
}

} // namespace cli
