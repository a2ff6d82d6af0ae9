#pragma once

#include <cstddef>
#include <functional>
#include <ostream>
#include <streambuf>
#include <string_view>
#include <utility>

namespace cli {

/// Calls `write` with a stream whose `write` hands the bytes to `sink`. What the sink throws comes through.
inline void stream_to(std::function<void(std::string_view)> sink, const std::function<void(std::ostream&)>& write) {
    class SinkBuffer final : public std::streambuf {
    public:
        explicit SinkBuffer(std::function<void(std::string_view)> sink) : sink_(std::move(sink)) {}

    protected:
        std::streamsize xsputn(const char* bytes, std::streamsize count) override {
            sink_({bytes, static_cast<std::size_t>(count)});
            return count;
        }

    private:
        std::function<void(std::string_view)> sink_;
    };

    SinkBuffer buffer(std::move(sink));
    std::ostream stream(&buffer);
    stream.exceptions(std::ios::badbit);
    write(stream);
}

} // namespace cli
