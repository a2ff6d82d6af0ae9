// What the sheets of an xlsx file share: their names, the strings, and which styles show a date. It needs Expat.
#pragma once

#include "base/instant.hpp"
#include "input/formats/xml_part.hpp"
#include "input/table_reader.hpp"

#include <cmath>
#include <cstdlib>
#include <map>
#include <string>
#include <vector>

namespace cli {

class Workbook {
public:
    Workbook(std::string zip, File& file) : zip_(std::move(zip)), file_(&file) {
        read_strings();
        read_styles();
    }

    /// The member with the sheet that is the file's `part`, or else with the only sheet that has any values.
    [[nodiscard]] std::string choose_sheet() {
        std::map<std::string, std::string> members; // By id.
        for_each_tag("xl/_rels/workbook.xml.rels", [&](const XmlTag& tag) {
            const std::string target = tag["Target"];
            file_->hold(target.size() + entry_bytes);
            members[tag["Id"]] = target.starts_with('/') ? target.substr(1) : "xl/" + target;
        });
        std::vector<std::string> names;
        std::vector<std::string> chosen;
        for_each_tag("xl/workbook.xml", [&](const XmlTag& tag) {
            if (tag.opens("workbookPr")) counts_from_1904_ = tag["date1904"] == "1" || tag["date1904"] == "true";
            if (!tag.opens("sheet") || !has_values(members[tag["id"]])) return;
            file_->hold(names.emplace_back(tag["name"]).size() + entry_bytes);
            if (file_->part().empty() || file_->part() == names.back()) chosen.push_back(members[tag["id"]]);
        });
        if (chosen.size() != 1) file_->ask_for_part(names);
        file_->add_trait(
            fmt::format("xlsx, the sheet {}", quote(file_->part().empty() ? names.front() : file_->part())));
        return chosen.front();
    }

    [[nodiscard]] std::string_view zip() const { return zip_; }

    /// The text of the <t> elements up to the end of `element`, without any guide to pronouncing it.
    [[nodiscard]] std::string read_text(XmlPart& xml, std::string_view element) const {
        std::string text;
        bool is_guide = false;
        for (auto tag = xml.next(); tag && !tag->ends(element); tag = xml.next()) {
            if (tag->name == "rPh") is_guide = !tag->closes;
            if (tag->ends("t") && !is_guide) text += tag->text;
            if (text.size() > limits::record_bytes) file_->fail("has a cell that is too long");
        }
        return text;
    }

    [[nodiscard]] const std::string& string(std::string_view index) const {
        if (as_position(index).value_or(strings_.size()) >= strings_.size())
            file_->fail("is a damaged workbook: a string is missing");
        return strings_[as_position(index).value_or(0)];
    }

    [[nodiscard]] bool shows_date(std::string_view style) const {
        const std::size_t index = as_position(style).value_or(0);
        return index < shows_date_.size() && shows_date_[index];
    }

    /// A date is a number of days. A whole one has no time of day, and one below 1 no date.
    [[nodiscard]] std::string date_text(const std::string& number) const {
        const double days = std::strtod(number.c_str(), nullptr);
        if (std::isnan(days) || days < 0 || days >= 2'958'466) return "out of range";
        const std::int64_t milliseconds = std::llround(days * day_seconds * 1000);
        const std::int64_t days_to_1970 = counts_from_1904_ ? 24'107 : 25'569;
        const std::string text = time_text({(milliseconds / 1000) - (days_to_1970 * day_seconds),
                                            static_cast<std::uint64_t>(milliseconds % 1000) * 1'000'000'000'000'000},
                                           TimeForm::local);
        if (days < 1) return text.substr(text.find('T') + 1);
        return text.ends_with("T00:00:00") ? text.substr(0, text.find('T')) : text;
    }

private:
    static constexpr std::size_t entry_bytes = 96;

    void for_each_tag(const char* member, std::invocable<const XmlTag&> auto visit) const {
        for (XmlPart xml(zip_, member, *file_); const std::optional<XmlTag> tag = xml.next();) visit(*tag);
    }

    [[nodiscard]] bool has_values(const std::string& member) const {
        for (XmlPart xml(zip_, member, *file_); const std::optional<XmlTag> tag = xml.next();)
            if (tag->opens("v") || tag->opens("is")) return true;
        return false;
    }

    void read_strings() {
        for (XmlPart xml(zip_, "xl/sharedStrings.xml", *file_); const std::optional<XmlTag> tag = xml.next();)
            if (tag->opens("si")) file_->hold(strings_.emplace_back(read_text(xml, "si")).size() + entry_bytes);
    }

    /// Whether a format has a letter for a part of a date, outside quotes, brackets and escapes.
    static bool is_date_format(std::string_view code) {
        for (std::size_t i = 0; i < code.size(); ++i) {
            const char c = to_lower(code[i]);
            if (c == '"' || c == '[') i = std::min(code.find(c == '[' ? ']' : c, i + 1), code.size());
            if (c == '\\' || c == '_' || c == '*') ++i;
            if (std::string_view("dmyhs").find(c) != std::string_view::npos) return true;
        }
        return false;
    }

    static bool is_built_in_date(std::size_t id) {
        return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 45 && id <= 47) || (id >= 50 && id <= 58);
    }

    void read_styles() {
        std::map<std::string, bool> is_date; // By the id of a format that the workbook defines.
        bool is_in_cell_styles = false;
        for_each_tag("xl/styles.xml", [&](const XmlTag& tag) {
            const std::string id = tag["numFmtId"];
            file_->hold(id.empty() ? 0 : id.size() + entry_bytes);
            if (tag.opens("numFmt")) is_date[id] = is_date_format(tag["formatCode"]);
            if (tag.name == "cellXfs") is_in_cell_styles = !tag.closes;
            if (tag.opens("xf") && is_in_cell_styles)
                shows_date_.push_back(is_date.contains(id) ? is_date[id]
                                                           : is_built_in_date(as_position(id).value_or(0)));
        });
    }

    std::string zip_;
    File* file_;
    std::vector<std::string> strings_;
    std::vector<bool> shows_date_; // By style.
    bool counts_from_1904_ = false;
};

} // namespace cli
