#include "tests/support/checks.h"

using namespace patchkeep;
using namespace patchkeep::test;

BOOST_AUTO_TEST_SUITE(patch_display)

BOOST_AUTO_TEST_CASE(a_linear_rule_shows_parses_and_refuses) {
    const DisplayRule level{.spans = {{0, 254, -12, 12}}, .decimals = 1, .unit = "dB"};
    BOOST_TEST(level.showWithUnit(127) == "0.0 dB");
    BOOST_TEST(level.show(126, 2).text == "-0.094");
    BOOST_TEST(level.show(255).text == "#255");
    BOOST_TEST(level.parse("+12dB") == 254);
    BOOST_TEST(level.parse("#255") == 255);
    BOOST_TEST(level.showsAs(126, "-0.094"));
    BOOST_TEST(!level.showsAs(126, "-0.2"));
    BOOST_TEST(errorOf([&] { level.parse("12.1"); }) == "12.1 is out of range; it takes -12.0 to 12.0 dB");
    BOOST_TEST(says(errorOf([&] { level.parse("3 ms"); }), "is not allowed"));
}

BOOST_AUTO_TEST_CASE(a_logarithmic_rule_gives_round_figures) {
    const DisplayRule cut{.spans = {{0, 65534, 2000, 20000}}, .logarithmic = true, .unit = "Hz"};
    BOOST_TEST(cut.showWithUnit(39455) == "8000 Hz");
    BOOST_TEST(cut.parse("8 kHz") == 39455);
}

BOOST_AUTO_TEST_CASE(labels_stand_beside_numbers) {
    const DisplayRule time{.spans = {{0, 99, 1, 100}},
                           .labels = std::make_shared<LabelList>(LabelList{{0, "Quarter"}, {1, "Half"}}),
                           .labelsFrom = 100,
                           .unit = "ms"};
    BOOST_TEST(time.showWithUnit(101) == "Half");
    BOOST_TEST(!time.numberOf(101).has_value());
    BOOST_TEST(time.parse("quarter") == 100);
    BOOST_TEST(time.parse("0,1 s") == 99);
    BOOST_TEST(time.allowed() == "1 to 100 ms, or Quarter, Half");
    BOOST_TEST(time.rawRange().second == 101);
}

BOOST_AUTO_TEST_CASE(a_switch_takes_the_usual_words_and_an_unknown_rule_whole_numbers) {
    const DisplayRule power{.labels = std::make_shared<LabelList>(LabelList{{0, "OFF"}, {1, "ON"}})};
    BOOST_TEST(power.parse("true") + power.parse("1") + power.parse("on") + power.parse("no") == 3);
    BOOST_TEST(DisplayRule{}.parse("-7") == -7);
    BOOST_TEST(says(errorOf([] { DisplayRule{}.parse("1.5"); }), "a whole number"));
}

BOOST_AUTO_TEST_SUITE_END()
