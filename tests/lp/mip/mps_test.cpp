#include "muster/lp/mip/mps.hpp"

#include <doctest/doctest.h>

#include "muster/lp/mip/gzip.hpp"
#include "muster/support/error.hpp"
#include "muster/support/random.hpp"

namespace muster {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view every_feature = R"(* A comment
NAME sample
OBJSENSE
    MAX
ROWS
 N cost
 N unused
 L less
 G more
 E above
 E below
 L lifted
COLUMNS
 a cost 1 less 2
 a unused 9
 m 'MARKER' 'INTORG'
 b cost -1.5D0 more +3
 c above 1
 m 'MARKER' 'INTEND'
 d below 1
 e below 1
 f below 1
 g below 1
 h below 1
RHS
 rhs cost 10 less 4
 more 5 above 6
 below 7 lifted 1e30
RANGES
 range less -1 more 2
 range above 3 below -4
BOUNDS
 UP set a -2
 LO set c 3
 FR set d
 MI e
 BV set f
 LI set g -1
 UI set g 5
 FX h 2.5
ENDATA
)";

std::string error_of(std::string_view text) {
    try {
        parse_mps(text, "f.mps");
    } catch (const InputError& error) {
        return error.what();
    }
    return "";
}

std::string edited(std::string_view from, std::string_view to) {
    std::string text(every_feature);
    return text.replace(text.find(from), from.size(), to);
}

TEST_CASE("free MPS is read with its sense, constant, ranges and bounds") {
    const MixedProgram program = parse_mps(every_feature, "f.mps");
    const LinearProgram& linear = program.linear;
    CHECK(program.name == "sample");
    CHECK(program.maximise);
    CHECK(program.constant == 10);  // The file maximises a - 1.5 b - 10.
    CHECK(linear.cost == std::vector<double>{-1, 1.5, 0, 0, 0, 0, 0, 0});
    CHECK(linear.value == std::vector<double>{2, 3, 1, 1, 1, 1, 1, 1});
    CHECK(linear.row_lower == std::vector<double>{3, 5, 6, 3, -infinity});
    CHECK(linear.row_upper == std::vector<double>{4, 7, 9, 7, infinity});
    CHECK(linear.lower == std::vector<double>{-infinity, 0, 3, -infinity, -infinity, 0, -1, 2.5});
    CHECK(linear.upper == std::vector<double>{-2, 1, infinity, infinity, infinity, 1, 5, 2.5});
    CHECK(program.integer == std::vector{false, true, true, false, false, true, true, false});
    CHECK(parse_mps(edited("OBJSENSE\n    MAX", "OBJSENSE MAXIMIZE\r"), "f.mps").maximise);
}

TEST_CASE("fixed MPS may have blanks in its names") {
    const MixedProgram program = parse_mps(R"(NAME
ROWS
 N  COST
 G  MY ROW
COLUMNS
    MY COL    COST               2.0   MY ROW             1.0
RHS
              MY ROW             4.0
ENDATA)",
                                           "f.mps");
    CHECK(program.column_names == std::vector<std::string>{"MY COL"});
    CHECK(program.linear.row_lower == std::vector<double>{4});
}

TEST_CASE("a fault is named with its line") {
    const auto says = [](std::string_view from, std::string_view to, std::string_view message) {
        const std::string error = error_of(edited(from, to));
        CAPTURE(error);
        CHECK(error.find(message) != std::string::npos);
    };
    says("MAX", "MOST", "f.mps:4: OBJSENSE takes");
    says("G more", "G less", "f.mps:9: a second row");
    says("G more", "X more", "f.mps:9: a row takes");
    says("less 2", "les 2", "f.mps:14: unknown row");
    says("less 2", "less 2x", "is not a number");
    says("less 2", "less nan", "is not a number");
    says("less 2", "less 1e16", "over the limit of 1e+15");
    says("unused 9", "less 9", "twice");
    says("h below", "a below", "not together");
    says("INTORG", "SOSORG", "expected the marker 'INTORG'");
    says("less 4", "less -1e30", "right-hand side beyond 1e+15");
    says("cost 10", "cost inf", "right-hand side beyond 1e+15");
    says("UP set a", "SC set a", "bound type");
    says("c 3", "c inf", "no value within the limit");
    says("RANGES", "QUADOBJ", "not supported");
    says("RANGES", "RHS", "a second RHS section");
    says("ENDATA", "", "without ENDATA");
    says("sample", std::string(5000, 'x'), "over the limit of 4096 bytes");
    CHECK(error_of("").starts_with("f.mps"));
}

TEST_CASE("gzip is undone, within a limit") {
    constexpr auto packed =
        "\x1f\x8b\x08\x00\x00\x00\x00\x00\x02\x03\x0b\xf2\x0f\x0f\xe6\x52\xf0\x53\x48\xe6\x72\xf6\xf7\x09"
        "\xf5\xf5\x03\x72\x2a\x14\x92\x15\x8c\xb8\x5c\xfd\x5c\x1c\x43\x1c\xb9\x00\x2a\x30\x68\xa3\x20\x00"
        "\x00\x00"sv;
    CHECK(parse_mps(packed, "f.mps.gz").linear.cost == std::vector<double>{2});
    CHECK(error_of(packed.substr(0, packed.size() - 3)) == "f.mps: the gzip data are damaged or cut short");
    CHECK_THROWS_AS(gunzip(packed, "f.mps.gz", 10), InputError);
}

TEST_CASE("a damaged file is read or refused, and never crashes the reader") {
    constexpr std::string_view letters = " \n\t-+.e019aNL*'";
    int refused = 0;
    for (int seed = 0; seed < 2000; ++seed) {
        Random random(seed);
        std::string text(every_feature);
        const int place = random.between(0, static_cast<int>(text.size()) - 1);
        text.replace(place, random.between(0, 6), random.between(0, 2), letters[random.between(0, letters.size() - 1)]);
        refused += error_of(text).empty() ? 0 : 1;
    }
    CHECK(refused > 1000);
}

}  // namespace
}  // namespace muster
