#include "output/json_renderer.hpp"

#include "base/text.hpp"

namespace cli {

void append_json(std::string& json, const Value& value) { // NOLINT(misc-no-recursion): as deep as the value is.
    if (const auto* text = value.as<Text>()) {
        json += json_string(text->text);
    } else if (const auto* list = value.as<List>()) {
        json += '[';
        for (std::size_t i = 0; i < list->size; ++i) append_json(json += i == 0 ? "" : ",", list->item(i));
        json += ']';
    } else if (const auto* object = value.as<Object>()) {
        json += '{';
        for (std::size_t i = 0; i < object->names.size(); ++i)
            append_json(json += (i == 0 ? "" : ",") + json_string(object->names[i]) + ':', object->values.item(i));
        json += '}';
    } else {
        json += value.as<Null>() != nullptr ? "null" : plain_text(value);
    }
}

JsonRenderer::JsonRenderer(Spool& spool, const Fields& fields, bool is_array)
    : Renderer(spool, fields), is_array_(is_array) {
    for (const std::string& field : fields) starts_.push_back((starts_.empty() ? '{' : ',') + json_string(field) + ':');
}

bool JsonRenderer::could_have_written(std::string_view first_line) const {
    for (const std::string& start : starts_) {
        const std::size_t at = first_line.find(start);
        if (at == std::string_view::npos) return false;
        first_line.remove_prefix(at);
    }
    return true;
}

void JsonRenderer::add(const Record& record) {
    std::string& json = spool().text();
    if (is_array_) json += is_empty_ ? '[' : ',';
    is_empty_ = false;
    for (std::size_t i = 0; i < record.size(); ++i) append_json(json += starts_[i], record[i]);
    json += '}';
    spool().end_line();
}

void JsonRenderer::flush(bool is_end) {
    if (is_end && is_array_) spool().text() += is_empty_ ? "[]\n" : "]\n";
}

} // namespace cli
