#include "support/program.hpp"

using namespace test;

#ifdef TINPROV_HAS_PARQUET
#include <arrow/api.h>
#include <arrow/io/api.h>
#include <parquet/arrow/writer.h>

#include <optional>
#include <vector>

namespace {

template <class Builder, class T>
std::shared_ptr<arrow::Array> array_of(Builder builder, const std::vector<std::optional<T>>& values) {
    for (const std::optional<T>& value : values) REQUIRE((value ? builder.Append(*value) : builder.AppendNull()).ok());
    return builder.Finish().ValueOrDie();
}

/// Three rows, in two row groups.
std::string parquet_file() {
    arrow::MemoryPool* const pool = arrow::default_memory_pool();
    const auto ids = array_of<arrow::Int32Builder, int>(arrow::Int32Builder(), {1, 2, 3});
    const std::vector<std::pair<std::string, std::shared_ptr<arrow::Array>>> columns{
        {"nested", arrow::StructArray::Make({ids, ids}, std::vector<std::string>{"x", "y"}).ValueOrDie()},
        {"from",
         array_of<arrow::StringDictionaryBuilder, std::string>(arrow::StringDictionaryBuilder(), {"a", "b", "a"})},
        {"to", array_of<arrow::BinaryBuilder, std::string>(arrow::BinaryBuilder(), {"\x01\xAB", "\x01\xAB", "text"})},
        {"time", array_of<arrow::TimestampBuilder, std::int64_t>(
                     {arrow::timestamp(arrow::TimeUnit::MICRO, "UTC"), pool}, {-500'000, 86'400'000'001, 0})},
        {"value",
         array_of<arrow::Decimal128Builder, arrow::Decimal128>(
             arrow::Decimal128Builder(arrow::decimal128(38, 18)),
             {arrow::Decimal128("12345678901234567890123456789"), arrow::Decimal128(1), arrow::Decimal128(0)})},
        {"people", array_of<arrow::DoubleBuilder, double>(arrow::DoubleBuilder(), {0.1, std::nullopt, 2})},
        {"day", array_of<arrow::Date32Builder, int>(arrow::Date32Builder(), {0, 1, 2})},
        {"id", ids},
        {"nothing", std::make_shared<arrow::NullArray>(3)}};
    arrow::FieldVector fields;
    arrow::ArrayVector arrays;
    for (const auto& [name, array] : columns) {
        fields.push_back(arrow::field(name, array->type()));
        arrays.push_back(array);
    }
    const auto sink = arrow::io::BufferOutputStream::Create().ValueOrDie();
    REQUIRE(parquet::arrow::WriteTable(*arrow::Table::Make(arrow::schema(fields), arrays), pool, sink, 2,
                                       parquet::default_writer_properties(),
                                       parquet::ArrowWriterProperties::Builder().store_schema()->build())
                .ok());
    return sink->Finish().ValueOrDie()->ToString();
}

} // namespace

TEST_CASE_METHOD(Folder, "Parquet's types are read exactly, from a file or a pipe", "[arrow]") {
    write("in", parquet_file());
    CHECK_THAT(records("timeline in --vertex 0x01AB"),
               says("1969-12-31T23:59:59.5Z,12345678901.234567890123456789,a,") &&
                   says("1970-01-02T00:00:00.000001Z,12345678901.23456789012345679,b,vertex,0.000000000000000001"));
    CHECK(records("origins - --quantity people --time day --destination id --skip-bad --at 1970-01-02 <in") ==
          "1,a,vertex,0.1,1\n");
    CHECK(records("origins in --quantity people --where to=text") == "text,a,vertex,2,1\n");
    CHECK(records("inspect in").starts_with("2,3,12345678901.23456789012345679,"));
}

TEST_CASE("A null is an empty value, and a damaged Parquet file is refused", "[arrow]") {
    const std::string file = parquet_file();
    CHECK_THAT(error_in(file, "--quantity people"), says("in.csv, row 2, column 6 (people): \"\" is empty"));
    CHECK_THAT(error_in(file.substr(0, file.size() - 9)), says("cannot be read as Parquet"));
}
#else
TEST_CASE("Without Arrow, Parquet is refused with the way to add it") {
    CHECK_THAT(error_in("PAR1\x15"), says("this build has no Apache Arrow") && says("docs/building.md"));
}
#endif
