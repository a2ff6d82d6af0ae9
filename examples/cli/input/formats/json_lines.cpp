// An object a line. A member of a nested object is a column such as "from.address", and an array is its JSON text.
#include "base/errors.hpp"
#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/formats/lines.hpp"
#include "input/formats/records.hpp"

#include <tinprov/names.hpp>

#include <fmt/format.h>
#include <simdjson.h>

#include <algorithm>
#include <utility>

namespace cli {
namespace {

namespace json = simdjson::ondemand;

static_assert(Buffer::padding >= simdjson::SIMDJSON_PADDING);

class JsonLinesReader final : public RecordReader {
public:
    /// The columns are the keys in the first mebibyte.
    JsonLinesReader(Buffer text, File& file, std::size_t first_line)
        : text_(std::move(text)), file_(&file), line_(first_line) {
        file.add_trait(file.has_lines() ? "JSON Lines" : "JSON");
        while (text_.unread().size() < (std::size_t{1} << 20U) && text_.top_up()) {
        }
        for (std::string_view ahead = text_.unread(); !take_line(ahead, text_.is_last()) && !text_.is_last();
             ahead = text_.unread()) {
            check_record_size(ahead.size(), file, line_);
            text_.refill();
        }
        std::string_view sample = text_.unread();
        for (; const std::optional<std::string_view> line = take_line(sample, text_.is_last()); ++line_) {
            check_record_size(line->size(), file, line_);
            parse(*line);
        }
        line_ = first_line;
        if (keys_.size() == 0)
            file.fail(file.has_lines() ? "does not start with a JSON object on one line"
                                       : "has no row that is a well-formed JSON object");
    }

    RawRecord next() override {
        if (std::exchange(is_sampling_, false)) {
            for (std::uint32_t column = 0; column < fields_.size(); ++column) fields_[column] = keys_.name(column);
            return {fields_, line_};
        }
        for (; const std::optional<std::string_view> line = take_line(text_, *file_, line_); ++line_) {
            whole_line_ = trimmed(*line);
            if (whole_line_.empty()) continue;
            if (!parse(whole_line_)) return {{&whole_line_, 1}, line_++, fault_};
            return {fields_, line_++};
        }
        return {};
    }

    [[nodiscard]] ValueType type_of(std::size_t column) const override {
        return types_[column].value_or(ValueType::text);
    }

private:
    bool parse(std::string_view line) {
        std::ranges::fill(fields_, std::string_view());
        types_.assign(fields_.size(), std::nullopt);
        path_.clear();
        next_column_ = 0;
        try {
            json::document document = parser_.iterate(line.data(), line.size(), line.size() + Buffer::padding);
            read_object(document.get_object(), 1);
            if (document.current_location().error() == simdjson::SUCCESS) throw BadValue("has text after its object");
            return true;
        } catch (const simdjson::simdjson_error& error) {
            fault_ = fmt::format("is not a JSON object; {}", error.what());
        } catch (const BadValue& problem) {
            fault_ = problem.what();
        }
        return false;
    }

    // NOLINTBEGIN(misc-no-recursion): as deep as the limit.
    void read_object(json::object object, std::size_t depth) {
        check_depth(depth);
        const std::size_t prefix = path_.size();
        for (json::field member : object) {
            path_.resize(prefix);
            path_ += std::string_view(member.unescaped_key());
            if (path_.size() > longest_key)
                file_->fail_at(line_, fmt::format("a key is longer than {} bytes", longest_key));
            json::value& value = member.value();
            const json::json_type type = value.type();
            if (type == json::json_type::object) {
                path_ += '.';
                read_object(value.get_object(), depth + 1);
            } else {
                set(text_of(value, depth), type);
            }
        }
    }
    // NOLINTEND(misc-no-recursion)

    std::string_view text_of(json::value& value, std::size_t depth) const {
        if (value.type() == json::json_type::string) return trimmed(value.get_string());
        if (value.type() == json::json_type::array) {
            const std::string_view text = value.get_array().value().raw_json();
            check_depth(depth + nesting(text));
            return trimmed(text);
        }
        // A number keeps its own digits, however many.
        const std::string_view token = trimmed(value.raw_json_token());
        if (token != "null" && token != "true" && token != "false" && !parse_decimal(token))
            throw BadValue(fmt::format("is not a JSON object; {} is no value", quote(token)));
        return token == "null" ? "" : token;
    }

    static std::size_t nesting(std::string_view text) {
        std::size_t depth = 0;
        std::size_t most = 0;
        bool in_string = false;
        for (std::size_t i = 0; i < text.size(); i += text[i] == '\\' ? 2U : 1U) {
            if (text[i] == '"') in_string = !in_string;
            if (!in_string && (text[i] == '[' || text[i] == '{')) most = std::max(most, ++depth);
            if (!in_string && (text[i] == ']' || text[i] == '}') && depth > 0) --depth;
        }
        return most;
    }

    void check_depth(std::size_t depth) const {
        if (depth > limits::json_depth)
            file_->fail_at(line_, fmt::format("the JSON is nested more than {} deep", limits::json_depth));
    }

    void set(std::string_view text, json::json_type type) {
        // Keys mostly come in the order of the first line.
        if (next_column_ >= keys_.size() || keys_.name(next_column_) != path_) {
            const std::optional<std::uint32_t> column = is_sampling_ ? keys_.intern(path_) : keys_.find(path_);
            if (!column) return warn_of_late_key(text);
            check_record_width(keys_.size(), *file_, line_);
            fields_.resize(keys_.size());
            types_.resize(keys_.size());
            next_column_ = *column;
        }
        if (types_[next_column_]) throw BadValue(fmt::format("has a key twice; it is {}", quote(path_)));
        types_[next_column_] = ValueType::text;
        if (type == json::json_type::number) types_[next_column_] = ValueType::number;
        if (type == json::json_type::array) types_[next_column_] = ValueType::list;
        fields_[next_column_++] = text;
    }

    /// It might have named another asset, or said that the row failed.
    void warn_of_late_key(std::string_view value) {
        if (value.empty() || std::exchange(has_late_key_, true)) return;
        file_->notes().warn(fmt::format("{}, {}: the key {} is not read, since the columns are the keys in the first "
                                        "mebibyte; if it matters, add it to the first row, with null as its value",
                                        file_->name(), file_->place(line_), quote(path_)));
    }

    static constexpr std::size_t longest_key = 4096;

    Buffer text_;
    File* file_;
    std::size_t line_;
    json::parser parser_;
    tinprov::Names<> keys_;
    bool is_sampling_ = true;
    bool has_late_key_ = false;

    std::vector<std::string_view> fields_;
    std::vector<std::optional<ValueType>> types_; // None where this line has no such key.
    std::uint32_t next_column_ = 0;
    std::string path_;
    std::string_view whole_line_;
    std::string fault_;
};

} // namespace

std::unique_ptr<RecordReader> read_json_lines(Buffer text, File& file, std::size_t first_line) {
    return std::make_unique<JsonLinesReader>(std::move(text), file, first_line);
}

} // namespace cli
