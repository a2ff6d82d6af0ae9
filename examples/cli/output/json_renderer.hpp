#pragma once

#include "output/renderer.hpp"

#include <string>

namespace cli {

/// An object on each line. Those are JSON Lines, or else the items of one array.
class JsonRenderer final : public Renderer {
public:
    JsonRenderer(Spool& spool, const Fields& fields, bool is_array);

    [[nodiscard]] bool could_have_written(std::string_view first_line) const override;
    void add(const Record& record) override;
    void flush(bool is_end) override;

private:
    bool is_array_;
    bool is_empty_ = true;
    Fields starts_; // What comes before each field's value.
};

void append_json(std::string& json, const Value& value);

} // namespace cli
