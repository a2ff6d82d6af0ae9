#include "output/value.hpp"

#include "base/text.hpp"

#include <memory>

namespace cli {
namespace {

std::string joined(const List& list, std::string (*text_of)(const Value&)) {
    std::string text;
    for (std::size_t i = 0; i < list.size; ++i) text.append(i == 0 ? "" : list.separator).append(text_of(list.item(i)));
    return text;
}

} // namespace

Text utf8_value(std::string_view text) { return {is_utf8(text) ? std::string(text) : printable(text)}; }

Value label_of(const Value& value) {
    const auto* const name = value.as<Text>();
    if (name == nullptr || name->label.empty()) return Null{};
    return Text{name->label};
}

List list_of(std::vector<Value> values, std::string_view separator) {
    const auto shared = std::make_shared<const std::vector<Value>>(std::move(values));
    return {shared->size(), [shared](std::size_t index) { return (*shared)[index]; }, separator};
}

Object object_of(std::initializer_list<std::pair<std::string_view, Value>> members, std::string text) {
    std::vector<std::string_view> names;
    std::vector<Value> values;
    for (const auto& [name, value] : members) {
        names.push_back(name);
        values.push_back(value);
    }
    return {std::move(names), list_of(std::move(values)), text, std::move(text)};
}

std::string plain_text(const Value& value) {
    if (const auto* text = value.as<Text>()) return text->text;
    if (const auto* number = value.as<Number>()) return number->digits;
    if (const auto* truth = value.as<Truth>()) return truth->holds ? "true" : "false";
    if (const auto* list = value.as<List>()) return joined(*list, plain_text);
    if (const auto* object = value.as<Object>()) return object->plain;
    return "";
}

std::string shown_text(const Value& value) {
    if (const auto* text = value.as<Text>()) return text->text;
    if (const auto* number = value.as<Number>()) return number->shown();
    if (const auto* truth = value.as<Truth>()) return truth->holds ? "yes" : "no";
    if (const auto* list = value.as<List>()) return joined(*list, shown_text);
    if (const auto* object = value.as<Object>()) return object->shown;
    return "-";
}

} // namespace cli
