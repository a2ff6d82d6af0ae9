// Parquet through Apache Arrow, where the build has it. A member of a struct is a column such as "from.address".
#include "input/formats/records.hpp"

#ifdef TINPROV_HAS_PARQUET
#include "base/limits.hpp"
#include "base/text.hpp"
#include "input/formats/parquet_values.hpp"

#include <arrow/api.h>
#include <arrow/io/api.h>
#include <fmt/format.h>
#include <parquet/arrow/reader.h>
#include <parquet/arrow/schema.h>
#include <parquet/column_reader.h>
#include <parquet/exception.h>
#include <parquet/file_reader.h>

#include <array>
#include <numeric>
#include <set>
#include <utility>

namespace cli {
namespace {

struct ParquetColumn {
    std::string name;
    const parquet::arrow::SchemaField* field = nullptr;
    std::vector<int> path; ///< Its index among the file's fields, and then within each struct.
    ValueType type = ValueType::text;
    ByteForm bytes = ByteForm::text;
    bool is_used = true; ///< Or else it is read only to compare rows.
};

ValueType type_of_field(const arrow::DataType& type) {
    if (arrow::is_nested(type.id())) return ValueType::list;
    return arrow::is_numeric(type.id()) || arrow::is_decimal(type.id()) ? ValueType::number : ValueType::text;
}

bool is_struct(const ParquetColumn& column) { return column.field->field->type()->id() == arrow::Type::STRUCT; }

/// Whether any value of a leaf passes a test. It costs a pass over that leaf, which holds `Physical` values.
template <class Physical>
bool any_value(parquet::ParquetFileReader& file, int leaf, std::predicate<typename Physical::c_type> auto passes) {
    constexpr int most = 1024;
    std::array<typename Physical::c_type, most> values{};
    std::array<std::int16_t, most> definitions{};
    std::array<std::int16_t, most> repetitions{};
    for (int group = 0; group < file.metadata()->num_row_groups(); ++group) {
        const auto reader =
            std::static_pointer_cast<parquet::TypedColumnReader<Physical>>(file.RowGroup(group)->Column(leaf));
        for (std::int64_t count = 0;
             reader->ReadBatch(most, definitions.data(), repetitions.data(), values.data(), &count) > 0;)
            if (std::any_of(values.begin(), values.begin() + count, passes)) return true;
    }
    return false;
}

/// Whether a leaf of plain bytes has any value that is printable text, or with `is_text` false, any that is not.
bool has_bytes(parquet::ParquetFileReader& file, int leaf, bool is_text) {
    const parquet::ColumnDescriptor& column = *file.metadata()->schema()->Column(leaf);
    const auto matches = [is_text](const std::uint8_t* start, std::integral auto size) {
        const std::string value(start, start + size);
        return size > 0 && (printable(value) == value) == is_text;
    };
    if (column.physical_type() == parquet::Type::BYTE_ARRAY)
        return any_value<parquet::ByteArrayType>(file, leaf, [&](auto value) { return matches(value.ptr, value.len); });
    return column.physical_type() == parquet::Type::FIXED_LEN_BYTE_ARRAY &&
           any_value<parquet::FLBAType>(file, leaf,
                                        [&](auto value) { return matches(value.ptr, column.type_length()); });
}

/// Old writers keep text in binary columns, and chain indexers keep addresses and 256-bit amounts there. Some of
/// those look like text by chance, so the whole column decides.
ByteForm byte_form_of(parquet::ParquetFileReader& file, int leaf) {
    const parquet::LogicalType& type = *file.metadata()->schema()->Column(leaf)->logical_type();
    if (type.is_UUID()) return ByteForm::uuid;
    return type.is_none() && has_bytes(file, leaf, false) ? ByteForm::hexadecimal : ByteForm::text;
}

/// Whether the leaf has INT96 times that 64 bits of nanoseconds cannot hold: about those before 1678 or after 2261.
bool has_far_times(parquet::ParquetFileReader& file, int leaf) {
    constexpr std::int64_t julian_1970 = 2'440'588;
    constexpr std::int64_t most_days = 106'750;
    return file.metadata()->schema()->Column(leaf)->physical_type() == parquet::Type::INT96 &&
           any_value<parquet::Int96Type>(
               file, leaf, [](parquet::Int96 time) { return std::abs(time.value[2] - julian_1970) > most_days; });
}

class ParquetReader final : public RecordReader {
public:
    ParquetReader(Buffer bytes, File& file) : file_(&file), input_(seekable(std::move(bytes))) {
        guarded([&] { reader_ = open(arrow::TimeUnit::NANO); });
        file.add_trait("Parquet");
        file.count_rows();
        list_columns();
        for (const ParquetColumn& column : all_) texts_.push_back(column.name);
        fields_.assign(texts_.begin(), texts_.end());
        columns_.resize(texts_.size());
        std::iota(columns_.begin(), columns_.end(), std::size_t{0});
    }

    [[nodiscard]] ValueType type_of(std::size_t column) const override { return all_[column].type; }
    [[nodiscard]] bool is_on_request(std::size_t column) const override { return all_[column].path.size() > 1; }

    void will_use(std::span<const std::size_t> columns, bool compares_rows) override {
        for (ParquetColumn& column : all_) column.is_used = false;
        for (const std::size_t column : columns) all_[column].is_used = true;
        std::erase_if(columns_, [&](std::size_t column) {
            return !all_[column].is_used && (!compares_rows || is_struct(all_[column]));
        });
    }

    RawRecord next() override {
        if (!std::exchange(has_begun_, true)) return {fields_, 0};
        guarded([&] { read_row(); });
        return batch_ ? RawRecord{fields_, ++rows_} : RawRecord{};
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

    /// The index is at the end, so what comes from a pipe or is packed is first gathered in memory.
    [[nodiscard]] std::shared_ptr<arrow::io::RandomAccessFile> seekable(Buffer bytes) const {
        if (file_->is_on_disk() && !file_->is_packed()) return checked(arrow::io::ReadableFile::Open(file_->path()));
        return std::make_shared<arrow::io::BufferReader>(arrow::Buffer::FromString(file_->gather(std::move(bytes))));
    }

    [[nodiscard]] std::unique_ptr<parquet::arrow::FileReader> open(arrow::TimeUnit::type int96_unit) const {
        parquet::ReaderProperties of_pages;
        of_pages.set_page_checksum_verification(true);
        parquet::ArrowReaderProperties of_values;
        of_values.set_coerce_int96_timestamp_unit(int96_unit);
        parquet::arrow::FileReaderBuilder builder;
        check(builder.Open(input_, of_pages));
        return checked(builder.properties(of_values)->Build());
    }

    /// The members of structs come after all the file's own fields, which so keep their positions.
    void list_columns() {
        const auto add = [this](const ParquetColumn& parent, const std::vector<parquet::arrow::SchemaField>& fields) {
            for (int index = 0; const parquet::arrow::SchemaField& field : fields) {
                ParquetColumn& column = all_.emplace_back(parent);
                column.name += (parent.path.empty() ? "" : ".") + field.field->name();
                column.field = &field;
                column.path.push_back(index++);
                column.type = type_of_field(*field.field->type());
            }
            if (all_.size() > limits::columns) file_->fail(fmt::format("has more than {} columns", limits::columns));
        };
        add({}, reader_->manifest().schema_fields);
        for (std::size_t i = 0; i < all_.size(); ++i) // NOLINT(modernize-loop-convert): it grows.
            if (is_struct(all_[i])) add(ParquetColumn(all_[i]), all_[i].field->children);
    }

    /// All the leaves of each of the file's fields that holds a column that is read.
    [[nodiscard]] std::vector<int> leaves_of_roots() const {
        std::vector<int> leaves;
        std::vector<const parquet::arrow::SchemaField*> nested;
        nested.reserve(roots_.size());
        for (const int root : roots_) nested.push_back(all_[static_cast<std::size_t>(root)].field);
        for (std::size_t i = 0; i < nested.size(); ++i) {
            if (nested[i]->is_leaf()) leaves.push_back(nested[i]->column_index);
            for (const auto& child : nested[i]->children) nested.push_back(&child);
        }
        std::ranges::sort(leaves);
        return leaves;
    }

    void start() {
        parquet::ParquetFileReader& pages = *reader_->parquet_reader();
        bool needs_coarser_times = false;
        for (const std::size_t index : columns_) {
            ParquetColumn& column = all_[index];
            roots_.insert(column.path.front());
            if (!column.field->is_leaf() || !column.is_used) continue;
            column.bytes = byte_form_of(pages, column.field->column_index);
            if (column.bytes == ByteForm::hexadecimal && has_bytes(pages, column.field->column_index, true))
                file_->notes().warn(
                    fmt::format("{}: the binary column {} is read as hexadecimal throughout, though some "
                                "of its values could be text; if they are, store it as strings",
                                file_->name(), quote(column.name)));
            needs_coarser_times = needs_coarser_times || has_far_times(pages, column.field->column_index);
        }
        const std::vector<int> leaves = leaves_of_roots();
        values_ = open(needs_coarser_times ? arrow::TimeUnit::MICRO : arrow::TimeUnit::NANO);
        std::vector<int> groups(static_cast<std::size_t>(reader_->num_row_groups()));
        std::iota(groups.begin(), groups.end(), 0);
#if ARROW_VERSION_MAJOR >= 21
        batches_ = checked(values_->GetRecordBatchReader(groups, leaves));
#else
        check(values_->GetRecordBatchReader(groups, leaves, &batches_));
#endif
        std::ranges::fill(fields_, std::string_view());
    }

    /// In the batch. A member of a null struct is null.
    [[nodiscard]] std::shared_ptr<arrow::Array> array_of(const ParquetColumn& column) const {
        std::shared_ptr<arrow::Array> array =
            batch_->column(static_cast<int>(std::distance(roots_.begin(), roots_.find(column.path.front()))));
        for (const int member : std::span(column.path).subspan(1))
            array = checked(dynamic_cast<const arrow::StructArray&>(*array).GetFlattenedField(member));
        return array;
    }

    void read_row() {
        if (!batches_) start();
        while (!batch_ || row_ == batch_->num_rows()) {
            check(batches_->ReadNext(&batch_));
            if (!batch_) return;
            check(batch_->Validate());
            arrays_.clear();
            for (const std::size_t column : columns_) {
                const arrow::Array& array = *arrays_.emplace_back(array_of(all_[column]));
                if (all_[column].is_used || !arrow::is_base_binary_like(array.type_id())) check(array.ValidateFull());
            }
            row_ = 0;
            const auto all = static_cast<double>(reader_->parquet_reader()->metadata()->num_rows());
            file_->notes().show_progress("reading", static_cast<double>(rows_) / std::max(all, 1.0));
        }
        for (std::size_t i = 0; i < columns_.size(); ++i) {
            std::string& text = texts_[columns_[i]];
            text.clear();
            check(Speller{row_, all_[columns_[i]].bytes, &text}.spell(*arrays_.at(i)));
            fields_[columns_[i]] = trimmed(text);
        }
        ++row_;
    }

    File* file_;
    std::shared_ptr<arrow::io::RandomAccessFile> input_;
    std::unique_ptr<parquet::arrow::FileReader> reader_; // For the schema, and what decides a column's form.
    std::unique_ptr<parquet::arrow::FileReader> values_;
    std::vector<ParquetColumn> all_;
    std::set<int> roots_;              // The file's fields that a batch has.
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
