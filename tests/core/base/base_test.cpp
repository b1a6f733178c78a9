#include "core/base/hash.h"
#include "core/base/names.h"
#include "core/base/progress.h"
#include "core/base/unicode.h"
#include "tests/support/checks.h"
#include "tests/support/items.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(base_values)

BOOST_AUTO_TEST_CASE(a_message_goes_on_after_a_nul_that_it_quotes) {
    BOOST_TEST(errorOf([] { fail("{} is no key", std::string("\0a\0", 3)); }) == "\\x00a\\x00 is no key");
}

BOOST_AUTO_TEST_CASE(hex_goes_both_ways_and_refuses_half_a_byte) {
    BOOST_TEST(toHex(Bytes{0xF0, 0x0A}, " ") == "F0 0A");
    BOOST_TEST(fromHex(" f0\r\n0A").value() == (Bytes{0xF0, 0x0A}));
    for (const std::string_view bad : {"F", "F 0", "0G", "-1", "+1", "0x10"}) {
        BOOST_TEST(!fromHex(bad).has_value(), bad);
    }
}

BOOST_AUTO_TEST_CASE(a_reader_takes_big_endian_values_and_names_what_ends_too_soon) {
    Bytes bytes{'h', 'i', 0};
    appendBigEndian(bytes, 0x010203, 3);
    ByteReader reader(bytes, "the record");
    BOOST_TEST(asText(reader.terminated()) == "hi");
    BOOST_TEST(reader.word() == 0x0102);
    BOOST_TEST(errorOf([&] { reader.terminated(); }) == "the record ends too soon");
    BOOST_TEST(xorOf(Bytes{1, 2, 7}) == 4);
}

BOOST_AUTO_TEST_CASE(the_hashes_are_the_published_xxh3) {
    BOOST_TEST(shortHash({}) == 0x2D06800538D394C2ULL);
    BOOST_TEST(toHex(contentHash({})) == "99AA06D3014798D86001C324468D497F");
    BOOST_TEST(shortHash({}, 1) != shortHash({}));
}

BOOST_AUTO_TEST_CASE(numbers_are_read_whole_or_not_at_all) {
    BOOST_TEST(parseInteger(" +12 ").value() == 12);
    BOOST_TEST(parseNumber("-0,5").value() == -0.5);
    for (const std::string_view bad : {"", "12a", "+-1", "nan", "inf", "1e999", "1 2"}) {
        BOOST_TEST(!parseNumber(bad).has_value(), bad);
    }
    BOOST_TEST(!parseInteger("1.5").has_value());
    BOOST_TEST(!parseInteger("99999999999999999999").has_value());
}

BOOST_AUTO_TEST_CASE(words_counts_and_lists) {
    BOOST_TEST(counted(1, "patch") + ", " + counted(110290, "patch") == "1 patch, 110,290 patches");
    BOOST_TEST(join(split(",a,", ','), "|") == "|a|");
    BOOST_TEST(joinSome({"a", "b", "c"}, 2) == "a, b and 1 more");
    BOOST_TEST(suggestion("Trebel", {"bass", "treble"}) == "; did you mean treble?");
    BOOST_TEST(suggestion("wah", {"reverb", "treble"}) == "");
    BOOST_TEST(foldForSearch("Żółć MÖTLEY") == "zolc motley");
}

BOOST_AUTO_TEST_CASE(an_unknown_name_gets_the_list_of_names) {
    enum class Hand { Left, Right };
    constexpr EnumNames<Hand, 2> hands{"hand", {"left", "right"}};
    BOOST_TEST((hands.parse(" RIGHT") == Hand::Right));
    BOOST_TEST(errorOf([&] { hands.parse("up"); }) == "there is no hand \"up\"; use one of left, right");
}

BOOST_AUTO_TEST_CASE(text_is_read_in_each_usual_encoding) {
    for (const Bytes& bytes : {Bytes{'a', 0xC3, 0xA9}, Bytes{0xEF, 0xBB, 0xBF, 'a', 0xC3, 0xA9}, Bytes{'a', 0xE9},
                               Bytes{0xFF, 0xFE, 'a', 0, 0xE9, 0}, Bytes{0, 'a', 0, 0xE9}}) {
        BOOST_TEST(decodeText(bytes).value_or("") == "aé", toHex(bytes));
    }
    BOOST_TEST(decodeText(Bytes{0xFE, 0xFF, 0xD8, 0x3C, 0xDF, 0xB8}).value_or("") == "🎸");
    BOOST_TEST(!decodeText(Bytes{0xFE, 0xFF, 0xD8, 0x3C}).has_value());
    BOOST_TEST(!decodeText(Bytes{0xF0, 0x42, 0x00, 0xF7}).has_value());
}

BOOST_AUTO_TEST_CASE(text_for_a_terminal_cannot_steer_it) {
    BOOST_TEST(printable("a\x1B[2J\n\xE2\x80\xA8") == "a\\x1B[2J\\n\\u2028");
    BOOST_TEST(displayWidth("é音") == 3);
    BOOST_TEST(truncateUtf8("aé", 2) == "a");
}

BOOST_AUTO_TEST_CASE(progress_reports_until_it_is_cancelled) {
    std::size_t reached = 0;
    const Progress progress{[&](std::string_view, std::size_t done, std::size_t) { reached = done; },
                            [&] { return reached > 0; }};
    progress.step("work", 1, 2);
    BOOST_CHECK_THROW(progress.step("work", 2, 2), Cancelled);
    BOOST_TEST(reached == 1);
}

BOOST_AUTO_TEST_SUITE_END()
