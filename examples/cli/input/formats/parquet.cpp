// Parquet through Apache Arrow, where the build has it. Values become the text that a CSV file would hold.
#include "input/formats/records.hpp"

#ifdef TINPROV_HAS_PARQUET
#include "base/text.hpp"

#include <arrow/api.h>
#include <arrow/io/api.h>
#include <arrow/visit_array_inline.h>
#include <fmt/format.h>
#include <parquet/arrow/reader.h>
#include <parquet/arrow/schema.h>
#include <parquet/exception.h>
#include <parquet/file_reader.h>

#include <array>
#include <filesystem>
#include <iterator>
#include <numeric>
#include <utility>

namespace cli {
namespace {

/// Writes one value of an array that is not null.
struct Speller {
    std::int64_t row;
    std::string* text;

    template <class Array>
    arrow::Status Visit(const Array& array) const { // NOLINT(readability-identifier-naming): Arrow calls it.
        using Type = typename Array::TypeClass;
        if constexpr (arrow::is_integer_type<Type>::value || std::same_as<Type, arrow::DoubleType> ||
                      std::same_as<Type, arrow::FloatType> || std::same_as<Type, arrow::BooleanType>) {
            fmt::format_to(std::back_inserter(*text), "{}", array.Value(row)); // The shortest that reads back.
        } else if constexpr (arrow::is_decimal_type<Type>::value) {
            *text = array.FormatValue(row);
        } else if constexpr (arrow::is_base_binary_type<Type>::value ||
                             std::same_as<Type, arrow::FixedSizeBinaryType>) {
            spell_bytes(array.GetView(row), arrow::is_string_type<Type>::value);
        } else if constexpr (std::same_as<Type, arrow::TimestampType>) {
            spell_time(array.Value(row), static_cast<const Type&>(*array.type()));
        } else {
            ARROW_ASSIGN_OR_RAISE(const auto scalar, array.GetScalar(row));
            *text = scalar->ToString();
        }
        return arrow::Status::OK();
    }

    /// Old writers keep text in binary columns, and chain indexers keep addresses and 256-bit amounts there.
    void spell_bytes(std::string_view bytes, bool is_string) const {
        if (is_string || printable(bytes) == bytes) {
            *text = bytes;
            return;
        }
        *text = "0x";
        for (const char c : bytes) fmt::format_to(std::back_inserter(*text), "{:02x}", static_cast<unsigned char>(c));
    }

    void spell_time(std::int64_t ticks, const arrow::TimestampType& type) const {
        constexpr std::array<std::int64_t, 4> per_second{1, 1000, 1'000'000, 1'000'000'000};
        const std::int64_t unit = per_second.at(type.unit());
        const std::int64_t part = ((ticks % unit) + unit) % unit;
        const Instant instant{(ticks / unit) - (ticks % unit < 0 ? 1 : 0),
                              static_cast<std::uint64_t>(part * (1'000'000'000'000'000'000 / unit))};
        constexpr std::int64_t year_10000 = 253'402'300'800;
        if (instant.whole <= -year_10000 || instant.whole >= year_10000)
            *text = "out of range";
        else
            *text = time_text(instant, type.timezone().empty() ? TimeForm::local : TimeForm::zoned);
    }
};

arrow::Status spell(const arrow::Array& array, std::int64_t row, std::string& text) {
    text.clear();
    if (array.IsNull(row)) return arrow::Status::OK();
    const auto* const coded = dynamic_cast<const arrow::DictionaryArray*>(&array);
    Speller speller{coded != nullptr ? coded->GetValueIndex(row) : row, &text};
    return arrow::VisitArrayInline(coded != nullptr ? *coded->dictionary() : array, &speller);
}

class ParquetReader final : public RecordReader {
public:
    ParquetReader(Buffer bytes, File& file) : file_(&file) {
        guarded([&] {
            parquet::arrow::FileReaderBuilder builder;
            check(builder.Open(seekable(std::move(bytes))));
            check(builder.Build(&reader_));
        });
        file.add_trait("Parquet");
        for (const auto& field : reader_->manifest().schema_fields) texts_.push_back(field.field->name());
        fields_.assign(texts_.begin(), texts_.end());
        columns_.resize(texts_.size());
        std::iota(columns_.begin(), columns_.end(), std::size_t{0});
    }

    void read_only(std::span<const std::size_t> columns) override {
        columns_.assign(columns.begin(), columns.end());
        std::ranges::sort(columns_);
        columns_.erase(std::ranges::unique(columns_).begin(), columns_.end());
    }

    Record next() override {
        if (!std::exchange(has_begun_, true)) return {fields_, 0};
        guarded([&] { read_row(); });
        return batch_ ? Record{fields_, ++rows_} : Record{};
    }

private:
    void check(const arrow::Status& status) const {
        if (!status.ok()) file_->fail(fmt::format("cannot be read as Parquet: {}", printable(status.message())));
    }

    template <class T>
    [[nodiscard]] T checked(arrow::Result<T> result) const {
        check(result.status());
        return std::move(result).ValueUnsafe();
    }

    void guarded(std::invocable auto work) const {
        try {
            work();
        } catch (const parquet::ParquetException& error) {
            check(arrow::Status::Invalid(error.what()));
        }
    }

    /// The index is at the end, so what comes from a pipe or through gzip is first gathered in memory.
    [[nodiscard]] std::shared_ptr<arrow::io::RandomAccessFile> seekable(Buffer bytes) const {
        if (file_->traits().empty() && file_->path() != "-" && std::filesystem::is_regular_file(file_->path()))
            return checked(arrow::io::ReadableFile::Open(file_->path()));
        std::string all;
        for (; !bytes.unread().empty(); bytes.refill()) {
            all += bytes.unread();
            bytes.take(bytes.unread().size());
        }
        return std::make_shared<arrow::io::BufferReader>(arrow::Buffer::FromString(std::move(all)));
    }

    void start() {
        std::vector<int> leaves;
        std::vector<const parquet::arrow::SchemaField*> nested;
        nested.reserve(columns_.size());
        for (const std::size_t column : columns_) nested.push_back(&reader_->manifest().schema_fields.at(column));
        for (std::size_t i = 0; i < nested.size(); ++i) {
            if (nested[i]->is_leaf()) leaves.push_back(nested[i]->column_index);
            for (const auto& child : nested[i]->children) nested.push_back(&child);
        }
        std::ranges::sort(leaves);
        std::vector<int> groups(static_cast<std::size_t>(reader_->num_row_groups()));
        std::iota(groups.begin(), groups.end(), 0);
#if ARROW_VERSION_MAJOR >= 21
        batches_ = checked(reader_->GetRecordBatchReader(groups, leaves));
#else
        check(reader_->GetRecordBatchReader(groups, leaves, &batches_));
#endif
        std::ranges::fill(fields_, std::string_view());
    }

    void read_row() {
        if (!batches_) start();
        while (!batch_ || row_ == batch_->num_rows()) {
            check(batches_->ReadNext(&batch_));
            if (!batch_) return;
            check(batch_->ValidateFull());
            arrays_ = batch_->columns();
            row_ = 0;
            const auto all = static_cast<double>(reader_->parquet_reader()->metadata()->num_rows());
            file_->notes().show_progress("reading", static_cast<double>(rows_) / std::max(all, 1.0));
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            std::string& text = texts_[columns_[i]];
            check(spell(*arrays_.at(i), row_, text));
            fields_[columns_[i]] = trimmed(text);
        }
        ++row_;
    }

    File* file_;
    std::unique_ptr<parquet::arrow::FileReader> reader_;
    std::vector<std::size_t> columns_; // Those that are read, in order.
    std::unique_ptr<arrow::RecordBatchReader> batches_;
    std::shared_ptr<arrow::RecordBatch> batch_;
    arrow::ArrayVector arrays_;
    std::int64_t row_ = 0; // In the batch.
    std::size_t rows_ = 0;
    bool has_begun_ = false;
    std::vector<std::string> texts_;
    std::vector<std::string_view> fields_;
};

} // namespace

std::unique_ptr<RecordReader> read_parquet(Buffer bytes, File& file) {
    return std::make_unique<ParquetReader>(std::move(bytes), file);
}

} // namespace cli
#else
// NOLINTNEXTLINE(performance-unnecessary-value-param): as the other definition takes it.
std::unique_ptr<cli::RecordReader> cli::read_parquet(Buffer /*bytes*/, File& file) {
    file.fail("is Parquet, and this build has no Apache Arrow; export it as CSV, or install Arrow (libparquet) as "
              "docs/building.md describes and build again");
}
#endif
