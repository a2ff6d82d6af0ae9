#include "output/parquet_writer.hpp"

#include "base/errors.hpp"

#ifdef TINPROV_HAS_PARQUET
#include "output/parquet_types.hpp"

#include <arrow/io/api.h>
#include <arrow/util/compression.h>
#include <fmt/format.h>
#include <parquet/arrow/writer.h>

#include <array>
#include <concepts>
#include <utility>

namespace cli {
namespace {

namespace json = simdjson::ondemand;

void check(const arrow::Status& status) {
    if (!status.ok())
        throw InputError(fmt::format("cannot write the answer as Parquet: {}", printable(status.message())));
}

template <class T>
T checked(arrow::Result<T> result) {
    check(result.status());
    return std::move(result).ValueUnsafe();
}

/// Keeps what Arrow writes until `pass_on`, so that the destination's errors need not pass through Arrow.
class Sink final : public arrow::io::OutputStream {
public:
    // NOLINTBEGIN(readability-identifier-naming): Arrow's.
    using arrow::io::OutputStream::Write;
    arrow::Status Write(const void* data, std::int64_t size) override {
        bytes_.append(static_cast<const char*>(data), static_cast<std::size_t>(size));
        position_ += size;
        return arrow::Status::OK();
    }
    [[nodiscard]] arrow::Result<std::int64_t> Tell() const override { return position_; }
    arrow::Status Close() override { return arrow::Status::OK(); }
    [[nodiscard]] bool closed() const override { return false; }
    // NOLINTEND(readability-identifier-naming)

    void pass_on(Destination& destination) { destination.write(std::exchange(bytes_, {})); }

private:
    std::string bytes_;
    std::int64_t position_ = 0;
};

/// Calls `use` with the index and the value of each field of each record.
void for_each_value(std::FILE* records, std::invocable<std::size_t, json::value> auto use) {
    json::parser parser;
    std::string line;
    if (std::fseek(records, 0, SEEK_SET) != 0) check(arrow::Status::IOError("its temporary file cannot be read"));
    for (std::array<char, BUFSIZ> piece{}; std::fgets(piece.data(), piece.size(), records) != nullptr;) {
        if (!line.append(piece.data()).ends_with('\n')) continue;
        line.reserve(line.size() + simdjson::SIMDJSON_PADDING);
        json::document record = parser.iterate(line.data(), line.size(), line.capacity());
        for (std::size_t index = 0; auto member : record.get_object()) use(index++, member.value().value());
        line.clear();
    }
    if (std::ferror(records) != 0) check(arrow::Status::IOError("its temporary file cannot be read"));
}

template <class Number, class Builder>
void append_decimal(arrow::ArrayBuilder& builder, std::string_view text) {
    Number number;
    std::int32_t digits = 0;
    std::int32_t decimals = 0;
    check(Number::FromString(text, &number, &digits, &decimals));
    const std::int32_t wanted = dynamic_cast<const arrow::DecimalType&>(*builder.type()).scale();
    check(dynamic_cast<Builder&>(builder).Append(checked(number.Rescale(decimals, wanted))));
}

// NOLINTNEXTLINE(misc-no-recursion): as deep as a record is.
void append(arrow::ArrayBuilder& builder, json::value value) {
    const json::json_type type = value.type();
    if (type == json::json_type::null) return check(builder.AppendNull());
    if (auto* const list = dynamic_cast<arrow::ListBuilder*>(&builder)) {
        check(list->Append());
        for (auto item : value.get_array()) append(*list->value_builder(), item.value());
        return;
    }
    if (auto* const object = dynamic_cast<arrow::StructBuilder*>(&builder)) {
        check(object->Append());
        for (int index = 0; auto member : value.get_object())
            append(*object->field_builder(index++), member.value().value());
        return;
    }
    const std::string_view text =
        type == json::json_type::string ? value.get_string().value() : trimmed(value.raw_json_token());
    switch (builder.type()->id()) {
    case arrow::Type::STRING: return check(dynamic_cast<arrow::StringBuilder&>(builder).Append(text));
    case arrow::Type::DECIMAL128: return append_decimal<arrow::Decimal128, arrow::Decimal128Builder>(builder, text);
    case arrow::Type::DECIMAL256: return append_decimal<arrow::Decimal256, arrow::Decimal256Builder>(builder, text);
    default: return check(builder.AppendScalar(*checked(arrow::Scalar::Parse(builder.type(), text))));
    }
}

std::shared_ptr<arrow::Schema> schema_of(std::FILE* records, const std::vector<std::string>& names,
                                         const ValueForms& forms) {
    std::vector<FieldShape> shapes(names.begin(), names.end());
    for_each_value(records, [&](std::size_t index, json::value value) { shapes[index].learn(value); });
    arrow::FieldVector fields;
    for (std::size_t i = 0; i < names.size(); ++i) {
        const bool is_shown = i + forms.shown_fields >= names.size();
        fields.push_back(is_shown ? arrow::field(names[i], arrow::utf8()) : shapes[i].field(forms));
    }
    return arrow::schema(fields);
}

} // namespace

void expect_parquet_writer() {}

void write_parquet(std::FILE* records, const std::vector<std::string>& fields, const ValueForms& forms,
                   Destination& destination) {
    constexpr std::size_t rows_at_once = 1 << 16;
    const std::shared_ptr<arrow::Schema> schema = schema_of(records, fields, forms);
    parquet::WriterProperties::Builder properties;
    properties.enable_page_checksum()->max_row_group_length(2 * rows_at_once);
    if (arrow::util::Codec::IsAvailable(arrow::Compression::SNAPPY)) properties.compression(arrow::Compression::SNAPPY);
    const auto sink = std::make_shared<Sink>();
    const auto file =
        checked(parquet::arrow::FileWriter::Open(*schema, arrow::default_memory_pool(), sink, properties.build()));

    const auto batch = checked(arrow::RecordBatchBuilder::Make(schema, arrow::default_memory_pool()));
    std::size_t rows = 0;
    for_each_value(records, [&](std::size_t index, json::value value) {
        append(*batch->GetField(static_cast<int>(index)), value);
        if (index + 1 < fields.size() || ++rows % rows_at_once != 0) return;
        check(file->WriteRecordBatch(*checked(batch->Flush())));
        sink->pass_on(destination);
    });
    check(file->WriteRecordBatch(*checked(batch->Flush())));
    check(file->Close());
    sink->pass_on(destination);
}

} // namespace cli
#else
void cli::expect_parquet_writer() {
    throw UsageError(
        "this build has no Apache Arrow, and so cannot write Parquet; write .csv or .json, or install Arrow "
        "(libparquet) as docs/building.md describes and build again");
}

void cli::write_parquet(std::FILE* /*records*/, const std::vector<std::string>& /*fields*/, const ValueForms& /*forms*/,
                        Destination& /*destination*/) {
    expect_parquet_writer();
}
#endif
