// The XML members of an xlsx file, a tag at a time. It needs Expat.
#pragma once

#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/bytes/archive.hpp"

#include <expat.h>
#include <fmt/format.h>

#include <deque>
#include <memory>
#include <new>
#include <optional>
#include <string>
#include <string_view>
#include <utility>
#include <vector>

namespace cli {

/// A tag that opens or closes an element. Names are without their prefixes.
struct XmlTag {
    std::string name;
    bool closes = false;
    std::vector<std::pair<std::string, std::string>> attributes = {};
    std::string text = {}; ///< If it closes: the text just before it.

    [[nodiscard]] bool opens(std::string_view element) const { return !closes && name == element; }
    [[nodiscard]] bool ends(std::string_view element) const { return closes && name == element; }

    /// An attribute, or nothing.
    [[nodiscard]] std::string operator[](std::string_view key) const {
        for (const auto& [own_key, value] : attributes)
            if (own_key == key) return value;
        return {};
    }
};

/// The tags of one XML member of a zip file, as they are unpacked. A member that is missing has none.
class XmlPart {
public:
    XmlPart(std::string_view zip, std::string name, const File& file)
        : file_(&file), name_(std::move(name)), archive_(zip, file) {
        if (!parser_) throw std::bad_alloc();
        XML_SetUserData(parser_.get(), this);
        XML_SetElementHandler(parser_.get(), open_element, close_element);
        XML_SetCharacterDataHandler(parser_.get(), add_text);
        while (const std::optional<std::string> member = archive_.next()) {
            is_open_ = equal_but_for_case(*member, name_);
            if (is_open_) break;
        }
    }

    /// Nothing at the end. Throws `InputError`.
    [[nodiscard]] std::optional<XmlTag> next() {
        for (std::size_t bytes = 0; tags_.empty() && is_open_; bytes += parse_more())
            if (bytes > limits::record_bytes)
                fail(fmt::format("a value is longer than {} MiB", limits::record_bytes >> 20U));
        if (tags_.empty()) return std::nullopt;
        XmlTag tag = std::move(tags_.front());
        tags_.pop_front();
        depth_ = tag.closes ? depth_ - 1 : depth_ + 1;
        if (depth_ > limits::json_depth) fail("it is nested too deep");
        return tag;
    }

private:
    static std::string without_prefix(std::string_view name) { return std::string(name.substr(name.find(':') + 1)); }

    static void open_element(void* self, const char* name, const char** attributes) {
        XmlPart& part = *static_cast<XmlPart*>(self);
        XmlTag& tag = part.tags_.emplace_back(XmlTag{without_prefix(name)});
        for (; *attributes != nullptr; attributes += 2)
            tag.attributes.emplace_back(without_prefix(attributes[0]), attributes[1]);
        part.text_.clear();
    }

    static void close_element(void* self, const char* name) {
        XmlPart& part = *static_cast<XmlPart*>(self);
        part.tags_.push_back({without_prefix(name), true, {}, std::exchange(part.text_, {})});
    }

    static void add_text(void* self, const char* text, int size) {
        static_cast<XmlPart*>(self)->text_.append(text, text + size);
    }

    std::size_t parse_more() {
        const std::size_t count = archive_.read(block_);
        is_open_ = count > 0;
        if (XML_Parse(parser_.get(), block_.data(), static_cast<int>(count), is_open_ ? 0 : 1) != XML_STATUS_OK)
            fail(XML_ErrorString(XML_GetErrorCode(parser_.get())));
        return count;
    }

    [[noreturn]] void fail(std::string_view problem) const {
        file_->fail(fmt::format("cannot be read as a workbook: in {}, {}", printable(name_), problem));
    }

    const File* file_;
    std::string name_;
    Archive archive_;
    bool is_open_ = false;
    std::unique_ptr<XML_ParserStruct, void (*)(XML_Parser)> parser_{XML_ParserCreate(nullptr), XML_ParserFree};
    std::vector<char> block_ = std::vector<char>(std::size_t{1} << 14U);
    std::deque<XmlTag> tags_;
    std::string text_;
    std::size_t depth_ = 0;
};

} // namespace cli
