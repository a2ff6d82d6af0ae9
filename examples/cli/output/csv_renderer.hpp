#pragma once

#include "output/renderer.hpp"

namespace cli {

class CsvRenderer final : public Renderer {
public:
    CsvRenderer(Spool& spool, Fields fields, bool writes_header);

    [[nodiscard]] bool could_have_written(std::string_view first_line) const override { return first_line == header_; }
    void add(const Record& record) override;
    void flush(bool /*is_end*/) override {} // It keeps nothing back.

private:
    std::string header_;
};

} // namespace cli
