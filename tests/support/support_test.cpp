#include <doctest/doctest.h>

#include <cstdio>

#include "muster/support/files.hpp"
#include "muster/support/json.hpp"
#include "muster/support/random.hpp"
#include "muster/support/text.hpp"
#include "support/helpers.hpp"

using namespace muster;
using namespace muster::testing;
using namespace std::string_literals;
namespace fs = std::filesystem;

TEST_CASE("a file is replaced whole, through a link, with its permissions and no litter") {
    const TemporaryFolder folder;
    const fs::path file = folder.path() / "plan.json";
    require_writable(file);
    CHECK(fs::is_empty(folder.path()));
    write_file(file, "old and long");
    fs::permissions(file, fs::perms::owner_read | fs::perms::owner_write);
    fs::create_symlink(file, folder.path() / "link");
    write_file(folder.path() / "link", "new");
    CHECK(read_file(file, 3) == "new");
    CHECK(fs::status(file).permissions() == (fs::perms::owner_read | fs::perms::owner_write));
    CHECK(std::distance(fs::directory_iterator(folder.path()), {}) == 2);
}

TEST_CASE("an open descriptor is written in place") {
    const TemporaryFolder folder;
    const fs::path log = folder.path() / "log";
    write_file(log, "first ");
    std::FILE* stream = std::fopen(log.c_str(), "a");
    REQUIRE(stream != nullptr);
    write_file("/dev/fd/" + std::to_string(fileno(stream)), "second");
    CHECK(std::fclose(stream) == 0);
    CHECK(read_file(log, 99) == "first second");
}

TEST_CASE("a file that cannot be read or written is reported with the cause") {
    const TemporaryFolder folder;
    write_file(folder.path() / "four", "1234");
    check_mentions(refusal([&] { read_file(folder.path() / "four", 3); }), "limit of 3 bytes");
    check_mentions(refusal([&] { read_file(folder.path() / "absent", 9); }), "absent: cannot read: No such file");
    check_mentions(refusal([&] { read_file(folder.path(), 9); }), "Is a directory");
    CHECK_THROWS_AS(require_writable(folder.path() / "absent" / "file"), OutputError);
    CHECK_THROWS_AS(require_writable(folder.path()), OutputError);
    CHECK_THROWS_AS(write_file("", "text"), OutputError);
}

TEST_CASE("every Unicode form and line end gives the same text") {
    for (const std::string& bytes :
         {"aö\n"s, "\xEF\xBB\xBF"s + "aö\r\n", "aö\r\x1A"s, "\xFF\xFE"s + "a\0\xF6\0\n\0"s, "a\0\xF6\0\n\0"s,
          "\xFE\xFF\0a\0\xF6\0\n"s, "\0a\0\xF6\0\n"s, "\xFF\xFE\0\0a\0\0\0\xF6\0\0\0\n\0\0\0"s}) {
        CHECK(decode_text(bytes, "file") == "aö\n");
    }
}

TEST_CASE("a code page is assumed aloud, or named, or refused") {
    std::string warning;
    CHECK(decode_text("\nK\xF6ln", "file", {.warn = [&](const std::string& text) { warning = text; }}) == "\nKöln");
    check_mentions(warning, "file:2: not UTF-8, so read as Windows-1252");
    const std::string moscow = "\xCC\xEE\xF1\xEA\xE2\xE0";
    CHECK(decode_text(moscow, "file", {"WINDOWS-1251"}) == "Москва");
    check_mentions(refusal([&] { decode_text(moscow, "file"); }), "--encoding");
    check_mentions(refusal([&] { decode_text(moscow, "file", {"klingon"}); }), "unknown encoding");
    check_mentions(refusal([] { decode_text("Köln\nK\xF6ln", "file"); }), "file:2: the file is not UTF-8 throughout");
    check_mentions(refusal([] { decode_text("\xFF\xFE"s + "a\0b"s, "file"); }), "not valid UTF-16");
    check_mentions(refusal([] { decode_text("K\xF6ln\nKöln", "file"); }), "file:1: the file is not UTF-8 throughout");
    check_mentions(refusal([] { decode_text("PK\x03\x04", "file"); }), "workbook");
    check_mentions(refusal([] { decode_text("ab\0c"s, "file"); }), "not a text file");
}

TEST_CASE("overlong forms, surrogates and cut characters are not UTF-8") {
    CHECK(is_utf8("aö東😀"));
    for (const char* bytes : {"\xC0\x80", "\xE0\x80\x80", "\xED\xA0\x80", "\xF4\x90\x80\x80", "\xE6\x9D", "\x80"}) {
        CHECK_FALSE(is_utf8(bytes));
    }
}

TEST_CASE("a suggestion is a near word or nothing") {
    const std::vector<std::string_view> known = {"length", "destination", "to"};
    check_mentions(suggestion("lenght", known), "\"length\"");
    check_mentions(suggestion("LENGTH (km)", known), "\"length\"");
    check_mentions(suggestion("dest", known), "\"destination\"");
    check_mentions(suggestion("Ko\u0308ln", {"Köln"}), "an accent as a separate character");
    CHECK(suggestion("colour", known).empty());
    CHECK(trim("\u00A0 a b\t\u200B") == "a b");
}

TEST_CASE("JSON may have comments and last commas, and its values know their lines") {
    const JsonValue value =
        parse_json("// top\n{\"a\": 1\n, /* two\nlines */ \"b\": [\"//\\\",]\", true,], # end\n}", "file");
    CHECK(to_json(value) == R"({"a": 1, "b": ["//\",]", true]})");
    CHECK(value.find("a")->line == 2);
    CHECK(value.find("b")->line == 4);
}

TEST_CASE("bad JSON is refused with its line and cause") {
    const auto message = [](const std::string& text) { return refusal([&] { clean_json(text, "file"); }); };
    check_mentions(message(" \n"), "file: the file is empty");
    check_mentions(message("{\n\"a\": NaN}"), "file:2: not valid JSON near \"\"a\": NaN}\": expected a finite number");
    check_mentions(message("[-Infinity]"), "finite number");
    check_mentions(message("[1e999]"), "number overflow");
    check_mentions(message("[1,\n2"), "end of input");
    check_mentions(message("[1] /* open"), "not valid JSON");
    check_mentions(message("{\"a\": 1,\n\"a\": 2}"), "file:2: duplicate key \"a\"");
    check_mentions(message(std::string(100'000, '[')), "nesting deeper than the limit of 32");
}

TEST_CASE("JSON with too many values is refused") {
    std::string text = "[";
    for (std::size_t count = 0; count < max_json_values; ++count) text += "0,";
    check_mentions(refusal([&] { parse_json(text + "0]", "file"); }), "more values than the limit");
}

TEST_CASE("seed 0 gives the published SplitMix64 sequence") {
    Random random(0);
    CHECK(random.next() == 0xe220a8397b1dcdafULL);
    CHECK(random.next() == 0x6e789e6aa1b965f4ULL);
}
