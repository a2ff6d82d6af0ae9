// The container of an index file: columns that are used where they lie, and a catalogue of those and of small values.
// docs/index-files.md has the format.
#pragma once

#include "base/codecs.hpp"
#include "input/table/checked_bytes.hpp"
#include "input/table/column.hpp"

#include <tinprov/common/checkpoint.hpp>

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <sstream>
#include <string>
#include <string_view>
#include <tuple>
#include <type_traits>
#include <vector>

namespace cli {

/// A class that lists what it stores, as `static auto parts(auto& self) { return std::tie(...); }`.
template <class T>
concept HasParts = requires(T& value) { T::parts(value); };

template <class T>
concept IsColumn = requires(std::remove_const_t<T>& column) { column.check_all(); };

/// Calls `visit` with each column in a value, and with each other member. A vector of such values gives its size
/// first, which `visit` may change.
template <class T>
void for_each_part(T& value, const auto& visit) {
    if constexpr (HasParts<T>) {
        std::apply([&](auto&... parts) { (for_each_part(parts, visit), ...); }, T::parts(value));
    } else if constexpr (requires { requires HasParts<typename T::value_type> || IsColumn<typename T::value_type>; }) {
        std::size_t size = value.size(); // NOLINT(misc-const-correctness): a visitor that loads sets it.
        visit(size);
        if constexpr (!std::is_const_v<T>) value.resize(size);
        for (auto& item : value) for_each_part(item, visit);
    } else {
        visit(value);
    }
}

/// Writes a file from its first byte to its last, so that it may be a pipe.
class PartWriter {
public:
    using Sink = std::function<void(std::string_view)>;

    explicit PartWriter(Sink sink);

    /// A `PartReader` takes the values in the same order.
    void put(const auto&... values) {
        (for_each_part(values,
                       [this]<class T>(const T& part) {
                           if constexpr (IsColumn<T>)
                               tinprov::save(catalogue_, add_column(std::as_bytes(part.slice(0, part.size()))));
                           else
                               tinprov::save(catalogue_, part);
                       }),
         ...);
    }

    /// Adds bytes that have checksums of their own, and says where they lie. No column may follow.
    [[nodiscard]] RowRange add_image(const std::function<void(std::ostream&)>& write_image);

    /// Returns the file's size.
    std::size_t finish();

private:
    [[nodiscard]] RowRange add_column(std::span<const std::byte> bytes);
    void align();
    void write(std::span<const std::byte> bytes);

    Sink sink_;
    std::size_t size_ = 0;
    std::optional<std::size_t> checked_size_; // Once the columns have ended.
    std::vector<std::uint32_t> checksums_;
    std::ostringstream catalogue_;
};

/// The file in memory. What is written to its bytes does not reach the disk. Its members throw `InputError`.
class PartFile {
public:
    /// Whether a regular file there starts as an index does.
    [[nodiscard]] static bool is_at(const std::string& path);

    explicit PartFile(const std::string& path);

    [[nodiscard]] const std::string& name() const { return name_; }

    /// The same for equal files.
    [[nodiscard]] std::uint32_t digest() const { return CheckedBytes::checksum(catalogue_); }

    [[nodiscard]] std::span<std::byte> bytes(RowRange range) const;

    [[noreturn]] void fail_as_damaged() const;
    [[noreturn]] void fail_as_newer() const;

private:
    friend class PartReader;

    void map(const std::string& path);
    void read_layout();
    [[nodiscard]] std::string complaint() const;

    std::string name_;
    std::shared_ptr<void> mapping_;
    std::span<std::byte> bytes_;
    std::span<const std::byte> catalogue_;
    std::size_t checked_size_ = 0;
    std::unique_ptr<const CheckedBytes> checked_;
};

/// Goes through a file's catalogue. It reads none of the columns. Its members throw `tinprov::BadCheckpoint`.
class PartReader {
public:
    explicit PartReader(const PartFile& file);

    void take(auto&... values) {
        (for_each_part(values,
                       [this]<class T>(T& part) {
                           if constexpr (IsColumn<T>)
                               part = T(next_column(), *file_->checked_);
                           else
                               part = tinprov::load<T>(catalogue_);
                       }),
         ...);
    }

private:
    [[nodiscard]] std::span<std::byte> next_column();

    const PartFile* file_;
    std::istringstream catalogue_;
};

} // namespace cli
